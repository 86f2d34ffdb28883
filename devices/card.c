#include "devices/card.h"

#include "devices/devices.h"
#include "devices/media/deck.h"

uint64_t card_hopper_count(const Vm *vm, unsigned unit)
{
    const Unit *reader = unit_of(vm, unit, UNIT_READER);
    return reader ? BUFFER_COUNT(Card, contents_of(reader)->items) - reader->position : 0;
}

bool card_read(Vm *vm, unsigned unit, Card *card)
{
    VM_DEVICES_AT_WORK(vm);
    Unit *reader = unit_of(vm, unit, UNIT_READER);
    if (!card_hopper_count(vm, unit) && !(reader && reader->feed && feed_refill(vm, unit)))
        return false;
    *card = BUFFER_ITEMS(Card, reader->contents->items)[reader->position++];
    unit_record(vm, (UnitActivity){.unit = unit, .amount = CARD_COLUMNS}, 0, NULL, 0);
    return true;
}

bool card_punch(Vm *vm, unsigned unit, const Card *card)
{
    VM_DEVICES_AT_WORK(vm);
    const Unit *punch = mounted_unit(vm, unit, UNIT_PUNCH);
    if (!punch)
        return false;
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
    if (punch && !punch->backing)
        punch->mounted = punch->punches_output = true;
}
