#include "backend/llvm/worker.h"

#include "support/clock.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>

struct Worker {
    Compiler *compiler;
    pthread_t thread;
    pthread_mutex_t lock;
    pthread_cond_t changed;
    Job *_Atomic job;
    bool closing;
};

static const char *compile(Job *job, Compiler *compiler)
{
    const char *fault = source_optimise(job->source);
    if (fault)
        return fault;
    if (job->listing)
        ir_region_print(job->listing, job->source->region, &job->source->context);
    char *text = source_write(job->source);
    if (!text)
        return "out of memory";
    job->code = compiler_compile(compiler, text, job->quick);
    free(text);
    return job->code ? NULL : compiler_problem(compiler);
}

void job_perform(Job *job, Compiler *compiler)
{
    double start = clock_seconds();
    if (job->source)
        job->problem = compile(job, compiler);
    else
        job->problem = compiler_prepare(compiler) ? NULL : compiler_problem(compiler);
    job->seconds = clock_seconds() - start;
}

static void *work(void *argument)
{
    Worker *worker = argument;
    pthread_mutex_lock(&worker->lock);
    while (worker->job || !worker->closing) {
        if (!worker->job) {
            pthread_cond_wait(&worker->changed, &worker->lock);
            continue;
        }
        pthread_mutex_unlock(&worker->lock);
        job_perform(worker->job, worker->compiler);
        pthread_mutex_lock(&worker->lock);
        worker->job = NULL;
        pthread_cond_broadcast(&worker->changed);
    }
    pthread_mutex_unlock(&worker->lock);
    return NULL;
}

Worker *worker_create(Compiler *compiler)
{
    Worker *worker = malloc(sizeof *worker);
    if (!worker)
        return NULL;
    *worker = (Worker){.compiler = compiler,
                       .lock = PTHREAD_MUTEX_INITIALIZER,
                       .changed = PTHREAD_COND_INITIALIZER};
    if (pthread_create(&worker->thread, NULL, work, worker) == 0)
        return worker;
    free(worker);
    return NULL;
}

void worker_destroy(Worker *worker)
{
    if (!worker)
        return;
    pthread_mutex_lock(&worker->lock);
    worker->closing = true;
    pthread_cond_broadcast(&worker->changed);
    pthread_mutex_unlock(&worker->lock);
    pthread_join(worker->thread, NULL);
    free(worker);
}

void worker_start(Worker *worker, Job *job)
{
    pthread_mutex_lock(&worker->lock);
    worker->job = job;
    pthread_cond_broadcast(&worker->changed);
    pthread_mutex_unlock(&worker->lock);
}

bool worker_is_busy(Worker *worker)
{
    return atomic_load_explicit(&worker->job, memory_order_acquire) != NULL;
}

void worker_wait(Worker *worker)
{
    pthread_mutex_lock(&worker->lock);
    while (worker->job)
        pthread_cond_wait(&worker->changed, &worker->lock);
    pthread_mutex_unlock(&worker->lock);
}
