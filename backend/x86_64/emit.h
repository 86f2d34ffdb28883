/* The inside of the direct compiler.
 *
 * RDI is the base, RSI the meter and RAX scratch. The plan's pinned registers are in R15 and
 * downwards, and go back to the state only when quick code is left. A block's values live in the
 * other registers, or else in spill words. Where a value lives is its home. No value outlives its
 * block.
 *
 * A large program's speed is that at which its code can be fetched, so all that seldom runs is kept
 * out of the blocks' way. A region's text is:
 *
 *   [ways in and out] [blocks, along their likeliest edges] [stubs] [numbers] [directory] */
#ifndef CORELIFT_BACKEND_X86_64_EMIT_H
#define CORELIFT_BACKEND_X86_64_EMIT_H

#include "backend/code/dwarf.h"
#include "backend/flow.h"
#include "backend/x86_64/x86.h"
#include "support/buffer.h"

/* After the labels of the whole region, each site has LABELS_OF_SITE: one for each version, one for
 * each version's stub, its direct entry, and its first version again, for when a merged tree has
 * taken that label. Those of the trees' nodes come last. */
enum {
    /* These take an exit key in RAX. */
    LABEL_LEAVE,
    LABEL_LOOK_UP,
    LABEL_OTHER_WAYS, /* The key is not in its first JumpSlot, whose index is in RCX. */
    LABEL_STOPPED,    /* The key has no flag yet, and RCX has the cost of the block. */
    LABEL_ENTRIES,
    LABEL_FIRST_SITE,
    LABEL_STUB = SITE_MAX_VERSIONS,
    LABEL_ENTRY = 2 * SITE_MAX_VERSIONS,
    LABEL_PLAIN,
    LABELS_OF_SITE
};

enum {
    MOST_USES =
        IR_MAX_INPUTS * IR_MAX_INSTRUCTIONS + IR_MAX_SETS + 2 * IR_MAX_STORES + IR_MAX_NOTES + 8,
    /* The words of the frame. The first two keep the base and the meter while a helper runs. */
    FRAME_BASE = 0,
    FRAME_METER = 8,
    FRAME_SPILLS = 16,
    FRAME_SPILL_COUNT = 13 /* With an odd number the stack is aligned for a call. */
};

#define NOT_PINNED RAX

/* The last bytes of a region's text. Its places are offsets in that text. */
typedef struct {
    uint64_t near_numbers[NEAR_NUMBERS]; /* as they were when it was compiled */
    uint64_t entries;                    /* the distance to each site's direct entry */
    uint64_t links, link_count;          /* an array of DirectLink */
} Directory;

/* Where a block goes when it is late, and when a guard fails in a site's last version. */
typedef struct {
    unsigned label;
    uint32_t cost; /* what a late block has taken off the meter, or 0 if that is in RAX */
    uint64_t key;
} Stub;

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

/* The homes of the values that are in registers, where the paths of a tree part. */
typedef struct {
    Value occupants[X86_REGISTER_COUNT]; /* the constant 0 for none */
    X86Operand homes[X86_REGISTER_COUNT];
    unsigned spills;
} Homes;

/* The values of which the XMM registers hold copies. None outlives a block, a pass or a call. */
typedef struct {
    Value values[X86_REGISTER_COUNT];
    unsigned filled; /* a bit for each register */
    unsigned latest;
} RealCopies;

enum {
    MOST_LOOPED_REALS = 2
};

/* The guest's registers in which a loop hands doubles from pass to pass. They have copies in the
 * last XMM registers. */
typedef struct {
    IrRegister registers[MOST_LOOPED_REALS];
    unsigned count;
} LoopedReals;

typedef struct {
    const RegionPlan *plan;
    unsigned pinned_count;
    X86Code code;
    CodeBuffer references; /* the distances that wait for a label's place */
    uint32_t *labels;      /* the place of each in the text, or 0 until it has one */
    Buffer stubs, links;   /* arrays of Stub and of DirectLink */
    DwarfWriter unwinding;
    unsigned node_labels; /* the label of the present tree's first node */

    const IrBlock *block;
    const IrBlock *parts; /* the block alone, or each node of its tree */
    unsigned part_count;
    VersionFlow flow;      /* of that block */
    unsigned failure;      /* the label for a guard that fails */
    size_t relays[ALWAYS]; /* for each condition, the latest long jump to that label, or 0 */
    Use uses[MOST_USES];
    unsigned use_count;
    uint16_t first_use[IR_MAX_INSTRUCTIONS]; /* still to come; 0 if it need not be computed */
    uint16_t last_use[IR_MAX_INSTRUCTIONS];
    bool tests_in_place[IR_MAX_INSTRUCTIONS]; /* a guard that compares memory with a number */
    X86Operand homes[IR_MAX_INSTRUCTIONS];
    Value occupants[X86_REGISTER_COUNT];
    uint16_t free_after[X86_REGISTER_COUNT]; /* the last use of each occupant */
    unsigned spills;
    Test flags; /* what they hold, if `flags_are_known` */
    bool flags_are_known;
    RealCopies reals;
    LoopedReals looped_reals;
} Emitter;

static inline const IrInstruction *instruction_of(const Emitter *emitter, Value value)
{
    return &emitter->block->code[value.id];
}

