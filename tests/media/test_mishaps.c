/* A kill, a full disk and a second run. A child process writes numbered records, and counts those
 * that it saw complete in memory that its parent shares. */
#include "tests/media/rig.h"

#include "support/file.h"

#include <errno.h>
#include <signal.h>
#include <string.h>
#include <sys/file.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    RECORD = 4999, /* frames or cells: odd, and over a page of the host's */
    DISK_RECORDS = DISK_CELLS / RECORD
};

typedef struct {
    unsigned unit;
    const char *written, *read;
} Medium;

static const Medium media[] = {
    {MTU, "m,new,simh", "m"},    {MTU, "m,new,e11", "m"},
    {MTU, "m.tpc,new", "m.tpc"}, {MTU, "m,new,aws", "m"},
    {MT7, "m,new,p7b", "m"},     {CP, "m,binary", "m"},
    {DK, "m,new", "m"},          {DK, "base,overlay=m", "base,overlay=m"}};

static uint8_t value_of(unsigned record)
{
    return (uint8_t)(1 + record % 61);
}

static bool write_record(Vm *vm, unsigned unit, unsigned record)
{
    uint8_t bytes[RECORD];
    memset(bytes, value_of(record), sizeof bytes);
    if (unit == CP)
        return card_punch(vm, CP, &(Card){{value_of(record), 07777}});
    if (unit == DK)
        return disk_write_bytes(vm, DK, record % DISK_RECORDS * RECORD, bytes, RECORD);
    return tape_write(vm, unit, bytes, RECORD, PARITY_ODD) == TAPE_OK;
}

/* On a disk, the record that was being written may have replaced part of an older one. */
static void assert_records(Vm *vm, const Medium *medium, unsigned count)
{
    uint8_t bytes[RECORD], found[RECORD];
    unsigned unit = medium->unit == CP ? CR : medium->unit;
    mount(vm, unit, medium->read);
    for (unsigned i = unit == DK && count >= DISK_RECORDS ? count + 1 - DISK_RECORDS : 0; i < count;
         i++) {
        memset(bytes, value_of(i), sizeof bytes);
        if (unit == CR) {
            assert_card(vm, CR, value_of(i), 07777);
        } else if (unit == DK) {
            assert_true(disk_read_bytes(vm, DK, i % DISK_RECORDS * RECORD, found, RECORD));
            assert_memory_equal(found, bytes, RECORD);
        } else {
            assert_block(vm, unit, false, bytes, RECORD);
        }
    }
    unit_detach(vm, unit);
}

/* The child ends with status 0 if a write fails as it should on a full disk. */
static pid_t start_writing(const Medium *medium, volatile unsigned *done, rlim_t room)
{
    *done = 0;
    unlink("m");
    put_text("base", "\1");
    pid_t child = fork();
    assert_true(child >= 0);
    if (child)
        return child;
    Vm *vm = rig_create();
    Error error;
    signal(SIGXFSZ, SIG_IGN);
    if (!unit_attach(vm, medium->unit, medium->written, &error) ||
        (room && setrlimit(RLIMIT_FSIZE, &(struct rlimit){room, room}) != 0))
        _exit(1);
    while (*done < 2000 && write_record(vm, medium->unit, *done))
        ++*done;
    if (!room)
        sleep(60);
    _exit(vm->core.stopped != STOP_FAULT || !strstr(vm->message, "cannot write m") ||
          devices_flush(vm, &error));
}

