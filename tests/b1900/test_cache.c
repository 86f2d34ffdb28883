/* The cache as a program sees it (manual, section 2, card H). */
#include "tests/b1900/check.h"

#include <stdio.h>

/* Calls a routine, and then makes it give 2 instead of 1. */
#define PATCH "CALL GIVE|MOVE X TO Y|LIT GIVE TO FA|LIT H8002 TO X|WRITE 16 BITS FROM X|"
#define GIVE  "|HALT|ORG H400|GIVE|MOVE 1 TO X|EXIT|ORG H10400|RIVAL|EXIT"

TEST(a_miss_loads_four_micros_in_eight_clocks)
{
    check("", "NOP|NOP|NOP", "cycles=C");
    check("", "NOP|NOP|NOP|NOP", "cycles=15");
    check("", "NOP|NOP|NOP|LIT 5 TO X", "cycles=16 X=5");
    check("CA=1", ".A|DEC CA BY 1 TEST|GO TO -A", "cycles=E");
}

TEST(a_store_leaves_the_old_micro_until_its_block_goes)
{
    check("", PATCH "CALL GIVE" GIVE, "Y=1 X=1 @40=8002");
    check("", PATCH "CLEAR CACHE|CALL GIVE" GIVE, "Y=1 X=2");
    check("", PATCH "LIT BACK TO TAS|LIT RIVAL TO A|BACK|CALL GIVE" GIVE, "Y=1 X=2");
    check("source:1", PATCH "CALL GIVE" GIVE, "Y=1 X=2");
}

/* Each pass costs 2 + 2 + 2 + 3 for its micros, and twice 8 if its halves share a block. */
TEST(addresses_that_differ_only_in_the_key_take_turns)
{
    for (unsigned shared = 0; shared < 2; shared++) {
        char source[128];
        snprintf(source, sizeof source,
                 "LIT FAR TO A|ORG %u|FAR|MOVE 0 TO X|MOVE 0 TO Y|MOVE 0 TO A",
                 shared ? 0x10000 : 0x10040);
        Guest *guest = prepare("", source);
        guest_run(guest, 4);
        uint64_t before = guest_cycles(guest);
        guest_run(guest, 4000);
        assert_int_equal(guest_cycles(guest) - before, 1000 * (9 + 16 * shared));
        guest_free(guest);
    }
}

/* A thousand passes each patch the routine, but only every fourth clears the cache. */
TEST(hot_code_sees_a_patch_only_after_a_clear)
{
    check("FB=3E8",
          "AGAIN|CALL GIVE|MOVE SUM TO Y|LIT GIVE + 8 TO FA|MOVE FL TO X|WRITE 8 BITS FROM X|"
          "SKIP WHEN FLF ANY 3|CLEAR CACHE|COUNT FL DOWN BY 1|IF FL NEQ 0 GO TO AGAIN" GIVE,
          "Y=1E4ED");
}

/* Table 2-7. */
TEST(mssw_is_ored_with_the_source_switch)
{
    check("MSSW=1", "NOP|LIT 1 TO X", "cycles=24");
    check_stop("", "SET MSSW TO 2|NOP|NOP|NOP|NOP", STOP_HALT, "not in the cache", "A=40 steps=4");
    check_stop("source:2", "NOP", STOP_HALT, "not in the cache", "A=0 steps=0");
    Guest *guest = prepare("source:1", "SET MSSW TO 2|COUNT FA UP BY 1");
    guest_run(guest, 101);
    assert_holds(guest, "FA=64 A=20");
    guest_set_register(guest, "MSSW", 0);
    guest_run_to_halt(guest, 2);
    guest_free(guest);
}

TEST(the_cache_micro_reads_and_writes_it)
{
    check("FA=400",
          "CALL GIVE|CACHE READ|MOVE Y TO T|CACHE READ KEY|MOVE Y TO L|CLEAR CACHE|CACHE READ "
          "KEY" GIVE,
          "T=18001 L=100 Y=200");
    check("FA=400 L=8007", "CALL GIVE|CACHE WRITE FROM L|CALL GIVE" GIVE, "X=7 @40=8001");
    check("FA=30800 X=1", "CACHE WRITE FROM X|CACHE READ KEY|MOVE FA TO A", "Y=103 A=30810");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_miss_loads_four_micros_in_eight_clocks),
        cmocka_unit_test(a_store_leaves_the_old_micro_until_its_block_goes),
        cmocka_unit_test(addresses_that_differ_only_in_the_key_take_turns),
        cmocka_unit_test(hot_code_sees_a_patch_only_after_a_clear),
        cmocka_unit_test(mssw_is_ored_with_the_source_switch),
        cmocka_unit_test(the_cache_micro_reads_and_writes_it),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
