/* Reading the operands of commands. */
#include "debug/source.h"
#include "frontend/asm/syntax.h"
#include "frontend/machines.h"
#include "session/places.h"
#include "support/number.h"

#include <ctype.h>
#include <inttypes.h>
#include <string.h>

enum {
    LONGEST_OPERAND = 256
};

typedef struct {
    unsigned space;
    uint64_t address;
    unsigned position;
} Spot;

bool has_own_spaces(const Machine *machine)
{
    return machine->processor_count > 1 && machine_space_processor(machine, 1) == 1;
}

unsigned positions_in_word(const Debugger *debugger)
{
    return machine_positions(shown_vm(debugger));
}

unsigned units_in_position(const Debugger *debugger)
{
    return machine_position_units(shown_vm(debugger));
}

bool read_count(const char *text, uint64_t usual, uint64_t *count, Error *error)
{
    *count = usual;
    return !text || (number_parse(text, 10, INT64_MAX, "count", count, error) &&
                     (*count || error_set(error, "a count is at least 1")));
}

bool read_value(const char *text, unsigned radix, unsigned bits, uint64_t *value, Error *error)
{
    char digits[LONGEST_OPERAND];
    size_t length = strlen(text);
    bool decimal = length > 1 && text[length - 1] == '.';
    snprintf(digits, sizeof digits, "%.*s", (int)(length - decimal), text);
    return number_parse(digits, decimal ? 10 : radix, low_bits(bits), "value", value, error);
}

bool read_operand(const Debugger *debugger, const char *text, unsigned radix, unsigned bits,
                  uint64_t *value, Error *error)
{
    const ProgramConstant *constant = program_constant_named(debugger->program, text);
    if (read_value(text, radix, bits, value, error))
        return true;
    if (!constant)
        return false;
    *value = (uint64_t)constant->value;
    return (constant->value >= 0 && *value <= low_bits(bits)) ||
           error_set(error, "%s is %" PRId64 ", which does not fit there", constant->name,
                     constant->value);
}

int read_register(const Debugger *debugger, const char *text)
{
    Error ignored;
    const ProgramSymbol *symbol = program_symbol_named(debugger->program, text);
    return (symbol && !strcmp(symbol->name, text)) || (debugger->map && is_variable(debugger, text))
               ? -1
               : machine_find_register(debugger->machine, text, &ignored);
}

/* Cuts the text at its last `+` or `-`, unless all of it is a name. Returns that sign, or 0. */
static char cut_offset(const Program *program, char *text, const char **offset)
{
    char *at = text + strlen(text);
    while (at > text && *at != '+' && *at != '-')
        at--;
    if (at == text || program_symbol_named(program, text))
        return 0;
    char sign = *at;
    *at = '\0';
    *offset = at + 1;
    return sign;
}

/* A name that several processors' programs have, as QUALIFIER/NAME, means the one in this space. */
static const ProgramSymbol *find_symbol(const Program *program, const char *name, unsigned space)
{
    const ProgramSymbol *found = program_symbol_named(program, name);
    size_t length = strlen(name);
    for (size_t i = 0; i < BUFFER_COUNT(ProgramSymbol, program->symbols); i++) {
        const ProgramSymbol *symbol = &BUFFER_ITEMS(ProgramSymbol, program->symbols)[i];
        size_t head = strlen(symbol->name) - length;
        if (symbol->space == space && (!found || found->space != space) &&
            head <= strlen(symbol->name) && !strcasecmp(symbol->name + head, name) &&
            (!head || strchr("/.", symbol->name[head - 1])))
            found = symbol;
    }
    return found;
}

static bool read_base(const Debugger *debugger, const char *text, bool space_given, Spot *spot,
                      Error *error)
{
    const Machine *machine = debugger->machine;
    const Space *in = &machine->spaces[spot->space];
    uint64_t *address = &spot->address;
    if (debugger->map && is_variable(debugger, text))
        return read_variable_address(debugger, text, address, error);
    const ProgramSymbol *symbol =
        isdigit((unsigned char)*text) ? NULL : find_symbol(debugger->program, text, spot->space);
    if (symbol) {
        *spot = (Spot){space_given ? spot->space : symbol->space, symbol->address,
                       symbol->position / units_in_position(debugger)};
        return true;
    }
    if (*text == '$') {
        int index = machine_find_register(machine, text + 1, error);
        if (index >= 0)
            *address = machine->get_register(shown_vm(debugger), debugger->cpu, (unsigned)index);
        return index >= 0;
    }
    if (number_parse(text, in->address_radix, in->words - 1, "address", address, error))
        return true;
    const ProgramConstant *constant = program_constant_named(debugger->program, text);
    if (constant)
        *address = (uint64_t)constant->value;
    return constant ||
           (!isdigit((unsigned char)*text) && error_set(error, "there is no symbol '%.60s'", text));
}

