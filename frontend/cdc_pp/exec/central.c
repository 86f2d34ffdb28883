/* Central memory and the exchange jump. A word is read at the first of its five trips and written
 * at the last; the pyramids never make a PP wait. */
#include "frontend/cdc_pp/exec/exec.h"

static uint64_t central_address(const Exec *e, uint32_t offset)
{
    uint32_t address = e->pp->a + offset, size = e->state->central_words;
    return CENTRAL_BASE + (address < size ? address : address % size);
}

static bool has_turn(const Exec *e, uint32_t count, bool writes)
{
    return *e->now < cdc_pp_horizon(e, (Access){(uint32_t)central_address(e, 0) - CENTRAL_BASE,
                                                count, writes});
}

static void scatter(const Exec *e, unsigned address, uint64_t word)
{
    for (unsigned i = 0; i < BYTES; i++)
        store(e, address + i, word >> 12 * (BYTES - 1 - i));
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

static uint64_t least(uint64_t a, uint64_t b)
{
    return a < b ? a : b;
}

/* Moves whole words, all but the last, while nothing wraps round and no store need be reported. */
static void move_many(const Exec *e, uint64_t horizon)
{
    Pp *pp = e->pp;
    uint64_t end = least(horizon, e->vm->until), first = central_address(e, 0);
    uint64_t own = e->index * PP_WORDS + pp->pointer;
    uint64_t count = least(end > *e->now ? (end - *e->now) / BYTES : 0, pp->count);
    count = least(count, least((PP_WORDS - (uint64_t)pp->pointer) / BYTES, A_MASK - pp->a));
    count = least(count, CENTRAL_BASE + e->state->central_words - first);
    uint64_t *restrict central = e->vm->memory + first, *restrict bytes = e->vm->memory + own;
    if (pp->trip || (e->op == OP_CRM ? vm_has_alerts(e->vm, own, BYTES * count)
                                     : vm_has_alerts(e->vm, first, count)))
        return;
    if (e->op == OP_CRM) {
        for (uint64_t i = 0; i < count; i++, bytes += BYTES) {
            uint64_t word = central[i];
            bytes[0] = word >> 48;
            bytes[1] = word >> 36 & WORD_MASK;
            bytes[2] = word >> 24 & WORD_MASK;
            bytes[3] = word >> 12 & WORD_MASK;
            bytes[4] = word & WORD_MASK;
        }
    } else {
        for (uint64_t i = 0; i < count; i++, bytes += BYTES)
            central[i] =
                bytes[0] << 48 | bytes[1] << 36 | bytes[2] << 24 | bytes[3] << 12 | bytes[4];
    }
    *e->now += BYTES * count;
    pp->a += (uint32_t)count;
    pp->count = (uint16_t)(pp->count - count);
    pp->pointer = (pp->pointer + BYTES * count) & WORD_MASK;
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
        move_many(e, horizon);
        if (!move_word(e, 0, pp->pointer, horizon))
            return false;
        ++*e->now;
        pp->trip = 0;
        pp->a = (pp->a + 1) & A_MASK;
        pp->pointer = (pp->pointer + BYTES) & WORD_MASK;
        if (pp->count)
            pp->count--;
        else
            pp->stage = STAGE_ENDING;
    }
    return end_block(e);
}

bool cdc_pp_exec_central(const Exec *e)
{
    if (e->op == OP_CRM || e->op == OP_CWM)
        return move_block(e);
    if (e->op == OP_CRD || e->op == OP_CWD) {
        Access access = {(uint32_t)central_address(e, 0) - CENTRAL_BASE, 1, e->op == OP_CWD};
        return move_word(e, 1, e->d, cdc_pp_horizon(e, access)) && complete(e, e->pp->p + 1u);
    }
    if (!has_turn(e, e->op == OP_EXN ? PACKAGE_WORDS : 0, true))
        return false;
    if (e->op == OP_EXN)
        exchange(e);
    else
        e->pp->a = e->state->package[0] >> 36 & A_MASK;
    return complete(e, e->pp->p + 1u);
}
