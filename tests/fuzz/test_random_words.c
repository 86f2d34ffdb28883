/* Random words as code, on every machine. The host must survive, and the interpreter and the
 * translator must agree. An argument gives the number of programs; scripts/sanitize runs this under
 * ASan and UBSan. */
#include "devices/unit.h"
#include "frontend/machines.h"
#include "runtime/jit/engine.h"
#include "runtime/state.h"
#include "support/random.h"
#include "tests/support/guest.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum {
    WORDS = 32768, /* of each space that are filled */
    STARTS =
        200, /* a fault soon ends most runs, so each program is scrambled and entered many times */
    PASSES = 2,      /* for each start, so that its code is met again */
    EAGER_SHARE = 4, /* one start in so many has its code compiled however cold it is */
    STEPS = 150
};

static void fill(Vm *vm, Random *random)
{
    const Machine *machine = vm->machine;
    Error error;
    for (const Space *space = machine->spaces; space < machine->spaces + machine->space_count;
         space++)
        for (uint64_t at = 0; at < space->words && at < WORDS; at++)
            vm_deposit(vm, space->base + at, random_next(random) & low_bits(space->bits));
    for (unsigned i = 0; i < machine->unit_count; i++)
        must(unit_attach_bytes(vm, i, "", 0, &error), &error);
}

/* Every other program starts from registers that are random too. The rest take the registers of a
 * generated program, which are sound and so let more of the words run. */
static void prepare(Vm *vm, uint64_t seed)
{
    const Machine *machine = vm->machine;
    Random random = {seed};
    vm_reset(vm);
    devices_reset(vm);
    if (seed % 2)
        machine->generate(vm, &random);
    else
        fill(vm, &random);
    for (unsigned i = 0; seed % 2 == 0 && i < machine->register_count; i++)
        machine->set_register(vm, 0, i,
                              random_next(&random) & low_bits(machine->registers[i].bits) &
                                  (seed % 4 ? UINT64_MAX : WORDS - 1));
    if (seed % 2 == 0 && machine->start)
        machine->start(vm);
    if (vm->engine) {
        engine_options(vm->engine)->warm_up = 1;
        engine_options(vm->engine)->install_seed = seed | 1;
    }
}

/* Puts fresh random words where the first processor is about to run. Most keep the bits above the
 * 48th, which on the B7700 say that they are code. */
static void scramble(Vm *vm, Random *random)
{
    const Machine *machine = vm->machine;
    Instruction next;
    machine->decode(vm, 0, machine->key(vm, 0), &next);
    const Space *space = &machine->spaces[next.space];
    uint64_t here = space->base + next.address % space->words;
    uint64_t tag = space->bits > 48 && space->bits < 64 ? (uint64_t)3 << 48 : 0;
    for (uint64_t at = here; at < here + 8 && at < space->base + space->words; at++)
        vm_deposit(vm, at, tag | (random_next(random) & low_bits(tag ? 48 : space->bits)));
}

/* Sets the first processor's registers, as the debugger would. */
static void set_registers(Vm *vm, const Buffer *registers)
{
    if (vm->machine->settle)
        vm->machine->settle(vm); /* or a dead register could come back to life */
    for (unsigned i = 0; i < vm->machine->register_count; i++)
        vm->machine->set_register(vm, 0, i, BUFFER_ITEMS(uint64_t, *registers)[i]);
}

static void enter(Vm *vm, const Buffer *registers, unsigned start, Random random)
{
    for (unsigned pass = 0; pass < PASSES; pass++) {
        set_registers(vm, registers);
        if (!pass)
            scramble(vm, &random);
        vm->core.stopped = STOP_NONE;
        vm_set_running(vm, 0, true);
        vm_disturb(vm);
        if (vm->engine) {
            engine_set_kind(vm->engine, start % EAGER_SHARE ? ENGINE_JIT : ENGINE_EAGER);
            engine_record_now(vm->engine);
        }
        Limits limits = {.steps = vm->core.steps + STEPS, .cycles = vm_cycles(vm) + 100000};
        if (vm_run(vm, limits) == STOP_INTERNAL)
            fail_msg("%s: %s", vm->machine->name, vm->message);
    }
}

static void run(Vm *plain, Vm *jit, uint64_t seed)
{
    Random random = {~seed};
    StateDifference difference;
    prepare(plain, seed);
    prepare(jit, seed);
    Buffer registers = {0};
    for (unsigned i = 0; i < plain->machine->register_count; i++)
        buffer_add_fixed(&registers, plain->machine->get_register(plain, 0, i), 8);
    for (unsigned start = 0; start < STARTS; start++) {
        Random words = {random_next(&random)};
        enter(plain, &registers, start, words);
        enter(jit, &registers, start, words);
        bool look = start + 1 == STARTS || memcmp(&plain->core, &jit->core, sizeof(Core)) != 0;
        if (look && state_compare(plain, jit, &difference, 1))
            fail_msg("%s, seed %" PRIu64 ", by start %u: %s is %s, and %s when translated",
                     plain->machine->name, seed, start, difference.name, difference.text[0],
                     difference.text[1]);
    }
    buffer_free(&registers);
}

static void random_words_do_no_harm(void **state)
{
    const uint64_t *programs = *state;
    for (unsigned index = 0; machine_at(index); index++) {
        const Machine *machine = machine_at(index);
        Error error;
        uint64_t steps = 0, translated = 0;
        Vm *plain = vm_create(machine, ENGINE_INTERP, &error);
        Vm *jit = vm_create(machine, ENGINE_JIT, &error);
        must(plain && jit && devices_create(plain, NULL, &error) &&
                 devices_create(jit, NULL, &error),
             &error);
        for (uint64_t seed = 1; seed <= *programs; seed++) {
            run(plain, jit, seed);
            steps += jit->core.steps - jit->statistics.skipped_steps;
            translated += jit->statistics.translated_steps;
        }
        print_message("%s: %" PRIu64 " steps, %" PRIu64 " translated\n", machine->name, steps,
                      translated);
        assert_true(translated > 0);
        devices_destroy(plain);
        devices_destroy(jit);
        vm_destroy(plain);
        vm_destroy(jit);
    }
}

int main(int argc, char **argv)
{
    uint64_t programs = argc > 1 ? strtoull(argv[1], NULL, 10) : 8;
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_prestate(random_words_do_no_harm, &programs)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
