/* Routines, the calls between them, and the stacks in which cycles were spent. */
#include "profiles/graph.h"
#include "runtime/counting/calls.h"

#include <stdlib.h>

enum {
    ENTRY_WORDS = 2 /* a routine that starts so soon after a symbol is what the symbol names */
};

typedef struct {
    const Graph *graph;
    json_t *profile;
    const Context **contexts; /* parents before children */
    size_t count;
    size_t *rows; /* by a context's number: 0, or 1 + its row */
    json_t *routines, *by_name;
} Builder;

/* The operation at a routine's entry; the copies of a routine share it. NULL if it did not run. */
static const Operation *entry_of(const Builder *builder, const Routine *routine)
{
    return graph_find(builder->graph, routine->cpu, routine->place);
}

/* What `by_name` calls the routine that is entered at a place. Returns `name`. */
static char *identify(char name[PLACE_SIZE], const Builder *builder, unsigned cpu, uint64_t place)
{
    const Operation *entry = graph_find(builder->graph, cpu, place);
    snprintf(name, PLACE_SIZE, "%" PRIx64,
             place_name(cpu, false, entry ? entry->tally->place : place));
    return name;
}

static json_t *known_row(const Builder *builder, unsigned cpu, uint64_t place)
{
    char name[PLACE_SIZE];
    return json_object_get(builder->by_name, identify(name, builder, cpu, place));
}

static json_t *routine_row(const Builder *builder, const Routine *routine)
{
    char name[PLACE_SIZE];
    json_t *row = known_row(builder, routine->cpu, routine->place);
    if (row)
        return row;
    const Operation *entry = entry_of(builder, routine);
    const Instruction *first = entry ? &entry->tally->instruction : &routine->entry;
    const Names *names = &builder->graph->names;
    const ProgramSymbol *symbol = symbol_near(names, first);
    json_object_set(builder->by_name, identify(name, builder, routine->cpu, routine->place),
                    row = add_row(builder->routines));
    put_location(row, names, routine->cpu, first);
    put_line(row, names, first);
    if (symbol && first->address - symbol->address < ENTRY_WORDS)
        put_text(row, "name", symbol->name);
    put_index(row, "block", entry ? entry->block : NO_ROW);
    put_count(row, "calls", 0);
    put_count(row, "inclusive_cycles", 0);
    return row;
}

/* An order that does not depend on which processor was run first. */
static int by_path(const void *left, const void *right)
{
    const Context *a = *(const Context *const *)left, *b = *(const Context *const *)right;
    if (a->depth != b->depth)
        return order_of(a->depth, b->depth);
    while (a->parent != b->parent) {
        a = a->parent;
        b = b->parent;
    }
    return order_of(place_name(a->routine->cpu, false, a->routine->place),
                    place_name(b->routine->cpu, false, b->routine->place));
}

/* Keeps the contexts that had cycles, and their parents. */
static void choose_contexts(Builder *builder, const Calls *calls)
{
    MAP_FOR_EACH (const Context, context, calls->contexts) {
        for (const Context *at = context; context->cycles && at && !builder->rows[at->number];
             at = at->parent) {
            builder->rows[at->number] = 1;
            builder->contexts[builder->count++] = at;
        }
    }
    qsort(builder->contexts, builder->count, sizeof(void *), by_path);
    for (size_t i = 0; i < builder->count; i++)
        builder->rows[builder->contexts[i]->number] = i + 1;
}

static bool is_inside_own_copy(const Builder *builder, const Context *inner)
{
    const Operation *entry = entry_of(builder, inner->routine);
    for (const Context *outer = inner->parent; entry && outer; outer = outer->parent)
        if (entry_of(builder, outer->routine) == entry)
            return true;
    return false;
}

/* The copies of a routine share a row. While one runs inside another, both count the cycles. */
static void count_nested_copies_once(const Builder *builder, const Context *inner)
{
    if (!is_inside_own_copy(builder, inner))
        return;
    json_t *row = routine_row(builder, inner->routine);
    uint64_t twice = 0;
    for (size_t i = 0; i < builder->count; i++)
        for (const Context *at = builder->contexts[i]; at; at = at->parent)
            twice += at == inner ? builder->contexts[i]->cycles : 0;
    put_count(row, "inclusive_cycles", count_in(row, "inclusive_cycles") - twice);
}

static void add_routines(const Builder *builder, const Calls *calls)
{
    for (size_t i = 0; i < builder->count; i++)
        add_count(routine_row(builder, builder->contexts[i]->routine), "exclusive_cycles",
                  builder->contexts[i]->cycles);
    MAP_FOR_EACH (const Routine, routine, calls->routines) {
        if (routine->inclusive.spent.cycles) {
            json_t *row = routine_row(builder, routine);
            add_count(row, "calls", routine->inclusive.calls);
            add_count(row, "inclusive_cycles", routine->inclusive.spent.cycles);
            add_count(row, "exclusive_cycles", 0);
        }
    }
    for (size_t i = 0; i < builder->count; i++)
        count_nested_copies_once(builder, builder->contexts[i]);
    sort_rows(builder->routines, "inclusive_cycles");
    FOR_ROWS (row, builder->profile, "routines")
        put_index(row, "index", row_index);
}

static size_t routine_index(const Builder *builder, const Context *context)
{
    return index_in(routine_row(builder, context->routine), "index");
}

