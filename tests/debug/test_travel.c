/* Generated programs, with their interrupts, transfers and several processors, under the debugger.
 * What it must show comes from a plain interpreter that has no traps and goes a step at a time. */
#include "debug/commands.h"
#include "devices/unit.h"
#include "frontend/machines.h"
#include "runtime/state.h"
#include "support/random.h"
#include "tests/support/guest.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <xxhash.h>

enum {
    STEPS = 3000,
    MOST_STOPS = 12,
    WATCHED = 2,
    REGISTER_WORDS = 32, /* the lowest, on the IBM 7030 */
    USUAL_PROGRAMS = 8   /* of each machine; $PROGRAMS asks for more */
};

typedef struct {
    Moment moment;
    uint64_t hash;
    bool arrived, stored;
} Sight;

typedef struct {
    const Machine *machine;
    uint64_t seed, steps;
    unsigned cpu; /* of the breakpoint */
    uint64_t key, watched[WATCHED];
    bool stops[STEPS + 1]; /* after which steps the plain run was at it, or had changed a word */
    Sight sights[MOST_STOPS];
    size_t count;
} Case;

typedef struct {
    Session session;
    Operator the_operator;
    Debugger debugger;
    volatile sig_atomic_t interrupt;
} Subject;

static Vm *generate(const Case *test, EngineKind engine)
{
    Error error;
    Vm *vm = vm_create(test->machine, engine, &error);
    must(vm && devices_create(vm, NULL, &error), &error);
    test->machine->generate(vm, &(Random){test->seed});
    vm_resynchronise(vm);
    return vm;
}

static void discard(Vm *vm)
{
    devices_destroy(vm);
    vm_destroy(vm);
}

static uint64_t used_words(const Machine *machine)
{
    return machine->generated_words ? machine->generated_words : machine->memory_words;
}

static uint64_t hash_of(Vm *vm)
{
    if (vm->machine->settle)
        vm->machine->settle(vm);
    uint64_t hash =
        XXH3_64bits_withSeed(vm->state, vm->machine->state_size, vm->core.output_digest);
    return XXH3_64bits_withSeed(vm->memory, used_words(vm->machine) * sizeof(uint64_t), hash);
}

static void run_to(Vm *vm, uint64_t steps)
{
    vm_run(vm, (Limits){steps, vm_cycles(vm) + 100 * STEPS, false});
}

static uint64_t place_of(const Vm *vm, unsigned cpu)
{
    return vm->machine->key(vm, cpu) & vm->machine->place_mask;
}

/* A place that is reached, and words of the first space that change. False if it does too little.
 */
static bool choose_traps(Case *test)
{
    Random random = {test->seed};
    Vm *vm = generate(test, ENGINE_INTERP), *start = generate(test, ENGINE_INTERP);
    run_to(vm, 1 + random_below(&random, STEPS / 4));
    test->cpu = (unsigned)random_below(&random, test->machine->processor_count);
    test->cpu = vm->core.processor[test->cpu].running ? test->cpu : 0;
    test->key = test->machine->key(vm, test->cpu);
    run_to(vm, STEPS);
    const Space *space = test->machine->spaces;
    for (uint64_t at = space->base + REGISTER_WORDS, seen = 0;
         at < space->base + space->words && at < used_words(test->machine); at++)
        if (vm->memory[at] != start->memory[at] && random_below(&random, ++seen) < WATCHED)
            test->watched[seen <= WATCHED ? seen - 1 : random_below(&random, WATCHED)] = at;
    bool lively = vm->core.steps == STEPS && !vm->core.stopped && test->watched[WATCHED - 1];
    discard(vm);
    discard(start);
    return lively;
}

static void note_plain_run(Case *test)
{
    Vm *vm = generate(test, ENGINE_INTERP);
    for (uint64_t step = 1; step <= STEPS; step++) {
        uint64_t place = place_of(vm, test->cpu), words[WATCHED];
        for (unsigned i = 0; i < WATCHED; i++)
            words[i] = vm->memory[test->watched[i]];
        run_to(vm, step);
        test->stops[step] = place_of(vm, test->cpu) != place &&
                            vm->core.processor[test->cpu].running &&
                            place_of(vm, test->cpu) == (test->key & test->machine->place_mask);
        for (unsigned i = 0; i < WATCHED; i++)
            test->stops[step] |= words[i] != vm->memory[test->watched[i]];
    }
    discard(vm);
}

static void obey(Subject *subject, const char *line)
{
    Error error;
    must(debugger_obey(&subject->debugger, line, &error), &error);
}

static Subject *open_subject(const Case *test, EngineKind engine)
{
    Error error;
    Subject *subject = calloc(1, sizeof *subject);
    assert_non_null(subject);
    subject->session = (Session){.vm = generate(test, engine), .program.machine = test->machine};
    subject->the_operator =
        (Operator){.session = &subject->session, .limits = {STEPS, VM_NEVER, false}};
    must(debugger_open(&subject->debugger, &subject->the_operator, fopen("/dev/null", "w"),
                       &subject->interrupt, &error),
         &error);
    return subject;
}

static void close_subject(Subject *subject)
{
    debugger_close(&subject->debugger);
    fclose(subject->debugger.out);
    session_close(&subject->session);
    free(subject);
}

