/* Words 0-31 (RM, "Storage Assignment"): the registers, put together and taken apart. */
#include "frontend/ibm7030/state.h"

static unsigned order_bits(const uint8_t *order)
{
    return (unsigned)(order[0] << 2 | order[1] << 1 | order[2]);
}

static void set_order_bits(uint8_t *order, uint64_t bits)
{
    for (unsigned i = 0; i < 3; i++)
        order[i] = bits >> (2 - i) & 1;
}

/* Less than zero, zero, and greater than zero. */
static unsigned sign_bits(bool negative, bool nonzero)
{
    return !nonzero ? 2 : negative ? 4 : 1;
}

uint64_t ibm7030_indicators(const State *s)
{
    uint32_t value = s->last_value, result = s->result_sign;
    if (value < ODD_VALUE)
        value = sign_bits(value & VALUE_SIGN, value & ADDRESS_MASK);
    if (result < ODD_RESULT)
        result = sign_bits(result, s->result) << 1 | (result & 1);
    return maskable_indicators(s) | !s->last_count * BIT(IND_XCZ) |
           placed(GROUP(XVLZ, XVGZ), value) | placed(GROUP(XL, XH), index_order_bits(s)) |
           s->to_memory * BIT(IND_MOP) | placed(GROUP(RLZ, RN), result) |
           placed(GROUP(AL, AH), order_bits(s->order));
}

void ibm7030_set_indicators(State *s, uint64_t word)
{
    uint32_t value = get32(word, GROUP(XVLZ, XVGZ)), result = get32(word, GROUP(RLZ, RN));
    s->indicators = word & PERMANENT_INDICATORS;
    s->zero_multiply = (word & BIT(IND_ZM)) != 0;
    s->data_flags = (uint8_t)get(word, GROUP(TF, VF));
    s->last_flags = word & BIT(IND_XF) ? 4 : 0;
    s->last_count = !(word & BIT(IND_XCZ));
    s->last_value = value == 4   ? VALUE_SIGN | 1
                    : value == 2 ? 0
                    : value == 1 ? 1
                                 : ODD_VALUE | value;
    s->to_memory = (word & BIT(IND_MOP)) != 0;
    s->result = !(word & BIT(IND_RZ));
    s->result_sign = result & 1;
    if (result >> 1 != sign_bits(s->result_sign, s->result))
        s->result_sign = (uint8_t)(ODD_RESULT | result);
    uint32_t order = get32(word, GROUP(XL, XH));
    s->index_order =
        __builtin_popcount(order) == 1 ? INDEX_EQUAL + 1 - order / 2 : ODD_ORDER | order;
    set_order_bits(s->order, get(word, GROUP(AL, AH)));
}

void ibm7030_settle(Vm *vm)
{
    State *s = vm->state;
    leave_host_real(s);
    s->stored_real = s->stored_word = s->stored_at = 0;
    ibm7030_set_indicators(s, ibm7030_indicators(s));
}

static uint64_t ticks_at(uint64_t cycle)
{
    return (uint64_t)((Wide)cycle * TICKS_PER_SECOND / CYCLES_PER_SECOND);
}

static uint64_t time_word(const State *s, uint64_t cycle)
{
    uint64_t ticks = ticks_at(cycle);
    return placed(TIME_INTERVAL, s->interval - ticks) | placed(TIME_CLOCK, s->clock + ticks);
}

static void start_interval(Vm *vm, uint32_t interval, uint64_t cycle)
{
    uint64_t ticks = ticks_at(cycle), due = ticks + (interval ? interval : HALF_MASK + 1);
    ((State *)vm->state)->interval = (uint32_t)((interval + ticks) & HALF_MASK);
    vm_schedule(
        vm, EVENT_TIMER,
        (uint64_t)(((Wide)due * CYCLES_PER_SECOND + TICKS_PER_SECOND - 1) / TICKS_PER_SECOND));
}

void ibm7030_set_interval(Vm *vm, uint32_t interval)
{
    start_interval(vm, interval, vm_now(vm));
}

