/* The host's time. Nothing that the guest can see may depend on it. */
#ifndef CORELIFT_SUPPORT_CLOCK_H
#define CORELIFT_SUPPORT_CLOCK_H

#include <time.h>

static inline double clock_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

#endif
