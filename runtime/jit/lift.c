/* Strings a front end's operations into a block. */
#include "runtime/counting/calls.h"
#include "runtime/jit/lift_block.h"
#include "runtime/trap.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum {
    RECALLED_WORDS = 8 /* A loop that is unrolled seldom has more. */
};

static bool is_movable(const Lifting *lifting)
{
    return lifting->site->key & KEY_MOVABLE;
}

static bool is_latest_word(const Lifting *lifting, uint64_t address)
{
    return lifting->word_count && lifting->latest_word == address;
}

/* Whether the block has just taken the word as a constant, or did on a loop's last round. */
static bool has_taken(const Lifting *lifting, uint64_t address, WordUse use)
{
    unsigned recalled = lifting->repeats ? RECALLED_WORDS : 0;
    for (unsigned i = lifting->word_count; i-- > 0 && recalled-- > 0;)
        if (lifting->words[i] == address && lifting->uses[i] == use)
            return true;
    return is_latest_word(lifting, address);
}

static bool may_be_constant(const Lifter *lifter, uint64_t address)
{
    return address < lifter->vm->machine->memory_words &&
           lifter->progress->word_count < MAX_WORDS &&
           !ir_has_stored(lifter->ir, address - lifter->progress->shift);
}

static Value take_as_constant(Lifter *lifter, uint64_t address, WordUse use)
{
    Lifting *lifting = lifter->progress;
    if (!has_taken(lifting, address, use)) {
        lifting->uses[lifting->word_count] = (uint8_t)use;
        lifting->words[lifting->word_count++] = address;
    }
    lifting->latest_word = address;
    return ir_const(lifter->ir, lifter->vm->memory[address]);
}

uint64_t lift_true_address(const Lifter *lifter, uint64_t address)
{
    return address + lifter->progress->shift - lifter->progress->distance;
}

Value lift_fetch(Lifter *lifter, uint64_t address)
{
    Lifting *lifting = lifter->progress;
    address = lift_true_address(lifter, address);
    if (lifting->code_word == VM_NEVER)
        lifting->code_word = address;
    if (may_be_constant(lifter, address)) {
        if (lifting->distance || has_taken(lifting, address, WORD_CODE) ||
            !code_marks_review(lifting->engine, address, WORD_CODE))
            return take_as_constant(lifter, address, WORD_CODE);
        lifting->volatile_word = address + 1;
    }
    lift_fix_in_place(lifter);
    Value word = ir_load(lifter->ir, ir_const(lifter->ir, address - lifting->shift));
    if (lifting->engine->archive && lifting->stored_count < MOST_STORED_CODE &&
        address < lifter->vm->machine->memory_words && ir_has_stored(lifter->ir, address))
        lifting->stored[lifting->stored_count++] =
            (StoredCode){lifting->steps, address, ir_sample(lifter->ir, word)};
    return word;
}

static bool is_steady(const Lifter *lifter, uint64_t address)
{
    return !is_movable(lifter->progress) && may_be_constant(lifter, address) &&
           !code_marks_review(lifter->progress->engine, address, WORD_DESCRIPTOR);
}

Value lift_fetch_steady(Lifter *lifter, uint64_t address)
{
    if (is_steady(lifter, lift_true_address(lifter, address)))
        return take_as_constant(lifter, lift_true_address(lifter, address), WORD_DESCRIPTOR);
    return ir_load(lifter->ir, ir_const(lifter->ir, address));
}

Value lift_fetch_descriptor(Lifter *lifter, uint64_t address)
{
    Ir *ir = lifter->ir;
    if (lift_trusts_data(lifter) || !is_steady(lifter, lift_true_address(lifter, address)))
        return lift_fetch_steady(lifter, address);
    return ir_const(ir, ir_pin(ir, ir_load(ir, ir_const(ir, address)), "changed descriptor"));
}

bool lift_is_marked(const Lifter *lifter, uint64_t address)
{
    return is_latest_word(lifter->progress, lift_true_address(lifter, address));
}

Value lift_code_address(Lifter *lifter, uint64_t address)
{
    const Lifting *lifting = lifter->progress;
    if (!is_movable(lifting))
        return ir_const(lifter->ir, address);
    return movable_address(lifting->engine, lifting->site->key, address - lifting->distance);
}

