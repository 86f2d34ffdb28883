/* Tapes. The layouts are those of Bob Supnik's "SIMH Magtape Representation and Handling", and of
 * IBM's AWSTAPE. Each image holds a block of three frames, a mark and a block of two. */
#include "tests/media/rig.h"

#include <string.h>

#define SIMH                                                                                       \
    "\3\0\0\0abc\0\3\0\0\0"                                                                        \
    "\0\0\0\0"                                                                                     \
    "\2\0\0\0de\2\0\0\0"

static const struct {
    const char *format;
    unsigned unit;
    const uint8_t *bytes;
    size_t size;
} images[] = {{"simh", MT9, BYTES(SIMH)},
              {"e11", MT9,
               BYTES("\3\0\0\0abc\3\0\0\0"
                     "\0\0\0\0"
                     "\2\0\0\0de\2\0\0\0")},
              {"tpc", MT9,
               BYTES("\3\0abc\0"
                     "\0\0"
                     "\2\0de")},
              {"aws", MT9,
               BYTES("\3\0\0\0\xA0\0abc"
                     "\0\0\3\0\x40\0"
                     "\2\0\0\0\xA0\0de")},
              /* Frames 1, 2, 3 in odd parity, and 4, 5 in even. */
              {"p7b", MT7,
               BYTES("\201\002\103"
                     "\217"
                     "\304\005")},
              {"simh", MT7,
               BYTES("\3\0\0\0\001\002\103\0\3\0\0\0"
                     "\0\0\0\0"
                     "\2\0\0\0\104\005\2\0\0\0")}};

static const uint8_t *frames_for(unsigned unit)
{
    return (const uint8_t *)(unit == MT7 ? "\1\2\3\4\5" : "abcde");
}

static void read_both_ways(Vm *vm, unsigned unit)
{
    const uint8_t *frames = frames_for(unit);
    assert_int_equal(tape_read(vm, unit, true, NULL), TAPE_LOAD_POINT);
    assert_block(vm, unit, false, frames, 3);
    assert_int_equal(tape_read(vm, unit, false, NULL), TAPE_MARK);
    assert_block(vm, unit, false, frames + 3, 2);
    assert_int_equal(tape_read(vm, unit, false, NULL), TAPE_BLANK);
    assert_block(vm, unit, true, frames + 3, 2);
    assert_int_equal(tape_read(vm, unit, true, NULL), TAPE_MARK);
    assert_block(vm, unit, true, frames, 3);
    assert_int_equal(tape_read(vm, unit, true, NULL), TAPE_LOAD_POINT);
}

RIG_TEST(each_format_is_recognised_and_read_both_ways)
{
    for (size_t i = 0; i < 2 * COUNT(images); i++) {
        Buffer image = {0};
        const char *name = i % 2 ? "tape.gz" : "tape";
        buffer_add(&image, images[i / 2].bytes, images[i / 2].size);
        put_buffer(name, &image);
        mount(vm, images[i / 2].unit, name);
        read_both_ways(vm, images[i / 2].unit);
    }
    assert_string_equal(rig_remarks(vm), "");
}

RIG_TEST(each_format_is_written_as_its_layout_says)
{
    for (size_t i = 0; i < COUNT(images); i++) {
        char medium[32];
        unsigned unit = images[i].unit;
        snprintf(medium, sizeof medium, "tape,new,%s", images[i].format);
        mount(vm, unit, medium);
        assert_int_equal(tape_write(vm, unit, frames_for(unit), 3, PARITY_ODD), TAPE_OK);
        assert_int_equal(tape_write(vm, unit, BYTES("\7\7\7\7\7\7\7"), PARITY_ODD), TAPE_OK);
        tape_read(vm, unit, true, NULL); /* which is then written over */
        assert_int_equal(tape_write_mark(vm, unit), TAPE_OK);
        assert_int_equal(tape_write(vm, unit, frames_for(unit) + 3, 2, PARITY_EVEN), TAPE_OK);
        assert_file("tape", images[i].bytes, images[i].size);
        unit_detach(vm, unit);
    }
}

RIG_TEST(an_option_overrides_the_guess)
{
    put_file("tape", BYTES("\0\0\0\0"));
    mount(vm, MT9, "tape,tpc");
    for (unsigned i = 0; i < 2; i++)
        assert_int_equal(tape_read(vm, MT9, false, NULL), TAPE_MARK);
    put_file("tape", BYTES(SIMH));
    assert_refused(vm, MT9, "tape,aws", "not a tape image in the aws format");
    put_file("tape", BYTES("\x7f"
                           "ELF\2\1\1\0\xff\xfe\xfd"));
    assert_refused(vm, MT9, "tape", "not a tape image");
}

