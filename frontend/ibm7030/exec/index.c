/* RM, "Index Arithmetic" and "Internal Data Transmission". */
#include "frontend/ibm7030/exec/exec.h"

static void compare(State *s, unsigned j, int32_t difference)
{
    s->last_flags = s->index_flags[j];
    s->index_order = (uint32_t)(INDEX_EQUAL + difference);
}

static bool read_refill(Cpu *cpu, uint32_t address, uint64_t *word)
{
    *cpu->cycles += TIME_REFILL;
    if (address && address < WORD_X0)
        return turn_on(cpu, IND_AD);
    return read_word(cpu, address, IND_DF, word);
}

bool ibm7030_advance_and_refill(Cpu *cpu, unsigned j, uint32_t amount)
{
    uint64_t word;
    if (!read_refill(cpu, cpu->s->refill[j], &word))
        return false;
    advance(cpu, j, amount, MODE_COUNT);
    set_index(cpu->s, j, word);
    return true;
}

static uint32_t sum_of_values(const State *s, uint32_t half)
{
    int32_t sum = 0;
    for (unsigned i = 0; i < 16; i++)
        sum += get(half, HALF(i, 1)) ? value_number(s->value[i]) : 0;
    return value_from(sum);
}

void ibm7030_immediate(Cpu *cpu, Op op, uint32_t half)
{
    State *s = cpu->s;
    unsigned j = get32(half, HALF_J);
    uint32_t value = address_of(half, 19), count = value / 64;
    switch (op) {
    case OP_LVI:
    case OP_LVNI:
        s->value[j] = op == OP_LVI ? value : value | VALUE_SIGN;
        break;
    case OP_LVS:
        s->value[j] = sum_of_values(s, half);
        break;
    case OP_LCI:
        s->count[j] = count;
        break;
    case OP_LRI:
        s->refill[j] = count;
        break;
    case OP_CADDI:
    case OP_CSUBI:
        s->count[j] = (op == OP_CADDI ? s->count[j] + count : s->count[j] - count) & WORD_MASK;
        break;
    case OP_KVI:
    case OP_KVNI:
        compare(s, j, value_number(s->value[j]) - (op == OP_KVI ? 1 : -1) * (int32_t)value);
        return;
    case OP_KCI:
        compare(s, j, (int32_t)(s->count[j] - count));
        return;
    default:
        advance(cpu, j, has_flag(op, NEGATES_VALUE) ? value | VALUE_SIGN : value, half % 4);
        return;
    }
    note_index(s, j);
}

/* These alone may set the interval timer. */
RARE static void store_part(Cpu *cpu, Op op, unsigned j, uint32_t at)
{
    State *s = cpu->s;
    uint64_t word;
    bool timer = at == 2 * WORD_TIME;
    if (timer ? !ibm7030_monitor(cpu, WORD_TIME, IND_DS) : !read_word(cpu, at / 2, IND_DS, &word))
        return;
    if (timer)
        word = ibm7030_register(cpu->vm, WORD_TIME);
    uint64_t source = op == OP_SC   ? placed(WORD_ADDRESS, s->count[j])
                      : op == OP_SR ? placed(WORD_ADDRESS, s->refill[j])
                                    : value_word(s->value[j]);
    word = with_leading(word, at, op == OP_SVA ? address_bits(half_of(word, at)) : 25, source);
    note_index(s, j);
    if (timer)
        ibm7030_set_interval(cpu->vm, get32(word, TIME_INTERVAL));
    else
        write_word(cpu, at / 2, word);
}

RARE static void rename_index(Cpu *cpu, unsigned j, uint32_t name)
{
    State *s = cpu->s;
    uint32_t old = s->refill[0];
    uint64_t word;
    if (old < FIRST_STORAGE || name < FIRST_STORAGE) {
        turn_on(cpu, IND_AD);
        return;
    }
    bool stores = may_store(cpu, old);
    if (!read_word(cpu, name, IND_DF, &word) || !stores)
        return;
    write_word(cpu, old, index_word(s, j));
    s->refill[0] = name;
    if (name != old)
        set_index(s, j, word);
    note_index(s, j);
}

/* The index field of a half-word that is taken for an instruction. */
static uint64_t index_of(uint32_t half)
{
    Class class = short_class(half);
    return class == CLASS_IMMEDIATE                           ? 0
           : class == CLASS_COUNT || class == CLASS_INDICATOR ? get(half, HALF_K)
                                                              : get(half, HALF_I);
}

