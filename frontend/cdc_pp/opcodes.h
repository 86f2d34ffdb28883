#ifndef CORELIFT_FRONTEND_CDC_PP_OPCODES_H
#define CORELIFT_FRONTEND_CDC_PP_OPCODES_H

#include "frontend/cdc_pp/state.h"

/* An operation's number is its code, the upper six bits of its first word. */
typedef enum {
#define OP(name, code, form, kind, time) OP_##name = (code),
#include "frontend/cdc_pp/opcodes.def"
#undef OP
    OP_COUNT = 64
} Op;

/* How d and m are written. The last three have an m. */
typedef enum {
    FORM_NONE,
    FORM_SHORT,
    FORM_RELATIVE,
    FORM_SHIFT,
    FORM_CONSTANT,
    FORM_INDEXED,
    FORM_PAIR
} Form;

/* What an instruction works on. */
typedef enum {
    KIND_PASS,
    KIND_JUMP,
    KIND_IMMEDIATE,      /* A, and a constant in the instruction */
    KIND_DIRECT,         /* A, and cell d */
    KIND_INDIRECT,       /* A, and the cell whose address is in cell d */
    KIND_INDEXED,        /* A, and the cell whose address is m plus what is in cell d */
    KIND_PROCESSOR,      /* the central processor */
    KIND_CENTRAL,        /* central memory */
    KIND_CHANNEL_TEST,   /* a channel's flags, on which it jumps */
    KIND_CHANNEL_DATA,   /* a channel's words */
    KIND_CHANNEL_CONTROL /* a channel, which it activates, disconnects or sends a function */
} Kind;

static inline Kind kind_of(Op op)
{
    static const uint8_t kinds[] = {
#define OP(name, code, form, kind, time) [code] = KIND_##kind,
#include "frontend/cdc_pp/opcodes.def"
#undef OP
    };
    return kinds[op];
}

static inline Form form_of(Op op)
{
    static const uint8_t forms[] = {
#define OP(name, code, form, kind, time) [code] = FORM_##form,
#include "frontend/cdc_pp/opcodes.def"
#undef OP
    };
    return forms[op];
}

static inline unsigned time_of(Op op, unsigned d)
{
    static const uint8_t times[] = {
#define OP(name, code, form, kind, time) [code] = (time),
#include "frontend/cdc_pp/opcodes.def"
#undef OP
    };
    return times[op] + (form_of(op) == FORM_INDEXED && d ? 1u : 0u);
}

static inline unsigned length_of(Op op)
{
    Form form = form_of(op);
    return form == FORM_CONSTANT || form == FORM_INDEXED || form == FORM_PAIR ? 2 : 1;
}

static inline bool uses_cell(Op op)
{
    Kind kind = kind_of(op);
    return kind == KIND_DIRECT || kind == KIND_INDIRECT || kind == KIND_INDEXED;
}

/* For an instruction that uses a cell, the one that does the same to cell d. The first octal digit
 * of the code chooses the cell, and the second what is done. */
static inline Op direct_form(Op op)
{
    return OP_LDD + op % 8;
}

static inline bool uses_channel(Op op)
{
    Kind kind = kind_of(op);
    return kind == KIND_CHANNEL_TEST || kind == KIND_CHANNEL_DATA || kind == KIND_CHANNEL_CONTROL;
}

/* Whether it touches anything that another PP can. */
static inline bool is_shared(Op op)
{
    return kind_of(op) == KIND_PROCESSOR || kind_of(op) == KIND_CENTRAL || uses_channel(op);
}

/* The most central words in a block transfer that is lifted. The interpreter moves more than this
 * as quickly. */
enum {
    LONGEST_LIFTED_BLOCK = 4
};

extern const char *const cdc_pp_op_names[OP_COUNT];

void cdc_pp_decode(const Vm *vm, unsigned cpu, uint64_t key, Instruction *instruction);
void cdc_pp_lift(Lifter *lifter, uint64_t key);
void cdc_pp_generate(Vm *vm, struct Random *random);

#endif
