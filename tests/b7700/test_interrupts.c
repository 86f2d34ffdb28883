/* The fault control logic (chapter III, section 2), operators that resume, and memory errors. */
#include "tests/b7700/cases.h"

#include <string.h>

/* Logs each P1 and control mode from 2100 on, and returns. */
#define LOGGER                                                                                     \
    "LEVEL 0;VAR log = 0x2100, all = 5:0x80FFFFF00000;LEVEL 2;"                                    \
    "NOTE MACRO;VALC log;INDX all;OVRD;VALC log;ONE;ADD;STOD log;ENDM;"                            \
    "HANDLER logger, p1, p2;VALC p1;NOTE;PUSH 61;RPRR;NOTE;"
#define RETURNS "REGISTER 61, 0;EXIT;ENDP;"

/* Figure III-2-6. Bit 26 is a channel, 24 stack overflow, 23 the timer, 11 divide by zero and 5 an
 * invalid program word. A second interrupt's handler runs before the first's. */
TEST(simultaneous_interrupts_are_reported_by_priority)
{
    static const Case cases[] = {
        {"one", "REGISTER 44, 1 << 26 | 3 << 23 | 1 << 11 | 1 << 5",
         "@2100 0:400002 1 0:2000020 0 0:200001 1 0"},
        {"two", "REGISTER 44, 1 << 26 | 3 << 23 | 1 << 11",
         "@2100 0:400002 1 0:1000004 0 0:200001 1 0"},
        {"three", "REGISTER 44, 1 << 26 | 1 << 23 | 1 << 11",
         "@2100 0:1000004 1 0:400001 1 0:200001 1 0"},
        {"four", "REGISTER 44, 1 << 26 | 3 << 23", "@2100 0:400002 1 0:200001 1 0"},
        {"five", "REGISTER 44, 1 << 26 | 1 << 23", "@2100 0:400001 1 0:200001 1 0"},
        {"six", "REGISTER 44, 5 << 26 | 1 << 34 | 1 << 42", "@2100 0:210105 1 0"}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        char code[1024];
        snprintf(code, sizeof code, LOGGER RETURNS UNMASK "%s", cases[i].code);
        assert_outcome(code, cases[i].expected);
    }
}

TEST(a_masked_interrupt_waits)
{
    assert_outcome("REGISTER 44, 1 << 27;ONE;REGISTER 42, 1 << 26;PUSH 2;REGISTER 42, 1 << 27",
                   "1 2 ^200002");
}

/* Nothing is pending on the first turn, so code has been made that expects that. */
#define ON_SECOND_TURN(bit) "VALC turn;ONE;EQUL;PUSH 1 << " bit ";MULT;"
#define TURNS(code)         "VAR turn;again: " code ";VALC turn;ONE;ADD;STOD turn;BRUN again"

TEST(an_interrupt_is_taken_as_soon_as_it_is_allowed)
{
    assert_outcome(
        "LEVEL 0;PROC serve, bits;PUSH 44;VALC bits;SPRR;EXIT;ENDP;LEVEL 2;" UNMASK TURNS(
            "MKST;NAMC serve;" ON_SECOND_TURN("26") "ENTR"),
        "@turn 1 ~200001");
    assert_outcome(UNMASK TURNS("DEXI;PUSH 44;" ON_SECOND_TURN("26") "SPRR;EEXI"),
                   "@turn 1 ~200001");
    assert_outcome("REGISTER 44, 1 << 27;" TURNS("PUSH 42;" ON_SECOND_TURN("27") "SPRR"),
                   "@turn 1 ~200002");
}

/* The procedure's last word is 257 above its mark, about where translated code starts to check. */
TEST(a_push_onto_the_limit_overflows)
{
    for (unsigned room = 254; room < 260; room++) {
        char code[256];
        snprintf(code, sizeof code,
                 "PROC fill;REPEAT 256;ONE;ENDR;STOP;ENDP;" UNMASK
                 "PUSH 36, 52;RPRR;PUSH %u;ADD;SPRR;MKST;NAMC fill;ENTR",
                 room);
        assert_outcome(code, room <= 257 ? "* ~400002" : "*");
    }
}

