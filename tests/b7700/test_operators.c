#include "support/random.h"
#include "tests/b7700/cases.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* The manual's operators, but for VARI: each group is a prefix and the names from a code on. */
static const struct {
    unsigned prefix, code;
    const char *names;
} manual[] = {
    {0, 0x00, "VALC"},
    {0, 0x40, "NAMC"},
    {0, 0x80,
     "ADD SUBT MULT DIVD IDIV RDIV NTIA NTGR LESS GREQ GRTR LSEQ EQUL NEQL CHSN MULX "
     "LAND LOR LNOT LEQV SAME - BSET DBST FLTR DFTR ISOL DISO INSR DINS BRST DBRS "
     "BRFL BRTR BRUN EXIT STBR NXLN INDX RETN DBFL DBTR DBUN ENTR EVAL NXLV MKST STFF "
     "ZERO ONE LT8 LT16 PUSH DLET EXCH DUPL STOD STON OVRD OVRN - LOAD LT48 MPCW "
     "SCLF DSLF SCRT DSRT SCRS DSRS SCRF DSRF SCRR DSRR ICVD ICVU SNGT SNGL XTND IMKS "
     "TEED PACD EXSD TWSD TWOD SISO SXSN ROFF TEEU PACU EXSU TWSU TWOU EXPU RTFF HALT "
     "TLSD TGED TGTD TLED TEQD TNED TUND VMOS TLSU TGEU TGTU TLEU TEQU TNEU TUNU VMOM "
     "CLSD CGED CGTD CLED CEQD CNED - - CLSU CGEU CGTU CLEU CEQU CNEU NOOP NVLD"},
    {0x95, 0x42, "JOIN SPLT IDLE SINT EEXI DEXI IGPR - SCNI - - - WHOI"},
    {0x95, 0x84, "PAUS OCRX - NTGD - - - LOG2 - - - INCN"},
    {0x95, 0xA8,
     "SINH - SLMT - FMFR - - MVST - - - - STAG RTAG RSUP RSDN RPRR SPRR RDLK CBON LODT LLLU SRCH "
     "STOP"},
    {0x95, 0xD0, "USND UABD TWFD TWTD SWFD SWTD - TRNS USNU UABU TWFU TWTU SWFU SWTU"},
    {0x95, 0xF0, "SLSD SGED SGTD SLED SEQD SNED - - SLSU SGEU SGTU SLEU SEQU SNEU"},
    {0xD2, 0xD0, "MINS MFLT SFSC SRSC RSTF ENDF MVNU MCHR INOP INSG SFDC SRDC INSU INSC ENDE"},
    {0xEF, 0x00, "FTCH"},
    {0xEF, 0x40, "STOR"},
    {0xEF, 0xE0,
     "LDA LDAI LDB LDBI LDC LDCI VXIT - STA STAI STB STBI STC STCI VEBR - "
     "DLA DLAI DLB DLBI DLC DLCI - - DSA DSAI DSB DSBI DSC DSCI"}};

static const Case *const groups[] = {data_cases, reference_cases, string_cases,
                                     edit_cases, vector_cases,    control_cases};

static bool lists(const char *names, const char *wanted)
{
    for (Name name; take_name(&names, name);)
        if (!strcmp(name, wanted))
            return true;
    return false;
}

static bool passes(const Case *test, const char *name)
{
    Guest *guest = case_open(test, name, "");
    bool agrees =
        case_agrees(guest, guest_run_to(guest, (Limits){1000, VM_NEVER, true}), test, name);
    guest_free(guest);
    return agrees;
}

static void run_group(void **state)
{
    unsigned failures = 0;
    for (const Case *test = *state; test->code; test++) {
        Name name;
        for (const char *names = test->operators; take_name(&names, name);)
            failures += !passes(test, name);
    }
    assert_int_equal(failures, 0);
}

static bool has_case(const char *name, bool interrupted)
{
    for (size_t i = 0; i < COUNT(groups); i++)
        for (const Case *test = groups[i]; test->code; test++)
            if (lists(test->operators, name) &&
                (strpbrk(test->expected, "!^~") != NULL) == interrupted)
                return true;
    return false;
}

