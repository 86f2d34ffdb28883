#include "bench/native/twin.h"

enum {
    N = 32
};

uint64_t twin(uint64_t rounds)
{
    static double a[N * N], b[N * N], c[N * N];
    int64_t answer = 0;
    for (int i = 0; i < N * N; i++) {
        a[i] = i % 13 + 1;
        b[i] = (N * N + i) % 13 + 1;
    }
    while (rounds--) {
        int64_t n = opaque(N);
        double total = 0;
        for (int64_t i = 0; i < n * n; i += n) {
            for (int64_t j = 0; j < n; j++) {
                double sum = 0;
                for (int64_t k = 0; k < n; k++)
                    sum += a[i + k] * b[k * n + j];
                c[i + j] = sum;
            }
        }
        for (int64_t i = 0; i < n * n; i++)
            total += c[i];
        answer = opaque((int64_t)total);
    }
    return (uint64_t)answer;
}