TEST(an_external_interrupt_disarms_the_timer)
{
    assert_outcome(LOGGER RETURNS "DEXI;PUSH 100;SINT;EEXI;PUSH 46;RPRR;" UNMASK
                                  "REGISTER 44, 1 << 26;PUSH 46;RPRR",
                   "100 0");
}

TEST(vector_mode_holds_back_the_timer)
{
    assert_outcome(
        "DEXI;" UNMASK
        "ONE;SINT;EEXI;PUSH 0, 0, 0, 0;LOAD vb;DUPL;PUSH 5000;LOAD vc;BSET 44;VMOS;LDA;ADD;ALIGN",
        "5000" TIMER);
}

TEST(unassigned_codes_are_programmed_operators)
{
    assert_outcome("ONE;SYL 0xBC", "1 !1000000");
    assert_outcome("SYL 0x95, 0xE0", "!1000000");
    assert_outcome("SYL 0x95, 0x95", INVALID_WORD);
    assert_outcome("BRUN 0x1E80:0", INVALID_WORD); /* to data */
}

TEST(an_endless_chain_takes_two_seconds)
{
    Guest *guest = fixture_open("VALC circle");
    assert_stopped_with(guest, LOOPS);
    assert_in_range(guest_cycles(guest), 32000000, 32001000);
    guest_free(guest);
}

/* The handler is itself at fault, until the control mode is so high. */
#define FAILS_UNTIL(mode) "HANDLER h;PUSH 61;RPRR;PUSH " mode ";EQUL;BRTR out;NVLD;out: STOP;ENDP;"

TEST(a_second_interrupt_moves_to_the_processors_stack)
{
    Guest *guest = fixture_open(FAILS_UNTIL("2") "NVLD");
    guest_run_to_halt(guest, 1000);
    uint64_t frame = guest_register(guest, "D1"), base = guest_symbol(guest, "x") - 5;
    uint64_t height = guest_symbol(guest, "last") + 4 - base; /* of the first handler's P2 */
    assert_int_equal(guest_register(guest, "SNR"), 1);
    assert_int_equal(guest_word(guest, frame - 3),
                     UINT64_C(3) << 48 | height << 20 | 1 << 19 | 1 << 14 | 3);
    assert_int_equal(guest_word(guest, frame - 2), base);
    assert_int_equal(guest_word(guest, frame - 1), 3);
    assert_int_equal(guest_word(guest, frame + 2), 0x1000002);
    guest_free(guest);
}

TEST(a_third_uses_the_alternate_base_and_a_fourth_halts)
{
    for (unsigned fails = 0; fails < 2; fails++) {
        Guest *guest = fixture_open(fails ? FAILS_UNTIL("9") "REGISTER 56, 0x2200;NVLD"
                                          : FAILS_UNTIL("3") "REGISTER 56, 0x2200;NVLD");
        for (uint64_t cell = 3; cell <= 6; cell++) /* the handler and its segment */
            guest_set_word(guest, 0x2200 + cell, guest_word(guest, 0x40 + cell));
        fixture_put(
            guest,
            "@2202 5:80.00002.02210 @2211 5:80.00040.02300 @2300 3:000000204001 3:400000004000");
        assert_int_equal(guest_run(guest, 1000), fails ? STOP_FAULT : STOP_HALT);
        assert_int_equal(guest_register(guest, "CM"), 3 + fails);
        assert_int_equal(guest_register(guest, "D0"), 0x2200);
        assert_int_equal(guest_register(guest, "BOSR"), 0x2300);
        assert_int_equal(guest_register(guest, "IFR"), fails << 10);
        guest_free(guest);
    }
}

TEST(a_program_with_no_handler_stops_where_it_failed)
{
    Guest *guest = guest_assemble(&b7700_machine, " PUSH 1, 0\n DIVD\n");
    assert_int_equal(guest_run(guest, 100), STOP_FAULT);
    assert_non_null(strstr(guest_vm(guest, ENGINE_INTERP)->message, "divide by zero at 00180:2"));
    guest_free(guest);
}

