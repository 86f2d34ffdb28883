#include "tests/support/optimised.h"

#include "runtime/jit/inspect.h"
#include "tests/support/guest.h"
#include "validate/lockstep.h"

#include <string.h>

enum {
    RECORDED_STEPS = 2000,
    /* The rest of a large guest keeps its quick code, since each region costs a millisecond. */
    MOST_REGIONS = 64,
    /* LLVM's code generator works as it does in a real run for one run in so many. */
    FULL_LLVM_SHARE = 16
};

/* One machine serves all the guests of a test program, since LLVM is slow to set up. */
static Vm *copy;
static Machine model; /* A test's own Machine may not last as long as the copy. */
static const Vm *original;
static unsigned runs, regions;

void optimised_forget(void)
{
    original = NULL;
}

static void take_on(Vm *start)
{
    Error error;
    if (!copy ||
        memcmp(&model, start->machine, sizeof model) != 0) { /* NOLINT: it was copied whole */
        vm_discard(copy);
        copy = vm_create(memcpy(&model, start->machine, sizeof model), ENGINE_EAGER, &error);
        must(copy, &error);
    }
    engine_forget(copy->engine);
    engine_options(copy->engine)->install_seed = 1;
    engine_options(copy->engine)->recording = RECORDED_STEPS;
    original = start;
    regions = 0;
}

static void go_back(Vm *start)
{
    Error error;
    must(vm_become(copy, start, &error), &error);
}

/* Only a recording notes which way branches and returns go, and the passes are steered by that. */
static void record(Vm *start, Limits limits)
{
    if (limits.steps > start->core.steps + RECORDED_STEPS)
        limits.steps = start->core.steps + RECORDED_STEPS;
    engine_record_now(copy->engine);
    engine_set_kind(copy->engine, ENGINE_JIT);
    go_back(start);
    vm_run(copy, limits);
    engine_set_kind(copy->engine, ENGINE_EAGER);
}

Vm *optimised_run(Vm *start, Limits limits, Stop *stop)
{
    if (original != start) {
        take_on(start);
        record(start, limits);
    }
    go_back(start);
    *stop = vm_run(copy, limits);
    if (*stop == STOP_INTERNAL || regions == MOST_REGIONS || !engine_has_quick_code(copy->engine))
        return copy;
    go_back(start);
    engine_options(copy->engine)->light_llvm = runs++ % FULL_LLVM_SHARE != 0;
    regions += engine_optimise_all(copy->engine, MOST_REGIONS - regions);
    *stop = vm_run(copy, limits);
    return copy;
}
