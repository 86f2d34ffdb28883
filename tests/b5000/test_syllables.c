/* Each syllable, against its definition in section 5 of the B 5000 manual, or for those that
 * the B 5500 added, against what SIMH and retro-b5500 agree on. A number's octal digits are: signs,
 * exponent (2), mantissa. */
#include "frontend/b5000/b5000.h"
#include "runtime/counting/tally.h"
#include "tests/support/guest.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* Leaves its result on top of the stack. y is cell 26 and holds 7; row holds 10, 11, 12, 13. */
static const struct {
    const char *code;
    uint64_t top;
} word_cases[] = {
    {"LITC 1023", 01777},
    {"OPDC y", 7},
    {"LITC 2|OPDC row", 12},
    {"PUSH 1.5|OPDC row", 12}, /* an index is rounded */
    {"DESC y", 05000000000002026},
    {"LITC 3|DESC row", 05000000000003003},
    {"PUSH 2, 3|ADD", 5},
    {"PUSH 1.5, 1.5|ADD", 01143000000000000},
    {"PUSH 0o7777777777777, 1|ADD", 00011000000000000},
    {"PUSH 2, 5|SUB", 02000000000000003},
    {"PUSH 6, -7|MUL", 02000000000000052},
    {"PUSH 1.5, 1.5|MUL", 01142200000000000},
    {"PUSH 1, 3|DIV", 01152525252525253},
    {"PUSH 17, 5|IDV", 3},
    {"PUSH -17, 5|RDV|ISN y", 02000000000000002},
    {"PUSH 0, 1, 0, 2|DLA", 01143000000000000},
    {"PUSH 0, 1, 0, 2|DLS", 03141000000000000},
    {"PUSH 0, 2, 0, 3|DLM", 01146000000000000},
    {"PUSH 0, 1, 0, 3|DLD", 01152525252525252},
    {"PUSH 0, 1, 0, 3|DLD|DEL", 05252525252525},
    {"PRL row|LOD row", 04000040000003000},
    {"PRL row|IOR row|LOD row", 05000040000003000},
    {"LITC 9|ITI", 9},
    {"RTR", 0},
    {"LITC 9|COM", 9}, /* nothing, in control state */
    {"LITC 9|HP2", 9},
    {"LITC 5|LNG", 03777777777777772},
    {"PUSH 12, 10|LOR", 14},
    {"PUSH 12, 10|LND", 8},
    {"PUSH 12, 10|LQV", 03777777777777771},
    {"LOD row|MOP", 01000040000003000},
    {"LITC 5|MDS", 04000000000000005},
    {"PUSH 2.5, 5 << 45 ^ 1 << 28 ^ 0o2026|CID|OPDC y", 3},
    {"PUSH 2.5|DESC y|CIN", 01142400000000000}, /* the descriptor has no integer bit */
    {"LITC 9|STD y|OPDC y", 9},
    {"LITC 9|SND y|OPDC y|ADD", 18},
    {"LOD row", 05000040000003000},
    {"PUSH -2.5|ISD y|OPDC y", 02000000000000002},
    {"PUSH 2.5|ISN y", 3},
    {"PUSH 2, 2.0|GEQ", 1},
    {"PUSH 2, 2.0|GTR", 0},
    {"PUSH 3, -4|GTR", 1},
    {"PUSH 2, 3|NEQ", 1},
    {"PUSH 3, 2|LEQ", 0},
    {"PUSH -3, 2|LSS", 1},
    {"PUSH 0, 0o2000000000000000|EQL", 1},
    {"PUSH 1, 2|XCH", 1},
    {"LITC 4|DUP|ADD", 8},
    {"PUSH 1, 2|DEL", 1},
    {"PUSH 0o1111122222, 0o3333344444|FTC", 01111133333},
    {"PUSH 0o1111122222, 0o3333344444|FTF", 03333322222},
    {"PUSH 0o1111122222, 0o3333344444|CTC", 01111144444},
    {"PUSH 0o1111122222, 0o3333344444|CTF", 04444422222},
    {"PUSH 1|BFW on|PUSH 2|on:", 1},
    {"PUSH 1, 0|BFC on|PUSH 2|on:", 1},
    {"PUSH 1, 1|BFC on|PUSH 2|on:", 2},
    {"GOTO b|a: PUSH 3|GOTO c|b: BBW a|PUSH 2|c:", 3},
    {"GOTO b|a: PUSH 3|GOTO c|b: PUSH 2|BBC a|PUSH 2|c:", 3}, /* only the last bit counts */
    {"PUSH 1|LFU on|PUSH 2|ALIGN|on:", 1},
    {"PUSH 1, 0|LFC on|PUSH 2|ALIGN|on:", 1},
    {"GOTO b|ALIGN|a: PUSH 3|GOTO c|b: LBU a|PUSH 2|c:", 3},
    {"GOTO b|ALIGN|a: PUSH 3|GOTO c|b: PUSH 0|LBC a|PUSH 2|c:", 3},
    {"LITC 5|SSN", 02000000000000005},
    {"PUSH -5|CHS", 5},
    {"PUSH -5|SSP", 5},
    {"LITC 5|TOP", 1},
    {"LOD row|TOP", 0},
    {"TUS", 1 << 20 | 1 << 21 | 1 << 25}, /* the printers and the SPO */
    {"TIO", 1},
    {"PUSH 0o2025|FBS", 05000000000002027},
    {"MKS|PUSH 3, 4|OPDC p|GOTO on|PROC p, a, b|OPDC a|OPDC b|SUB|RTN|ENDP|on:", 02000000000000001},
    {"PUSH 6|MKS|PUSH 3|OPDC p|GOTO on|PROC p, a|PUSH 1|XIT|ENDP|on:", 6},
    {"OPDC t|GOTO on|THUNK t|PUSH 8|RTS|ENDP|on:", 8},
    {"PUSH 6|MKS|OPDC p|PROC p|PUSH 5 << 45 ^ 0o1002 << 15 ^ on|BRT|ENDP|ALIGN|on:", 6},
    {"LITC 2|LOD row|INX", 05000040000003002},
    {"LOD row|LITC 1|COC", 11},
    {"LOD row|LITC 1|CDC", 05000000000003001},
    {"MKS|PUSH 0, 0|SSF", 01001 << 15},
    {"PUSH list, 5 << 15|LLL|GOTO on|list: WORD 3 << 15 ^ 0o4003, 6 << 15|on:", 05000000000004003},
    {"PUSH 0o1234|DIA 6, 3|ISO 0o23", 023},
    {"PUSH 1, 0o70|DIA 42|CFN 3, on|PUSH 2|on:", 070},
    {"PUSH 1, 0o07|DIA 42|CFD 3, on|PUSH 2|on:", 2},
    {"GOTO b|a: GOTO c|b: PUSH 0o70|DIA 42|CBN 3, a|PUSH 2|c:", 070},
    {"GOTO b|a: GOTO c|b: PUSH 1, 0o70|DIA 42|CBD 3, a|PUSH 2|c:", 1},
    {"LITC 9|NOP", 9},
    {"MKS|OPDC p|GOTO on|PROC p|LITC 9|XRT|STD R+0o1000|XRT|OPDC R+0o1000|RTN|ENDP|on:", 9},
    {"PUSH 0o7000, 0o25|DIA 42|DIB 39|TRB 6", 07250},
    {"PUSH 0o100, 0o2|DIA 45|DIB 39|FCL 3", 1},
    {"PUSH 0o200, 0o2|DIA 45|DIB 39|FCE 3", 1},
    {"MKS|PUSH 0|DESC y|CMN|SEC 5|STC 2|SES 2|TRW 1|CMX|OPDC y", 5},
};