/* It makes the row at 2021 present at 20D0, and its copy too. */
#define PAGER(copy)                                                                                \
    LOGGER "W 5, 0x8001000020D0;PUSH 0x2021;INDX all;OVRD;" copy                                   \
           "LODT;BSET 47;PUSH 0x20D0;INSR 19, 20;"

TEST(presence_interrupts_resume)
{
    assert_outcome(PAGER("NAMC p2;") "REGISTER 61, 0;RETN;ENDP;ONE;PUSH 258;VALC paged;ADD",
                   "23 @2100 0:408001000100 1 0");
    assert_outcome(PAGER("NAMC p2;") RETURNS "PUSH 259;NXLV paged", "23 @2100 0:1000100 1 0");
}

/* "Presence Bit": a value call always sets RT and VS, and goes on with what the handler returns.
 * The second call meets the descriptor as the name that a procedure gives it. */
TEST(a_value_call_resumes_at_an_absent_segmented_array)
{
    assert_outcome(LOGGER "LODT p2;BSET 47;PUSH 0x2020;INSR 19, 20;REGISTER 61, 0;RETN;ENDP;"
                          "PROC name;NAMC paged;RETN;ENDP;LODT paged;BRST 47;OVRD paged;"
                          "ONE;VALC paged;PUSH 2;VALC name",
                   "11 12 @2100 0:408001000100 1 0:408001000100 1 0");
    assert_outcome("LODT paged;BRST 47;OVRD paged;PUSH 512;VALC paged", "512" INVALID_INDEX);
}

TEST(an_absent_segment_interrupts_entry_and_return)
{
    static const char code[] = LOGGER
        "LODT p2;BRST 46;LODT;BSET 47;LODT p2;ZERO;STAG;ISOL 19, 20;INDX all;OVRD;" RETURNS
        "LOSE MACRO segment;LODT segment;BRST 47;OVRD segment;ENDM;"
        "SEGMENT other;PROC q;PUSH 4;RETN;ENDP;PROC name;LOSE home;NAMC x;RETN;ENDP;PROC r;LOSE "
        "home;EXIT;ENDP;"
        "SEGMENT home;LOSE other;VALC q;LOSE other;MKST;NAMC q;ENTR;VALC name;MKST;NAMC r;ENTR";
    assert_outcome(code, "4 4 5 @2100 0:8001000100 1 0:1000100 1 0:200001000100 1 0:1000100 1 0");
}

/* The handler moves the pointer that lies so far under its mark to the start of 2080. */
#define NEXT_ROW(depth)                                                                            \
    "HANDLER h;W 5, 0xE40000002080;ONE;RPRR;PUSH " depth                                           \
    ";SUBT;W 5, 0x80FFFFF00000;INDX;OVRD;" RETURNS

TEST(string_operators_resume_in_the_next_row)
{
    static const Case cases[] = {
        {"", NEXT_ROW("3") "PUSH 9;INDX dst;LOAD src;PUSH 8;TUNU",
         "5:E4.5.0000.02080 5:E4.2.0001.02030 @2041 '...BBC @2080 0:C3C1C1F1F200"},
        {"", NEXT_ROW("4") "PUSH 11;INDX dst;LOAD src;PUSH 8, 'A';TNEU",
         "5:E4.3.0000.02080 5:E4.4.0000.02030 4 @2080 0:C2C3C3000000"},
        {"", NEXT_ROW("3") "PUSH 11;INDX src;LOAD num;PUSH 3;CGTU;DLET;DLET;RTFF",
         "1"}, /* decided already */
        {"", NEXT_ROW("3") "PUSH -1;SXSN;DLET;PUSH 10;INDX dst;PUSH 0x123400000000, 4;USND",
         "@2041 '....12 @2080 0:F3D400000000"},
        {"",
         NEXT_ROW("4") "PICTURE p, MFLT 6, '*', '-', '+' | INSU 1, 'X';PUSH 9;INDX dst;LOAD "
                       "num;LOAD p;TEED;LOAD dst;LOAD src;LOAD q;TEED;PICTURE q, MCHR 1",
         "@2040 'B..... '...**+ @2080 0:F1F2F0F5E700"}};
    for (size_t i = 0; i < COUNT(cases); i++)
        assert_outcome(cases[i].code, cases[i].expected);
}