Value lift_job(Lifter *lifter, uint64_t job)
{
    const Lifting *lifting = lifter->progress;
    if (!is_movable(lifting))
        return ir_const(lifter->ir, job);
    return movable_job(lifting->engine, lifting->site->key, lifting->keys[lifting->steps], job);
}

bool lift_is_movable(const Lifter *lifter)
{
    return is_movable(lifter->progress);
}

void lift_fix_in_place(Lifter *lifter)
{
    if (is_movable(lifter->progress)) {
        lifter->progress->is_fixed = true;
        ir_decline(lifter->ir);
    }
}

bool lift_trusts_data(const Lifter *lifter)
{
    return policy_trusts_data(&lifter->progress->engine->policy);
}

bool lift_is_in_large_program(const Lifter *lifter)
{
    return policy_sees_large_program(&lifter->progress->engine->policy);
}

bool lift_has_failed(const Lifter *lifter, const char *reason)
{
    const Lifting *lifting = lifter->progress;
    for (unsigned i = 0; i < lifting->failure_count; i++)
        if (strcmp(lifting->failures[i], reason) == 0)
            return true;
    return false;
}

uint64_t lift_setup_value(Engine *engine, IrRegister reg)
{
    SetupValue known = {reg, ir_read_register(&engine->arena->context, reg)};
    for (size_t i = 0; i < BUFFER_COUNT(SetupValue, engine->workbench.setup); i++)
        if (BUFFER_ITEMS(SetupValue, engine->workbench.setup)[i].reg.offset == reg.offset)
            return known.value;
    buffer_add(&engine->workbench.setup, &known, sizeof known);
    return known.value;
}

uint64_t lift_setup(Lifter *lifter, IrRegister reg)
{
    return lift_setup_value(lifter->progress->engine, reg);
}

/* Where one guess has been wrong, later ones of its kind in the block are likely to be wrong too.
 */
