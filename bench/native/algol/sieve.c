#include "bench/native/twin.h"

uint64_t twin(uint64_t rounds)
{
    static bool prime[1023];
    int64_t answer = 0;
    while (rounds--) {
        int64_t size = opaque(1022), previous = 2;
        for (int64_t i = 2; i <= size; i++)
            prime[i] = true;
        answer = 0;
        for (int64_t i = 2; i <= size; i++) {
            if (!prime[i])
                continue;
            for (int64_t k = i + i; k <= size; k += i)
                prime[k] = false;
            int64_t a = i - 1, b = previous - 1;
            while (b) {
                int64_t rest = a % b;
                a = b;
                b = rest;
            }
            answer += a;
            previous = i;
        }
        answer = opaque(answer);
    }
    return (uint64_t)answer;
}
