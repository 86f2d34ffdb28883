/* The instructions that touch only their own PP. */
#include "frontend/cdc_pp/exec/exec.h"

#include "frontend/cdc_pp/io/channel.h"
#include "runtime/counting/in_line.h"
#include "runtime/observer.h"

#define INLINE static inline __attribute__((always_inline))

enum {
    LONGEST_TIME = 5,
    LINGER_CYCLES = 32,
    LONGEST_SPIN = 256, /* instructions */
    LONGEST_POLL = 12
};

typedef struct {
    Vm *vm; /* NULL for a trial, which stores nothing */
    const uint64_t *memory;
    uint32_t base, a, p;
    bool parked, changed;
} Run;

INLINE void put(Run *run, uint32_t address, uint32_t value)
{
    if (run->vm)
        vm_store(run->vm, run->base + address, value & WORD_MASK);
    else
        run->changed |= run->memory[address] != (value & WORD_MASK);
}

INLINE uint32_t get(const Run *run, uint32_t address)
{
    return (uint32_t)run->memory[address];
}

INLINE uint32_t shift(uint32_t a, unsigned d)
{
    unsigned left = d < 18 ? d : d - 18;
    return d & 040 ? a >> (077 - d) : (a << left | a >> (18 - left)) & A_MASK;
}

/* Codes 30 to 57: one of eight operations on the cell at an address. */
INLINE void operate(Run *run, Op op, uint32_t address)
{
    uint32_t x = get(run, address), a = run->a;
    switch (direct_form(op)) {
    case OP_LDD:
        run->a = x;
        return;
    case OP_ADD:
        run->a = ones_add(a, x, A_MASK);
        return;
    case OP_SBD:
        run->a = ones_subtract(a, x, A_MASK);
        return;
    case OP_LMD:
        run->a = a ^ x;
        return;
    case OP_RAD:
        run->a = ones_add(a, x, A_MASK);
        break;
    case OP_AOD:
        run->a = x + 1;
        break;
    case OP_SOD:
        run->a = ones_subtract(x, 1, A_MASK);
        break;
    default:
        break;
    }
    put(run, address, run->a);
}

INLINE bool is_taken(Op op, uint32_t a)
{
    switch (op) {
    case OP_ZJN:
        return a == 0;
    case OP_NJN:
        return a != 0;
    case OP_PJN:
        return !(a & A_SIGN);
    case OP_MJN:
        return a & A_SIGN;
    default:
        return true;
    }
}

INLINE void jump_if(Run *run, uint32_t from, unsigned d, bool taken)
{
    if (taken) {
        run->p = jump_target(from, d);
        run->parked = run->p == from;
    }
}

/* `op` is a constant, so each caller's copy is the code of one instruction. Returns its time. */
INLINE unsigned perform(Run *run, Op op, unsigned d)
{
    uint32_t from = run->p, a = run->a, m = get(run, (from + 1) & WORD_MASK),
             constant = d << 12 | m;
    uint32_t indexed = ones_add(m, d ? get(run, d) : 0, WORD_MASK);
    run->p = (from + length_of(op)) & WORD_MASK;
    if (uses_cell(op)) {
        operate(run, op,
                kind_of(op) == KIND_INDEXED    ? indexed
                : kind_of(op) == KIND_INDIRECT ? get(run, d)
                                               : d);
    } else if (op == OP_LJM) {
        run->p = indexed;
    } else if (op == OP_RJM) {
        put(run, indexed, run->p);
        run->p = ones_add(indexed, 1, WORD_MASK);
    } else if (form_of(op) == FORM_RELATIVE) {
        jump_if(run, from, d, is_taken(op, a));
    } else if (!op && !d && run->vm) {
        vm_note_zero_word(run->vm, (unsigned)run->vm->current, from, run->base + from);
    } else if (form_of(op) != FORM_NONE) {
        uint32_t x = form_of(op) == FORM_CONSTANT ? constant : d;
        run->a = op == OP_SHN                   ? shift(a, d)
                 : op == OP_LMN || op == OP_LMC ? a ^ x
                 : op == OP_LPN || op == OP_LPC ? a & x
                 : op == OP_SCN                 ? a & ~x
                 : op == OP_LCN                 ? x ^ A_MASK
                 : op == OP_ADN || op == OP_ADC ? ones_add(a, x, A_MASK)
                 : op == OP_SBN                 ? ones_subtract(a, x, A_MASK)
                                                : x;
    }
    return time_of(op, d);
}

