/* A circuit is a loop of several merged trees, its members: a nest of loops, say, or a recursion.
 * What none of them changes need be guarded and computed only once, when control first comes to
 * each member. Small trees in front of the members see to that:
 *
 *   from outside --> entry: clears all the flags
 *                      |
 *   from a member -> gate: is this member's flag set? --no--> preheader: guards, keeps values
 *                      |                                        |        in scratch registers,
 *                    member <-----------------------------------+        and sets the flag
 *
 * An edge that may have changed what a preheader read counts as coming from outside. */
#ifndef CORELIFT_IR_REGION_CIRCUIT_H
#define CORELIFT_IR_REGION_CIRCUIT_H

#include "ir/region/draft.h"

enum {
    CIRCUIT_MAX_MEMBERS = 30, /* Each has a bit of a flag word. */
    CIRCUIT_MAX_PLACES = 48
};

/* The least and the greatest of some addresses. `low` exceeds `high` if there are none. */
typedef struct {
    uint64_t low, high;
} Span;

typedef enum {
    VALUE_VARIES,
    VALUE_STABLE, /* it is made of nothing that the circuit often changes */
    VALUE_HOISTED,
    VALUE_KEPT /* it is hoisted, and the member needs it */
} Standing;

/* A merged tree, with what the rehearsal showed of it. */
typedef struct {
    IrTree *tree;
    size_t runs;  /* how often the rehearsal began a pass of it */
    bool is_lone; /* It has one block, and is worth having only in a circuit. */
    unsigned lanes[TREE_MAX_NODES];
    bool holds[TREE_MAX_VALUES]; /* a guard that no lane fails */
    Span seen[TREE_MAX_VALUES];  /* of each value that is an address or an index */

    unsigned circuit; /* a number that its members share, or 0 */
    bool is_gated;
    uint8_t standing[TREE_MAX_VALUES];
    bool leaves_circuit[TREE_MAX_NODES]; /* the node may have changed a place that is relied on */
    uint64_t flag;
    unsigned first_kept; /* its first scratch register */
} Member;

/* A register, or a word at a fixed distance from one. The base of a fixed address has size 0. */
typedef struct {
    bool is_word;
    IrRegister reg;
    int64_t offset;
    Span seen;
} Place;

typedef struct {
    const IrContext *context;
    unsigned member_count, place_count;
    Member *members[CIRCUIT_MAX_MEMBERS];
    Place places[CIRCUIT_MAX_PLACES]; /* what the preheaders read */
} Circuit;

static inline bool ir_has_index(IrOp op)
{
    return op == IR_LOAD || op == IR_MARKS || op == IR_LOOKUP;
}

static inline uint64_t ir_index_limit(IrOp op, const IrContext *context)
{
    return op == IR_LOOKUP ? IR_TABLE_ENTRIES : context->words;
}

/* ---- member.c and circuit.c ---- */

/* Takes what is needed from a draft that is complete. The caller frees it. NULL for no memory. */
Member *member_create(Draft *draft, bool is_lone);
/* `members` has an entry for each site, which is NULL if the site is to be left alone. */
void circuits_hoist(IrRegion *region, const IrContext *context, Member *const *members);

/* ---- places.c ---- */

/* Returns false if the value is not a read of a place. */
bool member_place_read_by(const Member *member, Value read, Place *place);
/* Whether a node's commit is likely to change the place. */
bool member_node_changes(const Member *member, const IrNode *node, const Place *place);
/* Adds a place to those relied on. Returns false if there is no room. */
bool circuit_rely_on(Circuit *circuit, const Place *place);
/* Returns how many guards a node needs, if its commit is to change none of those, or else -1. */
int circuit_guards_needed(const Circuit *circuit, const Member *member, const IrNode *node);
void circuit_add_guards(const Circuit *circuit, Member *member, IrNode *node);

/* ---- gate.c ---- */

/* Puts the small trees in front of the members of circuits, and drops the other lone trees. */
void region_add_gates(IrRegion *region, const IrContext *context, Member *const *members);

#endif
