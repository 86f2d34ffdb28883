#include "ir/parts.h"
#include "ir/region/region.h"

#include <inttypes.h>

static void print_edge(FILE *out, const char *before, const IrRegion *region, const IrEdge *edge,
                       const IrContext *context)
{
    fputs(before, out);
    if (edge->kind == IR_TO_NODE)
        fprintf(out, "node %u", edge->to);
    else if (edge->kind == IR_TO_TREE || edge->kind == IR_TO_SITE)
        fprintf(out, "tree %u",
                edge->kind == IR_TO_TREE ? edge->to : region->sites[edge->to].entry);
    else if (edge->kind == IR_AGAIN)
        fputs("again", out);
    else
        ir_print_key(out, "exit ", edge->exit_key, context);
}

static void print_commit(FILE *out, const IrTree *tree, const IrCommit *commit,
                         const IrContext *context)
{
    const char *settled = "  ; settled\n";
    ir_print_value(out, "    commit ", tree->code, commit->cycles, context);
    fprintf(out, " cycles, %u steps\n", commit->steps);
    for (unsigned i = 0; i < commit->set_count; i++) {
        ir_print_set(out, tree->code, commit->sets[i], context);
        fputs(i + commit->settled_sets < commit->set_count ? "\n" : settled, out);
    }
    for (unsigned i = 0; i < commit->store_count; i++) {
        ir_print_store(out, tree->code, commit->stores[i], context);
        fputs(i + commit->settled_stores < commit->store_count ? "\n" : settled, out);
    }
    for (unsigned i = 0; i < commit->count_count; i++) {
        fprintf(out, "    count %zu", commit->counts[i].counter);
        ir_print_value(out, ", ", tree->code, commit->counts[i].amount, context);
        fputc('\n', out);
    }
    for (unsigned i = 0; i < commit->log_count; i++)
        fprintf(out, "    log %zu\n", commit->logs[i].counter);
}

static void print_exit(FILE *out, const IrRegion *region, const IrTree *tree, const IrNode *node,
                       const IrContext *context)
{
    for (unsigned i = 0; ir_node_repeats(node) && i < tree->carried_count; i++) {
        ir_print_value(out, "    carry ", tree->code, tree->carried[i], context);
        ir_print_value(out, ", ", tree->code, node->carried[i], context);
        fputc('\n', out);
    }
    if (node->exit != IR_EXIT_GOTO)
        ir_print_value(out, node->exit == IR_EXIT_JUMP ? "    jump " : "    branch ", tree->code,
                       node->selector, context);
    for (unsigned i = 0; i < node->edge_count; i++) {
        print_edge(out, node->exit == IR_EXIT_GOTO ? "    goto " : ", ", region, &node->edges[i],
                   context);
        if (node->exit == IR_EXIT_JUMP && i + 1 < node->edge_count)
            ir_print_key(out, " if ", node->edges[i].key, context);
        if (node->edges[i].weight)
            fprintf(out, " (%" PRIu64 ")", node->edges[i].weight);
    }
    fputc('\n', out);
}

void ir_region_print(FILE *out, const IrRegion *region, const IrContext *context)
{
    for (unsigned i = 0; i < region->tree_count; i++) {
        const IrTree *tree = region->trees[i];
        const char *kind = i < region->plain_count ? "plain"
                           : tree->node_count > 1  ? "merged"
                                                   : "a gate";
        fprintf(out, "tree %u, %s, at ", i, tree->loops ? "a loop" : kind);
        if (context->print_key)
            ir_print_key(out, "", region->sites[tree->site].key, context);
        else
            fprintf(out, "key %" PRIx64, region->sites[tree->site].key);
        fputs(":\n", out);
        for (unsigned j = 0; j < tree->node_count; j++) {
            const IrNode *node = tree->nodes[j];
            fprintf(out, "  node %u", j);
            print_edge(out, ", or else ", region, &node->failed, context);
            fputs(":\n", out);
            for (unsigned k = 0; k < node->length; k++) {
                ir_print_instruction(out, tree->code, node->order[k], context);
                fputc('\n', out);
            }
            if (ir_node_commits(node))
                print_commit(out, tree, &node->commit, context);
            print_exit(out, region, tree, node, context);
        }
    }
}
