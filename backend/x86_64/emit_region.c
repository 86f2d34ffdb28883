/* The control flow of a region, as write_region.c has it. */
#include "backend/x86_64/direct.h"
#include "backend/x86_64/emit.h"

#include <stdlib.h>
#include <string.h>

enum {
    RETURN = 0xC3,
    TRIED_IN_TURN = 3 /* targets of a computed jump; more are first halved */
};

bool direct_is_usable(void)
{
#ifdef __x86_64__
    /* Every processor that has BMI2 has LZCNT too. */
    return __builtin_cpu_supports("popcnt") && __builtin_cpu_supports("bmi2");
#else
    return false;
#endif
}

void emit_reference(Emitter *emitter, unsigned label)
{
    x86_append(&emitter->references, (uint64_t)label << 32 | emitter->code.text.size, 8);
}

void emit_jump_to(Emitter *emitter, X86Condition condition, unsigned label)
{
    x86_jump(&emitter->code, condition);
    emit_reference(emitter, label);
}

static void place_label(Emitter *emitter, unsigned label)
{
    emitter->labels[label] = emitter->code.text.size;
}

static unsigned label_of(unsigned site, unsigned which)
{
    return LABEL_FIRST_SITE + site * LABELS_OF_SITE + which;
}

static X86Operand counter_at(const Emitter *emitter, size_t counter)
{
    return x86_memory(RDI, emitter->plan->layout->counters + sizeof(uint64_t) * counter);
}

static void emit_count(Emitter *emitter, size_t counter, X86Operand amount)
{
    x86_arithmetic(&emitter->code, X86_ADD, counter_at(emitter, counter), amount);
}

static void emit_leave(Emitter *emitter, X86Operand key, bool may_chain)
{
    const RegionPlan *plan = emitter->plan;
    x86_load(&emitter->code, RAX, key, 8);
    if (plan->tag)
        x86_arithmetic(&emitter->code, X86_OR, x86_register(RAX), x86_number(plan->tag));
    emit_jump_to(emitter, ALWAYS, may_chain && !plan->alone ? LABEL_CHAIN : LABEL_LEAVE);
}

static void emit_log(Emitter *emitter, const VersionPlan *version, X86Operand key)
{
    X86Operand fields[] = {x86_number(version->counter), key, x86_register(RSI)};
    x86_load(&emitter->code, RAX, counter_at(emitter, COUNTER_LOGGED), 8);
    for (size_t i = 0; i < sizeof fields / sizeof *fields; i++) {
        X86Operand field = x86_memory(RDI, emitter->plan->layout->log + sizeof(uint64_t) * i);
        field.index = RAX;
        x86_store(&emitter->code, field, fields[i], 8);
    }
    emit_count(emitter, COUNTER_LOGGED, x86_number(sizeof(LogEntry)));
}

/* The block is leaving by its first or second way out, for this key. */
static void emit_tally(Emitter *emitter, const VersionPlan *version, unsigned way, X86Operand key)
{
    if (version->counter)
        emit_count(emitter, version->counter + (way ? COUNTER_SECOND_TARGET : 0), x86_number(1));
    if (version->logged)
        emit_log(emitter, version, key);
}

/* The label of the site that a way out leads to, or 0 if that is elsewhere. */
static unsigned label_for(const Emitter *emitter, unsigned way)
{
    int site = region_find_site(emitter->plan, emitter->block->target[way]);
    return site < 0 ? 0 : label_of((unsigned)site, 0);
}

/* `next` is the label that will follow this code, if any. */
static void emit_goto(Emitter *emitter, const VersionPlan *version, unsigned way, unsigned next)
{
    X86Operand key = x86_number(version->block->target[way]);
    unsigned label = label_for(emitter, way);
    emit_tally(emitter, version, way, key);
    if (!label)
        emit_leave(emitter, key, true);
    else if (label != next)
        emit_jump_to(emitter, ALWAYS, label);
}

/* Falls through to the likelier way. */
static void emit_branch(Emitter *emitter, const VersionPlan *version, unsigned next)
{
    unsigned rarer = version->taken[1] < version->taken[0];
    X86Condition condition = emit_test(emitter, version->block->selector) ^ rarer;
    if (!version->counter) {
        const RegionPlan *plan = emitter->plan;
        unsigned label = label_for(emitter, rarer);
        if (!label)
            x86_load(&emitter->code, RAX, x86_number(version->block->target[rarer] | plan->tag), 8);
        emit_jump_to(emitter, condition, label ? label : plan->alone ? LABEL_LEAVE : LABEL_CHAIN);
        emit_goto(emitter, version, !rarer, next);
        return;
    }
    x86_jump(&emitter->code, condition);
    size_t end = emitter->code.text.size;
    emit_goto(emitter, version, !rarer, 0);
    x86_aim(&emitter->code, end, emitter->code.text.size);
    emit_goto(emitter, version, rarer, next);
}

