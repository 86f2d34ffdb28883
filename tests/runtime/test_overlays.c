/* Translations outlive stores over their code, overlays, moves and changed descriptors. */
#include "frontend/b5000/b5000.h"
#include "frontend/machines.h"
#include "runtime/jit/jit.h"
#include "support/random.h"
#include "tests/support/guest.h"

static Engine *engine_of(const Guest *guest, EngineKind kind)
{
    return guest_vm(guest, kind)->engine;
}

static uint64_t variable(const Guest *guest, const char *name)
{
    return guest_word(guest, guest_symbol(guest, name));
}

/* Runs on for so many steps, and asserts that nearly all were translated with next to no compiling.
 * `eager` is not held to that, since it cuts blocks short at each limit. */
static void assert_settled(Guest *guest, uint64_t steps)
{
    const Statistics *now = &guest_vm(guest, ENGINE_JIT)->statistics, before = *now;
    assert_int_equal(guest_run(guest, steps), STOP_MAX_STEPS);
    if (engine_of(guest, ENGINE_JIT)->options.only_llvm) /* Its regions arrive one at a time. */
        return;
    assert_in_range(now->regions - before.regions, 0, 6);
    assert_in_range(now->translated_steps - before.translated_steps, steps / 10 * 9, steps);
}

TEST(storing_a_words_own_value_changes_nothing)
{
    Guest *guest = guest_assemble(&b5500_machine, "VAR n, code = 5 << 45 | again\n"
                                                  "again: OPDC n\nLITC 1\nADD\nNOP\nSTD n\n"
                                                  "OPDC code\nDESC code\nSTD\nGOTO again\n");
    guest_run(guest, 10000);
    assert_settled(guest, 50000);
    assert_int_equal(guest_vm(guest, ENGINE_JIT)->statistics.invalidations, 0);
    assert_int_equal(guest_vm(guest, ENGINE_EAGER)->statistics.invalidations, 0);
    guest_free(guest);
}

/* Two segments take turns. Turn t loads one at `space` + STRIDE * t, and clears it away afterwards.
 * Each trip of segment s adds 100000 + s to `sum`, by a constant that lies among its code, and
 * calls a resident procedure. Then the segment adds to `places` the address of that constant. */
static const char overlays[] =
    "INCLUDE \"algol.inc\"\nSIZE = 16\nTRIPS = 20\nTURNS = 200\nSTRIDE = %d\n"
    "VAR sum, calls, places, turn, trip, area, entry\n"
    "FOR turn, 0, TURNS, each\n"
    "OPDC turn\nLITC STRIDE\nMUL\nPUSH space\nADD\nISD area\n"
    "MKS\nOPDC turn\nLITC 1\nLND\nLITC SIZE\nMUL\nPUSH library\nADD\nISN entry\n"
    "OPDC area\nOPDC copy\n"
    "OPDC area\nPUSH 0o75 << 42\nINX\nSTD entry\nMKS\nOPDC entry\n"
    "MKS\nPUSH blank\nOPDC area\nOPDC copy\n"
    "NEXT turn, each\nHALT\n"
    "STREAM copy, source, target\nRSA source\nRDA target\nTRW SIZE\nEXC\nENDP\n"
    "PROC tick\nSTEP calls\nXIT\nENDP\n"
    "SEGMENT MACRO s\nLOCAL again, amount, fetch, take\nFOR trip, 0, TRIPS, again\n"
    "OPDC sum\nLITC s\nADD\nALIGN\nfetch: OPDC C+(amount - fetch)\n"
    "ADD\nISD sum\nMKS\nOPDC tick\nNEXT trip, again\n"
    "LITC 0\nALIGN\ntake: DESC C+(amount - take)\nCTC\nLITC 1023\nLND\nOPDC places\nADD\nISD "
    "places\nXIT\n"
    "ALIGN\namount: WORD 100000\nALIGN SIZE\nENDM\n"
    "ALIGN 1024\nlibrary:\nSEGMENT 0\nSEGMENT 1\nblank: RESERVE SIZE\n"
    "ALIGN 1024\nspace: RESERVE 1024\nASSERT blank == library + 2 * SIZE\n";

