/* RM, "Integer Arithmetic" and "Radix Conversion". */
#include "frontend/ibm7030/exec/integer.h"
#include "frontend/ibm7030/exec/exec.h"

static Wide accumulator(const State *s)
{
    return (Wide)left_of(s) << 64 | s->right;
}

static void set_accumulator(State *s, Wide magnitude, bool negative)
{
    set_left(s, (uint64_t)(magnitude >> 64));
    s->right = (uint64_t)magnitude;
    s->negative = negative;
    set_result(s, negative, magnitude != 0);
}

/* The low bits of a number. To lose any others is a partial field. */
static Wide part(Cpu *cpu, Wide number, unsigned bits)
{
    turn_on_if(cpu, IND_PF, bits < 128 && number >> bits);
    return number & wide_ones(bits);
}

static Wide at_offset(Cpu *cpu, Wide number, unsigned offset)
{
    return part(cpu, number, 128 - offset) << offset;
}

/* The field's STUV. */
static unsigned sign_byte(const Shape *shape, uint64_t field)
{
    return (unsigned)((field & ones(shape->sign_bits)) << missing_flags(*shape) & 15);
}

static Wide magnitude_of(Cpu *cpu, const Shape *shape, uint64_t field)
{
    uint64_t bytes = field >> shape->sign_bits;
    if (!shape->decimal || shape->byte == 4)
        return bytes;
    Wide digits = 0;
    for (unsigned at = 0; bytes && at < 128; bytes >>= shape->byte, at += 4)
        digits |= (Wide)(bytes & ones(shape->byte) & 15) << at;
    turn_on_if(cpu, IND_PF, bytes);
    return digits;
}

/* Replaces the numeric bits of a field. The sign byte and any zones stay. */
static uint64_t with_magnitude(const Shape *shape, uint64_t field, Wide magnitude)
{
    if (!shape->decimal || shape->byte == 4)
        return (field & ones(shape->sign_bits)) | (uint64_t)magnitude << shape->sign_bits;
    uint64_t mask = ones(shape->byte) & 15;
    for (unsigned at = shape->sign_bits; at < shape->length; at += shape->byte, magnitude >>= 4)
        field = (field & ~(mask << at)) | ((uint64_t)magnitude & mask) << at;
    return field;
}

/* Cuts a sum to the field's width. */
static Wide fit(Cpu *cpu, const Shape *shape, Integer sum)
{
    Wide kept = sum.magnitude & wide_ones(shape->width);
    turn_on_if(cpu, IND_LC, shape->width <= 128 && (sum.carry || kept != sum.magnitude));
    set_result(cpu->s, sum.negative, kept != 0);
    return kept;
}

static uint64_t store(Cpu *cpu, Op op, const Shape *shape)
{
    State *s = cpu->s;
    Wide whole = accumulator(s);
    Integer number = {part(cpu, whole >> shape->offset, shape->width), s->negative != shape->negate,
                      false};
    if (op == OP_SRD && shape->offset &&
        (shape->decimal ? (whole >> (shape->offset - 4) & 15) >= 5
                        : whole >> (shape->offset - 1) & 1))
        number.magnitude = add_magnitudes(number.magnitude, 1, shape->decimal, &number.carry);
    uint64_t sign = (uint64_t)(s->zones << 4 | number.negative << 3 | s->flags);
    uint64_t field = sign >> missing_flags(*shape) & ones(shape->sign_bits);
    if (shape->decimal && shape->byte > 4)
        for (unsigned at = shape->sign_bits; at < shape->length; at += shape->byte)
            field |= (sign & ones(shape->byte) & ~UINT64_C(15)) << at;
    return with_magnitude(shape, field, fit(cpu, shape, number));
}

static uint64_t add_to_memory(Cpu *cpu, Op op, const Shape *shape, uint64_t field, Integer m)
{
    const State *s = cpu->s;
    Integer a = {op == OP_MADD1 ? 1 : part(cpu, accumulator(s) >> shape->offset, shape->width),
                 (op == OP_MADD && s->negative) != shape->negate, false};
    Integer sum = add_integers(m, a, shape->decimal);
    if (sum.negative != m.negative) {
        if (op == OP_MADDMG)
            sum = (Integer){0, m.negative, false};
        else if (shape->sign_bits)
            field ^= 8U >> missing_flags(*shape) & ones(shape->sign_bits);
        else
            turn_on(cpu, IND_LC);
    }
    return with_magnitude(shape, field, fit(cpu, shape, sum));
}

static void add(Cpu *cpu, Op op, const Shape *shape, Integer m)
{
    State *s = cpu->s;
    m.magnitude = at_offset(cpu, m.magnitude, shape->offset);
    Integer sum = add_integers((Integer){accumulator(s), op != OP_ADDMG && s->negative, false}, m,
                               shape->decimal);
    turn_on_if(cpu, IND_LC, sum.carry);
    if (op == OP_ADDMG)
        set_accumulator(s, sum.negative ? 0 : sum.magnitude, s->negative);
    else
        set_accumulator(s, sum.magnitude, sum.negative);
}

