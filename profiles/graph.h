/* The code that ran, as operations joined by links and grouped into blocks. It is worked out from
 * the tally alone, so it owes nothing to the way that the translator cut its regions. */
#ifndef CORELIFT_PROFILES_GRAPH_H
#define CORELIFT_PROFILES_GRAPH_H

#include "profiles/document.h"
#include "runtime/counting/tally.h"

typedef enum {
    LINK_NEXT, /* to the operation that follows, perhaps once a call has returned */
    LINK_BRANCH,
    LINK_CALL,
    LINK_RETURN,
    LINK_INTERRUPT
} LinkKind;

typedef struct Operation Operation;

typedef struct {
    Operation *from, *to; /* `to` is NULL if the run stopped before it */
    LinkKind kind;
    uint64_t count;
    uint64_t later; /* LINK_NEXT: how often it was reached through a call or interrupt instead */
} Link;

struct Operation {
    const OperationTally *tally;
    uint64_t executions, cycles, waiting, interpreted;
    unsigned copies;
    bool first, last; /* counting began, or ended, just before it */
    Operation *home;  /* itself, or the copy that has its counts */
    Operation *next;  /* in its block */
    const Link *links;
    size_t link_count;
    size_t block; /* an index, or NO_ROW for a copy */
};

typedef struct {
    Operation *first, *last;
    uint64_t steps, cycles, waiting;
} Block;

typedef struct {
    Vm *vm;
    Names names;
    Operation *operations; /* by processor, state and place */
    size_t operation_count;
    Operation **by_number; /* of each tally; NULL if it did not run */
    Buffer links;          /* of Link, by where they are from */
    Block *blocks;         /* hottest first */
    size_t block_count;
} Graph;

/* `starts` has the place at which each processor was when counting began. False if memory runs out;
 * free it either way. */
bool graph_build(Graph *graph, Vm *vm, const Names *names, const uint64_t *starts, bool merge);
void graph_free(Graph *graph);
/* The operations at a place: the first, and how many. */
Operation *graph_at(const Graph *graph, uint64_t name, size_t *count);
/* The one that ran most at a place, in either state; NULL if none did. */
Operation *graph_find(const Graph *graph, unsigned cpu, uint64_t place);

static inline uint64_t name_of(const OperationTally *tally)
{
    return place_name(tally->cpu, tally->control, tally->place);
}

/* Whether a link stays within a routine. */
static inline bool is_local(const Link *link)
{
    return link->to && link->kind <= LINK_BRANCH;
}

/* An operation in a listing. */
typedef struct {
    const Operation *operation;
    unsigned overlay, overlays; /* from 1, and how many its area has had; both 0 outside any area */
} Listed;

/* overlays.c: all the operations in order, but with those of each overlay together. The caller
 * frees the array. NULL if memory runs out. */
Listed *graph_list(const Graph *graph);

/* merge.c: gives the copies of moved code one home. */
bool graph_find_copies(Graph *graph);
/* blocks.c */
bool graph_make_blocks(Graph *graph);

/* ---- Each adds its members to a profile; those that can, say whether memory held out. ---- */

/* Only the hottest `detailed` blocks are given their code and their edges. */
void profile_add_blocks(const Graph *graph, uint64_t detailed, json_t *profile);
void profile_add_totals(const Graph *graph, json_t *profile);
void profile_add_sources(const Program *program, json_t *profile);
/* In place of that for a compiled program, and after its stacks. */
void profile_add_source_totals(const Graph *graph, json_t *profile);
bool profile_add_loops(const Graph *graph, json_t *profile);
bool profile_add_stacks(const Graph *graph, json_t *profile);
bool profile_add_translator(const Graph *graph, json_t *profile);
/* After that, if the engine has kept an archive. */
bool profile_add_translations(const Graph *graph, json_t *profile);

#endif
