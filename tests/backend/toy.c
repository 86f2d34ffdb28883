#include "tests/backend/toy.h"

#include "ir/build.h"
#include "ir/parts.h"
#include "runtime/machine.h"

#include <stdlib.h>
#include <string.h>

/* Memory has variables, pointers, an array, and then the stack. The last two sites are a procedure.
 */
enum {
    VARIABLES = 6,
    POINTERS = 8,
    ARRAY = 16,
    STACK = 48,
    PROCEDURE = TOY_SITES - 2,
    LINK_BITS = 10,
    COUNTERS_OF_SITE = 8
};

static const IrRegister s = {0, 2, LINK_BITS}, f = {8, 2, LINK_BITS}, tick = {16, 4, 32};
static const IrRegister data[] = {{24, 8, 64}, {32, 8, 64}, {40, 1, 8}};

static uint64_t scattered(unsigned index)
{
    return random_mix(index) & UINT8_MAX;
}

static uint64_t in_bytes(unsigned index)
{
    return index / 8;
}

static const IrTable tables[] = {{"scattered", scattered, UINT8_MAX, 0},
                                 {"in_bytes", in_bytes, 63, 0}};
static const Machine machine = {.memory_words = TOY_WORDS,
                                .word_bits = 48,
                                .state_size = TOY_REGISTERS * sizeof(uint64_t),
                                .tables = tables,
                                .table_count = 2};

/* ---- Lifting. What a site does depends on the seed alone, and its versions on the state. ---- */

static Value any_address(Ir *ir, Random *random)
{
    uint64_t number = random_below(random, 4);
    switch (random_below(random, 6)) {
    case 0:
        return ir_addi(ir, ir_get(ir, s), number);
    case 1:
        return ir_subi(ir, ir_get(ir, f), 1 + number);
    case 2:
        return ir_addi(ir, ir_andi(ir, ir_get(ir, tick), 7), ARRAY + number);
    case 3:
        return ir_andi(ir, ir_load(ir, ir_const(ir, POINTERS + number)), UINT8_MAX);
    default:
        return ir_const(ir, random_below(random, VARIABLES));
    }
}

static Value any_value(Ir *ir, Random *random)
{
    switch (random_below(random, 12)) {
    case 0:
    case 1:
        return ir_const(ir, random_below(random, 100));
    case 2:
    case 3:
        return ir_get(ir, data[random_below(random, 3)]);
    case 4: {
        Value value = any_value(ir, random);
        if (random_one_in(random, 2))
            return ir_lookup(ir, 0, value);
        if (random_one_in(random, 2))
            return ir_lookup(ir, 1, ir_clz(ir, value));
        return ir_steady_select(ir, ir_lti(ir, value, 90), value, any_value(ir, random));
    }
    case 5:
        return random_one_in(random, 4) ? ir_meter(ir) : ir_get(ir, s);
    case 6: {
        static const IrOp ops[] = {IR_ADD, IR_SUB, IR_XOR, IR_LT};
        Value a = any_value(ir, random), b = any_value(ir, random);
        return ir_andi(ir, ir_binary(ir, ops[random_below(random, 4)], a, b), UINT16_MAX);
    }
    default:
        return ir_load(ir, any_address(ir, random));
    }
}

static void lift_statement(Ir *ir, Random *random)
{
    Value value = any_value(ir, random);
    switch (random_below(random, 9)) {
    case 0: { /* The registers are a queue. */
        Value first = ir_get(ir, data[0]);
        ir_set(ir, data[0], value);
        ir_set(ir, data[1 + random_below(random, 2)], first);
        break;
    }
    case 1:
        ir_expect(ir, ir_lti(ir, value, UINT64_C(40) << random_below(random, 12)), "kind");
        break;
    case 2: {
        Value counter = any_address(ir, random), count = ir_load(ir, counter);
        ir_require(ir, ir_lti(ir, count, UINT32_MAX), "range");
        ir_store(ir, counter, ir_andi(ir, ir_addi(ir, count, 1), UINT16_MAX));
        break;
    }
    case 3:
        ir_charge_value(ir, ir_andi(ir, value, 3));
        break;
    case 4: /* Pointers seldom change, so that loops rely on them. */
        if (random_one_in(random, 3))
            ir_store(ir, ir_const(ir, POINTERS + random_below(random, 4)),
                     ir_addi(ir, ir_andi(ir, value, 15), ARRAY));
        break;
    default:
        ir_store(ir, any_address(ir, random), value);
    }
}