TEST(no_operator_is_left_out)
{
    unsigned count = 1; /* VARI, which every variant operator's case uses */
    for (size_t i = 0; i < COUNT(manual); i++) {
        Name name;
        for (const char *names = manual[i].names; take_name(&names, name);) {
            if (*name == '-')
                continue;
            count++;
            if (has_case(name, false) == !strcmp(name, "NVLD"))
                fail_msg("%s has no case that completes", name);
            if (!has_case(name, true))
                fail_msg("%s has no case that is interrupted", name);
        }
    }
    assert_int_equal(count, 225);
}

/* ---- Every engine handles strings a word at a time. This model takes each character alone. ----
 */

enum {
    TEXT = 0x2000,
    TEXT_WORDS = 200,
    TRIALS = 0x3000, /* each has a destination, a source, a count and a delimiter */
    TRIAL_COUNT = 100
};

typedef struct {
    unsigned size, bits; /* as a descriptor has it, and of a character */
    uint8_t characters[TEXT_WORDS * 12];
} Text;

static uint64_t text_word(const Text *text, unsigned index)
{
    uint64_t word = 0;
    for (unsigned i = 0; i < 48 / text->bits; i++)
        word = word << text->bits | text->characters[index * 48 / text->bits + i];
    return word;
}

static uint64_t pointer_to(const Text *text, uint64_t place)
{
    uint64_t per_word = 48 / text->bits;
    return (UINT64_C(0x5E0) | text->size) << 40 | place % per_word << 36 | place / per_word << 20 |
           TEXT;
}

/* The second and third letters of an operator name its relation. */
static bool is_related(const char *name, unsigned first, unsigned second)
{
    const char *relations = first < second   ? "LS LE NE UN"
                            : first > second ? "GT GE NE UN"
                                             : "EQ LE GE UN";
    return lists(relations, (char[]){name[1], name[2], 0});
}

/* Returns the true/false flip-flop. */
static bool model(const char *name, uint8_t *to, const uint8_t *from, size_t count,
                  uint8_t delimiter)
{
    for (size_t i = 0; i < count; i++) {
        if (*name == 'C' && (to[i] != from[i] || i + 1 == count))
            return is_related(name, to[i], from[i]);
        if (*name == 'T' && !is_related(name, from[i], delimiter))
            return false;
        to[i] = from[i];
    }
    return *name == 'T';
}

/* Most characters are the same, so that runs are long. */
static uint8_t any_character(Random *random, const Text *text)
{
    return (uint8_t)(random_one_in(random, 8) ? random_below(random, 1u << text->bits) : 9);
}

static void try_strings(const char *name, Text *text, Random *random)
{
    char code[256];
    snprintf(code, sizeof code,
             "VAR at = %d, all = 5:0x80FFFFF00000;again: REPEAT %d, i;VALC at;PUSH i;ADD;LODT;ENDR;"
             "%s;RTFF;VALC at;INDX all;OVRD;VALC at;PUSH 4;ADD;STON at;PUSH %d;LESS;BRTR again",
             TRIALS, *name == 'C' || name[1] == 'U' ? 3 : 4, name, TRIALS + 4 * TRIAL_COUNT);
    Guest *guest = fixture_open(code);
    bool flags[TRIAL_COUNT];
    for (size_t i = 0; i < sizeof text->characters; i++)
        text->characters[i] = any_character(random, text);
    for (unsigned i = 0; i < TEXT_WORDS; i++)
        guest_set_word(guest, TEXT + i, text_word(text, i));
    for (unsigned i = 0; i < TRIAL_COUNT; i++) {
        uint64_t places = TEXT_WORDS * 48 / text->bits - 100,
                 from = 8 + random_below(random, places);
        uint64_t to = random_one_in(random, 4) ? from - 8 + random_below(random, 16)
                                               : random_below(random, places);
        uint64_t count = random_below(random, 40);
        uint8_t delimiter =
            random_one_in(random, 2) ? 9 : (uint8_t)random_below(random, 1u << text->bits);
        const uint64_t operands[] = {pointer_to(text, to), pointer_to(text, from), count,
                                     delimiter};
        for (unsigned j = 0; j < COUNT(operands); j++)
            guest_set_word(guest, TRIALS + 4 * i + j, operands[j]);
        flags[i] = model(name, text->characters + to, text->characters + from, count, delimiter);
    }
    guest_run_to_halt(guest, 100 * TRIAL_COUNT);
    for (unsigned i = 0; i < TRIAL_COUNT; i++)
        assert_int_equal(guest_word(guest, TRIALS + 4 * i), flags[i]);
    for (unsigned i = 0; i < TEXT_WORDS; i++)
        assert_int_equal(guest_word(guest, TEXT + i), text_word(text, i));
    guest_free(guest);
}

