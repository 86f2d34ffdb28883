/* Which unit is on which channel; and the card reader, punch, printer and console (CE, 7.1). */
#include "devices/card.h"
#include "devices/console.h"
#include "devices/printer.h"
#include "devices/tape.h"
#include "frontend/ibm7030/io/exchange.h"

#include <string.h>

enum {
    CODE_LAST_SKIP = 0xDF,
    CODE_HOLD_LINE = 0xF0,
    CODE_NEW_PAGE = 0xF1,
    CODE_ERASE = 0xF7,
    CODE_TABULATE = 0xFB,
    CODE_RETURN = 0xFD,
    CODE_END = 0xFE,
    CODE_FIRST_FUNCTION = 0xF8,
    CODE_RIBBON = 0x80,

    LINE_CHARACTERS = 132,
    LINE_BYTES = 17 * 8,
    PANEL_BYTES = 3 * 8, /* of the console's lights, or switches */
    MESSAGE_BYTES = 1 << 15,
    TYPED_CHARACTERS = 256,
    CARD_BYTES = 15 * 8,
    CHECKED_CARD_BYTES = 13 * 9,
    TAPE_BYTES = TAPE_MAX_FRAMES / 4 * 3 - 16
};

/* CE, appendix B. The second digit of each pair is a subscript. */
static const char glyphs[256] = " \0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0"
                                "&+$=*(/),;'\"aAbBcCdDeEfFgGhHiIjJkKlLmMnNoOpPqQrRsStTuUvVwWxXyYzZ"
                                "00112233445566778899.:-?";

const Charset ibm7030_characters = {glyphs, 256, KEYPUNCH_026};

unsigned ibm7030_first_unit(unsigned index)
{
    if (is_tape_channel(index))
        return (index - CHANNEL_TAPE_A) * DRIVES;
    return index == CHANNEL_DISK    ? UNIT_DK
           : index < CHANNEL_READER ? UNIT_COUNT
                                    : UNIT_CR + index - CHANNEL_READER;
}

unsigned ibm7030_unit(const State *s, unsigned index)
{
    return ibm7030_first_unit(index) + (is_tape_channel(index) ? s->channel[index].drive : 0U);
}

unsigned ibm7030_channel(unsigned unit)
{
    return unit == UNIT_DK     ? CHANNEL_DISK
           : unit < UNIT_TAPES ? CHANNEL_TAPE_A + unit / DRIVES
                               : CHANNEL_READER + unit - UNIT_CR;
}

bool ibm7030_is_ready(const Vm *vm, unsigned index)
{
    const State *s = vm->state;
    const Channel *channel = &s->channel[index];
    return unit_ready(vm, ibm7030_unit(s, index)) && !(channel->rewinding >> channel->drive & 1);
}

uint64_t ibm7030_device_status(const Vm *vm)
{
    uint64_t status = unit_is_traced(vm) ? DEVICES_TRACED : 0;
    for (unsigned unit = 0; unit < UNIT_COUNT; unit++)
        status |= (uint64_t)unit_ready(vm, unit) << unit;
    return status;
}

bool ibm7030_can(const Vm *vm, unsigned index, Command command)
{
    if (command == COMMAND_READ)
        return index != CHANNEL_PUNCH && index != CHANNEL_PRINTER;
    if (index == CHANNEL_DISK || is_tape_channel(index))
        return unit_writable(vm, ibm7030_unit(vm->state, index));
    return index != CHANNEL_READER;
}

void ibm7030_regroup(Buffer *out, unsigned to, const uint8_t *bytes, size_t count, unsigned from)
{
    unsigned held = 0, bits = 0;
    for (size_t i = 0; i < count; i++) {
        bits = bits << from | (bytes[i] & (unsigned)ones(from));
        for (held += from; held >= to; held -= to)
            buffer_add_byte(out, bits >> (held - to) & (unsigned)ones(to));
    }
    if (held)
        buffer_add_byte(out, bits << (to - held) & (unsigned)ones(to));
}

void ibm7030_add_word(Buffer *bytes, uint64_t word)
{
    buffer_add_fixed(bytes, __builtin_bswap64(word), sizeof word);
}

/* A card is a stream of bits, column by column from the top. */
static void read_card(Vm *vm, Block *block, bool checked)
{
    Card card;
    uint8_t halves[2 * CARD_COLUMNS];
    block->missed = !card_read(vm, UNIT_CR, &card);
    block->status |= unit_ready(vm, UNIT_CR) ? 0 : STATUS_EE;
    block->cycles = microseconds(60000);
    if (block->missed)
        return;
    for (unsigned i = 0; i < sizeof halves; i++)
        halves[i] = (uint8_t)(card.column[i / 2] >> (i % 2 ? 0 : 6));
    ibm7030_regroup(&block->bytes, 8, halves, checked ? CHECKED_CARD_BYTES * 8 / 6 : sizeof halves,
                    6);
}

static void punch_card(Vm *vm, Block *block)
{
    Card card = {0};
    for (size_t bit = 0; bit < 8 * block->bytes.size; bit++)
        if (block->bytes.data[bit / 8] & 0x80 >> bit % 8)
            card.column[bit / 12] |= (uint16_t)(0x800 >> bit % 12);
    block->missed = !card_punch(vm, UNIT_CP, &card);
    block->status |= block->missed ? STATUS_EE : 0;
    block->cycles = microseconds(240000);
}

