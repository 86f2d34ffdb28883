/* ALGOL programs through include/corelift.h. Each program's remarks say where its answer is from.
 */
#include "corelift.h"
#include "tests/support/guest.h"

#include <string.h>

#define PROGRAMS "tests/algol/programs/source/"

static const char *const machines[] = {"b5500", "b7700"};

static void keep_text(void *context, const CoreliftTransfer *transfer)
{
    if (transfer->text)
        buffer_add(context, transfer->text, transfer->text_size);
}

static void assert_ends(const char *path, const char *setup, CoreliftStop stop, const char *printed,
                        const char *message)
{
    for (size_t i = 0; i < sizeof machines / sizeof *machines; i++) {
        Buffer text = {0};
        CoreliftError why;
        Corelift *machine = corelift_create(machines[i], CORELIFT_JIT, &why);
        assert_non_null(machine);
        assert_true(corelift_attach_callback(machine, NULL, keep_text, &text, &why));
        if (!corelift_load(machine, path, setup, &why))
            fail_msg("%s", why.text);
        for (unsigned run = 0; run < 2; run++) { /* a job that has ended stays so */
            assert_int_equal(corelift_run(machine, CORELIFT_NO_LIMIT, &why), stop);
            assert_string_equal(why.text, message);
        }
        assert_string_equal(buffer_text(&text), printed);
        corelift_destroy(machine);
        buffer_free(&text);
    }
}

TEST(a_program_is_given_a_file_or_a_deck)
{
    assert_ends(PROGRAMS "standard-input.alg", "file CARDS=" PROGRAMS "standard-input.in",
                CORELIFT_HALTED, " 321\n", "the program ended");
    assert_ends(PROGRAMS "with-deck.alg", "deck " PROGRAMS "run.txt", CORELIFT_HALTED, "  54\n",
                "the program ended");
}

TEST(a_card_file_with_no_data_is_empty)
{
    assert_ends(PROGRAMS "empty-input.alg", NULL, CORELIFT_HALTED, "   0\n", "the program ended");
}

TEST(a_fault_names_its_line)
{
    assert_ends(PROGRAMS "backtrace.alg", NULL, CORELIFT_FAULT, "KEPT\n",
                PROGRAMS "backtrace.alg:11: divide by zero");
}

TEST(a_failed_compilation_gives_its_first_error)
{
    CoreliftError error;
    Corelift *machine = corelift_create("b5500", CORELIFT_INTERP, &error);
    assert_false(corelift_load(machine, PROGRAMS "no-base.alg", NULL, &error));
    assert_non_null(strstr(error.text, "no-base.alg:3:1: error: these cards are patches"));
    corelift_destroy(machine);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_program_is_given_a_file_or_a_deck),
        cmocka_unit_test(a_card_file_with_no_data_is_empty),
        cmocka_unit_test(a_fault_names_its_line),
        cmocka_unit_test(a_failed_compilation_gives_its_first_error)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