/* With only even lengths, SIMH's and E11's images are the same. */
RIG_TEST(an_unpadded_unit_goes_on_without_padding)
{
    put_file("tape", BYTES("\2\0\0\0de\2\0\0\0"));
    mount(vm, MTU, "tape,rw");
    tape_read(vm, MTU, false, NULL);
    tape_write(vm, MTU, BYTES("x"), PARITY_UNKNOWN);
    assert_file("tape", BYTES("\2\0\0\0de\2\0\0\0\1\0\0\0x\1\0\0\0"));
}

RIG_TEST(simhs_gaps_errors_and_end_of_medium)
{
    put_file("tape", BYTES("\xFE\xFF\xFF\xFF"
                           "\2\0\0\x80no\2\0\0\x80"
                           "\2\0\0\0ok\2\0\0\0"
                           "\xFF\xFF\xFF\xFF"
                           "rubbish"));
    mount(vm, MT9, "tape");
    assert_contains(rig_remarks(vm), "7 bytes follow the end of the medium");
    assert_int_equal(tape_read(vm, MT9, false, NULL), TAPE_BAD_BLOCK);
    assert_block(vm, MT9, false, BYTES("ok"));
    assert_int_equal(tape_read(vm, MT9, false, NULL), TAPE_BLANK);
}

RIG_TEST(long_blocks)
{
    static const uint8_t frames[70000];
    Buffer image = {0};
    buffer_add(&image, BYTES("\xFF\xFF\0\0\x80\0"));
    buffer_extend(&image, 65535);
    buffer_add(&image, BYTES("\x71\x11\xFF\xFF\x20\0"));
    buffer_extend(&image, 0x1171);
    mount(vm, MTU, "tape.aws,new");
    tape_write(vm, MTU, frames, sizeof frames, PARITY_UNKNOWN);
    assert_file("tape.aws", image.data, image.size);
    mount(vm, MTU, "tape.aws");
    assert_block(vm, MTU, false, frames, sizeof frames);
    buffer_free(&image);

    mount(vm, MTU, "tape,new"); /* this length is how a gzip file starts */
    tape_write(vm, MTU, frames, 0x8B1F, PARITY_UNKNOWN);
    mount(vm, MTU, "tape");
    assert_block(vm, MTU, false, frames, 0x8B1F);
}

RIG_TEST(writing_goes_a_little_past_the_end_of_tape)
{
    static const uint8_t frames[2000];
    unsigned blocks = 0;
    mount(vm, MT9, "tape,new");
    for (; !tape_past_end(vm, MT9); blocks++)
        assert_int_equal(tape_write(vm, MT9, frames, sizeof frames, PARITY_UNKNOWN), TAPE_OK);
    assert_int_equal(blocks, 3);
    assert_int_equal(tape_write_mark(vm, MT9), TAPE_OK);
    while (tape_write(vm, MT9, frames, sizeof frames, PARITY_UNKNOWN) == TAPE_OK)
        assert_true(++blocks < 100); /* 25 feet hold about 70 */
    tape_rewind(vm, MT9);
    assert_false(tape_past_end(vm, MT9));
}

/* Cut at every byte of its last block, a tape gives what came before, then an error, then nothing.
 * P7B has no lengths, so it cannot tell. */
RIG_TEST(a_truncated_tape_ends_with_an_error)
{
    static const size_t last_block[] = {10, 10, 4, 8};
    for (size_t i = 0; i < COUNT(last_block); i++) {
        for (size_t lost = 1; lost < last_block[i]; lost++) {
            char name[16];
            snprintf(name, sizeof name, "tape%s", i == 2 ? ".tpc" : "");
            put_file(name, images[i].bytes, images[i].size - lost);
            mount(vm, MT9, name);
            assert_contains(rig_remarks(vm), "cut short: record 3");
            assert_block(vm, MT9, false, BYTES("abc"));
            assert_int_equal(tape_read(vm, MT9, false, NULL), TAPE_MARK);
            assert_int_equal(tape_read(vm, MT9, false, NULL), TAPE_BAD_BLOCK);
            assert_int_equal(tape_read(vm, MT9, false, NULL), TAPE_BLANK);
        }
    }
}

