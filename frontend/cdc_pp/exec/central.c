/* Central memory and the exchange jump. A word is read at the first of its five trips and written
 * at the last; the pyramids never make a PP wait. */
#include "frontend/cdc_pp/exec/lease.h"

static uint64_t central_address(const Exec *e, uint32_t offset)
{
    uint32_t address = e->pp->a + offset, size = e->state->central_words;
    return CENTRAL_BASE + (address < size ? address : address % size);
}

/* So many words from the one that A names. If they wrap round, it is taken to be all of memory. */
static Span span_at_a(const State *state, const Pp *pp, uint32_t count)
{
    uint32_t size = state->central_words, first = pp->a < size ? pp->a : pp->a % size;
    return first + count <= size ? (Span){first, count} : (Span){0, size};
}

static Access access_of(Op op, Span words)
{
    return op == OP_CRD || op == OP_CRM ? (Access){.read = words} : (Access){.written = words};
}

Access cdc_pp_block_access(const State *state, const Pp *pp)
{
    return access_of(pp->word >> 6, span_at_a(state, pp, pp->count + 1u));
}

static void scatter(const Exec *e, unsigned address, uint64_t word)
{
    for (unsigned i = 0; i < BYTES; i++) {
        uint64_t byte = word >> 12 * (BYTES - 1 - i);
        if (e->op == OP_CRM)
            deposit(e, address + i, byte);
        else
            store(e, address + i, byte);
    }
}

static uint64_t gather(const Exec *e, unsigned address)
{
    uint64_t word = 0;
    for (unsigned i = 0; i < BYTES; i++)
        word = word << 12 | load(e, address + i);
    return word;
}

/* The central processor keeps only the bits that it has registers for. */
static void exchange(const Exec *e)
{
    static const uint64_t kept[8] = {
        000777777777777000000, 077777777777777777777, 077777777777777777777, 077777777777777777777,
        077777777777777777777, 077777777777777777777, 077777777777777777777, 000000000777777777777};
    for (unsigned i = 0; i < PACKAGE_WORDS; i++) {
        uint64_t incoming = e->vm->memory[central_address(e, i)];
        vm_store(e->vm, central_address(e, i), e->state->package[i]);
        e->state->package[i] = i < LENGTH(kept) ? incoming & kept[i] : incoming;
    }
}

/* Moves one word, whose five trips follow `before` others. Its last trip is left to the caller. */
static bool move_word(const Exec *e, unsigned before, unsigned address, uint64_t horizon)
{
    Pp *pp = e->pp;
    bool reading = e->op == OP_CRD || e->op == OP_CRM;
    if (reading && pp->trip <= before) {
        if (!make_trips(e, before) || *e->now >= horizon)
            return false;
        pp->held = e->vm->memory[central_address(e, 0)];
    }
    if (!make_trips(e, before + BYTES - 1) || (!reading && *e->now >= horizon))
        return false;
    if (reading)
        scatter(e, address, pp->held);
    else
        vm_store(e->vm, central_address(e, 0), gather(e, address));
    pp->held = 0;
    return true;
}

/* A block transfer has moved so many more words, and made all their trips. */
static void advance(Pp *pp, uint64_t count)
{
    pp->trip = 0;
    pp->a = (pp->a + count) & A_MASK;
    pp->pointer = (pp->pointer + BYTES * count) & WORD_MASK;
    if (count > pp->count)
        pp->stage = STAGE_ENDING;
    pp->count = (uint16_t)(pp->count - least(count, pp->count));
}

/* Moves at once all the whole words that it has time for, as far as either address wraps round.
 * Returns false if there are none. */
static bool move_many(const Exec *e, uint64_t horizon)
{
    Pp *pp = e->pp;
    Vm *vm = e->vm;
    uint64_t end = least(horizon, vm->until), first = central_address(e, 0);
    uint64_t own = e->base + pp->pointer;
    uint64_t count = least(end > *e->now ? (end - *e->now) / BYTES : 0, pp->count + 1u);
    count = least(count, least((PP_WORDS - (uint64_t)pp->pointer) / BYTES, A_MASK - pp->a));
    count = least(count, CENTRAL_BASE + e->state->central_words - first);
    if (pp->trip || !count)
        return false;
    if (e->op == OP_CRM && !vm_has_alerts(vm, own, BYTES * count)) {
        cdc_pp_unpack(vm->memory + own, vm->memory + first, count);
    } else if (e->op == OP_CWM && !vm_has_alerts(vm, first, count)) {
        cdc_pp_pack(vm->memory + first, vm->memory + own, count);
    } else if (e->op == OP_CRM && !vm->traps) {
        for (unsigned i = 0; i < count; i++)
            scatter(e, pp->pointer + BYTES * i, vm->memory[first + i]);
    } else {
        return false; /* A watchpoint must see each store at its own cycle. */
    }
    *e->now += BYTES * count;
    advance(pp, count);
    return true;
}

