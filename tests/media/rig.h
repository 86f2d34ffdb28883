/* A machine that is nothing but units, in a folder of its own. The tests build their images byte by
 * byte from the formats' layouts, and play the channel themselves. */
#ifndef CORELIFT_TESTS_MEDIA_RIG_H
#define CORELIFT_TESTS_MEDIA_RIG_H

#include "devices/card.h"
#include "devices/disk.h"
#include "devices/printer.h"
#include "devices/tape.h"
#include "tests/support/guest.h"

enum {
    CR,  /* ASCII on an 029 */
    CRB, /* BCL */
    CP,  /* BCL */
    LP,  /* ASCII */
    MT7, /* seven tracks */
    MT9, /* eight bits a frame, with the end marker after SHORT_REEL frames */
    MTU, /* eight bits a frame, and unpadded */
    DK,  /* DISK_CELLS bytes */
    SHORT_REEL = 5000,
    DISK_CELLS = 100000
};

/* A string literal's bytes and their count, as two arguments. */
#define BYTES(literal) (const uint8_t *)(literal), sizeof(literal) - 1

/* Each test gets an empty folder as its working one, and a rig as `vm`. */
#define RIG_TEST(name)                                                                             \
    static void name##_on(Vm *vm);                                                                 \
    static void name(void **state)                                                                 \
    {                                                                                              \
        name##_on(*state);                                                                         \
    }                                                                                              \
    static void name##_on(Vm *vm)
#define RIGGED(name) cmocka_unit_test_setup_teardown(name, rig_set_up, rig_tear_down)

int rig_set_up(void **state);
int rig_tear_down(void **state);
Vm *rig_create(void);
void rig_free(Vm *vm);
/* What it has said of its media since this was last called. */
const char *rig_remarks(Vm *vm);

void mount(Vm *vm, unsigned unit, const char *medium);
void assert_refused(Vm *vm, unsigned unit, const char *medium, const char *cause);
void assert_contains(const char *text, const char *part);

void put_file(const char *path, const uint8_t *bytes, size_t size);
void put_text(const char *path, const char *text);
/* Frees the buffer. A name that ends in .gz is compressed. */
void put_buffer(const char *path, Buffer *contents);
void assert_file(const char *path, const uint8_t *bytes, size_t size);

void assert_block(Vm *vm, unsigned unit, bool backward, const uint8_t *frames, size_t count);
/* The next card has these holes in its first two columns. */
void assert_card(Vm *vm, unsigned unit, unsigned first, unsigned second);

#endif