static void read_console(Vm *vm, Block *block)
{
    const State *s = vm->state;
    uint8_t codes[TYPED_CHARACTERS];
    size_t count;
    ibm7030_add_word(&block->bytes, s->lights);
    ibm7030_add_word(&block->bytes, s->digits);
    ibm7030_add_word(&block->bytes, s->toggles << 32);
    if (console_read_line(vm, UNIT_TYPEWRITER, codes, sizeof codes, &count)) {
        buffer_add(&block->bytes, codes, count);
        buffer_add_byte(&block->bytes, CODE_END);
    }
    block->cycles = microseconds(1000);
}

static void write_console(Vm *vm, Block *block)
{
    const Buffer *bytes = &block->bytes;
    Cursor lights = {bytes->data, bytes->size, false};
    ((State *)vm->state)->lights = __builtin_bswap64(cursor_fixed(&lights, 8));
    block->cycles = microseconds(1000);
    for (size_t i = PANEL_BYTES; i < bytes->size && bytes->data[i] != CODE_END; i++) {
        uint8_t code = bytes->data[i];
        uint8_t glyph = code == CODE_TABULATE || code == CODE_ERASE ? 0 : code % CODE_RIBBON;
        if (code == CODE_RETURN)
            console_new_line(vm, UNIT_TYPEWRITER);
        else if (code < CODE_FIRST_FUNCTION || code == CODE_TABULATE)
            console_write(vm, UNIT_TYPEWRITER, &glyph, 1);
        block->cycles += microseconds(67000);
    }
}

/* A printer's block: carriage control bytes, of which the last moves the paper, and a line. */
typedef struct {
    size_t first, end; /* the line */
    unsigned motion;
    bool holds, complete;
} Line;

static Line parse_line(const Buffer *bytes)
{
    Line line = {0};
    bool blank = false, moved = false;
    while (!moved && line.first < bytes->size) {
        unsigned code = bytes->data[line.first++];
        moved = code <= CODE_LAST_SKIP || code == CODE_NEW_PAGE;
        line.motion = moved ? code : 0;
        line.holds |= code == CODE_HOLD_LINE;
        blank |= code == CODE_END;
    }
    line.end = line.first;
    while (!blank && line.end < bytes->size && line.end - line.first < LINE_CHARACTERS &&
           bytes->data[line.end] != CODE_END)
        line.end++;
    line.complete = (moved && blank) || line.end < bytes->size || bytes->size >= LINE_BYTES;
    return line;
}

static void print_line(Vm *vm, Block *block)
{
    Line line = parse_line(&block->bytes);
    if (line.motion == CODE_NEW_PAGE)
        printer_skip(vm, UNIT_LP, 1);
    else
        printer_space(vm, UNIT_LP, line.motion);
    printer_print(vm, UNIT_LP, block->bytes.data + line.first, line.end - line.first);
    printer_space(vm, UNIT_LP, !line.holds);
    block->cycles = microseconds(100000);
}

void ibm7030_read_block(Vm *vm, unsigned index, Block *block)
{
    if (index == CHANNEL_READER)
        read_card(vm, block, ((const State *)vm->state)->channel[index].ecc);
    else if (index == CHANNEL_CONSOLE)
        read_console(vm, block);
    else
        ibm7030_read_tape(vm, index, block);
}

bool ibm7030_is_full(const State *s, unsigned index, const Buffer *bytes)
{
    switch (index) {
    case CHANNEL_PUNCH:
        return bytes->size >= (s->channel[index].ecc ? CHECKED_CARD_BYTES : CARD_BYTES);
    case CHANNEL_PRINTER:
        return parse_line(bytes).complete;
    case CHANNEL_CONSOLE:
        return bytes->size >= MESSAGE_BYTES ||
               (bytes->size > PANEL_BYTES && memchr(bytes->data + bytes->size - 8, CODE_END, 8));
    default:
        return bytes->size >= TAPE_BYTES;
    }
}

void ibm7030_write_block(Vm *vm, unsigned index, Block *block)
{
    if (index == CHANNEL_PUNCH)
        punch_card(vm, block);
    else if (index == CHANNEL_PRINTER)
        print_line(vm, block);
    else if (index == CHANNEL_CONSOLE)
        write_console(vm, block);
    else
        ibm7030_write_tape(vm, index, block);
}

/* CE, 7.8.4. A lamp or the gong is output that no medium holds. */
void ibm7030_control(Vm *vm, unsigned index, unsigned code, Block *block)
{
    State *s = vm->state;
    bool cards = index == CHANNEL_READER || index == CHANNEL_PUNCH;
    if (is_tape_channel(index))
        ibm7030_control_tape(vm, index, code, block);
    else if (cards && (code == 0057 || code == 0157))
        s->channel[index].ecc = code == 0057;
    else if (index == CHANNEL_PUNCH && code == 0056)
        punch_card(vm, block);
    else if (index != CHANNEL_DISK && (code == 0016 || code == 0017 || code == 0116 ||
                                       (index == CHANNEL_CONSOLE && code == 0177)))
        unit_note_output(vm, ibm7030_unit(s, index), code);
    else
        block->status = STATUS_EPGK;
}
