/* The worked problems of Control Data's PP COMPASS course (ALS course 53), with its answers. */
#include "frontend/cdc_pp/cdc_pp.h"
#include "tests/support/guest.h"

#include <stdlib.h>
#include <string.h>

static char *source_of(const char *code)
{
    char *source;
    assert_true(asprintf(&source,
                         "  BASE O\n  ECHO 2,AT=(25,34,100,125,1111,1234,1334,1361,2345),"
                         "WORD=(1234,1111,1111,2222,7777,4321,3333,1234,4444)\n"
                         "  ORG AT\n  CON WORD\n  ORG 4000\n%s\n  UJN *\n",
                         code) > 0);
    for (char *bar = source; (bar = strchr(bar, '|'));)
        *bar = '\n';
    return source;
}

static Guest *run(const char *code)
{
    char *source = source_of(code);
    Guest *guest = guest_assemble(&cdc_pp_machine, source);
    free(source);
    guest_run_to_halt(guest, 10000);
    return guest;
}

/* A afterwards, and a cell with its contents. */
static const struct {
    const char *code;
    unsigned a, cell, word;
} problems[] = {
    {"  LDN 25", 025, 0, 0},
    {"  LDD 25", 01234, 0, 0},
    {"  LDM 100", 01111, 0, 0},
    {"  LDM 100,25", 03333, 0, 0},
    {"  LDI 25", 04321, 0, 0},
    {"  LDM 0,25", 04321, 0, 0},
    {"  LDC -100", 0777677, 0, 0},
    {"  LDM 1111,25", 04444, 0, 0},
    {"  LCN 25", 0777752, 0, 0},
    {"  LDC 123456B|  STD 25B", 0123456, 025, 03456},
    {"  LDC 123456B|  STM 1000B", 0123456, 01000, 03456},
    {"  LDC 123456B|  STI 25B", 0123456, 01234, 03456},
    {"  LDC 123456B|  STM 1000B,25B", 0123456, 02234, 03456},
    {"  LDD 25B|  ADN 25B", 01261, 0, 0},
    {"  LDI 34", 07777, 0, 0},
    {"  LDI 34|  SBN 6", 07771, 0, 0},
    {"  LDD 34", 01111, 0, 0},
    {"  LDD 34|  SBD 34", 0, 0, 0},
    {"  LDM 1234", 04321, 0, 0},
    {"  LDM 1234|  ADI 25", 010642, 0, 0},
    {"  LDM 1234|  ADI 25|  SBI 34", 0643, 0, 0},
    {"  LDM 1234,34", 04444, 0, 0},
    {"  LDM 1234,34|  ADC 123456|  STD 25", 0130122, 025, 0122},
    {"  LDM 100|  ADM 100", 02222, 0, 0},
    {"  LDM 100|  ADM 100|  ADM 100,25", 05555, 0, 0},
    {"  LDM 125,25", 01234, 0, 0},
    {"  LDM 125,25|  SBM 125", 0777011, 0, 0},
    {"  LDM 125,25|  SBM 125|  SBM 100,25", 0773456, 0, 0},
    {"  LDC 123456|  SHN 14", 0561234, 0, 0},
    {"  LDC 123456|  SHN 14|  SHN -11", 0561, 0, 0},
    {"  LDC 123456|  SHN 14|  SHN -11|  SHN 36", 0610005, 0, 0},
    {"  LDM 1361", 01234, 0, 0},
    {"  LDM 1361|  LMN 46", 01272, 0, 0},
    {"  LDC 2345", 02345, 0, 0},
    {"  LDI 25|  SCN 25", 04300, 0, 0},
    {"  LDC 123456|  LMD 25", 0122662, 0, 0},
    {"  LDN 22|  SHN 14|  ADN 55|  LMI 34", 0227722, 0, 0},
    {"  LDC 123456|  SHN -6|  LPC 123456", 01014, 0, 0},
    {"  LDC 123456|  SHN -11|  LMC 123456", 0123575, 0, 0},
    {"  LDM 100|  SHN 6|  LMD 34", 0110011, 0, 0},
    {"  LDM 100,25|  SHN 6|  STM 34,25", 0333300, 01270, 03300},
    {"  LDC 123456|  RAD 34", 0124567, 034, 04567},
    {"  LDC 123456|  AOD 34", 01112, 034, 01112},
    {"  LDC 123456|  SOD 25", 01233, 025, 01233},
    {"  LDC 123456|  RAI 25", 0127777, 01234, 07777},
    {"  LDC 123456|  AOI 34", 010000, 01111, 0},
    {"  LDC 123456|  SOI 34", 07776, 01111, 07776},
    {"  LDC 123456|  RAM 1234", 0127777, 01234, 07777},
    {"  LDC 123456|  AOM 1234", 04322, 01234, 04322},
    {"  LDC 123456|  SOM 1111", 07776, 01111, 07776},
    {"  LDC 123456|  RAM 100,25", 0127011, 01334, 07011},
    {"  LDC 123456|  AOM 25,34", 1, 01136, 1},
    /* The coding examples: a long jump, the return jump, a loop, a move, or, sums and arithmetic.
     */
    {"  LCN 1|  PJN *+3|  LJM ABT|  BSSZ 100|ABT LDN 7", 7, 0, 0},
    {"  LJM 1000|  ORG 1000|  LDN 3|  STD 4|  RJM TAG+1|TAG DATA 100|  DATA 0", 3, 01005, 01004},
    {"  LDN 4|  STD 1|LP AOD 2|  SOD 1|  NJN LP", 0, 2, 4},
    {"  LDC 1000|  STD 15|  LDC 2000|  STD 17|  STM 1076|LOOP LDI 15|  STI 17|  AOD 17|  AOD 15|"
     "  ADC -1077|  NJN LOOP",
     0, 02076, 02000},
    {"  LDM TAG1|  STM AND+1|  LDM TAG|AND LPC **|  LMM TAG|  LMM TAG1|  UJN *|TAG DATA 1264B|"
     "TAG1 DATA 4444B",
     05664, 0, 0},
    {"  LDC 100|  RAM IN+1|  SHN -14|  RAM IN|  SHN 14|  LMM IN+1|  UJN *|IN DATA 12,7756", 0130056,
     0, 0},
    {"  LDC 770000|  ADC 1234|  ADC 2000|  STD 1|  LDC 770000|  ADC 7643|  ADC 7523|  STD 2|"
     "  LDC 770000|  ADC 5|  ADC 7766",
     0777773, 2, 07367},
    {"  LDC 600D|  STD 1|  SHN 4|  SBD 1|  SBD 1|  SBD 1|  STD 3|  SHN -12D", 7800 >> 12, 3,
     7800 & 07777},
    {"  LDN 30D|  STD 10|  LDN 13D|  STD 11|DIV LDD 10|  SBD 11|  MJN OUT|  STD 10|  AOD 12|"
     "  UJN DIV|OUT ADD 11",
     4, 012, 2},
    /* Central memory: A is kept by one word, and ends one past a block. */
    {"  LDC 123400|  CRD 10", 0123400, 0, 0},
    {"  LDN 4|  STD 10|  LDC 123400|  CRM 3000,10", 0123404, 0, 04005},
    {"  LDC 60000|  CWD 25|  CRD 10", 060000, 010, 01234},
};

