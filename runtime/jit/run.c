/* The run loop of the `jit` engine.
 *
 * It runs compiled code where there is some, and otherwise interprets, with no counts for each
 * place. When the policy says so it records for a while: it lifts the blocks that it meets, runs
 * them with the evaluator, and then gives them all quick code. */
#include "ir/reals.h"
#include "runtime/interpret.h"
#include "runtime/jit/jit.h"
#include "runtime/ledger.h"
#include "runtime/trap.h"

/* Compiled code keeps its time in one register, the meter. Each block makes one addition to it,
 * which takes the block's cycles from the upper field and adds its steps to the lower:
 *
 *                63............22   21.......0
 *   on entry    [ cycles allowed ] [     0    ]
 *   on return   [ cycles left    ] [ steps run]
 *
 * A block that would make the meter negative does not commit, and exits with EXIT_LATE. Every step
 * takes a cycle or more, so the steps cannot overflow if no more cycles than this are allowed. */
enum {
    METER_MOST_STEPS = (1 << METER_STEP_BITS) - 1
};

uint64_t site_enter(Engine *engine, const Site *site, unsigned cpu, uint64_t cycles)
{
    Vm *vm = engine->vm;
    RegionFunction *function = site->region->code->function;
    if (!links_enter(engine, site))
        return site->key | EXIT_LATE;
    if (vm->tally)
        tally_arrive(vm, cpu);
    cycles = earlier(cycles, vm->tally ? ARENA_LOG : METER_MOST_STEPS);
    ledger_open(vm, cpu, cycles);
    seat_take(engine);
    HostRounding rounding =
        vm->machine->uses_host_reals ? ir_begin_truncating() : (HostRounding){0};
    uint64_t meter =
        (uint64_t)function(engine->arena->base, (int64_t)(cycles << METER_STEP_BITS), site->entry);
    if (vm->machine->uses_host_reals)
        ir_end_truncating(rounding);
    seat_leave(engine);
    uint64_t steps = meter & METER_MOST_STEPS, exit = *engine->arena->exit_key | tag_of(site->key);
    uint64_t left = meter >> METER_STEP_BITS;
    if (cpu_of(exit & ~(EXIT_FAILED | EXIT_LATE)) != cpu_of(site->key))
        vm_stop(vm, STOP_INTERNAL, "compiled code has strayed into another processor's");
    vm->core.processor[cpu].cycles += cycles - left;
    vm->core.steps += steps;
    vm->statistics.translated_steps += steps;
    if (engine->archive)
        archive_note_run(engine, site->region, exit, steps);
    ledger_close(vm);
    vm->machine->set_key(vm, cpu,
                         (exit & KEY_MOVABLE ? movable_leave(engine, exit) : exit) & KEY_MASK);
    if (vm->tally) {
        Activity interrupted = vm_set_activity(vm, ACTIVITY_COUNTING);
        count_run(engine, cpu, (Clock){cycles - left, steps}, left);
        region_stats_note_exit(engine, exit);
        vm_set_activity(vm, interrupted);
    }
    if (vm->traps && steps)
        trap_step(vm, cpu);
    return exit;
}

/* Returns false if it cannot be afforded, or the cache has no room and is not yet worth emptying.
 */
static bool begin_recording(Engine *engine)
{
    Policy *policy = &engine->policy;
    if (!policy_affords_recording(policy))
        return false;
    if (policy_cache_is_nearly_full(policy, engine->cache.bytes)) {
        if (!policy_wants_eviction(policy, engine->cache.bytes))
            return false;
        Policy before = *policy;
        cache_make_room(engine);
        policy_resume(policy, &before);
    }
    disk_cache_adopt(engine);
    policy_begin_recording(policy, engine->vm->statistics.regions != 0);
    policy_renew_probes(policy, engine->sites.by_key.count != 0);
    return true;
}

static void review_recording(Engine *engine)
{
    if (policy_end_recording(&engine->policy) || policy_takes_interim(&engine->policy))
        compile_recorded(engine);
}