static void assert_with_bad_word(unsigned kind, const char *code, const char *expected)
{
    Guest *guest = fixture_open(code);
    guest_configure(guest, "fail_address", 0x2002);
    guest_configure(guest, "fail_kind", kind);
    guest_configure(guest, "fail_bit", 37);
    assert_stopped_with(guest, expected);
    guest_free(guest);
}

/* Figures III-2-1 and III-2-2; P2 is a memory control word. */
TEST(memory_errors_are_corrected_or_reported)
{
    assert_with_bad_word(1, UNMASK "VALC third", "12 ^210000");
    assert_with_bad_word(1, "DEXI;VALC third;PUSH 60;RPRR;PUSH 60;RPRR;ZERO;FMFR;ZERO;FMFR",
                         "12 0:2000 0 0:606502002020 0");
    assert_with_bad_word(2, "VALC third", "!2000004 0:200040048000");
    assert_with_bad_word(2, "HANDLER h;ZERO;FMFR;STOD (0,1);STOP;ENDP;VALC third",
                         "@41 0:604002002040 !2000004 ?");
    assert_with_bad_word(3, "VALC third", "!2000002 0:200040048000");
    assert_with_bad_word(3, "DEXI;IGPR;VALC third;EEXI;VALC third", "12 !2000002 ?");
    assert_with_bad_word(2, "PUSH 9;LOAD third;OVRD;VALC third", "9");
}

TEST(a_store_to_absent_memory_is_in_the_fail_register)
{
    assert_outcome("HANDLER h;PUSH 60;RPRR;STOD (0,1);STOP;ENDP;ONE;LOAD beyond;OVRD",
                   "1 ? @41 0:410" INVALID_ADDRESS);
}

/* The loop is translated while the module answers, and must notice each change. */
TEST(memory_modules_can_be_shut_out)
{
    static const char *const changes[] = {"PUSH 2, 1;SINH", "PUSH 0x3C80, 1;SLMT",
                                          "PUSH 0x3C9F, 1;SLMT"};
    for (size_t i = 0; i < COUNT(changes); i++) {
        char code[200];
        snprintf(code, sizeof code,
                 "STACK spare[16];DEXI;again: PUSH 0, 7;SLMT;PUSH 0x20000;LODT;%s;BRUN again",
                 changes[i]);
        assert_outcome(code, "0 131072" INVALID_ADDRESS " ?");
    }
}

TEST(the_halt_switch_stops_the_processor)
{
    Guest *guest = fixture_open("ONE;HALT;ZERO");
    guest_configure(guest, "conditional_halt", 1);
    assert_stopped_with(guest, "1");
    guest_free(guest);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(simultaneous_interrupts_are_reported_by_priority),
        cmocka_unit_test(a_masked_interrupt_waits),
        cmocka_unit_test(an_interrupt_is_taken_as_soon_as_it_is_allowed),
        cmocka_unit_test(a_push_onto_the_limit_overflows),
        cmocka_unit_test(an_external_interrupt_disarms_the_timer),
        cmocka_unit_test(vector_mode_holds_back_the_timer),
        cmocka_unit_test(unassigned_codes_are_programmed_operators),
        cmocka_unit_test(an_endless_chain_takes_two_seconds),
        cmocka_unit_test(a_second_interrupt_moves_to_the_processors_stack),
        cmocka_unit_test(a_third_uses_the_alternate_base_and_a_fourth_halts),
        cmocka_unit_test(a_program_with_no_handler_stops_where_it_failed),
        cmocka_unit_test(presence_interrupts_resume),
        cmocka_unit_test(a_value_call_resumes_at_an_absent_segmented_array),
        cmocka_unit_test(an_absent_segment_interrupts_entry_and_return),
        cmocka_unit_test(string_operators_resume_in_the_next_row),
        cmocka_unit_test(memory_errors_are_corrected_or_reported),
        cmocka_unit_test(a_store_to_absent_memory_is_in_the_fail_register),
        cmocka_unit_test(memory_modules_can_be_shut_out),
        cmocka_unit_test(the_halt_switch_stops_the_processor)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