/* Runs with "ABCD1234EFGH5678" as the source and sixteen dots as the destination. */
static const struct {
    const char *code, *destination;
    unsigned tally, toggle;
} character_cases[] = {
    {"TRS 10", "ABCD1234EF......", 0, 0},
    {"TRW 1", "ABCD1234........", 0, 0},
    {"SFS 1|SFD 1|TRW 1", "........EFGH5678", 0, 0},
    {"SFS 9|SRS 2|SFD 9|SRD 2|TRS 2", ".......4E.......", 0, 0},
    {"BSS 6|BSD 12|TRS 1", "..B.............", 0, 0},
    {"TRP \"XYZ\"", "XYZ.............", 0, 0},
    {"TRP \"00\"|SRD 2|TRN 2", "12..............", 0, 0},
    {"TRP \"11\"|SRD 2|TRZ 2", "AA..............", 0, 0},
    {"TRP \"0010\"|SRD 4|TBN 4", "  10............", 0, 0},
    {"TRP \"0\"|SRD 1|BSD 3|BIS 3", "7...............", 0, 0},
    {"TRP \"G\"|SRD 1|BIR 2", "7...............", 0, 0},
    {"TEQ \"A\"", NULL, 0, 1},
    {"TNE \"A\"", NULL, 0, 0},
    {"TEG \"B\"", NULL, 0, 0},
    {"TGR \".\"", NULL, 0, 1},
    {"TEL \"A\"", NULL, 0, 1},
    {"TLS \"1\"", NULL, 0, 1}, /* letters collate below digits */
    {"TAN \"A\"", NULL, 0, 1},
    {"BSS 1|BIT 1", NULL, 0, 1},
    {"TRS 3|SRS 3|SRD 3|CEQ 3", "ABC.............", 0, 1},
    /* The source's word is fetched, still with its full stops, before B is stored over it. */
    {"SDA cell|RSA cell|TRP \"ABCDEFG\"|CEQ 1", "ABCDEFG.........", 0, 1},
    {"CNE 3", NULL, 0, 1},
    {"CEG 3", NULL, 0, 1},
    {"CGR 3", NULL, 0, 1},
    {"CEL 3", NULL, 0, 0},
    {"CLS 3", NULL, 0, 0},
    {"SEC 62|INC 5", NULL, 3, 0},
    {"SEC 9|STC cell|CRF cell|TRS 0", "ABCD1234E.......", 9, 0},
    {"BNS 3|TRS 1|SFS 1|INC 1|ENS", "AC1.............", 3, 0},
    {"BNS 9|TRS 1|JNS on|ENS|on:", "A...............", 0, 0},
    {"BNS 9|TNE \"C\"|JNC on|TRS 1|ENS|on:", "AB..............", 0, 0},
    {"JFW on|TRS 1|on:", NULL, 0, 0},
    {"TEQ \"B\"|JFC on|TRS 1|on:", NULL, 0, 0},
    {"a: TRS 1|TEQ \"1\"|JRC a", "ABCD............", 0, 1},
    {"JFW b|a: TRS 1|JFW c|b: JRV a|c:", "A...............", 0, 0},
    {"SFS 2|SSA cell|SFS 5|RSA cell|TRS 1", "C...............", 0, 0},
    {"SFD 2|SDA cell|SFD 5|RDA cell|TRS 1", "..A.............", 0, 0},
    {"SED cell|SFD 7|TRP \"Q\"|RDA to|SES cell|SFS 7|TRS 1", "Q...............", 0, 0},
    {"SFS 4|SSA cell|SES cell|SFS 5|TSA|TRS 1", "1...............", 0, 0},
    {"SFD 3|SDA cell|SED cell|SFD 5|TDA|TRS 1", "...A............", 0, 0},
    {"SCA cell|JFW a|TRP \"Z\"|JFW b|a: TRS 1|RCA cell|b:", "AZ..............", 0, 0},
    {"SEC 42|STC cell|SES cell|OCV 3", "042.............", 42, 1},
    {"SFS 4|SED cell|ICV 4|SES cell|RDA to|OCV 5", "01234...........", 0, 1},
    {"TRP \"0999\"|SRD 4|SFS 4|FAD 4", "2233............", 0, 0},
    {"TRP \"2000\"|SRD 4|SFS 4|FSU 4", "0766............", 0, 0},
};

