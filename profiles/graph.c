/* From the tally to operations and their links. */
#include "profiles/graph.h"

#include "support/number.h"

#include <stdlib.h>

Operation *graph_at(const Graph *graph, uint64_t name, size_t *count)
{
    size_t low = 0, high = graph->operation_count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (name_of(graph->operations[middle].tally) < name)
            low = middle + 1;
        else
            high = middle;
    }
    while (high < graph->operation_count && name_of(graph->operations[high].tally) == name)
        high++;
    *count = high - low;
    return &graph->operations[low];
}

Operation *graph_find(const Graph *graph, unsigned cpu, uint64_t place)
{
    Operation *best = NULL;
    for (unsigned control = 0; control < 2; control++) {
        size_t count;
        Operation *at = graph_at(graph, place_name(cpu, control, place), &count);
        for (; count; count--, at++)
            if (!best || at->executions > best->executions)
                best = at;
    }
    return best ? best->home : NULL;
}

/* How likely it is that `from` went to `to`, so many times. */
static uint64_t likelihood(const OperationTally *from, const Operation *to, uint64_t times)
{
    const OperationTally *next = to->tally;
    uint64_t score = 16U * (next->control == from->control) + 4U * (to->executions >= times);
    if (from->patched || next->patched)
        return (score + 1) << 56;
    if (next->place == from->next_place && next->arrival)
        score += next->word_before == from->last_word ? 10 : 0;
    else
        score += 2;
    uint64_t apart = next->arrival > from->arrival ? next->arrival - from->arrival
                                                   : from->arrival - next->arrival;
    return (score + (to->executions == times)) << 56 | (apart >> 56 ? 0 : low_bits(56) - apart);
}

/* Where code was overlaid there are several operations at a place, and one must be chosen. */
static Operation *target(const Graph *graph, const OperationTally *from, uint64_t place,
                         uint64_t times)
{
    Operation *best = NULL;
    for (unsigned control = 0; control < 2; control++) {
        size_t count;
        Operation *at = graph_at(graph, place_name(from->cpu, control, place), &count);
        for (; count; count--, at++)
            if (!best || likelihood(from, at, times) > likelihood(from, best, times))
                best = at;
    }
    return best;
}

static void add_counts(Operation *to, const Operation *from)
{
    to->executions += from->executions;
    to->cycles += from->cycles;
    to->waiting += from->waiting;
    to->interpreted += from->interpreted;
    to->first |= from->first;
    to->last |= from->last;
}

static void take_operations(Graph *graph, const OperationTally **list, size_t count,
                            const uint64_t *starts)
{
    const Vm *vm = graph->vm;
    Operation *operation = NULL;
    for (size_t i = 0; i < count; i++) {
        const OperationTally *tally = list[i];
        if (!operation || !tally->patched || name_of(tally) != name_of(operation->tally) ||
            tally->instruction.opcode != operation->tally->instruction.opcode) {
            operation = &graph->operations[graph->operation_count++];
            *operation =
                (Operation){.tally = tally, .copies = 1, .home = operation, .block = NO_ROW};
        }
        uint64_t end = tally_place(vm, vm->machine->key(vm, tally->cpu));
        add_counts(operation, &(Operation){.executions = tally->executions,
                                           .cycles = tally->cycles,
                                           .waiting = tally->waiting,
                                           .interpreted = tally->interpreted,
                                           .first = tally->place == starts[tally->cpu],
                                           .last = tally->place == end});
        graph->by_number[tally->number] = operation;
    }
}

static LinkKind kind_of(const Edge *edge, Flow flow)
{
    return edge->interrupt                          ? LINK_INTERRUPT
           : flow == FLOW_NEXT || flow == FLOW_CALL ? LINK_CALL
           : flow == FLOW_RETURN                    ? LINK_RETURN
                                                    : LINK_BRANCH;
}

