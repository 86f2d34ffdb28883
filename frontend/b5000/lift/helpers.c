/* The pure functions that translated code calls. */
#include "frontend/b5000/exec/arith.h"
#include "frontend/b5000/exec/decimal.h"
#include "frontend/b5000/lift/lift.h"

#define HELPER(name, result)                                                                       \
    static uint64_t name(uint64_t a, uint64_t b, uint64_t c, uint64_t d)                           \
    {                                                                                              \
        (void)b, (void)c, (void)d;                                                                 \
        return result;                                                                             \
    }

static uint64_t double_word(uint64_t high, uint64_t low, Double second)
{
    Double result = b5000_double(get32(high, DOUBLE_OP), (Double){high & WORD_MASK, low}, second);
    return high & DOUBLE_LOW_WORD ? result.low : result.high;
}

/* Eight characters, each replaced by its place in the collating sequence. */
static uint64_t collated(uint64_t characters)
{
    uint64_t places = 0;
    for (unsigned i = 0; i < 8; i++)
        places = places << 6 | b5000_collation[get(characters, character_field(i))];
    return places;
}

HELPER(add, b5000_add(a, b))
HELPER(multiply, b5000_multiply(a, b))
HELPER(divide, b5000_divide(a, b))
HELPER(integer_divide, b5000_integer_divide(a, b))
HELPER(remainder_divide, b5000_remainder(a, b))
HELPER(integer, b5000_integer(a, b))
HELPER(double_length, double_word(a, b, (Double){c, d}))
HELPER(collate, collated(a))
HELPER(output_convert, to_decimal(a, conversion_length(b & 077)))
HELPER(input_convert, from_decimal(a))

const IrHelper b5000_helpers[HELPER_COUNT] = {
    {"add", add, 54},
    {"multiply", multiply, 54},
    {"divide", divide, 54},
    {"integer_divide", integer_divide, 54},
    {"remainder", remainder_divide, 54},
    {"integer", integer, 54},
    {"double", double_length, 54},
    {"collate", collate, 48},
    {"output_convert", output_convert, 49},
    {"input_convert", input_convert, 48},
};
