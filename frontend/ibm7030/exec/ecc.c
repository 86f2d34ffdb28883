#include "frontend/ibm7030/exec/ecc.h"

#include "frontend/ibm7030/word.h"

enum {
    C0 = 0x80,
    C1 = 0x40,
    C32 = 0x02,
    CT = 0x01
};

/* The check bits that cover a position: those that add up to it, and C0 for the first 33.
 * Positions 0 and 32 have one more each, so that no two are alike and none has only one. */
static unsigned coverage(unsigned position)
{
    unsigned checks = position <= 32 ? C0 : 0;
    for (unsigned i = 0; i < 6; i++)
        checks |= position >> i & 1 ? (unsigned)C1 >> i : 0;
    return checks | (position == 0 ? C32 : position == 32 ? C1 : 0);
}

uint8_t ibm7030_check_bits(uint64_t word)
{
    unsigned checks = 0xFF ^ CT;
    for (unsigned position = 0; position < 64; position++)
        checks ^= word & BIT(position) ? coverage(position) : 0;
    return (uint8_t)(checks | (__builtin_parityll(word ^ checks) ? 0 : CT));
}

bool ibm7030_correct(uint64_t *word, uint8_t checks)
{
    unsigned syndrome = (checks ^ ibm7030_check_bits(*word)) & (0xFF ^ CT);
    if (__builtin_parityll(*word ^ checks))
        return !syndrome;
    for (unsigned position = 0; position < 64; position++) {
        if (coverage(position) == syndrome) {
            *word ^= BIT(position);
            return true;
        }
    }
    return __builtin_popcount(syndrome) <= 1;
}
