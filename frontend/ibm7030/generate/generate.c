/* The instructions, the data and the starting state of a generated program. */
#include "frontend/ibm7030/generate/generate.h"

#include "frontend/ibm7030/exec/integer.h"
#include "frontend/ibm7030/io/exchange.h"

static bool is_wild(const Writer *w)
{
    return one_in(w, w->wildness);
}

static uint64_t any_bits(const Writer *w, unsigned bits)
{
    uint64_t word = one_in(w, 8) ? UINT64_MAX << below(w, 8) : random_next(w->random);
    return (one_in(w, 6) ? word << below(w, 64) : word) >> (64 - bits);
}

static uint64_t any_real(const Writer *w)
{
    static const uint16_t sizes[] = {3, 3, 3, 3, 3, 3, 8, 8, 30, 70, 600, 2048};
    uint64_t fraction = any_bits(w, 48) | UINT64_C(1) << 47;
    if (w->has_short_reals)
        fraction &= ~ones(42);
    fraction = one_in(w, 12) ? 0 : one_in(w, 8) ? fraction >> below(w, 48) : fraction;
    return placed(REAL_MAGNITUDE, below(w, sizes[below(w, LENGTH(sizes))])) |
           placed(REAL_EXPONENT_SIGN, one_in(w, 2)) | placed(REAL_FRACTION, fraction) |
           placed(REAL_SIGN, one_in(w, 3)) | (one_in(w, 8) ? below(w, 8) : 0);
}

static uint64_t any_integer(const Writer *w)
{
    if (one_in(w, 3))
        return any_bits(w, 1 + below(w, 64));
    return (uint64_t)to_decimal(any_bits(w, 1 + below(w, 53)));
}

static uint64_t any_index(const Writer *w)
{
    uint32_t value = is_wild(w) || one_in(w, 24) ? (uint32_t)any_bits(w, 25)
                                                 : below(w, 16) * (one_in(w, 3) ? 12 : 64);
    return value_word(value | (one_in(w, 10) ? VALUE_SIGN : 0)) |
           placed(INDEX_FLAGS, one_in(w, 6) ? below(w, 8) : 0) | placed(INDEX_COUNT, below(w, 5)) |
           (is_wild(w) ? below(w, 2 * FIRST_STORAGE) : INDEX_WORDS + below(w, 16));
}

/* A bit address in an area, or now and then of a register, of the code, or of nothing. */
static uint64_t any_address(const Writer *w, uint32_t area, unsigned bits)
{
    uint32_t word = one_in(w, 8)   ? below(w, FIRST_STORAGE)
                    : !is_wild(w)  ? area + below(w, area == CODE          ? LONGEST
                                                     : area == INDEX_WORDS ? 16
                                                                           : AREA)
                    : one_in(w, 2) ? CODE + below(w, LONGEST)
                    : one_in(w, 2) ? MAX_WORDS - 1 - below(w, 4)
                                   : WORDS - 4 + below(w, 8);
    uint32_t index = one_in(w, 2) ? 0 : 1 + below(w, is_wild(w) ? 15 : INDICES);
    uint32_t bit = one_in(w, 2) ? 0 : below(w, 16) * (one_in(w, 3) ? 1 : 4) % 64;
    return placed(HALF(0, bits), (64 * word + bit) >> (24 - bits)) |
           (word < FIRST_STORAGE && !one_in(w, 4) ? 0 : index);
}

static uint64_t any_j(const Writer *w)
{
    return placed(HALF_J, is_wild(w) ? below(w, COUNTER) : 1 + below(w, INDICES + 2));
}

/* A branch passes over the half-word that is put after it, or goes to the end of the loop. */
static uint64_t any_branch(const Writer *w, Op op, uint32_t next)
{
    uint32_t target = is_wild(w) ? below(w, 2 * WORDS + 8) : one_in(w, 4) ? w->end : next + 1;
    uint64_t half =
        placed(HALF(0, 19), op == OP_BR ? target - next : target) | (is_wild(w) || one_in(w, 16));
    if (op == OP_CB)
        return half | any_j(w) | placed(BRANCH_ADVANCE, below(w, 4)) | 2 * below(w, 4) | MARK_COUNT;
    if (op == OP_BI)
        return half |
               placed(BRANCH_INDICATOR, one_in(w, 3) ? below(w, 64) : IND_XCZ + below(w, 15)) |
               placed(BRANCH_IF, one_in(w, 2)) | placed(BRANCH_RESET, one_in(w, 2)) |
               MARK_INDICATOR;
    if (op == OP_BB)
        return half | 2 * below(w, 8) | MARK_BIT;
    return half | code_of(op, BRANCH_OP);
}