static bool move_block(const Exec *e)
{
    Pp *pp = e->pp;
    if (pp->stage == STAGE_START) {
        if (!make_trips(e, 3))
            return false;
        ++*e->now;
        pp->count = (load(e, e->d) - 1) & WORD_MASK;
        begin_block(e);
    }
    uint64_t horizon = cdc_pp_horizon(e, cdc_pp_block_access(e->state, pp));
    while (pp->stage == STAGE_MOVING) {
        if (move_many(e, horizon))
            continue;
        if (!move_word(e, 0, pp->pointer, horizon))
            return false;
        ++*e->now;
        advance(pp, 1);
    }
    return end_block(e);
}

/* Returns true if any of the word's bytes has replaced one that had an alert. */
static bool read_word_at_once(Vm *vm, Op op, uint32_t own, uint64_t word)
{
    uint64_t *memory = vm->memory;
    bool has_replaced = false;
#pragma GCC unroll 5
    for (unsigned byte = 0; byte < BYTES; byte++, own++) {
        uint64_t value = word >> 12 * (BYTES - 1 - byte) & WORD_MASK;
        bool has_alert = vm_has_alert(vm, own);
        has_replaced |= has_alert && memory[own] != value;
        if (!has_alert)
            memory[own] = value;
        else if (op == OP_CRM)
            vm_deposit(vm, own, value);
        else
            vm_store(vm, own, value);
    }
    return has_replaced;
}

/* Replacing one word of an overlay takes the alerts from the rest. */
static void read_at_once(Vm *vm, Op op, uint32_t own, uint64_t first, uint32_t count)
{
    for (bool may_be_clear = count > 1; count; count--, own += BYTES, first++) {
        if (may_be_clear && !vm_has_alerts(vm, own, BYTES * (uint64_t)count)) {
            cdc_pp_unpack(vm->memory + own, vm->memory + first, count);
            return;
        }
        may_be_clear = read_word_at_once(vm, op, own, vm->memory[first]);
    }
}

unsigned cdc_pp_transfer_at_once(Vm *vm, unsigned cpu, uint32_t p, uint32_t a, uint64_t now)
{
    const State *state = vm->state;
    const BarrelTurn *turn = &state->turn;
    uint32_t base = pp_base(cpu), word = (uint32_t)vm->memory[base + p], own = word & 077,
             count = 1;
    Op op = word >> 6;
    bool is_block = op == OP_CRM || op == OP_CWM, reads = op == OP_CRD || op == OP_CRM;
    if (is_block) {
        count = (uint32_t)vm->memory[base + own];
        own = (uint32_t)vm->memory[base + ((p + 1) & WORD_MASK)];
        /* It must keep clear of cell 0, where it leaves its own address. */
        if (!count || !p || p == WORD_MASK || !own || own + BYTES * count > PP_WORDS)
            return 0;
    }
    uint64_t end = now + transfer_time(op, count), first = CENTRAL_BASE + a;
    const Access *lease = &turn->lease[cpu];
    if (end > vm->until || a + count > state->central_words || vm->traps ||
        (end > (reads ? turn->clear_until : turn->write_until) &&
         !contains(reads ? lease->read : lease->written, (Span){a, count})) ||
        (!reads && vm_has_alerts(vm, first, count)))
        return 0;
    if (is_block)
        vm_store(vm, base, p + 1);
    if (reads)
        read_at_once(vm, op, base + own, first, count);
    else
        cdc_pp_pack(vm->memory + first, vm->memory + base + own, count);
    return count;
}

bool cdc_pp_exec_central(const Exec *e)
{
    if (e->op == OP_CRM || e->op == OP_CWM)
        return move_block(e);
    if (e->op == OP_CRD || e->op == OP_CWD) {
        Access access = access_of(e->op, span_at_a(e->state, e->pp, 1));
        if (e->op == OP_CWD) /* A watcher is to be woken at the very cycle of the write. */
            make_trips(e, BYTES);
        return move_word(e, 1, e->d, cdc_pp_horizon(e, access)) && complete(e, e->pp->p + 1u);
    }
    Span package = e->op == OP_EXN ? span_at_a(e->state, e->pp, PACKAGE_WORDS) : (Span){0};
    if (*e->now >= cdc_pp_horizon(e, (Access){.changed = 1u << NO_CHANNEL, .written = package}))
        return false;
    if (e->op == OP_EXN)
        exchange(e);
    else
        e->pp->a = e->state->package[0] >> 36 & A_MASK;
    return complete(e, e->pp->p + 1u);
}
