/* RM, "Branching". A branch that may not be taken is suppressed with all that goes with it. */
#include "frontend/ibm7030/exec/exec.h"
#include "frontend/ibm7030/io/exchange.h"

static bool may_reach(Cpu *cpu, uint32_t target)
{
    if (UNLIKELY(cpu->subject))
        return turn_on(cpu, IND_EXE);
    if (is_plain(cpu, target / 2))
        return true;
    if (target / 2 < FIRST_STORAGE || target / 2 >= cpu->s->words)
        return turn_on(cpu, IND_AD);
    return ibm7030_monitor(cpu, target / 2, IND_IF);
}

static bool may_link(Cpu *cpu, uint32_t at)
{
    return at / 2 < WORD_X0 ? turn_on(cpu, IND_AD) : may_store(cpu, at / 2);
}

static void store_counter(Cpu *cpu, uint32_t at)
{
    uint64_t word =
        at / 2 < FIRST_STORAGE ? index_word(cpu->s, at / 2 - WORD_X0) : cpu->vm->memory[at / 2];
    write_word(cpu, at / 2, with_leading(word, at, 19, placed(BITS(0, 19), cpu->s->ic)));
}

static void set_enabled(Cpu *cpu, bool enabled)
{
    if (cpu->subject)
        return;
    bool was_enabled = cpu->s->enabled;
    cpu->s->enabled = enabled;
    if (!was_enabled)
        ibm7030_reset_channel_address(cpu->s);
    ibm7030_review(cpu);
}

static bool indicator_is_on(const State *s, unsigned number)
{
    if (number >= IND_XL && number <= IND_XH)
        return index_order_bits(s) >> (IND_XH - number) & 1;
    return ibm7030_indicators(s) & BIT(number);
}

/* An index flag that would interrupt suppresses the count and the branch. */
static bool is_flag_stop(State *s, unsigned j)
{
    if (!s->enabled || !(s->mask & BIT(IND_XF)) || !(s->index_flags[j] >> 2))
        return false;
    s->last_flags = s->index_flags[j];
    return true;
}

void ibm7030_branch(Cpu *cpu, Op op, uint32_t half, uint32_t link)
{
    State *s = cpu->s;
    unsigned lag, j = get32(half, HALF_J), number = get32(half, BRANCH_INDICATOR);
    *cpu->cycles += overlap_branch(&s->lead, op, half, &lag);
    uint32_t target = effective(s, half, 19, branch_index(op)) / 32;
    uint32_t at = link ? effective(s, link, 24, HALF_I) / 32 : 0;
    bool taken = op == OP_CB   ? (s->count[j] == 1) == get(half, BRANCH_IF)
                 : op == OP_BI ? indicator_is_on(s, number) == get(half, BRANCH_IF)
                               : op != OP_NOP;
    if (op == OP_CB && is_flag_stop(s, j))
        return;
    if (op == OP_BR)
        target = (target + s->ic) & HALF_MASK;
    if (op == OP_BD)
        set_enabled(cpu, false);
    bool linked = !link || !taken || cpu->subject || may_link(cpu, at);
    if (op == OP_BE || op == OP_BEW)
        set_enabled(cpu, true);
    if (!linked || (taken && !may_reach(cpu, target)))
        return;
    if (op == OP_CB &&
        !advance(cpu, j, advance_of(half), get(half, BRANCH_RESET) ? MODE_REFILL : MODE_COUNT))
        return;
    if (op == OP_BI && get(half, BRANCH_RESET))
        ibm7030_set_indicators(s, ibm7030_indicators(s) & ~BIT(number));
    if (!taken)
        return;
    if (link)
        store_counter(cpu, at);
    s->ic = target;
    s->lead = (uint8_t)(NO_LEAD - lag);
    if (op == OP_BEW)
        vm_set_running(cpu->vm, 0, false);
}

void ibm7030_branch_on_bit(Cpu *cpu, uint32_t first, uint32_t second)
{
    State *s = cpu->s;
    unsigned lag;
    *cpu->cycles += overlap_branch(&s->lead, OP_BB, second, &lag);
    uint32_t address = effective(s, first, 24, HALF_I);
    uint32_t target = effective(s, second, 19, HALF_K) / 32;
    uint64_t word, bit = BIT(address % 64);
    uint64_t cleared = get(second, BRANCH_RESET) * bit, inverted = get(second, BRANCH_INVERT) * bit;
    if (!read_word(cpu, address / 64, cleared | inverted ? IND_DS : IND_DF, &word))
        return;
    if (((word & bit) != 0) == get(second, BRANCH_IF)) {
        if (!may_reach(cpu, target))
            return;
        s->ic = target;
        s->lead = (uint8_t)(NO_LEAD - lag);
    }
    if (cleared | inverted)
        write_word(cpu, address / 64, (word & ~cleared) ^ inverted);
}
