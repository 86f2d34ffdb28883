#include "support/near_miss.h"

#include <ctype.h>
#include <string.h>

enum {
    LONGEST_NAME = 31
};

/* Insertions, deletions, changes and swaps; a swap counts for less, being the likeliest slip. */
static unsigned edit_distance(const char *a, size_t rows, const char *b, size_t columns)
{
    unsigned cost[LONGEST_NAME + 1][LONGEST_NAME + 1];
    for (size_t i = 0; i <= rows; i++) {
        for (size_t j = 0; j <= columns; j++) {
            if (!i || !j) {
                cost[i][j] = 3 * (unsigned)(i + j);
                continue;
            }
            int x = toupper((unsigned char)a[i - 1]), y = toupper((unsigned char)b[j - 1]);
            unsigned best = cost[i - 1][j - 1] + (x == y ? 0 : 3);
            if (cost[i - 1][j] + 3 < best)
                best = cost[i - 1][j] + 3;
            if (cost[i][j - 1] + 3 < best)
                best = cost[i][j - 1] + 3;
            if (i > 1 && j > 1 && x == toupper((unsigned char)b[j - 2]) &&
                y == toupper((unsigned char)a[i - 2]) && cost[i - 2][j - 2] + 2 < best)
                best = cost[i - 2][j - 2] + 2;
            cost[i][j] = best;
        }
    }
    return cost[rows][columns];
}

void near_miss_consider(NearMiss *guess, const char *name)
{
    size_t wanted = strlen(guess->wanted), length = strlen(name);
    if (wanted < 2 || wanted > LONGEST_NAME || length > LONGEST_NAME || wanted > length + 2 ||
        length > wanted + 2)
        return;
    unsigned distance = edit_distance(guess->wanted, wanted, name, length);
    if (distance && distance <= (wanted > 5 ? 6 : 3) &&
        (!guess->best || distance < guess->distance)) {
        guess->best = name;
        guess->distance = distance;
    }
}
