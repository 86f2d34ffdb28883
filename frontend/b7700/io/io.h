/* The input/output modules (Reference Manual, chapter IV). */
#ifndef CORELIFT_FRONTEND_B7700_IO_IO_H
#define CORELIFT_FRONTEND_B7700_IO_IO_H

#include "devices/unit.h"
#include "frontend/b7700/exec/exec.h"

#define LOCKED        BIT(47)
#define CHANNEL       FIELD(27, 5)
#define CDL_OPERATION FIELD(47, 8)
#define CDL_ADDRESS   FIELD(23, 24) /* on a disk or pack, in decimal */
#define LOW_48        (BIT(48) - 1)

#define BUFFER_WORDS      FIELD(36, 17)
#define BUFFER_CHARACTERS FIELD(39, 3)

#define IOCW_ASCII     BIT(47)
#define IOCW_SIDE_LINK BIT(46)
#define IOCW_ATTENTION BIT(45)
#define IOCW_INPUT     BIT(44)
#define IOCW_NO_DATA   BIT(43)
#define IOCW_TRANSLATE BIT(42)
#define IOCW_EIGHT     BIT(41)
#define IOCW_PROTECT   BIT(40)
#define IOCW_BACKWARD  BIT(39)
#define IOCW_TEST      BIT(38)
#define IOCW_TAGS      FIELD(37, 2)

#define RESULT_EXCEPTION      BIT(0)
#define RESULT_ATTENTION      BIT(1)
#define RESULT_BUSY           (BIT(2) | RESULT_EXCEPTION)
#define RESULT_NOT_READY      (BIT(3) | RESULT_EXCEPTION)
#define RESULT_BAD_CDL        (BIT(14) | BIT(4) | RESULT_EXCEPTION)
#define RESULT_BAD_IOCW       (BIT(12) | BIT(4) | RESULT_EXCEPTION)
#define RESULT_CORRECTED      BIT(5)
#define RESULT_PROTECTED      (BIT(16) | RESULT_EXCEPTION)
#define RESULT_NO_MEMORY      (BIT(16) | BIT(5) | RESULT_EXCEPTION)
#define RESULT_DISPARITY      (BIT(16) | BIT(6) | RESULT_EXCEPTION)
#define RESULT_TWO_BITS       (BIT(16) | BIT(6) | BIT(5) | RESULT_EXCEPTION)
#define RESULT_TAPE_END       UINT64_C(0x101)
#define RESULT_SHORT_BLOCK    UINT64_C(0x401)
#define RESULT_SEEK_INITIATED UINT64_C(0xA01)
#define RESULT_ADDRESS        FIELD(47, 20)
#define RESULT_FRAMES         FIELD(27, 3)

/* The fail register (figure III-2-3). */
#define FAIL_MEMORY_CODE   FIELD(27, 3)
#define FAIL_MEMORY        BIT(16)
#define FAIL_COMMAND       (BIT(12) | FAIL_AT_HOME)
#define FAIL_BUSY_CHANNEL  BIT(11)
#define FAIL_SCAN_TIME_OUT (BIT(10) | BIT(7) | BIT(6))
#define FAIL_TIME_OUT      BIT(10)
#define FAIL_LOCKED        BIT(8)
#define FAIL_WALKING       BIT(5)
#define FAIL_ENDING        BIT(4)
#define FAIL_STARTING      BIT(3)
#define FAIL_AT_HOME       BIT(2)

enum {
    IOCB_NEXT,
    IOCB_SIDE_LINK,
    IOCB_BUFFER,
    IOCB_IOCW,
    IOCB_CDL,
    IOCB_RESULT
};

enum {
    COMMAND_CLOCKS = 256,
    LOCK_TRIES = 63,
    MILLISECOND = CYCLES_PER_SECOND / 1000,
    ANSWER_CLOCKS = MILLISECOND / 10, /* of a job that moves nothing */
    CDL_TEST = 0x99,
    NO_UNIT = UNIT_COUNT,
    NO_FRAME = -1,
    BCL_DELIMITER = 0x80
};

enum {
    SEGMENT_BYTES = 180,
    DISK_SEGMENTS = 1000000,
    MAINTENANCE_SEGMENTS = 1000,
    PACK_TRACKS = 406 * 20,
    PACK_TRACK_BYTES = 42 * SEGMENT_BYTES /* in the medium: see pack_track.h */
};

