/* One version of a site: its block, its commit, and the edges that flow.h describes. */
#include "backend/x86_64/direct.h"
#include "backend/x86_64/emit.h"

enum {
    /* A computed jump usually compares its key with at most so many targets, before it looks it up.
     */
    TRIED_IN_TURN = 2
};

void emit_count(Emitter *emitter, size_t counter, X86Operand amount)
{
    x86_arithmetic(&emitter->code, X86_ADD, counter_at(emitter, counter), amount);
}

void emit_log(Emitter *emitter, size_t counter, X86Operand key)
{
    X86Operand fields[] = {x86_number(counter), key, x86_register(RSI)};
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
        emit_log(emitter, emitter->flow.plan->counter, key);
}

static void emit_edge_if(Emitter *emitter, X86Condition condition, const Edge *edge)
{
    if (edge->kind == EDGE_TO_SITE) {
        emit_jump_to(emitter, condition, label_of(edge->site, 0));
        return;
    }
    DirectLink link = {edge->exit_key, (uint32_t)x86_jump(&emitter->code, condition).end, 0};
    buffer_add(&emitter->links, &link, sizeof link);
}

/* Whether the edge leads to a site that has not been written yet, and so can come next. */
static bool can_fall_through(const Emitter *emitter, const Edge *edge)
{
    return edge->kind == EDGE_TO_SITE && !emitter->labels[label_of(edge->site, 0)];
}

/* This and the other exits return what emit_version() does. */
static unsigned emit_last_edge(Emitter *emitter, const Edge *edge)
{
    if (can_fall_through(emitter, edge))
        return edge->site;
    emit_edge_if(emitter, ALWAYS, edge);
    return emitter->plan->site_count;
}

static unsigned emit_goto(Emitter *emitter, const Edge *edge)
{
    emit_tally(emitter, edge->counter, x86_number(edge->key));
    return emit_last_edge(emitter, edge);
}

/* Which of a branch's edges is to be reached by not jumping. The likelier runs straight on if it
 * can, and otherwise takes just one jump. */
static unsigned edge_not_jumped_to(const Emitter *emitter)
{
    const Edge *edges = emitter->flow.edges;
    unsigned likelier = edges[1].taken >= edges[0].taken;
    return can_fall_through(emitter, &edges[likelier]) ? likelier : !likelier;
}

static unsigned emit_branch(Emitter *emitter)
{
    unsigned last = edge_not_jumped_to(emitter);
    const Edge *first = &emitter->flow.edges[!last];
    X86Condition holds = emit_test(emitter, emitter->block->selector);
    X86Condition if_first = last ? holds : x86_opposite(holds);
    if (first->counter) {
        X86Distance to_last = x86_jump(&emitter->code, x86_opposite(if_first));
        emit_tally(emitter, first->counter, x86_number(first->key));
        emit_edge_if(emitter, ALWAYS, first);
        x86_bind(&emitter->code, to_last);
    } else {
        emit_edge_if(emitter, if_first, first);
    }
    return emit_goto(emitter, &emitter->flow.edges[last]);
}

/* Quick code logs every computed jump of a logged block, and so ignores the edges' counters. */
static unsigned emit_computed_jump(Emitter *emitter, const SitePlan *site)
{
    X86Code *code = &emitter->code;
    const VersionFlow *flow = &emitter->flow;
    X86Operand key = emitter->homes[emitter->block->selector.id], rax = x86_register(RAX);
    emit_tally(emitter, flow->plan->counter, key);
    x86_load(code, RAX, key, 8);
    if (flow->elsewhere.exit_key)
        x86_arithmetic(code, X86_OR, rax, x86_number(flow->elsewhere.exit_key));
    unsigned most = emitter->plan->compares_targets ? MOST_COMPARED_TARGETS : TRIED_IN_TURN;
    for (unsigned i = 0; site->target_count <= most && i < flow->edge_count; i++) {
        const Edge *edge = &flow->edges[i];
        x86_arithmetic(code, X86_CMP, rax, x86_number(edge->key | flow->elsewhere.exit_key));
        if (i + 1 == site->target_count && i < TRIED_IN_TURN) {
            emit_jump_to(emitter, IF_UNEQUAL, LABEL_LOOK_UP);
            return emit_last_edge(emitter, edge);
        }
        emit_edge_if(emitter, IF_EQUAL, edge);
    }
    if (flow->elsewhere.kind == EDGE_CHAINS)
        emit_look_up(emitter);
    else
        emit_jump_to(emitter, ALWAYS, LABEL_LEAVE);
    return emitter->plan->site_count;
}

