/* STRAP, against the code in period listings and the examples of the Customer Engineering manual.
 */
#include "support/random.h"
#include "tests/ibm7030/cases.h"

#include <string.h>

static const char symbols[] =
    "DOG = (8)107.\nFOX = (8)111.\nROS = (8)22355.\nFPK80 = (8)22121.\nFPK1 = (8)22006.\n"
    "X1AERR = (8)144.\nXERROR = (8)133.\nCHARLIE = (8)101.40\nX5ERR = (8)166.\n"
    "I6086A = (8)21372.40\nCW = (8)54.\n";

/* From the listings of IBM's diagnostics, of the MCP and of STRAP itself. */
/* clang-format off */
static const char *const printed[][2] = {
    {"L(N),DOG", "107.00 60"}, {"+(N),DOG+1.", "110.00 20"}, {"ST(N),FOX", "111.00 E0"},
    {"M-A(U),ROS", "22355.70 A0"}, {"*+(U),FPK80", "22121.43 A0"}, {"/(U),FPK1", "22006.41 E0"},
    {"DL(U),FPK1", "22006.44 60"}, {"SRTA(U),ROS", "22355.66 E0"}, {"SHF(U),3", "600.47 20"},
    {"E+I(U),+6", "1400.47 60"}, {"KV,$13,1.0($14)", "1.32 9E"}, {"SC,$X13,$X12", "34.33 50"},
    {"SVA,$X5,$IA", "2.13 D0"}, {"V+I,$X14,1.0", "1.35 05"}, {"KCI,$15,2.0", "2.37 0A"},
    {"RCZ,$X0", "20.06 00"}, {"Z,2.0($15)", "2.22 0F"}, {"B,1.00($15)", "1.10 0F"},
    {"CBH,$1,X1AERR", "144.02 C8"}, {"CBZ,$1,XERROR", "133.02 4A"}, {"BZXCZ,CHARLIE", "101.70 40"},
    {"BUNRJZ,X5ERR", "166.03 C6"}, {"SIC,$15", "37.00 80"}, {"BE,I6086A", "21372.40 00"},
    {"BB1,$TF,$+1.", "13.43 80 014531.34 0E"}, {"T,$1,0.0($5),1.0($5)", "0.00 85 000001.02 25"},
    {"SWAPI,1,CW,CW+1.0", "54.00 80 000055.02 E0"}, {"REL(SEOP),0.0($1)", "0.00 81 000000.33 00"},
    {"L(BU,26),$TC,-60", "1.34 80 032042.20 50"}, {"LI(BU,6),(2)001010", "120000.00 80 406000.20 50"},
    {"/I(BU,6),60,-60", "740000.00 80 406042.21 D0"}, {"ST(BU,4)(V+IC),.8($7)", "0.10 87 204000.20 D0"},
    {"M+1(BU,18),1.32($15)", "1.40 8F 022000.22 B0"}, {"KF(V+I)(BU,24),.29($1)", "0.35 81 130000.23 10"},
    {"LCV(DU,8,4),$LZC+.3,46", "7.24 80 010427.24 30"}, {"CM0000(BU,6),-.6($12)", "777777.72 8C 006000.00 F0"},
    {"CT0110(BU,3),$FT+.61", "16.75 80 003000.15 70"}, {"SF(BU,18,3),$12+.28", "34.34 80 022300.12 F0"},
    {"CW(CDSC),510.,2,510", "776.00 60 000040.01 FE"}, {"W(SEOP),19.32,569", "23.40 80 001071.13 00"},
    {"SHFL(U),1", "200.67 20"}, {"C-I,$X6,1", "1.15 08"}};