TEST(problem_sets_and_examples)
{
    for (size_t i = 0; i < COUNT(problems); i++) {
        Guest *guest = run(problems[i].code);
        if (guest_register(guest, "A") != problems[i].a ||
            guest_word(guest, problems[i].cell) != problems[i].word)
            fail_msg("%s gave %06o and %04o", problems[i].code,
                     (unsigned)guest_register(guest, "A"),
                     (unsigned)guest_word(guest, problems[i].cell));
        guest_free(guest);
    }
}

TEST(its_assembly_errors)
{
    static const char *const errors[][2] = {
        {"  LDN -25", "the value -21 is outside 0 to 63"},
        {"  LDM 100|  ADD 100", "the value 64 is outside"},
        {"  LDC 2345|  LPN 1234", "the value 668 is outside"},
        {"  MJN ABT|  BSSZ 100|ABT PSN", "the jump 65 is outside -31 to 31"}};
    for (size_t i = 0; i < COUNT(errors); i++) {
        char *source = source_of(errors[i][0]);
        assert_assembly_error(&cdc_pp_machine, source, errors[i][1]);
        free(source);
    }
}

TEST(vectors)
{
    const char *path = test_data_path("cdc-pp/steps.jsonl");
    assert_vectors_pass(path, ENGINE_INTERP);
    assert_vectors_pass(path, ENGINE_JIT);
    assert_true(assert_vectors_pass(path, ENGINE_EAGER) > 0.8);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(problem_sets_and_examples),
                                       cmocka_unit_test(its_assembly_errors),
                                       cmocka_unit_test(vectors)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