static void put_field(Writer *w, Op op)
{
    bool decimal = !is_connective(op) && one_in(w, 3);
    unsigned byte = one_in(w, 3) ? below(w, 8) : decimal ? 4 : is_connective(op) ? 0 : 1;
    unsigned mode = one_in(w, 8)                        ? below(w, 8)
                    : one_in(w, 6) && !stores_field(op) ? MODE_IMMEDIATE
                                                        : 0;
    unsigned offset = one_in(w, 2) ? 0 : one_in(w, 3) ? below(w, 128) : 4 * below(w, 8);
    uint64_t first = any_address(w, stores_field(op) && one_in(w, 2) ? OUTPUT : INTEGERS, 24);
    if (mode % MODE_IMMEDIATE)
        first = placed(HALF_ADDRESS, below(w, 80)) | (is_wild(w) ? 0 : INDICES + 1);
    put(w, first | MARK_LONG);
    put(w,
        placed(FIELD_MODE, mode) |
            placed(FIELD_LENGTH, one_in(w, 2) ? below(w, 64) : 4 * below(w, 9)) |
            placed(FIELD_BYTE, byte) | placed(FIELD_OFFSET, offset) |
            (one_in(w, 12) ? below(w, 4) : 0) |
            (is_connective(op)
                 ? placed(CONNECT_FUNCTION, below(w, 16)) | code_of(op, CONNECT_OP) | MARK_CONNECT
                 : placed(MODIFY_ABSOLUTE, one_in(w, 2)) | placed(MODIFY_NEGATE, one_in(w, 3)) |
                       placed(FIELD_DECIMAL, decimal) | code_of(op, FIELD_OP) | MARK_FIELD));
}

static void put_float(Writer *w, Op op)
{
    uint64_t operand = op == OP_F_SHF || op == OP_F_EADDI
                           ? placed(HALF(0, 12), below(w, one_in(w, 2) ? 16 : 220)) | one_in(w, 3)
                           : any_address(w, stores_real(op) && one_in(w, 2) ? OUTPUT : REALS, 18);
    put(w, operand | placed(FLOAT_UNNORMAL, one_in(w, 4)) | placed(MODIFY_ABSOLUTE, one_in(w, 5)) |
               placed(MODIFY_NEGATE, one_in(w, 3)) | code_of(op, FLOAT_OP) | MARK_FLOAT);
}

static void put_input_output(Writer *w, Op op)
{
    static const uint8_t functions[] = {0016, 0057, 0076, 0117, 0136, 0157, 0176, 0177, 0001};
    uint32_t argument = op == OP_CTL   ? functions[below(w, LENGTH(functions))]
                        : op == OP_LOC ? below(w, 2)
                        : op == OP_CCW ? OUTPUT
                                       : CONTROL_WORDS + below(w, 4);
    put(w, placed(HALF(0, 19),
                  channel_address(one_in(w, 2) ? CHANNEL_TAPE_A : below(w, CHANNELS + 1))) |
               MARK_LONG);
    put(w, placed(HALF(0, 18), argument) | code_of(op, IO_OP) |
               placed(IO_QUIET, op != OP_CCW && one_in(w, 2)) | MARK_IO);
}

static Op any_branch_after_sic(const Writer *w)
{
    static const Op ops[] = {OP_BD, OP_B, OP_BR, OP_BEW, OP_NOP, OP_CB, OP_BI};
    return ops[below(w, LENGTH(ops))];
}

