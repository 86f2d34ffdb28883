#include "cli/pace.h"

#include "runtime/clock.h"

#include <stdlib.h>
#include <strings.h>

#define SLOWEST     1e-6
#define FASTEST     1e6
#define LONGEST_LAG 0.5 /* seconds; more, as after a prompt, is not made up */

bool pace_parse(const char *text, double *speed, Error *error)
{
    char *end = NULL;
    *speed = !text ? 0 : !strcasecmp(text, "real") ? 1 : strtod(text, &end);
    return !end || (!*end && *speed >= SLOWEST && *speed <= FASTEST) ||
           error_set(error, "--speed: expected `real`, or a number from %f to %.0f, not '%.40s'",
                     SLOWEST, FASTEST, text);
}

double pace_keep(Pace *pace, double speed, Operator *driver)
{
    const Vm *vm = driver->session->vm;
    if (speed == 0) {
        pace->speed = 0;
        driver->stride = 0;
        return 0;
    }
    double rate = speed * (double)vm->machine->cycles_per_second, now = clock_seconds();
    double due = pace->origin + (double)(vm_cycles(vm) - pace->cycles) / rate;
    if (speed != pace->speed || due < now - LONGEST_LAG)
        *pace = (Pace){speed, due = now, vm_cycles(vm)};
    driver->stride = (uint64_t)(rate / PAUSES_A_SECOND) + 1;
    return due;
}
