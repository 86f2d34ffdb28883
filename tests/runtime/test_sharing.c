/* Code that another processor or another job runs is not lifted or compiled again. */
#include "frontend/b5000/b5000.h"
#include "frontend/b5000/word.h"
#include "frontend/b7700/b7700.h"
#include "frontend/cdc_pp/cdc_pp.h"
#include "runtime/jit/jit.h"
#include "tests/support/guest.h"

static Statistics statistics_of(const Guest *guest, EngineKind kind)
{
    return guest_vm(guest, kind)->statistics;
}

static uint64_t compiled(Statistics statistics)
{
    return statistics.regions - statistics.borrowed_regions;
}

/* Each PP adds up its own cell 3, in forty loops, and in central memory. The last adds `odd` too.
 */
static Guest *run_pps(unsigned count, unsigned odd)
{
    enum {
        LOOPS = 40,
        PASSES = 3,
        ROUNDS = 200
    };
    Buffer source = {0};
    for (unsigned pp = 0; pp < count; pp++)
        buffer_printf(&source,
                      "  .SPACE pp%u\n  QUAL P%u\nTOP LDC 1000B\n  ADD 3\n  CRD 10B\n"
                      "  DUP %u,6\n  LDN %u\n  STD 1\n  LDD 3\n  RAD 14B\n  SOD 1\n  NJN *-3\n"
                      "  LDN %u\n  RAD 14B\n  LDC 1000B\n  ADD 3\n  CWD 10B\n"
                      "  AOD 2\n  LMC %u\n  ZJN *\n  LJM TOP\n  QUAL\n",
                      pp, pp, LOOPS, PASSES, pp + 1 == count ? odd : 0, ROUNDS);
    Guest *guest = guest_assemble(&cdc_pp_machine, buffer_text(&source));
    buffer_free(&source);
    for (unsigned pp = 0; pp < count; pp++)
        guest_set_word_in(guest, cdc_pp_machine.spaces[pp].name, 3, pp + 1);
    guest_run_to_halt(guest, 10000000);
    for (unsigned pp = 0; pp < count; pp++) {
        unsigned each = LOOPS * PASSES * (pp + 1) + (pp + 1 == count ? odd : 0);
        assert_int_equal(guest_word_in(guest, "cm", 01001 + pp), ROUNDS * each % 010000);
    }
    return guest;
}

TEST(ten_pps_lift_and_compile_their_code_once)
{
    Guest *one = run_pps(1, 0), *ten = run_pps(10, 0);
    for (EngineKind kind = ENGINE_JIT; kind <= ENGINE_EAGER; kind++) {
        Statistics alone = statistics_of(one, ENGINE_EAGER), all = statistics_of(ten, kind);
        assert_in_range(all.lifted_blocks, 1, 2 * alone.lifted_blocks);
        if (guest_vm(ten, kind)->engine->options.only_llvm) /* Only the IR is then borrowed. */
            continue;
        assert_true(all.borrowed_regions >= 9);
        assert_true(kind == ENGINE_JIT || compiled(all) <= 2 * compiled(alone));
        assert_true(2 * all.translated_steps > guest_steps(ten));
    }
    guest_free(one);
    guest_free(ten);
}

TEST(a_pp_does_not_borrow_what_differs_by_a_word)
{
    guest_free(run_pps(3, 5));
}

/* Both PPs have the same loop, which RPN makes them leave on each round. PP0 starts late, so the
 * loop has been merged for PP1 by the time that PP0 borrows it. */
TEST(borrowed_merged_code_leads_to_the_borrowers_own)
{
    enum {
        ROUNDS = 3000
    };
    Buffer source = {0};
    for (unsigned pp = 0; pp < 2; pp++)
        buffer_printf(&source,
                      "  .SPACE pp%u\n  QUAL P%u\n  LDC %u\nWAIT SBN 1\n  NJN WAIT\n"
                      "TOP RPN\n  LDD 6\n  LPN 7\n  ADN 40\n  STD 1\n"
                      "AGAIN AOD 6\n  SOD 1\n  NJN AGAIN\n"
                      "  LDD 4\n  RAD 3\n  AOD 2\n  LMC %u\n  ZJN *\n  LJM TOP\n  QUAL\n",
                      pp, pp, pp ? 1 : 60000, ROUNDS);
    Guest *guest = guest_assemble(&cdc_pp_machine, buffer_text(&source));
    Engine *engine = guest_vm(guest, ENGINE_JIT)->engine;
    buffer_free(&source);
    guest_set_word_in(guest, "pp0", 4, 1);
    guest_set_word_in(guest, "pp1", 4, 2);
    engine->options.optimise_at_once = true;
    engine->compile.llvm_failed = !engine->options.only_llvm; /* LLVM's code is never lent. */
    guest_run_to_halt(guest, 10000000);
    assert_true(engine->vm->statistics.borrowed_regions || engine->options.only_llvm);
    assert_int_equal(guest_word_in(guest, "pp0", 3), ROUNDS);
    assert_int_equal(guest_word_in(guest, "pp1", 3), 2 * ROUNDS % 010000);
    guest_free(guest);
}