/* Only a new block is timed. One that is just evaluated takes little longer than the clock does. */
static void record_block(Engine *engine, bool is_new, unsigned cpu, uint64_t until)
{
    Vm *vm = engine->vm;
    bool added = false;
    policy_forget_gap(&engine->policy, cpu);
    uint64_t start = is_new ? expense_begin(engine) : 0;
    if (borrow_at(engine, key_of(engine, cpu))) {
        expense_end(engine, start);
        review_recording(engine);
        return;
    }
    Site *site = site_obtain(engine, key_of(engine, cpu), 0);
    Version *version = site ? site_choose(engine, site, &added) : NULL;
    const IrBlock *block = version ? version->block : NULL;
    if (vm->core.stopped)
        return;
    /* A program leaves an overlay by a computed jump, since it returns to whatever called it. */
    policy_note_in_overlay(&engine->policy,
                           engine->sites.has_overlays && block && block->exit != IR_EXIT_JUMP);
    policy_note_recorded(&engine->policy, block ? block->steps : 0, block ? block->length : 0,
                         added);
    if (block && block->steps <= steps_left(vm) &&
        engine->workbench.values[block->cycles.id] <= cycles_left(vm, cpu, until)) {
        site_commit(engine, site, version);
    } else {
        interpret_for(vm, cpu, block ? LAST_STRETCH : 1, until);
    }
    if (start)
        expense_end(engine, start);
    else
        policy_charge_estimate(&engine->policy);
    policy_note_cache_size(&engine->policy, engine->cache.bytes);
    review_recording(engine);
    cache_keep_bounded(engine);
    policy_resume(&engine->policy, NULL);
}

/* If a key is not in the chain table, a newer region may have a version of its block that compiled
 * code could not try. */
static bool is_chained(const Engine *engine, uint64_t exit)
{
    uint64_t key = exit & ~EXIT_FAILED;
    return engine->arena->chain[chain_slot(key)].key == key;
}

/* Returns false if the operation at which it left needs something other than compiled code. */
static bool run_compiled(Engine *engine, const Site *site, unsigned cpu, uint64_t until)
{
    Vm *vm = engine->vm;
    Policy *policy = &engine->policy;
    uint64_t first_step = vm->core.steps, first_cycle = vm->core.processor[cpu].cycles;
    uint64_t allowed = earlier(cycles_left(vm, cpu, until), steps_left(vm));
    uint64_t to_sample = policy_cycles_to_sample(policy);
    uint64_t exit = site_enter(engine, site, cpu, earlier(allowed, to_sample));
    uint64_t steps = vm->core.steps - first_step;
    bool time_is_up = exit & EXIT_LATE;
    policy_end_gap(policy, cpu, first_cycle);
    if (!time_is_up)
        policy_begin_gap(policy, cpu, exit, vm->core.processor[cpu].cycles);
    policy_note_run(policy, &site->region->history, steps,
                    vm->core.processor[cpu].cycles - first_cycle, time_is_up);
    if (time_is_up && to_sample <= allowed && policy->unsampled_steps) {
        tier_up_sample(engine, site->region, exit);
        if (policy->state == POLICY_RECORDING)
            review_recording(engine);
        return true;
    }
    if (time_is_up && (!steps || cycles_left(vm, cpu, until) <= LAST_STRETCH))
        interpret_for(vm, cpu, LAST_STRETCH, until);
    return !(exit & EXIT_FAILED) || (vm->core.steps != first_step && !is_chained(engine, exit));
}

void engine_expect(Engine *engine, unsigned cpu, uint64_t place)
{
    Map *expected = &engine->run.expected;
    size_t known = expected->count;
    map_obtain(expected, place | processor_tag(cpu), sizeof(bool));
    if (expected->count > known)
        policy_expect_place(&engine->policy);
}

static void search_for_expected(Engine *engine, unsigned cpu)
{
    const Vm *vm = engine->vm;
    uint64_t place = vm->machine->key(vm, cpu) & vm->machine->place_mask;
    bool *reached = map_get(&engine->run.expected, place | processor_tag(cpu));
    policy_note_search(&engine->policy, reached && !*reached);
    if (reached)
        *reached = true;
}

/* Interprets for about so many cycles, now and then by the clock. Returns the steps that it did. */
static uint64_t interpret_timed(Engine *engine, unsigned cpu, uint64_t cycles, uint64_t until)
{
    Vm *vm = engine->vm;
    uint64_t first_step = vm->core.steps;
    uint64_t start = policy_wants_pace(&engine->policy) ? clock_nanoseconds() : 0;
    interpret_for(vm, cpu, start ? SLICE : cycles, until);
    if (start)
        policy_note_pace(&engine->policy, vm->core.steps - first_step, clock_nanoseconds() - start);
    return vm->core.steps - first_step;
}

