#include "bench/native/twin.h"

enum {
    N = 1000
};

static void sort(int64_t *a, int64_t low, int64_t high)
{
    int64_t i = low, j = high, pivot = a[(low + high) / 2];
    while (i <= j) {
        while (a[i] < pivot)
            i++;
        while (a[j] > pivot)
            j--;
        if (i <= j) {
            int64_t held = a[i];
            a[i++] = a[j];
            a[j--] = held;
        }
    }
    if (low < j)
        sort(a, low, j);
    if (i < high)
        sort(a, i, high);
}

uint64_t twin(uint64_t rounds)
{
    static int64_t numbers[N];
    int64_t answer = 0;
    while (rounds--) {
        int64_t seed = opaque(1);
        for (int k = 0; k < N; k++)
            numbers[k] = seed = (seed * 1021 + 24631) % 116640;
        sort(numbers, 0, N - 1);
    }
    for (int k = 0; k < N; k++)
        answer += k * numbers[k];
    return (uint64_t)answer;
}
