/* Fields, protection and error correction (manual, section 3). */
#include "support/random.h"
#include "tests/b1900/check.h"

#include <stdio.h>

#define WORDS "@100=1234 @101=5678 @102=9ABC "

/* Each case has 64 bits of its own, and a row that says where and how wide, and what to write. */
static void check_fields(const char *micros, bool reverse, const char *before)
{
    enum {
        CASES = 16 * 25,
        TABLE = 0x10000,
        FIELDS = 0x40000
    };
    char source[512];
    snprintf(
        source, sizeof source,
        "LIT %d TO FA|LIT %d TO FL|ROW|READ 8 BITS TO T INC FA|MOVE T TO CP|READ 24 BITS TO T INC "
        "FA|"
        "READ 24 BITS TO X|MOVE FA TO L|MOVE T TO FA|%s|MOVE L TO FA|WRITE 24 BITS FROM Y INC FA|"
        "COUNT FL DOWN BY 1|IF FL NEQ 0 GO TO ROW",
        TABLE, CASES, micros);
    Guest *guest = prepare(before, source);
    for (uint64_t i = 0; i < CASES; i++) {
        guest_set_bits(guest, FIELDS + 64 * i, 64, random_mix(i));
        guest_set_bits(guest, TABLE + 56 * i, 32,
                       i / 16 << 24 | (FIELDS + 64 * i + 16 + i % 16 + (reverse ? i / 16 : 0)));
        guest_set_bits(guest, TABLE + 56 * i + 32, 24, random_mix(~i));
    }
    guest_run_to_halt(guest, 100000);
    for (uint64_t i = 0; i < CASES; i++) {
        uint64_t shift = 48 - i % 16 - i / 16, mask = ((UINT64_C(1) << i / 16) - 1) << shift;
        assert_int_equal(guest_bits(guest, TABLE + 56 * i + 32, 24),
                         (random_mix(i) & mask) >> shift);
        assert_int_equal(guest_bits(guest, FIELDS + 64 * i, 64),
                         (random_mix(i) & ~mask) | (random_mix(~i) << shift & mask));
    }
    guest_free(guest);
}

TEST(fields_of_every_width_lie_at_every_bit)
{
    check_fields("READ TO Y|WRITE FROM X", false, "");
    check_fields("READ REVERSE TO Y|WRITE REVERSE FROM X", true, "");
    check_fields("MOVE X TO Y|SWAP WITH Y", false, "");
    check_fields("MOVE X TO Y|SWAP REVERSE WITH Y", true, "LR=0 CD=4");
}

TEST(counting_follows_the_access)
{
    check(WORDS "FA=1004 FB=30", "READ 18 BITS TO X INC FA AND DEC FL", "X=8D15 FA=1016 FB=1E");
    check(WORDS "FA=1018", "READ 12 BITS REVERSE TO L DEC FA AND INC FL", "L=456 FA=100C FB=C");
    check(WORDS "FA=1000 T=ABCDEF", "WRITE 28 BITS FROM T INC FA", "@100=ABCD @101=EF78 FA=1018");
}

/* Manual, "Defined Field Read": a clock for each word, and two for a reverse read from bit 0. */
TEST(an_access_takes_a_clock_for_each_word)
{
    check("FA=1000", "READ 16 BITS TO X", "clocks=5");
    check("FA=1001", "READ 16 BITS TO X", "clocks=6");
    check("FA=1009", "READ 24 BITS TO X", "clocks=7");
    check("FA=1000", "READ 8 BITS REVERSE TO X", "clocks=6");
    check("FA=1008", "WRITE 24 BITS FROM X", "clocks=7");
    check("FA=1008", "SWAP 24 BITS WITH X", "clocks=9");
}

/* Manual, "BR and LR Registers". */
TEST(only_fa_is_tested_and_the_bounds_are_inclusive)
{
    check(WORDS "BR=1000 LR=1000 FA=1000 X=FFFFFF", "WRITE 24 BITS FROM X", "@101=FF78 CD=0");
    check(WORDS "LR=FFF FA=1000", "READ 16 BITS TO X", "X=1234 CD=2");
    check(WORDS "BR=1001 FA=1000", "WRITE 16 BITS FROM X INC FA", "@100=1234 CD=1 FA=1010");
    check(WORDS "BR=1001 FA=1000 CD=4", "WRITE 16 BITS FROM X", "@100=0 CD=5");
    check(WORDS "FA=1000", "MOVE 0 TO LR|SWAP 16 BITS WITH X", "@100=1234 X=1234 CD=1");
}

