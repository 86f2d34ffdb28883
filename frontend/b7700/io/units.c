/* The units (chapter IV, section 3). */
#include "devices/console.h"
#include "devices/disk.h"
#include "devices/printer.h"
#include "devices/tape.h"
#include "frontend/b7700/io/io.h"

enum {
    SEGMENT_BYTES = 180,
    SEGMENTS = 1000000,
    PRINT_COLUMNS = 132,
    TEST = 0x99,
    MILLISECOND = CYCLES_PER_SECOND / 1000
};

/* Fields of a CDL word. */
#define SPACING       FIELD(39, 4)
#define MISC          FIELD(31, 8) /* a printer's channel, or a count of records, in decimal */
#define TAPE_VARIANT  FIELD(31, 4)
#define DISK_MILLIONS FIELD(33, 2)
#define DISK_SEGMENT  FIELD(23, 24)

#define END_OF_PAGE     UINT64_C(0x1001)
#define LOCKOUT_OR_MARK UINT64_C(0x201)
#define TAPE_END        UINT64_C(0x101)
#define SHORT_BLOCK     UINT64_C(0x401)
#define TAPE_PARITY     UINT64_C(0xC81)

/* clang-format off */
#define TAPE(name) {name, "magnetic tape", UNIT_TAPE, &charset_ebcdic, 8, 48, false, 0}
const UnitInfo b7700_units[UNIT_COUNT] = {
    {"CR", "card reader (unit 10)", UNIT_READER, &charset_ebcdic, 0, 0, false, 0},
    {"CP", "card punch (unit 11)", UNIT_PUNCH, &charset_ebcdic, 0, 0, false, 0},
    {"LP", "line printer (unit 12)", UNIT_PRINTER, &charset_bcl_external, 0, 0, false, 0},
    {"SPO", "operator's console (unit 13)", UNIT_CONSOLE, &charset_ebcdic, 0, 0, false, 0},
    {"DK", "disk (unit 14)", UNIT_DISK, NULL, 8, 0, false, (uint64_t)SEGMENTS * SEGMENT_BYTES},
    TAPE("MT0"), TAPE("MT1"), TAPE("MT2"), TAPE("MT3"),
};
/* clang-format on */

const uint8_t b7700_designates[UNIT_COUNT] = {10, 11, 12, 13, 14, 16, 17, 18, 19};

static unsigned decimal(Word digits)
{
    return digits ? 10 * decimal(digits >> 4) + (unsigned)(digits & 15) : 0;
}

static bool print(Transfer *t)
{
    unsigned channel = decimal(get(t->job->cdl, MISC)), lines = get32(t->job->cdl, SPACING);
    if ((t->operation != 0x10 && t->operation != 0x11) || channel > 11 || lines > 2)
        return false;
    b7700_fetch_frames(t, t->operation == 0x10 ? PRINT_COLUMNS : 0);
    for (size_t i = 0; i < t->frames.size; i++)
        t->frames.data[i] &= 077;
    if (t->frames.size)
        printer_print(t->vm, t->unit, t->frames.data, t->frames.size);
    uint64_t page = printer_line(t->vm, t->unit) / PRINTER_PAGE_LINES;
    if (channel)
        printer_skip(t->vm, t->unit, channel);
    else
        printer_space(t->vm, t->unit, lines);
    t->result |= printer_line(t->vm, t->unit) / PRINTER_PAGE_LINES > page ? END_OF_PAGE : 0;
    return true;
}

static bool converse(Transfer *t)
{
    uint8_t line[2048];
    size_t count = 0;
    if (t->operation == CONSOLE_READ) {
        console_read_line(t->vm, t->unit, line, sizeof line, &count);
        b7700_deposit_frames(t, line, count);
    } else if (t->operation == 0x34) {
        b7700_fetch_frames(t, sizeof line);
        console_write(t->vm, t->unit, (const uint8_t *)buffer_text(&t->frames), t->frames.size);
        console_new_line(t->vm, t->unit);
    }
    return t->operation == CONSOLE_READ || t->operation == 0x34;
}

/* A write is filled out to a whole segment with zeros. */
static bool use_disk(Transfer *t)
{
    uint64_t first =
        (get(t->job->cdl, DISK_MILLIONS) * SEGMENTS + decimal(get(t->job->cdl, DISK_SEGMENT))) *
        SEGMENT_BYTES;
    size_t count = b7700_buffer_frames(t->job);
    if (t->operation - 0x50 > 2)
        return false;
    if (t->operation == 0x50) {
        b7700_fetch_frames(t, count);
        buffer_extend(&t->frames, (SEGMENT_BYTES - t->frames.size % SEGMENT_BYTES) % SEGMENT_BYTES);
        if (t->frames.size &&
            !disk_write_bytes(t->vm, t->unit, first, t->frames.data, t->frames.size))
            t->result |= unit_writable(t->vm, t->unit) ? RESULT_NOT_READY : LOCKOUT_OR_MARK;
    } else if (count && buffer_extend(&t->frames, count) &&
               disk_read_bytes(t->vm, t->unit, first, t->frames.data, count)) {
        b7700_deposit_frames(t, t->frames.data, t->operation == 0x51 ? count : 0);
    } else if (count) {
        t->result |= RESULT_NOT_READY;
    }
    return true;
}

