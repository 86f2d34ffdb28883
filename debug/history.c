#include "debug/checkpoint.h"

#include <math.h>

/* Of the checkpoints that may be dropped. The first, and those after a change, may not. */
enum {
    MOST_CHECKPOINTS = 64,
    FEWEST_CHECKPOINTS = 4,
    MOST_BYTES = 96 << 20
};

static Checkpoint **list_of(const History *history)
{
    return BUFFER_ITEMS(Checkpoint *, history->checkpoints);
}

size_t history_count(const History *history)
{
    return history->checkpoints.size / sizeof(void *);
}

Checkpoint *history_at(const History *history, size_t index)
{
    return list_of(history)[index];
}

/* How many are not after the moment. */
static size_t count_up_to(const History *history, Moment moment)
{
    size_t low = 0, high = history_count(history);
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (is_before(moment, history_at(history, middle)->moment))
            high = middle;
        else
            low = middle + 1;
    }
    return low;
}

Checkpoint *history_find(const History *history, Moment moment)
{
    size_t count = count_up_to(history, moment);
    return history_at(history, count ? count - 1 : 0);
}

Checkpoint *history_change(const History *history, uint64_t changes)
{
    size_t index = count_up_to(history, (Moment){changes - 1, VM_NEVER, VM_NEVER, VM_NEVER});
    return index < history_count(history) ? history_at(history, index) : NULL;
}

static void drop(History *history, size_t index)
{
    checkpoint_free(list_of(history)[index]);
    buffer_remove(&history->checkpoints, index * sizeof(void *), sizeof(void *));
}

/* Drops the one that leaves the smallest gap for its distance from `kept`. So the time that it
 * takes to go back grows with how far back that is. */
static bool thin(History *history, const Checkpoint *kept)
{
    size_t spare = 0, chosen = 0;
    double bytes = 0, least = INFINITY;
    for (size_t i = 1; i + 1 < history_count(history); i++) {
        const Checkpoint *checkpoint = history_at(history, i);
        if (checkpoint->changed || checkpoint == kept)
            continue;
        uint64_t gap =
            history_at(history, i + 1)->moment.steps - history_at(history, i - 1)->moment.steps;
        double distance = fabs((double)checkpoint->moment.steps - (double)kept->moment.steps);
        if ((double)gap / (distance + 1) < least) {
            least = (double)gap / (distance + 1);
            chosen = i;
        }
        spare++;
        bytes += checkpoint_bytes(checkpoint);
    }
    if (spare <= FEWEST_CHECKPOINTS || (spare <= MOST_CHECKPOINTS && bytes <= (double)MOST_BYTES))
        return false;
    drop(history, chosen);
    return true;
}

bool history_add(History *history, Checkpoint *checkpoint)
{
    size_t index = checkpoint ? count_up_to(history, checkpoint->moment) : 0;
    if (index && !is_before(history_at(history, index - 1)->moment, checkpoint->moment)) {
        checkpoint_free(checkpoint); /* it has one for that moment */
        return true;
    }
    if (!checkpoint || !buffer_insert(&history->checkpoints, index * sizeof(void *), &checkpoint,
                                      sizeof(void *))) {
        checkpoint_free(checkpoint);
        return false;
    }
    while (thin(history, checkpoint))
        continue;
    return true;
}

void history_cut(History *history, Moment moment)
{
    for (size_t kept = count_up_to(history, moment); history_count(history) > kept;)
        drop(history, history_count(history) - 1);
}

void history_free(History *history)
{
    while (history_count(history))
        drop(history, history_count(history) - 1);
    buffer_free(&history->checkpoints);
}