static Guest *run_overlays(unsigned stride)
{
    enum {
        TURNS = 200,
        TRIPS = 20
    };
    Guest *guest = guest_assemblef(&b5500_machine, overlays, stride);
    guest_run(guest, 60000);
    uint64_t before = engine_of(guest, ENGINE_EAGER)->vm->statistics.regions;
    uint64_t turn = variable(guest, "turn");
    guest_run_to_halt(guest, 1000000);
    /* Only the operation that takes the constant's address is compiled again at each new place. */
    assert_in_range(turn, 10, TURNS - 50);
    assert_in_range(engine_of(guest, ENGINE_EAGER)->vm->statistics.regions - before, 0,
                    10 + (stride ? TURNS - turn : 0));
    assert_true(engine_of(guest, ENGINE_JIT)->sites.revivals > TURNS / 2 ||
                engine_of(guest, ENGINE_JIT)->options.only_llvm);
    assert_int_equal(variable(guest, "sum"), TURNS * TRIPS * 100000 + TURNS / 2 * TRIPS);
    assert_int_equal(variable(guest, "calls"), TURNS * TRIPS);
    uint64_t offset = 0, library = guest_symbol(guest, "library");
    while (guest_word(guest, library + offset) != 100000)
        offset++;
    assert_int_equal(variable(guest, "places"), TURNS * offset + stride * TURNS * (TURNS - 1) / 2);
    return guest;
}

TEST(code_that_comes_back_is_revived)
{
    Guest *guest = run_overlays(0);
    assert_null(engine_of(guest, ENGINE_EAGER)->movables.pieces);
    guest_free(guest);
}

TEST(code_that_keeps_moving_is_translated_once)
{
    Guest *guest = run_overlays(3);
    assert_non_null(engine_of(guest, ENGINE_JIT)->movables.pieces);
    guest_free(guest);
}

/* Runs a program that moves an overlay to a new place at each turn, and asserts that far fewer
 * blocks are lifted than there are turns. */
static Guest *run_roaming(const char *machine, const char *source, unsigned turns)
{
    Guest *guest = guest_assemblef(machine_find(machine, NULL), source, turns);
    guest_run_to_halt(guest, 1000000);
    const Engine *engine = engine_of(guest, ENGINE_EAGER);
    assert_non_null(engine->movables.pieces);
    assert_in_range(engine->vm->statistics.lifted_blocks, 1, turns / 2);
    return guest;
}

/* The overlay loops through its base in X1, skips by a relative branch, and stores its own place.
 * X3 counts the passes, and X4 adds up how far those places are from AREA. */
TEST(a_7030_overlay_finds_its_own_parts_wherever_it_lies)
{
    enum {
        TURNS = 300,
        STRIDE = 3
    };
    Guest *guest = run_roaming(
        "ibm7030",
        " LVI,$1,AREA\n LCI,$5,%u\nTURN TI,6,IMAGE,0($1)\n SIC,RETURN; B,0($1)\n"
        " V+,$4,LINK\n V-I,$4,AREA\n V+I,$1,3.0\n CB,$5,TURN\n"
        " SV,$3,PASSES\n SV,$4,PLACES\n BEW,$\nRETURN B,0\n CNOP\n"
        "IMAGE LCI,$2,70\n V+I,$3,1.0\n V+I,$3,2.0\n BR,.32\n V+I,$3,100.0\n V+I,$3,4.0\n"
        " CB,$2,.32($1)\n NOP\n SIC,LINK; B,5.0($1)\n B,RETURN\n NOP\n"
        "LINK DD(BU,64),0\nPASSES DD(BU,64),0\nPLACES DD(BU,64),0\nAREA DR(U),1000\n",
        TURNS);
    /* An index's value is in the first 24 bits, of which the last six count bits. */
    assert_int_equal(variable(guest, "PASSES") >> 46, TURNS * 70 * (1 + 2 + 4));
    assert_int_equal(variable(guest, "PLACES") >> 46, TURNS * 5 + STRIDE * TURNS * (TURNS - 1) / 2);
    guest_free(guest);
}

