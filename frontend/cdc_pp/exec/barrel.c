/* Who makes the next trip. The PP that is furthest behind runs until it would have to see, or show,
 * something out of its turn; it has then stalled, and may go on under a lease. Each call brings
 * them all to one cycle, so a run can stop there. */
#include "frontend/cdc_pp/exec/lease.h"

/* Spinning is looked for at each power of two between these, and then at multiples of the last. */
enum {
    FIRST_LOOK = 1 << 10,
    LONGEST_STRETCH = 1 << 22
};

/* While there are leases, a PP with none has each access interpreted, to check it against them. So
 * it is made to stall within so many cycles, and may then get one of its own. */
enum {
    LONGEST_CHECKED_TURN = 256
};

enum {
    SLOTS = 32,      /* a power of two, and no fewer than the PPs */
    SHORT_TURN = 77, /* cycles */
    REMEMBERED_TURNS = 1024
};

static bool is_active(const Vm *vm, unsigned index)
{
    return vm->core.processor[index].running & !((const State *)vm->state)->pp[index].parked;
}

static bool is_in_central_block(const Pp *pp)
{
    return (pp->stage == STAGE_MOVING) & (pp->word >> 6 <= OP_CWM);
}

/* The first cycle at which a trip of that PP's comes after the next trip of the other. */
static uint64_t cycle_after(const Vm *vm, unsigned other, unsigned index)
{
    return vm->core.processor[other].cycles + (other > index);
}

/* A central block transfer has said all that it will touch until it ends. */
static uint64_t horizon_past_blocks(const Exec *e, const Access *access)
{
    uint64_t horizon = VM_NEVER;
    for (unsigned i = 0; i < pp_count(e->state); i++) {
        const Pp *other = &e->state->pp[i];
        uint64_t next = cycle_after(e->vm, i, e->index);
        if (i == e->index || !is_active(e->vm, i) || next >= horizon)
            continue;
        if (is_in_central_block(other)) {
            Access block = cdc_pp_block_access(e->state, other);
            if (!conflict(access, &block))
                next += BYTES * (other->count + 1u) - other->trip;
        }
        horizon = least(horizon, next);
    }
    return horizon;
}

uint64_t cdc_pp_horizon(const Exec *e, Access access)
{
    BarrelTurn *turn = &e->state->turn;
    turn->wanted = access;
    if (holds_lease(turn, e->index))
        return lease_covers(&turn->lease[e->index], &access) ? VM_NEVER : 0;
    /* A block transfer might revoke a lease, whose holder could then do anything. */
    if (turn->holders)
        return lease_rivals(turn, e->index, &access) ? 0 : turn->horizon;
    return turn->central_blocks ? horizon_past_blocks(e, &access) : turn->horizon;
}

/* Finds the active PP whose trip is next, and sets the horizon for its turn. Returns MOST_PPS if
 * none has a trip before `until`. No clock is below `from`, and the two are at most a stretch
 * apart. Each PP's place in the order is one number, so that no branch depends on the clocks. */
static unsigned choose_next(Vm *vm, uint64_t from, uint64_t until)
{
    State *state = vm->state;
    uint64_t end = (until - from) * SLOTS, first = end, second = end;
    bool central_blocks = false;
    for (unsigned i = 0, count = pp_count(state); i < count; i++) {
        uint64_t cycle = least(vm->core.processor[i].cycles, until) - from;
        uint64_t place = (cycle * SLOTS + i) | -(uint64_t)!is_active(vm, i);
        second = least(second, place > first ? place : first);
        first = least(first, place);
        central_blocks |= is_in_central_block(&state->pp[i]);
    }
    state->turn.central_blocks = central_blocks;
    state->turn.horizon = from + second / SLOTS + (second % SLOTS > first % SLOTS);
    return first < end ? first % SLOTS : MOST_PPS;
}

/* Runs the PP that choose_next() has given. */
static void run_turn(Vm *vm, unsigned index, uint64_t brief, uint64_t until)
{
    BarrelTurn *turn = &((State *)vm->state)->turn;
    if (turn->holders)
        turn->horizon =
            least(turn->horizon, vm->core.processor[index].cycles + LONGEST_CHECKED_TURN);
    turn->clear_until = turn->holders ? 0 : turn->horizon;
    turn->stalled = false;
    vm_run_processor(vm, index, brief, until);
}

/* PPs that talk to one another take turns of a few instructions, which would not repay the way into
 * translated code and out again. A turn is expected to be like the last that began at its address.
 */
static void run_like_last(Vm *vm, bool *was_short, unsigned index, uint64_t until)
{
    uint64_t now = vm->core.processor[index].cycles;
    was_short += (((const State *)vm->state)->pp[index].p + index * SHORT_TURN) % REMEMBERED_TURNS;
    run_turn(vm, index, *was_short ? SHORT_TURN : 0, until);
    *was_short = vm->core.processor[index].cycles - now < SHORT_TURN;
}

typedef struct {
    unsigned running, started, active;
    unsigned first;           /* of those running, the one whose trip is next */
    uint64_t slowest, latest; /* clocks: of those running, and of those started */
} Census;