static void compare(State *s, Op op, const Shape *shape, Integer m)
{
    Integer a = {accumulator(s) >> shape->offset, s->negative, false};
    if (has_flag(op, COMPARES_FIELD))
        a = (Integer){a.magnitude & wide_ones(shape->width), false, false};
    int order = compare_integers(a, m);
    if (op == OP_KR || op == OP_KFR)
        set_range(s->order, order);
    else if (op == OP_K || op == OP_KF || s->order[1])
        set_order(s->order, order);
}

/* Words 13 to 15 hold 60 bits and a sign byte. */
static uint64_t held_word(Wide magnitude, bool negative)
{
    return (uint64_t)magnitude << 4 | placed(REAL_SIGN, negative);
}

static void hold(Cpu *cpu, unsigned address, Wide magnitude, bool negative)
{
    magnitude = part(cpu, magnitude, 60);
    cpu->s->held[address - WORD_REMAINDER] = held_word(magnitude, negative);
    set_result(cpu->s, negative, magnitude != 0);
}

static void load_transit(Cpu *cpu, Op op, const Shape *shape, Integer m)
{
    State *s = cpu->s;
    hold(cpu, WORD_TRANSIT, m.magnitude, m.negative);
    s->left_zeros = op == OP_MUL ? 0 : op == OP_DIV ? 32 : op == OP_MULADD ? 64 : 96;
    s->all_ones = (uint8_t)shape->offset;
    turn_on(cpu, shape->decimal ? IND_DTR : IND_BTR);
}

static void multiply_or_divide(Cpu *cpu, Op op, const Shape *shape, Integer m)
{
    State *s = cpu->s;
    Wide operand = part(cpu, m.magnitude, 48), a = accumulator(s) >> shape->offset;
    uint64_t factor = s->held[WORD_FACTOR - WORD_REMAINDER];
    if (op == OP_MUL) {
        set_accumulator(s, part(cpu, a, 48) * operand << 20, s->negative != m.negative);
    } else if (op == OP_MULADD) {
        add(cpu, op, shape,
            (Integer){part(cpu, factor >> 4, 48) * operand, get(factor, REAL_SIGN) != m.negative,
                      false});
    } else if (!operand) {
        turn_on(cpu, IND_ZD);
    } else {
        a = part(cpu, a, 96);
        Wide quotient = a / operand;
        s->held[0] = held_word(a - quotient * operand, s->negative);
        set_accumulator(s, quotient << shape->offset, s->negative != m.negative);
    }
}

static void convert(Cpu *cpu, Op op, const Shape *shape)
{
    State *s = cpu->s;
    unsigned bits = op == OP_CV ? 48 : 96, place = op == OP_CV ? 68 : 20;
    Wide whole = accumulator(s);
    if (shape->decimal)
        whole = part(cpu, to_binary(whole >> shape->offset), bits) << place;
    else
        whole = at_offset(cpu, part(cpu, to_decimal(whole >> place & wide_ones(bits)), 96),
                          shape->offset);
    set_accumulator(s, whole, (shape->sign_bits && s->negative) != shape->negate);
}

static Wide converted(Cpu *cpu, const Shape *shape, Wide magnitude)
{
    turn_on_if(cpu, IND_PF, shape->decimal && magnitude >> 60);
    return shape->decimal ? to_binary(magnitude) : to_decimal(magnitude);
}

uint64_t ibm7030_integer(Cpu *cpu, Op op, const Shape *shape, uint64_t field)
{
    State *s = cpu->s;
    if (op == OP_ST || op == OP_SRD)
        return store(cpu, op, shape);
    if (op == OP_CV || op == OP_DCV) {
        convert(cpu, op, shape);
        return 0;
    }
    unsigned sign = sign_byte(shape, field);
    Integer m = {magnitude_of(cpu, shape, field), sign >> 3, false};
    s->data_flags = sign & 7;
    if (stores_field(op))
        return add_to_memory(cpu, op, shape, field, m);
    m.negative ^= shape->negate;
    switch (op) {
    case OP_ADD:
    case OP_ADDMG:
        add(cpu, op, shape, m);
        break;
    case OP_L:
    case OP_LWF:
    case OP_LCV:
        if (op == OP_LCV)
            m.magnitude = converted(cpu, shape, m.magnitude);
        set_accumulator(s, at_offset(cpu, m.magnitude, shape->offset), m.negative);
        s->flags = op == OP_LWF ? s->data_flags : 0;
        break;
    case OP_LTRCV:
        hold(cpu, WORD_TRANSIT,
             part(cpu, converted(cpu, shape, m.magnitude), shape->decimal ? 48 : 60), m.negative);
        break;
    case OP_LFT:
        hold(cpu, WORD_FACTOR, m.magnitude, m.negative);
        break;
    case OP_MUL:
    case OP_MULADD:
    case OP_DIV:
    case OP_LTRS:
        if (op == OP_LTRS || shape->decimal)
            load_transit(cpu, op, shape, m);
        else
            multiply_or_divide(cpu, op, shape, m);
        break;
    default:
        compare(s, op, shape, m);
    }
    return 0;
}
