/* IBM's diagnostics of 1961, run from the machine code that their listings print. They are not in
 * the repository: docs/ibm7030.md says where they are and what form the files take. */
#include "tests/ibm7030/cases.h"

#include <glob.h>
#include <stdlib.h>
#include <string.h>

enum {
    AF1C_FAILED = 01304,
    AF1C_CODE = 010000,
    AF1C_CONSTANTS = 022000,
    BM6A_START = 01000
};

typedef struct {
    uint64_t first, end; /* half-word addresses of the code, in a piece of AF1C */
} Extent;

static void set_half(Guest *guest, uint64_t at, uint64_t half)
{
    guest_set_word(guest, at / 2, with(guest_word(guest, at / 2), BITS(at % 2 * 32, 32), half));
}

static uint64_t branch(Op op, uint64_t target)
{
    return placed(HALF(0, 19), target) | placed(BRANCH_OP, ibm7030_operations[op].code);
}

static Extent load_listing(Guest *guest, const char *path)
{
    FILE *file = fopen(path, "r");
    Extent code = {0};
    char line[200], *end;
    assert_non_null(file);
    while (fgets(line, sizeof line, file)) {
        uint64_t at = 2 * strtoull(line, &end, 8);
        if (*end != '.')
            continue;
        at += strtoull(end + 1, &end, 8) / 32;
        const char *text = end;
        bool is_code = at / 2 >= AF1C_CODE && at / 2 < AF1C_CONSTANTS;
        code.first = is_code && !code.first ? at : code.first;
        if (!strchr(text, '.'))
            guest_set_word(guest, at / 2, strtoull(text, NULL, 8));
        for (uint32_t half; take_printed(&text, &half);)
            set_half(guest, at++, half);
        code.end = is_code ? at : code.end;
    }
    fclose(file);
    return code;
}

static const char *path_from(const char *variable)
{
    const char *path = getenv(variable);
    if (!path) {
        print_message("%s is not set\n", variable);
        skip();
    }
    return path;
}

static Guest *load_bm6a(void)
{
    const char *path = path_from("CORELIFT_BM6A");
    Guest *guest = guest_create(&ibm7030_machine);
    guest_configure(guest, "memory", 98304);
    load_listing(guest, path);
    set_half(guest, 2 * 01016 + 1, branch(OP_B, 2 * 01011)); /* the page is torn there */
    guest_set_register(guest, "IC", 2 * BM6A_START);
    return guest;
}

/* The step counts and words are those of another interpreter, written from the same manual. */
TEST(bm6a_finds_no_fault_in_100_passes)
{
    Guest *guest = load_bm6a();
    guest_run(guest, 1673646);
    assert_int_equal(guest_word(guest, 02000), 0x01000000FEFFC000);
    assert_int_equal(guest_word(guest, 0277777), 0x5FFFC000A0000000);
    guest_run_to(guest, (Limits){147561435, VM_NEVER, false});
    assert_null(strstr(guest_output(guest), "O.K."));
    guest_run(guest, 100);
    assert_non_null(strstr(guest_output(guest), "M006"));
    assert_non_null(strstr(guest_output(guest), "O.K."));
    assert_null(strstr(guest_output(guest), "Box"));
    uint64_t translated = guest_vm(guest, ENGINE_JIT)->statistics.translated_steps;
    print_message("%s%lu steps of %lu were translated\n", guest_output(guest), translated,
                  guest_steps(guest));
    assert_true(guest_translated_steps(guest) > guest_steps(guest) / 100 * 99);
    guest_free(guest);
}

TEST(bm6a_reports_a_planted_fault)
{
    Guest *guest = load_bm6a();
    guest_run(guest, 658787);
    assert_int_equal(guest_register(guest, "IC"), 02036);
    guest_set_word(guest, 0200001, 0x40014000BFFE8000);
    guest_run_to(guest, (Limits){921150, VM_NEVER, false});
    assert_non_null(strstr(guest_output(guest), "Box No.4  Addr 200001"));
    assert_non_null(strstr(guest_output(guest), "\nThe Addr obtained is    200005"));
    guest_free(guest);
}

/* A piece that fails stores its counter in word 1310, and branches to 1304. */
TEST(af1c_pieces_pass)
{
    char pattern[4096];
    glob_t found;
    unsigned failed = 0;
    snprintf(pattern, sizeof pattern, "%s/*", path_from("CORELIFT_AF1C"));
    assert_int_equal(glob(pattern, 0, NULL, &found), 0);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        Guest *guest = guest_create(&ibm7030_machine);
        Extent code = load_listing(guest, found.gl_pathv[i]);
        set_half(guest, 2 * AF1C_FAILED, branch(OP_BD, 2 * AF1C_FAILED));
        set_half(guest, code.end, branch(OP_BD, code.end));
        guest_set_register(guest, "IC", code.first);
        guest_run(guest, 1000);
        bool passed = code.end > code.first && guest_register(guest, "IC") == code.end;
        if (passed)
            print_message("%s passes\n", found.gl_pathv[i]);
        else
            print_message("%s fails before %06lo\n", found.gl_pathv[i],
                          get(guest_word(guest, 01310), WORD_ADDRESS));
        failed += !passed;
        guest_free(guest);
    }
    globfree(&found);
    assert_int_equal(failed, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bm6a_finds_no_fault_in_100_passes),
        cmocka_unit_test(bm6a_reports_a_planted_fault),
        cmocka_unit_test(af1c_pieces_pass),
    };
    int failed = cmocka_run_group_tests(tests, NULL, NULL);
    return failed || getenv("CORELIFT_BM6A") || getenv("CORELIFT_AF1C") ? failed : 77;
}
