#include "cli/terminal/live.h"

#include "cli/terminal/terminal.h"
#include "devices/screen.h"
#include "support/clock.h"

#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>
#include <xxhash.h>

enum {
    MOST_COLUMNS = 64,
    MOST_ROWS = 64
};

#define PICTURE_SECONDS       0.04
#define STILL_PICTURE_SECONDS 0.5
#define STILL_AFTER_SECONDS   3.0

void live_open(Live *live, Vm *vm, bool at_terminal)
{
    *live = (Live){0};
    for (unsigned unit = 0; at_terminal && unit < vm->machine->unit_count; unit++)
        if (vm->machine->units[unit].kind == UNIT_SCREEN && screen_watch(vm, unit))
            *live = (Live){.vm = vm, .unit = unit};
}

static unsigned fit(unsigned room, unsigned most)
{
    return room < 8 || room > most ? most : room;
}

static void draw(const Live *live, FILE *out)
{
    struct winsize size = {0};
    ioctl(STDOUT_FILENO, TIOCGWINSZ, &size);
    screen_write_text(live->vm, live->unit, fit(size.ws_col / 2u - 1, MOST_COLUMNS),
                      fit(size.ws_row - 1u, MOST_ROWS), out);
}

static void refresh(Live *live)
{
    char *text = NULL;
    size_t size = 0;
    FILE *picture = open_memstream(&text, &size);
    if (!picture)
        return;
    draw(live, picture);
    fclose(picture);
    uint64_t hash = XXH3_64bits(text, size);
    if (hash != live->hash)
        live->changed = clock_seconds();
    printf("\033[H%s", text);
    fflush(stdout);
    live->hash = hash;
    free(text);
}

bool live_is_still(const Live *live)
{
    return live->showing && clock_seconds() > live->changed + STILL_AFTER_SECONDS;
}

bool live_show(Live *live)
{
    if (!live->vm || !screen_in_use(live->vm, live->unit))
        return false;
    live->showing = true;
    terminal_set(TERMINAL_SCREEN);
    if (clock_seconds() >= live->due && terminal_is_ours()) {
        refresh(live);
        live->due =
            clock_seconds() + (live_is_still(live) ? STILL_PICTURE_SECONDS : PICTURE_SECONDS);
    }
    return true;
}

void live_press(Live *live, Operator *the_operator, char key)
{
    const char text[2] = {key};
    Script script = {0};
    Error ignored; /* the keyboard has no such key */
    live->due = live->changed = clock_seconds();
    if (key && script_add(&script, VERB_KEYS, key == '\x7f' ? "\b" : text, "", NULL, &ignored))
        operator_give(the_operator, BUFFER_ITEMS(Order, script), &ignored);
    script_free(&script);
}

void live_leave(Live *live)
{
    if (!live->showing)
        return;
    terminal_set(TERMINAL_LINES);
    draw(live, stdout);
    fflush(stdout);
    live->showing = false;
    live->hash = 0;
}