/* The manual's examples, and the first word of each as its text describes it. */
static const struct {
    const char *source;
    uint64_t word;
} examples[] = {
    {"  DD(N), 54.73 E 4", 0x028859E400000000},
    {"  DD(N), -54.73 E 4 S 5", 0x028859E40000000D},
    {"  DD(U), 17", 0x0600000000000110},
    {"  DD(U), 17X-35", 0x0470000000000110},
    {"  DD(U), 17.5", 0x00A8C00000000000},
    {"  DD(U), (F21) - 343.7, (F10) 432", 0x03600002AF666668},
    {"  (F15)DD(U), 767.52 X-12 S11", 0x0190000017FC28F9},
    {"  (F7)DD(B, ,4), .005E3S13", 0x280B},
    {"  (2)DD(B, 16, 8), 110101S377, 11101110S201", 0x35FFEE8100000000},
    {"  DD(D), -9534812", 0x95348128},
    {"  (2)DD(D, 20), 111010001101S7", 0x3725700000000000},
    {"  DD(D, , 8), 432E3", 0x0004030200000000},
    {"  DD(DU,32), 8430051, (8) 77241", 0x0843005100032417},
    {"  (AQ)DD(BU, 60, 6),DO NOT PANIC Q", 0xD26025993027C65E},
    {"  (IQSS)DD(BU, 32, 8),DOG EAT DOG S", 0x33493900352D5300},
    {"  CF, (2)1000000; CF, (8)100", 0x0010000000100000},
    {"  VF, (8)7436.(10)60 + 9", 0x03C7C50000000000},
    {"  VF, 505.17; VF, 0.32337", 0x007E5100007E5100},
    {"  EXT(18, 47) + (B, 18, 7), 73.16", 0x420025C000000000},
    {"SAM DDI (DU, 12), 392\n  LI, SAM", 0x3920008086401450},
    {"SAM SYN(N), 1000.0\nFLAG SYN(BU, 3, 8), .61\n  L, SAM + FLAG", 0x00FA3D8001801050},
    {"JOE DR(BU, 8, 8), (2)\n  DD(BU,8), 1 ' a remark; DD(BU,8), 2", 0x0000010200000000},
    {"  NOP; CNOP", 0x0000180000001800},
    {"  TAIL,X\nJOE VF,JOE$\n  TAIL\nJOE VF,JOE$X", 0x0008600000084000},
    /* These are from the STRAP-II manual. */
    {"  E+I, (.8)41", 0x1480276000000000},
    {"DATA = 64.\n  +(BU), DATA(.23)4, 20", 0x0010048000029010},
    {"DATA = 64.\n  +(BU), DATA, 20(.23)4", 0x0010048000029010},
    {"  DD(N), 572(.59)1", 0x0148F00000000010},
    {"  DD(N), 1(.63,2)1011", 0x002800000000000B},
    {"  (8)DD(BU), 4762(.10)707(10,.20)34", 0x38E11000000009F2},
    {"  VF, (200*50).", 0x09C4000000000000},
    {"  VF, 2.0*2.0", 0x0040000000000000},
    {"  EXT(18,,30) + (B, 18, 7), 73.16", 0x420025C000000000},
    {"  EXT(,47,30)\n  + (B, 18, 7), 73.16", 0x420025C000000000},
    /* Each fraction is the first 48 bits of the constant, rounded. */
    {"  DD(N), $PI", 0x004C90FDAA221690},
    {"  DD(N), $E", 0x004ADF85458A2BB0},
    {"  DD(N), $M", 0x003DE5BD8A937280},
    {"  DD(N), -$N", 0x000B17217F7D1CF8},
    {"  DD(N), 4*$PI", 0x008C90FDAA221690},
    {"  DD(N), 1/3", 0x003AAAAAAAAAAAB0},
    {"  DD(N), $INF", 0xFFEFFFFFFFFFFFF0},
};

/* Each source makes the same two words as a plainer one. */
static const char *const alike[][2] = {
    {"  B,$MCP; ,$COMM; ,$WS; ,3($2)", "  B,32.; SIC,35.32; SIC,1.33; SIC,.3($2)"},
    {" JOE     ,JOE", "  SIC,33."},
    {"T = 5.\nN = 7\nF SYN(BU,3),.2\n  L,T.F; VF,N.N; VF,$.32", "  L(BU,3),5.2; VF,7.7; VF,35."},
    {"W = 41\n  V+I,1,(W+1)*1.0; LVI,2,(W+1); LVI,3,1.0*(W+1); LCI,4,((W-1)/(3+1))",
     "  V+I,1,42.; LVI,2,21.; LVI,3,42.; LCI,4,10"},
    {"A SYN,5.($3)\nN SYN,(2+3)\n  B,A; B,A.32($6); VF,N", "  B,5.($3); B,5.32($6); VF,5"},
    {"  CW,9.,3,7(.25)1; XW,,,,-4", "  CW(CCR),9.,3,7; XW,,,,4"},
    {"  B,0(.3)-1; B,1.(8)(.5)77; B,0($1)(.5)1", "  B,(8)740000.; B,(8)770001.; B,(8)10000.($1)"},
    {"  DD(BU,8),,5,(.0)1,2*3+1,; DD(BU,8),9", "  DD(BU,48),(16)000580070009"},
    {"  (CC*)DD(BU,,12),B 0/$*", "  (8)DD(BU,12),4200,0,1000,1400,2102"},
    {"  (A*)DD(BU,,6), A*", "  (8)DD(BU,12),0061"},
    {"S Q K    VF,C M SNOW\n C M SNOWVF,S Q K\nC SET J  B,CSETJ\n V C     B,VC",
     "  VF,33.32; VF,33.; B,34.; B,34.32"},
    {"K = 3\nN  EQU   K\nM  SET   K\nLOOP    LVI,1,N+M\nX  SX    ,1,2.", "  LVI,1,6; SX,1,2."},
    {"  SLCR,0\nA DD(BU,24),1\nB DD(BU,6),1\n  SLC,33.; L,B($6)", "  L(BU,6),.24($6)"},
    {"  NOPUN; NOP; DRZ(BU,32),1; PUNORG; RESEQ; $DD(BU),1", "  DD(BU),0,1"},
    {"  TAIL,(2)G; TAIL,F\nA VF,A$G\n  UNTAIL\nA VF,A$F$G\n  TAIL,(2)\nA VF,A", "  VF,33.32; VF,33.; VF,34."},
    {"  LINK", "  LVI,15,34."}};
/* clang-format on */

