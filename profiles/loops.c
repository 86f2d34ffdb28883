/* Loops and their trip counts. A search in depth follows the links that stay within a routine; a
 * link back to a block on its path closes a loop, whose body is what leads to that link. */
#include "profiles/graph.h"

#include <stdlib.h>

typedef struct {
    size_t opened, closed; /* when the search came and left; 0 if it has not yet */
    size_t tried;          /* of its links */
    size_t parent;
    size_t arrivals; /* the first of a list in Search.next_arrival, or NO_ROW */
    size_t loop;     /* 1 + the head of the last loop found to hold it */
    unsigned depth;  /* how many loops do */
    bool called, led_to;
} Node;

typedef struct {
    const Graph *graph;
    const Link *links;
    Node *nodes;
    size_t *next_arrival; /* for each link */
    size_t *body;
    size_t clock;
} Search;

static void search_from(Search *search, size_t at)
{
    Node *nodes = search->nodes;
    nodes[at].opened = ++search->clock;
    for (nodes[at].parent = NO_ROW; at != NO_ROW;) {
        const Operation *last = search->graph->blocks[at].last;
        if (nodes[at].tried == last->link_count) {
            nodes[at].closed = ++search->clock;
            at = nodes[at].parent;
            continue;
        }
        const Link *link = &last->links[nodes[at].tried++];
        if (is_local(link) && !nodes[link->to->block].opened) {
            nodes[link->to->block].parent = at;
            nodes[at = link->to->block].opened = ++search->clock;
        }
    }
}

static void search_all(Search *search)
{
    const Graph *graph = search->graph;
    for (size_t i = 0; i < graph->block_count; i++)
        search->nodes[i].arrivals = NO_ROW;
    for (size_t i = 0; i < BUFFER_COUNT(Link, graph->links); i++) {
        const Link *link = &search->links[i];
        Node *to = link->to ? &search->nodes[link->to->block] : NULL;
        if (!to || link->kind == LINK_RETURN || (link->from->next && link->kind == LINK_NEXT))
            continue;
        search->next_arrival[i] = to->arrivals;
        to->arrivals = i;
        *(is_local(link) ? &to->led_to : &to->called) = true;
    }
    /* The block at which a loop is first met becomes its head, so start where the guest did. */
    for (unsigned pass = 0; pass < 2; pass++) {
        for (size_t i = 0; i < graph->operation_count; i++) {
            const Operation *operation = &graph->operations[i];
            const Node *node = operation->block == NO_ROW ? NULL : &search->nodes[operation->block];
            if (node && !node->opened && (pass || node->called || !node->led_to))
                search_from(search, operation->block);
        }
    }
}

/* Returns how many blocks it put in search->body: 0 if there is no loop. */
static size_t find_body(Search *search, size_t head)
{
    Node *nodes = search->nodes;
    size_t count = 0;
    for (size_t done = 0, at = head;; at = search->body[done++]) {
        for (size_t i = nodes[at].arrivals; i != NO_ROW; i = search->next_arrival[i]) {
            size_t from = search->links[i].from->block;
            if (is_local(&search->links[i]) && nodes[from].loop != head + 1 &&
                nodes[from].opened >= nodes[head].opened &&
                nodes[from].closed <= nodes[head].closed) {
                nodes[from].loop = head + 1;
                nodes[from].depth++;
                search->body[count++] = from;
            }
        }
        if (done == count)
            return count;
    }
}

/* A loop that tests at its head goes there once more than it makes trips. */
static uint64_t count_trips(const Search *search, size_t head)
{
    const Block *block = &search->graph->blocks[head];
    uint64_t leaving = 0;
    for (size_t i = 0; i < block->last->link_count; i++) {
        const Link *link = &block->last->links[i];
        if (is_local(link) && link->to->block == head)
            return block->first->executions;
        if (is_local(link) && search->nodes[link->to->block].loop != head + 1)
            leaving += link->count;
    }
    /* A head that comes before a lone jump back has done all the work. */
    uint64_t work = 0;
    for (size_t i = search->nodes[head].arrivals; i != NO_ROW; i = search->next_arrival[i]) {
        const Link *link = &search->links[i];
        const Block *latch = &search->graph->blocks[link->from->block];
        work += is_local(link) && search->nodes[link->from->block].loop == head + 1 &&
                (latch->first != latch->last || search->nodes[link->from->block].parent != head);
    }
    return block->first->executions - (work && leaving < block->first->executions ? leaving : 0);
}

static void add_loop(const Search *search, size_t head, size_t size, json_t *row)
{
    const OperationTally *first = search->graph->blocks[head].first->tally;
    uint64_t entries = 0, exits = 0, cycles = 0;
    for (size_t i = search->nodes[head].arrivals; i != NO_ROW; i = search->next_arrival[i]) {
        const Link *link = &search->links[i];
        if (!is_local(link) || search->nodes[link->from->block].loop != head + 1)
            entries += link->count + link->later;
    }
    for (size_t i = 0; i < size; i++) {
        const Block *block = &search->graph->blocks[search->body[i]];
        cycles += block->cycles;
        for (size_t j = 0; j < block->last->link_count; j++) {
            const Link *link = &block->last->links[j];
            if (is_local(link) && search->nodes[link->to->block].loop != head + 1)
                exits += link->count + link->later;
        }
    }
    /* It may have been entered part of the way round, or on the way back from an interrupt. */
    entries = entries > exits ? entries : exits;
    put_location(row, &search->graph->names, first->cpu, &first->instruction);
    put_line(row, &search->graph->names, &first->instruction);
    put_index(row, "block", head);
    put_count(row, "blocks", size);
    put_count(row, "entries", entries ? entries : 1);
    put_count(row, "trips", count_trips(search, head));
    put_count(row, "cycles", cycles);
}

bool profile_add_loops(const Graph *graph, json_t *profile)
{
    json_t *loops = put_table(profile, "loops");
    Search search = {.graph = graph,
                     .links = BUFFER_ITEMS(Link, graph->links),
                     .nodes = calloc(graph->block_count + 1, sizeof(Node)),
                     .next_arrival = calloc(BUFFER_COUNT(Link, graph->links) + 1, sizeof(size_t)),
                     .body = calloc(graph->block_count + 1, sizeof(size_t))};
    bool held = search.nodes && search.next_arrival && search.body;
    if (held) {
        search_all(&search);
        for (size_t head = 0, size; head < graph->block_count; head++)
            if ((size = find_body(&search, head)))
                add_loop(&search, head, size, add_row(loops));
        FOR_ROWS (loop, profile, "loops")
            put_count(loop, "depth", search.nodes[index_in(loop, "block")].depth);
        sort_rows(loops, "cycles");
    }
    free(search.nodes);
    free(search.next_arrival);
    free(search.body);
    return held;
}