static bool seen[256];

static Guest *run(const char *format, const char *code, const char *destination)
{
    char *lines = strdup(code);
    for (char *bar = lines; (bar = strchr(bar, '|'));)
        *bar = '\n';
    Guest *guest = guest_assemblef(&b5500_machine, format, lines, destination);
    free(lines);
    for (EngineKind engine = ENGINE_INTERP; engine <= ENGINE_EAGER; engine++)
        assert_true(tally_start(guest_vm(guest, engine)));
    guest_run_to_halt(guest, 500);
    size_t count;
    const OperationTally **list = tally_list(guest_vm(guest, ENGINE_INTERP), &count);
    for (size_t i = 0; i < count; i++)
        seen[list[i]->instruction.opcode] = true;
    free(list);
    return guest;
}

TEST(word_mode)
{
    unsigned wrong = 0;
    for (size_t i = 0; i < COUNT(word_cases); i++) {
        Guest *guest = run("VAR x, y = 7, row = 0o5000040000003000\n%s\nSTD x\nHALT\n"
                           "ORG 0o3000\nWORD 10, 11, 12, 13%s\n",
                           word_cases[i].code, "");
        uint64_t top = guest_word(guest, guest_symbol(guest, "x"));
        if (top != word_cases[i].top && ++wrong)
            print_error("%s gave %016" PRIo64 "\n", word_cases[i].code, top);
        guest_free(guest);
    }
    assert_int_equal(wrong, 0);
}