TEST(bits_beyond_memory_read_as_zero)
{
    check("memory:80 @FFFF=ABCD FA=FFFF8", "READ 16 BITS TO X", "X=CD00 PERM=4 CD=8");
    check("memory:80 FA=FFFF8 X=1234", "WRITE 16 BITS FROM X", "@FFFF=12 @10000=0 PERM=4");
    check("@FFFFF=ABCD FA=4", "READ 12 BITS REVERSE TO X", "X=CD7 PERM=0");
    check_stop("memory:80", "LIT H100000 TO A", STOP_FAULT, "beyond the end", "PERM=4 A=100000");
}

/* Table 3-3, with S1 as the highest bit. */
static const uint8_t syndromes[22] = {0x34, 0x32, 0x31, 0x2C, 0x29, 0x26, 0x25, 0x23,
                                      0x1C, 0x1A, 0x19, 0x16, 0x13, 0x0E, 0x0D, 0x0B,
                                      0x20, 0x10, 0x08, 0x04, 0x02, 0x01};

/* Where a bit of the 22 lies in a diagnostic read or write (figure 3-3). */
static uint64_t raw_bit(unsigned bit)
{
    return UINT64_C(1) << (bit < 16 ? bit : 39 - bit);
}

TEST(every_single_error_is_corrected_and_every_double_one_found)
{
    Guest *guest = prepare("FA=10000 FB=FD",
                           "ROW|READ 24 BITS TO Y|MOVE FA TO S1A|LIT H1000 TO FA|LIT HC35A TO X|"
                           "WRITE 16 BITS FROM X|DIAGNOSE READ TO X|MOVE XEOY TO X|DIAGNOSE WRITE "
                           "FROM X|READ 16 BITS TO T|DIAGNOSE LOG|"
                           "MOVE S1A TO FA|WRITE 24 BITS FROM Y INC FA|WRITE 16 BITS FROM T INC "
                           "FA|COUNT FL DOWN BY 1|IF FL NEQ 0 GO TO ROW");
    for (unsigned i = 0, row = 0x10000; i < 22; i++)
        for (unsigned j = 0; j <= i; j++, row += 40)
            guest_set_bits(guest, row, 24, raw_bit(i) | raw_bit(j));
    guest_run_to_halt(guest, 100000);
    for (unsigned i = 0, row = 0x10000; i < 22; i++) {
        for (unsigned j = 0; j < i; j++, row += 40)
            assert_int_equal(guest_bits(guest, row, 24), 0x474000 | (syndromes[i] ^ syndromes[j]));
        assert_int_equal(guest_bits(guest, row, 24), 0x174000 | syndromes[i]);
        assert_int_equal(guest_bits(guest, row + 24, 16), 0xC35A);
        row += 40;
    }
    guest_free(guest);
}

TEST(check_bits_are_complemented_parities)
{
    check("FA=1000 @101=FFFF @102=1",
          "DIAGNOSE READ TO X|COUNT FA UP BY 16|DIAGNOSE READ TO Y|COUNT FA UP BY 31|DIAGNOSE READ "
          "TO T",
          "X=FD0000 Y=FDFFFF T=2C0001");
}

TEST(an_injected_fault_is_corrected_but_not_written_back)
{
    check(WORDS "FA=1000 fault_address:100 fault_bits:8", "READ 16 BITS TO X|DIAGNOSE LOG",
          "X=1234 @100=123C Y=17402C PERM=2 CD=8");
    check(WORDS "FA=1000 fault_address:100 fault_bits:10000",
          "READ 1 BIT TO X|READ 1 BIT TO X|DIAGNOSE LOG|MOVE Y TO X|DIAGNOSE LOG",
          "X=974020 Y=70000");
    check(WORDS "FA=1000 fault_address:100 fault_bits:3 fault_cycle:E",
          "READ 16 BITS TO X|NOP|READ 16 BITS TO Y", "X=1234 Y=1237 PERM=3");
    check("fault_bits:1", "MOVE 6 TO X", "X=6 PERM=2");
    check_stop("fault_address:3 fault_bits:3", "NOP", STOP_FAULT, "uncorrectable",
               "PERM=3 steps=0");
}

