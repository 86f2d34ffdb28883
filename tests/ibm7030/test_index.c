/* Index arithmetic, transmission, branches, execution and interrupts. The values are worked out
 * from the Reference Manual's rules. */
#include "tests/ibm7030/cases.h"

/* clang-format off */
static const Case index_cases[] = {
    {"LX,$1,A", "A:XW,-5.3,7,9,4", "$1:(16)DD,000143C0001C0009", "XF XVLZ"},
    {"LV,$1,A+.32", "$1:XW,1,2,3|A:VF,7; VF,-9.0", "$1:XW,-9.0,2,3", "XVLZ"},
    {"LC,$1,A", "$1:XW,1,2,3|A:CF,0", "$1:XW,1,0,3", "XCZ XVGZ"},
    {"LR,$0,A", "$0:XW,0,2,3|A:RF,77", "$0:XW,0,2,77", "XVZ"},
    {"LV,$1,A-2.0($2)", "$2:XW,2.0|A:VF,6", "$1:XW,6", "XCZ XVGZ"},
    {"LV,$1,0($2)", "$2:XW,-A|A:VF,6", "$1:XW,6", "XCZ XVGZ"},
    {"KV,$1,A", "$1:XW,-0|A:VF,0", "", "XE"},
    {"KV,$1,A", "$1:XW,-3,0,0,4|A:VF,-2", "", "XF XL"},
    {"KC,$1,A", "$1:XW,0,9|A:CF,8", "", "XH"},
    {"V+,$1,A", "$1:XW,3,1|A:VF,-8", "$1:XW,-5,1", "XVLZ"},
    {"V+,$1,A", "$1:XW,262143.0,1|A:VF,2.0", "$1:XW,1.0,1", "XVGZ"},
    {"V+C,$1,A", "$1:XW,3,0|A:VF,-3", "$1:XW,0,262143", "XVZ"},
    {"V+CR,$1,A", "$1:XW,3,1,B|A:VF,1|B:XW,-8,5", "$1:XW,-8,5", "XCZ XVGZ"},
    {"V+CR,$1,A", "$1:XW,3,1,7|A:VF,1", "$1:XW,3,1,7", "AD"},
    {"SX,$1,A", "$1:XW,1,2,3,7|A:XW,0", "A:XW,1,2,3,7", "XF XVGZ"},
    {"SV,$1,A+.32", "$1:XW,-0|A:(16)DD,FFFFFFFFFFFFFF7F", "A:(16)DD,FFFFFFFF000000FF", "XCZ XVZ"},
    {"SC,$1,A", "$1:XW,0,1|A:(16)DD,FFFFFFFFFFFFFFFF", "A:(16)DD,0000407FFFFFFFFF", "XVZ"},
    {"SR,$1,$1", "$1:XW,5,1,9", "$1:XW,9.0,1,9", "XVGZ"},
    {"SVA,$1,A; SVA,$1,A+.32; SVA,$1,B", "$1:XW,9.63,1|A:L(N),0; B,0|B:L(BU),0",
     "A:L(N),9.; B,9.32|B:L(BU),9.63", "XVGZ"},
    {"LVE,$1,A", "$2:XW,-9.0|A:LVE,$5,B|B:L(BU),1.7($2)", "$1:XW,-7.57", "XCZ XVLZ"},
    {"LVE,$1,A", "A:LVE,$2,A", "$1:XW,A", "USA XCZ XVGZ"},
    {"RNX,$1,B", "$0:XW,1,2,A|$1:XW,7|A:XW,0|B:XW,8,1", "A:XW,7|$1:XW,8,1|$0:XW,1,2,B", "XVGZ"},
    {"RNX,$1,B", "$0:XW,0,0,31|B:XW,8", "$1:XW,0", "AD"},
    {"LVI,$1,5.32; LCI,$1,6; LRI,$1,7", "", "$1:XW,5.32,6,7", "XVGZ"},
    {"LVNI,$1,0", "", "$1:XW,-0", "XCZ XVZ"},
    {"C+I,$1,262143; C-I,$2,1", "$1:XW,0,3", "$1:XW,0,2|$2:XW,0,262143", "XVZ"},
    {"KVI,$1,2.0", "$1:XW,2.1", "", "XH"},
    {"KVNI,$1,2.0", "$1:XW,-2.0", "", "XE"},
    {"KCI,$1,4", "$1:XW,0,3", "", "XL"},
    {"V+I,$1,1.32; V-I,$1,3.0", "", "$1:XW,-1.32", "XCZ XVLZ"},
    {"V+IC,$1,2.0; V-IC,$1,.32", "$1:XW,0,2", "$1:XW,1.32", "XCZ XVGZ"},
    {"V+ICR,$1,1.0", "$1:XW,4,1,0", "$1:XW,0", "XCZ XVGZ"},
    {"V-ICR,$1,1.0", "$1:XW,0,0,A|A:XW,9", "$1:XW,-1.0,262143,A", "XVLZ"},
    {"LVS,$1,$0,$2,$15", "$0:XW,10|$2:XW,-3|$3:XW,99|$15:XW,1.0", "$1:XW,71", "XCZ XVGZ"},
};

