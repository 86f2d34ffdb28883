/* Finds which faults in a lifter are worth planting, by a look at some generated programs. */
#ifndef CORELIFT_TESTS_VALIDATE_CENSUS_H
#define CORELIFT_TESTS_VALIDATE_CENSUS_H

#include "tests/validate/plant.h"

typedef struct Census Census;

Census *census_take(const Machine *machine);
void census_free(Census *census);

/* Whether the fault can be expected to matter. One in an operation must be seen to change that
 * operation's result, when it is run alone; many do not, as when the only sum is never used. A
 * guard must have been seen to fail. */
bool census_finds_place(Census *census, Fault *fault);

#endif
