/* The units of a Vm, and what all kinds do alike. */
#include "devices/devices.h"
#include "devices/screen.h"

#include "devices/card.h"
#include "runtime/state.h"
#include "support/file.h"

#include <errno.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

bool devices_create(Vm *vm, FILE *output, Error *error)
{
    vm->devices = calloc(1, sizeof(Devices) + vm->machine->unit_count * sizeof(Unit));
    if (!vm->devices)
        return error_set(error, "out of memory");
    vm->devices->output = output;
    return true;
}

void unit_clear(Unit *unit)
{
    contents_release(unit->contents);
    backing_close(unit->backing);
    free(unit->phosphor);
    *unit = (Unit){0};
}

void devices_reset(Vm *vm)
{
    for (unsigned i = 0; vm->devices && i < vm->machine->unit_count; i++)
        unit_clear(&vm->devices->units[i]);
}

void devices_destroy(Vm *vm)
{
    devices_reset(vm);
    if (vm->devices)
        free(vm->devices->host.items);
    free(vm->devices);
    vm->devices = NULL;
}

Unit *unit_of(const Vm *vm, unsigned index, UnitKind kind)
{
    bool there =
        vm->devices && index < vm->machine->unit_count && vm->machine->units[index].kind == kind;
    return there ? &vm->devices->units[index] : NULL;
}

Unit *mounted_unit(const Vm *vm, unsigned index, UnitKind kind)
{
    Unit *unit = unit_of(vm, index, kind);
    return unit && unit->mounted && (!unit->hosted || unit->host_ready) ? unit : NULL;
}

bool unit_ready(const Vm *vm, unsigned unit)
{
    if (!vm->devices || unit >= vm->machine->unit_count)
        return false;
    const Unit *it = &vm->devices->units[unit];
    if (it->hosted)
        return it->host_ready;
    switch (vm->machine->units[unit].kind) {
    case UNIT_PRINTER:
    case UNIT_CONSOLE:
    case UNIT_SCREEN:
        return true;
    case UNIT_READER:
        return card_hopper_count(vm, unit) > 0 || it->feed;
    case UNIT_PAPER_READER:
        return it->position < contents_of(it)->items.size;
    default:
        return it->mounted;
    }
}

bool unit_writable(const Vm *vm, unsigned unit)
{
    if (!unit_ready(vm, unit))
        return false;
    UnitKind kind = vm->machine->units[unit].kind;
    if (kind == UNIT_TAPE || kind == UNIT_DISK)
        return vm->devices->units[unit].ring;
    return kind != UNIT_READER && kind != UNIT_PAPER_READER;
}

bool unit_has_medium(const Vm *vm, unsigned unit)
{
    return unit_ready(vm, unit) ||
           (vm->devices && unit < vm->machine->unit_count && vm->devices->units[unit].mounted);
}

bool unit_find(const Machine *machine, const char *name, unsigned *unit, Error *error)
{
    for (*unit = 0; *unit < machine->unit_count; ++*unit)
        if (strcasecmp(machine->units[*unit].name, name) == 0)
            return true;
    error_set(error, "%s has no unit '%.40s'", machine->name, name);
    for (unsigned i = 0; i < machine->unit_count; i++) {
        size_t used = strlen(error->text);
        snprintf(error->text + used, sizeof error->text - used, "%s%s", i ? ", " : "; choose from ",
                 machine->units[i].name);
    }
    return false;
}

const char *unit_kind_name(UnitKind kind)
{
    static const char *const names[] = {
        "card reader", "card punch",        "printer",          "console", "tape",
        "disk",        "paper tape reader", "paper tape punch", "screen"};
    return names[kind];
}

void unit_record(Vm *vm, UnitActivity activity, unsigned what, const void *bytes, size_t size)
{
    state_note_output(vm, activity.unit << 8 | what, bytes, size);
    activity.cycle = vm_now(vm);
    for (unsigned i = 0; vm->devices && i < MAX_WATCHERS; i++)
        if (vm->devices->watchers[i].call && !vm->devices->muted)
            vm->devices->watchers[i].call(vm->devices->watchers[i].context, &activity);
}

void unit_note_output(Vm *vm, unsigned unit, uint64_t value)
{
    unit_record(vm, (UnitActivity){.unit = unit, .amount = 1, .output = true}, 0, &value,
                sizeof value);
}