static const Case other_cases[] = {
    {"R,A", "A:XW,-1,5,B,4|B:XW,3", "A:XW,3", "XF XVLZ"},
    {"RCZ,A; RCZ,B", "A:XW,1,5,C|B:XW,1,0,C|C:XW,3", "A:XW,1,5,C|B:XW,3", "XCZ XVGZ"},
    {"Z,A; Z,$3", "A:XW,1|$3:XW,1,2,3", "A:XW,0|$3:XW,0", ""},
    {"EX,A; EX,$2", "A:LVI,$1,4.0|$2:V+I,$1,1.0", "$1:XW,5.0", "XCZ XVGZ"},
    {"EX,A", "$2:XW,1,2|A:CB,$2,TAKEN|$IA:XW,B-18.|B:NOP", "$2:XW,1,2", ""},
    {"EX,A", "A:EX,A|$IA:XW,B-17.|B:B,TAKEN", "", "PG0"},
    {"EXIC,A; EXIC,A", "A:XW,B|B:LI(BU,8),5; LVI,$1,2.", "A:XW,B+1.32|$R:DD,5", "XCZ XVGZ RGZ"},
    {"T,$1,A,B", "$1:XW,0,2|A:DD,1,2,3|B:DD,0,0,0", "B+1.:DD,2|B+2.:DD,0|$1:XW,0,2", ""},
    {"TI,2,A,A+1.", "A:DD,1,2,3", "A+1.:DD,1|A+2.:DD,1", ""},
    {"TBI,2,A+1.,A+2.", "A:DD,1,2,3", "A+1.:DD,1|A+2.:DD,2", ""},
    {"TI,16,$0,A", "$15:XW,5|A:DR(U),16", "A+15.:XW,5", ""},
    /* The manual's rotation of three constants. */
    {"SWAPI,2,A,A+1.", "A:DD,1,2,3", "A:DD,2|A+1.:DD,3|A+2.:DD,1", ""},
    {"SX,$1,0; SX,$1,$CA; SX,$1,$SB; SX,$1,$MASK", "$1:(16)DD,FFFFFFFFFFFFFFFF",
     "$Z:DD,0|$CA:DD,0|$SB:(16)DD,FF00000000000000|$MASK:(16)DD,FFFFFFFFFFFF0000", "XF XVLZ"},
    {"SX,$1,$IND", "$1:(16)DD,FFFFF00000000001", "", "NM"},
    {"Z,$IT", "", "", "AD"},
};

