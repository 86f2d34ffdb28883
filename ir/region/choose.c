/* Chooses the blocks that a path goes on into. */
#include "ir/region/draft.h"

enum {
    /* These are left for finishing the paths under way, and for the later passes. */
    SPARE_VALUES = 640,
    SPARE_NODES = 32,
    /* A loop makes two rounds in a pass if they have no more values than the first of these, and
     * more rounds while they have no more than the second. */
    DOUBLED_SIZE = 500,
    UNROLLED_SIZE = 200,
    MOST_ROUNDS = 4,
    LEAVING_SHARE = 8 /* It is not if more than one lane in so many has gone another way. */
};

Lanes draft_lanes_running(const Draft *draft, Lanes lanes, unsigned depth, int tree)
{
    Lanes running = 0;
    FOR_EACH_LANE(lane, lanes)
    if (draft_run(draft, lane, depth)->tree == tree)
        running |= lane_bit(lane);
    return running;
}

static bool has_room(const Draft *draft, const Path *path, const IrTree *plain)
{
    const IrCommit *held = &path->held, *more = &plain->nodes[0]->commit;
    return path->depth < PATH_MAX_BLOCKS && plain->length <= draft->budget &&
           draft->ir->length + plain->length + SPARE_VALUES < IR_MAX_INSTRUCTIONS &&
           draft->tree->node_count + SPARE_NODES < TREE_MAX_NODES &&
           held->store_count + more->store_count <= COMMIT_MAX_STORES &&
           held->count_count + more->count_count + 2 <= COMMIT_MAX_COUNTS &&
           held->log_count + more->log_count <= COMMIT_MAX_LOGS;
}

static unsigned steps_of(const IrRegion *region, int tree)
{
    return region->trees[tree]->nodes[0]->commit.steps;
}

/* The longest comes first, as in a rehearsal, since a prefix would hide what it is a prefix of. */
static void add_in_order(const IrRegion *region, int *versions, unsigned count, int tree)
{
    for (; count && steps_of(region, versions[count - 1]) < steps_of(region, tree); count--)
        versions[count] = versions[count - 1];
    versions[count] = tree;
}

/* Once one version has enough lanes, its fellows need only half as many. */
unsigned draft_choose_versions(const Draft *draft, const Path *path, Lanes lanes, unsigned site,
                               int *versions)
{
    const IrRegion *region = draft->region;
    unsigned count = 0, most = 0;
    for (unsigned i = region->sites[site].plain;
         i < region->tree_count && region->trees[i]->site == site && count < MOST_VERSIONS; i++) {
        unsigned running = lane_count(draft_lanes_running(draft, lanes, path->depth, (int)i));
        if (running >= LEAST_LANES && 2 * running >= draft->least_lanes &&
            has_room(draft, path, region->trees[i])) {
            add_in_order(region, versions, count++, (int)i);
            most = running > most ? running : most;
        }
    }
    return most >= draft->least_lanes ? count : 0;
}

/* A path does not go round an inner loop, though it may go through a procedure twice. */
static bool would_repeat(const Draft *draft, const Path *path, unsigned site)
{
    for (int step = path->step; step != NO_STEP; step = draft->steps[step].before) {
        const IrTree *plain = draft->region->trees[draft->steps[step].tree];
        if (plain->nodes[0]->exit == IR_EXIT_JUMP)
            return false;
        if (plain->site == site)
            return true;
        if (plain->site == draft->tree->site)
            return false;
    }
    return false;
}

/* Rounds that are in one transaction share their guards on the meter, the marks and each index, and
 * only the last stores what they all change. */
static bool is_unrolled(const Draft *draft, const Path *path, Lanes lanes)
{
    unsigned size = 0, rounds = 0;
    for (int step = path->step; step != NO_STEP; step = draft->steps[step].before) {
        const IrTree *plain = draft->region->trees[draft->steps[step].tree];
        size += plain->length;
        rounds += plain->site == draft->tree->site;
    }
    unsigned most = rounds == 1 ? DOUBLED_SIZE : UNROLLED_SIZE;
    return draft->may_unroll && rounds < MOST_ROUNDS && size * (rounds + 1) <= most * rounds &&
           lane_count(draft->all & ~lanes) * LEAVING_SHARE <= lane_count(draft->all);
}

bool draft_is_merged(const Draft *draft, const Path *path, const IrEdge *edge, Lanes lanes)
{
    int versions[MOST_VERSIONS];
    if (edge->kind != IR_TO_SITE)
        return false;
    if (edge->to == draft->tree->site)
        return is_unrolled(draft, path, lanes) &&
               draft_choose_versions(draft, path, lanes, edge->to, versions);
    const IrSite *site = &draft->region->sites[edge->to];
    return !draft->region->trees[site->entry]->loops && !would_repeat(draft, path, edge->to) &&
           draft_choose_versions(draft, path, lanes, edge->to, versions);
}
