/* Timing, channels and the order of the barrel. The times and the channels' rules were measured on
 * Paul Koning's gate-level model of the 6600. */
#include "devices/unit.h"
#include "frontend/cdc_pp/cdc_pp.h"
#include "runtime/counting/tally.h"
#include "runtime/state.h"
#include "support/random.h"
#include "tests/support/guest.h"
#include "validate/lockstep.h"

#include <string.h>

/* `|` ends a line, and `;` a PP's program: it stops there, and the next PP's begins. */
static Guest *assemble_all(const char *code)
{
    Buffer source = {0};
    unsigned pp = 0;
    buffer_add_text(&source, "  BASE O\n  ");
    for (const char *c = code; *c; c++) {
        if (*c == ';')
            buffer_printf(&source, "\n  UJN *\n  .SPACE pp%u\n  ", ++pp);
        else if (*c == '|')
            buffer_add_text(&source, "\n  ");
        else
            buffer_add_byte(&source, (unsigned char)*c);
    }
    Guest *guest = guest_assemblef(&cdc_pp_machine, "%s\n  UJN *\n", buffer_text(&source));
    buffer_free(&source);
    return guest;
}

TEST(times)
{
    static const struct {
        const char *code;
        unsigned steps, cycles;
    } cases[] = {{"PSN|UJN 1|ZJN 1|NJN 1|SHN 1|LMN 1|LDN 1|SBN 1|EXN|RPN", 10, 10},
                 {"LJM 200", 1, 2},
                 {"LJM 200,1", 1, 3},
                 {"RJM 200", 1, 3},
                 {"RJM 200,1", 1, 4},
                 {"LDC 1|ADC 1|LPC 1|LMC 1", 4, 8},
                 {"LDD 1|ADD 1|SBD 1|LMD 1|STD 1", 5, 10},
                 {"RAD 1|AOD 1|SOD 1", 3, 9},
                 {"LDI 1|ADI 1|SBI 1|LMI 1|STI 1", 5, 15},
                 {"RAI 1|AOI 1|SOI 1", 3, 12},
                 {"LDM 1|ADM 1|SBM 1|LMM 1|STM 1", 5, 15},
                 {"RAM 1|AOM 1|SOM 1", 3, 12},
                 {"LDM 1,2|STM 1,2", 2, 8},
                 {"RAM 1,2|AOM 1,2|SOM 1,2", 3, 15},
                 {"CRD 10|CWD 10", 2, 12},
                 {"LDN 3|STD 1|CRM 200,1", 3, 3 + 20},
                 {"LDN 3|STD 1|CWM 200,1", 3, 3 + 20},
                 {"AJM 0,1|FJM 0,1|IJM *+2,1|EJM *+2,1", 4, 8},
                 {"ACN 1|OAN 1|IAN 1|DCN 1|FAN 1|FNC 0,2", 6, 12},
                 {"LDN 5|IAM 200,1", 2, 1 + 5},
                 {"LDN 5|OAM 200,1", 2, 1 + 5},
                 {"ACN 1|LDN 1|OAM 200,1|LDN 1|IAM 200,1", 5, 4 + 5 + 5}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        Guest *guest = assemble_all(cases[i].code);
        guest_run(guest, cases[i].steps);
        if (guest_cycles(guest) != cases[i].cycles)
            fail_msg("%s took %u", cases[i].code, (unsigned)guest_cycles(guest));
        guest_free(guest);
    }
}

