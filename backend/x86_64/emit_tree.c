/* A merged tree. Its nodes are written in order, and each starts with the values in the homes that
 * they had at the end of its parent. Whatever is done before a loop stays in spill words. */
#include "backend/x86_64/emit_tree.h"
#include "backend/x86_64/direct.h"

#include <stdlib.h>

/* The nodes of all the merged trees have labels, in order. */
static unsigned label_of_tree(const IrRegion *region, unsigned tree)
{
    if (tree < region->plain_count) /* Only the first of a site is ever named. */
        return label_of(region->trees[tree]->site, LABEL_PLAIN);
    unsigned label = label_of(region->site_count, 0);
    for (unsigned i = region->plain_count; i < tree; i++)
        label += region->trees[i]->node_count;
    return label;
}

unsigned tree_label_for(const TreeEmitter *trees, const IrEdge *edge)
{
    const IrRegion *region = trees->emitter->plan->merged;
    switch (edge->kind) {
    case IR_TO_NODE:
        return trees->emitter->node_labels + edge->to;
    case IR_AGAIN:
        return trees->emitter->node_labels + LOOP_HEAD;
    case IR_TO_TREE:
        return label_of_tree(region, edge->to);
    default:
        return label_of(edge->to, 0);
    }
}

/* ---- The exit ---- */

static void emit_transfer(TreeEmitter *trees, X86Condition condition, const IrEdge *edge)
{
    Emitter *emitter = trees->emitter;
    if (edge->kind != IR_CHAINS && edge->kind != IR_RETURNS) {
        emit_jump_to(emitter, condition, tree_label_for(trees, edge));
        return;
    }
    DirectLink link = {edge->exit_key, (uint32_t)x86_jump(&emitter->code, condition).end, 0};
    buffer_add(&emitter->links, &link, sizeof link);
}

static void emit_edge_if(TreeEmitter *trees, X86Condition condition, const IrEdge *edge)
{
    if (!edge->counter) {
        emit_transfer(trees, condition, edge);
        return;
    }
    X86Distance skip = x86_jump(&trees->emitter->code, x86_opposite(condition));
    emit_count(trees->emitter, edge->counter, x86_number(1));
    emit_transfer(trees, ALWAYS, edge);
    x86_bind(&trees->emitter->code, skip);
}

static bool comes_next(const IrEdge *edge, unsigned number)
{
    return edge->kind == IR_TO_NODE && edge->to == number + 1;
}

static void emit_last_edge(TreeEmitter *trees, const IrEdge *edge, unsigned number)
{
    if (edge->counter)
        emit_count(trees->emitter, edge->counter, x86_number(1));
    const Emitter *emitter = trees->emitter;
    bool starts_next_tree = edge->kind == IR_TO_TREE && trees->tree->node_count == 1 &&
                            tree_label_for(trees, edge) == emitter->node_labels + 1;
    if (!comes_next(edge, number) && !starts_next_tree)
        emit_transfer(trees, ALWAYS, edge);
}

static void emit_branch(TreeEmitter *trees, const IrNode *node, unsigned number)
{
    const IrEdge *edges = node->edges;
    unsigned last = edges[0].kind == IR_TO_NODE ? comes_next(&edges[1], number)
                                                : edges[1].weight < edges[0].weight;
    X86Condition holds = emit_test(trees->emitter, trees->emitter->block->selector);
    emit_edge_if(trees, last ? holds : x86_opposite(holds), &edges[!last]);
    emit_last_edge(trees, &edges[last], number);
}

/* A jump that has committed tries only its busiest targets in turn, and looks up any other. If they
 * are counted it tries all that are in use, since the others must be logged. See also
 * RegionPlan.compares_targets. */
static void emit_jump(TreeEmitter *trees, const IrNode *node, unsigned number)
{
    enum {
        BUSY_SHARE = 5
    };
    Emitter *emitter = trees->emitter;
    X86Code *code = &emitter->code;
    const IrEdge *elsewhere = &node->edges[node->edge_count - 1], *next = NULL;
    X86Operand key = emitter->homes[emitter->block->selector.id], rax = x86_register(RAX);
    uint64_t weight = 0;
    bool tries_all =
        emitter->plan->compares_targets && node->edge_count <= MOST_COMPARED_TARGETS + 1;
    if (key.kind != X86_REGISTER) {
        x86_load(code, RAX, key, 8);
        key = rax;
    }
    for (const IrEdge *edge = node->edges; edge <= elsewhere; edge++)
        weight += edge->weight;
    for (const IrEdge *edge = node->edges; edge < elsewhere; edge++) {
        if (comes_next(edge, number)) {
            next = edge;
        } else if (edge->kind != IR_TO_SITE || tries_all ||
                   edge->weight * BUSY_SHARE > (edge->counter ? 0 : weight)) {
            x86_arithmetic(code, X86_CMP, key, x86_number(edge->key));
            emit_edge_if(trees, IF_EQUAL, edge);
        }
    }
    if (next) {
        x86_arithmetic(code, X86_CMP, key, x86_number(next->key));
        emit_edge_if(trees, IF_UNEQUAL, elsewhere);
        return;
    }
    key = emitter->homes[emitter->block->selector.id];
    for (unsigned i = 0; i < node->commit.log_count; i++)
        if (node->commit.logs[i].only_elsewhere)
            emit_log(emitter, node->commit.logs[i].counter, key);
    x86_load(code, RAX, key, 8);
    if (elsewhere->exit_key)
        x86_arithmetic(code, X86_OR, rax, x86_number(elsewhere->exit_key));
    emit_look_up(emitter);
}

