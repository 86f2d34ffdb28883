/* The run loop of the `jit` engine.
 *
 * It interprets, and keeps no counts while it does. When enough work has been done outside
 * compiled code, it records for a while: it lifts the blocks it meets and runs them with the
 * evaluator, and then gives them all quick code. It records often while the program comes back to
 * such code, and ever more seldom if it does not. promote.c improves the code that runs for long.
 */
#include "runtime/interpret.h"
#include "runtime/jit/jit.h"
#include "runtime/trap.h"

enum {
    LONGEST_RUN = (1 << METER_STEP_BITS) - 1, /* cycles: its steps must fit the meter */
    SLICE = 8192,   /* cycles interpreted between looks for compiled code */
    PROBES = 48,    /* steps taken one at a time in such a look */
    EXIT_HEAT = 24, /* leaving compiled code costs about as much as so many steps */
    ENTRY_COST = 9, /* steps that could be interpreted in the time it takes to enter a region */
    PROBE_COST = 2,
    LIFT_COST = 8, /* lifting an operation uses up so many of a recording's steps */
    HIGHEST_THRESHOLD = 4000000,
    EVICTION_HEAT = 10, /* for each byte: a few times what it would cost to fill it again */
    FIRST_WAIT = 3,     /* times the usual, so that a tiny run does no translating */
    MOST_FRUIT = 16,
    MOST_GAIN = 20000, /* steps, either way */
    LONGEST_REST = 40 * MOST_GAIN,
    ORPHAN_HEAT = 16,      /* for each IR instruction: about twice what it costs to compile again */
    LONGEST_SEARCH = 20000 /* steps taken one at a time, looking for an expected place */
};

uint64_t site_enter(Engine *engine, const Site *site, unsigned cpu, uint64_t cycles)
{
    Vm *vm = engine->vm;
    RegionFunction *function = site->region->code->function;
    if (!site->limit) /* another key may have taken its slot */
        engine->arena->chain[chain_slot(site->key)] =
            (ChainSlot){site->key, function, site->entry, site->region->identity};
    if (vm->tally)
        tally_arrive(vm, cpu);
    cycles = earlier(cycles, vm->tally ? ARENA_LOG : LONGEST_RUN);
    uint64_t meter =
        (uint64_t)function(engine->arena->base, (int64_t)(cycles << METER_STEP_BITS), site->entry);
    uint64_t steps = meter & LONGEST_RUN, exit = *engine->arena->exit_key;
    uint64_t left = meter >> METER_STEP_BITS;
    vm->core.processor[cpu].cycles += cycles - left;
    vm->core.steps += steps;
    vm->statistics.translated_steps += steps;
    vm->machine->set_key(vm, cpu, exit & KEY_MASK);
    if (vm->tally) {
        count_run(engine, cpu, cycles - left, left);
        record_exit(engine, exit);
    }
    if (vm->traps && steps)
        trap_step(vm, cpu);
    return exit;
}

static bool begin_recording(Engine *engine)
{
    uint64_t threshold = engine->threshold;
    if (cache_is_nearly_full(engine)) {
        if (engine->heat < EVICTION_HEAT * engine->bytes)
            return false;
        cache_evict(engine);
        engine->threshold = threshold;
    }
    store_adopt(engine);
    engine_record_now(engine);
    if (engine->fruit <= 0 && engine->vm->statistics.regions && !engine->options.install_seed)
        engine->recording /= 3; /* the last ones were of little use */
    return true;
}

static void end_recording(Engine *engine)
{
    uint64_t base = engine->options.warm_up, threshold = engine->threshold;
    threshold = engine->fruit > 0 ? threshold / 4 + base / 2 : 2 * threshold + 1;
    engine->threshold = earlier(threshold, HIGHEST_THRESHOLD);
    engine->heat = 0;
    engine->fruit = engine->fruit > MOST_FRUIT ? MOST_FRUIT
                    : engine->fruit > 0        ? engine->fruit - 1
                                               : 0;
    cache_compile_recorded(engine);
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
    if (block && block->steps <= steps_left(vm) &&
        engine->values[block->cycles.id] <= cycles_left(vm, cpu, until)) {
        site_commit(engine, site, version);
    } else {
        interpret_for(vm, cpu, block ? LAST_STRETCH : 1, until);
    }
    if (engine->recording <= 0)
        end_recording(engine);
    cache_keep_bounded(engine);
    engine->threshold += !engine->threshold;
}

/* If not, a newer region may have a version of the block that compiled code could not try. */
static bool is_chained(const Engine *engine, uint64_t exit)
{
    uint64_t key = exit & ~EXIT_FAILED;
    return engine->arena->chain[chain_slot(key)].key == key;
}

