/* Asking the host, and checking what it answers. */
#include "devices/host.h"

#include "devices/devices.h"
#include "devices/media/deck.h"
#include "support/number.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#define LONGEST_TIME (UINT64_C(1) << 40)

enum {
    CARD_ROWS = 12
};

bool unit_is_hosted(const Vm *vm, unsigned unit)
{
    return vm->devices && unit < vm->machine->unit_count && vm->devices->units[unit].hosted;
}

bool host_mount(Vm *vm, unsigned unit, bool ready, Error *error)
{
    const UnitInfo *info = &vm->machine->units[unit];
    Unit *it = &vm->devices->units[unit];
    if (info->kind == UNIT_SCREEN)
        return error_set(error, "%s has no records, so a host cannot play it", info->name);
    if (!it->hosted) {
        unit_clear(it);
        it->hosted = it->mounted = it->ring = true;
        it->mounting = ++vm->devices->mountings;
    }
    it->host_ready = ready;
    unit_tell_guest(vm, unit);
    return true;
}

void host_play(Vm *vm, unsigned unit, HostPlayer *player, void *context)
{
    vm->devices->units[unit].played = true;
    vm->devices->host.player = player;
    vm->devices->host.context = context;
}

void host_set_recording(Vm *vm, FILE *recording)
{
    vm->devices->host.recording = recording;
}

/* A card that was given as text becomes its holes, which are what a recording keeps. */
static bool punch_text(const UnitInfo *info, HostRecord *record, Error *error)
{
    static const Medium plain;
    Card card = {{0}};
    record->text[HOST_TEXT_SIZE - 1] = '\0';
    if (!deck_decode_line(&plain, info->charset, record->text, &card, error))
        return false;
    for (unsigned i = 0; i < CARD_COLUMNS; i++)
        record->items[i] = card.column[i];
    return true;
}

static bool check_answer(const UnitInfo *info, HostRecord *record, Error *error)
{
    if (record->question == HOST_TIME)
        return record->cycles <= LONGEST_TIME ||
               error_set(error, "a time of %" PRIu64 " cycles is too long", record->cycles);
    bool may_differ =
        record->question == HOST_READ ? info->kind == UNIT_TAPE : record->kind != RECORD_BAD;
    bool may_fail = info->kind == UNIT_TAPE || info->kind == UNIT_DISK;
    if ((unsigned)record->kind > RECORD_BAD ||
        !(record->kind == RECORD_DATA || may_differ || (record->kind == RECORD_BAD && may_fail)))
        return error_set(error, "a %s has no record of that kind", unit_kind_name(info->kind));
    if (record->question == HOST_WRITE)
        return true;
    if (record->count > record->capacity)
        return error_set(error, "it gave %zu items, where at most %zu fit", record->count,
                         record->capacity);
    if (info->kind == UNIT_TAPE && record->kind == RECORD_DATA && !record->count)
        return error_set(error, "a block must have a frame");
    if (record->text && *record->text && !punch_text(info, record, error))
        return false;
    unsigned bits = info->kind == UNIT_READER ? CARD_ROWS : info->bits;
    for (size_t i = 0; i < record->count; i++)
        if (record->items[i] > low_bits(bits))
            return error_set(error, "item %zu, 0x%" PRIx64 ", is wider than %u bits", i,
                             record->items[i], bits);
    return true;
}

/* The player may change only the members that make up an answer. */
static void ask_player(const Host *host, HostRecord *record)
{
    HostRecord answer = *record;
    host->player(host->context, &answer);
    record->kind = answer.kind;
    record->ready = answer.ready;
    record->cycles = answer.cycles;
    if (record->question == HOST_READ)
        record->count = answer.count;
}

static bool ask(Vm *vm, HostRecord *record)
{
    Devices *devices = vm->devices;
    Unit *unit = &devices->units[record->unit];
    const UnitInfo *info = &vm->machine->units[record->unit];
    Error error;
    record->cycle = vm_now(vm);
    record->ready = unit->host_ready;
    bool live = devices->host.player && unit->played;
    if (live)
        ask_player(&devices->host, record);
    if (!(live || host_take_answer(unit, record, &error)) || !check_answer(info, record, &error)) {
        if (!devices->failed)
            error_set(&devices->failure, "%s, played by the host, at cycle %" PRIu64 ": %s",
                      info->name, record->cycle, error.text);
        devices->failed = true;
        vm_stop(vm, STOP_FAULT, "%s", devices->failure.text);
        return false;
    }
    unit->host_ready = record->ready;
    if (live && devices->host.recording)
        host_write_answer(info, record, devices->host.recording);
    return true;
}

uint64_t unit_time(Vm *vm, unsigned unit, uint64_t usual)
{
    HostRecord record = {.unit = unit, .question = HOST_TIME, .cycles = usual};
    if (!unit_is_hosted(vm, unit) || !ask(vm, &record) || record.cycles == usual)
        return usual;
    return record.cycles ? record.cycles : 1;
}

/* Room for a tape's longest block is large, so it is kept, and is not cleared. */
static bool make_room(Vm *vm, HostRecord *record)
{
    Host *host = &vm->devices->host;
    if (host->room <= record->capacity) {
        free(host->items);
        host->items = malloc((record->capacity + 1) * sizeof *host->items);
        host->room = host->items ? record->capacity + 1 : 0;
    }
    record->items = host->items;
    return host->items || unit_fail(vm, record->unit, "out of memory");
}

bool host_read(Vm *vm, unsigned unit, uint64_t address, size_t capacity, HostRecord *record)
{
    UnitKind kind = vm->machine->units[unit].kind;
    bool fixed_length = kind == UNIT_READER || kind == UNIT_DISK;
    char text[HOST_TEXT_SIZE] = "";
    *record = (HostRecord){.unit = unit,
                           .question = HOST_READ,
                           .address = address,
                           .count = fixed_length ? capacity : 0,
                           .capacity = capacity};
    if (!make_room(vm, record))
        return false;
    memset(record->items, 0, record->count * sizeof *record->items);
    record->text = kind == UNIT_READER ? text : NULL;
    bool answered = ask(vm, record);
    record->text = NULL;
    if (answered && fixed_length)
        memset(record->items + record->count, 0,
               (capacity - record->count) * sizeof *record->items);
    return answered;
}

bool host_write(Vm *vm, HostRecord record, const void *items, size_t width, const char *text,
                size_t text_size)
{
    record.question = HOST_WRITE;
    record.capacity = record.count;
    if (!make_room(vm, &record))
        return false;
    for (size_t i = 0; i < record.count; i++) {
        record.items[i] = 0;
        memcpy(&record.items[i], (const uint8_t *)items + i * width, width);
    }
    if (text && !(record.text = strndup(text, text_size)))
        return unit_fail(vm, record.unit, "out of memory");
    bool taken = ask(vm, &record) && record.kind != RECORD_BAD;
    free(record.text);
    return taken;
}
