#include "frontend/habits.h"

#include <string.h>

enum {
    HABIT_SHARE = 4 /* One program in so many has each habit. */
};

Habits habits_of(const Random *random)
{
    Random own = {random_mix(~random->state)};
    Habits habits = {0};
    habits.overlays = random_one_in(&own, HABIT_SHARE);
    habits.calls_system = random_one_in(&own, HABIT_SHARE);
    habits.passes = 1U << random_below(&own, 6);
    unsigned images = 1 + (unsigned)random_below(&own, IMAGES + 2);
    unsigned frames = 1 + (unsigned)random_below(&own, FRAMES);
    for (unsigned i = 0; i < TURNS; i++) {
        habits.turns[i].image = (unsigned)random_below(&own, images) % IMAGES;
        habits.turns[i].frame = (unsigned)random_below(&own, frames);
    }
    return habits;
}

void habits_make_twin(uint64_t *twin, const uint64_t *image, unsigned words, unsigned used,
                      unsigned bits, Random *random)
{
    memcpy(twin, image, words * sizeof *twin);
    uint64_t word = random_below(random, used < words ? used : words);
    twin[word] ^= UINT64_C(1) << random_below(random, bits);
}
