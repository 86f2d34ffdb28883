/* The run loop of the `eager` engine, which compiles each block before it first runs. */
#include "runtime/interpret.h"
#include "runtime/jit/jit.h"
#include "runtime/jit/plan.h"

#include <inttypes.h>

static bool is_compiled(const Site *site)
{
    return site->region && site->compiled_versions == site->version_count;
}

static uint64_t steps_to_translate(const Engine *engine)
{
    uint64_t last = engine->options.last_translated;
    return earlier(steps_left(engine->vm), last - earlier(last, engine->vm->core.steps));
}

/* No compiled version of the site holds. Compiles one that does, or interprets an operation. */
static void compile_or_interpret(Engine *engine, Site *site, unsigned cpu)
{
    bool added;
    if (!site_choose(engine, site, &added))
        interpret_for(engine->vm, cpu, 1, VM_NEVER);
    else if (!is_compiled(site))
        compile_now(engine, plan_region(engine, &site, 1, true));
    else
        vm_stop(engine->vm, STOP_INTERNAL,
                "compiled code and its IR disagree on a guard at key %" PRIx64, site->key);
}

static void note_block(Engine *engine, const Site *site, unsigned steps, unsigned cpu)
{
    const Vm *vm = engine->vm;
    LastBlock *block = &engine->run.last.block;
    engine->run.last.key = site->key;
    engine->run.last.limit = site->limit;
    engine->run.last.ran = true;
    *block = (LastBlock){.step = vm->core.steps,
                         .steps = steps,
                         .place = vm->machine->key(vm, cpu) & vm->machine->place_mask,
                         .cycle = vm->core.processor[cpu].cycles,
                         .cpu = cpu};
    if (engine->options.last_translated != VM_NEVER) /* A difference is being narrowed. */
        block->stale =
            code_marks_find_stale(engine, site, &block->stale_address, &block->stale_value);
}

/* Near a step limit blocks run one at a time, and the last is cut to fit. So every step up to the
 * limit is translated, which is how a vector tests the lifter and a difference is narrowed. */
static void run_one_block(Engine *engine, Site *site, unsigned cpu, uint64_t until)
{
    Vm *vm = engine->vm;
    uint64_t before = vm->core.steps;
    bool added;
    const Version *version = site_choose(engine, site, &added);
    if (version && version->block->steps > steps_to_translate(engine)) {
        site = site_obtain(engine, site->key, (unsigned)steps_to_translate(engine));
        version = site ? site_choose(engine, site, &added) : NULL;
    }
    uint64_t cycles = version ? engine->workbench.values[version->block->cycles.id] : 0;
    if (cycles > cycles_left(vm, cpu, until)) {
        interpret_for(vm, cpu, LAST_STRETCH, until);
        return;
    }
    if (version && !is_compiled(site))
        compile_now(engine, plan_region(engine, &site, 1, true));
    if (version && site->region) {
        note_block(engine, site, version->block->steps, cpu);
        site_enter(engine, site, cpu, cycles);
    }
    if (vm->core.steps == before)
        interpret_for(vm, cpu, 1, until);
}

void eager_run(Engine *engine, unsigned cpu, uint64_t until)
{
    Vm *vm = engine->vm;
    bool near_limit = false;
    while (may_run(vm, cpu, until)) {
        if (!steps_to_translate(engine) || has_no_compiler(engine)) {
            interpret_until(vm, cpu, until);
            return;
        }
        cache_keep_bounded(engine);
        borrow_at(engine, key_of(engine, cpu));
        Site *site = site_obtain(engine, key_of(engine, cpu), 0);
        near_limit |= steps_to_translate(engine) <= BLOCK_MAX_STEPS;
        if (site && near_limit) {
            run_one_block(engine, site, cpu, until);
            continue;
        }
        if (site && site->region) {
            uint64_t before = vm->core.steps, cycles = cycles_left(vm, cpu, until);
            bool by_steps = steps_to_translate(engine) - BLOCK_MAX_STEPS < cycles;
            uint64_t exit =
                site_enter(engine, site, cpu,
                           by_steps ? steps_to_translate(engine) - BLOCK_MAX_STEPS : cycles);
            if (vm->core.steps != before)
                continue;
            if (exit & EXIT_LATE) {
                near_limit = by_steps;
                if (!by_steps)
                    interpret_for(vm, cpu, LAST_STRETCH, until);
                continue;
            }
        }
        if (site)
            compile_or_interpret(engine, site, cpu);
    }
}
