/* Tells apart the overlays that have run in one area of memory. An area is a stretch of places at
 * which more than one operation has run. Taken in the order in which they first ran, each operation
 * joins the overlay of one that led to it, or else the latest; and if both have an operation at its
 * place already, it begins the next. What overlays have in common goes with the first. */
#include "profiles/graph.h"

#include <stdlib.h>

enum {
    WIDEST_GAP = 16 /* Overlays may have so many operations in a row in common. */
};

static bool shares_place(const Graph *graph, size_t index, size_t other)
{
    return other < graph->operation_count &&
           name_of(graph->operations[index].tally) == name_of(graph->operations[other].tally);
}

/* An operation that the program patches is one operation, and no overlay. */
static bool is_contested(const Graph *graph, size_t index)
{
    return !graph->operations[index].tally->patched &&
           (shares_place(graph, index, index - 1) || shares_place(graph, index, index + 1));
}

/* The index after the area that starts with an operation. */
static size_t end_of_area(const Graph *graph, size_t first)
{
    const OperationTally *start = graph->operations[first].tally;
    size_t end = first + 1;
    for (size_t i = end; i < graph->operation_count && i <= end + WIDEST_GAP; i++) {
        const OperationTally *tally = graph->operations[i].tally;
        if (tally->cpu != start->cpu || tally->control != start->control ||
            tally->instruction.address >
                graph->operations[end - 1].tally->instruction.address + WIDEST_GAP)
            break;
        if (is_contested(graph, i))
            end = i + 1;
    }
    return end;
}

static int first_run_first(const void *left, const void *right)
{
    return order_of(((const Listed *)left)->operation->tally->number,
                    ((const Listed *)right)->operation->tally->number);
}

static int by_overlay(const void *left, const void *right)
{
    const Listed *a = left, *b = right;
    return 2 * order_of(a->overlay, b->overlay) +
           order_of((uintptr_t)a->operation, (uintptr_t)b->operation);
}

/* Whether an overlay has an operation at the same place as this one, that ran before it. */
static bool is_taken(const Graph *graph, const Operation *operation, const unsigned *overlays,
                     unsigned overlay)
{
    size_t count;
    const Operation *rivals = graph_at(graph, name_of(operation->tally), &count);
    for (size_t i = 0; i < count && !operation->tally->patched; i++)
        if (rivals[i].tally->number < operation->tally->number &&
            overlays[&rivals[i] - graph->operations] == overlay)
            return true;
    return false;
}

/* `overlays` has a number for each of the graph's operations; an operation that has not had its
 * turn has the one that it is likely to join, or 0. */
static void divide_area(const Graph *graph, Listed *area, size_t count, unsigned *overlays)
{
    const Operation *first = area[0].operation;
    unsigned latest = 1;
    qsort(area, count, sizeof *area, first_run_first);
    for (size_t i = 0; i < count; i++) {
        const Operation *operation = area[i].operation;
        size_t index = (size_t)(operation - graph->operations);
        unsigned overlay = overlays[index];
        if (!overlay || is_taken(graph, operation, overlays, overlay))
            overlay = is_taken(graph, operation, overlays, latest) ? ++latest : latest;
        area[i].overlay = overlays[index] = overlay;
        for (size_t j = 0; j < operation->link_count; j++) {
            const Operation *to = operation->links[j].to;
            if (is_local(&operation->links[j]) && to >= first && to < first + count &&
                !overlays[to - graph->operations])
                overlays[to - graph->operations] = overlay;
        }
    }
    for (size_t i = 0; i < count; i++)
        area[i].overlays = latest;
    qsort(area, count, sizeof *area, by_overlay);
}

Listed *graph_list(const Graph *graph)
{
    Listed *list = calloc(graph->operation_count + 1, sizeof *list);
    unsigned *overlays = calloc(graph->operation_count + 1, sizeof *overlays);
    if (!list || !overlays) {
        free(list);
        free(overlays);
        return NULL;
    }
    for (size_t i = 0; i < graph->operation_count; i++)
        list[i].operation = &graph->operations[i];
    for (size_t first = 0, end; first < graph->operation_count; first = end) {
        end = is_contested(graph, first) ? end_of_area(graph, first) : first + 1;
        if (end > first + 1)
            divide_area(graph, list + first, end - first, overlays);
    }
    free(overlays);
    return list;
}
