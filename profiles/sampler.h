/* Where the host's time goes. A timer interrupts the thread that runs the guest, and libunwind says
 * what it was doing. That takes SIGPROF, which belongs to the process, so this is for programs to
 * call, never the library. */
#ifndef CORELIFT_PROFILES_SAMPLER_H
#define CORELIFT_PROFILES_SAMPLER_H

#include "runtime/vm.h"

#include <jansson.h>

typedef struct Sampler Sampler;

/* Samples the calling thread. NULL on failure. */
Sampler *sampler_start(const Vm *vm, Error *error);
/* Frees it, and returns a profile's "host". */
json_t *sampler_finish(Sampler *sampler);

#endif
