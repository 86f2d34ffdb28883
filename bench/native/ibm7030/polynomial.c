#include "bench/native/twin.h"

#include <math.h>

uint64_t twin(uint64_t rounds)
{
    static const double series[] = {1.0 / 40320, -1.0 / 5040, 1.0 / 720, -1.0 / 120, 1.0 / 24,
                                    -1.0 / 6,    0.5,         -1,        1};
    int64_t answer = 0;
    while (rounds--) {
        int64_t points = opaque(1024), degree = opaque(8);
        double x = 0, sum = 0;
        for (int64_t i = 0; i < points; i++) {
            double value = series[0];
            for (int64_t k = 1; k <= degree; k++)
                value = value * x + series[k];
            sum += sqrt(fabs(value));
            x += 1.0 / 1024;
        }
        answer = opaque((int64_t)(sum * 1000));
    }
    return (uint64_t)answer;
}
