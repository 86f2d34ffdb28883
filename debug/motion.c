/* The commands that run the machine. */
#include "debug/commands.h"
#include "runtime/interpret.h"
#include "support/number.h"

enum {
    QUIET_SECONDS = 2, /* of the machine's, after which one that would read a line is stopped */
    SHORT_SLICE = 64
};

static bool is_at_limit(const Debugger *debugger)
{
    Moment now = travel_now(&debugger->travel);
    return now.steps >= debugger->limits.steps || now.clock >= debugger->limits.cycles;
}

static bool is_waiting(const Debugger *debugger, uint64_t quiet)
{
    const Travel *travel = &debugger->travel;
    Vm *vm = travel->present.vm;
    return travel->shown == &travel->present && !operator_has_script(travel->the_operator) &&
           vm_cycles(vm) >= travel->the_operator->place.last_active + quiet &&
           (vm_is_idle(vm) || !vm->machine->attention) && guest_is_listening(vm);
}

/* Whether the run has stopped only at a point whose condition does not hold. */
static bool is_false_alarm(Debugger *debugger, Outcome outcome)
{
    return outcome == OUTCOME_TRAPPED &&
           !(debugger->has_own_breakpoints && debugger->travel.hit.arrived) &&
           !is_users_hit(debugger);
}

Outcome run_freely(Debugger *debugger)
{
    Travel *travel = &debugger->travel;
    uint64_t quiet = QUIET_SECONDS * debugger->machine->cycles_per_second;
    uint64_t start = travel_now(travel).clock, look = start + quiet;
    if (runs_ahead(travel->shown->vm))
        travel->shown->slice = SHORT_SLICE; /* a hit that is near then costs little to find */
    Outcome outcome = OUTCOME_GOING;
    while (outcome == OUTCOME_GOING) {
        uint64_t clock = travel_now(travel).clock;
        if (is_at_limit(debugger))
            return OUTCOME_LIMIT;
        if (clock >= look && is_waiting(debugger, quiet))
            return OUTCOME_WAITING;
        if (clock >= look)
            look += quiet + (look - start) / 8;
        bool limited = debugger->limits.steps != VM_NEVER || debugger->limits.cycles != VM_NEVER;
        outcome = travel_advance(travel, (Goal){.steps = debugger->limits.steps,
                                                .cycles = earlier(look, debugger->limits.cycles),
                                                .trapping = true,
                                                .insistent = limited});
        if (is_false_alarm(debugger, outcome))
            outcome = OUTCOME_GOING;
    }
    return outcome;
}

bool is_users_hit(Debugger *debugger)
{
    const Hit *hit = &debugger->travel.hit;
    return points_stored(debugger, hit) || points_arrived(debugger, hit) ||
           points_caught(debugger, hit);
}

/* Runs until the call at that depth of the tracer's stack has returned. */
static Outcome run_out_of(Debugger *debugger, Tracer *tracer, size_t depth)
{
    Travel *travel = &debugger->travel;
    unsigned cpu = debugger->cpu;
    size_t count;
    const Frame *frame = &tracer_frames(tracer, cpu, &count)[depth - 1];
    const Breakpoint returns[] = {{cpu, frame->back[0]}, {cpu, frame->back[1]}};
    Outcome outcome =
        points_apply(debugger, returns, 2, &travel->error) ? OUTCOME_GOING : OUTCOME_FAILED;
    while (outcome == OUTCOME_GOING && count >= depth) {
        outcome = run_freely(debugger);
        if (outcome != OUTCOME_TRAPPED || is_users_hit(debugger))
            break;
        outcome = tracer_follow(tracer, travel, tracer->origin);
        if (outcome == OUTCOME_GOING)
            tracer_frames(tracer, cpu, &count);
    }
    return points_apply(debugger, NULL, 0, &travel->error) ? outcome : OUTCOME_FAILED;
}

Outcome step_once(Debugger *debugger)
{
    Outcome outcome = travel_step(&debugger->travel, debugger->cpu, debugger->limits);
    return is_false_alarm(debugger, outcome) ? OUTCOME_GOING : outcome;
}

