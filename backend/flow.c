#include "backend/flow.h"

#include <stdlib.h>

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

static size_t index_size(const RegionPlan *plan)
{
    return (size_t)4 << (31 - __builtin_clz(plan->site_count));
}

/* A slot holds 1 + the number of a site, or 0. Returns the key's slot, or else the one it would
 * take.
 */
static size_t index_slot(const RegionPlan *plan, const unsigned *index, uint64_t key)
{
    size_t mask = index_size(plan) - 1, slot = chain_slot(key) & mask;
    while (index[slot] && plan->sites[index[slot] - 1].key != key)
        slot = (slot + 1) & mask;
    return slot;
}

unsigned *flow_index_sites(const RegionPlan *plan)
{
    unsigned *index = calloc(index_size(plan), sizeof *index);
    for (unsigned site = plan->site_count; index && site-- > 0;)
        index[index_slot(plan, index, plan->sites[site].key)] = site + 1;
    return index;
}

/* Returns the number of sites if none has the key. */
static unsigned site_with(const RegionPlan *plan, uint64_t key)
{
    if (plan->site_index) {
        unsigned found = plan->site_index[index_slot(plan, plan->site_index, key)];
        return found ? found - 1 : plan->site_count;
    }
    unsigned site = 0;
    while (site < plan->site_count && plan->sites[site].key != key)
        site++;
    return site;
}

static Edge edge_to(const RegionPlan *plan, uint64_t key)
{
    unsigned site = plan->alone ? plan->site_count : site_with(plan, key);
    if (site < plan->site_count)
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
