/* The compile thread. It has one job at a time, and while it has one the Compiler is its own. */
#ifndef CORELIFT_BACKEND_LLVM_WORKER_H
#define CORELIFT_BACKEND_LLVM_WORKER_H

#include "backend/llvm/compiler.h"

typedef struct Worker Worker;

typedef struct {
    RegionSource *source; /* the caller's; NULL only prepares the compiler */
    FILE *listing;        /* if not NULL, the region is printed here after the passes */
    bool quick;
    const char *problem; /* NULL if it succeeded */
    Code *code;
    double seconds;
} Job;

/* Does the job on the calling thread. */
void job_perform(Job *job, Compiler *compiler);

/* Returns NULL if no thread can be started. */
Worker *worker_create(Compiler *compiler);
/* Waits for any job first. */
void worker_destroy(Worker *worker);

void worker_start(Worker *worker, Job *job);
/* This takes no lock, so it is cheap enough to ask often. */
bool worker_is_busy(Worker *worker);
void worker_wait(Worker *worker);

#endif