/* The overlay calls a routine of its own, and reads A. Its places are five micros apart, so they
 * fall in every way within the cache's blocks. S3B adds up where the routine lies in the overlay.
 */
TEST(a_b1900_overlay_finds_its_own_parts_wherever_it_lies)
{
    enum {
        TURNS = 400
    };
    Guest *guest = run_roaming(
        "b1900",
        " MOVE 24 TO CP\n MOVE MAXS TO LR\n LIT AREA TO L\n LIT %u TO S4B\n"
        "TURN\n LIT IMAGE TO FA\n MOVE L TO S1A\n LIT (AREA - IMAGE) TO FL\n"
        "COPY\n READ 16 BITS TO X INC FA AND DEC FL\n XCH S1 F S1\n WRITE 16 BITS FROM X INC FA\n"
        " XCH S1 F S1\n IF FL NEQ 0 GO TO COPY\n CLEAR CACHE\n CALL ENTER\n"
        " MOVE T TO X\n MOVE L TO Y\n MOVE DIFF TO X\n MOVE S3B TO Y\n MOVE SUM TO S3B\n"
        " MOVE L TO X\n MOVE 80 TO Y\n MOVE SUM TO L\n"
        " MOVE S4B TO X\n MOVE 1 TO Y\n MOVE DIFF TO S4B\n IF X NEQ Y GO TO TURN\n"
        " MOVE S2B TO X\n MOVE S3B TO Y\n HALT\nENTER\n MOVE L TO A\n"
        "IMAGE\n MOVE S2B TO X\n MOVE 3 TO Y\n MOVE SUM TO X\n MOVE SUM TO X\n MOVE 90 TO FL\n"
        "AGAIN\n MOVE SUM TO X\n CALL WHERE\n COUNT FL DOWN BY 1\n IF FL NEQ 0 GO TO AGAIN\n"
        " MOVE X TO S2B\n EXIT\nWHERE\n MOVE A TO T\n EXIT\nAREA\n RESERVE 2100\n",
        TURNS);
    assert_int_equal(guest_register(guest, "X"), TURNS * 3 * (2 + 90));
    assert_int_equal(guest_register(guest, "Y"), TURNS * 12 * 16);
    guest_free(guest);
}

TEST(each_machine_revives_its_overlays)
{
    static const char *const names[] = {"b5500", "b7700", "ibm7030", "b1900", "cdc-pp"};
    for (size_t i = 0; i < COUNT(names); i++) {
        char path[64];
        snprintf(path, sizeof path, "bench/workloads/%s/overlays.asm", names[i]);
        Guest *guest = guest_load(machine_find(names[i], NULL), path, "ROUNDS=4");
        guest_attach_as_said(guest, path);
        guest_run_to_halt(guest, 5000000);
        assert_true(engine_of(guest, ENGINE_EAGER)->sites.revivals > 0);
        assert_non_null(engine_of(guest, ENGINE_EAGER)->movables.pieces);
        guest_free(guest);
    }
}

/* Reviews eight words of code, as lifting them would, and says how many are volatile. */
static unsigned count_volatile(Engine *engine)
{
    unsigned count = 0;
    engine->vm->core.steps += 1000;
    for (unsigned i = 0; i < 8; i++)
        count += code_marks_review(engine, 04000 + i, WORD_CODE);
    return count;
}

TEST(patches_are_forgotten_with_the_code_that_had_them)
{
    Vm *vm = vm_create(&b5500_machine, ENGINE_JIT, NULL);
    for (unsigned patches = 0; patches < 4; patches++) {
        vm_store(vm, 04003, patches);
        assert_int_equal(count_volatile(vm->engine), patches >= 2);
    }
    for (unsigned overlay = 1; overlay < 20; overlay++) {
        for (unsigned i = 0; i < 8; i++)
            vm_store(vm, 04000 + i, 100 * overlay + i);
        assert_int_equal(count_volatile(vm->engine), 0);
    }
    vm_destroy(vm);
}

