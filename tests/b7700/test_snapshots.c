/* Snapshots of every kind of unit, and of every number of processors and IOMs. */
#include "devices/unit.h"
#include "frontend/b7700/b7700.h"
#include "frontend/b7700/state.h"
#include "runtime/state.h"
#include "session/snapshot.h"
#include "support/file.h"
#include "tests/support/guest.h"
#include "validate/campaign.h"

#include <stdlib.h>
#include <unistd.h>

static Vm *new_machine(void)
{
    Error error;
    Vm *vm = vm_create(&b7700_machine, ENGINE_INTERP, &error);
    must(vm && devices_create(vm, NULL, &error), &error);
    return vm;
}

static void copy_by_snapshot(Vm *to, Vm *from)
{
    char path[] = "/tmp/corelift-snapshot-XXXXXX";
    Buffer file = {0};
    Snapshot snapshot;
    Error error;
    close(mkstemp(path));
    unlink(path);
    must(snapshot_save(from, NULL, path, &error) && file_read(path, 1 << 24, &file, NULL, &error) &&
             snapshot_open(&snapshot, &file, &error) && snapshot_restore(&snapshot, to, &error),
         &error);
    unlink(path);
    snapshot_close(&snapshot);
    buffer_free(&file);
}

static void run_until(Vm *vm, uint64_t cycle)
{
    vm_run(vm, (Limits){VM_NEVER, cycle, true});
}

/* Generated programs are saved while their transfers are under way. Their processors are then
 * stopped, so that the queues can cheaply run to their ends. It takes each program that has a unit,
 * an IOM or a number of processors that none before it had, until it has met them all. */
TEST(a_snapshot_holds_every_unit_and_requestor)
{
    Vm *first = new_machine();
    uint64_t units = 0, ioms = 0, processors = 0, optimised = 0, seed = 0;
    vm_confine(first);
    while (units != ones(UNIT_COUNT) || ioms != ones(IOMS) || processors != ones(PROCESSORS) ||
           !optimised) {
        assert_true(++seed < 2000);
        campaign_generate(first, seed);
        const State *saved = first->state;
        uint64_t before = units + ioms + processors + optimised;
        for (unsigned unit = 0; unit < UNIT_COUNT; unit++) {
            units |= (uint64_t)saved->units.job[unit].busy << unit;
            ioms |= (uint64_t)saved->units.job[unit].busy << saved->units.job[unit].iom;
        }
        processors |= BIT(saved->processors - 1);
        optimised |= saved->units.optimiser.count != 0;
        if (units + ioms + processors + optimised == before)
            continue;
        Vm *second = new_machine();
        run_until(first, 3000);
        copy_by_snapshot(second, first);
        Vm *const both[] = {first, second};
        for (unsigned i = 0; i < 2; i++) {
            run_until(both[i], 20000);
            for (unsigned cpu = 0; cpu < saved->processors; cpu++) {
                ((State *)both[i]->state)->cpu[cpu].wait = WAIT_STOPPED;
                vm_set_running(both[i], cpu, false);
            }
            run_until(both[i], CYCLES_PER_SECOND);
        }
        char digests[2][STATE_DIGEST_SIZE];
        state_digest(first, digests[0]);
        state_digest(second, digests[1]);
        assert_string_equal(digests[0], digests[1]);
        vm_discard(second);
    }
    vm_discard(first);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_snapshot_holds_every_unit_and_requestor)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