/* ---- Nodes ---- */

static bool is_reached_by_edge(const IrTree *tree, unsigned child)
{
    const IrNode *parent = tree->nodes[tree->nodes[child]->parent];
    for (unsigned i = 0; i < parent->edge_count; i++)
        if (parent->edges[i].kind == IR_TO_NODE && parent->edges[i].to == child)
            return true;
    return false;
}

/* By the time that a guard fails any register may have been reused. So what a child needs that is
 * reached in that way is put in spill words beforehand. */
static void leave_homes(TreeEmitter *trees, unsigned number)
{
    const IrTree *tree = trees->tree;
    Emitter *emitter = trees->emitter;
    for (unsigned reg = 0; tree->loops && !number && reg + emitter->pinned_count <= R15; reg++)
        homes_vacate(emitter, reg, emitter->block->length);
    for (unsigned child = number + 1; child < tree->node_count; child++) {
        if (tree->nodes[child]->parent == number && !is_reached_by_edge(tree, child)) {
            homes_save_in_spills(emitter, trees->flat.nodes[child].start,
                                 &trees->after_failure[number]);
            break;
        }
    }
    homes_save(emitter, &trees->onward[number]);
}

static void emit_node(TreeEmitter *trees, unsigned number)
{
    Emitter *emitter = trees->emitter;
    const IrNode *node = trees->tree->nodes[number];
    const FlatNode *flat = &trees->flat.nodes[number];
    emitter->block = &trees->flat.blocks[number];
    if (number)
        homes_restore(emitter,
                      is_reached_by_edge(trees->tree, number) ? &trees->onward[node->parent]
                                                              : &trees->after_failure[node->parent],
                      flat->start, flat->horizon);
    if (!number || emitter->failure != tree_label_for(trees, &node->failed))
        memset(emitter->relays, 0, sizeof emitter->relays);
    emitter->failure = tree_label_for(trees, &node->failed);
    emit_label_here(emitter, emitter->node_labels + number);
    bool inherits = number > LOOP_HEAD && is_reached_by_edge(trees->tree, number);
    emitter->reals = inherits ? trees->onward_reals[node->parent] : (RealCopies){0};
    emit_instructions(emitter, flat->start);
    trees->onward_reals[number] = emitter->reals;
    if (trees->tree->loops && !number)
        emit_first_reals(emitter);
    if (ir_node_repeats(node))
        emit_next_reals(emitter);
    if (ir_node_commits(node))
        tree_emit_commit(trees, node, number);
    else
        leave_homes(trees, number);
    if (!number)
        tree_note_last_node(trees, 0);
    if (node->exit == IR_EXIT_GOTO)
        emit_last_edge(trees, &node->edges[0], number);
    else if (node->exit == IR_EXIT_BRANCH)
        emit_branch(trees, node, number);
    else
        emit_jump(trees, node, number);
}

static void emit_tree(TreeEmitter *trees)
{
    Emitter *emitter = trees->emitter;
    unsigned count = trees->tree->node_count;
    emitter->block = &trees->flat.blocks[count - 1];
    homes_begin(emitter, trees->flat.blocks, count);
    trees->late_count = 0;
    for (unsigned number = 0; number < count; number++)
        emit_node(trees, number);
    tree_emit_late_stubs(trees);
}

void emit_merged_trees(Emitter *emitter)
{
    const IrRegion *region = emitter->plan->merged;
    TreeEmitter *trees = region ? malloc(sizeof *trees) : NULL;
    for (unsigned i = trees ? region->plain_count : 0; trees && i < region->tree_count; i++) {
        const IrTree *tree = trees->tree = region->trees[i];
        trees->emitter = emitter;
        if (region->sites[tree->site].entry == i)
            emit_label_here(emitter, label_of(tree->site, 0));
        if (flatten_tree(tree, &trees->flat)) {
            emit_tree(trees);
        } else {
            emit_label_here(emitter, emitter->node_labels);
            emit_jump_to(emitter, ALWAYS, label_of(tree->site, LABEL_PLAIN));
        }
        emitter->node_labels += tree->node_count;
    }
    free(trees);
}
