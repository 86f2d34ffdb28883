#include "backend/source.h"

#include "backend/flow.h"

#include <stdlib.h>

static IrEdge edge_of(Edge edge)
{
    static const IrEdgeKind kinds[] = {
        [EDGE_TO_SITE] = IR_TO_SITE, [EDGE_CHAINS] = IR_CHAINS, [EDGE_RETURNS] = IR_RETURNS};
    return (IrEdge){kinds[edge.kind], edge.site, edge.key, edge.exit_key, edge.taken, edge.counter};
}

static void add_counts(IrRegion *region, IrCommit *commit, const VersionFlow *flow)
{
    const VersionPlan *version = flow->plan;
    const IrBlock *block = version->block;
    for (unsigned i = 0; i < block->note_count; i++)
        commit->counts[commit->count_count++] =
            (IrCount){flow->first_note_counter + i, block->notes[i]};
    if (version->counter && block->exit == IR_EXIT_JUMP)
        commit->counts[commit->count_count++] =
            (IrCount){version->counter, ir_region_add_one(region)};
    if (version->logged)
        commit->logs[commit->log_count++] =
            (IrLog){version->counter, ir_region_add_exit_key(region, block), block->cycles,
                    block->steps, version->target_counter != 0};
}

static bool add_version(IrRegion *region, const RegionPlan *plan, unsigned site, unsigned version)
{
    VersionFlow flow;
    flow_of_version(plan, site, version, &flow);
    IrNode *node = ir_region_add_block(region, site, flow.plan->block);
    if (!node)
        return false;
    node->late = edge_of(flow_late(plan, site));
    node->failed = flow.next_version < plan->sites[site].version_count
                       ? (IrEdge){.kind = IR_TO_TREE, .to = region->tree_count}
                       : edge_of(flow_failed(plan, site));
    for (unsigned i = 0; i < flow.edge_count; i++)
        node->edges[node->edge_count++] = edge_of(flow.edges[i]);
    if (node->exit == IR_EXIT_JUMP)
        node->edges[node->edge_count++] = edge_of(flow.elsewhere);
    add_counts(region, &node->commit, &flow);
    return true;
}

RegionSource *source_create(const RegionPlan *plan, const IrContext *context)
{
    unsigned versions = 0;
    for (unsigned i = 0; i < plan->site_count; i++)
        versions += plan->sites[i].version_count;
    RegionSource *source = malloc(sizeof *source);
    if (!source)
        return NULL;
    *source = (RegionSource){.region = ir_region_create(plan->site_count, versions),
                             .context = *context,
                             .passes = PASS_ALL,
                             .layout = *plan->layout,
                             .identity = plan->identity,
                             .counter = plan->counter,
                             .alone = plan->alone};
    source->context.state = NULL;
    source->context.memory = NULL;
    source->context.marks = NULL;
    bool whole = source->region != NULL;
    for (unsigned i = 0; whole && i < plan->site_count; i++) {
        source->region->sites[i].key = plan->sites[i].key;
        for (unsigned j = 0; whole && j < plan->sites[i].version_count; j++)
            whole = add_version(source->region, plan, i, j);
    }
    if (whole)
        return source;
    source_destroy(source);
    return NULL;
}

void source_destroy(RegionSource *source)
{
    if (!source)
        return;
    ir_region_destroy(source->region);
    buffer_free(&source->runs);
    buffer_free(&source->pool.shares);
    free(source->reads);
    free(source);
}

const char *source_optimise(RegionSource *source)
{
    IrRehearsal rehearsal = {BUFFER_ITEMS(IrRun, source->runs), BUFFER_COUNT(IrRun, source->runs)};
    ir_region_merge(source->region, &source->context, &rehearsal, source->passes);
    ir_region_pool_counts(source->region, &source->pool);
    ir_region_schedule(source->region);
    return ir_region_verify(source->region);
}