static IrBlock *lift_exit(Ir *ir, Random *random, unsigned site)
{
    uint64_t next = site + 1 == PROCEDURE ? 1 : site + 2, kind = random_below(random, 6);
    if (site == TOY_SITES - 1) {
        Value frame = ir_get(ir, f), link = ir_load(ir, frame);
        ir_set(ir, s, ir_subi(ir, frame, 1));
        ir_set(ir, f, link);
        return ir_finish(ir, IR_EXIT_JUMP, ir_addi(ir, ir_extract(ir, link, LINK_BITS, 3), 1), 0,
                         0);
    }
    if (site < PROCEDURE && kind < 2) {
        Value frame = ir_addi(ir, ir_get(ir, s), 1);
        ir_store(ir, frame, ir_ori(ir, ir_get(ir, f), (next - 1) << LINK_BITS));
        ir_set(ir, f, frame);
        ir_set(ir, s, ir_addi(ir, frame, 1));
        return ir_finish(ir, IR_EXIT_GOTO, (Value){0}, PROCEDURE + 1, 0);
    }
    if (site == PROCEDURE || kind == 2)
        return ir_finish(ir, IR_EXIT_GOTO, (Value){0}, next, 0);
    uint64_t other = random_one_in(random, 8) ? TOY_OUTSIDE : 1 + random_below(random, site + 1);
    Value mask = ir_const(ir, (UINT64_C(2) << random_below(random, 6)) - 1);
    Value often = ir_and(ir, ir_lookup(ir, 0, ir_get(ir, tick)), mask);
    bool goes_on = random_one_in(random, 2);
    return ir_finish(ir, IR_EXIT_BRANCH, often, goes_on ? next : other, goes_on ? other : next);
}

static IrBlock *lift(Ir *ir, uint64_t seed, unsigned site, bool counted)
{
    Random random = {random_mix(seed) + site};
    bool noted;
    ir_begin_block(ir);
    ir_begin_operation(ir);
    ir_charge(ir, 1 + site);
    ir_require(ir, ir_lti(ir, ir_get(ir, s), TOY_WORDS - 8), "stack");
    ir_set(ir, tick, ir_addi(ir, ir_get(ir, tick), 1));
    for (uint64_t count = 1 + random_below(&random, 5); count; count--)
        lift_statement(ir, &random);
    if (counted)
        ir_note_cycles(ir, &noted);
    return lift_exit(ir, &random, site);
}

/* ---- Running ---- */

/* Returns version_count if no version holds. */
static unsigned version_that_holds(const Toy *toy, const SitePlan *site, uint64_t cycles_left,
                                   uint64_t *values)
{
    unsigned version = 0;
    values[0] = 0;
    for (unsigned i = 0; version < site->version_count && i < site->versions[version].block->length;
         i++) {
        const IrInstruction *instruction = &site->versions[version].block->code[i];
        values[i] = instruction->op == IR_METER
                        ? cycles_left
                        : ir_evaluate_one(instruction, &toy->arena->context, values);
        if (instruction->op == IR_GUARD && !values[instruction->in[0].id]) {
            version++;
            i = 0;
        }
    }
    return version;
}

static unsigned site_at(uint64_t key)
{
    return key == TOY_OUTSIDE ? 0 : (unsigned)key - 1;
}