TEST(channels)
{
    /* What PP0 has in A and in cell 200, or why it hangs. */
    static const struct {
        const char *code;
        unsigned a, word;
        const char *hang;
    } cases[] = {{"IAN 1", 0, 0, "PP0 is hung in IAN at 0100 on channel 01, inactive"},
                 {"OAN 1", 0, 0, "OAN at 0100 on channel 01, inactive"},
                 {"DCN 1", 0, 0, "DCN"},
                 {"ACN 1|ACN 1", 0, 0, "ACN at 0101 on channel 01, active and empty"},
                 {"ACN 1|IAN 41", 0, 0, "IAN"},
                 {"ACN 1|OAN 1|OAN 1", 0, 0, "OAN at 0102 on channel 01, active and full"},
                 {"FNC 123,1|FAN 1", 0, 0, "FAN at 0102 on channel 01, active and full"},
                 {"LDN 7|OAN 41|DCN 41|ACN 1|ACN 41|FAN 41|FNC 0,41|DCN 1|IAN 41", 0, 0, NULL},
                 {"FNC 123,1|IAN 1", 0123, 0, NULL},
                 {"ACN 1|LDC 771234|OAN 1|IAN 1", 01234, 0, NULL},
                 {"ACN 1|OAN 1|DCN 1|LDN 1|EJM *+3,1|LDN 2", 1, 0, NULL},
                 {"LDN 5|STM 200|IAM 200,1", 5, 0, NULL},
                 {"LDN 5|STM 200|OAM 200,1", 5, 5, NULL},
                 {"LDC 1000|SBN 1|NJN *-1|IAN 14", 2 + 2 * 01000 + 1, 0, NULL},
                 {"LDN 1|AJM *+4,14|FJM *+2,14|IAM 200,14", 1, 0, NULL},
                 {"IJM *,1|LDN 7|IAM 177,1;ACN 1|LDN 2|OAM 100,1|FJM *,1|DCN 1", 5, 01402, NULL},
                 {"IAN 1;LDC 700|SBN 1|NJN *-1|ACN 1|LDN 33|OAN 1", 033, 0, NULL},
                 {"ACN 1|ACN 1|LDN 4;LDN 9D|SBN 1|NJN *-1|DCN 1", 4, 0, NULL},
                 /* Two PPs want one word, and the lower has the earlier slot. */
                 {"LDN 0|LDN 0|LDN 0|LDN 0|LDN 0|IAN 1;LDN 0|LDN 0|LDN 0|LDN 0|LDN 0|IAN 1;ACN "
                  "1|LDN 6|OAN 1",
                  6, 0, "PP1 is hung in IAN"}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        Guest *guest = assemble_all(cases[i].code);
        char text[1000] = "";
        guest_run_to_halt(guest, 10000);
        cdc_pp_machine.explain(guest_vm(guest, ENGINE_INTERP), text, sizeof text);
        if (guest_register(guest, "A") != cases[i].a || guest_word(guest, 0200) != cases[i].word ||
            (cases[i].hang ? !strstr(text, cases[i].hang) : *text))
            fail_msg("%s gave %o, %o, \"%s\"", cases[i].code, (unsigned)guest_register(guest, "A"),
                     (unsigned)guest_word(guest, 0200), text);
        guest_free(guest);
    }
}

/* CWD writes at cycle 6, after a one-cycle LDN; CRD reads at its second trip. */
TEST(a_central_word_is_seen_in_barrel_order)
{
    static const char *const cases[] = {"LDN 0|CWD 77;PSN|PSN|PSN|PSN|PSN|CRD 10",
                                        "PSN|PSN|PSN|PSN|PSN|CRD 10;LDN 0|CWD 77"};
    for (unsigned i = 0; i < 2; i++) {
        Guest *guest = assemble_all(cases[i]);
        guest_run_to_halt(guest, 100);
        assert_int_equal(guest_word_in(guest, i ? "pp0" : "pp1", 011), i ? 0 : 01400);
        guest_free(guest);
    }
}

TEST(the_exchange_jump_swaps_sixteen_words)
{
    Guest *guest = assemble_all("LDC 1000|EXN|RPN|STD 1|LDC 2000|EXN");
    for (unsigned i = 0; i < 16; i++)
        guest_set_word_in(guest, "cm", 01000 + i, i ? i : UINT64_C(04321) << 36);
    guest_run_to_halt(guest, 100);
    assert_int_equal(guest_word(guest, 1), 04321);
    assert_int_equal(guest_register(guest, "A"), 02000);
    for (unsigned i = 0; i < 16; i++) {
        assert_int_equal(guest_word_in(guest, "cm", 01000 + i), 0);
        assert_int_equal(guest_word_in(guest, "cm", 02000 + i), i ? i : UINT64_C(04321) << 36);
    }
    guest_free(guest);
}

TEST(steps_count_by_cycle_and_then_by_processor)
{
    Guest *guest = assemble_all("AOD 1|AOD 1;LDN 1|LDN 2|LDN 3|LDN 4");
    guest_run(guest, 3); /* PP1's first two, then PP0's at the start of cycle 2 */
    assert_int_equal(guest_word(guest, 1), 1);
    assert_int_equal(guest_register_of(guest, 1, "A"), 2);
    guest_free(guest);
}

TEST(polling_for_what_cannot_come_is_a_halt)
{
    Guest *guest = assemble_all("IJM *,1;CRD 10|LDD 10|ZJN *-2;LJM *");
    guest_run_to_halt(guest, 100000);
    guest_free(guest);
}