TEST(strings_behave_as_if_taken_a_character_at_a_time)
{
    Random random = {1};
    for (unsigned size = 2; size <= 4; size++) {
        const char *names = "TUND TLSD TGED TGTD TLED TEQD TNED CLSD CGTD CEQD";
        for (Name name; take_name(&names, name);)
            try_strings(name, &(Text){.size = size, .bits = 2 * size}, &random);
    }
}

TEST(codes_are_those_of_the_manual)
{
    Guest *guest = guest_create(&b7700_machine);
    Vm *vm = guest_vm(guest, ENGINE_INTERP);
    for (size_t i = 0; i < COUNT(manual); i++) {
        bool is_vector = manual[i].prefix == 0xEF;
        uint64_t code = manual[i].code, prefix = is_vector ? 0 : manual[i].prefix;
        Name name;
        for (const char *names = manual[i].names; take_name(&names, name); code++) {
            Instruction instruction;
            vm->memory[0] = UINT64_C(3) << 48 | (prefix ? prefix << 8 | code : code << 8) << 32;
            b7700_machine.decode(vm, 0, is_vector ? 6 << 28 : 0, &instruction);
            if (*name != '-' && !lists(instruction.text, name))
                fail_msg("%s is read as %s", name, instruction.text);
        }
    }
    guest_free(guest);
}

TEST(decoding_tells_calls_from_branches)
{
    static const struct {
        uint64_t code, mode;
        Flow flow;
    } cases[] = {{0xAB00, 0, FLOW_CALL}, {0xA300, 0, FLOW_RETURN}, {0xA700, 0, FLOW_RETURN},
                 {0x1002, 0, FLOW_NEXT}, {0xAA00, 0, FLOW_BRANCH}, {0x95B9, 0, FLOW_BRANCH},
                 {0xE100, 5, FLOW_NEXT}, {0xE100, 1, FLOW_BRANCH}};
    Guest *guest = guest_create(&b7700_machine);
    Vm *vm = guest_vm(guest, ENGINE_INTERP);
    for (size_t i = 0; i < COUNT(cases); i++) {
        Instruction instruction;
        vm->memory[0] = UINT64_C(3) << 48 | cases[i].code << 32;
        b7700_machine.decode(vm, 0, cases[i].mode << 28, &instruction);
        assert_int_equal(instruction.flow, cases[i].flow);
    }
    guest_free(guest);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        {"data", run_group, NULL, NULL, (void *)data_cases},
        {"references", run_group, NULL, NULL, (void *)reference_cases},
        {"strings", run_group, NULL, NULL, (void *)string_cases},
        {"edits", run_group, NULL, NULL, (void *)edit_cases},
        {"vectors", run_group, NULL, NULL, (void *)vector_cases},
        {"control", run_group, NULL, NULL, (void *)control_cases},
        cmocka_unit_test(no_operator_is_left_out),
        cmocka_unit_test(strings_behave_as_if_taken_a_character_at_a_time),
        cmocka_unit_test(codes_are_those_of_the_manual),
        cmocka_unit_test(decoding_tells_calls_from_branches)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