static Outcome step_over(Debugger *debugger)
{
    Travel *travel = &debugger->travel;
    const Machine *machine = debugger->machine;
    Instruction instruction = next_operation(debugger, debugger->cpu);
    Moment before = travel_now(travel);
    Outcome outcome = step_once(debugger);
    uint64_t key = machine->key(shown_vm(debugger), debugger->cpu);
    bool stepped = travel->stepper == (int)debugger->cpu;
    bool may_call = !stepped || instruction.flow == FLOW_CALL || instruction.flow == FLOW_NEXT;
    if (outcome != OUTCOME_GOING || !may_call || !((key ^ instruction.next) & machine->place_mask))
        return outcome;
    size_t depth = 0;
    if ((outcome = tracer_follow(&debugger->inner, travel, before)) == OUTCOME_GOING)
        tracer_frames(&debugger->inner, debugger->cpu, &depth);
    return depth ? run_out_of(debugger, &debugger->inner, 1) : outcome;
}

bool repeat_move(Debugger *debugger, Words words, Outcome (*move)(Debugger *), Outcome usual,
                 Error *error)
{
    uint64_t count;
    if (!read_count(words[0], 1, &count, error))
        return false;
    Outcome outcome = usual;
    while (outcome == usual && count--)
        outcome = move(debugger);
    return report_outcome(debugger, outcome, error);
}

bool do_step(Debugger *debugger, Words words, Error *error)
{
    return repeat_move(debugger, words, step_once, OUTCOME_GOING, error);
}

bool do_next(Debugger *debugger, Words words, Error *error)
{
    return repeat_move(debugger, words, step_over, OUTCOME_GOING, error);
}

bool do_continue(Debugger *debugger, Words words, Error *error)
{
    return repeat_move(debugger, words, run_freely, OUTCOME_TRAPPED, error);
}

Outcome run_back(Debugger *debugger)
{
    Outcome outcome;
    do
        outcome = travel_back_to_hit(&debugger->travel);
    while (is_false_alarm(debugger, outcome));
    return outcome;
}

bool do_reverse_continue(Debugger *debugger, Words words, Error *error)
{
    return repeat_move(debugger, words, run_back, OUTCOME_TRAPPED, error);
}

bool do_reverse_step(Debugger *debugger, Words words, Error *error)
{
    uint64_t count;
    return read_count(words[0], 1, &count, error) &&
           report_outcome(debugger, travel_step_back(&debugger->travel, debugger->cpu, count),
                          error);
}

bool do_finish(Debugger *debugger, Words words, Error *error)
{
    Travel *travel = &debugger->travel;
    size_t depth;
    (void)words;
    Outcome outcome =
        tracer_follow(&debugger->stacks, travel, history_at(&travel->history, 0)->moment);
    if (outcome != OUTCOME_GOING)
        return report_outcome(debugger, outcome, error);
    tracer_frames(&debugger->stacks, debugger->cpu, &depth);
    if (!depth)
        return error_set(error, "no call is under way");
    return report_outcome(debugger, run_out_of(debugger, &debugger->stacks, depth), error);
}

bool do_goto(Debugger *debugger, Words words, Error *error)
{
    Travel *travel = &debugger->travel;
    uint64_t steps;
    if (!number_parse(words[0], 10, INT64_MAX, "step", &steps, error))
        return false;
    Outcome outcome = OUTCOME_GOING;
    uint64_t reached = travel->present.vm->core.steps;
    if (steps > reached)
        travel->shown = &travel->present;
    else if (!travel_to_step(travel, steps))
        outcome = OUTCOME_FAILED;
    Goal goal = {earlier(steps, debugger->limits.steps), debugger->limits.cycles,
                 .insistent = true};
    while (outcome == OUTCOME_GOING && travel_now(travel).steps < steps)
        outcome = is_at_limit(debugger) ? OUTCOME_LIMIT : travel_advance(travel, goal);
    if (outcome == OUTCOME_GOING && travel_now(travel).steps > steps)
        outcome = OUTCOME_BEGINNING;
    return report_outcome(debugger, outcome, error);
}
