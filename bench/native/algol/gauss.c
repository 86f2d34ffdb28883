#include "bench/native/twin.h"

#include <math.h>

enum {
    SIZE = 40
};

static void set_up(double a[SIZE][SIZE + 1], int64_t n)
{
    for (int64_t i = 0; i < n; i++) {
        double sum = 0;
        for (int64_t j = 0; j < n; j++) {
            a[i][j] = 1.0 / (double)(i + j + 1) + (i == j ? 2 : 0);
            sum += a[i][j] * (double)(j + 1);
        }
        a[i][n] = sum;
    }
}

static void solve(double a[SIZE][SIZE + 1], int64_t n, double *x)
{
    for (int64_t k = 0; k < n - 1; k++)
        for (int64_t i = k + 1; i < n; i++) {
            double factor = a[i][k] / a[k][k];
            for (int64_t j = k; j <= n; j++)
                a[i][j] -= factor * a[k][j];
        }
    for (int64_t i = n - 1; i >= 0; i--) {
        double sum = a[i][n];
        for (int64_t j = i + 1; j < n; j++)
            sum -= a[i][j] * x[j];
        x[i] = sum / a[i][i];
    }
}

uint64_t twin(uint64_t rounds)
{
    static double a[SIZE][SIZE + 1], x[SIZE];
    int64_t answer = 0;
    while (rounds--) {
        int64_t n = opaque(SIZE);
        double sum = 0;
        set_up(a, n);
        solve(a, n, x);
        for (int64_t i = 0; i < n; i++)
            sum += x[i];
        answer = opaque(llround(1000 * sum));
    }
    return (uint64_t)answer;
}
