#include "cli/live.h"

#include "devices/screen.h"
#include "runtime/clock.h"

#include <poll.h>
#include <sys/ioctl.h>
#include <unistd.h>

enum {
    PICTURES_A_SECOND = 20,
    MOST_COLUMNS = 64,
    MOST_ROWS = 64
};

void live_open(Live *live, Operator *driver, bool at_terminal)
{
    Vm *vm = driver->session->vm;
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

static void begin_showing(Live *live)
{
    tcgetattr(STDIN_FILENO, &live->saved);
    struct termios keys = live->saved;
    keys.c_lflag &= ~(tcflag_t)(ICANON | ECHO);
    keys.c_cc[VMIN] = 1;
    keys.c_cc[VSUSP] = _POSIX_VDISABLE;
    tcsetattr(STDIN_FILENO, TCSANOW, &keys);
    fputs("\033[?1049h\033[?25l", stdout); /* the terminal's other page, with no cursor */
    live->showing = true;
}

static void take_key(Operator *driver)
{
    char key[2] = "";
    Script script = {0};
    Error ignored; /* the keyboard has no such key */
    if (read(STDIN_FILENO, key, 1) == 1 &&
        script_add(&script, VERB_KEYS, *key == '\x7f' ? "\b" : key, "", NULL, &ignored))
        operator_give(driver, BUFFER_ITEMS(Order, script), &ignored);
    script_free(&script);
}

bool live_attend(Live *live, Operator *driver)
{
    if (!live->vm || !screen_in_use(live->vm, live->unit))
        return false;
    if (!live->showing)
        begin_showing(live);
    driver->interval = live->vm->machine->cycles_per_second / PICTURES_A_SECOND;
    fputs("\033[H", stdout);
    show(live);
    double now = clock_seconds();
    live->due = (live->due > now - 1 ? live->due : now) + 1.0 / PICTURES_A_SECOND;
    int wait = live->due > now ? (int)(1000 * (live->due - now)) : 0;
    if (poll(&(struct pollfd){.fd = STDIN_FILENO, .events = POLLIN}, 1, wait) > 0)
        take_key(driver);
    return true;
}

void live_close(Live *live)
{
    if (!live->showing)
        return;
    fputs("\033[?25h\033[?1049l", stdout);
    show(live);
    tcsetattr(STDIN_FILENO, TCSANOW, &live->saved);
}
