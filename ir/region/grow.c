/* Grows a merged tree from its site, along the ways that enough lanes go. An edge that none takes
 * becomes a guard, and one that few take commits and leaves. */
#include "ir/region/draft.h"

#include <stdlib.h>
#include <string.h>

enum {
    DEEPEST_TERM = 3, /* A block's last charge is within so many additions of the path's cycles. */
    RARE_SHARE =
        16 /* An edge that no lane takes must also have less than this share of the counts. */
};

/* The builder's facts, as they were where some paths part. */
typedef struct {
    Facts *facts;
    unsigned length;
} Fork;

static void enter_site(Draft *draft, const Path *path, IrEdge edge);

static Fork begin_fork(Draft *draft)
{
    Ir *ir = draft->ir;
    Fork fork = {malloc(ir->length * sizeof(Facts)), ir->length};
    if (fork.facts)
        memcpy(fork.facts, ir->facts, ir->length * sizeof(Facts));
    else
        ir_decline(ir);
    return fork;
}

static void return_to_fork(Draft *draft, Fork fork)
{
    if (draft->ir->declined)
        return;
    memcpy(draft->ir->facts, fork.facts, fork.length * sizeof(Facts));
    draft_derive_facts(draft, fork.length);
}

static IrEdge to_node(unsigned node, Lanes lanes)
{
    return (IrEdge){.kind = IR_TO_NODE, .to = node, .weight = lane_count(lanes)};
}

/* Moves the path on to a new child of its node. Returns NULL if the tree has been given up. */
static IrNode *descend(Draft *draft, Path *path, Lanes lanes)
{
    IrTree *tree = draft->tree;
    IrNode *node = draft->ir->declined ? NULL : ir_tree_add_node(tree, path->node);
    if (!node) {
        ir_decline(draft->ir);
        return NULL;
    }
    node->failed = node->late =
        (IrEdge){.kind = IR_TO_TREE, .to = draft->region->sites[tree->site].plain};
    path->node = tree->node_count - 1;
    path->lanes = draft->notes[path->node].lanes = lanes;
    return node;
}

/* The node that descend() makes next is to follow the path's. */
static void lead_to_next(Draft *draft, const Path *path)
{
    IrNode *node = draft->tree->nodes[path->node];
    node->edges[node->edge_count++] = to_node(draft->tree->node_count, path->lanes);
}

/* The path is known to take one edge of its latest block. */
static void pass_edge(Draft *draft, Path *path, const IrEdge *edge)
{
    IrCommit *held = &path->held;
    if (held->log_count && held->logs[held->log_count - 1].only_elsewhere)
        held->log_count--;
    if (edge->counter)
        held->counts[held->count_count++] = (IrCount){edge->counter, ir_const(draft->ir, 1)};
}

static void commit_and_go(Draft *draft, Path *path, IrEdge edge)
{
    IrNode *node = draft->tree->nodes[path->node];
    edge.counter = 0;
    edge.weight = lane_count(path->lanes);
    node->edges[node->edge_count++] = edge;
    draft_commit(draft, path);
}

/* ---- Exits ---- */

/* A block's exit, as the lanes take it. */
typedef struct {
    const IrNode *plain;
    Value selector;
    Lanes lanes[NODE_MAX_EDGES];
} Exit;

static void sort_lanes(Draft *draft, const Path *path, Exit *exit)
{
    FOR_EACH_LANE(lane, draft_know(draft, exit->selector, path->lanes))
    exit->lanes[ir_edge_taken(exit->plain, draft->numbers[exit->selector.id][lane])] |=
        lane_bit(lane);
}

static Value condition_of(Ir *ir, const Exit *exit, unsigned edge)
{
    if (exit->plain->exit == IR_EXIT_JUMP)
        return ir_eqi(ir, exit->selector, exit->plain->edges[edge].key);
    return edge ? ir_not(ir, exit->selector) : exit->selector;
}

/* Gives the path's cycles if it takes an edge. Where a branch costs more if it is taken, its
 * selector is one of their terms. */
static Value cycles_along(Ir *ir, const Path *path, const Exit *exit, unsigned edge)
{
    Value cycles = path->held.cycles, rest = cycles;
    if (exit->plain->exit == IR_EXIT_BRANCH && ir_maximum(ir, exit->selector) == 1 &&
        !ir_is_const(ir, exit->selector))
        rest = sum_without_term(ir, cycles, exit->selector, DEEPEST_TERM);
    return ir_same(rest, cycles) ? cycles : ir_addi(ir, rest, edge == 0);
}

