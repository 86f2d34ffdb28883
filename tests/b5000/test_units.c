/* The units, from the manual's sections 1 and 4, under all three engines. */
#include "devices/tape.h"
#include "frontend/b5000/b5000.h"
#include "frontend/b5000/io/io.h"
#include "tests/support/guest.h"

enum {
    ORDER = 0300,
    DATA = 03000,
    COPY = 06000,
    RESULT = 014
};

#define UNIT(number) (UINT64_C(5) << 45 | (uint64_t)(number) << 40)
#define TAPE         UNIT(1)
#define WORDS(count) (BIT(21) | BIT(23) | (uint64_t)(count) << 30)
#define READER       (UNIT(10) | BIT(24))

/* It obeys the descriptor in ORDER, and stops at the channel's interrupt: ZP1, which is syllable
 * 2411, halts the B 5500 and is undefined on the B 5000. */
static Guest *channel_program(const Machine *machine)
{
    return guest_assemble(machine, "SETTING timer, 0\nSETTING stop_operator, 1\n"
                                   "ORG 0o25\nSYL 0o2411\nORG 0o27\nSYL 0o2411\n"
                                   "ORG 0o200\nSTART\nREG R, 0\nREG S, 0o100\n"
                                   "LITC 0o300\nIIO\nALIGN\nwait: ITI\nGOTO wait\n");
}

static void run_from(Guest *guest, uint64_t word)
{
    for (EngineKind engine = ENGINE_INTERP; engine <= ENGINE_EAGER; engine++) {
        Vm *vm = guest_vm(guest, engine);
        vm->core.stopped = STOP_NONE;
        vm->machine->set_key(vm, 0, vm->machine->key_at(vm, 0, word));
        vm_disturb(vm);
    }
    assert_int_not_equal(guest_run(guest, 1000000), STOP_MAX_STEPS);
}

/* Returns the error conditions of table 4-1. */
static uint64_t obey(Guest *guest, uint64_t descriptor)
{
    guest_set_word(guest, ORDER, descriptor);
    run_from(guest, 0200);
    return guest_word(guest, RESULT) & mask_of(FIELD(26, 7));
}

/* Obeys it again for as long as the tape is rewinding. */
static uint64_t obey_when_ready(Guest *guest, uint64_t descriptor)
{
    for (unsigned tries = 0; tries < 1000; tries++)
        if (obey(guest, descriptor) != BIT(30))
            break;
    return guest_word(guest, RESULT) & mask_of(FIELD(26, 7));
}

static void assert_takes(Guest *guest, uint64_t descriptor, uint64_t microseconds)
{
    uint64_t start = guest_cycles(guest);
    assert_int_equal(obey(guest, descriptor), 0);
    assert_in_range(guest_cycles(guest) - start, microseconds * 99 / 100, microseconds * 101 / 100);
}

static Guest *with_tape(const Machine *machine)
{
    Guest *guest = channel_program(machine);
    guest_attach_data(guest, "MTA", "", 0);
    return guest;
}

TEST(the_external_control_descriptor_rewinds_and_erases)
{
    Guest *guest = with_tape(&b5000_machine);
    guest_set_word(guest, DATA, 01234);
    assert_int_equal(obey(guest, TAPE | WORDS(1) | DATA), 0);
    assert_int_equal(obey(guest, TAPE | WORDS(1) | DATA), 0);
    assert_int_equal(obey(guest, TAPE | BIT(18) | BIT(25)), 0);
    assert_int_equal(obey_when_ready(guest, TAPE | WORDS(1) | BIT(24) | COPY), 0);
    assert_int_equal(guest_word(guest, COPY), 01234);

    assert_int_equal(obey(guest, TAPE | BIT(18) | BIT(24) | BIT(25)), 0);
    assert_int_equal(obey_when_ready(guest, TAPE | WORDS(1) | BIT(24) | (COPY + 1)), 0);
    assert_int_equal(obey(guest, TAPE | WORDS(1) | BIT(24) | (COPY + 2)), BIT(30));
    assert_int_equal(guest_word(guest, COPY + 1), 01234);
    assert_int_equal(guest_word(guest, COPY + 2), 0);

    assert_int_equal(obey(guest, UNIT(3) | BIT(18) | BIT(25)), BIT(29) | BIT(30));
    assert_int_equal(obey(guest, UNIT(22) | BIT(18) | BIT(24) | BIT(28)), 0);
    assert_string_equal(guest_output(guest), "\n\n");
    guest_free(guest);
}

/* The result is the one that SIMH gives. */
TEST(interrogating_a_tape_at_its_load_point_is_no_error)
{
    Guest *guest = with_tape(&b5500_machine);
    obey(guest, TAPE | WORDS(0));
    assert_int_equal(guest_word(guest, RESULT), 00020000500000000);
    guest_free(guest);
}

TEST(writing_past_the_marker_is_the_end_of_tape)
{
    static const uint8_t frames[TAPE_MAX_FRAMES / 16];
    Guest *guest = with_tape(&b5000_machine);
    for (EngineKind engine = ENGINE_INTERP; engine <= ENGINE_EAGER; engine++)
        while (!tape_past_end(guest_vm(guest, engine), UNIT_MTA))
            tape_write(guest_vm(guest, engine), UNIT_MTA, frames, sizeof frames, PARITY_ODD);
    assert_int_equal(obey(guest, TAPE | WORDS(1) | DATA), BIT(27));
    assert_int_equal(obey(guest, TAPE | WORDS(1) | BIT(22) | BIT(24) | COPY), 0);
    guest_free(guest);
}

