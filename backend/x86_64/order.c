/* The order of a region's blocks. The host fetches ahead only in a straight line, so they are
 * written as nearly as may be in the order in which they run. */
#include "backend/x86_64/emit.h"

#include <stdlib.h>

static bool is_written(const Emitter *emitter, unsigned site)
{
    return emitter->labels[label_of(site, LABEL_PLAIN)] != 0;
}

/* Writes a version, the sites that it falls into, and so on along every edge that has been taken.
 */
static void emit_from(Emitter *emitter, unsigned site, unsigned version)
{
    Buffer passed = {0}; /* the sites that branches have jumped to; the latest is written next */
    for (unsigned none = emitter->plan->site_count; site != none; version = 0) {
        site = emit_version(emitter, site, version);
        for (unsigned i = 0; i < emitter->flow.edge_count; i++) {
            const Edge *edge = &emitter->flow.edges[i];
            if (edge->kind == EDGE_TO_SITE && edge->taken && edge->site != site &&
                !is_written(emitter, edge->site))
                buffer_add(&passed, &edge->site, sizeof edge->site);
        }
        while (site == none && passed.size) {
            passed.size -= sizeof site;
            unsigned latest = BUFFER_ITEMS(unsigned, passed)[passed.size / sizeof site];
            site = is_written(emitter, latest) ? none : latest;
        }
    }
    buffer_free(&passed);
}

/* Returns, for each site, whether another site leads to it; or NULL if memory runs out. */
static bool *find_followers(Emitter *emitter)
{
    const RegionPlan *plan = emitter->plan;
    VersionFlow *flow = &emitter->flow;
    bool *follows = calloc(plan->site_count, sizeof *follows);
    for (unsigned site = 0; follows && site < plan->site_count; site++) {
        for (unsigned version = 0; version < plan->sites[site].version_count; version++) {
            flow_of_version(plan, site, version, flow);
            for (const Edge *edge = flow->edges; edge < flow->edges + flow->edge_count; edge++)
                if (edge->kind == EDGE_TO_SITE && edge->site != site)
                    follows[edge->site] = true;
        }
    }
    return follows;
}

void emit_blocks(Emitter *emitter)
{
    const RegionPlan *plan = emitter->plan;
    emit_merged_trees(emitter);
    bool *follows = find_followers(emitter);
    for (unsigned site = 0; follows && site < plan->site_count; site++)
        if (!follows[site] && !is_written(emitter, site))
            emit_from(emitter, site, 0);
    free(follows);
    for (unsigned site = 0; site < plan->site_count; site++)
        if (!is_written(emitter, site))
            emit_from(emitter, site, 0);
    for (unsigned site = 0; site < plan->site_count; site++)
        for (unsigned version = 1; version < plan->sites[site].version_count; version++)
            emit_from(emitter, site, version);
}
