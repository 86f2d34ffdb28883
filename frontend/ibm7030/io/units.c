/* Which unit is on which channel; and the card reader and punch (CE, 7.1). */
#include "devices/card.h"
#include "devices/tape.h"
#include "frontend/ibm7030/io/exchange.h"

enum {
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

bool ibm7030_unit_is_ready(const Vm *vm, unsigned unit)
{
    const State *s = vm->state;
    return unit_ready(vm, unit) && !(unit == UNIT_TYPEWRITER && s->console_stopped) &&
           !(unit == UNIT_LP && s->out_of_forms);
}

bool ibm7030_is_ready(const Vm *vm, unsigned index)
{
    const State *s = vm->state;
    const Channel *channel = &s->channel[index];
    return ibm7030_unit_is_ready(vm, ibm7030_unit(s, index)) &&
           !(channel->rewinding >> channel->drive & 1);
}

uint64_t ibm7030_device_status(const Vm *vm)
{
    uint64_t status = unit_is_traced(vm) ? DEVICES_TRACED : 0;
    for (unsigned unit = 0; unit < UNIT_COUNT; unit++)
        status |= (uint64_t)ibm7030_unit_is_ready(vm, unit) << unit;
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

void ibm7030_read_block(Vm *vm, unsigned index, Block *block)
{
    if (index == CHANNEL_READER)
        read_card(vm, block, ((const State *)vm->state)->channel[index].ecc);
    else if (index == CHANNEL_CONSOLE)
        ibm7030_read_console(vm, block);
    else
        ibm7030_read_tape(vm, index, block);
}

bool ibm7030_is_full(const State *s, unsigned index, const Buffer *bytes)
{
    switch (index) {
    case CHANNEL_PUNCH:
        return bytes->size >= (s->channel[index].ecc ? CHECKED_CARD_BYTES : CARD_BYTES);
    case CHANNEL_PRINTER:
        return ibm7030_line_is_complete(bytes);
    case CHANNEL_CONSOLE:
        return ibm7030_message_is_complete(bytes);
    default:
        return bytes->size >= TAPE_BYTES;
    }
}

void ibm7030_write_block(Vm *vm, unsigned index, Block *block)
{
    if (index == CHANNEL_PUNCH)
        punch_card(vm, block);
    else if (index == CHANNEL_PRINTER)
        ibm7030_print_line(vm, block);
    else if (index == CHANNEL_CONSOLE)
        ibm7030_write_console(vm, block);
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
