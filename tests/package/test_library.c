/* include/corelift.h, used as an embedder would. The sums are n(n+1)(2n+1)/6, and the PP's
 * instructions and times are those of the 6000 series reference manual. */
#include "corelift.h"
#include "support/text.h"
#include "tests/support/guest.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define SQUARES(n) ((uint64_t)(n) * ((n) + 1) * (2 * (n) + 1) / 6)

static Corelift *load(const char *name, CoreliftEngine engine, const char *path, const char *setup)
{
    CoreliftError error;
    Corelift *machine = corelift_create(name, engine, &error);
    if (!machine || (path && !corelift_load(machine, path, setup, &error)))
        fail_msg("%s", error.text);
    return machine;
}

static uint64_t word_at(const Corelift *machine, const char *symbol)
{
    CoreliftAddress address;
    uint64_t word;
    bool read = corelift_find_address(machine, symbol, &address, NULL) &&
                corelift_read_memory(machine, address, &word, 1, NULL);
    return read ? word : UINT64_MAX;
}

static void assert_refused(bool done, const CoreliftError *error, const char *text)
{
    assert_false(done);
    if (!strstr(error->text, text))
        fail_msg("'%s' lacks '%s'", error->text, text);
}

static void keep_text(void *context, const CoreliftTransfer *transfer)
{
    if (transfer->text)
        buffer_add(context, transfer->text, transfer->text_size);
}

static CoreliftStop run_in_slices(Corelift *machine, uint64_t cycles)
{
    CoreliftStop stop;
    while ((stop = corelift_run(machine, cycles, NULL)) == CORELIFT_PAUSED)
        continue;
    return stop;
}

/* The caller removes the file. */
static void write_file(char *pattern, int suffix, const char *text)
{
    int file = mkstemps(pattern, suffix);
    assert_int_equal(write(file, text, strlen(text)), strlen(text));
    close(file);
}

TEST(a_program_can_be_written_run_and_patched)
{
    const uint64_t loop[] = {01601, 00376}; /* ADN 1, UJN back: a cycle each */
    for (CoreliftEngine engine = CORELIFT_JIT; engine <= CORELIFT_EAGER; engine++) {
        Corelift *pp = load("cdc-pp", engine, NULL, NULL);
        CoreliftAddress start = {"pp0", 0100};
        uint64_t a;
        assert_true(corelift_write_memory(pp, start, loop, 2, NULL));
        assert_true(corelift_write_register(pp, 0, "P", 0100, NULL));
        assert_true(corelift_write_register(pp, 0, "a", 5, NULL));
        assert_int_equal(corelift_run(pp, 1000, NULL), CORELIFT_PAUSED);
        assert_int_equal(corelift_cycles(pp), 1000);
        assert_true(corelift_write_memory(pp, start, &(uint64_t){01603}, 1, NULL));
        assert_int_equal(corelift_step(pp, 21, NULL), CORELIFT_PAUSED);
        assert_int_equal(corelift_steps(pp), 1021);
        assert_true(corelift_read_register(pp, 0, "A", &a, NULL));
        assert_int_equal(a, 5 + 500 + 11 * 3);
        assert_true(engine != CORELIFT_EAGER || corelift_translated_steps(pp) > 1000);
        corelift_destroy(pp);
    }
}

TEST(mistakes_are_refused_with_their_cause)
{
    CoreliftError error;
    uint64_t words[] = {1, 010000};
    size_t count;
    assert_refused(corelift_create("pdp-8", CORELIFT_JIT, &error), &error, "b5500");
    assert_null(corelift_machine_name(1000));
    Corelift *pp = load("cdc-pp", CORELIFT_JIT, "examples/cdc-pp/first.asm", NULL);
    assert_refused(corelift_read_register(pp, 10, "A", words, &error), &error, "no processor 10");
    assert_refused(corelift_read_register(pp, 0, "X", words, &error), &error, "'X'");
    assert_refused(corelift_write_register(pp, 0, "P", 010000, &error), &error, "12 bits");
    assert_refused(corelift_read_memory(pp, (CoreliftAddress){NULL, 07777}, words, 2, &error),
                   &error, "beyond the end");
    assert_refused(corelift_read_memory(pp, (CoreliftAddress){NULL, UINT64_MAX}, words, 2, &error),
                   &error, "beyond the end");
    assert_refused(corelift_write_memory(pp, (CoreliftAddress){NULL, 7}, words, 2, &error), &error,
                   "too wide");
    assert_int_equal(word_at(pp, "7"), 0);
    assert_refused(corelift_attach_callback(pp, "SPO", keep_text, NULL, &error), &error, "LP");
    assert_refused(corelift_attach_file(pp, "CR", "absent.card", &error), &error, "absent.card");
    assert_refused(corelift_order(pp, "wait READY", &error), &error, "set-up file");
    assert_refused(corelift_profile_blocks(pp, NULL, 0, &count, &error), &error, "profile_start");
    assert_refused(corelift_load(pp, "examples/b5500/first.asm", NULL, &error), &error,
                   "for the b5500");
    assert_refused(corelift_load(pp, "examples/cdc-pp/first.asm", "\ntype A", &error), &error,
                   "setup:2:");
    assert_int_equal(word_at(pp, "100"), 0);
    corelift_destroy(pp);
}

