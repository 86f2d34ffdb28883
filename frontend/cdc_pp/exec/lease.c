#include "frontend/cdc_pp/exec/lease.h"

#include "frontend/cdc_pp/exec/watch.h"

#include <stdlib.h>
#include <string.h>

/* No choice that is made with these can change what the guest does. */
enum {
    FIRST_PATIENCE = 4, /* stalls before a lease is tried; each failure doubles it */
    MOST_FAILURES = 14,
    PAYING_STALLS = 64,        /* Saving a PP and putting it back take as long as so many stalls. */
    SAVED_BYTES_A_STALL = 256, /* Each so many of a profile's counts take as long as one more. */
    EXACT_EXTENSIONS = 8,      /* After so many, a lease is extended generously. */
    SHORTEST_LEASE = 64,       /* cycles */
    MOST_WRITTEN = 8192        /* central words, since each must be saved */
};

enum {
    PAGE_WORDS = 128 /* A memory is compared in pieces, since few of them will have changed. */
};

static uint64_t clock_of(const Vm *vm, unsigned index)
{
    return vm->core.processor[index].cycles;
}

uint32_t lease_rivals(const BarrelTurn *turn, unsigned index, const Access *access)
{
    uint32_t rivals = 0;
    for (uint32_t others = turn->holders & ~(1u << index); others; others &= others - 1) {
        int other = __builtin_ctz(others);
        if (conflict(&turn->lease[other], access))
            rivals |= 1u << other;
    }
    return rivals;
}

/* The least span that holds both. A `generous` one grows to twice its size at least, so that a PP
 * which works along a table seldom has to ask again. */
static Span join(Span held, Span wanted, bool generous, uint32_t size)
{
    if (!held.count || contains(held, wanted))
        return held.count ? held : wanted;
    uint32_t spare = generous ? held.count : 0;
    uint32_t first = held.first, end = held.first + held.count;
    if (wanted.first < first)
        first = (uint32_t)least(wanted.first, first - least(first, spare));
    if (wanted.first + wanted.count > end)
        end = (uint32_t)least(wanted.first + wanted.count + spare, size);
    return (Span){first, end - first};
}

static void save_central(const Vm *vm, Tenant *tenant, Span saved, Span wanted)
{
    for (uint32_t at = wanted.first; at < wanted.first + wanted.count; at++) {
        uint64_t pair[2] = {CENTRAL_BASE + at, vm->memory[CENTRAL_BASE + at]};
        if (at - saved.first >= saved.count)
            buffer_add(&tenant->central, pair, sizeof pair);
    }
}

/* Makes the PP's lease cover the access at which it has stalled. Returns false if it cannot. */
static bool extend(Vm *vm, Tenant *tenant, unsigned index, bool generous)
{
    State *state = vm->state;
    Access *lease = &state->turn.lease[index];
    const Access *wanted = &state->turn.wanted;
    Access wider = {.tested = lease->tested | wanted->tested,
                    .read = join(lease->read, wanted->read, generous, state->central_words),
                    .written =
                        join(lease->written, wanted->written, generous, state->central_words)};
    if (wanted->changed || wider.written.count > MOST_WRITTEN ||
        lease_rivals(&state->turn, index, &wider) || watchers_of(&state->turn, wider.written))
        return false;
    if (wider.written.count != lease->written.count)
        save_central(vm, tenant, lease->written, wider.written);
    if (tenant->central.failed)
        return false;
    *lease = wider;
    return true;
}

static void run_leased(Vm *vm, Tenant *tenant, unsigned index, uint64_t until)
{
    BarrelTurn *turn = &((State *)vm->state)->turn;
    uint64_t steps = vm->core.steps, translated = vm->statistics.translated_steps;
    turn->clear_until = turn->write_until = 0;
    turn->stalled = false;
    vm_run_processor(vm, index, 0, until);
    tenant->steps += vm->core.steps - steps;
    tenant->translated_steps += vm->statistics.translated_steps - translated;
}

static bool save_counts(Vm *vm, Tenant *tenant, unsigned index)
{
    if (!tenant->counts)
        tenant->counts = calloc(1, sizeof *tenant->counts);
    return tenant->counts && savepoint_take(vm, index, tenant->counts);
}

static bool begin(Vm *vm, Tenant *tenant, unsigned index)
{
    State *state = vm->state;
    buffer_cut(&tenant->memory, 0);
    buffer_cut(&tenant->central, 0);
    if (!extend(vm, tenant, index, false))
        return false;
    buffer_add(&tenant->memory, vm->memory + pp_base(index), PP_WORDS * sizeof *vm->memory);
    if (tenant->memory.failed || (vm->tally && !save_counts(vm, tenant, index))) {
        state->turn.lease[index] = (Access){0};
        return false;
    }
    tenant->pp = state->pp[index];
    tenant->processor = vm->core.processor[index];
    tenant->steps = tenant->translated_steps = tenant->extensions = 0;
    state->turn.holders |= 1u << index;
    return true;
}

