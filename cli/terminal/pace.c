#include "cli/terminal/pace.h"

#include "support/clock.h"

#include <math.h>
#include <stdlib.h>
#include <strings.h>

#define SLOWEST     1e-6
#define FASTEST     1e6
#define LONGEST_LAG 0.5 /* seconds; more, as after a prompt, is not made up */

#define WAITING_SHARE  0.01
#define THRIFT_SECONDS 0.5
#define LEAST_THRIFT   0.02

bool pace_parse(const char *text, double *speed, Error *error)
{
    char *end = NULL;
    *speed = !text ? 0 : !strcasecmp(text, "real") ? 1 : strtod(text, &end);
    return !end || (!*end && *speed >= SLOWEST && *speed <= FASTEST) ||
           error_set(error, "--speed: expected `real`, or a number from %f to %.0f, not '%.40s'",
                     SLOWEST, FASTEST, text);
}

double pace_thrift(Pace *pace, bool waiting)
{
    if (!waiting)
        return pace->thrift = 0;
    double now = clock_seconds();
    if (pace->thrift > 0 && now < pace->since + THRIFT_SECONDS)
        return pace->thrift;
    double spent = (double)clock() / CLOCKS_PER_SEC;
    double share = (spent - pace->spent) / (now - pace->since);
    /* It rises gently, since one cheap stretch proves little. */
    double wanted = pace->thrift > 0 ? pace->thrift * fmin(WAITING_SHARE / share, 1.25) : 1;
    pace->since = now;
    pace->spent = spent;
    return pace->thrift = fmax(fmin(wanted, 1), LEAST_THRIFT);
}

double pace_keep(Pace *pace, double speed, Operator *the_operator)
{
    const Vm *vm = the_operator->session->vm;
    if (speed == 0) {
        pace->speed = 0;
        the_operator->stride = 0;
        return 0;
    }
    double second = (double)vm->machine->cycles_per_second, now = clock_seconds();
    if (pace->speed > 0)
        pace->origin += (double)(vm_cycles(vm) - pace->cycles) / (pace->speed * second);
    if (pace->speed == 0 || pace->origin < now - LONGEST_LAG)
        pace->origin = now;
    pace->speed = speed;
    pace->cycles = vm_cycles(vm);
    the_operator->stride = (uint64_t)(speed * second / (double)PAUSES_A_SECOND) + 1;
    return pace->origin;
}