static TapeStatus read_tape(Transfer *t)
{
    TapeBlock block;
    TapeStatus status = tape_read(t->vm, t->unit, t->operation == 3, &block);
    b7700_deposit_frames(t, block.frames, block.count);
    if (block.count && block.count != b7700_buffer_frames(t->job))
        t->result |= block.count < b7700_buffer_frames(t->job) ? SHORT_BLOCK : RESULT_EXCEPTION;
    return status;
}

static bool use_tape(Transfer *t)
{
    static const Word results[] = {
        [TAPE_MARK] = LOCKOUT_OR_MARK,    [TAPE_BAD_BLOCK] = TAPE_PARITY,
        [TAPE_BLANK] = TAPE_END,          [TAPE_LOAD_POINT] = TAPE_END,
        [TAPE_NO_RING] = LOCKOUT_OR_MARK, [TAPE_NOT_READY] = RESULT_NOT_READY};
    unsigned records = decimal(get(t->job->cdl, MISC));
    TapeStatus status = TAPE_OK;
    if (t->operation == 1) {
        status = tape_rewind(t->vm, t->unit);
    } else if (t->operation == 2 || t->operation == 3) {
        status = read_tape(t);
    } else if (t->operation == 4) {
        status = tape_erase(t->vm, t->unit);
    } else if (t->operation == 6 && get(t->job->cdl, TAPE_VARIANT) == 2) {
        status = tape_write_mark(t->vm, t->unit);
    } else if (t->operation == 6) {
        b7700_fetch_frames(t, TAPE_MAX_FRAMES);
        status = tape_write(t->vm, t->unit, t->frames.data, t->frames.size, PARITY_UNKNOWN);
    } else if (t->operation == 8 || t->operation == 9) {
        for (records = records ? records : 100; records && status == TAPE_OK; records--)
            status = tape_read(t->vm, t->unit, t->operation == 9, NULL);
    } else {
        return false;
    }
    t->result |= results[status] | (tape_past_end(t->vm, t->unit) ? TAPE_END : 0);
    return true;
}

static bool is_test(const Job *job)
{
    return get(job->cdl, CDL_OPERATION) == TEST || job->iocw & IOCW_TEST;
}

bool b7700_awaits_operator(const Vm *vm, unsigned unit, const Job *job)
{
    return unit == UNIT_SPO && get(job->cdl, CDL_OPERATION) == CONSOLE_READ && !is_test(job) &&
           !console_has_line(vm, unit);
}

uint64_t b7700_job_clocks(const Vm *vm, unsigned unit, const Job *job)
{
    static const struct {
        unsigned microseconds, frame_clocks;
    } times[] = {[UNIT_CR] = {42857, 0},     [UNIT_CP] = {200000, 0}, [UNIT_LP] = {54545, 0},
                 [UNIT_SPO] = {1000, 16667}, [UNIT_DK] = {20000, 40}, [UNIT_MT0] = {5000, 80}};
    unsigned kind = unit < UNIT_MT0 ? unit : UNIT_MT0;
    if (!unit_ready(vm, unit) || is_test(job))
        return MILLISECOND / 10;
    return (uint64_t)times[kind].microseconds * MILLISECOND / 1000 +
           b7700_buffer_frames(job) * times[kind].frame_clocks;
}

Word b7700_do_job(Vm *vm, unsigned unit, const Job *job)
{
    static bool (*const drivers[])(Transfer *) = {b7700_read_card, b7700_punch_card, print,
                                                  converse,        use_disk,         use_tape};
    Transfer t = {.vm = vm, .unit = unit, .operation = get32(job->cdl, CDL_OPERATION), .job = job};
    if (!unit_ready(vm, unit))
        t.result = RESULT_NOT_READY;
    else if ((job->iocw & (IOCW_ASCII | IOCW_TRANSLATE | IOCW_EIGHT)) == IOCW_ASCII)
        t.result = RESULT_BAD_IOCW;
    else if (!is_test(job) && !drivers[unit < UNIT_MT0 ? unit : UNIT_MT0](&t))
        t.result = RESULT_BAD_CDL;
    if (t.frames.failed)
        vm_stop(vm, STOP_INTERNAL, "out of memory");
    buffer_free(&t.frames);
    return t.result | b7700_progress(&t);
}