static void add_links(Graph *graph, const OperationTally *tally)
{
    Operation *from = graph->by_number[tally->number];
    Flow flow = tally->instruction.flow;
    Link onward = {.from = from, .kind = LINK_NEXT, .count = tally->executions};
    for (const Edge *edge = tally->edges; edge; edge = edge->next) {
        if (!edge->count)
            continue;
        Link link = {from, target(graph, tally, edge->place, tally->patched ? 1 : edge->count),
                     kind_of(edge, flow), edge->count, 0};
        buffer_add(&graph->links, &link, sizeof link);
        onward.count -= edge->count;
        onward.later += flow == FLOW_NEXT || flow == FLOW_CALL ? edge->count : 0;
    }
    onward.to = target(graph, tally, tally->next_place, from->executions);
    if (onward.count || (onward.later && onward.to))
        buffer_add(&graph->links, &onward, sizeof onward);
}

static int compare_links(const void *left, const void *right)
{
    const Link *a = left, *b = right;
    return 4 * order_of((uintptr_t)a->from, (uintptr_t)b->from) + 2 * order_of(a->kind, b->kind) +
           order_of((uintptr_t)a->to, (uintptr_t)b->to);
}

/* Adds up the links that join the same two homes, and gives each operation its own. */
static void combine_links(Graph *graph)
{
    Link *links = BUFFER_ITEMS(Link, graph->links);
    size_t count = BUFFER_COUNT(Link, graph->links), kept = 0;
    for (size_t i = 0; i < count; i++) {
        links[i].from->link_count = 0;
        links[i].from = links[i].from->home;
        links[i].to = links[i].to ? links[i].to->home : NULL;
    }
    if (count)
        qsort(links, count, sizeof *links, compare_links);
    for (size_t i = 0; i < count; i++) {
        if (kept && !compare_links(&links[kept - 1], &links[i])) {
            links[kept - 1].count += links[i].count;
            links[kept - 1].later += links[i].later;
            continue;
        }
        if (!links[i].from->link_count++)
            links[i].from->links = &links[kept];
        links[kept++] = links[i];
    }
    graph->links.size = kept * sizeof *links;
}

/* A jump is a return if it lands just after a call, no more often than that call was made. */
static bool find_returns(Graph *graph)
{
    Link *links = BUFFER_ITEMS(Link, graph->links);
    size_t count = BUFFER_COUNT(Link, graph->links);
    uint64_t *awaited = calloc(graph->operation_count + 1, sizeof *awaited);
    if (!awaited)
        return false;
    for (size_t i = 0; i < count; i++)
        if (links[i].later && links[i].to && links[i].from->tally->instruction.flow == FLOW_CALL)
            awaited[links[i].to - graph->operations] +=
                links[i].later + 1; /* one may be under way */
    for (size_t i = 0; i < count; i++)
        if (links[i].kind == LINK_BRANCH && links[i].to &&
            links[i].from->tally->instruction.flow == FLOW_JUMP &&
            links[i].count <= awaited[links[i].to - graph->operations])
            links[i].kind = LINK_RETURN;
    free(awaited);
    return true;
}

static bool merge_copies(Graph *graph)
{
    if (!graph_find_copies(graph))
        return false;
    for (size_t i = 0; i < graph->operation_count; i++) {
        Operation *operation = &graph->operations[i];
        if (operation->home != operation) {
            add_counts(operation->home, operation);
            operation->home->copies++;
        }
    }
    combine_links(graph);
    return true;
}

bool graph_build(Graph *graph, Vm *vm, const Names *names, const uint64_t *starts, bool merge)
{
    size_t count;
    const OperationTally **list = tally_list(vm, &count);
    *graph = (Graph){.vm = vm, .names = *names};
    graph->operations = calloc(count + 1, sizeof *graph->operations);
    graph->by_number = calloc(vm->tally->operations.size / sizeof(void *) + 1, sizeof(void *));
    bool built = list && graph->operations && graph->by_number;
    if (built) {
        take_operations(graph, list, count, starts);
        for (size_t i = 0; i < count; i++)
            add_links(graph, list[i]);
        combine_links(graph);
    }
    free(list);
    return built && !graph->links.failed && find_returns(graph) &&
           (!merge || merge_copies(graph)) && graph_make_blocks(graph);
}

void graph_free(Graph *graph)
{
    free(graph->operations);
    free(graph->by_number);
    free(graph->blocks);
    buffer_free(&graph->links);
}
