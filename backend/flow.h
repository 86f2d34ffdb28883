/* The control flow of a region, worked out once from its plan. Both back ends follow it, and
 * neither decides for itself where an edge leads or what it counts.
 *
 * Entry N of a region is version 0 of site N. From there:
 *
 *   version 0 --a guard fails--> version 1 --> ... --> flow_failed()
 *       |
 *   the meter --would go below zero------------------> flow_late()
 *       |
 *   commit: stores, register writes, notes
 *       |
 *   one of its edges --> version 0 of a site, or out of the region
 *
 * Nothing changes before the commit, so the first two ways out have nothing to undo. */
#ifndef CORELIFT_BACKEND_FLOW_H
#define CORELIFT_BACKEND_FLOW_H

#include "backend/region.h"

typedef enum {
    EDGE_TO_SITE,
    /* Goes on in the region that the chain table has for the exit key, and returns if it has none.
     * After a failure that may be a newer region with more versions, but never this one. */
    EDGE_CHAINS,
    EDGE_RETURNS
} EdgeKind;

typedef struct {
    EdgeKind kind;
    unsigned site;     /* where an EDGE_TO_SITE leads */
    uint64_t key;      /* the guest's target, as the block states it */
    uint64_t exit_key; /* what the other kinds leave with: the key, its tag and any EXIT_ flag */
    uint64_t taken;    /* how often it has been taken so far */
    size_t counter;    /* the counter of its uses, or 0 if it has none */
} Edge;

typedef struct {
    const VersionPlan *plan;
    /* Where a failed guard goes. The version after the last stands for flow_failed(). */
    unsigned next_version;
    /* Most blocks always take the same cycles, so that meter_cost() is known in advance. */
    bool has_fixed_cost;
    uint64_t fixed_cost;
    size_t first_note_counter;
    /* A goto has one edge. A branch has two, the first for a selector that is not 0. A computed
     * jump has one for each target that it has been seen to take, and that lies in the region. */
    unsigned edge_count;
    Edge edges[SITE_MAX_TARGETS];
    /* A computed jump to any other target leaves by this, with the target added to its exit key. */
    Edge elsewhere;
} VersionFlow;

/* Makes a hash table that finds a site by its key, for RegionPlan.site_index, without which each
 * edge is a search of all the sites. The caller frees it. Returns NULL if memory runs out. */
unsigned *flow_index_sites(const RegionPlan *plan);
void flow_of_version(const RegionPlan *plan, unsigned site, unsigned version, VersionFlow *flow);
/* The way out when a guard has failed in every version of a site. */
Edge flow_failed(const RegionPlan *plan, unsigned site);
/* The way out when a block of the site would run past the deadline. */
Edge flow_late(const RegionPlan *plan, unsigned site);

#endif
