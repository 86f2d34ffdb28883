/* What translated code calls: the two operations on fractions that the IR cannot do in a word. */
#include "frontend/ibm7030/exec/real.h"
#include "frontend/ibm7030/state.h"

/* The divisor is the greater. An estimate in doubles is within one of the answer. */
static uint64_t quotient(uint64_t dividend, uint64_t divisor, uint64_t c, uint64_t d)
{
    (void)c, (void)d;
    if (dividend >= divisor || divisor >> 49)
        return 0;
    int64_t near = (int64_t)((double)(int64_t)dividend / (double)(int64_t)divisor * 0x1p48);
    int64_t rest = (int64_t)((dividend << 48) - (uint64_t)near * divisor);
    return (uint64_t)(near - (rest < 0) + (rest >= (int64_t)divisor));
}

static uint64_t root(uint64_t fraction, uint64_t odd, uint64_t c, uint64_t d)
{
    (void)c, (void)d;
    return ibm7030_square_root((Wide)(fraction & ones(48)) << 48 >> (odd & 1));
}

const IrHelper ibm7030_helpers[HELPER_COUNT] = {{"quotient", quotient, 48}, {"root", root, 48}};
