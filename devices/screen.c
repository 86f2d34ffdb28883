#include "devices/screen.h"

#include "devices/devices.h"

#include <stdlib.h>

typedef struct {
    uint64_t fades;
    uint8_t size;
    char glyph;
} Mark;

/* The latest dot, and the latest character, at each point. */
struct Phosphor {
    bool used;
    Mark marks[2][SCREEN_SIDE][SCREEN_WIDTH];
};

bool screen_watch(Vm *vm, unsigned unit)
{
    Unit *screen = unit_of(vm, unit, UNIT_SCREEN);
    if (screen && !screen->phosphor)
        screen->phosphor = calloc(1, sizeof *screen->phosphor);
    return screen && screen->phosphor;
}

void screen_draw(Vm *vm, unsigned unit, Stroke stroke, uint64_t glow)
{
    VM_DEVICES_AT_WORK(vm);
    const Unit *screen = unit_of(vm, unit, UNIT_SCREEN);
    if (!screen || (!screen->phosphor && !(screen->backing && screen_watch(vm, unit))) ||
        stroke.x >= SCREEN_WIDTH || stroke.y >= SCREEN_SIDE)
        return;
    screen->phosphor->used = true;
    screen->phosphor->marks[stroke.size != 0][stroke.y][stroke.x] =
        (Mark){vm_now(vm) + glow, (uint8_t)stroke.size, stroke.glyph};
}

bool screen_in_use(const Vm *vm, unsigned unit)
{
    const Unit *screen = unit_of(vm, unit, UNIT_SCREEN);
    return screen && screen->phosphor && screen->phosphor->used;
}

size_t screen_visit(const Vm *vm, unsigned unit, void (*visit)(void *context, Stroke stroke),
                    void *context)
{
    const Unit *screen = unit_of(vm, unit, UNIT_SCREEN);
    uint64_t now = vm_cycles(vm);
    size_t count = 0;
    for (unsigned kind = 0; kind < 2 && screen && screen->phosphor; kind++) {
        for (unsigned y = 0; y < SCREEN_SIDE; y++) {
            for (unsigned x = 0; x < SCREEN_WIDTH; x++) {
                const Mark *mark = &screen->phosphor->marks[kind][y][x];
                if (mark->fades > now && visit)
                    visit(context, (Stroke){x, y, mark->size, mark->glyph});
                count += mark->fades > now;
            }
        }
    }
    return count;
}
