#include "backend/flow.h"

static Edge way_out(const RegionPlan *plan, uint64_t key, uint64_t flag)
{
    bool returns = plan->alone || flag == EXIT_LATE;
    return (Edge){.kind = returns ? EDGE_RETURNS : EDGE_CHAINS,
                  .key = key,
                  .exit_key = key | plan->tag | flag};
}

Edge flow_failed(const RegionPlan *plan, unsigned site)
{
    return way_out(plan, plan->sites[site].key, EXIT_FAILED);
}

Edge flow_late(const RegionPlan *plan, unsigned site)
{
    return way_out(plan, plan->sites[site].key, EXIT_LATE);
}

static Edge edge_to(const RegionPlan *plan, uint64_t key)
{
    for (unsigned site = 0; site < plan->site_count && !plan->alone; site++)
        if (plan->sites[site].key == key)
            return (Edge){.kind = EDGE_TO_SITE, .site = site, .key = key};
    return way_out(plan, key, 0);
}

static void add_stated_targets(const RegionPlan *plan, VersionFlow *flow)
{
    const VersionPlan *version = flow->plan;
    flow->edge_count = version->block->exit == IR_EXIT_BRANCH ? 2 : 1;
    for (unsigned i = 0; i < flow->edge_count; i++) {
        Edge *edge = &flow->edges[i];
        *edge = edge_to(plan, version->block->target[i]);
        edge->taken = version->taken[i];
        if (version->counter)
            edge->counter = version->counter + (i ? COUNTER_SECOND_TARGET : 0);
    }
}

static void add_seen_targets(const RegionPlan *plan, const SitePlan *site, VersionFlow *flow)
{
    flow->edge_count = 0;
    for (size_t i = 0; i < site->target_count; i++) {
        Edge edge = edge_to(plan, site->targets[i].key);
        edge.taken = site->targets[i].count;
        if (flow->plan->target_counter)
            edge.counter = flow->plan->target_counter + i * COUNTER_NOTES;
        if (edge.kind == EDGE_TO_SITE)
            flow->edges[flow->edge_count++] = edge;
    }
}

void flow_of_version(const RegionPlan *plan, unsigned site, unsigned version, VersionFlow *flow)
{
    flow->plan = &plan->sites[site].versions[version];
    const IrBlock *block = flow->plan->block;
    const IrInstruction *cycles = &block->code[block->cycles.id];
    flow->next_version = version + 1;
    flow->has_fixed_cost = cycles->op == IR_CONST;
    flow->fixed_cost = flow->has_fixed_cost ? meter_cost(cycles->immediate, block->steps) : 0;
    flow->first_note_counter = flow->plan->counter + COUNTER_NOTES;
    flow->elsewhere = way_out(plan, 0, 0);
    if (block->exit == IR_EXIT_JUMP)
        add_seen_targets(plan, &plan->sites[site], flow);
    else
        add_stated_targets(plan, flow);
}