static void set_traps(Subject *subject, const Case *test)
{
    Debugger *debugger = &subject->debugger;
    Instruction at;
    Error error;
    test->machine->decode(subject->session.vm, test->cpu, test->key, &at);
    Point point = {.space = at.space, .address = at.address, .key = test->key};
    buffer_add(&debugger->points, &point, sizeof point);
    for (unsigned i = 0; i < WATCHED; i++) {
        point = (Point){
            .watches = true, .address = test->watched[i] - test->machine->spaces->base, .words = 1};
        buffer_add(&debugger->points, &point, sizeof point);
    }
    must(points_apply(debugger, NULL, 0, &error), &error);
}

static Sight look(Subject *subject)
{
    const Travel *travel = &subject->debugger.travel;
    return (Sight){travel_now(travel), hash_of(travel->shown->vm), travel->hit.arrived,
                   travel->hit.stored};
}

static void expect(const Case *test, Subject *subject, const Sight *wanted, const char *what)
{
    Sight seen = look(subject);
    if (!is_same_time(seen.moment, wanted->moment) || seen.hash != wanted->hash)
        fail_msg("%s, seed %" PRIu64 ", %s: step %" PRIu64 " cycle %" PRIu64 ", not step %" PRIu64
                 " cycle %" PRIu64 " or not its state",
                 test->machine->name, test->seed, what, seen.moment.steps, seen.moment.clock,
                 wanted->moment.steps, wanted->moment.clock);
}

/* No stop of the plain run is missed, and one that ends a step shows the plain run's state. */
static void find_stops(Case *test)
{
    Subject *subject = open_subject(test, ENGINE_INTERP);
    Vm *plain = generate(test, ENGINE_INTERP);
    set_traps(subject, test);
    for (uint64_t since = 0; test->count < MOST_STOPS;) {
        obey(subject, "continue");
        Sight sight = look(subject);
        for (uint64_t step = since + 2; step < sight.moment.steps; step++)
            if (test->stops[step])
                fail_msg("%s, seed %" PRIu64 ": no stop at step %" PRIu64, test->machine->name,
                         test->seed, step);
        if (!sight.arrived && !sight.stored)
            break;
        if (sight.moment.steps > plain->core.steps)
            run_to(plain, sight.moment.steps);
        if (vm_cycles(plain) == vm_cycles(shown_vm(&subject->debugger)) && sight.arrived &&
            !memcmp(plain->core.due, shown_vm(&subject->debugger)->core.due,
                    sizeof plain->core.due))
            assert_int_equal(hash_of(plain), sight.hash);
        since = sight.moment.steps;
        test->sights[test->count++] = sight;
    }
    discard(plain);
    close_subject(subject);
}

static void stop_both_ways(const Case *test, Subject *subject)
{
    set_traps(subject, test);
    for (unsigned pass = 0; pass < 2; pass++) { /* the second is in the past */
        for (size_t i = 0; i < test->count; i++) {
            obey(subject, "continue");
            expect(test, subject, &test->sights[i], "continue");
        }
        for (size_t i = test->count; i-- > 1 && !pass;) {
            obey(subject, "reverse-continue");
            expect(test, subject, &test->sights[i - 1], "reverse-continue");
        }
        obey(subject, pass ? "delete" : "reverse-continue");
    }
}

static void step_both_ways(const Case *test, Subject *subject)
{
    Sight sights[MOST_STOPS];
    subject->debugger.cpu = test->cpu;
    size_t count = 0;
    while (count < MOST_STOPS && travel_step(&subject->debugger.travel, test->cpu,
                                             subject->the_operator.limits) == OUTCOME_GOING)
        sights[count++] = look(subject);
    if (count < MOST_STOPS)
        return;
    for (size_t back = 1; back < count; count -= back++) {
        assert_int_equal(travel_step_back(&subject->debugger.travel, test->cpu, back),
                         OUTCOME_GOING);
        expect(test, subject, &sights[count - 1 - back], "reverse-step");
    }
}

static void try_engine(const Case *test, EngineKind engine)
{
    Subject *subject = open_subject(test, engine);
    Vm *plain = generate(test, ENGINE_INTERP);
    stop_both_ways(test, subject);
    step_both_ways(test, subject);
    obey(subject, "backtrace");
    obey(subject, "goto 3000");
    run_to(plain, STEPS);
    assert_int_equal(hash_of(shown_vm(&subject->debugger)), hash_of(plain));
    assert_int_equal(vm_cycles(shown_vm(&subject->debugger)), vm_cycles(plain));
    discard(plain);
    close_subject(subject);
}

static void stops_are_those_of_a_plain_run_under_every_engine_and_in_reverse(void **unused)
{
    const char *asked = getenv("PROGRAMS");
    unsigned long programs = asked ? strtoul(asked, NULL, 10) : USUAL_PROGRAMS;
    (void)unused;
    for (unsigned index = 0; machine_at(index); index++) {
        size_t stops = 0;
        for (uint64_t seed = 1, done = 0; done < programs; seed++) {
            Case test = {.machine = machine_at(index), .seed = seed};
            assert_in_range(seed, 1, 100 * programs);
            if (!choose_traps(&test))
                continue;
            note_plain_run(&test);
            find_stops(&test);
            try_engine(&test, ENGINE_EAGER);
            try_engine(&test, done++ % 2 ? ENGINE_JIT : ENGINE_INTERP);
            stops += test.count;
        }
        print_message("%s: %zu stops\n", machine_at(index)->name, stops);
        assert_in_range(stops, 2 * programs, MOST_STOPS * programs);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(stops_are_those_of_a_plain_run_under_every_engine_and_in_reverse)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
