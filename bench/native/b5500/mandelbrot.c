#include "bench/native/twin.h"

enum {
    COLUMNS = 60,
    ROWS = 40,
    DEPTH = 50
};

static bool stays(double re, double im)
{
    double x = re, y = im;
    for (int k = 0; k < DEPTH; k++) {
        double x2 = x * x, y2 = y * y;
        if (x2 + y2 > 4)
            return false;
        y = 2 * x * y + im;
        x = x2 - y2 + re;
    }
    return true;
}

uint64_t twin(uint64_t rounds)
{
    int64_t answer = 0;
    while (rounds--) {
        int64_t rows = opaque(ROWS), inside = 0;
        for (int row = 0; row < rows; row++)
            for (int column = 0; column < COLUMNS; column++)
                inside += stays(column / 23.0 - 2.05, row / 17.0 - 1.15);
        answer = opaque(inside);
    }
    return (uint64_t)answer;
}
