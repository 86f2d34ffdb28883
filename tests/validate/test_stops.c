/* Every workload, stopped at random: the engines agree there, and a snapshot taken there and
 * resumed under another engine ends as if the run had never stopped. */
#include "devices/unit.h"
#include "frontend/machines.h"
#include "runtime/interpret.h"
#include "runtime/run_ahead.h"
#include "session/snapshot.h"
#include "support/file.h"
#include "support/random.h"
#include "tests/support/guest.h"
#include "validate/lockstep.h"

#include <glob.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    PROGRAMS = 100,
    MOST_STEPS = 500000, /* A longer workload is cut off at about this many. */
    STOPS = 12,
    SNAPSHOTS = 2 /* of them */
};

static Guest *load(const char *path)
{
    char name[32];
    Error error;
    const char *folder = path + strlen("bench/workloads/");
    snprintf(name, sizeof name, "%.*s", (int)strcspn(folder, "/"), folder);
    const Machine *machine = machine_find(name, &error);
    must(machine, &error);
    Guest *guest = guest_load(machine, path, "ROUNDS=1");
    guest_attach_as_said(guest, path);
    return guest;
}

static Vm *through_snapshot(Vm *from, EngineKind engine)
{
    char path[] = "/tmp/corelift-test-XXXXXX";
    Buffer file = {0};
    Snapshot snapshot;
    Error error;
    close(mkstemp(path));
    Vm *vm = vm_create(from->machine, engine, &error);
    must(vm && devices_create(vm, NULL, &error) && snapshot_save(from, NULL, path, &error) &&
             file_read(path, SIZE_MAX / 2, &file, NULL, &error) &&
             snapshot_open(&snapshot, &file, &error) && snapshot_restore(&snapshot, vm, &error),
         &error);
    unlink(path);
    snapshot_close(&snapshot);
    buffer_free(&file);
    return vm;
}

static void assert_resumes(Vm *from, EngineKind engine, Limits limits, Vm *end)
{
    Vm *vm = through_snapshot(from, engine);
    assert_int_not_equal(vm_run(vm, limits), STOP_INTERNAL);
    assert_true(state_equal(vm, end));
    vm_discard(vm);
}

/* It is a count of cycles, since that brings every processor to the same time. */
static Limits end_of(const char *path)
{
    Guest *guest = load(path);
    Vm *vm = guest_vm(guest, ENGINE_INTERP);
    if (vm->machine->start)
        vm->machine->start(vm);
    Stop stop = vm_run(vm, (Limits){MOST_STEPS, VM_NEVER, true});
    assert_true(stop == STOP_HALT || stop == STOP_MAX_STEPS);
    Limits end = {VM_NEVER, stop == STOP_HALT ? VM_NEVER : vm_cycles(vm), true};
    if (stop != STOP_HALT && runs_ahead(vm)) /* One may be far ahead of the others. */
        end.cycles = earlier(end.cycles, MOST_STEPS);
    guest_free(guest);
    return end;
}

static void check_workload(const char *path)
{
    Limits last = end_of(path);
    Guest *whole = load(path), *guest = load(path);
    Random random = {strlen(path)};
    Vm *reference = guest_vm(whole, ENGINE_INTERP);
    if (reference->machine->start)
        reference->machine->start(reference);
    Stop last_stop = vm_run(reference, last);
    assert_int_equal(last_stop, last.cycles == VM_NEVER ? STOP_HALT : STOP_MAX_CYCLES);
    for (unsigned i = 0; i < STOPS; i++) {
        bool by_steps = random_one_in(&random, 2);
        uint64_t now = by_steps ? guest_steps(guest) : guest_cycles(guest);
        uint64_t end = by_steps ? reference->core.steps : vm_cycles(reference);
        uint64_t limit = now + 1 + random_below(&random, 2 * (end - now) / (STOPS + 4 - i) + 1);
        if (limit >= earlier(end, by_steps ? VM_NEVER : last.cycles))
            continue;
        Stop stop = guest_run_to(
            guest, (Limits){by_steps ? limit : VM_NEVER, by_steps ? last.cycles : limit, true});
        assert_int_equal(stop, by_steps ? STOP_MAX_STEPS : STOP_MAX_CYCLES);
        assert_true(by_steps ? guest_steps(guest) == limit : guest_cycles(guest) >= limit);
        EngineKind saver = (EngineKind)random_below(&random, ENGINE_EAGER + 1);
        if (i % (STOPS / SNAPSHOTS) == 0)
            assert_resumes(guest_vm(guest, saver), saver ? ENGINE_INTERP : ENGINE_JIT, last,
                           reference);
    }
    assert_int_equal(guest_run_to(guest, last), last_stop);
    assert_true(state_equal(guest_vm(guest, ENGINE_JIT), reference));
    guest_free(whole);
    guest_free(guest);
}

TEST(random_stops)
{
    glob_t found;
    assert_int_equal(glob("bench/workloads/*/*.asm", 0, NULL, &found), 0);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        print_message("%s\n", found.gl_pathv[i]);
        check_workload(found.gl_pathv[i]);
    }
    globfree(&found);
}

/* These reach states that no workload does, and a snapshot must refuse none of them. */
TEST(generated_programs_resume)
{
    for (unsigned i = 0; machine_at(i); i++) {
        for (uint64_t seed = 0; seed < PROGRAMS; seed++) {
            Error error;
            Random random = {seed};
            Vm *vm = vm_create(machine_at(i), ENGINE_INTERP, &error);
            must(vm && devices_create(vm, NULL, &error), &error);
            vm->machine->generate(vm, &random);
            vm_resynchronise(vm);
            Limits limits = {1 + random_below(&random, 3000), VM_NEVER, true};
            vm_run(vm, limits);
            Vm *copy = through_snapshot(vm, ENGINE_INTERP);
            limits.steps += 500;
            assert_int_equal(vm_run(copy, limits), vm_run(vm, limits));
            assert_true(state_equal(copy, vm));
            vm_discard(copy);
            vm_discard(vm);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(generated_programs_resume),
                                       cmocka_unit_test(random_stops)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