enum {
    TAGS_SINGLE,
    TAGS_CODE,
    TAGS_TRANSFERRED, /* as a frame before each word's own */
    TAGS_DOUBLE
};

extern const UnitInfo b7700_units[UNIT_COUNT];

/* io.c */
void b7700_call_iom(Vm *vm, Iom *iom, unsigned cpu);
void b7700_io_event(Vm *vm, unsigned event);
void b7700_attention(Vm *vm, unsigned unit);
/* Whether a command, a job or a seek is under way. */
bool b7700_iom_is_busy(const Vm *vm);

/* jobs.c */
void b7700_begin_job(Vm *vm, Iom *iom, unsigned unit, uint32_t iocb, unsigned channel,
                     bool synchronous);
void b7700_finish_job(Vm *vm, unsigned unit);
void b7700_end_seek(Vm *vm, unsigned unit);
/* Starts the first job of a unit's queue, if it can. */
void b7700_start_unit(Vm *vm, Iom *iom, unsigned designate, bool commanded);
/* The same for every unit, or only for those that wait for a channel. */
void b7700_resume_units(Vm *vm, Iom *iom, bool only_waiting);

/* queue.c */
/* An error that belongs to no job goes to an IOCB queued for unit 0, or else to the home address.
 */
void b7700_iom_fail(Vm *vm, const Iom *iom, Word reason, uint32_t address);
/* Whether a word of the job map can be fetched. Any error is a failure, in this `mode`. */
bool b7700_iom_can_read(Vm *vm, const Iom *iom, uint32_t address, Word mode);
/* `cause` is CHANNEL_0 or IOM_ERROR, to which it adds the IOM's channel. */
void b7700_interrupt_processor(Vm *vm, const Iom *iom, unsigned cpu, Cause cause);
/* Tells software that a terminal asks to be read. */
void b7700_change_status(Vm *vm);

/* optimiser.c */
void b7700_load_optimiser_flags(Vm *vm, Iom *iom, Word command);
void b7700_scan(Vm *vm, Iom *iom, Word command, bool inward);
/* Passes queued jobs through the optimiser, and starts those for which there are channels. */
void b7700_serve_optimiser(Vm *vm, Iom *iom);

/* load.c */
void b7700_go_on_loading(Vm *vm, Iom *iom, unsigned unit);
bool b7700_load(Vm *vm, unsigned unit, Error *error);
/* A disk image that the load button can start. */
bool b7700_boot_medium(const Vm *vm, Buffer *image, Error *error);

/* units.c. A designate is a unit's number in the unit table. A search may give NO_UNIT. */
unsigned b7700_designate(unsigned unit);
/* Tapes, disks and packs are on exchanges that every IOM shares. The rest are the first IOM's. */
bool b7700_reaches(const Vm *vm, const Iom *iom, unsigned unit);
unsigned b7700_unit_designated(const Vm *vm, const Iom *iom, unsigned designate);
/* The one that a CDL word chooses, among those that share a control with `unit`. */
unsigned b7700_unit_chosen(unsigned unit, Word cdl);
/* The same on a channel's control; its first, if the word chooses none. */
unsigned b7700_unit_on_channel(unsigned channel, Word cdl);
bool b7700_is_ready(const Vm *vm, unsigned unit);
uint64_t b7700_job_clocks(Vm *vm, unsigned unit, const Job *job);
/* Moves the data, and gives the result descriptor without its unit. */
Word b7700_do_job(Vm *vm, unsigned unit, const Job *job);

/* codes.c: translates a frame as an IOCW asks. */
uint8_t b7700_translate(Word iocw, bool input, unsigned code);

/* frames.c: between a job's buffer and the frames that its unit sees. */
typedef struct {
    Vm *vm;
    unsigned unit, operation;
    const Job *job;
    Word result;
    Buffer frames;
    size_t moved;
} Transfer;

size_t b7700_buffer_frames(const Job *job);
void b7700_fetch_frames(Transfer *t, size_t most);
/* The same, but it stops after either of two frames. True if it met one. */
bool b7700_fetch_through(Transfer *t, size_t most, int last, int other_last);
void b7700_deposit_frames(Transfer *t, const uint8_t *frames, size_t count);
/* Where the transfer stopped, as a result descriptor has it. */
Word b7700_progress(const Transfer *t);

