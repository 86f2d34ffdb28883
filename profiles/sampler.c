#include "profiles/sampler.h"

#include "profiles/document.h"
#include "runtime/jit/inspect.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#define UNW_LOCAL_ONLY
#include <libunwind.h>

enum {
    PERIOD_NS = 1000000,
    MOST_FRAMES = 128
};

typedef enum {
    PART_TRANSLATED,
    PART_HELPERS,
    PART_INTERPRETER,
    PART_DEVICES,
    PART_COMPILER,
    PART_COUNTING,
    PART_RUNTIME,
    PARTS
} Part;

static const char *const part_names[PARTS] = {
    "translated code", "helpers", "interpreter", "devices", "compiler", "counting", "runtime"};

struct Sampler {
    const Vm *vm;
    timer_t timer;
    struct sigaction old_action;
    double thread_start, process_start;
    volatile uint64_t samples[PARTS];
};

/* The Vm says when it is translating, counting or working its devices. Otherwise the innermost
 * frame that is known decides, which costs the running machine nothing. */
static Part classify(const Vm *vm, void *interrupted)
{
    if (vm->activity == ACTIVITY_TRANSLATING)
        return PART_COMPILER;
    if (vm->activity == ACTIVITY_COUNTING)
        return PART_COUNTING;
    if (vm->activity == ACTIVITY_DEVICES)
        return PART_DEVICES;
    unw_cursor_t cursor;
    if (unw_init_local2(&cursor, interrupted, UNW_INIT_SIGNAL_FRAME) != 0)
        return PART_RUNTIME;
    for (unsigned frame = 0; frame < MOST_FRAMES; frame++) {
        unw_word_t address;
        unw_proc_info_t info;
        unsigned cpu;
        uint64_t key;
        if (unw_get_reg(&cursor, UNW_REG_IP, &address) != 0)
            break;
        if (vm->engine && engine_locate(vm->engine, address, &cpu, &key))
            return frame ? PART_HELPERS : PART_TRANSLATED;
        if (unw_get_proc_info(&cursor, &info) != 0)
            break;
        if (info.start_ip == (uintptr_t)vm->machine->interpret)
            return PART_INTERPRETER;
        if (unw_step(&cursor) <= 0)
            break;
    }
    return PART_RUNTIME;
}

static void take_sample(int signal, siginfo_t *info, void *interrupted)
{
    int saved = errno;
    (void)signal;
    if (info->si_code == SI_TIMER) {
        Sampler *sampler = info->si_value.sival_ptr;
        sampler->samples[classify(sampler->vm, interrupted)]++;
    }
    errno = saved;
}

static double seconds_on(clockid_t clock)
{
    struct timespec now;
    clock_gettime(clock, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

Sampler *sampler_start(const Vm *vm, Error *error)
{
    Sampler *sampler = calloc(1, sizeof *sampler);
    struct sigevent event = {
        .sigev_notify = SIGEV_THREAD_ID, .sigev_signo = SIGPROF, .sigev_value.sival_ptr = sampler};
    event._sigev_un._tid = gettid(); /* the C library has no other name for it */
    if (!sampler || timer_create(CLOCK_THREAD_CPUTIME_ID, &event, &sampler->timer) != 0) {
        error_set(error, "cannot sample the host: %s", strerror(errno));
        free(sampler);
        return NULL;
    }
    sampler->vm = vm;
    sampler->thread_start = seconds_on(CLOCK_THREAD_CPUTIME_ID);
    sampler->process_start = seconds_on(CLOCK_PROCESS_CPUTIME_ID);
    struct sigaction action = {.sa_sigaction = take_sample, .sa_flags = SA_SIGINFO | SA_RESTART};
    sigaction(SIGPROF, &action, &sampler->old_action);
    timer_settime(sampler->timer, 0, &(struct itimerspec){{0, PERIOD_NS}, {0, PERIOD_NS}}, NULL);
    return sampler;
}

json_t *sampler_finish(Sampler *sampler)
{
    timer_delete(sampler->timer);
    sigaction(SIGPROF, &(struct sigaction){.sa_handler = SIG_IGN},
              NULL); /* drops one that is due */
    sigaction(SIGPROF, &sampler->old_action, NULL);
    double own = seconds_on(CLOCK_THREAD_CPUTIME_ID) - sampler->thread_start;
    double all = seconds_on(CLOCK_PROCESS_CPUTIME_ID) - sampler->process_start;
    double compiling = sampler->vm->engine && all > own ? all - own : 0; /* the one other thread */
    uint64_t total = 0;
    for (unsigned i = 0; i < PARTS; i++)
        total += sampler->samples[i];
    json_t *host = json_pack("{sf sI}", "seconds", own + compiling, "samples", (json_int_t)total);
    json_t *parts = put_table(host, "parts");
    for (unsigned i = 0; i < PARTS; i++) {
        double share = total ? percent(sampler->samples[i], total) / 100 : i == PART_RUNTIME;
        json_array_append_new(parts, json_pack("{ss sI sf}", "name", part_names[i], "samples",
                                               (json_int_t)sampler->samples[i], "seconds",
                                               own * share + (i == PART_COMPILER ? compiling : 0)));
    }
    free(sampler);
    return host;
}
