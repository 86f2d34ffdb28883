/* Emits the control flow that flow.h describes. */
#include "backend/x86_64/direct.h"
#include "backend/x86_64/emit.h"

#include <stdlib.h>

enum {
    TRIED_IN_TURN = 3, /* targets of a computed jump; more are first halved */
    NO_LABEL = INT32_MAX
};

/* A distance that is to lead to a label. */
typedef struct {
    uint32_t end, label;
} Reference;

bool direct_is_usable(void)
{
#ifdef __x86_64__
    /* Every processor that has BMI2 has LZCNT too. */
    return __builtin_cpu_supports("popcnt") && __builtin_cpu_supports("bmi2");
#else
    return false;
#endif
}

static void refer(Emitter *emitter, X86Distance distance, unsigned label)
{
    buffer_append(&emitter->references, distance.end, sizeof(uint32_t));
    buffer_append(&emitter->references, label, sizeof(uint32_t));
}

static void resolve_references(Emitter *emitter)
{
    const CodeBuffer *references = &emitter->references;
    for (size_t at = 0; at + sizeof(Reference) <= references->size; at += sizeof(Reference)) {
        Reference reference;
        memcpy(&reference, references->bytes + at, sizeof reference);
        x86_aim(&emitter->code, (X86Distance){reference.end}, emitter->labels[reference.label]);
    }
}