typedef struct {
    uint64_t key;
    unsigned label;
} Target;

static int lowest_key_first(const void *left, const void *right)
{
    const Target *a = left, *b = right;
    return (a->key > b->key) - (a->key < b->key);
}

/* A binary search for the key in RDX, which leaves the region if it is none of these. */
static void emit_search(Emitter *emitter, const Target *targets, unsigned count)
{
    X86Code *code = &emitter->code;
    if (count <= TRIED_IN_TURN) {
        for (unsigned i = 0; i < count; i++) {
            x86_arithmetic(code, X86_CMP, x86_register(RDX), x86_number(targets[i].key));
            emit_jump_to(emitter, IF_EQUAL, targets[i].label);
        }
        emit_leave(emitter, x86_register(RDX), true);
        return;
    }
    unsigned half = count / 2;
    x86_arithmetic(code, X86_CMP, x86_register(RDX), x86_number(targets[half].key));
    x86_jump(code, IF_BELOW);
    size_t if_below = code->text.size;
    emit_search(emitter, targets + half, count - half);
    x86_aim(code, if_below, code->text.size);
    emit_search(emitter, targets, half);
}

static void emit_computed_jump(Emitter *emitter, const SitePlan *site, const VersionPlan *version)
{
    Target targets[SITE_MAX_TARGETS];
    unsigned count = 0;
    for (unsigned i = 0; i < site->target_count; i++) {
        int target = region_find_site(emitter->plan, site->targets[i].key);
        if (target >= 0)
            targets[count++] = (Target){site->targets[i].key, label_of((unsigned)target, 0)};
    }
    qsort(targets, count, sizeof *targets, lowest_key_first);
    x86_load(&emitter->code, RDX, emitter->homes[version->block->selector.id], 8);
    emit_tally(emitter, version, 0, x86_register(RDX));
    emit_search(emitter, targets, count);
}

static void emit_meter(Emitter *emitter, unsigned late)
{
    X86Code *code = &emitter->code;
    X86Operand cost = emitter->homes[emitter->block->cycles.id];
    if (cost.kind == X86_NUMBER) {
        cost = x86_number(((uint64_t)cost.number << METER_STEP_BITS) - emitter->block->steps);
    } else {
        x86_load(code, RAX, cost, 8);
        cost = x86_register(RAX);
        x86_op(code, X86_SHIFT_BY_BYTE, SHIFT_LEFT, cost);
        x86_data(code, METER_STEP_BITS, 1);
        x86_arithmetic(code, X86_SUB, cost, x86_number(emitter->block->steps));
    }
    x86_arithmetic(code, X86_CMP, x86_register(RSI), cost);
    emit_jump_to(emitter, IF_LESS, late);
    x86_arithmetic(code, X86_SUB, x86_register(RSI), cost);
}

static void emit_run_count(Emitter *emitter, const SitePlan *site)
{
    size_t offset = sizeof(uint64_t) * run_counter(site->key, emitter->block);
    x86_arithmetic(&emitter->code, X86_ADD, x86_memory(RDI, emitter->plan->layout->runs + offset),
                   x86_number(1));
}

static void emit_site(Emitter *emitter, unsigned number)
{
    const SitePlan *site = &emitter->plan->sites[number];
    for (unsigned i = 0; i < site->version_count; i++) {
        const VersionPlan *version = &site->versions[i];
        const IrBlock *block = emitter->block = version->block;
        place_label(emitter, label_of(number, i));
        emitter->failure = label_of(number, i + 1);
        emit_instructions(emitter);
        emit_meter(emitter, label_of(number, LABEL_LATE));
        emit_effects(emitter);
        if (site->version_count > 1)
            emit_run_count(emitter, site);
        for (unsigned note = 0; note < block->note_count; note++)
            emit_count(emitter, version->counter + COUNTER_NOTES + note,
                       emitter->homes[block->notes[note].id]);
        unsigned next = i + 1 == site->version_count ? label_of(number + 1, 0) : 0;
        if (block->exit == IR_EXIT_GOTO)
            emit_goto(emitter, version, 0, next);
        else if (block->exit == IR_EXIT_BRANCH)
            emit_branch(emitter, version, next);
        else
            emit_computed_jump(emitter, site, version);
    }
}

/* Jumps through a table of distances, each counted from its own end. */
static void emit_entry(Emitter *emitter)
{
    enum {
        LEA_RCX_RELATIVE = 0x0D8D48
    };
    X86Code *code = &emitter->code;
    const RegionPlan *plan = emitter->plan;
    emit_prologue(emitter);
    if (plan->counter) {
        emit_count(emitter, plan->counter, x86_number(1));
        x86_store(code, counter_at(emitter, COUNTER_REGION), x86_number(plan->counter), 8);
    }
    x86_data(code, LEA_RCX_RELATIVE, 7);
    emit_reference(emitter, LABEL_TABLE);
    x86_op(code, X86_LEA, RCX, (X86Operand){X86_MEMORY, RCX, RDX, 2, 4});
    x86_op(code, X86_LOAD_SIGNED, RAX, x86_memory(RCX, (size_t)-4));
    x86_op(code, X86_ADD, RAX, x86_register(RCX));
    x86_op(code, X86_TRANSFER, TRANSFER_JUMP, x86_register(RAX));
}

