#include "bench/native/twin.h"

enum {
    N = 40
};

uint64_t twin(uint64_t rounds)
{
    static double a[N][N], b[N][N], c[N][N];
    int64_t answer = 0;
    for (int i = 0; i < N; i++) {
        for (int j = 0; j < N; j++) {
            a[i][j] = (i + 2 * j + 1) / 8.0;
            b[i][j] = (3 * i - j) / 16.0;
        }
    }
    while (rounds--) {
        int64_t n = opaque(N);
        double total = 0;
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < n; j++) {
                double sum = 0;
                for (int k = 0; k < n; k++)
                    sum += a[i][k] * b[k][j];
                total += c[i][j] = sum;
            }
        }
        answer = opaque((int64_t)(total * 128));
    }
    return (uint64_t)answer;
}
