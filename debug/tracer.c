#include "debug/tracer.h"

#include "runtime/jit/engine.h"
#include "support/clock.h"

#include <string.h>

#define MARK_SECONDS 0.1

enum {
    MOST_MARKED_BYTES = 1 << 16 /* of a stack; one that has grown beyond is not marked */
};

typedef struct {
    Moment moment;
    Stack stacks[VM_MAX_PROCESSORS];
    uint64_t places[VM_MAX_PROCESSORS];
    bool interrupted[VM_MAX_PROCESSORS];
} Mark;

static void copy_stack(Stack *to, const Stack *from)
{
    Buffer frames = to->frames;
    buffer_cut(&frames, 0);
    buffer_add(&frames, buffer_text(&from->frames), from->frames.size);
    *to = *from;
    to->frames = frames;
}

static void add_mark(Tracer *tracer)
{
    const Tally *tally = tracer->runner.vm->tally;
    Moment now = runner_moment(&tracer->runner);
    size_t count = BUFFER_COUNT(Mark, tracer->marks);
    bool wanted = !count || is_before(BUFFER_ITEMS(Mark, tracer->marks)[count - 1].moment, now);
    for (unsigned cpu = 0; cpu < VM_MAX_PROCESSORS; cpu++)
        wanted &= tally->calls->stacks[cpu].frames.size <= MOST_MARKED_BYTES;
    Mark *mark = wanted ? buffer_extend(&tracer->marks, sizeof *mark) : NULL;
    for (unsigned cpu = 0; mark && cpu < VM_MAX_PROCESSORS; cpu++) {
        mark->moment = now;
        copy_stack(&mark->stacks[cpu], &tally->calls->stacks[cpu]);
        mark->places[cpu] = tally->processors[cpu].place;
        mark->interrupted[cpu] = tally->processors[cpu].interrupted;
    }
}

static bool return_to_mark(Tracer *tracer, Travel *travel, Moment wanted)
{
    const Mark *mark = BUFFER_ITEMS(Mark, tracer->marks) + BUFFER_COUNT(Mark, tracer->marks) - 1;
    Moment now = runner_moment(&tracer->runner);
    while (is_before(wanted, mark->moment))
        mark--;
    if (!is_before(wanted, now) && !is_before(now, mark->moment))
        return true;
    if (!travel_seek(travel, &tracer->runner, mark->moment))
        return false;
    Tally *tally = tracer->runner.vm->tally;
    for (unsigned cpu = 0; cpu < VM_MAX_PROCESSORS; cpu++) {
        copy_stack(&tally->calls->stacks[cpu], &mark->stacks[cpu]);
        tally->processors[cpu].place = mark->places[cpu];
        tally->processors[cpu].interrupted = mark->interrupted[cpu];
        tally->processors[cpu].last = NULL;
    }
    return true;
}

static void forget_marks(Tracer *tracer)
{
    for (size_t i = 0; i < BUFFER_COUNT(Mark, tracer->marks); i++)
        for (unsigned cpu = 0; cpu < VM_MAX_PROCESSORS; cpu++)
            buffer_free(&BUFFER_ITEMS(Mark, tracer->marks)[i].stacks[cpu].frames);
    buffer_free(&tracer->marks);
}

static bool begin(Tracer *tracer, Travel *travel, Moment origin)
{
    Runner *runner = &tracer->runner;
    forget_marks(tracer);
    if (!runner->vm && !runner_create(runner, travel->the_operator->session, &travel->error))
        return false;
    Vm *vm = runner->vm;
    if (vm->engine)
        engine_forget(vm->engine);
    tally_destroy(vm->tally);
    vm->tally = NULL;
    if (!checkpoint_load(history_find(&travel->history, origin), runner, &travel->error) ||
        !travel_seek(travel, runner, origin))
        return false;
    tracer->origin = origin;
    tracer->abandoned = travel->abandoned;
    if (tally_start(vm) && calls_start(vm))
        add_mark(tracer);
    return tracer->marks.size || error_set(&travel->error, "out of memory");
}

Outcome tracer_follow(Tracer *tracer, Travel *travel, Moment origin)
{
    Moment now = travel_now(travel);
    bool usable = tracer->marks.size && tracer->abandoned == travel->abandoned &&
                  memcmp(&origin, &tracer->origin, sizeof origin) == 0;
    if (!(usable || begin(tracer, travel, origin)) || !return_to_mark(tracer, travel, now))
        return OUTCOME_FAILED;
    Outcome outcome = OUTCOME_GOING;
    for (double due = clock_seconds() + MARK_SECONDS; outcome == OUTCOME_GOING;) {
        if (clock_seconds() > due) {
            add_mark(tracer);
            due = clock_seconds() + MARK_SECONDS;
        }
        outcome = *travel->interrupt ? OUTCOME_INTERRUPTED
                                     : travel_replay(travel, &tracer->runner, now, NO_GOAL);
    }
    return outcome == OUTCOME_STUCK ? OUTCOME_GOING : outcome;
}

const Frame *tracer_frames(Tracer *tracer, unsigned cpu, size_t *count)
{
    Vm *vm = tracer->runner.vm;
    if (vm->core.processor[cpu].running)
        tally_arrive(vm, cpu); /* it may just have been interrupted */
    const Buffer *frames = &vm->tally->calls->stacks[cpu].frames;
    *count = BUFFER_COUNT(Frame, *frames);
    return BUFFER_ITEMS(Frame, *frames);
}

void tracer_close(Tracer *tracer)
{
    forget_marks(tracer);
    runner_close(&tracer->runner, true);
}
