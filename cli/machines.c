/* corelift machines */
#include "frontend/machines.h"

#include "cli/options.h"
#include "devices/unit.h"

#include <inttypes.h>
#include <string.h>

enum {
    INDENT = 13,
    WIDTH = 96
};

/* Prints a word of a list that is wrapped under a heading. */
static void put_wrapped(const char *word, int *column)
{
    if (*column + 1 + (int)strlen(word) > WIDTH)
        *column = printf("\n%*s", INDENT - 1, "") - 1;
    *column += printf(" %s", word);
}

static void describe_units(const Machine *machine)
{
    const UnitInfo *units = machine->units;
    for (unsigned first = 0, end = 0; first < machine->unit_count; first = end) {
        int column = printf("  %-10s", first ? "" : "units");
        while (end < machine->unit_count &&
               !strcmp(units[end].description, units[first].description))
            put_wrapped(units[end++].name, &column);
        printf(": %s\n", units[first].description);
    }
}

static void describe(const Machine *machine)
{
    printf("%s: %s\n", machine->name, machine->description);
    printf("  clock      %" PRIu64 " cycles a second\n", machine->cycles_per_second);
    for (unsigned i = 0; i < machine->space_count; i++) {
        const Space *space = &machine->spaces[i];
        printf("  %-10s %s: %" PRIu64 " words of %u bits\n", i ? "" : "memory", space->name,
               space->words, space->bits);
    }
    int column = printf("  registers ");
    for (unsigned i = 0; i < machine->register_count; i++)
        put_wrapped(machine->registers[i].name, &column);
    putchar('\n');
    for (unsigned i = 0; i < machine->setting_count; i++) {
        const Setting *setting = &machine->settings[i];
        const char *format = setting->radix == 8 ? "%s=%" PRIo64 " (octal, %" PRIo64 " to %" PRIo64
                                                   ")"
                                                 : "%s=%" PRIu64 " (%" PRIu64 " to %" PRIu64 ")";
        printf("  %-10s ", i ? "" : "settings");
        printf(format, setting->name, setting->initial, setting->minimum, setting->maximum);
        printf(": %s\n", setting->description);
    }
    describe_units(machine);
}

int command_machines(Options *options)
{
    Error error;
    int count = options->argument_count;
    for (int i = 0; count ? i < count : machine_at((unsigned)i) != NULL; i++) {
        const Machine *machine =
            count ? machine_find(options->arguments[i], &error) : machine_at((unsigned)i);
        if (!machine)
            return complain(&error);
        if (i)
            putchar('\n');
        describe(machine);
    }
    return 0;
}
