#include "tests/b1900/check.h"

#include "frontend/b1900/state.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    char name[32], sign;
    uint64_t value;
} Item;

static bool take_item(const char **list, Item *item)
{
    char *end;
    *list += strspn(*list, " ");
    size_t length = strcspn(*list, "=:");
    if (!length)
        return false;
    snprintf(item->name, sizeof item->name, "%.*s", (int)length, *list);
    item->sign = (*list)[length];
    item->value = strtoull(*list + length + 1, &end, strcmp(item->name, "clocks") ? 16 : 10);
    *list = end;
    return true;
}

Guest *prepare(const char *before, const char *statements)
{
    Buffer source = {0};
    buffer_add_text(&source, "REG CP, 24\nREG LR, HFFFFFF\n");
    for (const char *c = statements; *c; c++)
        buffer_add_byte(&source, *c == '|' ? '\n' : (uint8_t)*c);
    buffer_add_text(&source, "\nHALT\n");
    Guest *guest = guest_assemble(&b1900_machine, buffer_text(&source));
    buffer_free(&source);
    for (Item item; take_item(&before, &item);) {
        if (item.sign == ':')
            guest_configure(guest, item.name, item.value);
        else if (*item.name == '@')
            guest_set_word(guest, strtoull(item.name + 1, NULL, 16), item.value);
        else
            guest_set_register(guest, item.name, item.value);
    }
    return guest;
}

static uint64_t clocks_of_run(const Guest *guest)
{
    uint64_t clocks = guest_cycles(guest) - 1;
    for (unsigned i = 0; i < CACHE_BLOCKS; i++)
        clocks -= guest_vm(guest, ENGINE_INTERP)->memory[TAGS + i] ? 8 : 0;
    return clocks;
}

void assert_holds(const Guest *guest, const char *after)
{
    const char *rest = after;
    for (Item item; take_item(&rest, &item);) {
        uint64_t found = *item.name == '@' ? guest_word(guest, strtoull(item.name + 1, NULL, 16))
                         : !strcmp(item.name, "clocks") ? clocks_of_run(guest)
                         : !strcmp(item.name, "cycles") ? guest_cycles(guest)
                         : !strcmp(item.name, "steps")  ? guest_steps(guest)
                                                        : guest_register(guest, item.name);
        if (found != item.value)
            fail_msg("%s is hex %" PRIX64 ", against \"%s\"", item.name, found, after);
    }
}

void check_stop(const char *before, const char *statements, Stop stop, const char *message,
                const char *after)
{
    Guest *guest = prepare(before, statements);
    Stop found = guest_run_to(guest, (Limits){10000000, VM_NEVER, true});
    const char *said = guest_vm(guest, ENGINE_INTERP)->message;
    if (found != stop || !strstr(said, message))
        fail_msg("\"%s\" stopped with \"%s\"", statements, said);
    assert_holds(guest, after);
    guest_free(guest);
}

void check(const char *before, const char *statements, const char *after)
{
    check_stop(before, statements, STOP_HALT, "halted", after);
}

uint64_t guest_bits(const Guest *guest, uint64_t address, unsigned width)
{
    uint64_t value = 0;
    for (; width--; address++)
        value = value << 1 | (guest_word(guest, address / 16) >> (15 - address % 16) & 1);
    return value;
}

void guest_set_bits(Guest *guest, uint64_t address, unsigned width, uint64_t value)
{
    for (; width--; address++)
        guest_set_word(
            guest, address / 16,
            with(guest_word(guest, address / 16), (Field){15 - address % 16, 1}, value >> width));
}