void ibm7030_write_instruction(Writer *w, Op op)
{
    switch (class_of(op)) {
    case CLASS_DIRECT:
        put(w, any_address(w, op == OP_SVA && one_in(w, 2) ? CODE : INDEX_WORDS, 19) | any_j(w) |
                   code_of(op, DIRECT_OP) | MARK_DIRECT);
        break;
    case CLASS_IMMEDIATE:
        put(w, placed(HALF(0, 19), is_wild(w) || op == OP_LVS ? any_bits(w, 19) : below(w, 12)) |
                   any_j(w) | code_of(op, IMMEDIATE_OP) | MARK_IMMEDIATE);
        break;
    case CLASS_OTHER:
        put(w, any_address(w,
                           op == OP_EX  ? CODE
                           : op == OP_Z ? OUTPUT
                                        : INDEX_WORDS,
                           19) |
                   code_of(op, BRANCH_OP) | MARK_OTHER);
        break;
    case CLASS_FLOAT:
        put_float(w, op);
        break;
    case CLASS_FIELD:
    case CLASS_CONNECT:
        put_field(w, op);
        break;
    case CLASS_TRANSMIT:
        put(w, any_address(w, one_in(w, 2) ? REALS : OUTPUT, 24) | MARK_LONG);
        put(w, any_address(w, OUTPUT, 19) | any_j(w) | placed(TRANSMIT_BACKWARD, one_in(w, 3)) |
                   placed(TRANSMIT_COUNTED, !one_in(w, 4)) | code_of(op, TRANSMIT_OP) |
                   MARK_TRANSMIT);
        break;
    case CLASS_IO:
        put_input_output(w, op);
        break;
    case CLASS_NONE:
        put(w, any_bits(w, 19) << 13 | placed(BRANCH_OP, 7));
        break;
    default:
        if (op == OP_BB || op == OP_SIC)
            put(w, any_address(w,
                               op == OP_BB    ? INTEGERS
                               : one_in(w, 4) ? 12
                                              : OUTPUT,
                               24) |
                       MARK_LONG);
        put(w, any_branch(w, op == OP_SIC ? any_branch_after_sic(w) : op, w->at + 1));
        put_float(w, OP_F_L);
    }
}

static Op any_op_in(const Writer *w, unsigned classes)
{
    Op ops[OP_COUNT] = {OP_INVALID};
    unsigned count = 0;
    for (Op op = 0; op < OP_COUNT; op++)
        if (is_in(op, classes))
            ops[count++] = op;
    return ops[below(w, count)];
}

/* A program keeps mostly to one family, so that its operations meet one another's results. */
static Op any_op(const Writer *w, Family family)
{
    const unsigned fields = CLASS_SET(FIELD) | CLASS_SET(CONNECT);
    if (one_in(w, 10)) /* Each of these has many forms. */
        return any_op_in(w, CLASS_SET(COUNT) | CLASS_SET(INDICATOR) | CLASS_SET(BIT) |
                                CLASS_SET(LINK));
    if (one_in(w, 4) || family == FAMILY_ANY)
        return below(w, OP_COUNT);
    if (family == FAMILY_INDEX)
        return any_op_in(w, ~(fields | CLASS_SET(FLOAT) | CLASS_SET(IO)));
    if (family == FAMILY_FLOAT && w->has_short_reals && one_in(w, 3))
        return one_in(w, 3) ? OP_F_LFT : OP_F_MULADD;
    return any_op_in(w, family == FAMILY_FIELD ? fields : CLASS_SET(FLOAT));
}

static void patch(Writer *w)
{
    uint64_t word = placed(HALF(0, 18), CODE + below(w, w->end / 2 - CODE));
    put(w, word | placed(HALF_J, COUNTER - 1) | code_of(OP_LX, DIRECT_OP) | MARK_DIRECT);
    put(w, word | placed(HALF_J, COUNTER - 1) | code_of(OP_SX, DIRECT_OP) | MARK_DIRECT);
}

void ibm7030_write_body(Writer *w)
{
    Family family = below(w, FAMILIES);
    w->at = 2 * CODE;
    for (unsigned j = 1; j <= INDICES + 1; j++)
        if (!one_in(w, 4))
            put(w, placed(HALF(0, 18), FIRST_INDICES + j) | placed(HALF_J, j) | MARK_DIRECT);
    if ((family == FAMILY_FIELD || family == FAMILY_FLOAT) && !one_in(w, 4))
        ibm7030_write_instruction(w, family == FAMILY_FIELD ? OP_L
                                     : one_in(w, 2)         ? OP_F_L
                                                            : OP_F_DL);
    w->end = w->at + 4 + below(w, LONGEST);
    while (w->at + 3 <= w->end)
        ibm7030_write_instruction(w, any_op(w, family));
    while (w->at < w->end)
        put(w, branch_to(OP_NOP, 0));
    if (w->habits.calls_system)
        ibm7030_write_system_call(w);
    if (one_in(w, 12)) /* patches the code with what it holds */
        patch(w);
}

static void write_code(Writer *w)
{
    ibm7030_write_body(w);
    put(w, placed(HALF(0, 19), 2 * CODE) | placed(HALF_J, COUNTER) | MARK_COUNT);
    put(w, branch_to(OP_B, 2 * CODE));
}