TEST(character_mode)
{
    unsigned wrong = 0;
    for (size_t i = 0; i < COUNT(character_cases); i++) {
        const char *expected = character_cases[i].destination;
        Guest *guest = run("MKS\nPUSH 0, 0, source, found, 2\nOPDC p\nHALT\n"
                           "STREAM p, tally, toggle, from, to, cell\nRSA from\nRDA to\n%s\n"
                           "STC tally\nSEC 0\nJFC false\nSEC 1\nfalse: STC toggle\nEXC\nENDP\n"
                           "source: TEXT \"ABCD1234EFGH5678\"\n"
                           "found: TEXT \"................\"\nTEXT \"%s\"\n",
                           character_cases[i].code, expected ? expected : "................");
        const uint64_t *found =
            guest_vm(guest, ENGINE_INTERP)->memory + guest_symbol(guest, "found");
        uint64_t tally = guest_word(guest, 01002), toggle = guest_word(guest, 01003);
        if ((found[0] != found[2] || found[1] != found[3] || tally != character_cases[i].tally ||
             toggle != character_cases[i].toggle) &&
            ++wrong)
            print_error("%s gave %016" PRIo64 " %016" PRIo64 ", tally %" PRIu64 ", toggle %" PRIu64
                        "\n",
                        character_cases[i].code, found[0], found[1], tally, toggle);
        guest_free(guest);
    }
    assert_int_equal(wrong, 0);
}

/* Store for interrupt leaves the stack's top and two control words, and clears R. */
TEST(store_for_interrupt)
{
    Guest *guest = run("%s\nHALT%s\n", "LITC 9|SFI", "");
    assert_int_equal(guest_word(guest, 01001), 9);
    assert_int_equal(guest_word(guest, 01002), 06002000000000000);
    assert_int_equal(guest_word(guest, 01003), 06002000000004000);
    assert_int_equal(guest_word(guest, 02010), 06000000000001003);
    assert_int_equal(guest_register(guest, "R"), 0);
    guest_free(guest);
}

TEST(initiate)
{
    Guest *guest = run("%s\nORG 0o1100\nWORD 6 << 45 | 0o30 << 33, 6 << 45 | 0o4100%s\n",
                       "PUSH 0o6000000000001101|IP1|ORG 0o4100|HALT", "");
    assert_int_equal(guest_register(guest, "NCSF"), 1);
    assert_int_equal(guest_register(guest, "R"), 03000);
    assert_int_equal(guest_register(guest, "S"), 01077);
    guest_free(guest);

    guest = run("%s\nORG 0o33\nHALT%s\n", "SETTING processors, 1|LITC 5|IP2|ITI", "");
    assert_int_equal(guest_word(guest, 010), 5);
    assert_int_equal(guest_register(guest, "C"), 033); /* processor 2 busy */
    guest_free(guest);

    guest =
        run("%s\nd: WORD 5 << 45 | 1 << 40\nORG 0o27\nHALT%s\n", "PUSH d|IIO|a: ITI|GOTO a", "");
    assert_int_equal(guest_word(guest, 014), 00020000000400000); /* MTA is not ready */
    guest_free(guest);
}

TEST(every_syllable_was_tried)
{
    for (unsigned i = 0; i < b5500_machine.opcode_count; i++) {
        const char *name = b5500_machine.opcode_names[i];
        if (!strcmp(name, "SFT") || !strcmp(name, "IFT")) {
            Guest *guest = guest_assemble(&b5500_machine, name);
            assert_int_equal(guest_run(guest, 1), STOP_FAULT);
            guest_free(guest);
        } else if (!seen[i] && strcmp(name, "undefined") != 0) {
            fail_msg("%s has no case", name);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(word_mode), cmocka_unit_test(character_mode),
        cmocka_unit_test(store_for_interrupt), cmocka_unit_test(initiate),
        cmocka_unit_test(every_syllable_was_tried)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
