/* The inside of the direct compiler.
 *
 * Its code keeps no frame. RDI is the base and RSI the meter; RAX, RCX and RDX are scratch; and a
 * block's values live in R8 to R11, or else in the layout's spill words. */
#ifndef CORELIFT_BACKEND_DIRECT_EMIT_H
#define CORELIFT_BACKEND_DIRECT_EMIT_H

#include "backend/direct/x86.h"
#include "backend/region.h"

/* Labels. Each site then has LABELS_OF_SITE: one for each version, one where they have all failed,
 * and one for being late. */
enum {
    LABEL_CHAIN, /* these two take the exit key in RAX */
    LABEL_LEAVE,
    LABEL_ONWARD,
    LABEL_HELPER, /* calls RAX, with its arguments in the first spill words */
    LABEL_TABLE,
    LABEL_FIRST_SITE,
    LABEL_LATE = SITE_MAX_VERSIONS + 1,
    LABELS_OF_SITE
};

typedef struct {
    const RegionPlan *plan;
    X86Code code;
    X86Code references; /* pairs of four bytes: where a distance ends, and its label */
    size_t *labels;

    const IrBlock *block;
    unsigned failure;                       /* the label for a guard that fails */
    uint16_t last_use[IR_MAX_INSTRUCTIONS]; /* 0 if it need not be computed */
    X86Operand homes[IR_MAX_INSTRUCTIONS];
    unsigned busy_until[R11 + 1], spills;
} Emitter;

/* The four bytes just written are the distance to a label. */
void emit_reference(Emitter *emitter, unsigned label);
void emit_jump(Emitter *emitter, X86Condition condition, unsigned label);

/* The block's instructions. All that its commit needs is then in emitter->homes. */
void emit_instructions(Emitter *emitter);
/* Its stores and register writes. */
void emit_effects(Emitter *emitter);
/* Sets the flags, and returns the condition under which the value is not 0. Keeps RDX. */
X86Condition emit_test(Emitter *emitter, Value value);

#endif
