/* A host program as a unit, and its breakpoints. A run with a medium is the measure of one with a
 * device; the holes of A are 12-1. */
#include "corelift.h"
#include "tests/support/guest.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef struct {
    const char *machine, *reader, *printer;
    const char *read_card; /* to the word or words at `card` */
} Case;

static const Case cases[] = {
    {"b5500", "CRA", "SPO",
     " SETTING timer, 0\n ORG 0o27\n HALT\n ORG 0o200\n START\n REG R, 0\n REG S, 0o100\n"
     " LITC order\n IIO\nwait: ITI\n GOTO wait\n"
     "order: WORD 5 << 45 | 10 << 40 | 1 << 23 | card\ncard: WORD 0\n"},
    {"b7700", "CR", "LP",
     " INCLUDE \"supervisor.inc\"\nmain: CALL begin\n ENTR\n CALL transfer\n PUSH 10\n"
     " PUSH 14 << 20 | 0x8000\n PUSH 1 << 44 | 1 << 41\n PUSH 0x22 << 40\n ENTR\n STOP\n"},
    {"ibm7030", "CR", "LP",
     " RD,$RDR,ORDER\n BD,$\n CNOP\nORDER CW(CR),CARD,15\nCARD DD(BU,64),0\n"},
    {"b1900", "CR", "LP",
     " MOVE 24 TO CP\n MOVE MAXS TO LR\n SET CA TO IO-READER\n LIT CARD TO FA\n CALL IO-READ\n "
     "HALT\n"
     " INCLUDE \"io.inc\"\nCARD\n TEXT \"XXXX\"\n"},
    {"cdc-pp", "CR", "LP",
     " BASE O\n FNC 702,12\n ACN 12\n LDC 120\n IAM CARD,12\n UJN *\nCARD CON 0\n"}};

#define MUST(call) assert_string_equal((call) ? "" : error.text, "")

typedef struct {
    uint64_t time; /* 0 leaves it as it is */
    uint64_t first_item;
    unsigned reads, times;
    Buffer text;
} Device;

static void play(void *context, CoreliftRecord *record)
{
    Device *device = context;
    if (record->question == CORELIFT_TIME) {
        device->times++;
        record->cycles = device->time ? device->time : record->cycles;
    } else if (record->question == CORELIFT_WRITE) {
        buffer_add_text(&device->text, record->text);
    } else {
        device->reads++;
        record->items[0] = device->first_item;
        if (!device->first_item)
            strcpy(record->text, "ABCDEFGH");
        record->ready = false;
    }
}

static Corelift *load(const char *name, CoreliftEngine engine, const char *file, const char *text)
{
    CoreliftError error;
    Corelift *machine = corelift_create(name, engine, &error);
    MUST(machine && (text ? corelift_load_text(machine, file, text, NULL, &error)
                          : corelift_load(machine, file, NULL, &error)));
    return machine;
}

static void finish(Corelift *machine, uint64_t slice)
{
    CoreliftError error;
    CoreliftStop stop;
    while ((stop = corelift_run(machine, slice, &error)) == CORELIFT_PAUSED)
        continue;
    MUST(stop == CORELIFT_HALTED);
}

static uint64_t card_word(const Corelift *machine, const Case *it)
{
    CoreliftError error;
    CoreliftAddress address;
    uint64_t word = 0;
    const char *name = !strcmp(it->machine, "b7700")   ? "8000"
                       : !strcmp(it->machine, "b5500") ? "card"
                                                       : "CARD";
    MUST(corelift_find_address(machine, name, &address, &error) &&
         corelift_read_memory(machine, address, &word, 1, &error));
    return word;
}

TEST(a_device_gives_what_a_deck_would)
{
    CoreliftError error;
    for (const Case *it = cases; it < cases + COUNT(cases); it++) {
        Device device = {0};
        Corelift *real = load(it->machine, CORELIFT_INTERP, "read.asm", it->read_card);
        Corelift *played = load(it->machine, CORELIFT_EAGER, "read.asm", it->read_card);
        uint64_t before = card_word(real, it);
        MUST(corelift_attach_bytes(real, it->reader, "ABCDEFGH\n", 9, &error));
        MUST(corelift_attach_device(played, it->reader, play, &device, &error));
        finish(real, CORELIFT_NO_LIMIT);
        finish(played, 1000);
        assert_int_not_equal(card_word(real, it), before);
        assert_int_equal(card_word(played, it), card_word(real, it));
        assert_int_equal(device.reads, 1);
        assert_int_equal(device.times, 1);
        corelift_destroy(real);
        corelift_destroy(played);
    }
}

