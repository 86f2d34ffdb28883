/* The workloads, and the S-language's operations at their edges. */
#include "tests/b1900/check.h"

#include <stdio.h>

TEST(the_workloads_are_right_and_translated)
{
    static const char *const names[] = {"sieve", "fibonacci",  "strings", "decimal",
                                        "crc",   "interrupts", "polling", "switch"};
    for (unsigned i = 0; i < COUNT(names); i++) {
        char path[64];
        snprintf(path, sizeof path, "bench/workloads/b1900/%s.asm", names[i]);
        assert_true(assert_workload(&b1900_machine, path) > 0.95);
    }
}

static void check_slang(const char *program, const char *after)
{
    char source[512];
    snprintf(source, sizeof source,
             "LIT P TO FA|INCLUDE \"slang.inc\"|SLANG-STOPPED|HALT|P|%s| S-STOP", program);
    check("", source, after);
}

TEST(slang_has_unsigned_values_of_24_bits)
{
    check_slang("S-PUSH 31| S-PUSH 32| S-SUBTRACT", "X=FFFFFF");
    check_slang("S-PUSH HFFFFFF| S-PUSH 3| S-ADD", "X=2");
    check_slang("S-PUSH 1| S-PUSH H800000| S-LESS| S-PUSH 7| S-PUSH 7| S-LESS| S-ADD", "X=1");
}

TEST(slang_gives_each_call_its_own_cells)
{
    check_slang(
        "S-PUSH 5| S-STORE 15| S-CALL Q| S-LOAD 15| S-STOP|Q| S-PUSH 6| S-STORE 15| S-RETURN",
        "X=5");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_workloads_are_right_and_translated),
        cmocka_unit_test(slang_has_unsigned_values_of_24_bits),
        cmocka_unit_test(slang_gives_each_call_its_own_cells),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
