#include "devices/card.h"

#include "devices/devices.h"
#include "devices/media/deck.h"

uint64_t card_hopper_count(const Vm *vm, unsigned unit)
{
    const Unit *reader = unit_of(vm, unit, UNIT_READER);
    if (reader && reader->hosted)
        return reader->host_ready;
    return reader ? BUFFER_COUNT(Card, contents_of(reader)->items) - reader->position : 0;
}

static bool read_from_host(Vm *vm, unsigned unit, Unit *reader, Card *card)
{
    HostRecord record;
    *card = (Card){{0}};
    if (!reader->host_ready || !host_read(vm, unit, reader->position++, CARD_COLUMNS, &record))
        return false;
    for (unsigned i = 0; i < CARD_COLUMNS; i++)
        card->column[i] = (uint16_t)record.items[i];
    return true;
}

static void punch_for_host(Vm *vm, unsigned unit, Unit *punch, const Card *card)
{
    static const Medium plain;
    Buffer line = {0};
    deck_encode_line(&plain, vm->machine->units[unit].charset, card, &line);
    host_write(vm, (HostRecord){.unit = unit, .address = punch->position++, .count = CARD_COLUMNS},
               card->column, sizeof *card->column, buffer_text(&line), line.size);
    buffer_free(&line);
}

bool card_read(Vm *vm, unsigned unit, Card *card)
{
    VM_DEVICES_AT_WORK(vm);
    Unit *reader = unit_of(vm, unit, UNIT_READER);
    if (reader && reader->hosted) {
        if (!read_from_host(vm, unit, reader, card))
            return false;
    } else if (card_hopper_count(vm, unit) || (reader && reader->feed && feed_refill(vm, unit))) {
        *card = BUFFER_ITEMS(Card, reader->contents->items)[reader->position++];
    } else {
        return false;
    }
    unit_record(vm, (UnitActivity){.unit = unit, .amount = CARD_COLUMNS}, 0, NULL, 0);
    return true;
}

bool card_punch(Vm *vm, unsigned unit, const Card *card)
{
    VM_DEVICES_AT_WORK(vm);
    Unit *punch = mounted_unit(vm, unit, UNIT_PUNCH);
    if (!punch)
        return false;
    if (punch->hosted)
        punch_for_host(vm, unit, punch, card);
    Buffer image = {0};
    Error error;
    bool encoded = (!punch->backing && !punch->punches_output) ||
                   deck_encode(punch->backing ? &punch->backing->medium : &deck_in_bcl,
                               vm->machine->units[unit].charset, card, &image, &error);
    bool ok =
        encoded ? unit_write(vm, unit, image.data, image.size) : unit_fail(vm, unit, error.text);
    buffer_free(&image);
    unit_record(vm, (UnitActivity){.unit = unit, .amount = CARD_COLUMNS, .output = true}, 0, card,
                sizeof *card);
    return ok;
}

void card_punch_to_output(Vm *vm, unsigned unit)
{
    Unit *punch = unit_of(vm, unit, UNIT_PUNCH);
    if (punch && !punch->backing && !punch->hosted)
        punch->mounted = punch->punches_output = true;
}