/* A loop gets a commit of its own for going round again, if that makes its cycles simpler. */
static bool forks_for_cycles(Draft *draft, const Path *path, const Exit *exit)
{
    for (unsigned i = 0; i < exit->plain->edge_count; i++)
        if (exit->plain->edges[i].kind == IR_TO_SITE &&
            exit->plain->edges[i].to == draft->tree->site)
            return !ir_same(cycles_along(draft->ir, path, exit, i), path->held.cycles);
    return false;
}

static bool others_are_rare(const IrNode *plain, unsigned edge)
{
    uint64_t others = 0;
    for (unsigned i = 0; i < plain->edge_count; i++)
        others += i == edge ? 0 : plain->edges[i].weight;
    return others * RARE_SHARE <= plain->edges[edge].weight;
}

/* Returns the edge that is taken always, or so nearly that it can be a guard; or else edge_count.
 */
static unsigned only_edge(const Draft *draft, const Path *path, const Exit *exit)
{
    const IrNode *plain = exit->plain;
    bool jumps = plain->exit == IR_EXIT_JUMP;
    if (plain->exit == IR_EXIT_GOTO)
        return 0;
    for (unsigned i = 0; i + jumps < plain->edge_count; i++) {
        if (exit->lanes[i] != path->lanes)
            continue;
        if (ir_is_const(draft->ir, exit->selector))
            return i;
        bool ends_round = plain->edges[i].to == draft->tree->site; /* Every loop is left at last. */
        if (!ends_round && lane_count(path->lanes) >= SURE_LANES && others_are_rare(plain, i) &&
            draft_is_merged(draft, path, &plain->edges[i], path->lanes))
            return i;
    }
    return plain->edge_count;
}

static void follow_edge(Draft *draft, Path *path, const IrEdge *edge)
{
    pass_edge(draft, path, edge);
    if (draft_is_merged(draft, path, edge, path->lanes))
        enter_site(draft, path, *edge);
    else
        commit_and_go(draft, path, *edge);
}

/* Commits, and then leaves by whichever edge is taken of those that are not `merged`. */
static void commit_and_leave(Draft *draft, Path *path, const Exit *exit, const bool *merged)
{
    IrNode *node = draft->tree->nodes[path->node];
    node->exit = exit->plain->exit;
    node->selector = exit->selector;
    for (unsigned i = 0; i < exit->plain->edge_count; i++) {
        if (merged[i])
            continue;
        node->edges[node->edge_count] = exit->plain->edges[i];
        node->edges[node->edge_count++].weight = lane_count(exit->lanes[i]);
    }
    draft_commit(draft, path);
}

static void branch_to(Draft *draft, const Path *path, const Exit *exit, unsigned edge, IrEdge *way)
{
    Path child = *path;
    *way = to_node(draft->tree->node_count, exit->lanes[edge]);
    way->key = exit->plain->edges[edge].key;
    if (!descend(draft, &child, exit->lanes[edge]))
        return;
    child.held.cycles = cycles_along(draft->ir, path, exit, edge);
    if (child.lanes) /* Otherwise the facts might contradict each other. */
        ir_learn(draft->ir, condition_of(draft->ir, exit, edge));
    follow_edge(draft, &child, &exit->plain->edges[edge]);
}

static void fork_at_exit(Draft *draft, Path *path, const Exit *exit, const bool *merged)
{
    IrNode *node = draft->tree->nodes[path->node];
    Fork fork = begin_fork(draft);
    node->exit = exit->plain->exit;
    node->selector = exit->selector;
    if (node->exit == IR_EXIT_BRANCH) { /* The busier side has first claim on the budget. */
        unsigned first = lane_count(exit->lanes[1]) > lane_count(exit->lanes[0]);
        node->edge_count = 2;
        branch_to(draft, path, exit, first, &node->edges[first]);
        return_to_fork(draft, fork);
        branch_to(draft, path, exit, !first, &node->edges[!first]);
    } else {
        Lanes rest = path->lanes;
        for (unsigned i = 0; i < exit->plain->edge_count; i++) {
            if (!merged[i])
                continue;
            branch_to(draft, path, exit, i, &node->edges[node->edge_count++]);
            return_to_fork(draft, fork);
            rest &= ~exit->lanes[i];
        }
        node->edges[node->edge_count++] = to_node(draft->tree->node_count, rest);
        if (descend(draft, path, rest))
            commit_and_leave(draft, path, exit, merged);
    }
    free(fork.facts);
}