TEST(a_fault_is_explained)
{
    CoreliftError why;
    Corelift *machine = load("b5500", CORELIFT_INTERP, NULL, NULL);
    const uint64_t undefined = UINT64_C(05111) << 36; /* IFT, a test syllable */
    assert_true(corelift_write_memory(machine, (CoreliftAddress){NULL, 0200}, &undefined, 1, NULL));
    assert_true(corelift_write_register(machine, 0, "C", 0200, NULL));
    assert_refused(corelift_step(machine, 9, &why) != CORELIFT_FAULT, &why, "5111 at 00200");
    corelift_destroy(machine);
}

TEST(a_callback_hears_its_own_unit_and_the_guest_hears_typing)
{
    Buffer console = {0}, printer = {0};
    Corelift *machine = load("b5500", CORELIFT_JIT, NULL, NULL);
    assert_true(corelift_attach_callback(machine, "spo", keep_text, &console, NULL));
    assert_true(corelift_attach_callback(machine, "LPA", keep_text, &printer, NULL));
    assert_true(corelift_load(machine, "tests/fixtures/echo.asm", NULL, NULL));
    assert_int_equal(corelift_run(machine, CORELIFT_NO_LIMIT, NULL), CORELIFT_HALTED);
    assert_true(corelift_type(machine, "PING\n", NULL));
    assert_int_equal(run_in_slices(machine, 50000), CORELIFT_HALTED);
    assert_true(corelift_attach_callback(machine, NULL, NULL, NULL, NULL));
    assert_true(corelift_order(machine, "type UNHEARD", NULL));
    assert_int_equal(run_in_slices(machine, 50000), CORELIFT_HALTED);
    assert_string_equal(buffer_text(&console), "READY\nPING\n");
    assert_int_equal(printer.size, 0);
    buffer_free(&console);
    corelift_destroy(machine);
}

TEST(a_deck_can_come_from_memory)
{
    /* Select the reader, and read one card's columns to 1000. A is punched 12-1. */
    const uint64_t code[] = {07712, 0702, 07412, 02000, 80, 07112, 01000, 00300};
    Corelift *pp = load("cdc-pp", CORELIFT_JIT, NULL, NULL);
    assert_true(corelift_write_memory(pp, (CoreliftAddress){NULL, 0100}, code, COUNT(code), NULL));
    assert_true(corelift_write_register(pp, 0, "P", 0100, NULL));
    assert_true(corelift_attach_bytes(pp, "CR", "A\n", 2, NULL));
    assert_int_equal(run_in_slices(pp, 1000), CORELIFT_HALTED);
    assert_int_equal(word_at(pp, "1000"), 04400);
    corelift_destroy(pp);
}

TEST(no_output_replaces_a_mounted_medium)
{
    char deck[] = "/tmp/corelift-deck-XXXXXX";
    int file = mkstemp(deck);
    CoreliftError error;
    assert_int_equal(write(file, "A CARD\n", 7), 7);
    Corelift *machine = load("b5500", CORELIFT_JIT, NULL, NULL);
    assert_true(corelift_attach_file(machine, "CRA", deck, NULL));
    assert_true(corelift_profile_start(machine, false, NULL));
    assert_refused(corelift_attach_file(machine, "LPA", deck, &error), &error, "destroy an input");
    assert_refused(corelift_save(machine, deck, &error), &error, "destroy an input");
    assert_refused(corelift_profile_write(machine, "json", deck, &error), &error,
                   "destroy an input");
    assert_int_equal(lseek(file, 0, SEEK_END), 7);
    assert_true(corelift_order(machine, "detach CRA", NULL));
    assert_true(corelift_attach_file(machine, "LPA", deck, NULL));
    assert_int_equal(lseek(file, 0, SEEK_END), 0);
    corelift_destroy(machine);
    close(file);
    unlink(deck);
}

TEST(pauses_do_not_change_a_scripted_run)
{
    char path[] = "/tmp/corelift-XXXXXX.conf", digests[2][CORELIFT_DIGEST_SIZE];
    const uint64_t slices[] = {CORELIFT_NO_LIMIT, 777};
    write_file(path, 5,
               "program " CORELIFT_SOURCE_DIR "/tests/fixtures/echo.asm\n"
               "wait READY\ndelay 900000\ntype ONE\nwait ONE\nidle\ntype TWO\nidle\nstop 7\n");
    for (unsigned i = 0; i < 2; i++) {
        Buffer said = {0};
        Corelift *machine = load("b5500", CORELIFT_INTERP, path, NULL);
        assert_true(corelift_attach_callback(machine, NULL, keep_text, &said, NULL));
        assert_int_equal(run_in_slices(machine, slices[i]), CORELIFT_HALTED);
        assert_string_equal(buffer_text(&said), "READY\nONE\nTWO\n");
        corelift_digest(machine, digests[i]);
        corelift_destroy(machine);
        buffer_free(&said);
    }
    unlink(path);
    assert_string_equal(digests[0], digests[1]);
}

