/* Replays the inputs kept in cases/: the fuzzers' seeds, and each input that once failed. */
#include "tests/fuzz/fuzz.h"
#include "tests/support/guest.h"

#include <glob.h>
#include <string.h>

/* A seed must be accepted, or it would lead the fuzzer nowhere. What a fuzzer found is named
 * found-CAUSE, and need only do no harm. */
TEST(kept_cases_do_no_harm)
{
    static const char folder[] = "tests/fuzz/cases/";
    glob_t paths;
    assert_int_equal(glob("tests/fuzz/cases/*/*", 0, NULL, &paths), 0);
    for (size_t i = 0; i < paths.gl_pathc; i++) {
        const char *path = paths.gl_pathv[i], *place = path + strlen(folder);
        char name[32], bytes[1 << 16];
        snprintf(name, sizeof name, "%.*s", (int)strcspn(place, "/"), place);
        FuzzTarget target = fuzz_target(name);
        FILE *file = fopen(path, "rb");
        assert_true(target.run && file);
        Buffer input = {.data = (uint8_t *)bytes, .size = fread(bytes, 1, sizeof bytes, file)};
        fclose(file);
        if (!target.run(&input, target.machine) && !strstr(path, "/found-"))
            fail_msg("%s is refused", path);
    }
    globfree(&paths);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(kept_cases_do_no_harm)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
