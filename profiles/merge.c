/* Finds code that ran in more than one place, as a segment does when it is overlaid and read in
 * again. Two stretches of four equal words give the distance between two copies, and the match then
 * spreads both ways from there. */
#include "profiles/graph.h"
#include "support/random.h"

#include <stdlib.h>

enum {
    ANCHOR_WORDS = 4,
    LONGEST_GAP = 64 /* operations that ran in only one of the copies */
};

/* The same for an operation and its copies. */
static uint64_t likeness(const Operation *operation)
{
    const OperationTally *tally = operation->tally;
    return random_mix(tally->patched ? tally->instruction.opcode : tally->words) +
           tally->instruction.position;
}

/* A hash of the code from here on, or 0 if too little of it ran. */
static uint64_t anchor_of(const Operation *operation)
{
    uint64_t hash = name_of(operation->tally) >> 32, start = operation->tally->instruction.address;
    for (;;) {
        const Instruction *instruction = &operation->tally->instruction;
        hash = random_mix(hash) + likeness(operation);
        if (instruction->address + instruction->words - start >= ANCHOR_WORDS)
            return hash;
        const Link *link = operation->links;
        if (!operation->link_count || link->kind != LINK_NEXT || !link->to || link->to <= operation)
            return 0;
        operation = link->to;
    }
}

static Operation *root_of(Operation *operation)
{
    while (operation->home != operation)
        operation = operation->home = operation->home->home;
    return operation;
}

static void join(Operation *a, Operation *b)
{
    a = root_of(a);
    b = root_of(b);
    (a < b ? b : a)->home = a < b ? a : b;
}

static void spread(const Graph *graph, const Operation *from, uint64_t distance, ptrdiff_t step)
{
    ptrdiff_t end = step < 0 ? -1 : (ptrdiff_t)graph->operation_count;
    unsigned gap = 0;
    for (ptrdiff_t i = from - graph->operations; i != end && gap < LONGEST_GAP; i += step) {
        Operation *operation = &graph->operations[i];
        if ((name_of(operation->tally) ^ name_of(from->tally)) >> 32)
            return;
        size_t count;
        Operation *copy = graph_at(graph, name_of(operation->tally) + distance, &count);
        for (gap++; count; count--, copy++) {
            if (likeness(copy) == likeness(operation) &&
                copy->tally->instruction.opcode == operation->tally->instruction.opcode &&
                !((name_of(copy->tally) ^ name_of(from->tally)) >> 32)) {
                join(operation, copy);
                gap = 0;
            }
        }
    }
}

bool graph_find_copies(Graph *graph)
{
    Map anchors = {0};
    bool held = true;
    for (size_t i = 0; held && i < graph->operation_count; i++) {
        Operation *operation = &graph->operations[i];
        uint64_t anchor = anchor_of(operation);
        Operation **first = anchor ? map_obtain(&anchors, anchor, sizeof(void *)) : NULL;
        held = first || !anchor;
        if (first && !*first)
            *first = operation;
        if (!first || root_of(*first) == root_of(operation) ||
            operation->tally->instruction.address - (*first)->tally->instruction.address <
                ANCHOR_WORDS)
            continue;
        uint64_t distance = operation->tally->place - (*first)->tally->place;
        spread(graph, *first, distance, 1);
        spread(graph, *first, distance, -1);
    }
    map_clear(&anchors);
    for (size_t i = 0; i < graph->operation_count; i++)
        graph->operations[i].home = root_of(&graph->operations[i]);
    return held;
}