TEST(a_snapshot_goes_on_and_a_profile_adds_up)
{
    char path[] = "/tmp/corelift-XXXXXX";
    CoreliftBlock blocks[16];
    size_t count;
    write_file(path, 0, "");
    Corelift *pp = load("cdc-pp", CORELIFT_JIT, "examples/cdc-pp/first.asm", "define N=20");
    assert_int_equal(corelift_step(pp, 2, NULL), CORELIFT_PAUSED);
    assert_true(corelift_save(pp, path, NULL));
    assert_true(corelift_load(pp, path, NULL, NULL));
    assert_true(corelift_profile_start(pp, true, NULL));
    assert_int_equal(run_in_slices(pp, 100), CORELIFT_HALTED);
    assert_int_equal(word_at(pp, "TOTAL"), SQUARES(20));
    assert_true(corelift_profile_blocks(pp, blocks, COUNT(blocks), &count, NULL));
    assert_string_equal(blocks[0].symbol, "MORE");
    assert_int_equal(blocks[0].executions, 20 * 21 / 2);
    assert_int_equal(blocks[0].cycles, 20 * 21 / 2 * (2 + 4 + 3 + 1));
    uint64_t steps = 2;
    for (size_t i = 0; i < count; i++)
        steps += blocks[i].steps;
    assert_int_equal(steps, corelift_steps(pp));

    Text folded;
    Error error;
    assert_true(corelift_profile_write(pp, "folded", path, NULL));
    must(text_open(&folded, path, &error), &error);
    unlink(path);
    assert_non_null(strstr(folded.data, ";SQUARE"));
    text_close(&folded);
    assert_true(corelift_profile_start(pp, true, NULL));
    assert_true(corelift_profile_blocks(pp, NULL, 0, &count, NULL));
    assert_int_equal(count, 0);
    corelift_destroy(pp);
}

typedef struct {
    const char *name, *path, *answer_at;
    uint64_t answer;
    CoreliftEngine engine;
    pthread_barrier_t *together;
    uint64_t found, translated;
    char digest[CORELIFT_DIGEST_SIZE];
} Work;

/* Makes no assertion, since cmocka's belong to the main thread. */
static void *do_work(void *argument)
{
    Work *work = argument;
    if (work->together)
        pthread_barrier_wait(work->together);
    Corelift *machine = corelift_create(work->name, work->engine, NULL);
    if (machine && corelift_load(machine, work->path, "define ROUNDS=8", NULL) &&
        run_in_slices(machine, 100000) == CORELIFT_HALTED) {
        work->found = word_at(machine, work->answer_at);
        work->translated = corelift_translated_steps(machine);
        corelift_digest(machine, work->digest);
    }
    corelift_destroy(machine);
    return NULL;
}

static void assert_run_together(Work first, Work second, CoreliftEngine engine)
{
    Work together[] = {first, second}, alone[] = {first, second};
    pthread_barrier_t barrier;
    pthread_t threads[2];
    pthread_barrier_init(&barrier, NULL, 2);
    for (unsigned i = 0; i < 2; i++) {
        together[i].engine = engine;
        together[i].together = &barrier;
        assert_int_equal(pthread_create(&threads[i], NULL, do_work, &together[i]), 0);
    }
    for (unsigned i = 0; i < 2; i++)
        pthread_join(threads[i], NULL);
    pthread_barrier_destroy(&barrier);
    for (unsigned i = 0; i < 2; i++) {
        alone[i].engine = CORELIFT_INTERP;
        do_work(&alone[i]);
        assert_int_equal(together[i].found, together[i].answer);
        assert_string_equal(together[i].digest, alone[i].digest);
        assert_true(engine != CORELIFT_EAGER || together[i].translated > 0);
    }
}

/* This comes first, so that the two threads also race to load LLVM. */
TEST(two_machines_run_in_two_threads)
{
    const Work sieve = {"b5500", "bench/workloads/b5500/sieve.asm", "answer", .answer = 172};
    const Work fib = {"b7700", "bench/workloads/b7700/fibonacci.asm", "answer", .answer = 17711};
    setenv("CORELIFT_ONLY_LLVM", "1", true);
    assert_run_together(sieve, fib, CORELIFT_EAGER);
    unsetenv("CORELIFT_ONLY_LLVM");
    assert_run_together(fib, fib, CORELIFT_JIT);
}

/* An argument names the one test to run. */
int main(int argc, char **argv)
{
    if (argc > 1)
        cmocka_set_test_filter(argv[1]);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(two_machines_run_in_two_threads),
        cmocka_unit_test(a_program_can_be_written_run_and_patched),
        cmocka_unit_test(mistakes_are_refused_with_their_cause),
        cmocka_unit_test(a_fault_is_explained),
        cmocka_unit_test(a_callback_hears_its_own_unit_and_the_guest_hears_typing),
        cmocka_unit_test(a_deck_can_come_from_memory),
        cmocka_unit_test(no_output_replaces_a_mounted_medium),
        cmocka_unit_test(pauses_do_not_change_a_scripted_run),
        cmocka_unit_test(a_snapshot_goes_on_and_a_profile_adds_up)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
