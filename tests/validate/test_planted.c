/* Proof that validation can fail. Every fault that can be planted is listed in the order of the
 * machine's own tables, and a few of each kind are taken at even intervals. Generated programs must
 * catch each, and trace one in a lifter to its operation. With the arguments
 * MACHINE [EACH [PROGRAMS]], it tries that machine, so many of each kind, for so long. */
#include "backend/x86_64/direct.h"
#include "frontend/machines.h"
#include "tests/support/guest.h"
#include "tests/validate/census.h"
#include "validate/campaign.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    AMOUNTS = 3,     /* A fault that is not in a lifter has so many forms. */
    HANG_SECONDS = 3 /* A program that has had the processor for so long has hung. */
};

/* These are the exit statuses of a hunt. */
typedef enum {
    FOUND,
    MISSED,
    NOT_TRACED,
    BROKEN
} Outcome;

static unsigned each = 5, most_programs = 1000;

static bool is_in_lifter(FaultKind kind)
{
    return kind < FAULT_LATE;
}

/* Whether a fault need not be traced. Going back to trace a missed invalidation may lose what was
 * stale, and does so too often on the other machines. The later kinds lie in no one operation. */
static bool is_only_caught(const Machine *machine, FaultKind kind)
{
    bool traces_stale_code = !strcmp(machine->name, "b5500") || !strcmp(machine->name, "cdc-pp");
    return kind > FAULT_INVALIDATION || (kind == FAULT_INVALIDATION && !traces_stale_code);
}

static bool is_traced(const Fault *fault, const Difference *difference)
{
    /* With a guard gone, the operation that runs may be one that has been patched in since the
     * block was lifted, or the harm may show only in another processor's turn. */
    if (fault->kind == FAULT_GUARD)
        return difference->narrowed;
    if (is_in_lifter(fault->kind))
        return difference->narrowed && fault->touched[difference->instruction.opcode];
    if (fault->kind == FAULT_INVALIDATION)
        return difference->stale;
    /* A late operation is the first after an event, a turn or a search. */
    return difference->narrowed;
}

/* Programs are drawn from those that use an operation with the fault in it. */
static void focus_on_next(Campaign *campaign, const Machine *machine, const Fault *fault)
{
    for (unsigned i = 1; is_in_lifter(fault->kind) && i <= machine->opcode_count; i++) {
        int opcode = (campaign->focus + (int)i) % (int)machine->opcode_count;
        if (fault->touched[opcode]) {
            campaign->focus = opcode;
            return;
        }
    }
}

static Outcome hunt(const Machine *machine, Fault *fault)
{
    Campaign campaign;
    Error error;
    unsigned programs = 0;
    bool running = campaign_open(&campaign, plant(machine, fault), ENGINE_JIT, 1, &error);
    campaign.unshrunk = true;
    campaign.unnarrowed = is_only_caught(machine, fault->kind);
    campaign.optimised_percent = fault->kind == FAULT_LLVM ? 100 : 0;
    while (running && !campaign.lockstep.differs && programs < most_programs) {
        setitimer(ITIMER_VIRTUAL, &(struct itimerval){.it_value.tv_sec = HANG_SECONDS}, NULL);
        focus_on_next(&campaign, machine, fault);
        running = campaign_try(&campaign, programs++, &error);
    }
    const Difference *difference = &campaign.lockstep.difference;
    if (!running) {
        printf("BROKEN: %s\n", error.text);
        return BROKEN;
    }
    if (!campaign.lockstep.differs) {
        printf("MISSED in %u programs\n", programs);
        return MISSED;
    }
    bool traced = campaign.unnarrowed || is_traced(fault, difference);
    printf("caught after %3u programs%s%s%s\n", programs, traced ? "" : ", NOT TRACED",
           *difference->instruction.text ? ", at " : "", difference->instruction.text);
    return traced ? FOUND : NOT_TRACED;
}

/* Each hunt has a process of its own, since wrong host code may crash or hang. That catches it too.
 */
static Outcome hunt_apart(const Machine *machine, Fault *fault)
{
    const int crashes[] = {SIGSEGV, SIGBUS, SIGILL, SIGFPE};
    char amount[NUMBER_SIZE];
    int status = 0;
    printf("%-12s %-32s ", fault_names[fault->kind],
           fault->kind == FAULT_GUARD  ? machine->guard_names[fault->which]
           : is_in_lifter(fault->kind) ? machine->opcode_names[fault->which]
                                       : number_format(amount, fault->which, 10, 1));
    fflush(stdout);
    pid_t child = fork();
    if (child == 0) {
        for (size_t i = 0; i < COUNT(crashes); i++)
            signal(crashes[i], SIG_DFL);
        setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
        Outcome outcome = hunt(machine, fault);
        fflush(stdout);
        _exit((int)outcome);
    }
    assert_true(child > 0 && waitpid(child, &status, 0) == child);
    if (WIFEXITED(status))
        return (Outcome)WEXITSTATUS(status);
    printf("%s, with signal %d\n", WTERMSIG(status) == SIGVTALRM ? "hung" : "crashed",
           WTERMSIG(status));
    bool may_crash = fault->kind == FAULT_GUARD || is_only_caught(machine, fault->kind);
    return may_crash && WTERMSIG(status) != SIGKILL ? FOUND : BROKEN;
}