TEST(period_statements_give_their_printed_code)
{
    for (size_t i = 0; i < COUNT(printed); i++) {
        Guest *guest =
            guest_assemblef(&ibm7030_machine, "%s  SLC,(8)14530.\n  %s\n", symbols, printed[i][0]);
        const char *text = printed[i][1];
        uint32_t first = 0, second = 0;
        assert_true(take_printed(&text, &first));
        take_printed(&text, &second);
        if (guest_word(guest, 014530) != ((uint64_t)first << 32 | second))
            fail_msg("%s gives %016lX", printed[i][0], guest_word(guest, 014530));
        guest_free(guest);
    }
}

TEST(the_manuals_examples_assemble_as_written)
{
    for (size_t i = 0; i < COUNT(examples); i++) {
        Guest *guest = guest_assemblef(&ibm7030_machine, "%s\n", examples[i].source);
        if (guest_word(guest, 33) != examples[i].word)
            fail_msg("%s gives %016lX", examples[i].source, guest_word(guest, 33));
        guest_free(guest);
    }
}

TEST(notations_mean_what_plainer_ones_do)
{
    for (size_t i = 0; i < COUNT(alike); i++) {
        Guest *guest = guest_assemblef(&ibm7030_machine, "%s\n", alike[i][0]);
        Guest *plain = guest_assemblef(&ibm7030_machine, "%s\n", alike[i][1]);
        for (unsigned at = 33; at < 35; at++)
            if (guest_word(guest, at) != guest_word(plain, at))
                fail_msg("%s gives %016lX at %u", alike[i][0], guest_word(guest, at), at);
        guest_free(guest);
        guest_free(plain);
    }
}

/* Some bits of some instructions mean nothing, so the text is compared and not the bits. */
TEST(disassembled_text_assembles_to_the_same)
{
    enum {
        WORDS = 3000,
        FIRST = 64
    };
    Guest *original = guest_create(&ibm7030_machine);
    Random random = {1961};
    Buffer source = {0};
    Instruction a, b;
    for (unsigned at = FIRST; at < FIRST + WORDS; at++) {
        uint64_t word = random_next(&random);
        word &= ~(random_next(&random) & 0x000000F000000070);
        guest_set_word(original, at, at % 2 ? word : with(word, BITS(24, 4), 8));
        ibm7030_machine.decode(guest_vm(original, ENGINE_INTERP), 0, 2 * at, &a);
        buffer_printf(&source, "  SLC,%u.; %s\n", at, a.text);
    }
    Guest *copy = guest_assemble(&ibm7030_machine, buffer_text(&source));
    for (unsigned at = FIRST; at < FIRST + WORDS; at++) {
        ibm7030_machine.decode(guest_vm(original, ENGINE_INTERP), 0, 2 * at, &a);
        ibm7030_machine.decode(guest_vm(copy, ENGINE_INTERP), 0, 2 * at, &b);
        assert_string_equal(a.text, b.text);
    }
    buffer_free(&source);
    guest_free(copy);
    guest_free(original);
}

TEST(mistakes_are_named)
{
    static const char *const mistakes[][2] = {{"  LXX,$1,0\n", "unknown operator 'LXX'"},
                                              {"  LX,$16,0\n", "'$16' is not a system symbol"},
                                              {"  CB,$1,0($2)\n", "index register 2"},
                                              {"  B,NOWHERE\n", "'NOWHERE' is not defined"},
                                              {"  L(BU,65),0\n", "field length 65"},
                                              {"  L(BU),0,128\n", "offset 128"},
                                              {"  LI(BU,4),16\n", "does not fit"},
                                              {"  DD(DU,8),100\n", "does not fit"},
                                              {"  DD(N),1E400\n", "out of the floating-point"},
                                              {"  DD(B),1.5\n", "(Fn)"},
                                              {"  LX,$1,0,0\n", "too many fields"},
                                              {"  B(SEOP),0\n", "does not go with"},
                                              {"  B,(8)19\n", "not a digit"},
                                              {"  B,0(.32)1\n", "beyond the 32 bits"},
                                              {"  SLC,40.(.3)1\n", "makes no code"},
                                              {"  B,(1+2*3\n", "')' is missing"},
                                              {"  LVI,1,0($2)\n", "cannot be indexed"},
                                              {"  DD(N),1/0\n", "divisor is zero"},
                                              {"  DD(N),$Q\n", "is not $PI"},
                                              {"  TAIL,(11)A\n", "the level 11"},
                                              {"  EXT(0,5)\n", "has no statement"},
                                              {"  (A*)DD(BU),NO END\n", "does not end with"}};
    for (size_t i = 0; i < COUNT(mistakes); i++)
        assert_assembly_error(&ibm7030_machine, mistakes[i][0], mistakes[i][1]);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(period_statements_give_their_printed_code),
        cmocka_unit_test(the_manuals_examples_assemble_as_written),
        cmocka_unit_test(disassembled_text_assembles_to_the_same),
        cmocka_unit_test(notations_mean_what_plainer_ones_do),
        cmocka_unit_test(mistakes_are_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
