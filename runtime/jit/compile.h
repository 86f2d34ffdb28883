/* Gets code for planned regions: from the direct compiler at once, or from LLVM, which works on one
 * job at a time, usually on the compile thread. */
#ifndef CORELIFT_RUNTIME_JIT_COMPILE_H
#define CORELIFT_RUNTIME_JIT_COMPILE_H

#include "runtime/jit/cache.h"

typedef struct {
    Compiler *llvm;
    bool llvm_failed; /* It is not tried again. */
    Worker *worker;   /* The compile thread, which is started when it is first needed. */
    Job job;
    bool job_pending;
    Region *job_region;        /* This is NULL if the job is only to load LLVM. */
    uint64_t install_step;     /* Under EngineOptions.install_seed, the job ends at this step. */
    Region *tier_up_candidate; /* The quick region that is next to be optimised. */
} Compilers;

/* Compiles and installs a region before returning. NULL is taken to mean that memory ran out. */
void compile_now(Engine *engine, Region *region);
/* Gives quick code to all that has been recorded: at once, unless LLVM must make it. */
void compile_recorded(Engine *engine);
/* Installs what the compile thread has finished, and gives it more. */
void compile_poll(Engine *engine);
/* Waits for the compile thread, and installs what it has made. */
void compile_finish(Engine *engine);

#endif