static void add_version(Toy *toy, unsigned number, const IrBlock *block, bool counted)
{
    /* Where two versions hold, a merged tree may run either. So they share their counters. */
    SitePlan *site = &toy->sites[number];
    site->versions[site->version_count++] =
        (VersionPlan){.block = block,
                      .counter = counted ? COUNTERS_OF_SITE * (number + 1) : 0,
                      .logged = counted && (number % 3 == 1 || block->exit == IR_EXIT_JUMP)};
}

static void rehearse(Toy *toy, bool counted)
{
    const IrContext *context = &toy->arena->context;
    uint64_t values[IR_MAX_INSTRUCTIONS];
    Ir *ir = ir_create(context);
    for (unsigned number = 0; toy->run_count < TOY_RUNS; toy->run_count++) {
        SitePlan *site = &toy->sites[number];
        unsigned version = version_that_holds(toy, site, 0, values);
        if (version == site->version_count) {
            IrBlock *block =
                version < SITE_MAX_VERSIONS ? lift(ir, toy->seed, number, counted) : NULL;
            if (!block)
                break;
            add_version(toy, number, block, counted);
            ir_evaluate(block, context, values);
        }
        if (!number && toy->run_count < TOY_RUNS / 2)
            toy->rehearsed = toy_save(toy, 0, 0);
        const IrBlock *block = site->versions[version].block;
        toy->runs[toy->run_count].site = number;
        toy->runs[toy->run_count].version = version;
        ir_note_reads(block, context, values, toy->runs[toy->run_count].reads);
        number = site_at(ir_commit(block, context, values));
    }
    ir_destroy(ir);
}

static bool is_whole(const Toy *toy)
{
    for (unsigned i = 0; i < TOY_SITES; i++)
        if (!toy->sites[i].version_count)
            return false;
    return toy->run_count == TOY_RUNS;
}

/* A program that stops early, or leaves a site out, gives way to another. */
Toy *toy_create(uint64_t seed, bool counted)
{
    Toy *toy = calloc(1, sizeof *toy);
    Random random = {seed};
    toy->arena = arena_create(&machine);
    toy->seed = seed;
    for (unsigned i = 0; i < TOY_SITES; i++) {
        toy->targets[i] = (JumpTarget){i + 1, 1};
        toy->sites[i] =
            (SitePlan){.key = i + 1, .targets = toy->targets, .target_count = TOY_SITES};
    }
    toy->plan = (RegionPlan){.layout = &toy->arena->layout,
                             .sites = toy->sites,
                             .site_count = TOY_SITES,
                             .identity = 1,
                             .compares_targets = seed % 4 >= 2};
    if (seed % 2)
        memcpy(toy->plan.pinned, (IrRegister[]){s, f, data[0], data[1]}, sizeof toy->plan.pinned);
    ToyState state = {.registers = {STACK + 8, STACK + 6, random_below(&random, 500), 7, 9, 3}};
    for (unsigned i = 0; i < TOY_WORDS; i++)
        state.memory[i] = random_below(&random, i >= POINTERS && i < ARRAY ? STACK + 12 : 100);
    toy_load(toy, &state);
    rehearse(toy, counted);
    if (is_whole(toy))
        return toy;
    toy_destroy(toy);
    return toy_create(random_next(&random), counted);
}

void toy_destroy(Toy *toy)
{
    for (unsigned i = 0; i < TOY_SITES; i++)
        for (unsigned j = 0; j < toy->sites[i].version_count; j++)
            free((void *)toy->sites[i].versions[j].block);
    arena_destroy(toy->arena);
    free(toy);
}

RegionSource *toy_source(const Toy *toy)
{
    RegionSource *source = source_create(&toy->plan, &toy->arena->context);
    for (unsigned i = 0; i < toy->run_count; i++) {
        unsigned tree = source->region->sites[toy->runs[i].site].plain + toy->runs[i].version;
        buffer_add(&source->runs, &(IrRun){(int)tree, toy->runs[i].reads}, sizeof(IrRun));
    }
    buffer_add(&source->runs, &(IrRun){RUN_UNSEEN, NULL}, sizeof(IrRun));
    return source;
}

