/* Going on after an interrupt (chapter III, section 2). The operators' cases are run again, under
 * handlers that return. */
#include "tests/b7700/cases.h"

#include <stdlib.h>
#include <string.h>

#define PRESENT_BIT (UINT64_C(1) << 47)

/* Each handler counts its interrupts in (0,1), at address 41, and ends as figure III-2-9 says. */
#define COUNTING "HANDLER h, p1, p2;REGISTER 61, 0;VALC (0,1);ONE;ADD;STOD (0,1);"
#define RESUMES  ";VALC p1;ISOL 46, 1;BRTR give;EXIT;give: LODT p2;RETN;ENDP;"
/* Stores the second item at the address that is on top. */
#define POKE ";W 5, 0x80FFFFF00000;INDX;OVRD;"

enum {
    COUNT_CELL = 0x41
};

static const Case *const groups[] = {data_cases, reference_cases, string_cases,
                                     edit_cases, vector_cases,    control_cases};

/* Tries each operator of each case that is wanted, and asserts that there are at least so many. */
static void try_cases(bool (*is_wanted)(const Case *), bool (*passes)(const Case *, const char *),
                      unsigned least)
{
    unsigned tried = 0, failures = 0;
    for (size_t i = 0; i < COUNT(groups); i++) {
        for (const Case *test = groups[i]; test->code; test++) {
            Name name;
            const char *names =
                is_wanted(test) && !strstr(test->code, "HANDLER") ? test->operators : "";
            for (; take_name(&names, name); tried++)
                failures += !passes(test, name);
        }
    }
    assert_int_equal(failures, 0);
    assert_true(tried >= least);
}

/* Translated code leaves faults to the interpreter, so these many runs need no other engine. */
static Stop run(const Guest *guest)
{
    return vm_run(guest_vm(guest, ENGINE_INTERP), (Limits){10000, VM_NEVER, true});
}

static bool is_of_class_1(const Case *test)
{
    const char *mark = strpbrk(test->expected, "!^");
    return mark && strtoull(mark + 1, NULL, 16) >> 24 & 1;
}

static bool comes_again(const Case *test, const char *name)
{
    Guest *guest = case_open(test, name, COUNTING "VALC (0,1);BRTR first;STOP;first: NOOP" RESUMES);
    bool agrees = case_agrees(guest, run(guest), test, name) && guest_word(guest, COUNT_CELL) == 2;
    guest_free(guest);
    return agrees;
}

/* If the handler mends nothing, the operator meets the same fault with the same stack. */
TEST(every_interrupt_of_class_1_lets_its_operator_run_again)
{
    try_cases(is_of_class_1, comes_again, 400);
}

/* An absent original here holds its true address. The handler makes it present, and its copies on
 * the stack too, from P2 down. */
static const char pager[] =
    COUNTING "VAR original, at;LODT p2;ZERO;STAG;ISOL 19, 20;STON original;"
             "LODT;BSET 47;VALC original" POKE "ONE;RPRR;PUSH 3;ADD;STOD at;"
             "scan: VALC at;LODT;DUPL;RTAG;PUSH 5;EQUL;BRFL other;"
             "DUPL;ZERO;STAG;PUSH 3 << 46 | 0xFFFFF;LAND;VALC original;BSET 46;SAME;BRFL other;"
             "BSET 47;VALC original;LODT;INSR 19, 20;VALC at" POKE "ZERO;"
             "other: DLET;VALC at;ONE;SUBT;STON at;PUSH @last;GRTR;BRTR scan" RESUMES;

static const char *const arrays[] = {"arr",   "doubles", "paged", "rows", "src",  "num",  "six",
                                     "hex",   "asc",     "dst",   "dst6", "dst4", "dsta", "dstw",
                                     "truth", "codes",   "list",  "vb",   "vc"};

/* The others look at a descriptor itself, or leave one that nothing has used. */
static bool completes_with_arrays(const Case *test)
{
    bool uses = false;
    for (size_t i = 0; i < COUNT(arrays); i++)
        uses |= strstr(test->code, arrays[i]) != NULL;
    return uses && !strpbrk(test->expected, "!^~") && strcmp(test->operators, "INDX") != 0 &&
           strcmp(test->operators, "LOAD") != 0 && strcmp(test->operators, "LODT") != 0 &&
           strcmp(test->operators, "EVAL") != 0 && !strstr(test->code, "OVRD x");
}

static bool completes_when_paged(const Case *test, const char *name, bool by_chart)
{
    Guest *guest = case_open(test, name, pager);
    guest_configure(guest, "presence_chart", by_chart);
    for (size_t i = 0; i < COUNT(arrays); i++) {
        uint64_t original = guest_symbol(guest, arrays[i]);
        guest_set_word(guest, original, guest_word(guest, original) & ~PRESENT_BIT);
    }
    bool agrees = case_agrees(guest, run(guest), test, name);
    if (!guest_word(guest, COUNT_CELL))
        print_error("%s in %s is not interrupted\n", name, test->code);
    agrees &= guest_word(guest, COUNT_CELL) != 0;
    guest_free(guest);
    return agrees;
}

