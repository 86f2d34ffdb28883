#include "tests/media/rig.h"

#include "support/file.h"

#include <ftw.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const UnitInfo units[] = {
    [CR] = {.name = "CR", .kind = UNIT_READER, .charset = &charset_ascii},
    [CRB] = {.name = "CRB", .kind = UNIT_READER, .charset = &charset_bcl_internal},
    [CP] = {.name = "CP", .kind = UNIT_PUNCH, .charset = &charset_bcl_internal},
    [LP] = {.name = "LP", .kind = UNIT_PRINTER, .charset = &charset_ascii},
    [MT7] = {.name = "MT7", .kind = UNIT_TAPE, .bits = 6, .word_bits = 12},
    [MT9] = {.name = "MT9", .kind = UNIT_TAPE, .bits = 8, .word_bits = 16, .size = SHORT_REEL},
    [MTU] = {.name = "MTU", .kind = UNIT_TAPE, .bits = 8, .word_bits = 24, .unpadded = true},
    [DK] = {.name = "DK", .kind = UNIT_DISK, .bits = 8, .size = DISK_CELLS}};

static const Machine machine = {.name = "rig", .units = units, .unit_count = COUNT(units)};

typedef struct {
    Vm vm;
    FILE *remarks;
    char *said;
    size_t size, heard;
} Rig;

Vm *rig_create(void)
{
    Rig *rig = calloc(1, sizeof *rig);
    Error error;
    rig->vm = (Vm){.machine = &machine, .current = -1};
    rig->remarks = open_memstream(&rig->said, &rig->size);
    must(devices_create(&rig->vm, NULL, &error), &error);
    devices_remarks(&rig->vm, rig->remarks);
    return &rig->vm;
}

void rig_free(Vm *vm)
{
    Rig *rig = (Rig *)vm;
    devices_destroy(vm);
    fclose(rig->remarks);
    free(rig->said);
    free(rig);
}

const char *rig_remarks(Vm *vm)
{
    Rig *rig = (Rig *)vm;
    size_t from = rig->heard;
    fflush(rig->remarks);
    rig->heard = rig->size;
    return rig->said + from;
}

int rig_set_up(void **state)
{
    char folder[] = "/tmp/corelift-media-XXXXXX";
    *state = rig_create();
    return mkdtemp(folder) ? chdir(folder) : -1;
}

static int remove_one(const char *path, const struct stat *status, int kind, struct FTW *place)
{
    (void)status, (void)kind, (void)place;
    return remove(path);
}

int rig_tear_down(void **state)
{
    char *folder = getcwd(NULL, 0);
    rig_free(*state);
    assert_contains(folder, "/corelift-media-");
    int status = nftw(folder, remove_one, 4, FTW_DEPTH | FTW_PHYS);
    free(folder);
    return status;
}

void mount(Vm *vm, unsigned unit, const char *medium)
{
    Error error;
    must(unit_attach(vm, unit, medium, &error), &error);
}

void assert_contains(const char *text, const char *part)
{
    if (!strstr(text, part))
        fail_msg("'%s' does not say '%s'", text, part);
}

void assert_refused(Vm *vm, unsigned unit, const char *medium, const char *cause)
{
    Error error;
    if (unit_attach(vm, unit, medium, &error))
        fail_msg("%s was accepted", medium);
    assert_contains(error.text, cause);
}

void put_file(const char *path, const uint8_t *bytes, size_t size)
{
    FILE *file = fopen(path, "wb");
    assert_non_null(file);
    assert_int_equal(fwrite(bytes, 1, size, file), size);
    assert_int_equal(fclose(file), 0);
}

void put_text(const char *path, const char *text)
{
    put_file(path, (const uint8_t *)text, strlen(text));
}

void put_buffer(const char *path, Buffer *contents)
{
    Error error;
    if (file_is_gzip_name(path))
        must(file_write(path, contents, &error), &error);
    else
        put_file(path, contents->data, contents->size);
    buffer_free(contents);
}

void assert_file(const char *path, const uint8_t *bytes, size_t size)
{
    Buffer contents;
    Error error;
    must(file_read(path, 1 << 30, &contents, NULL, &error), &error);
    assert_int_equal(contents.size, size);
    assert_memory_equal(contents.data, bytes, size);
    buffer_free(&contents);
}

void assert_block(Vm *vm, unsigned unit, bool backward, const uint8_t *frames, size_t count)
{
    TapeBlock block;
    assert_int_equal(tape_read(vm, unit, backward, &block), TAPE_OK);
    assert_int_equal(block.count, count);
    assert_memory_equal(block.frames, frames, count);
}

void assert_card(Vm *vm, unsigned unit, unsigned first, unsigned second)
{
    Card card;
    assert_true(card_read(vm, unit, &card));
    assert_int_equal(card.column[0], first);
    assert_int_equal(card.column[1], second);
}