RIG_TEST(a_block_written_behind_a_truncated_one_is_kept)
{
    put_file("tape", BYTES(SIMH "\x10\0\0\0cut"));
    mount(vm, MT9, "tape,rw");
    while (tape_read(vm, MT9, false, NULL) != TAPE_BLANK)
        continue;
    assert_int_equal(tape_write(vm, MT9, BYTES("ok"), PARITY_UNKNOWN), TAPE_OK);
    assert_file("tape", BYTES(SIMH "\3\0\0\x80"
                                   "cut\0\3\0\0\x80"
                                   "\2\0\0\0ok\2\0\0\0"));
}

RIG_TEST(a_drive_takes_a_writable_tape_after_a_read_only_one)
{
    Error error;
    put_file("input", BYTES(SIMH));
    mount(vm, MT9, "input");
    assert_false(unit_writable(vm, MT9));
    assert_int_equal(tape_write_mark(vm, MT9), TAPE_NO_RING);
    assert_int_equal(tape_erase(vm, MT9), TAPE_NO_RING);
    assert_string_equal(rig_remarks(vm), "corelift: MT9: the guest tried to write input, which is "
                                         "read-only without ,rw or ,overlay\n");
    mount(vm, MT9, "scratch,new");
    assert_int_equal(tape_write_mark(vm, MT9), TAPE_OK);
    assert_file("scratch", BYTES("\0\0\0\0"));

    mount(vm, MT9, "input,overlay");
    assert_int_equal(tape_write_mark(vm, MT9), TAPE_OK);
    mount(vm, MT9, "input");
    assert_int_equal(tape_write_mark(vm, MT9), TAPE_NO_RING);
    assert_file("input", BYTES(SIMH));
    must(unit_set_ring(vm, MT9, true, &error), &error);
    assert_int_equal(tape_write_mark(vm, MT9), TAPE_OK);
    assert_file("input", BYTES("\0\0\0\0"));
}

RIG_TEST(text_tapes)
{
    put_text("tape", "6162 # é\r\n\r\nMARK\r\nbad 0BAD");
    mount(vm, MT9, "tape");
    assert_block(vm, MT9, false, BYTES("ab"));
    assert_int_equal(tape_read(vm, MT9, false, NULL), TAPE_MARK);
    assert_int_equal(tape_read(vm, MT9, false, NULL), TAPE_BAD_BLOCK);
    assert_refused(vm, MT9, "tape,rw", "a text tape cannot be written");
    mount(vm, MT9, "out.txt,new"); /* this word must not be taken for the flag */
    tape_write(vm, MT9, BYTES("\x0B\xAD"), PARITY_UNKNOWN);
    mount(vm, MT9, "out.txt");
    assert_block(vm, MT9, false, BYTES("\x0B\xAD"));
}

RIG_TEST(going_back_rewrites_only_the_tape_that_was_mounted)
{
    Vm *checkpoint = rig_create();
    Error error;
    mount(vm, MT9, "first,new");
    tape_write_mark(vm, MT9);
    must(devices_fork(checkpoint, vm, &error), &error);
    tape_write(vm, MT9, BYTES("later"), PARITY_UNKNOWN);
    must(devices_restore(vm, checkpoint, &error), &error);
    assert_file("first", BYTES("\0\0\0\0"));

    put_file("second", BYTES(SIMH));
    mount(vm, MT9, "second,rw");
    must(devices_restore(vm, checkpoint, &error), &error);
    tape_write_mark(vm, MT9);
    assert_file("second", BYTES(SIMH));
    rig_free(checkpoint);
}

int main(void)
{
    const struct CMUnitTest tests[] = {RIGGED(each_format_is_recognised_and_read_both_ways),
                                       RIGGED(each_format_is_written_as_its_layout_says),
                                       RIGGED(an_option_overrides_the_guess),
                                       RIGGED(an_unpadded_unit_goes_on_without_padding),
                                       RIGGED(simhs_gaps_errors_and_end_of_medium),
                                       RIGGED(long_blocks),
                                       RIGGED(writing_goes_a_little_past_the_end_of_tape),
                                       RIGGED(a_truncated_tape_ends_with_an_error),
                                       RIGGED(a_block_written_behind_a_truncated_one_is_kept),
                                       RIGGED(a_drive_takes_a_writable_tape_after_a_read_only_one),
                                       RIGGED(text_tapes),
                                       RIGGED(going_back_rewrites_only_the_tape_that_was_mounted)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