static bool read_spot(const Debugger *debugger, const char *text, Spot *spot, Error *error)
{
    const Machine *machine = debugger->machine;
    char copy[LONGEST_OPERAND], *base = copy;
    snprintf(copy, sizeof copy, "%s", text);
    char *colon = program_symbol_named(debugger->program, text) ? NULL : strchr(copy, ':');
    *spot = (Spot){.space = has_own_spaces(machine) ? debugger->cpu : 0};
    if (colon) {
        *colon = '\0';
        base = colon + 1;
        int index = machine_find_space(machine, copy, error);
        if (index < 0)
            return false;
        spot->space = (unsigned)index;
    }
    const char *digits = NULL;
    char sign = cut_offset(debugger->program, base, &digits);
    uint64_t offset = 0;
    if (!read_base(debugger, base, colon != NULL, spot, error) ||
        (sign && !read_operand(debugger, digits, machine->spaces[spot->space].address_radix, 32,
                               &offset, error)))
        return false;
    spot->address += sign == '-' ? -offset : offset;
    spot->position = sign ? 0 : spot->position;
    return spot->address < machine->spaces[spot->space].words ||
           error_set(error, "%.60s is outside memory", text);
}

bool read_address(const Debugger *debugger, const char *text, unsigned *space, uint64_t *address,
                  Error *error)
{
    Spot spot;
    bool read = read_spot(debugger, text, &spot, error);
    *space = spot.space;
    *address = spot.address;
    return read;
}

bool is_range(const char *text)
{
    return text && strstr(text, "..") && !strstr(text, "../");
}

bool read_span(const Debugger *debugger, const char *text, const char *count, Span *span,
               Error *error)
{
    if (!is_range(text)) {
        span->words = 1;
        return read_address(debugger, text, &span->space, &span->address, error) &&
               (!count || read_operand(debugger, count, 10, 63, &span->words, error)) &&
               (span->words || error_set(error, "a count is at least 1"));
    }
    char end[LONGEST_OPERAND];
    const char *dots = strstr(text, "..");
    unsigned last_space;
    uint64_t last;
    if (count)
        return error_set(error, "a range takes no count");
    snprintf(end, sizeof end, "%.*s", (int)(dots - text), text);
    if (!read_address(debugger, end, &span->space, &span->address, error))
        return false;
    if (strchr(dots, ':') || !strchr(end, ':'))
        snprintf(end, sizeof end, "%s", dots + 2);
    else
        snprintf(end, sizeof end, "%s:%s", debugger->machine->spaces[span->space].name, dots + 2);
    if (!read_address(debugger, end, &last_space, &last, error))
        return false;
    span->words = last - span->address + 1;
    return (last_space == span->space && last >= span->address) ||
           error_set(error, "a range goes upwards, within one space");
}

static bool find_key(const Debugger *debugger, const Spot *at, unsigned *cpu, uint64_t *key)
{
    const Machine *machine = debugger->machine;
    const Vm *vm = shown_vm(debugger);
    *cpu = has_own_spaces(machine) ? machine_space_processor(machine, at->space) : debugger->cpu;
    return place_find_key(vm, *cpu, at->space, at->address, at->position, key);
}

bool read_location(const Debugger *debugger, const char *text, unsigned *cpu, uint64_t *key,
                   Error *error)
{
    const Program *program = debugger->program;
    if (!text) {
        *key = debugger->machine->key(shown_vm(debugger), *cpu = debugger->cpu);
        return true;
    }
    char head[LONGEST_OPERAND];
    snprintf(head, sizeof head, "%s", text);
    char *colon = program_symbol_named(program, text) ? NULL : strrchr(head, ':');
    if (colon)
        *colon = '\0';
    Spot at;
    uint64_t number = 0;
    if (colon && place_is_source(program, head)) {
        if (!number_parse(colon + 1, 10, UINT32_MAX, "line", &number, error))
            return false;
        const ProgramLine *line = place_find_line(program, head, number, debugger->cpu);
        if (!line)
            return error_set(error, "%s has no code at or after line %s", head, colon + 1);
        at = (Spot){line->space, line->address, line->position / units_in_position(debugger)};
    } else {
        bool has_position = colon && machine_find_space(debugger->machine, head, error) < 0;
        if (!read_spot(debugger, has_position ? head : text, &at, error) ||
            (has_position && !number_parse(colon + 1, 10, UINT8_MAX, "position", &number, error)))
            return false;
        at.position = has_position ? (unsigned)number : at.position;
    }
    return find_key(debugger, &at, cpu, key) ||
           error_set(error, "no operation can start at %.60s", text);
}