/* The cycles that a lease must last to be worth taking. */
static uint64_t paying_cycles(const Tenant *tenant)
{
    size_t saved = tenant->counts ? tenant->counts->counts.size : 0;
    return (PAYING_STALLS + saved / SAVED_BYTES_A_STALL) * tenant->stall_gap;
}

/* Learns from a lease of which so many cycles stood. The next may last twice as long. */
static void judge(Tenant *tenant, uint64_t cycles)
{
    tenant->paid = cycles >= paying_cycles(tenant);
    if (tenant->paid && tenant->failures)
        tenant->failures--;
    else if (!tenant->paid && tenant->failures < MOST_FAILURES)
        tenant->failures++;
    tenant->reach = 2 * cycles;
    tenant->stalls = 0;
}

/* Counts a stall, and says whether there have been enough. */
static bool is_time_to_try(Tenant *tenant, uint64_t now)
{
    if (tenant->paid)
        return true;
    if (!tenant->stalls++)
        tenant->first_stall = now;
    if (tenant->stalls <= (uint64_t)FIRST_PATIENCE << tenant->failures)
        return false;
    tenant->stall_gap = (now - tenant->first_stall) / tenant->stalls + 1;
    return true;
}

/* A watch then serves better, since to wait under a lease is to run on until it is revoked. */
static bool is_waiting(const Vm *vm, unsigned index)
{
    return cdc_pp_polls(vm, index, &(Watch){0});
}

/* What a debugger has seen cannot be taken back. The interpreter's profile is the one that the
 * other engines' are checked against, so it is kept clear of leases too. */
static bool can_go_back(const Vm *vm)
{
    return !vm->traps && (!vm->tally || (vm->engine && tally_keeps_only_counts(vm->tally)));
}

void lease_after_stall(Vm *vm, Tenant *tenant, unsigned index, uint64_t until)
{
    const BarrelTurn *turn = &((const State *)vm->state)->turn;
    uint64_t now = clock_of(vm, index);
    if (!can_go_back(vm) || turn->wanted.changed || until - now < SHORTEST_LEASE ||
        !is_time_to_try(tenant, now))
        return;
    if (!begin(vm, tenant, index)) {
        judge(tenant, 0);
        return;
    }
    until = least(until, now + tenant->reach + 2 * paying_cycles(tenant));
    do
        run_leased(vm, tenant, index, until);
    while (turn->stalled && !is_waiting(vm, index) &&
           ((++tenant->extensions > EXACT_EXTENSIONS && extend(vm, tenant, index, true)) ||
            extend(vm, tenant, index, false)));
}

void lease_end(Vm *vm, Tenant *tenant, unsigned index)
{
    BarrelTurn *turn = &((State *)vm->state)->turn;
    turn->holders &= ~(1u << index);
    turn->lease[index] = (Access){0};
    if (vm->tally)
        savepoint_release(vm, index);
    judge(tenant, clock_of(vm, index) - tenant->processor.cycles);
}

static void go_back(Vm *vm, const Tenant *tenant, unsigned index)
{
    const uint64_t *own = BUFFER_ITEMS(uint64_t, tenant->memory);
    const uint64_t *pairs = BUFFER_ITEMS(uint64_t, tenant->central);
    for (uint32_t page = 0, base = pp_base(index); page < PP_WORDS; page += PAGE_WORDS) {
        if (memcmp(vm->memory + base + page, own + page, PAGE_WORDS * sizeof *own) == 0)
            continue;
        for (uint32_t i = page; i < page + PAGE_WORDS; i++)
            if (vm->memory[base + i] != own[i])
                vm_deposit(vm, base + i, own[i]);
    }
    for (size_t i = 0; i < BUFFER_COUNT(uint64_t, tenant->central); i += 2)
        vm_deposit(vm, pairs[i], pairs[i + 1]);
    ((State *)vm->state)->pp[index] = tenant->pp;
    vm->core.processor[index] = tenant->processor;
    vm->core.steps -= tenant->steps;
    vm->statistics.translated_steps -= tenant->translated_steps;
    if (vm->tally)
        savepoint_restore(vm, index, tenant->counts);
}

void lease_revoke(Vm *vm, Tenant *tenant, unsigned index, uint64_t cycle)
{
    if (clock_of(vm, index) > cycle) {
        go_back(vm, tenant, index);
        if (clock_of(vm, index) < cycle)
            run_leased(vm, tenant, index, cycle);
    }
    lease_end(vm, tenant, index);
}

void lease_forget(Tenant *tenant)
{
    buffer_free(&tenant->memory);
    buffer_free(&tenant->central);
    if (tenant->counts)
        savepoint_free(tenant->counts);
    free(tenant->counts);
}