static const Case branch_cases[] = {
    {"B,TAKEN-1.($1)", "$1:XW,1.0", "", "PG0"},
    {"NOP,TAKEN", "", "", ""},
    {"BR,.32; B,STOP; B,TAKEN", "", "", "PG0"},
    {"B,31.32", "", "", "AD"},
    {"BE,$+.32; BD,TAKEN", "", "", "PG0"},
    {"CB+,$1,TAKEN", "$1:XW,0,2", "$1:XW,1.0,1", "PG0 XVGZ"},
    {"CB-,$1,TAKEN", "$1:XW,0,1", "$1:XW,-1.0,0", "XCZ XVLZ"},
    {"CBRZH,$1,TAKEN", "$1:XW,0,1,A|A:XW,4,4", "$1:XW,4,4", "PG0 XCZ XVGZ"},
    {"CB+,$1,TAKEN-2.($1)", "$1:XW,2.0,5", "$1:XW,3.0,4", "PG0 XVGZ"},
    {"LVI,$1,0; BXVZ,TAKEN", "", "", "PG0 XCZ XVZ"},
    {"LVI,$1,0; BZXVZZ,TAKEN", "", "", "XCZ"},
    {"BPG3Z,TAKEN", "$IND:DD(BU,45),1", "", "PG0"},
    {"BB,A+.63,TAKEN", "A:DD,1", "A:DD,1", "PG0"},
    {"BZBN,A+.62,TAKEN", "A:DD,1", "A:DD,3", "PG0"},
    {"BBZ,A+.63,$+1.; BB1,A+.61,TAKEN", "A:DD,1", "A:DD,4", ""},
    {"SIC,A+.32; B,TAKEN", "A:(16)DD,FFFFFFFF00001FFF", "A:(16)DD,FFFFFFFF00089FFF", "PG0"},
    {"SIC,A; BXH,TAKEN", "A:DD,0", "A:DD,0", ""},
    {"SIC,$TR; B,TAKEN", "", "", "AD"},
    {"NOP; DD(BU,32),(16)1C00", "", "", "OP"},
    /* The timer runs out, and the interrupt ends the wait. */
    {"SV,$1,$IT; BEW,STOP", "$1:XW,1.0,1|$IA:XW,A-4.|A:BD,TAKEN", "", "PG0 XVGZ"},
};

#define ENABLE "BE,$+.32; "
#define INSIDE "$UB:VF,A+1.; VF,A|"

static const Case interrupt_cases[] = {
    /* The lowest number goes first, and the counter is that of the next instruction. */
    {"BE,STOP", "$IND:(2)DD(BU,25),101|$MASK:(2)DD(BU,5),111|$IA:XW,A-22.|A:SIC,B; BD,STOP|B:DD,0",
     "B:VF,STOP", "ZD"},
    {ENABLE "/I(BU,8),0; LVI,$2,1.", "$MASK:DD(BU,5),1|$IA:XW,A-24.|A:LVI,$1,7.", "$1:XW,7.|$2:XW,1.",
     "XCZ XVGZ"},
    {ENABLE "/I(BU,8),0", "", "", "ZD"},
    {ENABLE "Z,A", INSIDE "$IA:XW,B-19.|A:DD,5|B:BD,TAKEN", "A:DD,5", "PG0"},
    {"Z,A", INSIDE "A:DD,5", "A:DD,0", ""},
    {ENABLE "Z,A+1.; LX,$1,A", INSIDE "A:XW,5,1; DD,6", "A+1.:DD,0|$1:XW,5,1", "DF XVGZ"},
    {ENABLE "LX,$1,A", INSIDE "$MASK:DD(BU,1),1|$IA:XW,B-20.|A:XW,5|B:NOP", "$1:XW,0", ""},
    {ENABLE "B,A", INSIDE "$MASK:DD(BU,2),1|$IA:XW,B-21.|A:Z,B|B:BD,TAKEN", "B:BD,TAKEN", "PG0"},
    {ENABLE "Z,A; Z,B", "$UB:VF,B; VF,32.; DD(BU,1),1|$IA:XW,C-19.|A:DD,5|B:DD,6|C:NOP",
     "A:DD,0|B:DD,6", ""},
    {ENABLE "Z,$IA", "$IA:XW,A-19.|A:BD,TAKEN", "$IA:XW,A-19.", "PG0"},
    {ENABLE "CB,$1,STOP", "$1:XW,0,5,0,4|$MASK:DD(BU,19),1|$IA:XW,A-38.|A:BD,TAKEN", "$1:XW,0,5,0,4", "PG0"},
    {"EX,B", INSIDE "$IA:XW,C-19.|A:DD,5|B:Z,A|C:B,TAKEN", "A:DD,5", "PG0"},
};
/* clang-format on */

