/* The run loops of the two translating engines.
 *
 * `jit` interprets, and keeps no counts while it does. When enough work has been done outside
 * compiled code, it records for a while: it lifts the blocks it meets and runs them with the
 * evaluator. Those that turn out hot go to the compile thread. */
#include "runtime/interpret.h"
#include "runtime/jit/jit.h"

#include <inttypes.h>

enum {
    LONGEST_RUN = (1 << METER_STEP_BITS) - 1, /* cycles: its steps must fit the meter */
    SLICE = 8192,       /* cycles interpreted between looks for compiled code */
    PROBES = 48,        /* steps taken one at a time in such a look */
    LAST_STRETCH = 512, /* cycles interpreted when a block does not fit */
    EXIT_HEAT = 24,     /* leaving compiled code costs about as much as so many steps */
    RECORDING = 6000,   /* steps */
    LIFT_COST = 8,      /* lifting an operation uses up so many of them */
    HIGHEST_THRESHOLD = 2000000
};

static uint64_t key_of(const Engine *engine, unsigned cpu)
{
    return engine->vm->machine->key(engine->vm, cpu) | processor_tag(cpu);
}

/* Runs compiled code for at most `cycles`, and returns the exit key with its flags. */
static uint64_t enter(Engine *engine, const Site *site, unsigned cpu, uint64_t cycles)
{
    Vm *vm = engine->vm;
    RegionFunction *function = site->region->code->function;
    if (!site->limit) /* another key may have taken its slot */
        engine->arena->chain[chain_slot(site->key)] =
            (ChainSlot){site->key, function, site->entry, 0};
    cycles = earlier(cycles, LONGEST_RUN);
    uint64_t meter =
        (uint64_t)function(engine->arena->base, (int64_t)(cycles << METER_STEP_BITS), site->entry);
    uint64_t steps = meter & LONGEST_RUN, exit = *engine->arena->exit_key;
    vm->core.processor[cpu].cycles += cycles - (meter >> METER_STEP_BITS);
    vm->core.steps += steps;
    vm->statistics.translated_steps += steps;
    vm->machine->set_key(vm, cpu, exit & KEY_MASK);
    return exit;
}

static uint64_t cycles_left(const Vm *vm, unsigned cpu, uint64_t until)
{
    return until - vm->core.processor[cpu].cycles;
}

static void interpret_for(Vm *vm, unsigned cpu, uint64_t cycles, uint64_t until)
{
    interpret_until(vm, cpu, earlier(until, vm->core.processor[cpu].cycles + cycles));
}

static void keep_cache_bounded(Engine *engine)
{
    if (engine->bytes > engine->options.cache_bytes ||
        engine->counters_used > ARENA_COUNTERS - 2 * IR_MAX_NOTES) {
        engine->vm->statistics.evictions++;
        engine_forget(engine);
    }
}

/* ---- eager ---- */

/* No compiled version of the site holds. Compiles one that does, or interprets an operation. */
static void learn_now(Engine *engine, Site *site, unsigned cpu)
{
    bool added;
    const Version *version = site_choose(engine, site, &added);
    if (added || (version && !site->region))
        cache_compile_now(engine, plan_single(site));
    else if (version)
        vm_stop(engine->vm, STOP_INTERNAL,
                "compiled code and its IR disagree on a guard at key %" PRIx64, site->key);
    if (!version && !engine->vm->core.stopped)
        interpret_one(engine->vm, cpu, 1);
}

static void run_eager(Engine *engine, unsigned cpu, uint64_t until)
{
    Vm *vm = engine->vm;
    bool cutting = false; /* the step limit is near, so blocks are cut to fit it */
    while (may_run(vm, cpu, until)) {
        keep_cache_bounded(engine);
        cutting |= steps_left(vm) < BLOCK_MAX_STEPS;
        unsigned limit = cutting ? (unsigned)earlier(steps_left(vm), BLOCK_MAX_STEPS) : 0;
        Site *site = site_obtain(engine, key_of(engine, cpu), limit);
        if (site && site->region) {
            uint64_t before = vm->core.steps, cycles = cycles_left(vm, cpu, until);
            bool by_steps = !cutting && steps_left(vm) < cycles;
            uint64_t exit = enter(engine, site, cpu, by_steps ? steps_left(vm) : cycles);
            if (vm->core.steps != before)
                continue;
            if (exit & EXIT_LATE) {
                cutting |= by_steps;
                if (!by_steps)
                    interpret_for(vm, cpu, LAST_STRETCH, until);
                continue;
            }
        }
        if (site)
            learn_now(engine, site, cpu);
    }
}