/* The first processor runs alone for a while, and then hands its work to the second. */
static void assert_second_lifts_nothing(Guest *guest)
{
    enum {
        STEPS = 400000
    };
    guest_run(guest, STEPS);
    for (EngineKind kind = ENGINE_INTERP; kind <= ENGINE_EAGER; kind++) {
        Vm *vm = guest_vm(guest, kind);
        vm->machine->alike.exchange(vm, 0, 1);
        vm->core.processor[1].cycles = vm->core.processor[0].cycles;
        vm_set_running(vm, 1, true);
        vm_set_running(vm, 0, false);
    }
    Statistics before = statistics_of(guest, ENGINE_JIT);
    assert_int_equal(guest_run(guest, STEPS), STOP_MAX_STEPS);
    Statistics after = statistics_of(guest, ENGINE_JIT);
    assert_true(before.lifted_blocks > 4);
    assert_in_range(after.lifted_blocks - before.lifted_blocks, 0, 2);
    assert_true(after.translated_steps - before.translated_steps > STEPS / 10 * 9 ||
                guest_vm(guest, ENGINE_JIT)->engine->options.only_llvm);
    guest_free(guest);
}

TEST(the_b5500s_second_processor_runs_the_firsts_translations)
{
    Guest *guest =
        guest_assemble(&b5500_machine, "INCLUDE \"algol.inc\"\nVAR n\nagain:\nREPEAT 30\n"
                                       "MKS\nOPDC tick\nENDR\nGOTO again\n"
                                       "PROC tick\nSTEP n\nXIT\nENDP\n");
    guest_configure(guest, "processors", 2);
    guest_configure(guest, "timer", 0);
    guest_set_register(guest, "NCSF", 1);
    assert_second_lifts_nothing(guest);
}

/* Each adds its own number to `n`, so the engines would differ if that were lifted as a constant.
 */
TEST(the_b7700s_second_processor_runs_the_firsts_translations)
{
    assert_second_lifts_nothing(guest_assemble(
        &b7700_machine, " SETTING processors, 2\n VAR n\n"
                        " PROC work\nagain:\n REPEAT 30\n VALC n\n WHOI\n ADD\n STOD n\n"
                        " VALC n\n ZERO\n EQUL\n BRTR again\n ENDR\n BRUN again\n ENDP\n"
                        " VALC work\n"));
}

/* Each job has its own PRT and stack. It adds its own `amount` to its own `sum`, in a procedure,
 * and then unwinds to a mark stack word that has the next job's R. Returns the blocks lifted. */
static uint64_t run_jobs(unsigned jobs, EngineKind kind)
{
    enum {
        TRIPS = 400,
        FIRST_PRT = 010000,
        JOB_WORDS = 0200
    };
    Guest *guest = guest_assemblef(
        &b5500_machine,
        "INCLUDE \"algol.inc\"\nVAR sum, amount, trip, next\nLOD next\nBRT\n"
        "ALIGN\nstart: FOR trip, 0, %u, again\nMKS\nOPDC amount\nOPDC add\nNEXT trip, again\n"
        "LOD next\nBRT\nALIGN\ndone: HALT\n"
        "PROC add, x\nOPDC sum\nOPDC x\nADD\nISD sum\nXIT\nENDP\n",
        TRIPS);
    uint64_t first = guest_register(guest, "R"), prt = first, next = guest_symbol(guest, "next");
    for (unsigned job = 0; job <= jobs; job++) {
        uint64_t own = FIRST_PRT + job * JOB_WORDS, mark = own - 040;
        for (unsigned i = 0; i < 0100; i++)
            guest_set_word(guest, own + i, guest_word(guest, first + i));
        guest_set_word(guest, own + guest_symbol(guest, "amount") - first, job + 1);
        guest_set_word(guest, mark, CONTROL_WORD | placed(R_FIELD, own >> 6));
        guest_set_word(guest, prt + next - first,
                       DATA_DESCRIPTOR | placed(F_FIELD, mark) |
                           guest_symbol(guest, job < jobs ? "start" : "done"));
        prt = own;
    }
    guest_run_to_halt(guest, 10000000);
    for (unsigned job = 0; job < jobs; job++)
        assert_int_equal(
            guest_word(guest, FIRST_PRT + job * JOB_WORDS + guest_symbol(guest, "sum") - first),
            TRIPS * (job + 1));
    Statistics statistics = statistics_of(guest, kind);
    assert_true(2 * statistics.translated_steps > guest_steps(guest) ||
                guest_vm(guest, kind)->engine->options.only_llvm);
    guest_free(guest);
    return statistics.lifted_blocks;
}

TEST(further_jobs_lift_nothing)
{
    for (EngineKind kind = ENGINE_JIT; kind <= ENGINE_EAGER; kind++)
        assert_in_range(run_jobs(60, kind), 1, run_jobs(20, kind) + 2);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(ten_pps_lift_and_compile_their_code_once),
        cmocka_unit_test(a_pp_does_not_borrow_what_differs_by_a_word),
        cmocka_unit_test(borrowed_merged_code_leads_to_the_borrowers_own),
        cmocka_unit_test(the_b5500s_second_processor_runs_the_firsts_translations),
        cmocka_unit_test(the_b7700s_second_processor_runs_the_firsts_translations),
        cmocka_unit_test(further_jobs_lift_nothing)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
