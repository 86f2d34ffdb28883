/* Says why the machine has stopped. */
#include "debug/source.h"
#include "session/report.h"

static void report_store(Debugger *debugger, const Point *point, const Hit *hit)
{
    const Vm *vm = shown_vm(debugger);
    FILE *out = debugger->out;
    fprintf(out, "watchpoint %u: ", point->number);
    show_address(debugger, point->space, hit->address - vm->machine->spaces[point->space].base, -1);
    fputs(" changed by ", out);
    show_writer(debugger, hit->writer, hit->writer_key);
    fputs("\n  from ", out);
    show_word(debugger, point->space, hit->old_value);
    fputs("\n  to   ", out);
    show_word(debugger, point->space, vm->memory[hit->address]);
    fputc('\n', out);
}

static void report_hit(Debugger *debugger)
{
    const Hit *hit = &debugger->travel.hit;
    const Point *stored = points_stored(debugger, hit), *arrived = points_arrived(debugger, hit);
    const Point *caught = points_caught(debugger, hit);
    if (stored) {
        report_store(debugger, stored, hit);
        points_explain(debugger, stored);
    }
    if (caught) {
        report_catch(debugger, caught, hit);
        points_explain(debugger, caught);
    }
    if (arrived) {
        debugger->cpu = hit->cpu;
        fprintf(debugger->out, "breakpoint %u\n", arrived->number);
        points_explain(debugger, arrived);
    }
}

static void report_stuck(Debugger *debugger)
{
    const Vm *vm = shown_vm(debugger);
    const Order *unmet = operator_unmet(debugger->travel.the_operator);
    char more[1024] = "";
    const char *ending = report_ending(vm);
    if (ending && !unmet)
        fprintf(debugger->out, "finished: %s\n", ending);
    else
        fprintf(debugger->out, "%s%s\n",
                vm->core.stopped == STOP_FAULT ? "the guest can go no further: " : "", vm->message);
    if (vm->machine->explain)
        vm->machine->explain(vm, more, sizeof more);
    if (*more)
        fprintf(debugger->out, "%s\n", more);
    if (unmet)
        fprintf(debugger->out, "%sthe guest has not printed \"%s\"\n", unmet->where, unmet->text);
}

/* Either way the run can go on. */
static void report_script(Debugger *debugger)
{
    Operator *the_operator = debugger->travel.the_operator;
    const Order *unmet = the_operator->gave_up ? operator_unmet(the_operator) : NULL;
    if (unmet && unmet->verb == VERB_IDLE)
        fprintf(debugger->out, "%stimed out waiting for the guest to be idle\n", unmet->where);
    else if (unmet)
        fprintf(debugger->out, "%stimed out waiting for \"%s\"\n", unmet->where, unmet->text);
    else
        fprintf(debugger->out, "the script stops here, with status %d\n", the_operator->status);
    the_operator->status = -1;
    the_operator->gave_up = false;
    the_operator->place.since = the_operator->place.now;
}

bool report_outcome(Debugger *debugger, Outcome outcome, Error *error)
{
    FILE *out = answer(debugger);
    if (debugger->map) {
        debugger->frame_is_latest =
            outcome == OUTCOME_LINE ||
            (outcome == OUTCOME_TRAPPED && points_arrived(debugger, &debugger->travel.hit));
        source_choose_frame(debugger, debugger->frame_is_latest);
        if (outcome == OUTCOME_STUCK && source_report_end(debugger))
            outcome = OUTCOME_GOING;
    }
    if (outcome == OUTCOME_STUCK && !operator_has_script(debugger->travel.the_operator) &&
        guest_is_listening(shown_vm(debugger)))
        outcome = OUTCOME_WAITING;
    switch (outcome) {
    case OUTCOME_GOING:
    case OUTCOME_LINE:
        break;
    case OUTCOME_TRAPPED:
        report_hit(debugger);
        break;
    case OUTCOME_STUCK:
        report_stuck(debugger);
        break;
    case OUTCOME_WAITING:
        fputs("the guest is quiet, and reads its keyboard; `type TEXT` types a line\n", out);
        break;
    case OUTCOME_SCRIPT:
        report_script(debugger);
        break;
    case OUTCOME_LIMIT:
        fprintf(out, "stopped at --max-%s\n",
                shown_vm(debugger)->core.steps >= debugger->limits.steps ? "steps" : "cycles");
        break;
    case OUTCOME_BEGINNING:
        fputs("at the beginning\n", out);
        break;
    case OUTCOME_ASLEEP:
        show_processor(debugger, debugger->cpu);
        fputs(" makes no step for a long time; `processor` lists the others\n", out);
        break;
    case OUTCOME_INTERRUPTED:
        fputs("\ninterrupted\n", out);
        break;
    case OUTCOME_FAILED:
        return travel_failed(debugger, error);
    }
    debugger_show_place(debugger);
    return true;
}