TEST(index_arithmetic)
{
    ASSERT_CASES(index_cases, CLASS_SET(DIRECT) | CLASS_SET(IMMEDIATE));
}

TEST(refill_execute_and_transmit)
{
    ASSERT_CASES(other_cases, CLASS_SET(OTHER) | CLASS_SET(TRANSMIT));
}

TEST(branches)
{
    ASSERT_CASES(branch_cases, CLASS_SET(BRANCH) | CLASS_SET(COUNT) | CLASS_SET(INDICATOR) |
                                   CLASS_SET(BIT) | CLASS_SET(LINK));
}

TEST(interrupts_and_bounds)
{
    ASSERT_CASES(interrupt_cases, 0);
}

TEST(an_address_beyond_storage_is_invalid)
{
    const Case test = {"LX,$1,16383.; LX,$2,16384.", "$2:XW,1", "$2:XW,1", "AD XCZ XVZ"};
    Guest *guest = case_assemble(&test);
    guest_configure(guest, "memory", 16384);
    guest_run(guest, 2);
    case_check(guest, &test);
    guest_free(guest);
}

TEST(a_store_into_the_next_instruction_takes_effect)
{
    Guest *guest = guest_assemble(&ibm7030_machine, "  LX,$1,N\nLOOP SVA,$1,ADD\nADD V+I,$2,0\n"
                                                    "  CB+,$1,LOOP\n  BD,$\nN XW,1.0,100\n");
    guest_run(guest, 400);
    assert_int_equal(guest_word(guest, WORD_X0 + 2), placed(WORD_ADDRESS, 5050));
    guest_free(guest);
}

TEST(the_clocks_tick_1024_times_a_second)
{
    Guest *guest = guest_assemble(&ibm7030_machine, "  LVI,$1,1000.0; SV,$1,$IT; BD,$\n");
    guest_run_to(guest, (Limits){VM_NEVER, ibm7030_machine.cycles_per_second, false});
    assert_int_equal(guest_word(guest, WORD_TIME), placed(TIME_INTERVAL, 2000 - 1024) | 1024);
    assert_false(guest_word(guest, WORD_INDICATORS) & BIT(IND_TS));
    guest_run_to(guest, (Limits){VM_NEVER, 2 * ibm7030_machine.cycles_per_second, false});
    assert_true(guest_word(guest, WORD_INDICATORS) & BIT(IND_TS));
    guest_free(guest);
}

TEST(an_invalid_interruption_address_hangs_the_machine)
{
    Guest *guest = guest_assemble(&ibm7030_machine, "  BE,0\n");
    assert_int_equal(guest_run(guest, 10), STOP_FAULT);
    guest_free(guest);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(index_arithmetic),
        cmocka_unit_test(refill_execute_and_transmit),
        cmocka_unit_test(branches),
        cmocka_unit_test(interrupts_and_bounds),
        cmocka_unit_test(an_address_beyond_storage_is_invalid),
        cmocka_unit_test(a_store_into_the_next_instruction_takes_effect),
        cmocka_unit_test(the_clocks_tick_1024_times_a_second),
        cmocka_unit_test(an_invalid_interruption_address_hangs_the_machine),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
