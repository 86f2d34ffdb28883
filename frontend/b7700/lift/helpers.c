/* The pure functions that translated code calls. */
#include "frontend/b7700/lift/lift.h"

#define HELPER(name, result)                                                                       \
    static uint64_t name(uint64_t a, uint64_t b, uint64_t c, uint64_t d)                           \
    {                                                                                              \
        (void)b, (void)c, (void)d;                                                                 \
        return result;                                                                             \
    }

/* A helper gives one word, so it takes two to give a double. */
static Item outcome(uint64_t a, uint64_t b, uint64_t c, uint64_t d)
{
    Op op = get32(a, HELPER_OP);
    if (op >= OP_COUNT || b7700_ops[op].family != FAMILY_arith)
        return (Item){0, 0};
    return b7700_operate(op, (Item){with(a, HELPER_OP, 0), b}, (Item){c, d});
}

HELPER(add, b7700_add(a, b))
HELPER(multiply, b7700_multiply(a, b))
HELPER(divide, b7700_divide(a, b))
HELPER(operate, outcome(a, b, c, d).high)
HELPER(second_word, outcome(a, b, c, d).low)
HELPER(order, b7700_order((Item){a, b}, (Item){c, d}))
HELPER(integer, b7700_integer((Item){a, b}, c != 0))
HELPER(single, b7700_single(b7700_number((Item){a, b}), false, c != 0))

/* clang-format off */
const IrHelper b7700_helpers[HELPER_COUNT] = {
    {"add", add, 63}, {"multiply", multiply, 63}, {"divide", divide, 63}, {"operate", operate, 63},
    {"second_word", second_word, 50}, {"order", order, 2},
    {"integer", integer, 63}, {"single", single, 63},
};
/* clang-format on */
