#include "validate/lockstep.h"

#include "devices/unit.h"
#include "frontend/machines.h"
#include "runtime/interpret.h"
#include "runtime/jit/engine.h"
#include "support/random.h"

#include <inttypes.h>
#include <stdlib.h>

enum {
    SHORTEST_INTERVAL = 40000 /* steps; and no fewer than there are words to compare and copy */
};

bool vm_become(Vm *to, Vm *from, Error *error)
{
    state_copy(to, from);
    return devices_fork(to, from, error);
}

void vm_discard(Vm *vm)
{
    if (vm) {
        devices_destroy(vm);
        vm_destroy(vm);
    }
}

bool lockstep_open(Lockstep *lockstep, Vm *reference, EngineKind engine, Error *error)
{
    const Machine *machine = reference->machine;
    *lockstep = (Lockstep){.reference = reference,
                           .subject = vm_create(machine, engine, error),
                           .origin = vm_create(machine, ENGINE_INTERP, error),
                           .checkpoint = vm_create(machine, ENGINE_INTERP, error),
                           .interval = SHORTEST_INTERVAL + machine->memory_words};
    if (lockstep->subject && lockstep->origin && lockstep->checkpoint) {
        engine_options(lockstep->subject->engine)->keep_prefixes = true;
        return true;
    }
    lockstep_close(lockstep);
    return false;
}

void lockstep_close(Lockstep *lockstep)
{
    vm_discard(lockstep->subject);
    vm_discard(lockstep->origin);
    vm_discard(lockstep->checkpoint);
    vm_discard(lockstep->before);
    vm_discard(lockstep->after);
    free(lockstep->difference.ir);
    *lockstep = (Lockstep){0};
}

bool lockstep_begin(Lockstep *lockstep, Error *error)
{
    lockstep->differs = false;
    return vm_become(lockstep->subject, lockstep->reference, error) &&
           (lockstep->forgetful || (vm_become(lockstep->origin, lockstep->reference, error) &&
                                    vm_become(lockstep->checkpoint, lockstep->reference, error)));
}

bool engines_agree(Vm *reference, Vm *subject, const Stop stops[2])
{
    return stops[0] == stops[1] && state_equal(reference, subject);
}

void difference_note(Difference *difference, Vm *reference, Vm *subject, const Stop stops[2])
{
    difference->stops[0] = stops[0];
    difference->stops[1] = stops[1];
    difference->count = state_compare(reference, subject, difference->items, DIFFERENCES_SHOWN);
    snprintf(difference->message, sizeof difference->message, "%s",
             subject->core.stopped ? subject->message : "");
}

Stop lockstep_run(Lockstep *lockstep, Limits limits)
{
    Vm *reference = lockstep->reference;
    Limits stretch = limits;
    stretch.provisional |= limits.steps == VM_NEVER && limits.cycles == VM_NEVER;
    for (uint64_t skipped = 0;;) {
        /* Intervals vary, so that they do not always fall at one point of a loop. Idle steps cost
         * nothing to run, so they need not be compared as often. */
        uint64_t steps =
            lockstep->interval + random_mix(reference->core.steps) % lockstep->interval;
        stretch.steps = reference->core.steps +
                        earlier(steps + 2 * earlier(skipped, INT64_MAX / 4),
                                limits.steps - earlier(limits.steps, reference->core.steps));
        skipped = reference->statistics.skipped_steps;
        Stop stops[2] = {vm_run(reference, stretch), vm_run(lockstep->subject, stretch)};
        skipped = reference->statistics.skipped_steps - skipped;
        lockstep->comparisons++;
        if (stops[0] == STOP_INTERNAL)
            return STOP_INTERNAL;
        if (!engines_agree(reference, lockstep->subject, stops)) {
            Difference *difference = &lockstep->difference;
            free(difference->ir);
            *difference = (Difference){.agreed = lockstep->checkpoint->core.steps,
                                       .step = reference->core.steps};
            difference_note(difference, reference, lockstep->subject, stops);
            lockstep->differs = true;
            return STOP_INTERNAL;
        }
        Error error;
        if (!lockstep->forgetful && !vm_become(lockstep->checkpoint, reference, &error)) {
            vm_stop(reference, STOP_INTERNAL, "%.200s", error.text);
            return STOP_INTERNAL;
        }
        if (stops[0] != STOP_MAX_STEPS || reference->core.steps >= limits.steps)
            return stops[0];
    }
}

static void print_operation(const Instruction *instruction, const Machine *machine, FILE *out)
{
    const Space *space = &machine->spaces[instruction->space];
    char address[NUMBER_SIZE];
    fprintf(
        out, "  %s:%u  %s  %s\n",
        number_format(address, instruction->address, space->address_radix, space->address_digits),
        instruction->position, instruction->code, instruction->text);
}

void difference_print(const Difference *difference, const Machine *machine, FILE *out)
{
    char processor[PROCESSOR_NAME_SIZE];
    machine_processor_name(machine, difference->cpu, processor);
    if (difference->narrowed)
        fprintf(out, "The engines differ at step %" PRIu64 ", on %s:\n", difference->step,
                processor);
    else
        fprintf(out,
                "The engines agree after step %" PRIu64 " and differ after step %" PRIu64
                ". It did not happen again\nwhen those steps were repeated, so it may depend on "
                "when regions were installed.\n",
                difference->agreed, difference->step);
    if (!difference->narrowed && difference->stale)
        fprintf(out, "Among them, on %s, is this:\n", processor);
    if (difference->narrowed || difference->stale)
        print_operation(&difference->instruction, machine, out);
    if (difference->stale)
        fputs("A word that it is translated from had changed, and its old translation was kept.\n",
              out);
    if (difference->stops[0] != difference->stops[1])
        fprintf(out, "They did not stop alike. %s\n", difference->message);
    fprintf(out, "\n  %-28s %-22s %s\n", "", "interpreted", "translated");
    for (size_t i = 0; i < difference->count && i < DIFFERENCES_SHOWN; i++)
        fprintf(out, "  %-28s %-22s %s\n", difference->items[i].name, difference->items[i].text[0],
                difference->items[i].text[1]);
    if (difference->count > DIFFERENCES_SHOWN)
        fprintf(out, "  and %zu more\n", difference->count - DIFFERENCES_SHOWN);
    if (difference->ir && *difference->ir)
        fprintf(out, "\nThe region's IR, from the block that ran last:\n%s", difference->ir);
}