static X86Operand slot_field(const Emitter *emitter, size_t offset)
{
    return (X86Operand){X86_MEMORY, RDI, R8, 3, (int64_t)(emitter->plan->layout->chain + offset)};
}

static void emit_ways_out(Emitter *emitter)
{
    X86Code *code = &emitter->code;
    const RegionPlan *plan = emitter->plan;
    place_label(emitter, LABEL_CHAIN);
    x86_load(code, RDX, x86_number(~EXIT_FAILED), 8);
    x86_op(code, X86_AND, RDX, x86_register(RAX));
    x86_load(code, R8, x86_number(CHAIN_MULTIPLIER), 8);
    x86_op(code, X86_IMUL, R8, x86_register(RDX));
    x86_op(code, X86_SHIFT_BY_BYTE, SHIFT_RIGHT, x86_register(R8));
    x86_data(code, 64 - CHAIN_SLOT_BITS, 1);
    _Static_assert(sizeof(ChainSlot) == 8 << 2, "a slot's index is shifted by 2, and scaled by 8");
    x86_op(code, X86_SHIFT_BY_BYTE, SHIFT_LEFT, x86_register(R8));
    x86_data(code, 2, 1);
    x86_op(code, X86_CMP, RAX, slot_field(emitter, offsetof(ChainSlot, key)));
    emit_jump_to(emitter, IF_EQUAL, LABEL_ONWARD);
    x86_op(code, X86_CMP, RDX, slot_field(emitter, offsetof(ChainSlot, key)));
    emit_jump_to(emitter, IF_UNEQUAL, LABEL_LEAVE);
    x86_arithmetic(code, X86_CMP, slot_field(emitter, offsetof(ChainSlot, identity)),
                   x86_number(plan->identity));
    emit_jump_to(emitter, IF_EQUAL, LABEL_LEAVE);
    place_label(emitter, LABEL_ONWARD);
    x86_load(code, RDX, slot_field(emitter, offsetof(ChainSlot, entry)), 8);
    emit_epilogue(emitter);
    x86_op(code, X86_TRANSFER, TRANSFER_JUMP, slot_field(emitter, offsetof(ChainSlot, function)));
    emit_after_epilogue(emitter);

    place_label(emitter, LABEL_LEAVE);
    x86_store(code, x86_memory(RDI, plan->layout->exit_key), x86_register(RAX), 8);
    x86_load(code, RAX, x86_register(RSI), 8);
    emit_epilogue(emitter);
    x86_data(code, RETURN, 1);
    emit_after_epilogue(emitter);

    for (unsigned i = 0; i < plan->site_count; i++) {
        place_label(emitter, label_of(i, plan->sites[i].version_count));
        emit_leave(emitter, x86_number(plan->sites[i].key | EXIT_FAILED), true);
        place_label(emitter, label_of(i, LABEL_LATE));
        emit_leave(emitter, x86_number(plan->sites[i].key | EXIT_LATE), false);
    }
    place_label(emitter, LABEL_TABLE);
    for (unsigned i = 0; i < plan->site_count; i++) {
        x86_data(code, 0, 4);
        emit_reference(emitter, label_of(i, 0));
    }
}

Code *direct_compile(const RegionPlan *plan)
{
    Emitter *emitter = malloc(sizeof *emitter);
    size_t *labels = calloc(label_of(plan->site_count, 0), sizeof *labels);
    Code *code = NULL;
    if (emitter && labels) {
        emitter->plan = plan;
        emitter->labels = labels;
        emitter->code = (X86Code){0};
        emitter->references = emitter->unwinding = (X86Bytes){0};
        emit_entry(emitter);
        for (unsigned i = 0; i < plan->site_count; i++)
            emit_site(emitter, i);
        emit_ways_out(emitter);
        x86_place_numbers(&emitter->code);
        for (size_t at = 0; at < emitter->references.size; at += sizeof(uint32_t[2])) {
            uint32_t reference[2];
            memcpy(reference, emitter->references.bytes + at, sizeof reference);
            x86_aim(&emitter->code, reference[0], labels[reference[1]]);
        }
        emit_unwinding_end(emitter);
        const X86Bytes *text = &emitter->code.text, *table = &emitter->unwinding;
        if (!text->failed && !table->failed && !emitter->references.failed)
            code =
                code_from_image(&(CodeImage){text->bytes, table->bytes, text->size, table->size});
        free(text->bytes);
        free(table->bytes);
        free(emitter->code.numbers.bytes);
        free(emitter->references.bytes);
    }
    free(labels);
    free(emitter);
    return code;
}
