/* Proof that validation can fail. Every fault that can be planted is listed in the order of the
 * machine's own tables, and a few of each kind are taken at even intervals; each must be caught by
 * generated programs and traced to its operation. With the arguments MACHINE [EACH], it tries that
 * machine, and so many of each kind. */
#include "frontend/machines.h"
#include "runtime/jit/inspect.h"
#include "support/random.h"
#include "tests/support/guest.h"
#include "tests/validate/plant.h"
#include "validate/campaign.h"

#include "devices/unit.h"

#include <stdlib.h>
#include <string.h>

enum {
    MOST_PROGRAMS = 3000,
    CENSUS_PROGRAMS = 1500,
    CENSUS_STEPS = 60
};

static const char *machine_name = "b5500";
static unsigned each = 7;

/* Whether the fault changes what the next operation is lifted to. It does not if, say, the only sum
 * is never used. */
static bool changes_ir(Vm *vm, Fault *fault)
{
    FaultKind kind = fault->kind;
    char *texts[2];
    size_t size;
    for (unsigned i = 0; i < 2; i++) {
        FILE *out = open_memstream(&texts[i], &size);
        fault->kind = i ? kind : FAULT_KINDS;
        engine_print_block(vm->engine, 0, 1, false, out);
        fclose(out);
    }
    bool changed = *texts[1] && strcmp(texts[0], texts[1]) != 0;
    free(texts[0]);
    free(texts[1]);
    return changed;
}

/* The only sum in a test for equality is in burroughs_rank(). Made a difference for both operands,
 * it still gives each number a rank of its own, so the result stays right. It goes wrong only where
 * one operand is a constant, whose sum is left alone, and the other is an equal real. The tests of
 * order share that sum, and are not exempt. */
static bool is_nearly_harmless(const Machine *machine, const Fault *fault)
{
    const char *name = fault->kind == FAULT_ARITHMETIC ? machine->opcode_names[fault->which] : "";
    return !strcmp(name, "NEQ") || !strcmp(name, "EQL");
}

/* Lifts the first operations of many generated programs, to see whether the fault has any place. */
static bool can_be_planted(const Machine *machine, Fault *fault)
{
    Error error;
    Vm *vm = vm_create(plant(machine, fault), ENGINE_JIT, &error);
    bool touched = fault->kind >= FAULT_LATE;
    must(vm && devices_create(vm, NULL, &error), &error);
    vm_confine(vm);
    for (uint64_t seed = 0; seed < CENSUS_PROGRAMS && !touched; seed++) {
        vm_reset(vm);
        devices_reset(vm);
        machine->generate(vm, &(Random){seed});
        vm_resynchronise(vm);
        for (uint64_t step = 1; step < CENSUS_STEPS && !vm->core.stopped; step++) {
            Instruction instruction;
            machine->decode(vm, 0, machine->key(vm, 0), &instruction);
            if (fault->kind == FAULT_GUARD || instruction.opcode == fault->which)
                touched |= changes_ir(vm, fault);
            vm_run(vm, (Limits){step, VM_NEVER, true});
        }
    }
    vm_discard(vm);
    return touched;
}

static bool is_traced(const Fault *fault, const Lockstep *lockstep)
{
    const Difference *difference = &lockstep->difference;
    if (fault->kind == FAULT_INVALIDATION)
        return difference->stale;
    if (fault->kind == FAULT_LATE) /* the first operation after an event, a turn or a search */
        return difference->narrowed;
    return difference->narrowed && fault->touched[difference->instruction.opcode];
}

/* Returns whether it was caught and traced. */
static bool hunt(const Machine *machine, Fault *fault)
{
    Campaign campaign;
    Error error;
    uint64_t programs = 0;
    must(campaign_open(&campaign, plant(machine, fault), ENGINE_JIT, 1, &error), &error);
    campaign.unshrunk = true;
    while (!campaign.lockstep.differs && programs < MOST_PROGRAMS) {
        /* Programs are drawn from those that use an operation with the fault in it. */
        for (unsigned i = 0; fault->kind < FAULT_LATE && i < machine->opcode_count; i++) {
            campaign.focus = (campaign.focus + 1) % (int)machine->opcode_count;
            if (fault->touched[campaign.focus])
                break;
        }
        must(campaign_try(&campaign, programs++, &error), &error);
    }
    bool caught = campaign.lockstep.differs,
         traced = caught && is_traced(fault, &campaign.lockstep);
    char amount[NUMBER_SIZE];
    printf("%-12s %-32s %s after %3u programs%s%s\n", fault_names[fault->kind],
           fault->kind == FAULT_GUARD  ? machine->guard_names[fault->which]
           : fault->kind >= FAULT_LATE ? number_format(amount, fault->which, 10, 1)
                                       : machine->opcode_names[fault->which],
           caught ? "caught" : "MISSED", (unsigned)programs,
           traced   ? ", traced to "
           : caught ? ", NOT TRACED: "
                    : "",
           caught ? campaign.lockstep.difference.instruction.text : "");
    fflush(stdout);
    campaign_close(&campaign);
    return traced;
}

static unsigned candidates_of(const Machine *machine, FaultKind kind)
{
    unsigned guards = 0;
    while (machine->guard_names[guards])
        guards++;
    return kind == FAULT_GUARD ? guards : kind >= FAULT_LATE ? 3 : machine->opcode_count;
}

TEST(planted_faults_are_caught_and_traced)
{
    Error error;
    const Machine *machine = machine_find(machine_name, &error);
    unsigned tried = 0, found = 0;
    must(machine, &error);
    for (FaultKind kind = 0; kind < FAULT_KINDS; kind++) {
        unsigned count = candidates_of(machine, kind);
        /* From each of so many even starting points, the first that has a place. */
        for (unsigned i = 0, which = 0; i < each && which < count; i++, which++) {
            Fault fault;
            for (which = which > i * count / each ? which : i * count / each; which < count;
                 which++) {
                fault = (Fault){kind, kind >= FAULT_LATE ? which + 1 : which, {0}};
                if (!is_nearly_harmless(machine, &fault) && can_be_planted(machine, &fault)) {
                    tried++;
                    found += hunt(machine, &fault);
                    break;
                }
            }
        }
    }
    printf("%s: %u of %u planted faults caught and traced\n", machine_name, found, tried);
    assert_true(tried >= 4 * each);
    assert_int_equal(found, tried);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(planted_faults_are_caught_and_traced)};
    if (argc > 1)
        machine_name = argv[1];
    if (argc > 2)
        each = (unsigned)strtoul(argv[2], NULL, 10);
    return cmocka_run_group_tests(tests, NULL, NULL);
}
