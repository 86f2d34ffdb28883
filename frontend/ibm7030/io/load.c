/* Initial program load (CE, 7.11), and a tape that it can load. */
#include "devices/media/reel.h"
#include "frontend/ibm7030/io/exchange.h"

#include <string.h>

static uint64_t control_word(uint32_t address, uint32_t count, uint32_t next)
{
    return placed(WORD_ADDRESS, address) | placed(CONTROL_CHAIN, next != 0) |
           placed(INDEX_COUNT, count) | next;
}

bool ibm7030_boot(Vm *vm, unsigned unit, Error *error)
{
    State *s = vm->state;
    const char *name = vm->machine->units[unit].name;
    if (unit != UNIT_CR && (unit >= UNIT_TAPES || unit % DRIVES))
        return error_set(error, "the 7030 loads from CR, TA0 or TB0, not from %s", name);
    if (!unit_ready(vm, unit))
        return error_set(error, "%s is not ready: attach something to load", name);
    for (unsigned event = 0; event < EVENT_REWIND + UNIT_TAPES; event++)
        if (event != EVENT_TIMER)
            vm_cancel(vm, event);
    memset(s->channel, 0, sizeof s->channel);
    s->reports = s->inserted = s->rolling = 0;
    vm_set_running(vm, 0, false);
    vm->core.time = vm_cycles(vm);

    unsigned index = ibm7030_channel(unit);
    s->loading = (uint8_t)(1 + index);
    ibm7030_begin(vm, index, OP_RD, 0, false);
    s->channel[index].control = control_word(4, 1, 4);
    s->channel[index].stage = STAGE_BETWEEN;
    return true;
}

/* The exchange cannot reach the registers, so the tape starts with a few instructions that lie just
 * past the program and copy them in. */
enum {
    STUB_CONTROL = 4,
    STUB_REGISTERS,
    STUB_WORDS = STUB_REGISTERS + FIRST_STORAGE - WORD_TABLE
};

static uint64_t branch(Op op, uint32_t half_address)
{
    return half_address << 13 | placed(BRANCH_OP, ibm7030_operations[op].code);
}

static uint64_t transmit(uint32_t from, uint32_t to, unsigned count)
{
    return placed(WORD_ADDRESS, from) | (uint64_t)MARK_LONG << 32 | (uint64_t)to << 14 |
           placed(HALF_J, count) | mask_of(TRANSMIT_COUNTED) | MARK_TRANSMIT;
}

bool ibm7030_boot_tape(const Vm *vm, Buffer *image, Error *error)
{
    const State *s = vm->state;
    uint32_t end = s->words, saved;
    while (end > FIRST_STORAGE + 1 && !vm->memory[end - 1])
        end--;
    end += end < s->words; /* so that the last instruction is followed by what it was */
    if (end + STUB_WORDS > s->words || (end + STUB_WORDS) / 3 * 32 > TAPE_MAX_FRAMES - 64)
        return error_set(error, "the program reaches word %o, which is too far for one block", end);
    saved = end + STUB_REGISTERS;
    const uint64_t stub[] = {control_word(end, STUB_WORDS, end + STUB_CONTROL),
                             branch(OP_BD, 2 * end + 2) << 32,
                             transmit(saved, WORD_TABLE, WORD_X0 - WORD_TABLE),
                             transmit(saved + WORD_X0 - WORD_TABLE, WORD_X0, 16),
                             branch(s->enabled ? OP_BE : OP_BD, s->ic) << 32,
                             control_word(FIRST_STORAGE, end - FIRST_STORAGE, 0)};
    Buffer bytes = {0}, frames = {0};
    Reel reel = {0};
    for (unsigned i = 0; i < LENGTH(stub); i++)
        ibm7030_add_word(&bytes, stub[i]);
    for (uint32_t i = WORD_TABLE; i < end; i++)
        ibm7030_add_word(&bytes, vm->memory[i]);
    ibm7030_regroup(&frames, 6, bytes.data, bytes.size, 8);
    bool made = !bytes.failed && !frames.failed &&
                reel_add(&reel, (Record){.count = (uint32_t)frames.size}, frames.data);
    made = made ? reel_encode(&(ReelLayout){.format = FORMAT_SIMH, .bits = 6, .word_bits = 48},
                              &reel, 0, image, error)
                : error_set(error, "out of memory");
    reel_free(&reel);
    buffer_free(&frames);
    buffer_free(&bytes);
    return made;
}
