/* Disks and their overlays. */
#include "tests/media/rig.h"

#include "support/file.h"

#include <unistd.h>

#define FIXTURES CORELIFT_SOURCE_DIR "/tests/media/fixtures/"

static void assert_cells(Vm *vm, uint64_t first, const uint8_t *expected, size_t count)
{
    uint8_t cells[16];
    assert_true(disk_read_bytes(vm, DK, first, cells, count));
    assert_memory_equal(cells, expected, count);
}

RIG_TEST(a_disk_with_data_is_read_only_unless_the_user_says_otherwise)
{
    put_text("disk", "abc");
    mount(vm, DK, "disk");
    assert_cells(vm, 1, BYTES("bc\0"));
    assert_false(disk_write_bytes(vm, DK, 0, BYTES("x")));
    assert_contains(rig_remarks(vm), "read-only without ,rw or ,overlay");
    assert_file("disk", BYTES("abc"));
    mount(vm, DK, "disk,rw");
    assert_true(disk_write_bytes(vm, DK, 4, BYTES("x")));
    assert_false(disk_write_bytes(vm, DK, DISK_CELLS - 1, BYTES("xy")));
    assert_file("disk", BYTES("abc\0x"));
}

RIG_TEST(a_blank_disk_is_writable)
{
    put_file("zeros", BYTES("\0\0"));
    const char *const names[] = {"missing", "zeros"};
    for (size_t i = 0; i < COUNT(names); i++) {
        mount(vm, DK, names[i]);
        assert_true(disk_write_bytes(vm, DK, 1, BYTES("x")));
        assert_file(names[i], BYTES("\0x"));
    }
    assert_refused(vm, DK, "absent,ro", "absent: No such file");
    assert_refused(vm, DK, "absent,overlay", "absent: No such file");
}

RIG_TEST(an_overlay_takes_the_writes)
{
    put_text("disk", "abc");
    mount(vm, DK, "disk,overlay");
    assert_true(disk_write_bytes(vm, DK, 0, BYTES("x")));
    assert_cells(vm, 0, BYTES("xbc"));
    for (unsigned run = 0; run < 2; run++) {
        mount(vm, DK, "disk,overlay=changes");
        assert_cells(vm, 0, (const uint8_t *)(run ? "a\0c" : "abc"), 3);
        assert_true(disk_write_bytes(vm, DK, 1, BYTES("\0")));
        assert_true(disk_write_bytes(vm, DK, 32767 + 2 * run, BYTES("yz")));
    }
    mount(vm, DK, "disk,overlay=changes,ro");
    assert_cells(vm, 32767, BYTES("yzyz"));
    assert_false(disk_write_bytes(vm, DK, 0, BYTES("x")));
    assert_file("disk", BYTES("abc"));

    put_text("other", "abd");
    assert_refused(vm, DK, "other,overlay=changes", "it overlays another image");
    assert_refused(vm, DK, "disk,overlay=other", "other: not a Corelift overlay");
    assert_refused(vm, DK, "changes,rw", "this is an overlay");
    assert_file("other", BYTES("abd"));
}

/* The fixture lies over "abc". It has "xbc" in page 0 and "end" at the start of page 6. */
RIG_TEST(an_overlay_of_version_1_is_read_even_if_it_is_cut_short)
{
    Buffer overlay;
    Error error;
    must(file_read(FIXTURES "overlay-v1.gz", 1 << 20, &overlay, NULL, &error), &error);
    put_text("disk", "abc");
    put_file("changes", overlay.data, overlay.size);
    mount(vm, DK, "disk,overlay=changes");
    assert_cells(vm, 0, BYTES("xbc"));
    assert_cells(vm, 6 * 16384, BYTES("end"));

    put_file("cut", overlay.data, overlay.size - 1);
    mount(vm, DK, "disk,overlay=cut");
    assert_cells(vm, 0, BYTES("xbc"));
    assert_cells(vm, 6 * 16384, BYTES("\0\0\0"));
    assert_true(disk_write_bytes(vm, DK, 6 * 16384, BYTES("end")));
    assert_file("cut", overlay.data, overlay.size);

    overlay.data[16] = 2;
    put_buffer("newer", &overlay);
    assert_refused(vm, DK, "disk,overlay=newer", "version 2 needs a newer Corelift");
}

RIG_TEST(a_gzipped_disk_is_read_but_not_written)
{
    Buffer image = {0};
    buffer_add_text(&image, "abc");
    put_buffer("disk.gz", &image);
    assert_refused(vm, DK, "disk.gz,rw", "an image packed with gzip cannot be written");
    mount(vm, DK, "disk.gz,overlay=changes");
    assert_cells(vm, 0, BYTES("abc"));
    assert_true(disk_write_bytes(vm, DK, 0, BYTES("x")));
    assert_int_equal(truncate("disk.gz", 15), 0);
    assert_refused(vm, DK, "disk.gz", "its gzip data is damaged or cut short");
    put_file("plain", BYTES("\x1f\x8b is not gzip"));
    mount(vm, DK, "plain");
    assert_cells(vm, 0, BYTES("\x1f\x8b is"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIGGED(a_disk_with_data_is_read_only_unless_the_user_says_otherwise),
        RIGGED(a_blank_disk_is_writable), RIGGED(an_overlay_takes_the_writes),
        RIGGED(an_overlay_of_version_1_is_read_even_if_it_is_cut_short),
        RIGGED(a_gzipped_disk_is_read_but_not_written)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
