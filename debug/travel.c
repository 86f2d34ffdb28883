#include "debug/travel.h"

#include "devices/unit.h"
#include "runtime/interpret.h"
#include "runtime/jit/engine.h"
#include "runtime/state.h"
#include "support/clock.h"

#include <inttypes.h>

#define SAVE_SECONDS 0.05 /* of running between checkpoints, and at least... */
#define SAVE_SHARE   25   /* ...so many times what one takes */

Checkpoint *travel_checkpoint(Travel *travel, Runner *runner, const Checkpoint *like)
{
    const Operator *the_operator = travel->the_operator;
    ScriptMark live = {the_operator->session->next, the_operator->place, the_operator->mounts,
                       the_operator->heard};
    if (!like && history_count(&travel->history))
        like = history_find(&travel->history, runner_moment(runner));
    Checkpoint *checkpoint =
        checkpoint_take(runner, runner == &travel->present ? &live : &runner->script, like);
    if (!checkpoint)
        error_set(&travel->error, "out of memory");
    return checkpoint;
}

static bool remember(Travel *travel, Runner *runner, const Moment *before)
{
    double start = clock_seconds();
    Checkpoint *checkpoint = travel_checkpoint(travel, runner, NULL);
    if (checkpoint && before) {
        checkpoint->changed = true;
        checkpoint->before = *before;
    }
    runner->unsaved = 0;
    /* The first is slow, since it touches all of memory. */
    travel->save_seconds = history_count(&travel->history) ? clock_seconds() - start : 0;
    return history_add(&travel->history, checkpoint) || error_set(&travel->error, "out of memory");
}

bool travel_open(Travel *travel, Operator *the_operator, volatile sig_atomic_t *interrupt)
{
    *travel =
        (Travel){.the_operator = the_operator, .interrupt = interrupt, .shown = &travel->present};
    runner_adopt(&travel->present, the_operator->session->vm);
    return operator_begin(the_operator, &travel->error) &&
           remember(travel, &travel->present, NULL) &&
           runner_create(&travel->past, the_operator->session, &travel->error) &&
           checkpoint_load(history_at(&travel->history, 0), &travel->past, &travel->error);
}

void travel_close(Travel *travel)
{
    operator_end(travel->the_operator);
    checkpoint_free(travel->stretch);
    history_free(&travel->history);
    runner_close(&travel->past, true);
    runner_close(&travel->present, false);
}

bool travel_note_change(Travel *travel, Moment before)
{
    travel->present.changes++;
    travel->the_operator->place.stuck = false;
    return remember(travel, &travel->present, &before);
}

/* Runs within the limits and the goal, and keeps the history up. */
static Outcome run(Travel *travel, Runner *runner, Limits *limits, uint64_t last_event, Goal goal,
                   Stop *stop)
{
    Vm *vm = runner->vm;
    bool has_traps = goal.trapping && trap_any(&runner->traps);
    bool ragged = has_traps && runs_ahead(vm) && !goal.single;
    if (ragged) {
        Checkpoint *start = travel_checkpoint(travel, runner, travel->stretch);
        checkpoint_free(travel->stretch);
        if (!(travel->stretch = start))
            return OUTCOME_FAILED;
    }
    limits->steps =
        earlier(earlier(limits->steps, goal.steps), goal.single ? vm->core.steps + 1 : VM_NEVER);
    limits->cycles = earlier(earlier(limits->cycles, goal.cycles), runner_horizon(runner));
    *stop = runner_run(runner, *limits, goal.single ? runner->traps.events + 1 : last_event,
                       !has_traps    ? TRAPS_IGNORED
                       : goal.single ? TRAPS_NOTED
                                     : TRAPS_OBEYED);
    travel->hit = runner->traps.hit;
    travel->stepper = runner->traps.stepper;
    if (*stop == STOP_INTERNAL) {
        error_set(&travel->error, "internal fault: %s", vm->message);
        return OUTCOME_FAILED;
    }
    if (ragged && is_hit(&travel->hit))
        return barrel_find_hit(travel, runner);
    if (runner->unsaved > SAVE_SECONDS + SAVE_SHARE * travel->save_seconds && !vm->core.stopped &&
        !remember(travel, runner, NULL))
        return OUTCOME_FAILED;
    return is_hit(&travel->hit) ? OUTCOME_TRAPPED : OUTCOME_GOING;
}

static Outcome advance_present(Travel *travel, Goal goal)
{
    Operator *the_operator = travel->the_operator;
    Runner *present = &travel->present;
    Moment before = runner_moment(present);
    uint64_t given = the_operator->given;
    Limits limits = VM_UNLIMITED;
    bool followed = operator_follow(the_operator, &limits.cycles, &travel->error);
    if ((the_operator->given != given && !travel_note_change(travel, before)) || !followed)
        return OUTCOME_FAILED;
    if (the_operator->status >= 0 || the_operator->gave_up)
        return OUTCOME_SCRIPT;
    if (the_operator->given != given)
        return OUTCOME_GOING;
    bool stuck = the_operator->place.stuck;
    if (stuck && (present->vm->core.stopped || !goal.insistent))
        return OUTCOME_STUCK;
    Stop stop = STOP_NONE;
    limits.provisional = !stuck;
    Outcome outcome = run(travel, present, &limits, VM_NEVER, goal, &stop);
    operator_note(the_operator, outcome == OUTCOME_GOING ? stop : STOP_MAX_STEPS, limits.cycles);
    return outcome == OUTCOME_GOING && (stop == STOP_FAULT || (stuck && stop == STOP_HALT))
               ? OUTCOME_STUCK
               : outcome;
}