static Census take_census(const Vm *vm)
{
    Census census = {.slowest = VM_NEVER};
    for (unsigned i = 0; i < pp_count(vm->state); i++) {
        const Processor *processor = &vm->core.processor[i];
        census.running += processor->running != 0;
        census.started += processor->running || ((const State *)vm->state)->pp[i].hung;
        census.active += is_active(vm, i);
        census.latest = processor->cycles > census.latest ? processor->cycles : census.latest;
        if (processor->running && processor->cycles < census.slowest) {
            census.slowest = processor->cycles;
            census.first = i;
        }
    }
    return census;
}

static uint64_t next_look(uint64_t cycle)
{
    if (cycle >= LONGEST_STRETCH)
        return (cycle / LONGEST_STRETCH + 1) * LONGEST_STRETCH;
    return cycle < FIRST_LOOK ? FIRST_LOOK : UINT64_C(2) << (63 - __builtin_clzll(cycle));
}

static bool is_idle(const Vm *vm)
{
    Census census = take_census(vm);
    if (census.running && census.slowest != census.latest)
        return false;
    if (census.active && (!census.slowest || next_look(census.slowest - 1) != census.slowest))
        return false;
    for (unsigned i = 0; i < pp_count(vm->state); i++)
        if (is_active(vm, i) && !cdc_pp_spins(vm, i))
            return false;
    return true;
}

/* Revokes the leases of these PPs, as from the trip that another makes at that cycle. */
static void revoke_all(Vm *vm, Tenant *tenants, uint32_t holders, unsigned other, uint64_t cycle)
{
    for (; holders; holders &= holders - 1) {
        unsigned index = (unsigned)__builtin_ctz(holders);
        lease_revoke(vm, &tenants[index], index, cycle + (index < other));
    }
}

/* A PP has stopped the machine, at its last trip. Each holder is left where it would be with no
 * lease, which is at the first access that it could not make before that. */
static void revoke_at_stop(Vm *vm, Tenant *tenants, unsigned stopper, uint64_t until)
{
    BarrelTurn *turn = &((State *)vm->state)->turn;
    uint32_t holders = turn->holders;
    revoke_all(vm, tenants, holders, stopper, vm->core.processor[stopper].cycles - 1);
    *turn = (BarrelTurn){0};
    for (unsigned i = 0; i < MOST_PPS; i++)
        if (holders >> i & 1 && is_active(vm, i) && vm->core.processor[i].cycles < until)
            vm_run_processor(vm, i, 0, until);
}

static void run_active(Vm *vm, uint64_t from, uint64_t until)
{
    BarrelTurn *turn = &((State *)vm->state)->turn;
    Tenant tenants[MOST_PPS] = {0};
    bool was_short[REMEMBERED_TURNS] = {0};
    while (vm->core.steps < vm->limits.steps) {
        unsigned next = choose_next(vm, from, until);
        if (next == MOST_PPS)
            break;
        uint64_t now = vm->core.processor[next].cycles;
        if (holds_lease(turn, next))
            lease_end(vm, &tenants[next], next);
        run_like_last(vm, was_short, next, until);
        if (vm->core.stopped) {
            revoke_at_stop(vm, tenants, next, until);
            break;
        }
        if (!turn->stalled)
            continue;
        /* If it has made no trip, it is still the furthest behind, and must have what it wants. */
        uint32_t rivals = turn->holders ? lease_rivals(turn, next, &turn->wanted) : 0;
        if (!rivals)
            lease_after_stall(vm, &tenants[next], next, until);
        else if (vm->core.processor[next].cycles == now)
            revoke_all(vm, tenants, rivals, next, now);
    }
    for (unsigned i = 0; i < MOST_PPS; i++)
        lease_forget(&tenants[i]);
}

static void run_stretch(Vm *vm, uint64_t until)
{
    Census census = take_census(vm);
    if (census.active)
        until = least(until, next_look(census.slowest));
    else if (census.slowest < census.latest)
        until = least(until, census.latest); /* where the machine may be found to have halted */

    /* No PP completes more than a step a cycle, so this many cycles cannot reach the step limit. */
    uint64_t safe = (vm->limits.steps - vm->core.steps - 1) / (census.started ? census.started : 1);
    ((State *)vm->state)->turn.lingers =
        vm_may_linger(vm) && safe && (census.running > 1 || until - census.slowest <= safe);
    if (!safe || census.running == 1) {
        until = census.running == 1 ? until : census.slowest + 1;
        if (is_active(vm, census.first))
            run_turn(vm, choose_next(vm, census.slowest, until), 0, until);
        else
            vm_skip_processor(vm, census.first, until);
        return;
    }
    until = census.slowest + least(safe, until - census.slowest);
    if (census.active)
        run_active(vm, census.slowest, until);
    if (census.active)
        until = least(until, take_census(vm).latest);
    for (unsigned i = 0; i < pp_count(vm->state); i++)
        if (vm->core.processor[i].running && !is_active(vm, i))
            vm_skip_processor(vm, i, until);
}

static void run_barrel(Vm *vm, uint64_t until)
{
    run_stretch(vm, until);
    ((State *)vm->state)->turn = (BarrelTurn){0};
}

const RunAhead cdc_pp_barrel = {.run = run_barrel, .is_idle = is_idle};