Value lift_guess(Lifter *lifter, Value flag, const char *reason)
{
    Lifting *lifting = lifter->progress;
    Ir *ir = lifter->ir;
    if (ir_is_const(ir, flag) || ir_declined(ir) || !policy_may_guess(lifting->site->discards) ||
        lifting->varied_count == MAX_VARIED)
        return flag;
    for (unsigned i = 0; i < lifting->varied_count; i++)
        if (lifting->varied[i] == reason)
            return flag;
    if (guess_is_open(lifting->engine, lifting->keys[lifting->steps], reason, ir_sample(ir, flag)))
        return ir_const(ir, ir_expect(ir, flag, reason));
    lifting->varied[lifting->varied_count++] = reason;
    return flag;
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
    lifter->progress->falls_through = !ir_maximum(lifter->ir, condition);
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

static bool avoids_repeats(const Lifting *lifting)
{
    const Engine *engine = lifting->engine;
    return policy_avoids_repeats(&engine->policy, engine->movables.by_content.count != 0);
}

/* How many operations ago the block was last at a key, or 0. */
static unsigned steps_since(const Lifting *lifting, uint64_t key)
{
    for (unsigned i = key > lifting->highest_key ? 0 : lifting->steps; i-- > 0;)
        if (lifting->keys[i] == key)
            return lifting->steps - i;
    return 0;
}

/* A loop whose branches are all decided is followed round, in the hope that it soon ends. */
static bool goes_round(Lifting *lifting, unsigned body)
{
    const Engine *engine = lifting->engine;
    if (is_movable(lifting) || engine->vm->tally || engine->archive ||
        !policy_unrolls(&engine->policy, body, lifting->repeats))
        return false;
    lifting->repeats++;
    return true;
}

static bool block_continues(Lifting *lifting, uint64_t tag)
{
    uint64_t next = lifting->target[0];
    if (lifting->exit != IR_EXIT_GOTO)
        return false;
    unsigned body = steps_since(lifting, next);
    if (body)
        return !ir_is_crowded(lifting->engine->workbench.ir) && goes_round(lifting, body);
    bool has_left_loop = lifting->repeats != 0;
    lifting->repeats = 0;
    if (ir_is_crowded(lifting->engine->workbench.ir))
        return false;
    if (is_movable(lifting))
        return true;
    if (lifting->falls_through && !has_left_loop && avoids_repeats(lifting))
        return false;
    if (has_left_loop && !policy_has_room_to_unroll(BLOCK_MAX_STEPS - lifting->steps))
        return false;
    return !policy_ends_block_at_site(lifting->steps) ||
           !site_find(&lifting->engine->sites, next | tag);
}

/* The block is to hold only while the operation's words are those of its tally. */
static void tie_to_tally(Lifter *lifter, uint64_t key)
{
    Lifting *lifting = lifter->progress;
    OperationTally *tally = tally_at(lifting->engine->vm, lifter->cpu, key);
    lifting->counted[lifting->steps].tally = tally;
    if (!tally) {
        ir_decline(lifter->ir);
        return;
    }
    if (is_segment_place(tally->place)) /* count_block() ties it to its segment instead. */
        return;
    const Instruction *instruction = &tally->instruction;
    const Space *space = &lifter->vm->machine->spaces[instruction->space];
    for (uint64_t at = instruction->address;
         at < instruction->address + instruction->words && at < space->words; at++) {
        if (ir_has_stored(lifter->ir, space->base + at))
            ir_decline(lifter->ir);
        else if (!tally->patched)
            ir_pin(lifter->ir, lift_fetch(lifter, space->base + at), "patched code");
    }
}

/* The log gives only the cycle at a block's end, so all that follows a call must have a fixed cost.
 */
static void count_operation(Lifter *lifter)
{
    Lifting *lifting = lifter->progress;
    CountedOperation *counted = &lifting->counted[lifting->steps];
    counted->fixed = (uint32_t)ir_note_cycles(lifter->ir, &counted->has_note);
    if (lifting->has_called && counted->has_note)
        ir_decline(lifter->ir);
    lifting->has_called |= calls_must_hear(lifter->vm, counted->tally, lifting->target[0]);
}

/* A block that ran on into or out of an overlay would hold only while both parts were in memory. */
static bool crosses_overlay(const Engine *engine, uint64_t from, uint64_t to)
{
    enum {
        NEAR = 16
    };
    return from != VM_NEVER && to - from + NEAR > 2 * NEAR &&
           (code_marks_is_overlaid(engine, from) || code_marks_is_overlaid(engine, to));
}

/* Returns false if an operation was declined; lifting->steps then counts those before it. */
static bool lift_operations(Lifting *lifting, unsigned limit)
{
    const Site *site = lifting->site;
    const Vm *vm = lifting->engine->vm;
    Ir *ir = lifting->engine->workbench.ir;
    const Seating *seating = &lifting->engine->seats.of[lifting->engine->seats.cpu];
    Lifter lifter = {ir, vm, seating->seat, lifting};
    lifting->shift = seating->shift;
    lifting->steps = lifting->word_count = lifting->repeats = 0;
    lifting->varied_count = lifting->stored_count = 0;
    lifting->has_called = lifting->is_fixed = false;
    lifting->volatile_word = lifting->highest_key = 0;
    lifting->code_word = VM_NEVER;
    lifting->target[0] =
        lift_pretended_key(lifting, movable_real_key(lifting->engine, site->key) & KEY_MASK);
    ir_begin_block(ir);
    do {
        uint64_t key = lifting->keys[lifting->steps] = lifting->target[0];
        lifting->highest_key = key > lifting->highest_key ? key : lifting->highest_key;
        if (trap_is_breakpoint(vm, lifter.cpu, key))
            return false;
        uint64_t previous_word = lifting->code_word;
        lifting->code_word = VM_NEVER;
        lifting->ended = lifting->falls_through = false;
        lifting->starts[lifting->steps] = ir_sample_cycles(ir);
        ir_begin_operation(ir);
        if (vm->tally)
            tie_to_tally(&lifter, key);
        vm->machine->lift(&lifter, key);
        if (vm->tally && !ir_declined(ir))
            count_operation(&lifter);
        if (ir_declined(ir) || !lifting->ended ||
            crosses_overlay(lifting->engine, previous_word, lifting->code_word))
            return false;
    } while (++lifting->steps < limit && block_continues(lifting, tag_of(site->key)));
    return true;
}

static void begin_lifting(Lifting *lifting, Engine *engine, const Site *site)
{
    lifting->engine = engine;
    lifting->site = site;
    lifting->distance = lifting->failure_count = 0;
    for (unsigned i = 0; i < site->version_count; i++) {
        const IrInstruction *guard = site_evaluate(engine, &site->versions[i]);
        if (guard)
            lifting->failures[lifting->failure_count++] = guard->reason;
    }
}

IrBlock *lift_block(Lifting *lifting, unsigned limit)
{
    while (!lift_operations(lifting, limit)) {
        limit = lifting->steps;
        if (!limit)
            return NULL;
    }
    /* A loop that has not ended is left to a block of its own. */
    if (lifting->repeats && !lifting->site->limit)
        return lift_block(lifting, lifting->steps - lifting->repeats);
    return ir_finish(lifting->engine->workbench.ir, lifting->exit, lifting->selector,
                     lifting->target[0], lifting->target[1]);
}

bool engine_fetches_stale_word(Engine *engine, unsigned cpu)
{
    Lifting lifting;
    seats_turn_to(engine, cpu);
    Site site = {.key = key_of(engine, cpu)};
    begin_lifting(&lifting, engine, &site);
    Buffer changed = {0};
    bool fetches = false;
    code_marks_turn_back(engine, &changed);
    seat_take(engine);
    lift_operations(&lifting, 1);
    seat_leave(engine);
    for (size_t i = 0; i < BUFFER_COUNT(uint64_t, changed); i += 2) {
        const uint64_t *pair = BUFFER_ITEMS(uint64_t, changed) + i;
        engine->vm->memory[pair[0]] = pair[1];
        for (unsigned j = 0; j < lifting.word_count; j++)
            fetches |= lifting.words[j] == pair[0];
    }
    buffer_free(&changed);
    return fetches;
}

static bool keep_version(const Lifting *lifting, Site *site, Version *version)
{
    Engine *engine = lifting->engine;
    /* Verifying is a twentieth of the cost of translating, so it is left to tests and `validate`.
     */
    const char *fault =
        engine->policy.budget.is_timed ? NULL : ir_verify(version->block, &engine->arena->context);
    if (fault) {
        vm_stop(engine->vm, STOP_INTERNAL, "the block at key %" PRIx64 " has %s", site->key, fault);
        return false;
    }
    bool kept =
        !engine->vm->tally ||
        (version->counted = count_block(engine, version->block, lifting->counted, lifting->keys));
    unsigned words = is_movable(lifting) ? 0 : lifting->word_count; /* Its piece has them. */
    kept = kept && code_marks_reserve(engine, site, words);
    for (unsigned i = 0; kept && i < words; i++)
        kept = code_marks_add(engine, site, lifting->words[i], (WordUse)lifting->uses[i]);
    engine->vm->statistics.lifted_blocks++;
    if (engine->vm->machine->job_mask && words)
        movable_note_job(engine, site->key);
    if (lifting->volatile_word)
        site->volatile_word = lifting->volatile_word;
    if (!kept)
        engine_out_of_memory(engine);
    else if (engine->options.inspect_block)
        engine->options.inspect_block(engine->options.context, version->block);
    return kept;
}

static void note_block_ends(const Lifting *lifting, uint64_t tag)
{
    uint64_t end = ir_sample_cycles(lifting->engine->workbench.ir);
    for (unsigned i = 1; i < lifting->steps && end <= UINT16_MAX; i++)
        lifting->engine->workbench.block_ends[chain_slot(lifting->keys[i] | tag)] =
            (BlockEnd){(uint16_t)lifting->keys[i], (uint16_t)(end - lifting->starts[i])};
}

bool lift_version(Engine *engine, Site *site, unsigned limit, Version *version)
{
    if (engine_seeks_speed(engine) && policy_expects_refusal(site->refusals++))
        return false;
    Lifting lifting;
    begin_lifting(&lifting, engine, site);
    IrBlock *block =
        is_movable(&lifting) ? lift_movable_block(&lifting, limit) : lift_block(&lifting, limit);
    if (!block)
        return false;
    site->refusals = 0;
    /* Blocks are cut short to narrow a difference, which must not change the run that showed it. */
    if (!site->limit)
        note_block_ends(&lifting, tag_of(site->key));
    *version = (Version){.block = site_copy_block(engine, block, ir_block_size(block))};
    free(block);
    if (version->block && keep_version(&lifting, site, version)) {
        archive_note_version(engine, site->key, version->block,
                             &(LiftedOperations){lifting.keys, version->counted, lifting.stored,
                                                 lifting.stored_count});
        return true;
    }
    heap_free(&engine->heap, version->block);
    return false;
}
