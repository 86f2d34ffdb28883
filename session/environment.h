/* The CORELIFT_ variables (docs/commands.md). Each is read where it is used, and checked here
 * first, so that a value is never taken for something that the user did not mean. */
#ifndef CORELIFT_SESSION_ENVIRONMENT_H
#define CORELIFT_SESSION_ENVIRONMENT_H

#include "support/error.h"

#include <stdio.h>

/* What only slows a run gets a warning on `messages`, which may be NULL. */
bool environment_check(FILE *messages, Error *error);

#endif
