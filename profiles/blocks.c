/* Blocks: operations that follow one another in memory and always ran together. */
#include "profiles/graph.h"
#include "support/number.h"

#include <stdlib.h>

/* An interrupt does not end a block, and nor does the start or end of counting. */
static Operation *follower(const Operation *operation)
{
    const Link *links = operation->links;
    if (operation->tally->instruction.flow != FLOW_NEXT || !operation->link_count ||
        links[0].kind != LINK_NEXT ||
        (operation->link_count > 1 && links[1].kind != LINK_INTERRUPT))
        return NULL;
    Operation *next = links[0].to;
    if (!next || next->block != NO_ROW || next->tally->control != operation->tally->control)
        return NULL;
    uint64_t before = operation->executions, after = next->executions;
    return before == after || (next->last && before == after + 1) ||
                   (next->first && before + 1 == after)
               ? next
               : NULL;
}

static int hottest_first(const void *left, const void *right)
{
    const Block *a = left, *b = right;
    return 4 * order_of(b->cycles, a->cycles) +
           2 * order_of(a->first->tally->instruction.address,
                        b->first->tally->instruction.address) +
           order_of((uintptr_t)a->first, (uintptr_t)b->first);
}

bool graph_make_blocks(Graph *graph)
{
    graph->blocks = calloc(graph->operation_count + 1, sizeof *graph->blocks);
    if (!graph->blocks)
        return false;
    for (size_t i = 0; i < graph->operation_count; i++) {
        Operation *operation = &graph->operations[i];
        if (operation->home != operation || operation->block != NO_ROW)
            continue;
        Block *block = &graph->blocks[graph->block_count++];
        for (block->first = operation; operation; operation = operation->next) {
            operation->block = 0;
            operation->next = follower(operation);
            block->last = operation;
            block->steps += operation->executions;
            block->cycles += operation->cycles;
            block->waiting += operation->waiting;
        }
    }
    qsort(graph->blocks, graph->block_count, sizeof *graph->blocks, hottest_first);
    for (size_t i = 0; i < graph->block_count; i++)
        for (Operation *operation = graph->blocks[i].first; operation; operation = operation->next)
            operation->block = i;
    return true;
}

/* A patched operation is shown as it is now, if it is still there. */
static Instruction instruction_of(const Vm *vm, const OperationTally *tally)
{
    Instruction instruction = tally->instruction;
    if (tally->patched)
        vm->machine->decode(vm, tally->cpu, tally->key, &instruction);
    if (instruction.opcode != tally->instruction.opcode) {
        instruction = tally->instruction;
        snprintf(instruction.text, sizeof instruction.text, "%s",
                 vm->machine->opcode_names[instruction.opcode]);
    }
    return instruction;
}

static void add_code(const Graph *graph, const Block *block, json_t *code)
{
    for (const Operation *operation = block->first; operation; operation = operation->next) {
        Instruction instruction = instruction_of(graph->vm, operation->tally);
        char place[PLACE_SIZE];
        json_t *row = add_row(code);
        put_text(row, "place", format_place(place, &graph->names, &instruction));
        put_count(row, "word",
                  graph->vm->machine->spaces[instruction.space].base + instruction.address);
        put_text(row, "text", instruction.text);
        put_count(row, "executions", operation->executions);
        put_count(row, "cycles", operation->cycles);
        put_line(row, &graph->names, &instruction);
    }
}

/* Links within a block are left out, and those that join the same two blocks are added up. */
static void add_edges(const Graph *graph, uint64_t detailed, json_t *edges)
{
    static const char *const kinds[] = {"next", "branch", "call", "return", "interrupt"};
    json_t *known = json_object();
    for (size_t i = 0; i < BUFFER_COUNT(Link, graph->links); i++) {
        const Link *link = &BUFFER_ITEMS(Link, graph->links)[i];
        size_t to = link->to ? link->to->block : NO_ROW;
        char name[64];
        if (!link->count || link->from->block >= detailed ||
            (link->kind == LINK_NEXT && (link->from->next || !link->to)))
            continue;
        snprintf(name, sizeof name, "%zx %zx %u", link->from->block, to, link->kind);
        json_t *row = json_object_get(known, name);
        if (!row) {
            json_object_set(known, name, row = add_row(edges));
            put_index(row, "from", link->from->block);
            put_index(row, "to", to);
            put_text(row, "kind", kinds[link->kind]);
        }
        add_count(row, "count", link->count);
    }
    json_decref(known);
    sort_rows(edges, "count");
}

static uint64_t machine_place_of(const Graph *graph, const OperationTally *tally)
{
    return is_segment_place(tally->place)
               ? segments_first_place(graph->vm->tally->segments, tally->place)
               : tally->place;
}

void profile_add_blocks(const Graph *graph, uint64_t detailed, json_t *profile)
{
    json_t *blocks = put_table(profile, "blocks");
    for (size_t i = 0; i < graph->block_count; i++) {
        const Block *block = &graph->blocks[i];
        const OperationTally *first = block->first->tally;
        char key[NUMBER_SIZE];
        json_t *row = add_row(blocks);
        put_location(row, &graph->names, first->cpu, &first->instruction);
        put_line(row, &graph->names, &first->instruction);
        put_text(row, "key", number_format(key, machine_place_of(graph, first), 16, 1));
        json_object_set_new(row, "control", json_boolean(first->control));
        put_count(row, "copies", block->first->copies);
        put_count(row, "executions", block->first->executions);
        put_count(row, "steps", block->steps);
        put_count(row, "cycles", block->cycles);
        put_count(row, "waiting_cycles", block->waiting);
        if (i < detailed)
            add_code(graph, block, put_table(row, "code"));
    }
    add_edges(graph, detailed, put_table(profile, "edges"));
}