TEST(a_write_corrects_a_word_or_marks_it_bad)
{
    check(WORDS "FA=1000 fault_address:100 fault_bits:8",
          "WRITE 4 BITS FROM X|DIAGNOSE LOG|MOVE Y TO T|READ 16 BITS TO X|DIAGNOSE LOG",
          "@100=0234 T=1F402C Y=70000");
    check(WORDS "FA=1000 fault_address:100 fault_bits:3",
          "WRITE 4 BITS FROM X|DIAGNOSE LOG|READ 16 BITS TO X|DIAGNOSE LOG", "Y=47403F");
    check(WORDS "FA=1000 fault_address:100 fault_bits:3", "WRITE 16 BITS FROM X|READ 16 BITS TO X",
          "PERM=0");
}

/* Manual, "Defined Field Write". */
TEST(widths_over_24_force_the_check_bits)
{
    for (unsigned width = 25; width < 32; width++) {
        char source[128];
        snprintf(source, sizeof source,
                 "WRITE %u BITS FROM T|DIAGNOSE LOG|READ 8 BITS TO X|DIAGNOSE LOG", width);
        check("FA=1008 T=ABCDEF fault_address:100 fault_bits:30000", source,
              width == 25 || width == 29 ? "@100=AB @101=CDEF Y=70000 PERM=0"
                                         : "@101=CDEF Y=47403F");
    }
    check("FA=1000", "WRITE 28 BITS FROM T|READ 24 BITS TO X", "PERM=0");
    check("FA=1000", "WRITE 26 BITS FROM T|READ 8 BITS TO X|DIAGNOSE LOG", "Y=47403F");
}

/* Manual, "PERM Register". */
TEST(a_worse_error_replaces_the_one_in_the_log)
{
    const char *faults = "FA=1000 fault_address:102 fault_bits:1";
    check(
        faults,
        "WRITE 26 BITS FROM T|LIT H1020 TO FA|READ 1 BIT TO X|READ 1 BIT REVERSE TO X|DIAGNOSE LOG",
        "Y=47407F");
    check(
        faults,
        "WRITE 26 BITS FROM T|LIT H1020 TO FA|READ 1 BIT REVERSE TO X|READ 1 BIT TO X|DIAGNOSE LOG",
        "Y=47407F");
}

TEST(echoes_come_back_in_y)
{
    check("L=ABCDEF FA=1230",
          "DIAGNOSE ECHO L|MOVE Y TO X|DIAGNOSE ADDRESS|MOVE Y TO T|DIAGNOSE ADDRESS REVERSE",
          "X=ABCDEF T=1240 Y=1220");
    /* Table 4-6: echo port 2 and port 3, and read the latch and the false level. */
    check("X=ABCDEF ports:5",
          "MICRO H0B39|MOVE Y TO T|MICRO H0B3A|MOVE Y TO L|MICRO H0B18|MOVE Y TO FA|MICRO H0B1A",
          "T=ABCDEF L=0 FA=ABCDEF Y=0");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(fields_of_every_width_lie_at_every_bit),
        cmocka_unit_test(counting_follows_the_access),
        cmocka_unit_test(an_access_takes_a_clock_for_each_word),
        cmocka_unit_test(only_fa_is_tested_and_the_bounds_are_inclusive),
        cmocka_unit_test(bits_beyond_memory_read_as_zero),
        cmocka_unit_test(every_single_error_is_corrected_and_every_double_one_found),
        cmocka_unit_test(check_bits_are_complemented_parities),
        cmocka_unit_test(an_injected_fault_is_corrected_but_not_written_back),
        cmocka_unit_test(a_write_corrects_a_word_or_marks_it_bad),
        cmocka_unit_test(widths_over_24_force_the_check_bits),
        cmocka_unit_test(a_worse_error_replaces_the_one_in_the_log),
        cmocka_unit_test(echoes_come_back_in_y),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