typedef struct {
    size_t from, to, block;
    const Operation *site;
    uint64_t count;
    Clock spent;
} Call;

static int compare_calls(const void *left, const void *right)
{
    const Call *a = left, *b = right;
    return 4 * order_of(a->from, b->from) + 2 * order_of(a->to, b->to) +
           order_of((uintptr_t)a->site, (uintptr_t)b->site);
}

static bool add_calls(const Builder *builder, const Calls *calls)
{
    json_t *rows = put_table(builder->profile, "calls"), *row = NULL;
    Call *list = calloc(calls->arcs.count + 1, sizeof *list);
    size_t count = 0;
    if (!list)
        return false;
    MAP_FOR_EACH (const Arc, arc, calls->arcs) {
        const Operation *site = arc->site ? builder->graph->by_number[arc->site->number] : NULL;
        if ((arc->inclusive.spent.cycles || arc->inclusive.calls) &&
            builder->rows[arc->from->number] && builder->rows[arc->to->number])
            list[count++] = (Call){routine_index(builder, arc->from),
                                   routine_index(builder, arc->to),
                                   site ? site->home->block : NO_ROW,
                                   site ? site->home : NULL,
                                   arc->inclusive.calls,
                                   arc->inclusive.spent};
    }
    qsort(list, count, sizeof *list, compare_calls);
    for (size_t i = 0; i < count; i++) {
        if (!i || compare_calls(&list[i - 1], &list[i])) {
            put_index(row = add_row(rows), "from", list[i].from);
            put_index(row, "to", list[i].to);
            put_index(row, "block", list[i].block);
            if (list[i].site)
                put_line(row, &builder->graph->names, &list[i].site->tally->instruction);
        }
        add_count(row, "count", list[i].count);
        add_count(row, "cycles", list[i].spent.cycles);
        add_count(row, "steps", list[i].spent.steps);
    }
    sort_rows(rows, "cycles");
    free(list);
    return true;
}

/* A block belongs to the nearest entry that leads to it, or else to the code before it. */
static bool assign_blocks(const Graph *graph, json_t *profile)
{
    size_t *owners = calloc(2 * graph->block_count + 1, sizeof *owners), queued = 0;
    if (!owners)
        return false;
    size_t *queue = owners + graph->block_count, latest[VM_MAX_PROCESSORS] = {0};
    FOR_ROWS (row, profile, "routines") {
        size_t block = index_in(row, "block"), cpu = count_in(row, "processor");
        latest[cpu] = latest[cpu] ? latest[cpu] : row_index + 1;
        if (block != NO_ROW && !owners[block])
            owners[queue[queued++] = block] = row_index + 1;
        json_object_del(row, "index");
    }
    for (size_t done = 0; done < queued; done++) {
        const Operation *last = graph->blocks[queue[done]].last;
        for (size_t i = 0; i < last->link_count; i++)
            if (is_local(&last->links[i]) && !owners[last->links[i].to->block])
                owners[queue[queued++] = last->links[i].to->block] = owners[queue[done]];
    }
    for (size_t i = 0; i < graph->operation_count; i++) {
        const Operation *operation = &graph->operations[i];
        size_t *owner = &latest[operation->tally->cpu];
        if (operation->block == NO_ROW || graph->blocks[operation->block].first != operation)
            continue;
        *owner = owners[operation->block] ? owners[operation->block] : *owner;
        put_index(row_at(profile, "blocks", operation->block), "routine", *owner - 1);
    }
    free(owners);
    return true;
}

/* The same where segments are known, and with them each operation's routine. */
static bool assign_blocks_exactly(const Builder *builder)
{
    for (size_t i = 0; i < builder->graph->block_count; i++) {
        const OperationTally *first = builder->graph->blocks[i].first->tally;
        const json_t *row = known_row(builder, first->cpu, first->routine);
        put_index(row_at(builder->profile, "blocks", i), "routine", index_in(row, "index"));
    }
    FOR_ROWS (row, builder->profile, "routines")
        json_object_del(row, "index");
    return true;
}

bool profile_add_stacks(const Graph *graph, json_t *profile)
{
    const Calls *calls = graph->vm->tally->calls;
    Builder builder = {.graph = graph,
                       .profile = profile,
                       .contexts = calloc(calls->contexts.count + 1, sizeof(void *)),
                       .rows = calloc(calls->contexts.count + 1, sizeof(size_t)),
                       .routines = put_table(profile, "routines"),
                       .by_name = json_object()};
    json_t *stacks = put_table(profile, "stacks");
    bool held = builder.contexts && builder.rows;
    if (held) {
        calls_settle(graph->vm);
        choose_contexts(&builder, calls);
        add_routines(&builder, calls);
    }
    for (size_t i = 0; held && i < builder.count; i++) {
        const Context *context = builder.contexts[i];
        json_t *row = add_row(stacks);
        put_index(row, "parent",
                  context->parent ? builder.rows[context->parent->number] - 1 : NO_ROW);
        put_index(row, "routine", routine_index(&builder, context));
        put_count(row, "cycles", context->cycles);
    }
    held = held && add_calls(&builder, calls) &&
           (graph->names.map ? assign_blocks_exactly(&builder) : assign_blocks(graph, profile));
    json_decref(builder.by_name);
    free(builder.contexts);
    free(builder.rows);
    return held;
}
