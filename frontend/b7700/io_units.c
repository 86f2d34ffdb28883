/* The units, and the IOM's packing and translation of their frames. */
#include "devices/card.h"
#include "devices/console.h"
#include "devices/disk.h"
#include "devices/printer.h"
#include "devices/tape.h"
#include "frontend/b7700/exec.h"
#include "frontend/b7700/io.h"

#include <string.h>

enum {
    SEGMENT_BYTES = 180,
    SEGMENTS = 1000000,
    PRINT_COLUMNS = 132,
    TEST = 0x99,
    MILLISECOND = CYCLES_PER_SECOND / 1000
};

#define OPERATION       FIELD(47, 8)
#define VALIDITY_CHECK  UINT64_C(0x281)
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

typedef struct {
    Vm *vm;
    unsigned unit, operation;
    const Job *job;
    Word result;
    const Charset *medium; /* the code on the medium; NULL if it is binary */
    Buffer frames;
    size_t moved;
} Transfer;

static unsigned frame_bits(const Job *job)
{
    return job->iocw & (IOCW_EIGHT | IOCW_ASCII) ? 8 : 6;
}

static unsigned word_frames(const Job *job)
{
    return 48 / frame_bits(job) + (get(job->iocw, IOCW_TAGS) == TAGS_TRANSFERRED);
}

static size_t buffer_frames(const Job *job)
{
    return get(job->buffer, BUFFER_WORDS) * word_frames(job) + get(job->buffer, BUFFER_CHARACTERS);
}

static const Charset *memory_code(const Transfer *t)
{
    Word iocw = t->job->iocw;
    if (t->medium == &charset_ascii)
        return &charset_ebcdic;
    if (iocw & IOCW_ASCII)
        return &charset_ascii;
    return !(iocw & IOCW_TRANSLATE) ? t->medium
           : iocw & IOCW_EIGHT      ? &charset_ebcdic
                                    : &charset_bcl_internal;
}

static uint8_t translated(const Charset *from, const Charset *to, unsigned code)
{
    int result = !from || !to || from == to ? (int)code
                                            : charset_code(to, (uint8_t)charset_glyph(from, code));
    return (uint8_t)(result < 0 ? charset_code(to, '?') : result);
}

/* Where a frame lies. A transfer that goes backward fills the buffer from its end. */
static bool locate(Transfer *t, size_t index, uint32_t *address, Field *field)
{
    const Job *job = t->job;
    unsigned bits = frame_bits(job), per_word = word_frames(job);
    size_t place = job->iocw & IOCW_BACKWARD ? buffer_frames(job) - 1 - index : index;
    unsigned shift = (per_word - 1 - (unsigned)(place % per_word)) * bits;
    *address = (uint32_t)(get(job->buffer, ADDRESS) + place / per_word) & ADDRESS_MASK;
    *field = (Field){shift, shift == 48 ? 3 : bits};
    if (!b7700_is_fitted(t->vm->state, 0, *address))
        t->result |= RESULT_NO_MEMORY;
    return !(t->result & BIT(16)) && !(job->iocw & IOCW_NO_DATA);
}

static void fetch(Transfer *t, size_t most)
{
    uint32_t address;
    Field field;
    most = most < buffer_frames(t->job) ? most : buffer_frames(t->job);
    for (; t->moved < most && locate(t, t->moved, &address, &field); t->moved++)
        buffer_add_byte(&t->frames, translated(field.shift == 48 ? NULL : memory_code(t), t->medium,
                                               get32(t->vm->memory[address], field)));
}

static void deposit(Transfer *t, const uint8_t *frames, size_t count)
{
    static const Tag tags[] = {TAG_SINGLE, TAG_CONTROL, TAG_SINGLE, TAG_DOUBLE};
    uint32_t address;
    Field field;
    for (; t->moved < count && t->moved < buffer_frames(t->job) &&
           locate(t, t->moved, &address, &field);
         t->moved++) {
        Word word = t->vm->memory[address];
        unsigned frame = frames[t->job->iocw & IOCW_BACKWARD ? count - 1 - t->moved : t->moved];
        if (t->moved % word_frames(t->job) == 0) {
            if (word & PROTECTED && t->job->iocw & IOCW_PROTECT) {
                t->result |= RESULT_PROTECTED;
                return;
            }
            word = TAGGED(tags[get(t->job->iocw, IOCW_TAGS)]);
        }
        vm_deposit(t->vm, address,
                   with(word, field,
                        translated(field.shift == 48 ? NULL : t->medium, memory_code(t), frame)));
    }
}