void emit_jump_to(Emitter *emitter, X86Condition condition, unsigned label)
{
    refer(emitter, x86_jump(&emitter->code, condition), label);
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

static unsigned label_of_edge(const Edge *edge)
{
    if (edge->kind == EDGE_TO_SITE)
        return label_of(edge->site, 0);
    return edge->kind == EDGE_CHAINS ? LABEL_CHAIN : LABEL_LEAVE;
}

/* Loading the exit key leaves the flags alone, so the condition may have been tested already. */
static void emit_edge_if(Emitter *emitter, X86Condition condition, Edge edge)
{
    if (edge.kind != EDGE_TO_SITE)
        x86_load(&emitter->code, RAX, x86_number(edge.exit_key), 8);
    emit_jump_to(emitter, condition, label_of_edge(&edge));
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

/* Tells a profile, if one is being made, that the block is leaving for this key. */
static void emit_tally(Emitter *emitter, size_t counter, X86Operand key)
{
    if (counter)
        emit_count(emitter, counter, x86_number(1));
    if (emitter->flow.plan->logged)
        emit_log(emitter, emitter->flow.plan, key);
}

/* `next` is the label that will follow this code, or NO_LABEL. */
static void emit_edge(Emitter *emitter, const Edge *edge, unsigned next)
{
    emit_tally(emitter, edge->counter, x86_number(edge->key));
    if (label_of_edge(edge) != next)
        emit_edge_if(emitter, ALWAYS, *edge);
}

/* The code falls through to the likelier edge. */
static void emit_branch(Emitter *emitter, unsigned next)
{
    const Edge *rarer = &emitter->flow.edges[0], *likelier = &emitter->flow.edges[1];
    X86Condition if_rarer = emit_test(emitter, emitter->block->selector);
    if (likelier->taken < rarer->taken) {
        rarer = &emitter->flow.edges[1];
        likelier = &emitter->flow.edges[0];
        if_rarer = x86_opposite(if_rarer);
    }
    if (!rarer->counter) {
        emit_edge_if(emitter, if_rarer, *rarer);
        emit_edge(emitter, likelier, next);
        return;
    }
    X86Distance to_rarer = x86_jump(&emitter->code, if_rarer);
    emit_edge(emitter, likelier, NO_LABEL);
    x86_bind(&emitter->code, to_rarer);
    emit_edge(emitter, rarer, next);
}

static int lowest_key_first(const void *left, const void *right)
{
    const Edge *a = left, *b = right;
    return (a->key > b->key) - (a->key < b->key);
}

/* Emits a binary search for the key in RDX, which leaves the region if no edge has it. */
static void emit_search(Emitter *emitter, const Edge *edges, unsigned count)
{
    X86Code *code = &emitter->code;
    if (count <= TRIED_IN_TURN) {
        const Edge *elsewhere = &emitter->flow.elsewhere;
        for (unsigned i = 0; i < count; i++) {
            x86_arithmetic(code, X86_CMP, x86_register(RDX), x86_number(edges[i].key));
            emit_edge_if(emitter, IF_EQUAL, edges[i]);
        }
        x86_load(code, RAX, x86_register(RDX), 8);
        if (elsewhere->exit_key)
            x86_arithmetic(code, X86_OR, x86_register(RAX), x86_number(elsewhere->exit_key));
        emit_jump_to(emitter, ALWAYS, label_of_edge(elsewhere));
        return;
    }
    unsigned half = count / 2;
    x86_arithmetic(code, X86_CMP, x86_register(RDX), x86_number(edges[half].key));
    X86Distance if_below = x86_jump(code, IF_BELOW);
    emit_search(emitter, edges + half, count - half);
    x86_bind(code, if_below);
    emit_search(emitter, edges, half);
}

/* Quick code logs every computed jump of a logged block, and so ignores the edges' counters. */
static void emit_computed_jump(Emitter *emitter)
{
    VersionFlow *flow = &emitter->flow;
    qsort(flow->edges, flow->edge_count, sizeof(Edge), lowest_key_first);
    x86_load(&emitter->code, RDX, emitter->homes[emitter->block->selector.id], 8);
    emit_tally(emitter, flow->plan->counter, x86_register(RDX));
    emit_search(emitter, flow->edges, flow->edge_count);
}

static void emit_meter(Emitter *emitter, unsigned late)
{
    X86Code *code = &emitter->code;
    X86Operand cost = x86_number(emitter->flow.fixed_cost);
    if (!emitter->flow.has_fixed_cost) {
        cost = x86_register(RAX);
        x86_load(code, RAX, emitter->homes[emitter->block->cycles.id], 8);
        x86_shift_by(code, SHIFT_LEFT, RAX, METER_STEP_BITS);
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
        flow_of_version(emitter->plan, number, i, &emitter->flow);
        const IrBlock *block = emitter->block = emitter->flow.plan->block;
        place_label(emitter, label_of(number, i));
        emitter->failure = label_of(number, emitter->flow.next_version);
        emit_instructions(emitter);
        emit_meter(emitter, label_of(number, LABEL_LATE));
        emit_effects(emitter);
        if (site->version_count > 1)
            emit_run_count(emitter, site);
        for (unsigned note = 0; note < block->note_count; note++)
            emit_count(emitter, emitter->flow.first_note_counter + note,
                       emitter->homes[block->notes[note].id]);
        unsigned next = i + 1 == site->version_count ? label_of(number + 1, 0) : NO_LABEL;
        if (block->exit == IR_EXIT_GOTO)
            emit_edge(emitter, &emitter->flow.edges[0], next);
        else if (block->exit == IR_EXIT_BRANCH)
            emit_branch(emitter, next);
        else
            emit_computed_jump(emitter);
    }
}

/* Jumps through a table of distances, each counted from its own end. */
static void emit_entry(Emitter *emitter)
{
    X86Code *code = &emitter->code;
    const RegionPlan *plan = emitter->plan;
    emit_prologue(emitter);
    if (plan->counter) {
        emit_count(emitter, plan->counter, x86_number(1));
        x86_store(code, counter_at(emitter, COUNTER_REGION), x86_number(plan->counter), 8);
    }
    refer(emitter, x86_load_address(code, RCX), LABEL_TABLE);
    x86_op(code, X86_LEA, RCX, x86_indexed(RCX, RDX, 2, 4));
    x86_op(code, X86_LOAD_SIGNED, RAX, x86_memory(RCX, (size_t)-4));
    x86_op(code, X86_ADD, RAX, x86_register(RCX));
    x86_op(code, X86_TRANSFER, TRANSFER_JUMP, x86_register(RAX));
}

static X86Operand slot_field(const Emitter *emitter, size_t offset)
{
    return x86_indexed(RDI, R8, 3, (int64_t)(emitter->plan->layout->chain + offset));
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
    x86_shift_by(code, SHIFT_RIGHT, R8, 64 - CHAIN_SLOT_BITS);
    _Static_assert(sizeof(ChainSlot) == 8 << 2, "a slot's index is shifted by 2, and scaled by 8");
    x86_shift_by(code, SHIFT_LEFT, R8, 2);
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
    x86_return(code);
    emit_after_epilogue(emitter);

    for (unsigned i = 0; i < plan->site_count; i++) {
        place_label(emitter, label_of(i, plan->sites[i].version_count));
        emit_edge_if(emitter, ALWAYS, flow_failed(plan, i));
        place_label(emitter, label_of(i, LABEL_LATE));
        emit_edge_if(emitter, ALWAYS, flow_late(plan, i));
    }
    place_label(emitter, LABEL_TABLE);
    for (unsigned i = 0; i < plan->site_count; i++)
        refer(emitter, x86_distance(code), label_of(i, 0));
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
        emitter->references = (CodeBuffer){0};
        emit_entry(emitter);
        for (unsigned i = 0; i < plan->site_count; i++)
            emit_site(emitter, i);
        emit_ways_out(emitter);
        x86_place_numbers(&emitter->code);
        resolve_references(emitter);
        dwarf_end(&emitter->unwinding, emitter->code.text.size);
        const CodeBuffer *text = &emitter->code.text, *table = &emitter->unwinding.table;
        if (!text->out_of_memory && !table->out_of_memory && !emitter->references.out_of_memory)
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