static volatile unsigned *shared_count(void)
{
    void *page =
        mmap(NULL, sizeof(unsigned), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    assert_true(page != MAP_FAILED);
    return page;
}

RIG_TEST(a_kill_loses_no_write_that_was_complete)
{
    volatile unsigned *done = shared_count();
    for (unsigned round = 0; round < 6 * COUNT(media); round++) {
        const Medium *medium = &media[round % COUNT(media)];
        pid_t child = start_writing(medium, done, 0);
        while (*done <= round / 2) {
            assert_int_equal(waitpid(child, NULL, WNOHANG), 0);
            usleep(20);
        }
        assert_int_equal(kill(child, SIGKILL), 0);
        assert_int_equal(waitpid(child, NULL, 0), child);
        assert_records(vm, medium, *done);
    }
}

/* Whatever the moment, a kill leaves some first part of what a whole run would have written. */
RIG_TEST(every_first_part_of_a_file_is_readable)
{
    static const size_t sizes[] = {RECORD + 9, RECORD + 8, RECORD + 3, RECORD + 6, RECORD, 160};
    for (size_t i = 0; i < COUNT(sizes); i++) {
        mount(vm, media[i].unit, media[i].written);
        for (unsigned record = 0; record < 3; record++)
            assert_true(write_record(vm, media[i].unit, record));
        unit_detach(vm, media[i].unit);
        /* A kill can part a write only where a page of the host's ends. */
        for (size_t size = 3 * sizes[i]; size-- > sizes[i] || (size && i < 5);) {
            if (size % 4096 && size % sizes[i] > 12 && sizes[i] - size % sizes[i] > 12)
                continue;
            if (size < sizes[i] && size % 4096)
                continue;
            assert_int_equal(truncate(media[i].read, (off_t)size), 0);
            assert_records(vm, &media[i], (unsigned)(size / sizes[i]));
        }
    }
}

RIG_TEST(a_full_disk_stops_the_machine_and_loses_nothing)
{
    volatile unsigned *done = shared_count();
    for (size_t i = 0; i < 3 * COUNT(media); i++) {
        const Medium *medium = &media[i % COUNT(media)];
        int status;
        pid_t child = start_writing(medium, done, 20001 + 9000 * (i / COUNT(media)));
        assert_int_equal(waitpid(child, &status, 0), child);
        assert_int_equal(status, 0);
        assert_true(*done >= 3);
        rig_remarks(vm);
        assert_records(vm, medium, *done);
        assert_string_equal(rig_remarks(vm), ""); /* no part of a record is left */
    }
}

RIG_TEST(two_runs_cannot_write_one_image)
{
    volatile unsigned *done = shared_count();
    Error error;
    for (size_t i = 0; i < COUNT(media); i++) {
        pid_t child = start_writing(&media[i], done, 0);
        while (!*done && !waitpid(child, NULL, WNOHANG))
            usleep(20);
        bool attached = unit_attach(vm, media[i].unit, media[i].written, &error);
        bool replaced = file_write(i == 2 ? "m.tpc" : "m", &(Buffer){0}, &(Error){""});
        assert_int_equal(kill(child, SIGKILL), 0);
        assert_int_equal(waitpid(child, NULL, 0), child);
        assert_false(attached || replaced);
        assert_contains(error.text, "another run or unit is writing it");
        assert_records(vm, &media[i], *done);
    }
}

RIG_TEST(a_ring_is_refused_once_another_run_has_changed_the_file)
{
    Vm *other = rig_create();
    Error error;
    put_file("tape", BYTES("\0\0\0\0"));
    mount(vm, MT9, "tape");
    mount(other, MT9, "tape,rw");
    assert_refused(other, MT9, "tape,rw,p7b",
                   "not a tape image"); /* which must not cost it the lock */
    assert_false(unit_set_ring(vm, MT9, true, &error));
    assert_contains(error.text, "another run or unit is writing it");
    assert_int_equal(tape_write(other, MT9, BYTES("ok"), PARITY_UNKNOWN), TAPE_OK);
    rig_free(other);
    assert_false(unit_set_ring(vm, MT9, true, &error));
    assert_contains(error.text, "it has changed since it was mounted");
}

/* These stand in for the host's calls: to see what is synced, and to be a file system with no
 * locks. */
static bool locks_fail;
static unsigned files_synced, folders_synced;

int flock(int fd, int operation)
{
    errno = ENOLCK;
    return locks_fail ? -1 : (int)syscall(SYS_flock, fd, operation);
}

int fsync(int fd)
{
    struct stat status;
    if (fstat(fd, &status) == 0 && S_ISDIR(status.st_mode))
        folders_synced++;
    else
        files_synced++;
    return (int)syscall(SYS_fsync, fd);
}

RIG_TEST(printers_punches_and_new_names_are_synced)
{
    Error error;
    mount(vm, LP, "listing");
    mount(vm, CP, "cards");
    files_synced = folders_synced = 0;
    must(devices_flush(vm, &error), &error);
    assert_int_equal(files_synced, 2);
    assert_int_equal(folders_synced, 2);
    must(file_write("renamed", &(Buffer){0}, &error), &error);
    assert_int_equal(folders_synced, 3);
}

RIG_TEST(a_file_that_cannot_be_locked_is_not_written)
{
    Error error;
    put_text("listing", "kept");
    locks_fail = true;
    bool attached = unit_attach(vm, LP, "listing", &error);
    locks_fail = false;
    assert_false(attached);
    assert_contains(error.text, "listing: cannot lock it");
    assert_file("listing", BYTES("kept"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIGGED(printers_punches_and_new_names_are_synced),
        RIGGED(a_file_that_cannot_be_locked_is_not_written),
        RIGGED(a_kill_loses_no_write_that_was_complete),
        RIGGED(every_first_part_of_a_file_is_readable),
        RIGGED(a_full_disk_stops_the_machine_and_loses_nothing),
        RIGGED(two_runs_cannot_write_one_image),
        RIGGED(a_ring_is_refused_once_another_run_has_changed_the_file)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