static void assert_same(Vm *a, Vm *b)
{
    StateDifference first;
    if (!state_equal(a, b) && state_compare(a, b, &first, 1))
        fail_msg("%s is %s, not %s. %s", first.name, first.text[0], first.text[1], a->message);
    assert_true(state_equal(a, b));
}

/* One cycle at a time, no PP can run ahead, so this is the plain barrel. */
static void assert_runs_as_stepped(Vm *free_running, uint64_t cycles)
{
    Error error;
    Vm *stepped = vm_create(&cdc_pp_machine, ENGINE_INTERP, &error);
    Vm *counted = vm_create(&cdc_pp_machine, ENGINE_INTERP, &error);
    must(stepped && counted, &error);
    stepped->extent = counted->extent = free_running->extent;
    must(vm_become(stepped, free_running, &error) && vm_become(counted, free_running, &error),
         &error);
    for (uint64_t cycle = 1; cycle <= cycles; cycle++)
        vm_run(stepped, (Limits){VM_NEVER, cycle, true});
    vm_run(free_running, (Limits){VM_NEVER, cycles, true});
    assert_same(free_running, stepped);

    uint64_t steps = stepped->core.steps + 1000;
    vm_run(counted, (Limits){steps, VM_NEVER, true});
    while (stepped->core.steps < steps &&
           vm_run(stepped, (Limits){stepped->core.steps + 1, VM_NEVER, true}) == STOP_MAX_STEPS)
        continue;
    assert_same(counted, stepped);
    vm_discard(stepped);
    vm_discard(counted);
}

TEST(running_ahead_changes_nothing)
{
    static const char *const names[] = {"team", "blocks", "monitor", "polling", "overlays"};
    Error error;
    for (size_t i = 0; i < COUNT(names); i++) {
        char path[100];
        snprintf(path, sizeof path, "bench/workloads/cdc-pp/%s.asm", names[i]);
        Guest *guest = guest_load(&cdc_pp_machine, path, NULL);
        assert_runs_as_stepped(guest_vm(guest, ENGINE_JIT), 30000);
        guest_free(guest);
    }
    Vm *vm = vm_create(&cdc_pp_machine, ENGINE_INTERP, &error);
    must(vm && devices_create(vm, NULL, &error), &error);
    vm_confine(vm);
    for (uint64_t seed = 0, tried = 0; tried < 500; seed++) {
        unsigned running = 0;
        vm_reset(vm);
        cdc_pp_machine.generate(vm, &(Random){seed});
        for (unsigned cpu = 0; cpu < cdc_pp_machine.processor_count; cpu++)
            running += vm->core.processor[cpu].running != 0;
        if (running > 1 && ++tried)
            assert_runs_as_stepped(vm, 3000);
    }
    vm_discard(vm);
}

/* A third PP polls all the time, so that each pair stalls and takes leases. The two then meet
 * within one cycle, where the lower PP has the earlier trip. The watcher leaves in cell 1 what it
 * has seen. */
TEST(a_lease_is_revoked_at_the_very_trip)
{
    static const struct {
        const char *watcher, *other;
        unsigned if_first, if_second;
    } cases[] = {
        /* It tests at cycle 5k + 4, and the channel is activated at 4009. */
        {"AOD 1|IJM *-1,1", "LDC 2003D|SBN 1|NJN *-1|ACN 1", 803, 802},
        /* It reads at cycle 13k + 5, and the word is written at 3918. */
        {"AOD 1|LDN 0|CRD 10|LDD 14|ZJN *-4", "AOD 14|LDC 1954D|SBN 1|NJN *-1|CWD 10", 303, 302},
        /* It reads at cycle 3309, and k + 1 is written at 11k + 9. */
        {"LDC 1653D|SBN 1|NJN *-1|CRD 10|LDD 14|STD 1", "AOD 14|LDN 0|CWD 10|UJN *-3", 300, 301},
        /* The same, but the word is written only once, at cycle 3309 and under a lease. */
        {"LDC 1653D|SBN 1|NJN *-1|CRD 10|LDD 14|STD 1",
         "LDC 274D|STD 2|LDN 0|CRD 20|SOD 2|PSN|NJN *-4|AOD 14|LDN 0|LDC 0|LDC 0|LDC 0|LDC 0|CWD "
         "10",
         0, 1}};
    for (unsigned i = 0; i < 2 * COUNT(cases); i++) {
        const char *watcher = cases[i / 2].watcher, *other = cases[i / 2].other;
        char code[200];
        snprintf(code, sizeof code, "%s;%s;AOD 1|IJM *-1,2", i % 2 ? other : watcher,
                 i % 2 ? watcher : other);
        Guest *guest = assemble_all(code);
        guest_run_to(guest, (Limits){VM_NEVER, 8000, false});
        assert_int_equal(guest_word_in(guest, i % 2 ? "pp1" : "pp0", 1),
                         i % 2 ? cases[i / 2].if_second : cases[i / 2].if_first);
        guest_free(guest);
    }
}

