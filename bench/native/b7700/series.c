#include "bench/native/twin.h"

/* A double of the B7700's has 78 bits, so this needs quadruple precision. */
#ifdef __x86_64__
__extension__ typedef __float128 Real;
#else
typedef long double Real;
#endif

uint64_t twin(uint64_t rounds)
{
    Real sum = 0;
    while (rounds--) {
        Real term = sum = (Real)opaque(1);
        for (int n = 1; n < 25; n++)
            sum += term /= n;
        opaque(sum > 2);
    }
    sum *= 100000000000;
    return (uint64_t)((sum - (Real)(int64_t)sum) * 10000000000);
}
