/* Strings a front end's operations into a block. */
#include "runtime/jit/jit.h"

#include <inttypes.h>
#include <stdlib.h>

enum {
    MAX_WORDS = 4 * BLOCK_MAX_STEPS,
    JOINING_STEPS = 40 /* a block this long ends where another begins */
};

typedef struct Lifting {
    Engine *engine;
    uint64_t words[MAX_WORDS]; /* fetched as constants */
    unsigned word_count;
    uint64_t keys[BLOCK_MAX_STEPS], cycles[BLOCK_MAX_STEPS];
    unsigned steps;
    bool ended;
    IrExit exit;
    Value selector;
    uint64_t target[2];
} Lifting;

Value lift_fetch(Lifter *lifter, uint64_t address)
{
    Lifting *lifting = lifter->progress;
    Ir *ir = lifter->ir;
    if (address >= lifter->vm->machine->memory_words || lifting->word_count == MAX_WORDS ||
        watch_is_volatile(lifting->engine, address) || ir_has_stored(ir, address))
        return ir_load(ir, ir_const(ir, address));
    if (!lifting->word_count || lifting->words[lifting->word_count - 1] != address)
        lifting->words[lifting->word_count++] = address;
    return ir_const(ir, lifter->vm->memory[address]);
}

static void end_operation(Lifter *lifter, IrExit exit, Value selector, uint64_t first,
                          uint64_t second)
{
    Lifting *lifting = lifter->progress;
    lifting->ended = true;
    lifting->exit = exit;
    lifting->selector = selector;
    lifting->target[0] = first;
    lifting->target[1] = second;
}

void lift_next(Lifter *lifter, uint64_t key)
{
    end_operation(lifter, IR_EXIT_GOTO, (Value){0}, key, 0);
}

void lift_branch(Lifter *lifter, Value condition, uint64_t taken, uint64_t otherwise)
{
    if (ir_is_const(lifter->ir, condition) || taken == otherwise)
        lift_next(lifter, ir_sample(lifter->ir, condition) ? taken : otherwise);
    else
        end_operation(lifter, IR_EXIT_BRANCH, condition, taken, otherwise);
}

void lift_jump(Lifter *lifter, Value key)
{
    if (ir_is_const(lifter->ir, key))
        lift_next(lifter, ir_sample(lifter->ir, key));
    else
        end_operation(lifter, IR_EXIT_JUMP, key, 0, 0);
}

static bool goes_on(const Lifting *lifting, uint64_t tag)
{
    uint64_t next = lifting->target[0];
    if (lifting->exit != IR_EXIT_GOTO || ir_is_crowded(lifting->engine->ir))
        return false;
    for (unsigned i = 0; i < lifting->steps; i++)
        if (lifting->keys[i] == next)
            return false;
    return lifting->steps < JOINING_STEPS || !map_get(&lifting->engine->sites, next | tag);
}

/* False if an operation was declined; lifting->steps then counts those before it. */
static bool lift_operations(Lifting *lifting, const Site *site, unsigned limit)
{
    const Vm *vm = lifting->engine->vm;
    Ir *ir = lifting->engine->ir;
    Lifter lifter = {ir, vm, (unsigned)(site->key >> KEY_BITS), lifting};
    lifting->steps = lifting->word_count = 0;
    lifting->target[0] = site->key & KEY_MASK;
    ir_begin_block(ir);
    do {
        lifting->keys[lifting->steps] = lifting->target[0];
        lifting->ended = false;
        ir_begin_operation(ir);
        vm->machine->lift(&lifter, lifting->target[0]);
        if (vm->tally) {
            Value cycles = ir_cycles(ir);
            bool fixed = ir_is_const(ir, cycles);
            lifting->cycles[lifting->steps] = fixed ? ir_sample(ir, cycles) : VM_NEVER;
            if (!fixed)
                ir_note(ir, cycles);
        }
        if (ir_declined(ir) || !lifting->ended)
            return false;
    } while (++lifting->steps < limit && goes_on(lifting, site->key & ~KEY_MASK));
    return true;
}

static bool add_counters(const Lifting *lifting, const Site *site, Version *version)
{
    Engine *engine = lifting->engine;
    version->operations = calloc(lifting->steps, sizeof *version->operations);
    if (!version->operations)
        return false;
    for (unsigned i = 0; i < lifting->steps; i++) {
        OperationTally *tally =
            tally_at(engine->vm, (unsigned)(site->key >> KEY_BITS), lifting->keys[i]);
        if (!tally)
            return false;
        version->operations[i] = (CountedOperation){tally, lifting->cycles[i]};
    }
    version->counter = engine->counters_used;
    engine->counters_used += 1 + version->block->note_count;
    return true;
}

static bool keep_version(const Lifting *lifting, Site *site, Version *version)
{
    Engine *engine = lifting->engine;
    const char *fault = ir_verify(version->block, &engine->arena->context);
    if (fault) {
        vm_stop(engine->vm, STOP_INTERNAL, "the block at key %" PRIx64 " has %s", site->key, fault);
        return false;
    }
    bool kept = !engine->vm->tally || add_counters(lifting, site, version);
    for (unsigned i = 0; kept && i < lifting->word_count; i++)
        kept = watch_add(engine, lifting->words[i], site);
    if (!kept)
        engine_out_of_memory(engine);
    else if (engine->options.inspect_block)
        engine->options.inspect_block(engine->options.context, version->block);
    return kept;
}

bool lift_version(Engine *engine, Site *site, unsigned limit, Version *version)
{
    Lifting lifting;
    lifting.engine = engine;
    while (!lift_operations(&lifting, site, limit)) {
        limit = lifting.steps;
        if (!limit)
            return false;
    }
    *version = (Version){.block = ir_finish(engine->ir, lifting.exit, lifting.selector,
                                            lifting.target[0], lifting.target[1])};
    if (version->block && keep_version(&lifting, site, version))
        return true;
    free(version->block);
    free(version->operations);
    return false;
}