/* The cost comes off the meter at once, and the stub puts it back if the block is late. */
static void emit_meter(Emitter *emitter, Stub *stub)
{
    X86Code *code = &emitter->code;
    const VersionFlow *flow = &emitter->flow;
    if (flow->has_fixed_cost && flow->fixed_cost && flow->fixed_cost <= INT32_MAX) {
        /* Adding the negative makes being late look like most failures: there is no carry. */
        stub->cost = (uint32_t)flow->fixed_cost;
        x86_arithmetic(code, X86_ADD, x86_register(RSI), x86_number(-flow->fixed_cost));
        if (stub->label == emitter->failure)
            emit_jump_on_failure(emitter, IF_AT_LEAST);
        else
            emit_jump_to(emitter, IF_AT_LEAST, stub->label);
        return;
    }
    x86_load(code, RAX, emitter->homes[emitter->block->cycles.id], 8);
    x86_shift_by(code, SHIFT_LEFT, RAX, METER_STEP_BITS);
    x86_arithmetic(code, X86_SUB, x86_register(RAX), x86_number(emitter->block->steps));
    x86_op(code, X86_SUB, RSI, x86_register(RAX));
    emit_jump_to(emitter, IF_NEGATIVE, stub->label);
}

static void emit_commit(Emitter *emitter, const SitePlan *site)
{
    const IrBlock *block = emitter->block;
    emit_effects(emitter);
    if (site->version_count > 1) {
        size_t offset = sizeof(uint64_t) * run_counter(site->key, block);
        x86_arithmetic(&emitter->code, X86_ADD,
                       x86_memory(RDI, emitter->plan->layout->runs + offset), x86_number(1));
    }
    for (unsigned note = 0; note < block->note_count; note++)
        emit_count(emitter, emitter->flow.first_note_counter + note,
                   emitter->homes[block->notes[note].id]);
    pinned_commit(emitter);
}

unsigned emit_version(Emitter *emitter, unsigned site, unsigned version)
{
    const SitePlan *plan = &emitter->plan->sites[site];
    VersionFlow *flow = &emitter->flow;
    Stub stub = {.label = label_of(site, LABEL_STUB + version),
                 .key = flow_late(emitter->plan, site).exit_key & ~EXIT_LATE};
    flow_of_version(emitter->plan, site, version, flow);
    emitter->block = flow->plan->block;
    emitter->failure =
        flow->next_version < plan->version_count ? label_of(site, flow->next_version) : stub.label;
    memset(emitter->relays, 0, sizeof emitter->relays);
    if (!emitter->labels[label_of(site, version)])
        emit_label_here(emitter, label_of(site, version));
    if (!version)
        emit_label_here(emitter, label_of(site, LABEL_PLAIN));
    homes_begin(emitter, emitter->block, 1);
    emit_instructions(emitter, 0);
    emit_meter(emitter, &stub);
    buffer_add(&emitter->stubs, &stub, sizeof stub);
    emit_commit(emitter, plan);
    if (emitter->block->exit == IR_EXIT_GOTO)
        return emit_goto(emitter, &flow->edges[0]);
    if (emitter->block->exit == IR_EXIT_BRANCH)
        return emit_branch(emitter);
    return emit_computed_jump(emitter, plan);
}