/* Returns the cycle at which the guest halts, or is found to be spinning. */
static uint64_t read_slowly(const Case *it, uint64_t time)
{
    CoreliftError error;
    Device device = {.time = time};
    Corelift *machine = load(it->machine, CORELIFT_JIT, "read.asm", it->read_card);
    MUST(corelift_attach_device(machine, it->reader, play, &device, &error));
    finish(machine, CORELIFT_NO_LIMIT);
    uint64_t cycles = corelift_cycles(machine);
    corelift_destroy(machine);
    return cycles;
}

TEST(a_device_sets_the_time)
{
    for (const Case *it = cases; it < cases + COUNT(cases); it++) {
        assert_in_range(read_slowly(it, 100), 100, 20000);
        assert_in_range(read_slowly(it, 1000000), 1000000, 1100000);
    }
}

TEST(a_recording_needs_no_device)
{
    char path[] = "/tmp/corelift-XXXXXX", program[64], digests[2][CORELIFT_DIGEST_SIZE];
    CoreliftError error;
    close(mkstemp(path));
    for (const Case *it = cases; it < cases + COUNT(cases); it++) {
        Device device = {.time = 4321};
        snprintf(program, sizeof program, "examples/%s/hello.asm", it->machine);
        Corelift *machine = load(it->machine, CORELIFT_JIT, program, NULL);
        MUST(corelift_record(machine, path, &error) &&
             corelift_attach_device(machine, it->printer, play, &device, &error) &&
             corelift_attach_device(machine, it->reader, play, &device, &error));
        assert_int_equal(corelift_run(machine, 5, NULL), CORELIFT_PAUSED);
        MUST(corelift_set_ready(machine, it->reader, false, &error));
        assert_false(corelift_attach_bytes(machine, it->reader, "", 0, NULL));
        finish(machine, 100);
        assert_non_null(strstr(buffer_text(&device.text), "GREETINGS FROM THE"));
        corelift_digest(machine, digests[0]);
        MUST(corelift_replay(machine, program, NULL, path, &error));
        finish(machine, CORELIFT_NO_LIMIT);
        corelift_digest(machine, digests[1]);
        assert_string_equal(digests[0], digests[1]);
        buffer_free(&device.text);
        corelift_destroy(machine);
    }
    unlink(path);
}

TEST(a_unit_that_is_not_ready_is_not_read_and_a_bad_answer_is_refused)
{
    CoreliftError error;
    for (const Case *it = cases; it < cases + COUNT(cases); it++) {
        for (unsigned ready = 0; ready < 2; ready++) {
            Device device = {.first_item = 010000};
            Corelift *machine = load(it->machine, CORELIFT_INTERP, "read.asm", it->read_card);
            MUST(corelift_attach_device(machine, it->reader, play, &device, &error) &&
                 corelift_set_ready(machine, it->reader, ready, &error));
            CoreliftStop stop = corelift_run(machine, 10000000, &error);
            assert_int_equal(device.reads, ready);
            assert_int_equal(stop == CORELIFT_ERROR, ready);
            assert_true(!ready || strstr(error.text, "wider than 12 bits"));
            corelift_destroy(machine);
        }
    }
}

/* It holds one record, and gives it back. */
typedef struct {
    uint64_t items[512], address;
    size_t count;
} Store;

static void keep(void *context, CoreliftRecord *record)
{
    Store *store = context;
    if (record->question == CORELIFT_WRITE) {
        store->address = record->address;
        store->count = record->count;
        memcpy(store->items, record->items, record->count * sizeof *record->items);
    } else if (record->question == CORELIFT_READ && record->address == store->address) {
        record->count = store->count;
        memcpy(record->items, store->items, store->count * sizeof *record->items);
    }
}

TEST(a_tape_and_a_disk_give_back_what_they_took)
{
    static const struct {
        const char *unit;
        unsigned channel, write, between, read;
        uint64_t first_item;
    } units[] = {{"MT0", 013, 02010, 02030, 02020, 01234 >> 4},
                 {"DK", 0, 01200, 01600, 01000, 01234}};
    CoreliftError error;
    for (unsigned i = 0; i < COUNT(units); i++) {
        char text[512];
        Store store = {0};
        unsigned c = units[i].channel;
        snprintf(text, sizeof text,
                 " BASE O\nC EQU %o\n FNC %o,C\n ACN C\n LDN 2\n OAM DATA,C\n FJM *,C\n DCN C\n"
                 " FNC %o,C\n FNC %o,C\n ACN C\n LDN 2\n IAM CARD,C\n DCN C\n UJN *\n"
                 "DATA CON 1234,5670\nCARD CON 0,0\n",
                 c, units[i].write, units[i].between, units[i].read);
        Corelift *pp = load("cdc-pp", CORELIFT_JIT, "store.asm", text);
        MUST(corelift_attach_device(pp, units[i].unit, keep, &store, &error));
        finish(pp, 1000);
        assert_int_equal(store.items[0], units[i].first_item);
        assert_int_equal(card_word(pp, &cases[4]), 01234);
        corelift_destroy(pp);
    }
}