/* BCL, binary and EBCDIC, in that order. */
static bool choose_card_code(Transfer *t, unsigned first)
{
    t->medium = t->operation == first       ? &charset_bcl_external
                : t->operation == first + 2 ? &charset_ebcdic
                                            : NULL;
    return t->operation - first < 3;
}

static bool read_card(Transfer *t)
{
    uint8_t frames[2 * CARD_COLUMNS];
    size_t count = 0;
    Card card;
    if (!choose_card_code(t, 0x20) || !card_read(t->vm, t->unit, &card))
        return false;
    for (unsigned i = 0; i < CARD_COLUMNS; i++) {
        int code =
            t->medium ? charset_code_of_holes(t->medium, card.column[i]) : card.column[i] >> 6;
        t->result |= code < 0 ? VALIDITY_CHECK : 0;
        frames[count++] = (uint8_t)(code < 0 ? charset_code(t->medium, '?') : code);
        if (!t->medium)
            frames[count++] = card.column[i] & 077;
    }
    if (t->job->busy || !t->result) /* the card that ends a load is no part of it */
        deposit(t, frames, count);
    return true;
}

static bool punch_card(Transfer *t)
{
    Card card = {0};
    if (!choose_card_code(t, 0x23))
        return false;
    fetch(t, t->medium ? CARD_COLUMNS : 2 * CARD_COLUMNS);
    for (size_t i = 0; i < t->frames.size; i++) {
        unsigned frame = t->frames.data[i];
        if (t->medium)
            card.column[i] = charset_holes(t->medium, frame % t->medium->size);
        else
            card.column[i / 2] |= (uint16_t)((frame & 077) << (i % 2 ? 0 : 6));
    }
    card_punch(t->vm, t->unit, &card);
    return true;
}

static unsigned decimal(Word digits)
{
    return digits ? 10 * decimal(digits >> 4) + (unsigned)(digits & 15) : 0;
}

static bool print(Transfer *t)
{
    unsigned channel = decimal(get(t->job->cdl, FIELD(31, 8))),
             lines = get32(t->job->cdl, FIELD(37, 2));
    if ((t->operation != 0x10 && t->operation != 0x11) || channel > 12)
        return false;
    t->medium = &charset_bcl_external;
    fetch(t, t->operation == 0x10 ? PRINT_COLUMNS : 0);
    for (size_t i = 0; i < t->frames.size; i++)
        t->frames.data[i] &= 077;
    if (t->frames.size)
        printer_print(t->vm, t->unit, t->frames.data, t->frames.size);
    uint64_t page = printer_line(t->vm, t->unit) / PRINTER_PAGE_LINES;
    if (channel)
        printer_skip(t->vm, t->unit, channel);
    else
        printer_space(t->vm, t->unit, lines < 2 ? lines : 2);
    t->result |= printer_line(t->vm, t->unit) / PRINTER_PAGE_LINES > page ? END_OF_PAGE : 0;
    return true;
}

static bool converse(Transfer *t)
{
    uint8_t line[2048];
    size_t count = 0;
    t->medium = &charset_ebcdic;
    if (t->operation == 0x32) {
        console_read_line(t->vm, t->unit, line, sizeof line, &count);
        deposit(t, line, count);
    } else if (t->operation == 0x34) {
        fetch(t, sizeof line);
        console_write(t->vm, t->unit, (const uint8_t *)buffer_text(&t->frames), t->frames.size);
        console_new_line(t->vm, t->unit);
    }
    return t->operation == 0x32 || t->operation == 0x34;
}

/* A write is filled out to a whole segment with zeros. */
static bool use_disk(Transfer *t)
{
    uint64_t first = (uint64_t)decimal(get(t->job->cdl, FIELD(23, 24))) * SEGMENT_BYTES;
    size_t count = buffer_frames(t->job);
    if (t->operation - 0x50 > 2)
        return false;
    if (t->operation == 0x50) {
        fetch(t, count);
        buffer_extend(&t->frames, (SEGMENT_BYTES - t->frames.size % SEGMENT_BYTES) % SEGMENT_BYTES);
        if (t->frames.size &&
            !disk_write_bytes(t->vm, t->unit, first, t->frames.data, t->frames.size))
            t->result |= unit_writable(t->vm, t->unit) ? RESULT_NOT_READY : LOCKOUT_OR_MARK;
    } else if (count && buffer_extend(&t->frames, count) &&
               disk_read_bytes(t->vm, t->unit, first, t->frames.data, count)) {
        deposit(t, t->frames.data, t->operation == 0x51 ? count : 0);
    } else if (count) {
        t->result |= RESULT_NOT_READY;
    }
    return true;
}

