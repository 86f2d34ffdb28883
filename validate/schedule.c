#include "validate/schedule.h"

#include "support/random.h"

enum {
    WARM_UP = 50,
    RECORDING = 900,
    /* One program in so many has short recordings, and so many small regions with links between. */
    PIECEMEAL_SHARE = 4,
    SHORTEST_RECORDING = 20,
    SHIPPED_SHARE = 3, /* One program in so many runs the shipped policy. */
    SCALE_DOWN = 32,
    /* Half of those have a cache of one to eight times this, which is a few regions. */
    TINY_CACHE_BYTES = 4 << 10,
    AMPLE_CACHE_BYTES = 32 << 20,
    /* LLVM's code generator takes most of the time that the second tier costs, and is not ours. So
     * only one optimising program in so many has it work as hard as it does in a real run. */
    FULL_LLVM_SHARE = 32
};

Schedule schedule_draw(uint64_t seed, unsigned optimised_percent)
{
    Random random = {random_mix(seed)};
    Schedule schedule = {
        .seed = seed | 1, .recording = RECORDING, .cache_bytes = AMPLE_CACHE_BYTES};
    schedule.optimises = random_below(&random, 100) < optimised_percent;
    schedule.light_llvm = !random_one_in(&random, FULL_LLVM_SHARE);
    schedule.shipped_policy = random_one_in(&random, SHIPPED_SHARE);
    bool is_tiny = schedule.shipped_policy && random_one_in(&random, 2);
    schedule.is_piecemeal = random_one_in(&random, PIECEMEAL_SHARE) || is_tiny;
    if (schedule.is_piecemeal)
        schedule.recording = SHORTEST_RECORDING * (1 + (int64_t)random_below(&random, 8));
    if (is_tiny)
        schedule.cache_bytes = TINY_CACHE_BYTES * (1 + random_below(&random, 8));
    return schedule;
}

void schedule_apply(const Schedule *schedule, EngineOptions *options)
{
    options->warm_up = WARM_UP;
    options->recording = schedule->recording;
    options->install_seed = schedule->seed;
    options->scale_down = schedule->shipped_policy ? SCALE_DOWN : 0;
    options->cache_bytes = schedule->cache_bytes;
    options->optimise_at_once = schedule->optimises;
    options->light_llvm = schedule->light_llvm;
}