bool unit_fail(Vm *vm, unsigned index, const char *cause)
{
    Devices *devices = vm->devices;
    const Backing *backing = devices->units[index].backing;
    const char *name = vm->machine->units[index].name;
    if (!devices->failed)
        error_set(&devices->failure, "%s: cannot write %s: %s", name,
                  !backing                        ? "its output"
                  : *backing->medium.overlay_path ? backing->medium.overlay_path
                                                  : backing->medium.path,
                  cause);
    devices->failed = true;
    vm_stop(vm, STOP_FAULT, "%s", devices->failure.text);
    return false;
}

bool unit_write(Vm *vm, unsigned index, const void *bytes, size_t size)
{
    const Backing *backing = vm->devices->units[index].backing;
    UnitKind kind = vm->machine->units[index].kind;
    bool shows =
        kind == UNIT_PRINTER || kind == UNIT_CONSOLE || vm->devices->units[index].punches_output;
    FILE *output = shows ? vm->devices->output : NULL;
    if ((!backing && !output) || !size || vm->devices->muted)
        return true;
    bool ok = backing ? backing_append(backing, bytes, size)
                      : fwrite(bytes, 1, size, output) == size &&
                            (kind != UNIT_CONSOLE || fflush(output) == 0);
    return ok || unit_fail(vm, index, strerror(errno));
}

bool unit_is_traced(const Vm *vm)
{
    return vm->devices && vm->devices->trace && !vm->devices->muted;
}

void unit_trace(const Vm *vm, const char *format, ...)
{
    if (!unit_is_traced(vm))
        return;
    va_list arguments;
    va_start(arguments, format);
    vfprintf(vm->devices->trace, format, arguments);
    va_end(arguments);
    fputc('\n', vm->devices->trace);
}

void unit_remark(const Vm *vm, unsigned index, const char *format, ...)
{
    if (!vm->devices->notes)
        return;
    va_list arguments;
    va_start(arguments, format);
    fprintf(vm->devices->notes, "corelift: %s: ", vm->machine->units[index].name);
    vfprintf(vm->devices->notes, format, arguments);
    va_end(arguments);
    fputc('\n', vm->devices->notes);
}

void unit_note_no_ring(Vm *vm, unsigned index)
{
    Backing *backing = vm->devices->units[index].backing;
    if (!backing || backing->warned || backing->descriptor >= 0 || backing->medium.read_only ||
        backing->medium.overlay)
        return;
    backing->warned = true;
    unit_remark(vm, index,
                "the guest tried to write %s, which is read-only without ,rw or ,overlay",
                backing->medium.path);
}

static void flush_unit(Vm *vm, unsigned index)
{
    const UnitInfo *info = &vm->machine->units[index];
    const Backing *backing = vm->devices->units[index].backing;
    if (!backing || backing->descriptor < 0)
        return;
    if (info->kind == UNIT_SCREEN) {
        rewind(backing->stream);
        if ((ftruncate(backing->descriptor, 0) != 0 && errno != EINVAL) ||
            !screen_write_file(vm, index, backing->medium.path, backing->stream) ||
            fflush(backing->stream) != 0)
            unit_fail(vm, index, strerror(errno));
    }
    /* A pipe or a terminal has nothing to sync. A file may be new, so its name is synced too. */
    const Medium *medium = &backing->medium;
    if (fsync(backing->descriptor) == 0
            ? !file_sync_name(*medium->overlay_path ? medium->overlay_path : medium->path)
            : errno != EINVAL)
        unit_fail(vm, index, strerror(errno));
}

bool devices_flush(Vm *vm, Error *error)
{
    Devices *devices = vm->devices;
    for (unsigned i = 0; i < vm->machine->unit_count; i++)
        flush_unit(vm, i);
    if (devices->failed) {
        *error = devices->failure;
        return false;
    }
    return !devices->output || fflush(devices->output) == 0 || file_error("standard output", error);
}

void devices_trace(Vm *vm, FILE *trace)
{
    vm->devices->trace = trace;
}

void devices_remarks(Vm *vm, FILE *remarks)
{
    vm->devices->notes = remarks;
}

void devices_mute(Vm *vm, bool muted)
{
    vm->devices->muted = muted;
}

bool devices_watch(Vm *vm, UnitWatcher *watcher, void *context)
{
    for (unsigned i = 0; i < MAX_WATCHERS; i++) {
        if (!vm->devices->watchers[i].call) {
            vm->devices->watchers[i].call = watcher;
            vm->devices->watchers[i].context = context;
            return true;
        }
    }
    return false;
}

void devices_unwatch(Vm *vm, UnitWatcher *watcher, void *context)
{
    for (unsigned i = 0; i < MAX_WATCHERS; i++)
        if (vm->devices->watchers[i].call == watcher && vm->devices->watchers[i].context == context)
            vm->devices->watchers[i].call = NULL;
}