static unsigned candidates_of(const Machine *machine, FaultKind kind)
{
    unsigned guards = 0;
    while (machine->guard_names[guards])
        guards++;
    return kind == FAULT_GUARD ? guards : machine->opcode_count;
}

/* From each of so many even starting points, it takes the first fault that has a place. */
TEST(faults_in_the_lifter_are_caught_and_traced)
{
    const Machine *machine = *state;
    Census *census = census_take(machine);
    unsigned tried = 0, found = 0, guards = 0, guards_missed = 0;
    for (FaultKind kind = 0; is_in_lifter(kind); kind++) {
        unsigned count = candidates_of(machine, kind), next = 0;
        for (unsigned i = 0; i < each; i++) {
            Fault fault = {kind, next > i * count / each ? next : i * count / each, {0}};
            while (fault.which < count && !census_finds_place(census, &fault))
                fault = (Fault){kind, fault.which + 1, {0}};
            if (fault.which == count)
                break;
            next = fault.which + 1;
            Outcome outcome = hunt_apart(machine, &fault);
            tried++;
            found += outcome == FOUND;
            guards += kind == FAULT_GUARD;
            guards_missed += kind == FAULT_GUARD && (outcome == MISSED || outcome == NOT_TRACED);
        }
    }
    census_free(census);
    printf("%s: %u of %u faults in the lifter caught and traced\n", machine->name, found, tried);
    assert_true(tried >= 2 * each);
    /* A guard may be implied by another, or only choose the quicker of two right ways. The census
     * cannot tell, so a few may be missed. Or it may matter only while a PP runs out of turn, and
     * so be caught but not traced. Every other fault is known to change a result. */
    assert_true(4 * guards_missed <= guards);
    assert_int_equal(found + guards_missed, tried);
}

TEST(faults_in_the_engine_and_the_back_ends_are_caught)
{
    const Machine *machine = *state;
    bool has_direct = direct_is_usable() && !getenv("CORELIFT_ONLY_LLVM");
    /* The back ends know no machine, and the B5500's blocks use every operation that is struck. */
    FaultKind end = strcmp(machine->name, "b5500") == 0 ? FAULT_KINDS : FAULT_DIRECT;
    unsigned escaped = 0;
    for (FaultKind kind = FAULT_LATE; kind < end; kind++)
        for (unsigned which = 1; which <= AMOUNTS; which++)
            if (kind != FAULT_SHARING &&
                (has_direct || (kind != FAULT_LINK && kind != FAULT_DIRECT)))
                escaped += hunt_apart(machine, &(Fault){kind, which, {0}}) != FOUND;
    assert_int_equal(escaped, 0);
}

static bool has_place_for(const Machine *machine, SharingFault fault)
{
    switch (fault) {
    case SHARING_KEEPS_REGISTERS:
        return machine->alike.count;
    case SHARING_KEEPS_NUMBER:
        return machine->alike.count && !machine->alike.own_words;
    case SHARING_BORROWS_STALE:
    case SHARING_KEEPS_LAG:
        return machine->alike.own_words;
    case SHARING_KEEPS_JOB:
    case SHARING_KEEPS_ALIASES:
        return machine->job_mask;
    case SHARING_KEEPS_ADDRESS: /* These two lifters never take their address as a value. */
        return strcmp(machine->name, "b7700") != 0 && strcmp(machine->name, "cdc-pp") != 0;
    default:
        return true;
    }
}

TEST(code_that_is_used_where_it_does_not_hold_is_caught)
{
    const Machine *machine = *state;
    unsigned escaped = 0;
    for (SharingFault which = 1; which < SHARING_FAULTS; which++)
        if (has_place_for(machine, which))
            escaped += hunt_apart(machine, &(Fault){FAULT_SHARING, which, {0}}) != FOUND;
    assert_int_equal(escaped, 0);
}

int main(int argc, char **argv)
{
    Error error;
    Machine *machine = (Machine *)machine_find(argc > 1 ? argv[1] : "b5500", &error);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_prestate(faults_in_the_lifter_are_caught_and_traced, machine),
        cmocka_unit_test_prestate(faults_in_the_engine_and_the_back_ends_are_caught, machine),
        cmocka_unit_test_prestate(code_that_is_used_where_it_does_not_hold_is_caught, machine)};
    if (!machine) {
        fprintf(stderr, "%s\n", error.text);
        return EXIT_FAILURE;
    }
    if (argc > 2)
        each = (unsigned)strtoul(argv[2], NULL, 10);
    if (argc > 3)
        most_programs = (unsigned)strtoul(argv[3], NULL, 10);
    cmocka_set_test_filter(getenv("CORELIFT_TEST_FILTER"));
    return cmocka_run_group_tests(tests, NULL, NULL);
}