/* Returns 0, having done nothing, for a shared instruction. */
INLINE unsigned step(Run *run)
{
    uint32_t word = get(run, run->p);
    switch (word >> 6 & 077) {
#define OP(name, code, form, kind, time)                                                           \
    case OP_##name:                                                                                \
        return is_shared(OP_##name) ? 0 : perform(run, OP_##name, word & 077);
#include "frontend/cdc_pp/opcodes.def"
#undef OP
    default:
        return 0;
    }
}

/* What is never translated tends to come in bursts, and the few instructions between one and the
 * next would not repay the way into translated code and out again. */
static void linger(Vm *vm, uint64_t now)
{
    if (((const State *)vm->state)->turn.lingers && !vm->yielded &&
        vm->deadline < now + LINGER_CYCLES)
        vm->deadline = least(now + LINGER_CYCLES, vm->until);
}

/* A long transfer that comes alone is likely to load code, which is best entered at its start. */
static void linger_after_transfer(Vm *vm, uint64_t start, uint64_t end)
{
    BarrelTurn *turn = &((State *)vm->state)->turn;
    if (start - turn->transfer_end <= LINGER_CYCLES)
        linger(vm, end);
    turn->transfer_end = end;
}

/* Returns 0, having done nothing, unless the instruction is a central transfer that need not wait.
 */
INLINE unsigned transfer(Run *run, unsigned cpu, uint64_t now)
{
    Op op = get(run, run->p) >> 6;
    if (op < OP_CRD || op > OP_CWM)
        return 0;
    unsigned words = cdc_pp_transfer_at_once(run->vm, cpu, run->p, run->a, now);
    if (!words)
        return 0;
    bool is_block = op == OP_CRM || op == OP_CWM;
    run->a += is_block ? words : 0;
    run->p = (run->p + 1 + is_block) & WORD_MASK;
    if (words > LONGEST_LIFTED_BLOCK)
        linger_after_transfer(run->vm, now, now + transfer_time(op, words));
    return transfer_time(op, words);
}

/* Runs instructions that begin before `limit`, but none that another PP could come between. It ends
 * on arriving at one of the `stops`, unless they are NULL. If `tally` is not NULL, it counts them,
 * keeps that pointing to the next one's, and ends at one that has none. */
INLINE uint64_t run_to_stop(Vm *vm, unsigned cpu, uint64_t limit, const uint8_t *stops,
                            OperationTally **tally)
{
    Pp *pp = &((State *)vm->state)->pp[cpu];
    Run run = {vm, vm->memory + pp_base(cpu), pp_base(cpu), pp->a, pp->p, false, false};
    uint64_t now = vm->core.processor[cpu].cycles, steps = 0;
    if (!run.vm)
        __builtin_unreachable();
    for (unsigned time; now < limit && !run.parked &&
                        ((time = step(&run)) || (time = transfer(&run, cpu, now)));) {
        now += time;
        steps++;
        if (stops && stops[run.p % VM_STOPS])
            break;
        if (tally && !(*tally = tally_pass(vm, *tally, time, run.p)))
            break;
    }
    pp->a = run.a;
    pp->p = (uint16_t)run.p;
    pp->parked = run.parked;
    vm->core.processor[cpu].cycles = now;
    return steps;
}

static uint64_t run_alone(Vm *vm, unsigned cpu, uint64_t limit)
{
    return vm->stops ? run_to_stop(vm, cpu, limit, vm->stops, NULL)
                     : run_to_stop(vm, cpu, limit, NULL, NULL);
}

static void linger_after_shared(const Exec *e)
{
    const BarrelTurn *turn = &e->state->turn;
    const Access *made = &turn->wanted;
    unsigned words = made->read.count + made->written.count;
    if (made->changed)
        linger(e->vm, *e->now);
    else if (words > LONGEST_LIFTED_BLOCK)
        linger_after_transfer(e->vm, *e->now - transfer_time(e->op, words), *e->now);
}

/* One instruction, or as much of it as the turn and the barrel allow. */
static bool run_with_care(Vm *vm, unsigned cpu)
{
    State *state = vm->state;
    Pp *pp = &state->pp[cpu];
    if (!pp->trip && !pp->stage)
        pp->word = (uint16_t)vm->memory[pp_base(cpu) + pp->p];
    Exec e = {.vm = vm,
              .state = state,
              .pp = pp,
              .index = cpu,
              .base = pp_base(cpu),
              .now = &vm->core.processor[cpu].cycles,
              .op = pp->word >> 6,
              .d = pp->word & 077u};
    if (is_shared(e.op)) {
        if (uses_channel(e.op) ? cdc_pp_exec_channel(&e) : cdc_pp_exec_central(&e)) {
            linger_after_shared(&e);
            return true;
        }
        if (!pp->trip && !pp->stage)
            pp->word = 0;
        state->turn.stalled = *e.now < vm->until && !vm->yielded;
        return false;
    }
    if (!make_trips(&e, time_of(e.op, e.d) - 1))
        return false;
    uint64_t last = *e.now;
    pp->trip = 0;
    pp->word = 0;
    bool done = run_alone(vm, cpu, last + 1);
    *e.now = last + 1;
    return done;
}

/* An instruction that begins before this cycle ends within the turn. */
static uint64_t last_safe_start(const Vm *vm)
{
    return vm->until > LONGEST_TIME ? vm->until - LONGEST_TIME : 0;
}

uint64_t cdc_pp_interpret(Vm *vm, unsigned cpu)
{
    const Pp *pp = &((State *)vm->state)->pp[cpu];
    const uint64_t *now = &vm->core.processor[cpu].cycles;
    uint64_t steps = 0, safe = last_safe_start(vm);
    if (vm->stops)
        vm->deadline = vm->stops_deadline;
    while (*now < vm->deadline && *now < vm->until) {
        uint64_t limit = least(vm->deadline, safe);
        uint64_t done = pp->trip || pp->stage ? 0 : run_alone(vm, cpu, limit);
        steps += done;
        /* If it has stopped short of the limit, then it is at an instruction that needs care. */
        if (!done || (*now < least(limit, vm->deadline) && !pp->parked && !vm->traps)) {
            done = run_with_care(vm, cpu);
            steps += done;
        }
        if (!done || pp->parked)
            vm_yield(vm);
        if (vm->stops && vm->stops[pp->p % VM_STOPS])
            break;
    }
    return steps;
}

/* As run_alone(), for as long as the deadline is put off. Gives and takes the next one's tally. */
static uint64_t run_alone_counting(Vm *vm, unsigned cpu, OperationTally **next)
{
    const Pp *pp = &((State *)vm->state)->pp[cpu];
    const uint64_t *now = &vm->core.processor[cpu].cycles;
    uint64_t steps = 0, safe = last_safe_start(vm), limit;
    OperationTally *tally = *next;
    do {
        limit = least(vm->deadline, safe);
        steps += run_to_stop(vm, cpu, limit, NULL, &tally);
    } while (tally && !pp->parked && *now >= limit && *now < least(vm->deadline, safe));
    *next = tally;
    return steps;
}

/* Counts instructions from the one with that tally, until the next has none or is left unfinished.
 */
static uint64_t count_passes(Vm *vm, unsigned cpu, OperationTally *tally)
{
    const Pp *pp = &((State *)vm->state)->pp[cpu];
    const uint64_t *now = &vm->core.processor[cpu].cycles;
    uint64_t first = *now, start = first, steps = 0;
    bool is_whole = true;
    while (tally && is_whole && *now < least(vm->deadline, vm->until)) {
        bool is_plain = !pp->trip && !pp->stage && !uses_channel(tally->instruction.opcode);
        uint64_t done = is_plain ? run_alone_counting(vm, cpu, &tally) : 0;
        start = *now;
        if (!done && (done = is_whole = run_with_care(vm, cpu)))
            tally = tally_pass(vm, tally, *now - start, pp->p);
        steps += done;
        if (!done || pp->parked)
            vm_yield(vm);
    }
    if (!is_whole)
        tally->cycles += *now - start;
    tally_end_passes(vm, cpu, (Clock){*now - first, steps}, tally, !is_whole && *now != start);
    return steps;
}

uint64_t cdc_pp_interpret_counting(Vm *vm, unsigned cpu)
{
    const uint64_t *now = &vm->core.processor[cpu].cycles;
    uint64_t steps = 0;
    for (OperationTally *tally;
         *now < least(vm->deadline, vm->until) && (tally = tally_begin(vm, cpu));)
        steps += count_passes(vm, cpu, tally);
    return steps;
}

/* The shared instructions that only look. */
static bool try_shared(const Vm *vm, unsigned cpu, Run *run)
{
    const State *state = vm->state;
    unsigned word = get(run, run->p), d = word & 077, next = get(run, (run->p + 1) & WORD_MASK);
    unsigned channel = channel_of(state->fitted, cpu, d);
    Op op = word >> 6;
    run->p = (run->p + length_of(op)) & WORD_MASK;
    if (op == OP_RPN) {
        run->a = state->package[0] >> 36 & A_MASK;
    } else if (op == OP_CRD) {
        uint64_t central = vm->memory[CENTRAL_BASE + run->a % state->central_words];
        for (unsigned i = 0; i < BYTES; i++)
            put(run, d + i, (uint32_t)(central >> 12 * (BYTES - 1 - i)));
    } else if (kind_of(op) == KIND_CHANNEL_TEST && !channel_will_change(state, channel)) {
        run->p = channel_test(state, op, channel) ? next : run->p;
    } else {
        return false;
    }
    return true;
}

bool cdc_pp_polls(const Vm *vm, unsigned cpu, Watch *watch)
{
    const Pp *pp = &((const State *)vm->state)->pp[cpu];
    Run run = {NULL, vm->memory + pp_base(cpu), 0, pp->a, pp->p, false, false};
    if (pp->word >> 6 != OP_CRD || pp->trip != 1 || get(&run, run.p) != pp->word ||
        !try_shared(vm, cpu, &run))
        return false;
    *watch = (Watch){.steps = 1, .cycles = time_of(OP_CRD, 0)};
    for (unsigned time; !run.changed && watch->steps < LONGEST_POLL && (time = step(&run));) {
        watch->steps++;
        watch->cycles += time;
    }
    return !run.changed && run.p == pp->p && run.a == pp->a;
}

bool cdc_pp_spins(const Vm *vm, unsigned cpu)
{
    const State *state = vm->state;
    const Pp *pp = &state->pp[cpu];
    Run run = {NULL, vm->memory + pp_base(cpu), 0, pp->a, pp->p, false, false}, seen = run;
    if (pp->stage || (pp->word >> 6 == OP_CRD && pp->trip > 1 &&
                      pp->held != vm->memory[CENTRAL_BASE + pp->a % state->central_words]))
        return false;
    for (unsigned i = 1; i <= 2 * LONGEST_SPIN; i++) {
        if ((!step(&run) && !try_shared(vm, cpu, &run)) || run.changed)
            return false;
        if (run.a == seen.a && run.p == seen.p)
            return true;
        if (!(i & (i - 1)))
            seen = run;
    }
    return false;
}
