#ifndef CORELIFT_FRONTEND_CDC_PP_OPCODES_H
#define CORELIFT_FRONTEND_CDC_PP_OPCODES_H

#include "frontend/cdc_pp/state.h"

typedef enum {
#define OP(name, form, time) OP_##name,
#include "frontend/cdc_pp/opcodes.def"
#undef OP
    OP_COUNT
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

static inline Form form_of(Op op)
{
    static const uint8_t forms[] = {
#define OP(name, form, time) FORM_##form,
#include "frontend/cdc_pp/opcodes.def"
#undef OP
    };
    return forms[op];
}

static inline unsigned time_of(Op op, unsigned d)
{
    static const uint8_t times[] = {
#define OP(name, form, time) time,
#include "frontend/cdc_pp/opcodes.def"
#undef OP
    };
    return times[op] + (form_of(op) == FORM_INDEXED && d ? 1u : 0u);
}

static inline unsigned length_of(Op op)
{
    return form_of(op) >= FORM_CONSTANT ? 2 : 1;
}

/* Whether it touches anything that another PP can. */
static inline bool is_shared(Op op)
{
    return op >= OP_CRD || op == OP_EXN || op == OP_RPN;
}

extern const char *const cdc_pp_op_names[OP_COUNT];

void cdc_pp_decode(const Vm *vm, unsigned cpu, uint64_t key, Instruction *instruction);
void cdc_pp_lift(Lifter *lifter, uint64_t key);
void cdc_pp_generate(Vm *vm, struct Random *random);

#endif
