/* A region's stack frame, and the table that tells an unwinder of it: one CIE and one FDE (System V
 * ABI, AMD64 supplement, section 4.2.4; DWARF 4, section 6.4). */
#include "backend/x86_64/emit.h"

#include <string.h>

enum {
    WORD = 8,
    LOCAL_BYTES = 3 * WORD, /* FRAME_BASE, FRAME_METER, and one to align the stack */
    SAVED_COUNT = 6,

    CIE_BYTES = 24,
    FDE_RANGE = CIE_BYTES + 12, /* where the FDE gives the size of the code */
    DWARF_RSP = 7,
    DWARF_RETURN_ADDRESS = 16,
    MINUS_WORD = 0x78, /* as a signed LEB128 number */
    PC_RELATIVE_4_BYTES = 0x1B,
    CFA_ADVANCE_4 = 0x04,
    CFA_REMEMBER_STATE = 0x0A,
    CFA_RESTORE_STATE = 0x0B,
    CFA_DEFINE = 0x0C,
    CFA_DEFINE_OFFSET = 0x0E,
    CFA_SAVED = 0x80 /* plus a register */
};

static const struct {
    X86Register reg;
    uint8_t dwarf_number;
} saved[SAVED_COUNT] = {{RBP, 6}, {RBX, 3}, {R12, 12}, {R13, 13}, {R14, 14}, {R15, 15}};

static void append_pair(Emitter *emitter, unsigned first, unsigned second)
{
    x86_append(&emitter->unwinding, first, 1);
    x86_append(&emitter->unwinding, second, 1);
}

static void begin_table(Emitter *emitter)
{
    X86Bytes *table = &emitter->unwinding;
    x86_append(table, CIE_BYTES - 4, 4);
    x86_append(table, 0, 4); /* it is a CIE */
    x86_append(table, 1, 1); /* the version */
    append_pair(emitter, 'z', 'R');
    x86_append(table, 0, 1);
    append_pair(emitter, 1, MINUS_WORD); /* the units of code and of data */
    x86_append(table, DWARF_RETURN_ADDRESS, 1);
    append_pair(emitter, 1, PC_RELATIVE_4_BYTES);
    x86_append(table, CFA_DEFINE, 1);
    append_pair(emitter, DWARF_RSP, WORD);
    append_pair(emitter, CFA_SAVED + DWARF_RETURN_ADDRESS, 1);
    x86_append(table, 0, 2);

    x86_append(table, 0, 4);             /* the FDE's length, when that is known */
    x86_append(table, CIE_BYTES + 4, 4); /* the way back to the CIE */
    x86_append(table, 0, 8);             /* the code's place and size, likewise */
    x86_append(table, 0, 1);             /* no augmentation */
    emitter->unwound = 0;
}

/* What the table says next holds from the end of the code so far. */
static void advance(Emitter *emitter)
{
    x86_append(&emitter->unwinding, CFA_ADVANCE_4, 1);
    x86_append(&emitter->unwinding, emitter->code.text.size - emitter->unwound, 4);
    emitter->unwound = emitter->code.text.size;
}

/* So many bytes now lie below the return address. */
static void note_depth(Emitter *emitter, unsigned bytes)
{
    advance(emitter);
    append_pair(emitter, CFA_DEFINE_OFFSET, WORD + bytes);
}

void emit_prologue(Emitter *emitter)
{
    begin_table(emitter);
    for (unsigned i = 0; i < SAVED_COUNT; i++) {
        x86_push(&emitter->code, saved[i].reg);
        note_depth(emitter, WORD * (i + 1));
        append_pair(emitter, CFA_SAVED + saved[i].dwarf_number, i + 2);
    }
    x86_arithmetic(&emitter->code, X86_SUB, x86_register(RSP), x86_number(LOCAL_BYTES));
    note_depth(emitter, WORD * SAVED_COUNT + LOCAL_BYTES);
}

void emit_epilogue(Emitter *emitter)
{
    x86_append(&emitter->unwinding, CFA_REMEMBER_STATE, 1);
    x86_arithmetic(&emitter->code, X86_ADD, x86_register(RSP), x86_number(LOCAL_BYTES));
    note_depth(emitter, WORD * SAVED_COUNT);
    for (unsigned i = SAVED_COUNT; i-- > 0;) {
        x86_pop(&emitter->code, saved[i].reg);
        note_depth(emitter, WORD * i);
    }
}

void emit_after_epilogue(Emitter *emitter)
{
    advance(emitter);
    x86_append(&emitter->unwinding, CFA_RESTORE_STATE, 1);
}

void emit_unwinding_end(Emitter *emitter)
{
    X86Bytes *table = &emitter->unwinding;
    x86_append(table, 0, -table->size % WORD);
    if (table->failed)
        return;
    uint32_t length = (uint32_t)table->size - CIE_BYTES - 4;
    uint32_t range = (uint32_t)emitter->code.text.size;
    memcpy(table->bytes + CIE_BYTES, &length, sizeof length);
    memcpy(table->bytes + FDE_RANGE, &range, sizeof range);
}