/* Returns false if the operation at which it left needs something other than compiled code. */
static bool run_compiled(Engine *engine, const Site *site, unsigned cpu, uint64_t until)
{
    Vm *vm = engine->vm;
    uint64_t before = vm->core.steps, start = vm->core.processor[cpu].cycles;
    uint64_t cycles = earlier(cycles_left(vm, cpu, until), steps_left(vm));
    uint64_t to_sample = promote_cycles_to_sample(engine);
    uint64_t exit = site_enter(engine, site, cpu, earlier(cycles, to_sample));
    engine->unsampled_cycles += vm->core.processor[cpu].cycles - start;
    engine->unsampled_steps += vm->core.steps - before;
    engine->gain += (int64_t)(vm->core.steps - before) - ENTRY_COST;
    if (engine->gain > MOST_GAIN) {
        engine->gain = MOST_GAIN;
        engine->last_rest = 0;
    }
    if (vm->core.steps != before) {
        engine->fruit += site->region->proven ? 0 : FRUIT;
        site->region->proven = true;
    }
    if (exit & EXIT_LATE && to_sample <= cycles && engine->unsampled_steps) {
        promote_sample(engine, site->region, exit);
        return true;
    }
    if (!(exit & EXIT_LATE))
        engine->heat += EXIT_HEAT;
    else if (vm->core.steps == before || cycles_left(vm, cpu, until) <= LAST_STRETCH)
        interpret_for(vm, cpu, LAST_STRETCH, until);
    return !(exit & EXIT_FAILED) || (vm->core.steps != before && !is_chained(engine, exit));
}

void engine_expect(Engine *engine, unsigned cpu, uint64_t place)
{
    size_t known = engine->expected.count;
    map_obtain(&engine->expected, place | processor_tag(cpu), sizeof(bool));
    engine->expectations += (engine->expected.count - known) * LONGEST_SEARCH;
}

/* Starts a recording at a place that was expected. */
static void meet_expectation(Engine *engine, unsigned cpu)
{
    const Vm *vm = engine->vm;
    bool *met = map_get(&engine->expected,
                        (vm->machine->key(vm, cpu) & vm->machine->place_mask) | processor_tag(cpu));
    engine->expectations--;
    if (!met || *met)
        return;
    *met = true;
    engine->expectations -= earlier(engine->expectations, LONGEST_SEARCH - 1);
    if (engine->recording <= 0)
        engine_record_now(engine);
}

/* Where compiled code is left again at once, time after time, the interpreter alone is quicker.
 * Each rest is longer than the last, until compiled code pays again. */
static bool rests(Engine *engine, unsigned cpu, uint64_t until)
{
    Vm *vm = engine->vm;
    uint64_t before = vm->core.steps;
    if (engine->gain < -MOST_GAIN && engine->recording <= 0 && !engine->options.install_seed &&
        !vm->tally) {
        engine->gain = 0;
        engine->rest = engine->last_rest = earlier(2 * engine->last_rest + MOST_GAIN, LONGEST_REST);
    }
    if (!engine->rest)
        return false;
    interpret_for(vm, cpu, SLICE, until);
    engine->rest -= earlier(engine->rest, vm->core.steps - before);
    engine->heat += vm->core.steps - before;
    return true;
}

/* Interprets as far as a block may start. */
static void probe(Engine *engine, unsigned cpu, uint64_t key, uint64_t until)
{
    WayOn way = engine->ways_on[chain_slot(key)];
    if (way.check == (uint16_t)key && way.cycles && !engine->expectations)
        interpret_for(engine->vm, cpu, way.cycles, until);
    else
        interpret_one(engine->vm, cpu, 1);
}

static void run_jit(Engine *engine, unsigned cpu, uint64_t until)
{
    Vm *vm = engine->vm;
    bool aligned = engine->gave_way[cpu]; /* at the start of a block, not part-way through one */
    if (!engine->threshold) {
        engine->threshold = FIRST_WAIT * engine->options.warm_up + 1;
        engine->random.state = engine->options.install_seed;
        store_adopt(engine);
    }
    unsigned probes = engine->regions ? 2 * PROBES : 0;
    while (may_run(vm, cpu, until)) {
        if (rests(engine, cpu, until))
            continue;
        if (engine->job_pending)
            cache_tend(engine);
        uint64_t key = key_of(engine, cpu);
        const Site *site = map_get(&engine->sites, key);
        if (site && site->region && !vm->yielded) {
            probes = 2 * PROBES;
            aligned = true;
            if (run_compiled(engine, site, cpu, until))
                continue;
            key = key_of(engine, cpu);
        }
        if (!may_run(vm, cpu, until))
            break;
        if (engine->expectations) {
            meet_expectation(engine, cpu);
            probes += engine->recording <= 0;
        }
        if (engine->orphaned && engine->heat >= ORPHAN_HEAT * engine->orphaned)
            cache_compile_recorded(engine);
        if (engine->recording <= 0 && engine->heat >= engine->threshold &&
            begin_recording(engine)) {
            probes = engine->sites.count ? 2 * PROBES : 0;
            site = NULL; /* it may have been evicted */
        }
        uint64_t before = vm->core.steps;
        if (engine->recording > 0 && (aligned || site || !probes)) {
            aligned = true;
            record(engine, cpu, until);
            continue;
        }
        if (probes) {
            probes--;
            engine->gain -= PROBE_COST;
            probe(engine, cpu, key, until);
        } else {
            interpret_for(vm, cpu, earlier(SLICE, engine->threshold), until);
            probes = engine->regions ? PROBES : 0;
            engine->gain += engine->gain < 0 ? PROBES * PROBE_COST : 0; /* few, beside a slice */
        }
        aligned = false;
        engine->heat += vm->core.steps - before;
    }
    engine->gave_way[cpu] = vm->yielded;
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
    engine->recording = engine->options.recording;
}