RARE static void load_effective(Cpu *cpu, unsigned j, uint32_t address)
{
    State *s = cpu->s;
    for (unsigned spent = 0;; spent += ibm7030_operations[OP_LVE].time) {
        uint64_t word;
        if (!read_word(cpu, (address & ADDRESS_MASK) / 64, IND_DF, &word))
            return;
        uint32_t half = half_of(word, address / 32);
        address = indexed(s, address_of(half, address_bits(half)), index_of(half));
        turn_on_if(cpu, IND_USA, spent > CYCLES_PER_MILLISECOND);
        if (short_op(half) != OP_LVE || spent > CYCLES_PER_MILLISECOND)
            break;
        *cpu->cycles += ibm7030_operations[OP_LVE].time;
    }
    s->value[j] = address;
    note_index(s, j);
}

void ibm7030_direct(Cpu *cpu, Op op, uint32_t half)
{
    State *s = cpu->s;
    unsigned j = get32(half, HALF_J);
    uint32_t at = effective(s, half, 19, HALF_I) / 32;
    uint64_t word;
    switch (op) {
    case OP_SX:
        if (may_store(cpu, at / 2)) {
            note_index(s, j);
            write_word(cpu, at / 2, index_word(s, j));
        }
        return;
    case OP_SV:
    case OP_SC:
    case OP_SR:
    case OP_SVA:
        store_part(cpu, op, j, at);
        return;
    case OP_RNX:
        rename_index(cpu, j, at / 2);
        return;
    case OP_LVE:
        load_effective(cpu, j, at * 32);
        return;
    default:
        if (at / 2 - WORD_X0 < 16)
            word = index_word(s, at / 2 - WORD_X0);
        else if (!read_word(cpu, at / 2, IND_DF, &word))
            return;
    }
    uint64_t operand = at & 1 ? word << 32 : word;
    switch (op) {
    case OP_LX:
        set_index(s, j, word);
        break;
    case OP_LV:
        s->value[j] = value_of(operand);
        break;
    case OP_LC:
        s->count[j] = get32(operand, WORD_ADDRESS);
        break;
    case OP_LR:
        s->refill[j] = get32(operand, WORD_ADDRESS);
        break;
    case OP_KV:
        compare(s, j, value_number(s->value[j]) - value_number(value_of(operand)));
        return;
    case OP_KC:
        compare(s, j, (int32_t)(s->count[j] - get32(operand, WORD_ADDRESS)));
        return;
    default:
        advance(cpu, j, value_of(operand), get32(half, DIRECT_OP) % 4);
        return;
    }
    note_index(s, j);
}

/* R, RCZ and Z. */
void ibm7030_refill(Cpu *cpu, Op op, uint32_t address)
{
    State *s = cpu->s;
    uint64_t old, word = 0;
    if (op == OP_Z) {
        if (may_store(cpu, address))
            write_word(cpu, address, 0);
        return;
    }
    if (!read_word(cpu, address, IND_DS, &old))
        return;
    bool refills = op == OP_R || !get(old, INDEX_COUNT);
    if (refills && !read_refill(cpu, get32(old, INDEX_REFILL), &word))
        return;
    s->last_value = value_of(old);
    s->last_count = get32(old, INDEX_COUNT);
    s->last_flags = (uint8_t)get(old, INDEX_FLAGS);
    if (refills)
        write_word(cpu, address, word);
}

static bool read_for_swap(Cpu *cpu, uint32_t address, uint64_t *word)
{
    if (read_word(cpu, address, IND_DS, word))
        return true;
    if (address < cpu->s->words)
        ibm7030_monitor(cpu, address, IND_DF);
    return false;
}

void ibm7030_transmit(Cpu *cpu, Op op, uint32_t first, uint32_t second)
{
    const State *s = cpu->s;
    uint32_t from = effective(s, first, 24, HALF_I) / 64,
             to = effective(s, second, 19, HALF_I) / 64;
    uint32_t j = get32(second, HALF_J), step = get(second, TRANSMIT_BACKWARD) ? WORD_MASK : 1;
    uint32_t count =
        get(second, TRANSMIT_COUNTED) ? (j - 1) % 16 + 1 : ((s->count[j] - 1) & WORD_MASK) + 1;
    for (; count--; from = (from + step) & WORD_MASK, to = (to + step) & WORD_MASK) {
        uint64_t word, other = 0;
        if (op == OP_T ? !read_word(cpu, from, IND_DF, &word) || !may_store(cpu, to)
                       : !read_for_swap(cpu, from, &word) || !read_for_swap(cpu, to, &other))
            return;
        if (op == OP_SWAP)
            write_word(cpu, from, other);
        write_word(cpu, to, word);
        *cpu->cycles += op == OP_T ? TIME_TRANSMIT : 2 * TIME_TRANSMIT;
    }
}
