/* A pair of displays side by side, on which a guest plots dots and characters. They store nothing:
 * the picture is what has been drawn lately. It is no part of the guest's state, and is kept only
 * while a file is attached or someone has asked to see it. */
#ifndef CORELIFT_DEVICES_SCREEN_H
#define CORELIFT_DEVICES_SCREEN_H

#include "devices/unit.h"

enum {
    SCREEN_SIDE = 512,
    SCREEN_WIDTH = 2 * SCREEN_SIDE
};

/* x counts across both displays, and y up from the bottom. A character's lower left corner is
 * there, and `size` is its width: 8, 16 or 32. A size of 0 is a dot. */
typedef struct {
    unsigned x, y, size;
    char glyph;
} Stroke;

/* `glow` is how many cycles it stays visible. */
void screen_draw(Vm *vm, unsigned unit, Stroke stroke, uint64_t glow);

/* Keeps the picture from now on. False if memory runs out. */
bool screen_watch(Vm *vm, unsigned unit);
/* Whether anything has been drawn since. */
bool screen_in_use(const Vm *vm, unsigned unit);
/* Calls `visit` for each stroke that still glows, and returns how many there are. */
size_t screen_visit(const Vm *vm, unsigned unit, void (*visit)(void *context, Stroke stroke),
                    void *context);

/* As text, with Braille patterns for dots: `rows` lines, with `columns` for each display. */
bool screen_write_text(const Vm *vm, unsigned unit, unsigned columns, unsigned rows, FILE *out);
/* As text if the name ends in .txt, and otherwise as PNG. */
bool screen_write_file(const Vm *vm, unsigned unit, const char *name, FILE *out);

#endif
