#include "bench/native/twin.h"

enum {
    N = 32,
    SWEEPS = 50
};

uint64_t twin(uint64_t rounds)
{
    static double grid[N * N];
    int64_t answer = 0;
    while (rounds--) {
        int64_t n = opaque(N);
        for (int64_t i = 0; i < n * n; i++)
            grid[i] = i < n ? 100 : 20;
        for (int sweep = 0; sweep < SWEEPS; sweep++)
            for (int64_t row = n; row < n * (n - 1); row += n)
                for (int64_t i = row + 1; i < row + n - 1; i++)
                    grid[i] = (grid[i - n] + grid[i + n] + grid[i + 1] + grid[i - 1]) * 0.25;
        answer = opaque((int64_t)(grid[n * n / 2 + n / 2] * 1e6));
    }
    return (uint64_t)answer;
}
