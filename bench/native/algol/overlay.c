#include "bench/native/twin.h"

#include <string.h>

enum {
    ROWS = 48,
    COLUMNS = 1000,
    MODULUS = 1000003
};

typedef int64_t Row[COLUMNS];

static void fill(Row *table)
{
    int64_t seed = opaque(1);
    for (int i = 0; i < ROWS; i++)
        for (int j = 0; j < COLUMNS; j++)
            table[i][j] = seed = (seed * 16807 + 11) % MODULUS;
}

static void smooth(Row *table)
{
    for (int i = 1; i < ROWS; i++)
        for (int j = 0; j < COLUMNS; j++)
            table[i][j] = (table[i][j] + table[i - 1][j]) / 2;
}

static void sort_row(int64_t *row)
{
    for (int gap = 364; gap > 0; gap /= 3)
        for (int i = gap; i < COLUMNS; i++) {
            int64_t item = row[i];
            int j = i;
            for (; j >= gap && row[j - gap] > item; j -= gap)
                row[j] = row[j - gap];
            row[j] = item;
        }
}

static void merge_rows(Row *table)
{
    for (int i = 0; i < ROWS / 2; i++) {
        const int64_t *upper = table[i], *lower = table[ROWS - 1 - i];
        Row merged;
        for (int j = 0; j < COLUMNS; j++)
            merged[j] = *upper <= *lower ? *upper++ : *lower++;
        memcpy(table[i], merged, sizeof merged);
    }
}

static int64_t digest(Row *table, int64_t factor, int64_t sum)
{
    for (int i = 0; i < ROWS; i++)
        for (int j = 0; j < COLUMNS; j++)
            sum = (sum * factor + table[i][j]) % MODULUS;
    return sum;
}

uint64_t twin(uint64_t rounds)
{
    static Row table[ROWS];
    int64_t sum = 0;
    while (rounds--) {
        fill(table);
        smooth(table);
        for (int i = 0; i < ROWS; i++)
            sort_row(table[i]);
        merge_rows(table);
        sum = opaque(digest(table, 41, digest(table, 37, digest(table, 31, 0))));
    }
    return (uint64_t)sum;
}