/* Each of six descriptors in turn is moved from a word that holds 1 to one that holds 2. */
TEST(after_the_first_few_a_changed_descriptor_invalidates_nothing)
{
    Guest *guest = guest_assemble(
        &b5500_machine,
        "INCLUDE \"algol.inc\"\nVAR sum, i, other = 5 << 45 | two\n"
        "VAR d0 = 5 << 45 | one, d1 = 5 << 45 | one, d2 = 5 << 45 | one\n"
        "VAR d3 = 5 << 45 | one, d4 = 5 << 45 | one, d5 = 5 << 45 | one\n"
        "MOVE MACRO d\nMKS\nOPDC add\nLOD other\nSTD d\nENDM\n"
        "MOVE d0\nMOVE d1\nMOVE d2\nMOVE d3\nMOVE d4\nMOVE d5\nHALT\n"
        "PROC add\nFOR i, 0, 200, again\nOPDC sum\nOPDC d0\nADD\nOPDC d1\nADD\nOPDC d2\nADD\n"
        "OPDC d3\nADD\nOPDC d4\nADD\nOPDC d5\nADD\nISD sum\nNEXT i, again\nXIT\nENDP\n"
        "ALIGN\none: WORD 1\ntwo: WORD 2\n");
    guest_run_to_halt(guest, 100000);
    assert_int_equal(variable(guest, "sum"), 200 * (6 + 7 + 8 + 9 + 10 + 11));
    assert_in_range(guest_vm(guest, ENGINE_EAGER)->statistics.invalidations, 1, 4);
    guest_free(guest);
}

/* Words are added in any order, so its runs are made, lengthened and joined in every way. */
TEST(a_footprint_marks_and_compares_just_its_own_words)
{
    enum {
        FIRST = 010000,
        WORDS = 60
    };
    Guest *guest = guest_assemble(&b5500_machine, "HALT\n");
    Engine *engine = engine_of(guest, ENGINE_JIT);
    uint64_t *memory = engine->vm->memory + FIRST;
    for (uint64_t seed = 0; seed < 300; seed++) {
        Random random = {seed};
        Footprint footprint = {.origin = FIRST};
        bool has[WORDS] = {0};
        for (unsigned i = 0; i < WORDS; i++)
            memory[i] = random_next(&random) >> 16;
        for (uint64_t left = seed; left; left--) {
            uint64_t word = random_below(&random, WORDS);
            assert_true(has[word] = footprint_add(engine, &footprint, FIRST + word));
        }
        for (unsigned i = 0; i < WORDS; i++) {
            assert_true(footprint_place(engine, &footprint, FIRST));
            for (unsigned j = 0; j < WORDS; j++)
                assert_int_equal(engine->arena->marks[FIRST + j], has[j] ? MARK_FOOTPRINT : 0);
            vm_deposit(engine->vm, FIRST + i, memory[i] ^ 1);
            assert_int_equal(footprint_place(engine, &footprint, FIRST), !has[i]);
            vm_deposit(engine->vm, FIRST + i, memory[i] ^ 1);
        }
        footprint_free(engine, &footprint);
    }
    guest_free(guest);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(storing_a_words_own_value_changes_nothing),
        cmocka_unit_test(code_that_comes_back_is_revived),
        cmocka_unit_test(a_footprint_marks_and_compares_just_its_own_words),
        cmocka_unit_test(code_that_keeps_moving_is_translated_once),
        cmocka_unit_test(a_7030_overlay_finds_its_own_parts_wherever_it_lies),
        cmocka_unit_test(a_b1900_overlay_finds_its_own_parts_wherever_it_lies),
        cmocka_unit_test(each_machine_revives_its_overlays),
        cmocka_unit_test(patches_are_forgotten_with_the_code_that_had_them),
        cmocka_unit_test(after_the_first_few_a_changed_descriptor_invalidates_nothing)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