ToyState toy_disturb(const Toy *toy, Random *random)
{
    ToyState state = toy->rehearsed;
    state.registers[2] = random_below(random, 500);
    state.meter = random_below(random, TOY_MOST_CYCLES) << METER_STEP_BITS;
    for (uint64_t count = random_below(random, 3); count; count--) {
        uint64_t word = random_below(random, STACK + 16);
        switch (random_below(random, 6)) {
        case 0:
            state.registers[random_below(random, 2)] =
                random_one_in(random, 2) ? word : TOY_WORDS - random_below(random, 16);
            break;
        case 1:
            state.marks[word] = 1;
            break;
        case 2:
            state.memory[POINTERS + random_below(random, 4)] = word << random_one_in(random, 4);
            break;
        case 3: /* A store through this pointer changes another. */
            state.memory[POINTERS + random_below(random, 4)] = POINTERS + word % 4;
            break;
        default:
            state.memory[word] = random_next(random) >> (16 + random_below(random, 48));
        }
    }
    return state;
}

void toy_load(const Toy *toy, const ToyState *state)
{
    Arena *arena = toy->arena;
    memcpy(arena->context.state, state->registers, sizeof state->registers);
    memcpy(arena->context.memory, state->memory, sizeof state->memory);
    memcpy(arena->marks, state->marks, sizeof state->marks);
    memcpy(arena->counters, state->counters, sizeof state->counters);
}

ToyState toy_save(const Toy *toy, uint64_t exit_key, uint64_t meter)
{
    const Arena *arena = toy->arena;
    ToyState state = {.exit_key = exit_key, .meter = meter};
    memcpy(state.registers, arena->context.state, sizeof state.registers);
    memcpy(state.memory, arena->context.memory, sizeof state.memory);
    memcpy(state.marks, arena->marks, sizeof state.marks);
    memcpy(state.counters, arena->counters, sizeof state.counters);
    memcpy(state.log, arena->log, arena->counters[COUNTER_LOGGED]);
    return state;
}

static void count(Arena *arena, const VersionPlan *version, const uint64_t *values, LogEntry entry)
{
    const IrBlock *block = version->block;
    bool second = block->exit == IR_EXIT_BRANCH && !values[block->selector.id];
    arena->counters[version->counter + (second ? COUNTER_SECOND_TARGET : 0)]++;
    for (unsigned i = 0; i < block->note_count; i++)
        arena->counters[version->counter + COUNTER_NOTES + i] += values[block->notes[i].id];
    if (version->logged) {
        arena->log[arena->counters[COUNTER_LOGGED] / sizeof entry] = entry;
        arena->counters[COUNTER_LOGGED] += sizeof entry;
    }
}

ToyState toy_run_blocks(const Toy *toy, const ToyState *start)
{
    uint64_t values[IR_MAX_INSTRUCTIONS], meter = start->meter;
    toy_load(toy, start);
    for (const SitePlan *site = toy->sites;;) {
        unsigned number = version_that_holds(toy, site, meter >> METER_STEP_BITS, values);
        if (number == site->version_count)
            return toy_save(toy, site->key | EXIT_FAILED, meter);
        const VersionPlan *version = &site->versions[number];
        if (values[version->block->cycles.id] > meter >> METER_STEP_BITS)
            return toy_save(toy, site->key | EXIT_LATE, meter);
        meter -= meter_cost(values[version->block->cycles.id], version->block->steps);
        uint64_t key = ir_commit(version->block, &toy->arena->context, values);
        if (version->counter)
            count(toy->arena, version, values, (LogEntry){version->counter, key, meter});
        site = &toy->sites[site_at(key)];
    }
}