uint64_t ibm7030_register(Vm *vm, unsigned address)
{
    const State *s = vm->state;
    switch (address) {
    case WORD_TIME:
        return time_word(s, vm_now(vm));
    case WORD_TABLE:
        return placed(WORD_ADDRESS, s->table);
    case WORD_BOUNDS:
        return s->bounds;
    case WORD_SWITCHES:
        return s->maintenance ? s->switches : 0;
    case WORD_CHANNEL:
        return placed(CHANNEL_ADDRESS, s->channel_address);
    case WORD_COUNTS:
        return placed(COUNT_LEFT_ZEROS, s->left_zeros) | placed(COUNT_ONES, s->all_ones);
    case WORD_LEFT:
        return left_of(s);
    case WORD_RIGHT:
        return s->right;
    case WORD_SIGN:
        return placed(SIGN_ZONES, s->zones) | placed(SIGN_NEGATIVE, s->negative) |
               placed(SIGN_FLAGS, s->flags);
    case WORD_INDICATORS:
        return ibm7030_indicators(s);
    case WORD_INTERRUPT_MASK:
        return s->mask;
    default:
        return address >= WORD_X0          ? index_word(s, address - WORD_X0)
               : address >= WORD_REMAINDER ? s->held[address - WORD_REMAINDER]
                                           : 0;
    }
}

void ibm7030_set_register(State *s, unsigned address, uint64_t word)
{
    uint64_t fixed = mask_of(GROUP(MK, DS));
    switch (address) {
    case WORD_TABLE:
        s->table = get32(word, WORD_ADDRESS);
        break;
    case WORD_BOUNDS:
        s->bounds = word & (BOUND_BITS | placed(INJECT_ON, s->maintenance));
        break;
    case WORD_COUNTS:
        s->left_zeros = (uint8_t)get(word, COUNT_LEFT_ZEROS);
        s->all_ones = (uint8_t)get(word, COUNT_ONES);
        break;
    case WORD_LEFT:
        set_left(s, word);
        break;
    case WORD_RIGHT:
        s->right = word;
        break;
    case WORD_SIGN:
        s->zones = (uint8_t)get(word, SIGN_ZONES);
        s->negative = (uint8_t)get(word, SIGN_NEGATIVE);
        s->flags = (uint8_t)get(word, SIGN_FLAGS);
        break;
    case WORD_INDICATORS:
        ibm7030_set_indicators(s, (s->indicators & fixed) | (word & ~fixed));
        break;
    case WORD_INTERRUPT_MASK:
        s->mask = fixed | (word & mask_of(GROUP(DF, PG6)));
        break;
    default:
        if (address >= WORD_X0)
            set_index(s, address - WORD_X0, word);
        else if (address >= WORD_REMAINDER)
            s->held[address - WORD_REMAINDER] = word;
    }
}

/* An image or the debugger may set even what a program cannot. */
static void take_registers(Vm *vm)
{
    State *s = vm->state;
    const uint64_t *words = vm->memory;
    uint64_t now = vm_cycles(vm);
    for (unsigned i = 0; i < FIRST_STORAGE; i++)
        ibm7030_set_register(s, i, words[i]);
    ibm7030_set_indicators(s, words[WORD_INDICATORS]);
    s->channel_address = (uint8_t)get(words[WORD_CHANNEL], CHANNEL_ADDRESS);
    s->clock = (words[WORD_TIME] - ticks_at(now)) & mask_of(TIME_CLOCK);
    if (get(words[WORD_TIME] ^ time_word(s, now), TIME_INTERVAL))
        start_interval(vm, get32(words[WORD_TIME], TIME_INTERVAL), now);
    ibm7030_attend(vm);
}

void ibm7030_mirror(Vm *vm, bool begins)
{
    leave_host_real(vm->state);
    if (begins) {
        take_registers(vm);
        return;
    }
    for (unsigned i = 0; i < FIRST_STORAGE; i++)
        vm->memory[i] =
            i == WORD_TIME ? time_word(vm->state, vm_cycles(vm)) : ibm7030_register(vm, i);
}