/* The controls. Each is false if the operation is not one of its own; a test need not be. */
bool b7700_read_card(Transfer *t);
bool b7700_punch_card(Transfer *t);
bool b7700_print(Transfer *t);
bool b7700_converse(Transfer *t);
bool b7700_use_disk(Transfer *t);
bool b7700_use_pack(Transfer *t);
bool b7700_use_tape(Transfer *t);
bool b7700_read_paper(Transfer *t);
bool b7700_punch_paper(Transfer *t);

/* The times of those whose jobs do not go at one speed. */
uint64_t b7700_seven_track_clocks(Vm *vm, unsigned unit, const Job *job);
uint64_t b7700_pack_clocks(Vm *vm, unsigned unit, const Job *job);
uint64_t b7700_turning_disk_clocks(Vm *vm, unsigned unit, const Job *job);

/* terminals.c */
bool b7700_awaits_operator(const Vm *vm, unsigned unit, const Job *job);
bool b7700_requests_input(const Vm *vm, unsigned unit);
void b7700_line_typed(Vm *vm, unsigned unit);

/* disk.c: the seven decimal digits of a segment's address, and the clocks until it comes round. */
Word b7700_disk_address(Word cdl);
uint64_t b7700_disk_latency(Vm *vm, Word address);

/* pack.c */
bool b7700_is_seeking(const Vm *vm, unsigned unit);

static inline Iom *iom_numbered(const Vm *vm, unsigned number)
{
    return &((State *)vm->state)->iom[number];
}

static inline unsigned number_of_iom(const Vm *vm, const Iom *iom)
{
    return (unsigned)(iom - iom_numbered(vm, 0));
}

/* Its channel to the memory and the processors, and not one of its own to the units. */
static inline unsigned requestor_of(const Vm *vm, const Iom *iom)
{
    return iom_channel(number_of_iom(vm, iom));
}

static inline Units *units_of(const Vm *vm)
{
    return &((State *)vm->state)->units;
}

static inline Word iom_read(const Vm *vm, const Iom *iom, uint64_t address)
{
    address &= ADDRESS_MASK;
    return b7700_is_fitted(vm->state, requestor_of(vm, iom), (uint32_t)address)
               ? vm->memory[address]
               : 0;
}

static inline void iom_write(Vm *vm, const Iom *iom, uint64_t address, Word word)
{
    address &= ADDRESS_MASK;
    b7700_failure(vm, requestor_of(vm, iom), (uint32_t)address, true);
    if (b7700_is_fitted(vm->state, requestor_of(vm, iom), (uint32_t)address))
        vm_deposit(vm, address, word);
}

static inline const Switches *switches_of(const Vm *vm)
{
    return &((const State *)vm->state)->switches;
}

static inline bool is_pack(unsigned unit)
{
    return unit - UNIT_PK0 < PACKS;
}

static inline Pack *pack_of(const Vm *vm, unsigned unit)
{
    return &units_of(vm)->pack[(unit - UNIT_PK0) % PACKS];
}

static inline unsigned unit_event(unsigned unit)
{
    return unit < BASIC_UNITS ? EVENT_UNIT + unit : EVENT_OTHER_UNIT + unit - BASIC_UNITS;
}

static inline bool is_test(const Job *job)
{
    return get(job->cdl, CDL_OPERATION) == CDL_TEST || job->iocw & IOCW_TEST;
}

static inline unsigned from_decimal(Word digits)
{
    return digits ? 10 * from_decimal(digits >> 4) + (unsigned)(digits & 15) : 0;
}

static inline uint32_t to_decimal(unsigned number)
{
    return number ? to_decimal(number / 10) << 4 | number % 10 : 0;
}

static inline void keep_six_bits(Buffer *frames)
{
    for (size_t i = 0; i < frames->size; i++)
        frames->data[i] &= 077;
}

/* Adds zeros, up to the end of a segment or sector. */
static inline void fill_out(Buffer *frames, size_t size)
{
    buffer_extend(frames, (size - frames->size % size) % size);
}

#endif