/* Interprets as far as a block may start. */
static void probe(Engine *engine, unsigned cpu, uint64_t key, uint64_t until)
{
    Vm *vm = engine->vm;
    uint64_t first_step = vm->core.steps;
    BlockEnd end = engine->workbench.block_ends[chain_slot(key)];
    if (end.low_key == (uint16_t)key && end.cycles && !engine->policy.search_steps)
        interpret_for(vm, cpu, end.cycles, until);
    else
        interpret_one(vm, cpu, 1);
    policy_note_probe(&engine->policy, vm->core.steps - first_step);
}

/* A processor with a memory of its own need not look for code that only others have. */
static bool may_have_code(const Engine *engine, unsigned cpu)
{
    bool may_borrow = engine->policy.state == POLICY_RECORDING;
    return engine->cache.regions &&
           (may_borrow || engine->cache.tags >> cpu_of(engine->seats.of[cpu].tag) & 1);
}

static void interpret_slice(Engine *engine, unsigned cpu, uint64_t until)
{
    bool any_code = may_have_code(engine, cpu);
    uint64_t leap =
        policy_leap_cycles(&engine->policy, cpu, engine->vm->core.processor[cpu].cycles);
    if (leap) {
        policy_note_leap(&engine->policy, interpret_timed(engine, cpu, leap, until));
        return;
    }
    uint64_t cycles = policy_slice_cycles(&engine->policy, any_code);
    policy_note_slice(&engine->policy, interpret_timed(engine, cpu, cycles, until), any_code);
}

/* The first lap of a turn is not timed, since many turns are too short to be worth that. */
typedef struct {
    uint64_t first_step, last_step, start;
} Lap;

static void end_lap(Engine *engine, Lap *lap)
{
    uint64_t steps = engine->vm->core.steps;
    uint64_t now = engine->policy.budget.is_timed ? clock_nanoseconds() : 0;
    if (lap->start)
        policy_end_lap(&engine->policy, steps - lap->first_step, now - lap->start);
    policy_begin_lap(&engine->policy);
    *lap = (Lap){steps, steps + policy_lap_steps(&engine->policy), now};
}

static void run_jit(Engine *engine, unsigned cpu, uint64_t until)
{
    Vm *vm = engine->vm;
    Policy *policy = &engine->policy;
    /* Recording from the middle of a block would make a site that nothing else leads to. */
    bool at_block_start = engine->run.yielded[cpu];
    if (policy_start(policy, vm->tally != NULL))
        disk_cache_adopt(engine);
    policy_renew_probes(policy, may_have_code(engine, cpu));
    Lap lap = {.last_step = vm->core.steps + policy_lap_steps(policy)};
    while (may_run(vm, cpu, until)) {
        if (vm->core.steps >= lap.last_step)
            end_lap(engine, &lap);
        /* After a fault, a processor that ran ahead may still have to be brought up to it. */
        if (has_no_compiler(engine) || vm->core.stopped) {
            interpret_until(vm, cpu, until);
            break;
        }
        if (policy_backs_off(policy)) {
            policy_note_backoff(policy, interpret_timed(engine, cpu, SLICE, until));
            continue;
        }
        if (engine->compile.job_pending)
            compile_poll(engine);
        uint64_t key = key_of(engine, cpu);
        const Site *site = site_arrive(engine, key);
        bool is_new = !site || site->region || !site->version_count;
        if (site && site->region && !vm->yielded) {
            at_block_start = true;
            if (run_compiled(engine, site, cpu, until))
                continue;
            key = key_of(engine, cpu);
        }
        if (!may_run(vm, cpu, until))
            break;
        if (policy->search_steps)
            search_for_expected(engine, cpu);
        if (policy_wants_orphans_compiled(policy))
            compile_recorded(engine);
        if (policy_wants_recording(policy) && begin_recording(engine))
            site = NULL; /* It may have been evicted. */
        at_block_start =
            policy->state == POLICY_RECORDING && (at_block_start || site || !policy->probes_left);
        if (at_block_start)
            record_block(engine, is_new, cpu, until);
        else if (policy->probes_left)
            probe(engine, cpu, key, until);
        else
            interpret_slice(engine, cpu, until);
    }
    engine->run.yielded[cpu] = vm->yielded;
}

void engine_run(Engine *engine, unsigned cpu, uint64_t until)
{
    seats_turn_to(engine, cpu);
    if (engine->kind == ENGINE_EAGER)
        eager_run(engine, cpu, until);
    else
        run_jit(engine, cpu, until);
}

void engine_note_start_up(Engine *engine, double seconds)
{
    policy_note_start_up(&engine->policy, seconds);
}

void engine_record_now(Engine *engine)
{
    policy_record_now(&engine->policy);
}