/* An interrupt is passed over, or goes to a routine that at once returns. */
static void write_table(Writer *w)
{
    for (w->at = 2 * TABLE; w->at < 2 * HANDLER;) {
        bool calls = one_in(w, 2);
        put(w, calls ? placed(HALF(0, 18), HANDLER + 1) | MARK_LONG : branch_to(OP_NOP, 0));
        put(w, branch_to(OP_BD, 2 * HANDLER + 1));
    }
    put(w, 0);
    put(w, branch_to(OP_NOP, 0));
    put(w, branch_to(OP_BE, 0));
}

static void write_data(Writer *w)
{
    uint64_t *memory = w->vm->memory;
    for (unsigned i = 0; i < 2 * AREA; i++) {
        memory[REALS + i] = i && one_in(w, 6) ? memory[REALS + i - 1] ^ below(w, 64) : any_real(w);
        memory[INTEGERS + i] = any_integer(w);
        memory[INDEX_WORDS + i] = any_index(w);
    }
    memory[FIRST_INDICES + INDICES + 1] += placed(WORD_ADDRESS, INTEGERS);
    for (unsigned i = 0; i < 4; i++)
        memory[CONTROL_WORDS + i] =
            placed(WORD_ADDRESS, is_wild(w) ? below(w, WORDS + 8) : OUTPUT) |
            placed(INDEX_FLAGS, below(w, i < 3 ? 8 : 4)) | placed(INDEX_COUNT, 1 + below(w, 6)) |
            (CONTROL_WORDS + i + 1);
}

static void write_registers(Writer *w)
{
    uint64_t *memory = w->vm->memory;
    memory[WORD_TIME] = one_in(w, 8) ? placed(TIME_INTERVAL, below(w, 20)) : 0;
    memory[WORD_TABLE] = placed(WORD_ADDRESS, TABLE);
    memory[WORD_BOUNDS] =
        one_in(w, 2) ? 0
        : one_in(w, 2)
            ? placed(BOUND_LOWER, OUTPUT + 24) | placed(BOUND_UPPER, OUTPUT + below(w, 64))
            : placed(BOUND_LOWER, CODE) | mask_of(BOUND_OUTSIDE) |
                  placed(BOUND_UPPER, is_wild(w) ? CODE + 4 : OUTPUT + 24 + below(w, 32));
    memory[WORD_LEFT] = one_in(w, 2) ? 0 : any_real(w);
    memory[WORD_RIGHT] = any_integer(w);
    if (w->has_short_reals)
        memory[WORD_LEFT] = memory[WORD_RIGHT] = 0;
    memory[WORD_SIGN] = any_bits(w, 64);
    memory[WORD_INDICATORS] = any_bits(w, 15) << 1 | one_in(w, 12);
    memory[WORD_INTERRUPT_MASK] =
        one_in(w, 2) ? 0 : BIT(IND_DF + below(w, 28)) | BIT(IND_DF + below(w, 19));
    for (unsigned i = one_in(w, 2) ? 6 : 0; i > 0; i--) {
        uint64_t indicator = BIT(below(w, IND_XCZ));
        memory[WORD_INDICATORS] |= indicator;
        memory[WORD_INTERRUPT_MASK] |= indicator & ~mask_of(GROUP(TF, XF));
    }
    for (unsigned i = WORD_REMAINDER; i < FIRST_STORAGE; i++)
        memory[i] = i >= WORD_X0 ? any_index(w) : one_in(w, 3) ? any_integer(w) : any_real(w);
    memory[WORD_X0] = with(memory[WORD_X0], INDEX_REFILL, is_wild(w) ? 0 : INDEX_WORDS);
    memory[WORD_X0 + COUNTER] = 0;
}

void ibm7030_generate(Vm *vm, Random *random)
{
    State *s = vm->state;
    Error error;
    Writer w = {.vm = vm, .random = random, .habits = habits_of(random)};
    w.wildness = one_in(&w, 4) ? 8 : 60;
    w.has_short_reals = one_in(&w, 3);
    s->words = WORDS;
    s->ic = 2 * CODE;
    s->enabled = one_in(&w, 2);
    write_table(&w);
    write_code(&w);
    write_data(&w);
    write_registers(&w);
    if (vm->memory[WORD_TIME]) { /* it starts by waiting for the timer */
        s->ic = w.at = 2 * CODE - 1;
        put(&w, branch_to(OP_BEW, 2 * CODE));
    }
    if (w.habits.overlays)
        ibm7030_write_overlays(&w);
    if (w.habits.calls_system)
        ibm7030_write_system(&w);
    if (vm->devices && one_in(&w, 4))
        unit_attach_bytes(vm, 0, "", 0, &error);
    if (one_in(&w, 3))
        ibm7030_set_panels(&w);
}
