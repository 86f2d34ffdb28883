/* Finds the exact moment of a hit on a machine that runs its processors ahead of one another.
 *
 * The trap leaves them at different cycles. Those that are behind are brought up, since one of them
 * may have an earlier hit. That gives a cycle just before the first. The copy is run to it from the
 * start of the stretch, with all its processors together, and creeps on from there. */
#include "debug/travel.h"
#include "runtime/state.h"

static Stop run_to(Runner *runner, uint64_t cycle, TrapUse use)
{
    return runner_run(runner, (Limits){VM_NEVER, cycle, false}, VM_NEVER, use);
}

/* To the end of the next step or cycle. False if the machine has stopped. */
static bool creep(Travel *travel, Runner *runner, Moment *found)
{
    Moment now = runner_moment(runner);
    Stop stop =
        runner_run(runner, (Limits){now.steps + 1, now.clock + 1, false}, VM_NEVER, TRAPS_NOTED);
    if (!is_hit(&travel->hit) && is_hit(&runner->traps.hit)) {
        travel->hit = runner->traps.hit;
        *found = runner_moment(runner);
    }
    return stop == STOP_MAX_STEPS || stop == STOP_MAX_CYCLES;
}

/* Transfers are made in the barrel's order however ragged the processors are. So once the two have
 * made equally many, their media agree, and the present can take the copy's state. */
static bool mend_present(Travel *travel, Moment *found)
{
    Runner *present = &travel->present, *past = &travel->past;
    for (bool going = true; going && past->vm->core.outputs != present->vm->core.outputs;) {
        uint64_t clock = runner_moment(past).clock, behind = runner_moment(present).clock;
        going = past->vm->core.outputs < present->vm->core.outputs
                    ? creep(travel, past, found)
                    : run_to(present, behind < clock ? clock : behind + 1, TRAPS_IGNORED) ==
                          STOP_MAX_CYCLES;
    }
    if (past->vm->core.output_digest != present->vm->core.output_digest)
        return error_set(&travel->error, "internal fault: a replay made different transfers");
    state_copy(present->vm, past->vm);
    return true;
}

Outcome barrel_find_hit(Travel *travel, Runner *runner)
{
    Runner *past = &travel->past;
    Moment found = {0};
    uint64_t cycle;
    do {
        cycle = runner->traps.hit.earliest;
        run_to(runner, cycle, TRAPS_OBEYED);
    } while (is_hit(&runner->traps.hit));
    travel->hit = (Hit){0};
    if (!checkpoint_load(travel->stretch, past, &travel->error))
        return OUTCOME_FAILED;
    run_to(past, cycle, TRAPS_IGNORED);
    if (runner != past && !mend_present(travel, &found))
        return OUTCOME_FAILED;
    while (!is_hit(&travel->hit) && creep(travel, runner, &found))
        continue;
    Hit hit = travel->hit;
    if (!is_hit(&hit))
        return OUTCOME_GOING; /* a fault came first */
    if (is_before(found, runner_moment(runner)) &&
        !(checkpoint_load(travel->stretch, past, &travel->error) && travel_to(travel, found)))
        return OUTCOME_FAILED;
    travel->hit = hit;
    return OUTCOME_TRAPPED;
}
