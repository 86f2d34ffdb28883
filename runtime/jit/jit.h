/* The inside of the translating engines, for the files of runtime/jit/ alone.
 *
 * A site is a key at which a block starts. Its versions are translations of that block, each for
 * the case that the machine was in when it was lifted. A region is sites compiled together. It
 * first gets quick code, the first tier; it is joined to its neighbours once it has run for a
 * while; and if it runs for long it tiers up, to code that LLVM has optimised.
 *
 *   run.c, eager.c --> site.c --> lift.c --> code_marks.c     a key becomes a block of IR
 *     |
 *   tier_up.c --> plan.c --> compile.c --> cache.c            blocks become a region of host code
 *
 * Each part keeps its state in a member of the Engine, and asks policy.h for every decision. */
#ifndef CORELIFT_RUNTIME_JIT_JIT_H
#define CORELIFT_RUNTIME_JIT_JIT_H

#include "runtime/arena.h"
#include "runtime/jit/archive.h"
#include "runtime/jit/cache.h"
#include "runtime/jit/code_marks.h"
#include "runtime/jit/compile.h"
#include "runtime/jit/count.h"
#include "runtime/jit/heap.h"
#include "runtime/jit/lifting.h"
#include "runtime/jit/movable.h"
#include "runtime/jit/rehearsal.h"
#include "runtime/jit/run.h"
#include "runtime/jit/seat.h"
#include "runtime/jit/shelf.h"
#include "support/clock.h"

struct Engine {
    Vm *vm;
    Arena *arena;
    EngineKind kind;
    EngineOptions options;
    Policy policy;

    Seats seats;
    Heap heap;
    SiteTable sites;
    Map code_marks; /* The history of each word that has been lifted from. */
    Movables movables;
    CodeCache cache;
    struct DiskCache *disk_cache;
    struct Archive *archive; /* This is NULL unless translations are to be shown. */

    Workbench workbench;
    Rehearsals rehearsals;
    Compilers compile;
    RunLoop run;
    Counting counting;
};

/* The tagged key of the operation that a processor will run next. */
static inline uint64_t key_of(const Engine *engine, unsigned cpu)
{
    const Vm *vm = engine->vm;
    return vm->machine->key(vm, cpu) | engine->seats.of[cpu].tag |
           (vm->tally && in_control_state(vm, cpu) ? TAG_CONTROL_STATE : 0);
}

/* Finds the site for a key that the program has reached, or gives NULL. Its region, if it has one,
 * may be entered. */
static inline Site *site_arrive(Engine *engine, uint64_t key)
{
    Site *site = map_get(&engine->sites.by_key, key);
    if (site && site->is_suspended)
        site = shelf_arrive(engine, site);
    if (engine->movables.pieces && !(site && site->version_count))
        return movable_arrive(engine, key, site);
    return site;
}

/* These go round work that the interpreter would not have done, and charge it to the budget. */
static inline uint64_t expense_begin(const Engine *engine)
{
    return engine->policy.budget.is_timed ? clock_nanoseconds() : 0;
}

static inline void expense_end(Engine *engine, uint64_t start)
{
    if (start)
        policy_note_expense(&engine->policy, clock_nanoseconds() - start);
}

static inline void engine_out_of_memory(Engine *engine)
{
    vm_stop(engine->vm, STOP_INTERNAL, "out of memory");
}

static inline bool has_no_compiler(const Engine *engine)
{
    return engine->compile.llvm_failed && engine->options.only_llvm;
}

#endif
