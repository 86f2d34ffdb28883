/* A region's stack frame, and the rules that tell an unwinder of it. */
#include "backend/x86_64/emit.h"

enum {
    WORD = 8,
    LOCAL_BYTES = 3 * WORD, /* FRAME_BASE, FRAME_METER, and one to align the stack */
    SAVED_COUNT = 6,
    /* DWARF numbers the registers in its own way (System V ABI, AMD64 supplement, section 3.6.2).
     */
    DWARF_RSP = 7,
    DWARF_RETURN_ADDRESS = 16
};

static const struct {
    X86Register reg;
    uint8_t dwarf_number;
} saved[SAVED_COUNT] = {{RBP, 6}, {RBX, 3}, {R12, 12}, {R13, 13}, {R14, 14}, {R15, 15}};

/* After the last instruction written, so many bytes lie below the return address. */
static void note_depth(Emitter *emitter, unsigned bytes)
{
    dwarf_advance(&emitter->unwinding, emitter->code.text.size);
    dwarf_cfa_offset(&emitter->unwinding, WORD + bytes);
}

void emit_prologue(Emitter *emitter)
{
    dwarf_begin(&emitter->unwinding, DWARF_RSP, DWARF_RETURN_ADDRESS);
    for (unsigned i = 0; i < SAVED_COUNT; i++) {
        unsigned depth = WORD * (i + 1);
        x86_push(&emitter->code, saved[i].reg);
        note_depth(emitter, depth);
        dwarf_saved(&emitter->unwinding, saved[i].dwarf_number, WORD + depth);
    }
    x86_arithmetic(&emitter->code, X86_SUB, x86_register(RSP), x86_number(LOCAL_BYTES));
    note_depth(emitter, WORD * SAVED_COUNT + LOCAL_BYTES);
}

void emit_epilogue(Emitter *emitter)
{
    dwarf_remember_state(&emitter->unwinding);
    x86_arithmetic(&emitter->code, X86_ADD, x86_register(RSP), x86_number(LOCAL_BYTES));
    note_depth(emitter, WORD * SAVED_COUNT);
    for (unsigned i = SAVED_COUNT; i-- > 0;) {
        x86_pop(&emitter->code, saved[i].reg);
        note_depth(emitter, WORD * i);
    }
}

void emit_after_epilogue(Emitter *emitter)
{
    dwarf_advance(&emitter->unwinding, emitter->code.text.size);
    dwarf_restore_state(&emitter->unwinding);
}