static TapeStatus read_tape(Transfer *t)
{
    TapeBlock block;
    TapeStatus status = tape_read(t->vm, t->unit, t->operation == 3, &block);
    deposit(t, block.frames, block.count);
    if (block.count && block.count != buffer_frames(t->job))
        t->result |= block.count < buffer_frames(t->job) ? SHORT_BLOCK : RESULT_EXCEPTION;
    return status;
}

static bool use_tape(Transfer *t)
{
    static const Word results[] = {
        [TAPE_MARK] = LOCKOUT_OR_MARK,    [TAPE_BAD_BLOCK] = TAPE_PARITY,
        [TAPE_BLANK] = TAPE_END,          [TAPE_LOAD_POINT] = TAPE_END,
        [TAPE_NO_RING] = LOCKOUT_OR_MARK, [TAPE_NOT_READY] = RESULT_NOT_READY};
    Word iocw = t->job->iocw, both = IOCW_ASCII | IOCW_EIGHT;
    unsigned records = decimal(get(t->job->cdl, FIELD(23, 8)));
    TapeStatus status = TAPE_OK;
    t->medium = !(iocw & IOCW_TRANSLATE) ? (iocw & IOCW_ASCII ? &charset_ebcdic : NULL)
                : (iocw & both) == both  ? &charset_ascii
                                         : &charset_bcl_external;
    if (t->operation == 1) {
        status = tape_rewind(t->vm, t->unit);
    } else if (t->operation == 2 || t->operation == 3) {
        status = read_tape(t);
    } else if (t->operation == 4) {
        status = tape_erase(t->vm, t->unit);
    } else if (t->operation == 6 && get(t->job->cdl, FIELD(27, 4)) == 2) {
        status = tape_write_mark(t->vm, t->unit);
    } else if (t->operation == 6) {
        fetch(t, TAPE_MAX_FRAMES);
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

uint64_t b7700_job_clocks(const Vm *vm, unsigned unit, const Job *job)
{
    static const struct {
        unsigned microseconds, frame_clocks;
    } times[] = {[UNIT_CR] = {42857, 0},     [UNIT_CP] = {200000, 0}, [UNIT_LP] = {54545, 0},
                 [UNIT_SPO] = {1000, 16667}, [UNIT_DK] = {20000, 40}, [UNIT_MT0] = {5000, 80}};
    unsigned kind = unit < UNIT_MT0 ? unit : UNIT_MT0;
    if (!unit_ready(vm, unit) || get(job->cdl, OPERATION) == TEST)
        return MILLISECOND / 10;
    return (uint64_t)times[kind].microseconds * MILLISECOND / 1000 +
           buffer_frames(job) * times[kind].frame_clocks;
}

Word b7700_do_job(Vm *vm, unsigned unit, const Job *job)
{
    static bool (*const drivers[])(Transfer *) = {read_card, punch_card, print,
                                                  converse,  use_disk,   use_tape};
    Transfer t = {.vm = vm, .unit = unit, .operation = get32(job->cdl, OPERATION), .job = job};
    if (!unit_ready(vm, unit))
        t.result = RESULT_NOT_READY;
    else if (t.operation != TEST && !drivers[unit < UNIT_MT0 ? unit : UNIT_MT0](&t))
        t.result = RESULT_BAD_CDL;
    if (t.frames.failed)
        vm_stop(vm, STOP_INTERNAL, "out of memory");
    buffer_free(&t.frames);
    size_t words = t.moved / word_frames(job);
    uint64_t last = get(job->buffer, ADDRESS) +
                    (job->iocw & IOCW_BACKWARD ? get(job->buffer, BUFFER_WORDS) - words : words);
    return t.result | placed(FIELD(47, 20), last) |
           placed(FIELD(27, 3), t.moved % word_frames(job));
}