/* ---- jit ---- */

static void end_recording(Engine *engine)
{
    uint64_t base = engine->options.warm_up, threshold = engine->threshold;
    threshold = engine->learned ? threshold / 2 + base / 2 : 2 * threshold + 1;
    engine->threshold = earlier(threshold, HIGHEST_THRESHOLD);
    engine->heat = 0;
    cache_tend(engine);
}

static void record(Engine *engine, unsigned cpu, uint64_t until)
{
    Vm *vm = engine->vm;
    bool added = false;
    Site *site = site_obtain(engine, key_of(engine, cpu), 0);
    Version *version = site ? site_choose(engine, site, &added) : NULL;
    const IrBlock *block = version ? version->block : NULL;
    if (vm->core.stopped)
        return;
    engine->recording -= block ? block->steps * (added ? LIFT_COST : 1) : LIFT_COST;
    engine->learned |= added;
    if (block && block->steps <= steps_left(vm) &&
        engine->values[block->cycles.id] <= cycles_left(vm, cpu, until)) {
        vm->core.processor[cpu].cycles += engine->values[block->cycles.id];
        vm->core.steps += block->steps;
        vm->machine->set_key(vm, cpu, site_commit(engine, site, version));
    } else {
        interpret_for(vm, cpu, block ? LAST_STRETCH : 1, until);
    }
    if (engine->recording <= 0)
        end_recording(engine);
    keep_cache_bounded(engine);
}

/* Returns false if the operation at which it left needs something other than compiled code. */
static bool run_compiled(Engine *engine, const Site *site, unsigned cpu, uint64_t until)
{
    Vm *vm = engine->vm;
    uint64_t before = vm->core.steps;
    uint64_t exit = enter(engine, site, cpu, earlier(cycles_left(vm, cpu, until), steps_left(vm)));
    if (!(exit & EXIT_LATE))
        engine->heat += EXIT_HEAT;
    else if (vm->core.steps == before || cycles_left(vm, cpu, until) <= LAST_STRETCH)
        interpret_for(vm, cpu, LAST_STRETCH, until);
    return !(exit & EXIT_FAILED);
}

static void run_jit(Engine *engine, unsigned cpu, uint64_t until)
{
    Vm *vm = engine->vm;
    unsigned probes = engine->regions ? 2 * PROBES : 0;
    bool aligned = false; /* at the start of a block, not part-way through one */
    if (!engine->threshold) {
        engine->threshold = engine->options.warm_up + 1;
        engine->random.state = engine->options.install_seed;
    }
    while (may_run(vm, cpu, until)) {
        if (engine->job_pending)
            cache_tend(engine);
        const Site *site = map_get(&engine->sites, key_of(engine, cpu));
        if (site && site->region && !vm->yielded) {
            probes = 2 * PROBES;
            aligned = true;
            if (run_compiled(engine, site, cpu, until))
                continue;
        }
        if (!may_run(vm, cpu, until))
            break;
        if (engine->recording <= 0 && engine->heat >= engine->threshold) {
            engine->recording = RECORDING;
            engine->learned = false;
            probes = engine->sites.count ? 2 * PROBES : 0;
        }
        uint64_t before = vm->core.steps;
        if (engine->recording > 0 && (aligned || site || !probes)) {
            aligned = true;
            record(engine, cpu, until);
            continue;
        }
        if (probes) {
            probes--;
            interpret_one(vm, cpu, 1);
        } else {
            interpret_for(vm, cpu, earlier(SLICE, engine->threshold), until);
            probes = engine->vm->statistics.regions ? PROBES : 0;
        }
        aligned = false;
        engine->heat += vm->core.steps - before;
    }
}

void engine_run(Engine *engine, unsigned cpu, uint64_t until)
{
    if (engine->kind == ENGINE_EAGER)
        run_eager(engine, cpu, until);
    else
        run_jit(engine, cpu, until);
}