/* A fault may leave processors ragged, and then differently each time. */
static bool has_reached(const Runner *copy, Moment end)
{
    return !is_before(runner_moment(copy), end) ||
           (copy->changes == end.changes && copy->vm->core.stopped);
}

Outcome travel_replay(Travel *travel, Runner *copy, Moment end, Goal goal)
{
    Moment now = runner_moment(copy);
    const Checkpoint *change =
        now.changes < end.changes ? history_change(&travel->history, now.changes + 1) : NULL;
    travel->stepper = -1;
    if (change && has_reached(copy, change->before))
        return checkpoint_load(change, copy, &travel->error) ? OUTCOME_GOING : OUTCOME_FAILED;
    end = change ? change->before : end;
    if (has_reached(copy, end))
        return OUTCOME_STUCK;

    /* A barrel goes by whole cycles and then by steps; others by steps, events and cycles. */
    Limits limits = VM_UNLIMITED;
    uint64_t last_event = VM_NEVER;
    if (now.steps < end.steps && !(runs_ahead(copy->vm) && now.clock < end.clock))
        limits.steps = end.steps;
    else if (now.events < end.events)
        last_event = end.events;
    else
        limits.cycles = end.clock;
    Stop stop = STOP_NONE;
    Outcome outcome = run(travel, copy, &limits, last_event, goal, &stop);
    if (outcome != OUTCOME_GOING || stop != STOP_HALT || has_reached(copy, end))
        return outcome;
    error_set(&travel->error, "internal fault: a replay ended at step %" PRIu64 ", not %" PRIu64,
              copy->vm->core.steps, end.steps);
    return OUTCOME_FAILED;
}

static void show(Travel *travel)
{
    bool caught_up = has_reached(&travel->past, runner_moment(&travel->present));
    travel->shown = caught_up ? &travel->present : &travel->past;
}

Outcome travel_advance(Travel *travel, Goal goal)
{
    travel->stepper = -1;
    if (*travel->interrupt)
        return OUTCOME_INTERRUPTED;
    if (travel->shown == &travel->present)
        return advance_present(travel, goal);
    Outcome outcome = travel_replay(travel, &travel->past, runner_moment(&travel->present), goal);
    show(travel);
    return outcome;
}

static bool replay_from(Travel *travel, Runner *copy, const Checkpoint *start, Moment end,
                        Goal goal)
{
    Moment now = runner_moment(copy);
    if ((is_before(now, start->moment) || is_before(end, now) || now.steps >= goal.steps) &&
        !checkpoint_load(start, copy, &travel->error))
        return false;
    while (!has_reached(copy, end) && copy->vm->core.steps < goal.steps)
        if (travel_replay(travel, copy, end, goal) == OUTCOME_FAILED)
            return false;
    return true;
}

bool travel_seek(Travel *travel, Runner *copy, Moment moment)
{
    return replay_from(travel, copy, history_find(&travel->history, moment), moment, NO_GOAL);
}

bool travel_to(Travel *travel, Moment moment)
{
    if (!is_before(moment, runner_moment(&travel->present))) {
        travel->shown = &travel->present;
        return true;
    }
    travel->shown = &travel->past;
    return travel_seek(travel, &travel->past, moment);
}

bool travel_to_step(Travel *travel, uint64_t steps)
{
    size_t index = history_count(&travel->history) - 1;
    while (index && history_at(&travel->history, index)->moment.steps >= steps)
        index--;
    bool arrived = replay_from(travel, &travel->past, history_at(&travel->history, index),
                               runner_moment(&travel->present), (Goal){steps, VM_NEVER, 0, 0, 0});
    show(travel);
    return arrived;
}

bool travel_commit(Travel *travel)
{
    Operator *the_operator = travel->the_operator;
    Runner *present = &travel->present, *past = &travel->past;
    if (travel->shown == present)
        return true;
    if (past->script.mounts != the_operator->mounts)
        return error_set(
            &travel->error,
            "the past cannot be changed before a medium was attached or detached, "
            "since its file cannot be put back; `save` a snapshot here and debug that");
    if (!devices_restore(present->vm, past->vm, &travel->error))
        return false;
    state_copy(present->vm, past->vm);
    if (present->vm->engine && present->changes != past->changes)
        engine_forget(present->vm->engine); /* translations may rely on settings */
    present->changes = past->changes;
    present->traps.events = past->traps.events;
    present->traps.job_place = past->traps.job_place;
    the_operator->session->next = past->script.next;
    the_operator->place = past->script.place;
    the_operator->place.stuck = false;
    buffer_cut(&the_operator->heard, 0);
    buffer_add(&the_operator->heard, buffer_text(&past->script.heard), past->script.heard.size);
    history_cut(&travel->history, runner_moment(present));
    travel->shown = present;
    travel->abandoned++;
    return true;
}