/* The watcher reads at cycles 10k + 2, and the clock 9 cycles after the read that ends its wait.
 * The word is written at cycle 409 + `late`, by CWD or as the second word of a CWM. */
TEST(a_watcher_wakes_at_the_very_trip)
{
    static const char *const writers[] = {"AOD 14|LDC 199D|SBN 1|NJN *-1|LDN 1|CWD 10",
                                          "AOD 14|LDN 2|STD 1|LDC 194D|SBN 1|NJN *-1|CWM 3,1"};
    for (unsigned i = 0; i < 4 * 11; i++) {
        unsigned late = i / 4, is_second = i % 2, written = 409 + late;
        char writer[120], code[300];
        snprintf(writer, sizeof writer, "%.*s%s", 4 * (int)late,
                 "PSN|PSN|PSN|PSN|PSN|PSN|PSN|PSN|PSN|PSN|", writers[i / 2 % 2]);
        const char *watcher = "LDN 1|CRD 10|LDD 14|ZJN *-3|IAN 14|STD 1";
        snprintf(code, sizeof code, "%s;%s", is_second ? writer : watcher,
                 is_second ? watcher : writer);
        Guest *guest = assemble_all(code);
        guest_run_to(guest, (Limits){VM_NEVER, 1000, false});
        unsigned seen = 2;
        while (seen < written + !is_second)
            seen += 10;
        assert_int_equal(guest_word_in(guest, is_second ? "pp1" : "pp0", 1), seen + 9);
        assert_true(guest_vm(guest, ENGINE_INTERP)->statistics.skipped_steps > 100);
        guest_free(guest);
    }
}

/* PP1 writes to a disk that is not there. The interpreter's profile allows no leases or watches. */
TEST(a_lease_does_not_show_at_a_fault)
{
    Guest *guest = assemble_all(
        "AOD 1|IJM *-1,1;LDC 1500D|SBN 1|NJN *-1|FNC 1200,0|ACN 0|OAN 0|DCN 0;AOD 1|IJM *-1,2"
        ";LDN 0|CRD 10|LDD 14|ZJN *-3");
    tally_start(guest_vm(guest, ENGINE_INTERP));
    assert_int_equal(guest_run(guest, 1000000), STOP_FAULT);
    guest_free(guest);
}

TEST(workloads)
{
    static const char *const names[] = {"sieve", "crc",    "sort", "multiword",
                                        "patch", "blocks", "team"};
    for (size_t i = 0; i < COUNT(names); i++) {
        char path[100];
        snprintf(path, sizeof path, "bench/workloads/cdc-pp/%s.asm", names[i]);
        assert_true(assert_workload(&cdc_pp_machine, path) > 0.9);
    }
}

TEST(patching_brings_no_storm_of_compiling)
{
    Guest *guest = guest_load(&cdc_pp_machine, "bench/workloads/cdc-pp/patch.asm", "ROUNDS=20");
    guest_run_to_halt(guest, 100000000);
    const Vm *vm = guest_vm(guest, ENGINE_JIT);
    assert_in_range(vm->statistics.regions - vm->statistics.borrowed_regions, 1,
                    5 * vm_processors(vm));
    guest_free(guest);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(times),
                                       cmocka_unit_test(channels),
                                       cmocka_unit_test(a_central_word_is_seen_in_barrel_order),
                                       cmocka_unit_test(the_exchange_jump_swaps_sixteen_words),
                                       cmocka_unit_test(steps_count_by_cycle_and_then_by_processor),
                                       cmocka_unit_test(polling_for_what_cannot_come_is_a_halt),
                                       cmocka_unit_test(running_ahead_changes_nothing),
                                       cmocka_unit_test(a_lease_is_revoked_at_the_very_trip),
                                       cmocka_unit_test(a_watcher_wakes_at_the_very_trip),
                                       cmocka_unit_test(a_lease_does_not_show_at_a_fault),
                                       cmocka_unit_test(workloads),
                                       cmocka_unit_test(patching_brings_no_storm_of_compiling)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