static bool completes_either_way(const Case *test, const char *name)
{
    return completes_when_paged(test, name, false) && completes_when_paged(test, name, true);
}

TEST(every_operator_gives_the_same_result_from_absent_arrays)
{
    try_cases(completes_with_arrays, completes_either_way, 150);
}

/* The handler puts 2 in place of the operand that lies so far under its mark. */
#define MENDS(depth) COUNTING "PUSH 2;ONE;RPRR;PUSH " depth ";SUBT" POKE "EXIT;ENDP;"

TEST(an_operator_goes_on_with_a_mended_operand)
{
    assert_outcome(MENDS("1") "PUSH 7, 0;IDIV", "3 @41 1");
    assert_outcome(MENDS("1") "PUSH 7;LOAD unset;ADD", "9 @41 1");
    assert_outcome(MENDS("1") "PUSH 0x009000000000;NTGR", "2 @41 1");
    assert_outcome(MENDS("1") "PUSH 4;VALC arr", "12 @41 1");
    assert_outcome(MENDS("2") "PUSH 4;NXLV arr", "12 @41 1");
    assert_outcome(MENDS("1") "PUSH 0x1F8000000001;DUPL;PUSH 0x1FFFFFFFFFFF;MULT;EXCH;DIVD;NTGR",
                   "2 @41 1");
    assert_outcome(MENDS("1") "PUSH 0x3F8000000001;DUPL;DUPL;MULT;EXCH;DIVD;NTGR", "2 @41 1");
}

TEST(a_handler_mends_the_machine_and_goes_on)
{
    assert_outcome(COUNTING "ZERO;OVRD (0,5);EXIT;ENDP;PUSH 9;W 1, 5;W 3, 0;OVRD (0,5);STOD",
                   "@41 1 @45 9");
    assert_outcome(COUNTING "LODT (1,1);BSET 19;OVRD (1,1);EXIT;ENDP;ONE;SINT;PUSH 46;RPRR",
                   "1 @41 1");
    assert_outcome(COUNTING "LODT (1,1);ONE;INSR 35, 3;OVRD (1,1);EXIT;ENDP;"
                            "ALIGN;SYL 0xBC;PUSH 5",
                   "5 @41 1");
    assert_outcome(COUNTING "REGISTER 36, 0x3000;EXIT;ENDP;" UNMASK
                            "PUSH 36, 52;RPRR;PUSH 3;ADD;SPRR;PUSH 1, 2, 3, 4, 5",
                   "1 2 3 4 5 @41 1");
}

/* The base is moved up to just under the globals' mark, and the handler moves it back. */
TEST(a_return_to_the_bottom_of_the_stack_is_tried_again)
{
    assert_outcome(COUNTING "REGISTER 37, @x - 5;EXIT;ENDP;"
                            "PROC p;REGISTER 37, @x - 3;PUSH 7;RETN;ENDP;VALC p;VALC p",
                   "7 7 @41 2");
}

/* Figure III-2-9, "During Display Update". The static link of `outer` is made to lead through stack
 * 1, which LOSE makes an absent twin of the main stack. The other procedures are of level 3, so the
 * display has to be traced through that link on the way from them to `inner` or `outer`. */
TEST(an_absent_stack_interrupts_display_update)
{
    static const char code[] =
        COUNTING "VALC p1;STOD (0,5);PUSH 0x23;LODT;PUSH 0x21" POKE "EXIT;ENDP;"
                 "LOSE MACRO;PUSH 0x23;LODT;BRST 47;PUSH 0x21" POKE "ENDM;"
                 "PROC name;LOSE;LOAD far;RETN;ENDP;PROC aside;%s;ENDP;"
                 "PROC outer;PROC inner;VALC x;RETN;ENDP;"
                 "LODT (3,0);ONE;INSR 45, 10;OVRD (3,0);STFF inner;OVRD far;"
                 "MKST;NAMC aside;ENTR;VALC x;ADD;STOD unset;STOP;ENDP;MKST;NAMC outer;ENTR";
    static const Case cases[] = {
        {"", "LOSE;MKST;LOAD far;ENTR;RETN", "* @unset 10 @41 1 @45 0:1000100"},
        {"", "LOSE;VALC far;RETN", "* @unset 10 @41 1 @45 0:8001000100"},
        {"", "VALC name;RETN", "* @unset 10 @41 1 @45 0:8001000100"},
        {"", "LOSE;PUSH 5;RETN", "* @unset 10 @41 1 @45 0:200001000100"}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        char source[1024];
        snprintf(source, sizeof source, code, cases[i].code);
        Guest *guest = fixture_open(source);
        guest_configure(guest, "presence_chart", 1);
        assert_stopped_with(guest, cases[i].expected);
        guest_free(guest);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_interrupt_of_class_1_lets_its_operator_run_again),
        cmocka_unit_test(every_operator_gives_the_same_result_from_absent_arrays),
        cmocka_unit_test(an_operator_goes_on_with_a_mended_operand),
        cmocka_unit_test(a_handler_mends_the_machine_and_goes_on),
        cmocka_unit_test(a_return_to_the_bottom_of_the_stack_is_tried_again),
        cmocka_unit_test(an_absent_stack_interrupts_display_update)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
