#include "cli/live.h"

#include "cli/terminal.h"
#include "devices/screen.h"
#include "runtime/clock.h"

#include <sys/ioctl.h>
#include <unistd.h>

enum {
    MOST_COLUMNS = 64,
    MOST_ROWS = 64
};

#define PICTURE_SECONDS 0.04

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

static void show(const Live *live)
{
    struct winsize size = {0};
    ioctl(STDOUT_FILENO, TIOCGWINSZ, &size);
    screen_write_text(live->vm, live->unit, fit(size.ws_col / 2u - 1, MOST_COLUMNS),
                      fit(size.ws_row - 1u, MOST_ROWS), stdout);
    fflush(stdout);
}

bool live_show(Live *live)
{
    if (!live->vm || !screen_in_use(live->vm, live->unit))
        return false;
    live->showing = true;
    terminal_set(TERMINAL_SCREEN);
    if (clock_seconds() >= live->due && terminal_is_ours()) {
        live->due = clock_seconds() + PICTURE_SECONDS;
        fputs("\033[H", stdout);
        show(live);
    }
    return true;
}

void live_press(Operator *driver, char key)
{
    const char text[2] = {key};
    Script script = {0};
    Error ignored; /* the keyboard has no such key */
    if (key && script_add(&script, VERB_KEYS, key == '\x7f' ? "\b" : text, "", NULL, &ignored))
        operator_give(driver, BUFFER_ITEMS(Order, script), &ignored);
    script_free(&script);
}

void live_leave(Live *live)
{
    if (!live->showing)
        return;
    terminal_set(TERMINAL_LINES);
    show(live);
    live->showing = false;
}
