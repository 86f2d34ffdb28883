/* The input/output module (Reference Manual, chapter IV). */
#ifndef CORELIFT_FRONTEND_B7700_IO_IO_H
#define CORELIFT_FRONTEND_B7700_IO_IO_H

#include "devices/unit.h"
#include "frontend/b7700/exec/exec.h"

#define LOCKED         BIT(47)
#define CHANNEL        FIELD(27, 5)
#define STATUS_CHANGED BIT(45)
#define CDL_OPERATION  FIELD(47, 8)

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

#define RESULT_EXCEPTION BIT(0)
#define RESULT_ATTENTION BIT(1)
#define RESULT_BUSY      (BIT(2) | RESULT_EXCEPTION)
#define RESULT_NOT_READY (BIT(3) | RESULT_EXCEPTION)
#define RESULT_BAD_CDL   (BIT(14) | BIT(4) | RESULT_EXCEPTION)
#define RESULT_BAD_IOCW  (BIT(12) | BIT(4) | RESULT_EXCEPTION)
#define RESULT_CORRECTED BIT(5)
#define RESULT_PROTECTED (BIT(16) | RESULT_EXCEPTION)
#define RESULT_NO_MEMORY (BIT(16) | BIT(5) | RESULT_EXCEPTION)
#define RESULT_DISPARITY (BIT(16) | BIT(6) | RESULT_EXCEPTION)
#define RESULT_TWO_BITS  (BIT(16) | BIT(6) | BIT(5) | RESULT_EXCEPTION)
#define RESULT_ADDRESS   FIELD(47, 20)
#define RESULT_FRAMES    FIELD(27, 3)

/* The fail register (figure III-2-3). */
#define FAIL_COMMAND       (BIT(12) | BIT(2))
#define FAIL_BUSY_CHANNEL  BIT(11)
#define FAIL_SCAN_TIME_OUT (BIT(10) | BIT(7) | BIT(6))
#define FAIL_LOCKED        BIT(8)
#define FAIL_ENDING        BIT(4)
#define FAIL_STARTING      BIT(3)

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
    CONSOLE_READ = 0x32
};

enum {
    TAGS_SINGLE,
    TAGS_CODE,
    TAGS_TRANSFERRED, /* as a frame before each word's own */
    TAGS_DOUBLE
};

extern const UnitInfo b7700_units[UNIT_COUNT];
/* Each unit's number in the unit table. */
extern const uint8_t b7700_designates[UNIT_COUNT];

/* io.c */
void b7700_call_iom(Vm *vm, unsigned cpu);
void b7700_io_event(Vm *vm, unsigned event);
void b7700_attention(Vm *vm, unsigned unit);

/* io_queue.c */
void b7700_begin_job(Vm *vm, unsigned unit, uint32_t iocb, unsigned channel, bool synchronous);
void b7700_finish_job(Vm *vm, unsigned unit);
/* Starts the first job of a unit's queue, if it can. */
void b7700_start_unit(Vm *vm, unsigned designate, bool commanded);
void b7700_start_waiting(Vm *vm);
/* An error that belongs to no job goes to an IOCB queued for unit 0, or else to the home address.
 */
void b7700_iom_fail(Vm *vm, Word reason, uint32_t address);

/* io_load.c */
void b7700_go_on_loading(Vm *vm, unsigned unit);
bool b7700_load(Vm *vm, unsigned unit, Error *error);
/* A disk image that the load button can start. */
bool b7700_boot_medium(const Vm *vm, Buffer *image, Error *error);

/* io_units.c */
uint64_t b7700_job_clocks(const Vm *vm, unsigned unit, const Job *job);
/* Moves the data, and gives the result descriptor without its unit. */
Word b7700_do_job(Vm *vm, unsigned unit, const Job *job);
bool b7700_awaits_operator(const Vm *vm, unsigned unit, const Job *job);

/* io_frames.c: between a job's buffer and the frames that its unit sees. */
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
void b7700_deposit_frames(Transfer *t, const uint8_t *frames, size_t count);
/* Where the transfer stopped, as a result descriptor has it. */
Word b7700_progress(const Transfer *t);

/* io_cards.c: each is false if the operation is not one of the unit's. */
bool b7700_read_card(Transfer *t);
bool b7700_punch_card(Transfer *t);

static inline Iom *iom_of(const Vm *vm)
{
    return &((State *)vm->state)->iom;
}

static inline Word iom_read(const Vm *vm, uint64_t address)
{
    address &= ADDRESS_MASK;
    return b7700_is_fitted(vm->state, 0, (uint32_t)address) ? vm->memory[address] : 0;
}

static inline void iom_write(Vm *vm, uint64_t address, Word word)
{
    address &= ADDRESS_MASK;
    b7700_failure(vm, 0, (uint32_t)address, true);
    if (b7700_is_fitted(vm->state, 0, (uint32_t)address))
        vm_deposit(vm, address, word);
}

/* UNIT_COUNT if there is no such unit. */
static inline unsigned unit_of(unsigned designate)
{
    unsigned unit = 0;
    while (unit < UNIT_COUNT && b7700_designates[unit] != designate)
        unit++;
    return unit;
}

/* The one that a status queue's header names; the first, if it names none. */
static inline unsigned processor_of(Word header)
{
    unsigned number = get32(header, FIELD(44, 3));
    return number ? number - 1 : 0;
}

#endif
