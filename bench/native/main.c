#include "bench/native/twin.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

int main(int argc, char **argv)
{
    if (argc != 2) {
        fprintf(stderr, "usage: %s ROUNDS\n", argv[0]);
        return 2;
    }
    printf("%" PRIu64 "\n", twin(strtoull(argv[1], NULL, 10)));
    return 0;
}