TEST(points_stop_an_algol_program_and_change_nothing)
{
    const char *text = "BEGIN INTEGER I, SUM;\n"
                       "  PROCEDURE ADD(N); VALUE N; INTEGER N;\n"
                       "    SUM := SUM + N * N;\n"
                       "  FOR I := 1 STEP 1 UNTIL 4 DO\n"
                       "    ADD(I)\n"
                       "END.\n";
    char digests[2][CORELIFT_DIGEST_SIZE];
    CoreliftError error;
    for (unsigned m = 0; m < 2; m++) {
        Corelift *machine = load(cases[m].machine, CORELIFT_EAGER, "squares.alg", text);
        CoreliftAddress sum;
        CoreliftLine line;
        unsigned at_line = 0, on_sum = 0;
        double value;
        assert_false(corelift_add_breakpoint(machine, "99", NULL, &error));
        MUST(corelift_add_breakpoint(machine, "squares.alg:3", &at_line, &error));
        for (unsigned i = 1; i <= 3; i++) {
            assert_int_equal(corelift_run(machine, CORELIFT_NO_LIMIT, NULL), CORELIFT_HIT);
            assert_int_equal(corelift_hit(machine).breakpoint, at_line);
            MUST(corelift_read_variable(machine, "I", &value, &error));
            assert_int_equal(value, i);
        }
        assert_true(corelift_find_line(machine, 0, &line));
        assert_int_equal(line.line, 3);
        assert_string_equal(line.routine, "ADD");
        MUST(corelift_remove_point(machine, at_line, &error) &&
             corelift_find_address(machine, "SUM", &sum, &error) &&
             corelift_add_watchpoint(machine, sum, 1, &on_sum, &error));
        assert_int_equal(corelift_run(machine, CORELIFT_NO_LIMIT, NULL), CORELIFT_HIT);
        assert_int_equal(corelift_hit(machine).watchpoint, on_sum);
        assert_int_equal(corelift_hit(machine).old_word, 1 + 4);
        MUST(corelift_remove_point(machine, on_sum, &error));
        for (unsigned pass = 0; pass < 2; pass++) {
            finish(machine, CORELIFT_NO_LIMIT);
            corelift_digest(machine, digests[pass]);
            MUST(corelift_load_text(machine, "squares.alg", text, NULL, &error));
        }
        assert_string_equal(digests[0], digests[1]);
        corelift_destroy(machine);
    }
}

TEST(a_breakpoint_stops_assembled_code_on_each_pass)
{
    CoreliftError error;
    for (CoreliftEngine engine = CORELIFT_JIT; engine <= CORELIFT_EAGER; engine++) {
        Corelift *pp =
            load("cdc-pp", engine, "count.asm", " LDN 5\nLOOP SBN 1\n NJN LOOP\n UJN *\n");
        CoreliftLine line;
        uint64_t a;
        MUST(corelift_add_breakpoint(pp, engine ? "LOOP" : "count.asm:2", NULL, &error));
        for (unsigned left = 5; left; left--) {
            assert_int_equal(corelift_run(pp, 1000, NULL), CORELIFT_HIT);
            MUST(corelift_read_register(pp, 0, "A", &a, &error));
            assert_int_equal(a, left);
        }
        assert_true(corelift_find_line(pp, 0, &line));
        assert_int_equal(line.line, 2);
        finish(pp, 1000);
        corelift_destroy(pp);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_device_gives_what_a_deck_would),
        cmocka_unit_test(a_device_sets_the_time),
        cmocka_unit_test(a_recording_needs_no_device),
        cmocka_unit_test(a_unit_that_is_not_ready_is_not_read_and_a_bad_answer_is_refused),
        cmocka_unit_test(a_tape_and_a_disk_give_back_what_they_took),
        cmocka_unit_test(points_stop_an_algol_program_and_change_nothing),
        cmocka_unit_test(a_breakpoint_stops_assembled_code_on_each_pass)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
