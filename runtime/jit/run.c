/* The run loop of the `jit` engine.
 *
 * It interprets, and keeps no counts while it does. When enough work has been done outside
 * compiled code, it records for a while: it lifts the blocks it meets and runs them with the
 * evaluator. Those that turn out hot go to the compile thread. */
#include "runtime/interpret.h"
#include "runtime/jit/jit.h"

enum {
    LONGEST_RUN = (1 << METER_STEP_BITS) - 1, /* cycles: its steps must fit the meter */
    SLICE = 8192,     /* cycles interpreted between looks for compiled code */
    PROBES = 48,      /* steps taken one at a time in such a look */
    EXIT_HEAT = 24,   /* leaving compiled code costs about as much as so many steps */
    RECORDING = 6000, /* steps */
    LIFT_COST = 8,    /* lifting an operation uses up so many of them */
    HIGHEST_THRESHOLD = 2000000
};

uint64_t site_enter(Engine *engine, const Site *site, unsigned cpu, uint64_t cycles)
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

static void end_recording(Engine *engine)
{
    uint64_t base = engine->options.warm_up, threshold = engine->threshold;
    bool fruitful = engine->learned && plan_is_worthwhile(engine);
    threshold = fruitful ? threshold / 2 + base / 2 : 2 * threshold + 1;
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
    cache_keep_bounded(engine);
}

/* Returns false if the operation at which it left needs something other than compiled code. */
static bool run_compiled(Engine *engine, const Site *site, unsigned cpu, uint64_t until)
{
    Vm *vm = engine->vm;
    uint64_t before = vm->core.steps;
    uint64_t exit =
        site_enter(engine, site, cpu, earlier(cycles_left(vm, cpu, until), steps_left(vm)));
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
            engine_record_now(engine);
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
        eager_run(engine, cpu, until);
    else
        run_jit(engine, cpu, until);
}

void engine_record_now(Engine *engine)
{
    engine->recording = RECORDING;
    engine->learned = false;
}