TEST(the_result_names_the_last_word_referred_to)
{
    Guest *guest = with_tape(&b5000_machine);
    obey(guest, TAPE | WORDS(5) | DATA);
    assert_int_equal(guest_word(guest, RESULT) & 077777, DATA + 4);
    obey(guest, TAPE | WORDS(5) | BIT(22) | BIT(24) | COPY);
    assert_int_equal(guest_word(guest, RESULT) & 077777, COPY - 4);
    obey(guest, UNIT(22) | WORDS(2) | DATA); /* 120 positions, whatever the reserved bits say */
    assert_int_equal(guest_word(guest, RESULT) & 077777, DATA + 14);
    guest_free(guest);
}

TEST(the_reader_reports_an_invalid_character_and_the_end_of_a_file)
{
    Guest *guest = channel_program(&b5000_machine);
    guest_attach_text(guest, "CRA", "VALID\nNOT ? VALID\n");
    assert_int_equal(obey(guest, READER | DATA), 0);
    assert_int_equal(obey(guest, READER | DATA), BIT(29));
    assert_int_equal(obey(guest, READER | DATA), BIT(30));
    guest_configure(guest, "end_of_file", 1);
    assert_int_equal(obey(guest, READER | DATA), BIT(27));
    guest_free(guest);
}

TEST(paper_tape_reports_its_end_and_its_beginning)
{
    Guest *guest = channel_program(&b5000_machine);
    guest_attach_data(guest, "PRA", "\1\2\3", 3);
    for (uint64_t address = DATA; address < DATA + 2; address++) {
        assert_int_equal(obey(guest, UNIT(18) | WORDS(1) | BIT(24) | address), BIT(27));
        assert_int_equal(guest_word(guest, address), UINT64_C(0010203) << 30);
        assert_int_equal(obey(guest, UNIT(18) | BIT(22) | BIT(23) | BIT(24)), BIT(28));
    }
    guest_free(guest);
}

/* The group mark is the fourth character, and a frame takes 10 ms. */
TEST(punching_all_channels_stops_on_the_control_code_or_the_count)
{
    Guest *guest = channel_program(&b5000_machine);
    guest_attach_data(guest, "PPA", "", 0);
    guest_set_word(guest, DATA, UINT64_C(037) << 24);
    assert_takes(guest, UNIT(18) | BIT(18) | (WORDS(2) & ~BIT(21)) | DATA, 4 * 10000);
    assert_takes(guest, UNIT(18) | BIT(18) | WORDS(2) | DATA, 16 * 10000);
    guest_free(guest);
}

TEST(the_units_have_the_speeds_of_section_1)
{
    const uint64_t minute = 60000000, gap = 750000 / 120, frames = 8000;
    for (unsigned slow = 0; slow < 2; slow++) {
        Guest *guest = with_tape(&b5000_machine);
        guest_configure(guest, "slow_readers", slow);
        guest_configure(guest, "slow_punch", slow);
        guest_configure(guest, "low_density", slow);
        guest_attach_text(guest, "CRA", "A CARD\n");
        guest_attach_data(guest, "CPA", "", 0);
        assert_takes(guest, READER | DATA, minute / (slow ? 200 : 800));
        assert_takes(guest, UNIT(10) | DATA, minute / (slow ? 100 : 300));
        assert_takes(guest, TAPE | WORDS(frames / 8) | DATA,
                     gap + frames * 1000000 / (slow ? 24000 : 66600));
        obey(guest, UNIT(22) | DATA);
        uint64_t start = guest_cycles(guest);
        run_from(guest, guest_symbol(guest, "wait"));
        assert_in_range(guest_cycles(guest) - start, minute / 705, minute / 695);
        guest_free(guest);
    }
}

/* Section 5, PRL. */
TEST(program_release_clears_the_presence_bit_on_the_b5000)
{
    for (unsigned later = 0; later < 2; later++) {
        Guest *guest = guest_assemble(later ? &b5500_machine : &b5000_machine,
                                      "VAR area = 5 << 45 | 0o6000\nREG NCSF, 1\nLITC area\nPRL\n");
        guest_run(guest, 2);
        assert_int_equal(guest_register(guest, "C"), 065);
        assert_int_equal(guest_word(guest, guest_symbol(guest, "area")) >> 45, later ? 5 : 4);
        guest_free(guest);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_external_control_descriptor_rewinds_and_erases),
        cmocka_unit_test(interrogating_a_tape_at_its_load_point_is_no_error),
        cmocka_unit_test(writing_past_the_marker_is_the_end_of_tape),
        cmocka_unit_test(the_result_names_the_last_word_referred_to),
        cmocka_unit_test(the_reader_reports_an_invalid_character_and_the_end_of_a_file),
        cmocka_unit_test(paper_tape_reports_its_end_and_its_beginning),
        cmocka_unit_test(punching_all_channels_stops_on_the_control_code_or_the_count),
        cmocka_unit_test(the_units_have_the_speeds_of_section_1),
        cmocka_unit_test(program_release_clears_the_presence_bit_on_the_b5000)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
