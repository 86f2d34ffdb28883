/* The console's cassette (manual, section 2, "U Register"). Its image is a plain stream of words,
 * high byte first. */
#include "devices/paper.h"
#include "frontend/b1900/exec/exec.h"

enum {
    WORD_CLOCKS = 12000 /* 8,000 bits a second */
};

uint32_t b1900_read_cassette(Vm *vm)
{
    const State *s = state_of(vm);
    uint8_t bytes[2];
    if (s->motion == TAPE_STOPPED && !s->mtr) {
        vm_stop(vm, STOP_FAULT, "undefined: U is read while the cassette is stopped");
        return 0;
    }
    if (paper_read(vm, UNIT_CASSETTE, bytes, sizeof bytes) != sizeof bytes) {
        vm_stop(vm, STOP_HALT, "waiting for the cassette, which has run out");
        return 0;
    }
    charge(vm, WORD_CLOCKS);
    return (uint32_t)bytes[0] << 8 | bytes[1];
}

/* The tape has no record gaps, so a stop in MTR mode takes effect after one more micro. */
void b1900_control_cassette(Vm *vm, uint32_t variant)
{
    State *s = state_of(vm);
    if (variant == CASSETTE_START) {
        s->motion = TAPE_RUNNING;
    } else if (variant == CASSETTE_STOP) {
        s->motion = s->mtr ? TAPE_STOPPING : TAPE_STOPPED;
    } else if (s->general[X] != s->general[Y]) {
        s->motion = TAPE_STOPPED;
        if (s->mtr)
            b1900_halt(vm, "halted: the cassette stopped because X and Y differ");
    }
}

void b1900_end_tape_micro(Vm *vm, uint32_t motion)
{
    const State *s = state_of(vm);
    if (motion == TAPE_STOPPING && s->motion == TAPE_STOPPING && !vm->core.stopped)
        b1900_halt(vm, "halted");
}

void b1900_press_rewind(Vm *vm)
{
    paper_back(vm, UNIT_CASSETTE, UINT64_MAX);
}

/* The operator selects MTR, and presses CLEAR and START. */
bool b1900_boot(Vm *vm, unsigned unit, Error *error)
{
    State *s = state_of(vm);
    if (unit != UNIT_CASSETTE)
        return error_set(error, "the B1900 loads only from CASSETTE");
    if (!unit_ready(vm, unit))
        return error_set(error, "CASSETTE has no tape; give it one with --attach CASSETTE=FILE");
    b1900_press_clear(vm);
    s->mtr = true;
    s->motion = TAPE_RUNNING;
    return true;
}

static void record(Buffer *image, uint64_t word)
{
    buffer_add_byte(image, word >> 8 & 0xFF);
    buffer_add_byte(image, word & 0xFF);
}

static void record_literal(Buffer *image, Reg reg, uint32_t value)
{
    record(image, code_of(OP_LONG) | placed(F_GROUP, reg >> 2) | value >> WORD_BITS);
    record(image, value);
}

/* Every word that is not zero is written from X, and then the registers are set. */
bool b1900_boot_medium(const Vm *vm, Buffer *image, Error *error)
{
    static const Reg kept[] = {R_X, R_Y, R_T, R_L, R_FA, R_FB, R_CP, R_BR, R_LR, R_A};
    uint32_t fa = MOST_WORDS;
    record_literal(image, R_LR, ALL);
    for (uint32_t at = 0; at < MOST_WORDS; at++) {
        if (!vm->memory[MEMORY + at])
            continue;
        if (at != fa)
            record_literal(image, R_FA, at * WORD_BITS);
        record_literal(image, R_X, (uint32_t)vm->memory[MEMORY + at]);
        record(image, code_of(OP_MEMORY) | mask_of(F_WRITE) | placed(F_COUNTING, 1) | WORD_BITS);
        fa = at + 1;
    }
    for (unsigned i = 0; i < LENGTH(kept); i++)
        record_literal(image, kept[i], b1900_peek(vm, kept[i]));
    record(image, code_of(OP_CASSETTE) | CASSETTE_STOP);
    record(image, code_of(OP_HALT));
    return !image->failed || error_set(error, "out of memory");
}
