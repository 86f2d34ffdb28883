#include "runtime/counting/timeline.h"

void timeline_reach(Timeline *timeline, uint64_t cycle)
{
    uint64_t *slots = timeline->slots;
    for (; cycle >> timeline->shift >= TIMELINE_SLOTS; timeline->shift++)
        for (unsigned i = 0; i < TIMELINE_SLOTS; i++)
            slots[i] = 2 * i < TIMELINE_SLOTS ? slots[2 * i] + slots[2 * i + 1] : 0;
}

void timeline_add(Timeline *timeline, uint64_t cycle, uint64_t amount)
{
    timeline_reach(timeline, cycle);
    timeline->slots[cycle >> timeline->shift] += amount;
}

void timeline_fill(Timeline *timeline, uint64_t start, uint64_t end)
{
    timeline_reach(timeline, end);
    for (uint64_t next; start < end; start = next) {
        next = ((start >> timeline->shift) + 1) << timeline->shift;
        next = next < end ? next : end;
        timeline->slots[start >> timeline->shift] += next - start;
    }
}
