/* The inside of the direct compiler.
 *
 * RDI is the base and RSI the meter; RAX, RCX and RDX are scratch; and a block's values live in the
 * other ten registers, or else in the layout's spill words. Where a value lives is its home. No
 * value outlives its block. */
#ifndef CORELIFT_BACKEND_X86_64_EMIT_H
#define CORELIFT_BACKEND_X86_64_EMIT_H

#include "backend/code/dwarf.h"
#include "backend/flow.h"
#include "backend/x86_64/x86.h"

/* After the labels of the whole region, each site has LABELS_OF_SITE: one for each version, one
 * where they have all failed, and one for being late. */
enum {
    LABEL_CHAIN, /* these two take the exit key in RAX */
    LABEL_LEAVE,
    LABEL_ONWARD,
    LABEL_TABLE,
    LABEL_FIRST_SITE,
    LABEL_LATE = SITE_MAX_VERSIONS + 1,
    LABELS_OF_SITE
};

enum {
    MOST_USES =
        IR_MAX_INPUTS * IR_MAX_INSTRUCTIONS + IR_MAX_SETS + 2 * IR_MAX_STORES + IR_MAX_NOTES + 8,
    /* The words of the frame that keep the base and the meter while a helper runs. */
    FRAME_BASE = 0,
    FRAME_METER = 8
};

/* One of a list of the instructions that need a value. The commit counts as the block's length. */
typedef struct {
    uint16_t at, next; /* `next` indexes Emitter.uses, and is 0 at the end */
} Use;

/* How the truth of a value is put into the flags. */
typedef struct {
    bool is_bitwise; /* it is made by TEST, and not by CMP */
    Value left, right;
    X86Condition condition; /* under which the value is not 0 */
} Test;

typedef struct {
    const RegionPlan *plan;
    X86Code code;
    CodeBuffer references; /* the distances that wait for a label's place */
    size_t *labels;        /* the place of each in the text */
    DwarfWriter unwinding;

    const IrBlock *block;
    VersionFlow flow; /* of that block */
    unsigned failure; /* the label for a guard that fails */
    Use uses[MOST_USES];
    unsigned use_count;
    uint16_t first_use[IR_MAX_INSTRUCTIONS]; /* still to come; 0 if it need not be computed */
    X86Operand homes[IR_MAX_INSTRUCTIONS];
    Value occupants[X86_REGISTER_COUNT];
    uint16_t needed_at[X86_REGISTER_COUNT]; /* each occupant's next use, when last looked up */
    unsigned spills;
    Test flags; /* what they hold, if `flags_are_known` */
    bool flags_are_known;
} Emitter;

static inline const IrInstruction *instruction_of(const Emitter *emitter, Value value)
{
    return &emitter->block->code[value.id];
}

/* ---- emit_region.c ---- */

void emit_jump_to(Emitter *emitter, X86Condition condition, unsigned label);

/* ---- emit_frame.c ---- */

void emit_prologue(Emitter *emitter);
/* Between these two goes the one instruction that leaves the region. */
void emit_epilogue(Emitter *emitter);
void emit_after_epilogue(Emitter *emitter);

/* ---- homes.c ---- */

/* Splits an address into a value, which it returns, and a constant that can join the displacement.
 */
Value split_address(const Emitter *emitter, Value address, int64_t *offset);
Test test_for(const Emitter *emitter, Value value);
/* Finds the uses of the block's values, and frees every register. */
void homes_begin_block(Emitter *emitter);
/* Whether a home is a register whose value no later instruction needs. */
bool homes_is_last_use(Emitter *emitter, X86Operand home, unsigned at);
/* Chooses a register for the result of an instruction: that of `wanted` if the instruction is its
 * last use, and never that of `avoided`. An input may be spilled for it, but is not yet
 * overwritten. */
X86Register homes_choose(Emitter *emitter, Value result, X86Operand wanted, X86Operand avoided);
/* Spills what a call at this instruction would destroy. */
void homes_prepare_call(Emitter *emitter, unsigned at);

/* ---- emit_block.c ---- */

/* Writes the block's instructions. All that its commit needs is then in emitter->homes. */
void emit_instructions(Emitter *emitter);
/* Writes its stores and register writes. */
void emit_effects(Emitter *emitter);
/* Sets the flags, and returns the condition under which the value is not 0. Keeps RDX. */
X86Condition emit_test(Emitter *emitter, Value value);

#endif
