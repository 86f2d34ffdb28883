/* Who makes the next trip. The PP that is furthest behind runs until it would have to see, or show,
 * something out of its turn; it has then stalled, and may watch a word or go on under a lease. Each
 * call brings them all to one cycle, so a run can stop there. */
#include "frontend/cdc_pp/exec/lease.h"
#include "frontend/cdc_pp/exec/watch.h"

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
    SLOTS = 32, /* a power of two, and no fewer than the PPs */
    ALL_PPS = (1 << MOST_PPS) - 1,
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

/* Wakes those that watch these words. None can be written before the PP's next trip, nor before
 * the horizon by any other. */
static void wake_watchers(const Exec *e, Span words)
{
    BarrelTurn *turn = &e->state->turn;
    uint64_t horizon = turn->horizon;
    for (uint32_t left = watchers_of(turn, words); left; left &= left - 1) {
        unsigned index = (unsigned)__builtin_ctz(left);
        uint64_t cycle =
            *e->now < horizon ? *e->now + (index < e->index) : horizon - (horizon != 0);
        watch_end(e->vm, index, cycle, e->vm->until);
        turn->horizon = least(turn->horizon, cycle_after(e->vm, index, e->index));
    }
    turn->clear_until = least(turn->clear_until, turn->horizon);
}

uint64_t cdc_pp_horizon(const Exec *e, Access access)
{
    BarrelTurn *turn = &e->state->turn;
    turn->wanted = access;
    if (holds_lease(turn, e->index))
        return lease_covers(&turn->lease[e->index], &access) ? VM_NEVER : 0;
    if (turn->watchers && access.written.count)
        wake_watchers(e, access.written);
    /* A block transfer might revoke a lease or wake a watcher, which could then do anything. */
    if (turn->holders | turn->watchers)
        return lease_rivals(turn, e->index, &access) ? 0 : turn->horizon;
    return turn->central_blocks ? horizon_past_blocks(e, &access) : turn->horizon;
}

/* The order of the PPs' next trips. No clock is below `from`, and the two limits are at most a
 * stretch apart. Each PP's place is one number, so that no branch depends on the clocks. */
typedef struct {
    uint64_t from, until;
    uint64_t place[MOST_PPS];
    uint32_t in_blocks; /* a bit for each PP that is in a central block transfer */
} Order;

static void note_place(const Vm *vm, Order *order, unsigned index)
{
    const State *state = vm->state;
    uint64_t cycle = least(vm->core.processor[index].cycles, order->until) - order->from;
    bool takes_turns = is_active(vm, index) & !(state->turn.watchers >> index & 1);
    order->place[index] = (cycle * SLOTS + index) | -(uint64_t)!takes_turns;
    order->in_blocks &= ~(1u << index);
    order->in_blocks |= (uint32_t)is_in_central_block(&state->pp[index]) << index;
}

static void note_places(const Vm *vm, Order *order, uint32_t pps)
{
    for (pps &= (1u << pp_count(vm->state)) - 1; pps; pps &= pps - 1)
        note_place(vm, order, (unsigned)__builtin_ctz(pps));
}

/* Finds the active PP whose trip is next, and sets the horizon for its turn. Returns MOST_PPS if
 * none has a trip before the end. */
static unsigned choose_next(Vm *vm, const Order *order)
{
    State *state = vm->state;
    uint64_t end = (order->until - order->from) * SLOTS, first = end, second = end;
    for (const uint64_t *barrel = order->place; barrel < order->place + pp_count(state);
         barrel += BARREL_PPS) {
#pragma GCC unroll 10
        for (unsigned i = 0; i < BARREL_PPS; i++) {
            second = least(second, barrel[i] > first ? barrel[i] : first);
            first = least(first, barrel[i]);
        }
    }
    state->turn.central_blocks = order->in_blocks != 0;
    state->turn.horizon = order->from + second / SLOTS + (second % SLOTS > first % SLOTS);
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
    turn->write_until = turn->watchers ? 0 : turn->clear_until;
    turn->stalled = turn->has_woken = false;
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
    uint32_t holders = turn->holders | turn->watchers;
    uint64_t last = vm->core.processor[stopper].cycles - 1;
    for (unsigned i = 0; i < MOST_PPS; i++)
        if (turn->watchers >> i & 1)
            watch_end(vm, i, last + (i < stopper), until);
    revoke_all(vm, tenants, turn->holders, stopper, last);
    *turn = (BarrelTurn){0};
    for (unsigned i = 0; i < MOST_PPS; i++)
        if (holders >> i & 1 && is_active(vm, i) && vm->core.processor[i].cycles < until)
            vm_run_processor(vm, i, 0, until);
}

/* The PP has stalled, in a turn that began at `start`. Returns a bit for each other that has moved.
 */
static uint32_t handle_stall(Vm *vm, Tenant *tenants, unsigned index, uint64_t start,
                             uint64_t until)
{
    const BarrelTurn *turn = &((const State *)vm->state)->turn;
    uint32_t rivals = turn->holders ? lease_rivals(turn, index, &turn->wanted) : 0;
    if (!rivals && !watch_begin(vm, index, until))
        lease_after_stall(vm, &tenants[index], index, until);
    /* If it has made no trip, it is still the furthest behind, and must have what it wants. */
    if (!rivals || vm->core.processor[index].cycles != start)
        return 0;
    revoke_all(vm, tenants, rivals, index, start);
    return rivals;
}

static void run_active(Vm *vm, uint64_t from, uint64_t until)
{
    BarrelTurn *turn = &((State *)vm->state)->turn;
    Tenant tenants[MOST_PPS] = {0};
    bool was_short[REMEMBERED_TURNS] = {0};
    Order order = {.from = from, .until = until};
    for (uint32_t moved = ALL_PPS; vm->core.steps < vm->limits.steps;) {
        note_places(vm, &order, moved);
        unsigned next = choose_next(vm, &order);
        uint32_t watchers = moved = turn->watchers;
        if (next == MOST_PPS && !watchers)
            break;
        if (next == MOST_PPS) { /* No other can now write before the end. */
            for (; watchers; watchers &= watchers - 1)
                watch_end(vm, (unsigned)__builtin_ctz(watchers), until, until);
            continue;
        }
        uint64_t now = vm->core.processor[next].cycles;
        if (holds_lease(turn, next))
            lease_end(vm, &tenants[next], next);
        run_like_last(vm, was_short, next, until);
        if (vm->core.stopped) {
            revoke_at_stop(vm, tenants, next, until);
            break;
        }
        moved = turn->has_woken ? ALL_PPS : 1u << next | (watchers & ~turn->watchers);
        if (turn->stalled)
            moved |= handle_stall(vm, tenants, next, now, until);
    }
    for (unsigned i = 0; i < MOST_PPS; i++) {
        if (holds_lease(turn, i))
            lease_end(vm, &tenants[i], i);
        lease_forget(&tenants[i]);
    }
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
        Order order = {.from = census.slowest, .until = until};
        note_places(vm, &order, ALL_PPS);
        if (is_active(vm, census.first))
            run_turn(vm, choose_next(vm, &order), 0, until);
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
