/* Finding, fetching and replacing a variable-length field; and RM, "Connective Operations". */
#include "frontend/ibm7030/exec/exec.h"

void ibm7030_field(Cpu *cpu, Op op, uint32_t first, uint32_t second)
{
    State *s = cpu->s;
    unsigned mode = get32(second, FIELD_MODE), i = get32(first, HALF_I);
    bool progressive = mode % MODE_IMMEDIATE, stores = stores_field(op);
    if (get(second, HALF_I))
        second = (uint32_t)with(second, FIELD_SHAPE,
                                get(effective(s, second, 19, HALF_I) << 8, FIELD_SHAPE));
    Shape shape = shape_of(op, second);
    *cpu->cycles += overlap_arithmetic(&s->lead, field_time(op, shape));
    if (progressive ? !i : mode == MODE_IMMEDIATE && stores) {
        turn_on(cpu, IND_OP);
        return;
    }

    uint32_t address = progressive ? s->value[i] & ADDRESS_MASK : effective(s, first, 24, HALF_I);
    unsigned end = address % 64 + shape.length;
    uint64_t words[2] = {0};
    if (mode == MODE_IMMEDIATE) {
        words[0] = placed(INDEX_MAGNITUDE, address);
        end = shape.length;
    } else if (op != OP_CV && op != OP_DCV) {
        for (unsigned n = 0; 64 * n < end; n++)
            if (!read_word(cpu, address / 64 + n, stores ? IND_DS : IND_DF, &words[n]))
                return;
        *cpu->cycles += end > 64 ? TIME_CROSSING : 0;
    }
    if (progressive && !advance(cpu, i, address_of(first, 24) | mode / MODE_IMMEDIATE * VALUE_SIGN,
                                mode % MODE_IMMEDIATE))
        return;

    uint64_t mask = low_ones(shape.length);
    uint64_t field =
        (end <= 64 ? words[0] >> (64 - end) : words[0] << (end - 64) | words[1] >> (128 - end)) &
        mask;
    s->to_memory = stores;
    uint64_t result = is_connective(op)
                          ? ibm7030_connect(cpu, op, &shape, get32(second, CONNECT_FUNCTION), field)
                          : ibm7030_integer(cpu, op, &shape, field);
    if (!stores)
        return;
    Wide change = (Wide)((result ^ field) & mask) << (128 - end);
    write_word(cpu, address / 64, words[0] ^ (uint64_t)(change >> 64));
    if (end > 64)
        write_word(cpu, address / 64 + 1, words[1] ^ (uint64_t)change);
}

/* A function's bits are its results for (storage, accumulator) = 00, 01, 10 and 11. */
static Wide combine(unsigned function, Wide m, Wide a)
{
    return (function & 8 ? ~m & ~a : 0) | (function & 4 ? ~m & a : 0) |
           (function & 2 ? m & ~a : 0) | (function & 1 ? m & a : 0);
}

/* Moves the low `bits` of each byte from one byte size to another, for as many as 16 bytes. */
static Wide resize(Wide bytes, unsigned from, unsigned to, unsigned bits)
{
    Wide resized = 0;
    for (unsigned at = 0; bytes && at < 128; bytes >>= from, at += to)
        resized |= (bytes & ones(bits)) << at;
    return resized;
}

uint64_t ibm7030_connect(Cpu *cpu, Op op, const Shape *shape, unsigned function, uint64_t field)
{
    State *s = cpu->s;
    Wide whole = (Wide)left_of(s) << 64 | s->right, a = whole >> shape->offset, m = field;
    unsigned width = op == OP_CM ? shape->length : shape->width, byte = shape->byte;
    if (op == OP_CM && byte < 8)
        a = resize(a, 8, byte, byte);
    else if (byte < 8)
        m = resize(m, byte, 8, byte);
    if (op != OP_CM && width > 128 - shape->offset) {
        turn_on(cpu, IND_PF);
        width = 128 - shape->offset;
    }
    Wide mask = wide_ones(width), result = combine(function, m, a) & mask;
    s->left_zeros = (width - significant_bits(result)) % 128;
    s->all_ones = (uint8_t)((__builtin_popcountll((uint64_t)result) +
                             __builtin_popcountll((uint64_t)(result >> 64))) %
                            128);
    set_result(s, false, result != 0);
    if (op == OP_C) {
        whole ^= ((a & mask) ^ result) << shape->offset;
        set_left(s, (uint64_t)(whole >> 64));
        s->right = (uint64_t)whole;
    }
    return (uint64_t)result;
}