/* The bytes that an instruction reads from the state or an array, or 0 if it is no such read. */
static inline unsigned bytes_read_by(const IrInstruction *instruction)
{
    switch (instruction->op) {
    case IR_GET:
        return instruction->reg.size;
    case IR_MARKS:
        return (unsigned)instruction->immediate;
    case IR_LOAD:
    case IR_LOOKUP:
        return sizeof(uint64_t);
    default:
        return 0;
    }
}

static inline unsigned label_of(unsigned site, unsigned which)
{
    return LABEL_FIRST_SITE + site * LABELS_OF_SITE + which;
}

static inline X86Operand counter_at(const Emitter *emitter, size_t counter)
{
    return x86_memory(RDI, emitter->plan->layout->counters + sizeof(uint64_t) * counter);
}

static inline X86Operand state_at(const Emitter *emitter, IrRegister reg)
{
    return x86_memory(RDI, emitter->plan->layout->state + reg.offset);
}

/* ---- emit_region.c ---- */

void emit_label_here(Emitter *emitter, unsigned label);
/* Makes a distance lead to a label, once that has its place. */
void emit_reference(Emitter *emitter, X86Distance distance, unsigned label);
void emit_jump_to(Emitter *emitter, X86Condition condition, unsigned label);
/* Jumps to Emitter.failure. */
void emit_jump_on_failure(Emitter *emitter, X86Condition condition);

/* ---- order.c ---- */

/* Writes every version of every site. */
void emit_blocks(Emitter *emitter);

/* ---- emit_version.c ---- */

/* Writes one version of a site. Returns the site whose first version must follow it, or else the
 * number of sites. */
unsigned emit_version(Emitter *emitter, unsigned site, unsigned version);

void emit_count(Emitter *emitter, size_t counter, X86Operand amount);
void emit_log(Emitter *emitter, size_t counter, X86Operand key);

/* ---- emit_tree.c ---- */

/* Writes the plan's merged trees, each at the label of its site's first version. */
void emit_merged_trees(Emitter *emitter);

/* ---- emit_frame.c ---- */

/* Writes the region's function, and the code at the labels of the whole region. */
void emit_ways_in_and_out(Emitter *emitter);
/* Goes on at the exit key in RAX, wherever that is. */
void emit_look_up(Emitter *emitter);

/* ---- pinned.c ---- */

/* The host register that holds just this register of the guest, or NOT_PINNED. */
X86Register pinned_home(const Emitter *emitter, IrRegister reg);
/* Whether any byte of it is pinned. */
bool pinned_overlaps(const Emitter *emitter, IrRegister reg);
/* Whether the commit may need the result of an IR_GET after it has changed that pinned register. */
bool pinned_needs_copy(const Emitter *emitter, Value value);
void pinned_load_all(Emitter *emitter);
void pinned_store_all(Emitter *emitter);
/* Writes the block's register writes that touch a pinned register. */
void pinned_commit(Emitter *emitter);

/* ---- homes.c ---- */

/* Splits an address into a value, which it returns, and a constant that can join the displacement.
 */
Value split_address(const Emitter *emitter, Value address, int64_t *offset);
Test test_for(const Emitter *emitter, Value value);
/* Finds the uses of the values of a block, or of a tree's nodes, and frees every register. */
void homes_begin(Emitter *emitter, const IrBlock *parts, unsigned count);
void homes_save(const Emitter *emitter, Homes *saved);
/* Copies to spill words what is needed from an instruction on, and saves those as the homes. */
void homes_save_in_spills(Emitter *emitter, unsigned from, Homes *saved);
/* Starts a node, which with those below it has the instructions from `from` up to `horizon`. */
void homes_restore(Emitter *emitter, const Homes *saved, unsigned from, unsigned horizon);

/* Whether a home is a register that is not pinned, and whose value no later instruction needs. */
static inline bool homes_is_last_use(const Emitter *emitter, X86Operand home, unsigned at)
{
    return home.kind == X86_REGISTER && emitter->free_after[home.base] <= at;
}

/* Chooses a register for the result of an instruction: that of `wanted` if the instruction is its
 * last use, and never that of `avoided`. An input may be spilled for it, but is not yet
 * overwritten. */
X86Register homes_choose(Emitter *emitter, Value result, X86Operand wanted, X86Operand avoided);
/* Spills what a register holds, if that is needed after this instruction. */
void homes_vacate(Emitter *emitter, X86Register reg, unsigned at);

/* ---- emit_real.c ---- */

void emit_real(Emitter *emitter, Value value);
/* Ends the node before a loop. It chooses the looped reals of the tree, and loads them. */
void emit_first_reals(Emitter *emitter);
/* Comes before a commit that leads to another pass, and gives them their next values. */
void emit_next_reals(Emitter *emitter);

/* ---- emit_block.c ---- */

/* Writes the block's instructions from one on. All that its commit needs is then in emitter->homes.
 */
void emit_instructions(Emitter *emitter, unsigned first);
/* Writes its stores, and its writes to registers that are not pinned. */
void emit_effects(Emitter *emitter);
/* Sets the flags, and returns the condition under which the value is not 0. */
X86Condition emit_test(Emitter *emitter, Value value);

#endif