static void add_block(Draft *draft, Path *path, int tree)
{
    const IrTree *plain = draft->region->trees[tree];
    draft->budget -= (unsigned)facts_least(plain->length, draft->budget);
    draft->steps[draft->step_count] = (Step){tree, path->step};
    path->step = (int)draft->step_count++;
    Exit exit = {plain->nodes[0], replay_block(draft, path, tree), {0}};
    if (draft->ir->declined)
        return;
    path->depth++;
    sort_lanes(draft, path, &exit);
    unsigned only = only_edge(draft, path, &exit);
    if (only < exit.plain->edge_count) {
        path->held.cycles = cycles_along(draft->ir, path, &exit, only);
        if (exit.plain->exit != IR_EXIT_GOTO)
            draft_guard(draft, path, condition_of(draft->ir, &exit, only), "rare edge");
        follow_edge(draft, path, &exit.plain->edges[only]);
        return;
    }
    bool merged[NODE_MAX_EDGES], any = false;
    for (unsigned i = 0; i < exit.plain->edge_count; i++)
        any |= merged[i] = draft_is_merged(draft, path, &exit.plain->edges[i], exit.lanes[i]);
    if (any || forks_for_cycles(draft, path, &exit))
        fork_at_exit(draft, path, &exit, merged);
    else
        commit_and_leave(draft, path, &exit, merged);
}

/* ---- Versions ---- */

/* How many of their first guards all the versions have alike. */
static unsigned common_guards(const Draft *draft, const int *versions, unsigned count)
{
    const IrNode *first = draft->region->trees[versions[0]]->nodes[0];
    for (unsigned guard = 0;; guard++) {
        for (unsigned i = 0; i < count; i++) {
            const IrNode *node = draft->region->trees[versions[i]]->nodes[0];
            if (guard == node->length || draft->hashes[versions[i]][node->order[guard].id] !=
                                             draft->hashes[versions[0]][first->order[guard].id])
                return guard;
        }
    }
}

/* Tries each version in turn. Returns the node of the last, or NULL. */
static IrNode *add_versions(Draft *draft, const Path *path, const int *versions, unsigned count)
{
    Fork fork = begin_fork(draft);
    IrNode *node = NULL;
    for (unsigned i = 0; i < count && !draft->ir->declined; i++) {
        Path child = *path;
        Lanes lanes = draft_lanes_running(draft, path->lanes, path->depth, versions[i]);
        if (node)
            node->failed = to_node(draft->tree->node_count, lanes);
        if ((node = descend(draft, &child, lanes)))
            add_block(draft, &child, versions[i]);
        return_to_fork(draft, fork);
    }
    free(fork.facts);
    return node;
}

static void enter_site(Draft *draft, const Path *path, IrEdge edge)
{
    int versions[MOST_VERSIONS];
    unsigned count = draft_choose_versions(draft, path, path->lanes, edge.to, versions);
    Lanes merged = 0;
    for (unsigned i = 0; i < count; i++)
        merged |= draft_lanes_running(draft, path->lanes, path->depth, versions[i]);
    Lanes others =
        path->lanes & ~merged & ~draft_lanes_running(draft, path->lanes, path->depth, RUN_UNSEEN);
    Fork fork = begin_fork(draft);
    Path child = *path;
    IrNode *shared = NULL;
    child.lanes = merged;
    if (!count)
        ir_decline(draft->ir);
    lead_to_next(draft, path);
    if (count > 1 && (draft->passes & PASS_SHARE) && (shared = descend(draft, &child, merged))) {
        replay_guards(draft, &child, versions[0], common_guards(draft, versions, count));
        lead_to_next(draft, &child);
    }
    IrNode *last = add_versions(draft, &child, versions, count);
    return_to_fork(draft, fork);
    free(fork.facts);
    /* Where lanes run other versions, the blocks so far commit, so that their work is not lost. */
    if (!last || !others || !path->depth)
        return;
    last->failed = to_node(draft->tree->node_count, others);
    if (shared)
        shared->failed = last->failed;
    child = *path;
    edge.kind = IR_TO_TREE;
    edge.to = draft->region->sites[edge.to].plain;
    if (descend(draft, &child, others))
        commit_and_go(draft, &child, edge);
}

void draft_grow(Draft *draft)
{
    Path path = {.step = NO_STEP};
    if (!descend(draft, &path, draft->all))
        return;
    lead_to_next(draft, &path);
    if (descend(draft, &path, draft->all))
        enter_site(draft, &path, (IrEdge){.kind = IR_TO_SITE, .to = draft->tree->site});
    draft_close_windows(draft);
}
