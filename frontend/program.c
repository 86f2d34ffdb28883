#include "frontend/program.h"

#include "frontend/machines.h"
#include "support/number.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

void program_free(Program *program)
{
    for (size_t i = 0; i < BUFFER_COUNT(ProgramSymbol, program->symbols); i++)
        free(BUFFER_ITEMS(ProgramSymbol, program->symbols)[i].name);
    for (size_t i = 0; i < BUFFER_COUNT(char *, program->files); i++)
        free(BUFFER_ITEMS(char *, program->files)[i]);
    for (size_t i = 0; i < BUFFER_COUNT(ProgramConstant, program->constants); i++)
        free(BUFFER_ITEMS(ProgramConstant, program->constants)[i].name);
    buffer_free(&program->constants);
    buffer_free(&program->words);
    buffer_free(&program->registers);
    buffer_free(&program->settings);
    buffer_free(&program->symbols);
    buffer_free(&program->lines);
    buffer_free(&program->files);
    *program = (Program){.machine = program->machine};
}

void program_add_constant(Program *program, const char *name, int64_t value)
{
    char *copy = strdup(name);
    if (copy)
        buffer_add(&program->constants, &(ProgramConstant){copy, value}, sizeof(ProgramConstant));
    if (program->constants.failed)
        free(copy);
}

const ProgramConstant *program_constant_named(const Program *program, const char *name)
{
    const ProgramConstant *constants = BUFFER_ITEMS(ProgramConstant, program->constants);
    for (size_t i = 0; i < BUFFER_COUNT(ProgramConstant, program->constants); i++)
        if (!strcasecmp(constants[i].name, name))
            return &constants[i];
    return NULL;
}

void program_add_word(Program *program, unsigned space, uint64_t address, uint64_t value)
{
    buffer_add(&program->words, &(ProgramWord){space, address, value}, sizeof(ProgramWord));
}

void program_add_register(Program *program, unsigned space, unsigned index, uint64_t value)
{
    buffer_add(&program->registers, &(ProgramRegister){space, index, value},
               sizeof(ProgramRegister));
}

bool program_add_setting(Program *program, const char *name, uint64_t value, Error *error)
{
    int index = machine_find_setting(program->machine, name, error);
    if (index < 0)
        return false;
    const Setting *setting = &program->machine->settings[index];
    unsigned radix = setting_radix(setting);
    char texts[3][NUMBER_SIZE];
    if (value < setting->minimum || value > setting->maximum)
        return error_set(error, "%s must be from %s to %s, not %s", setting->name,
                         number_format(texts[0], setting->minimum, radix, 1),
                         number_format(texts[1], setting->maximum, radix, 1),
                         number_format(texts[2], value, radix, 1));
    buffer_add(&program->settings, &(ProgramSetting){(unsigned)index, value},
               sizeof(ProgramSetting));
    return true;
}

bool program_parse_setting(Program *program, const char *name, const char *value, Error *error)
{
    static const char *const switches[] = {"off", "on", "no", "yes", "false", "true"};
    int index = machine_find_setting(program->machine, name, error);
    if (index < 0)
        return false;
    for (unsigned i = 0; i < sizeof switches / sizeof *switches; i++)
        if (!strcasecmp(value, switches[i]))
            return program_add_setting(program, name, i % 2, error);
    char digits[NUMBER_SIZE];
    uint64_t number;
    size_t length = strlen(value);
    unsigned shift = 0;
    if (length > 1 && length < sizeof digits && strchr("kKmM", value[length - 1])) {
        shift = strchr("kK", value[length - 1]) ? 10 : 20;
        snprintf(digits, sizeof digits, "%.*s", (int)length - 1, value);
        value = digits;
    }
    return number_parse(value, shift ? 10 : setting_radix(&program->machine->settings[index]),
                        UINT64_MAX >> shift, name, &number, error) &&
           program_add_setting(program, name, number << shift, error);
}

ProgramSymbol *program_add_symbol(Program *program, const char *name, unsigned space,
                                  uint64_t address)
{
    size_t order = BUFFER_COUNT(ProgramSymbol, program->symbols);
    char *copy = strdup(name);
    ProgramSymbol *symbol = copy ? buffer_extend(&program->symbols, sizeof *symbol) : NULL;
    if (symbol) {
        *symbol = (ProgramSymbol){copy, space, address, order, 0};
    } else {
        program->symbols.failed = true;
        free(copy);
    }
    return symbol;
}

unsigned program_add_file(Program *program, const char *name)
{
    unsigned count = (unsigned)BUFFER_COUNT(char *, program->files);
    for (unsigned i = 0; i < count; i++)
        if (!strcmp(BUFFER_ITEMS(char *, program->files)[i], name))
            return i;
    char *copy = strdup(name);
    char **slot = copy ? buffer_extend(&program->files, sizeof *slot) : NULL;
    if (slot) {
        *slot = copy;
    } else {
        program->files.failed = true;
        free(copy);
    }
    return count;
}

#define ORDER(a, b) (((a) > (b)) - ((a) < (b)))

static int compare_symbols(const void *first, const void *second)
{
    const ProgramSymbol *a = first, *b = second;
    return 4 * ORDER(a->space, b->space) + 2 * ORDER(a->address, b->address) +
           ORDER(b->order, a->order);
}

static int compare_lines(const void *first, const void *second)
{
    const ProgramLine *a = first, *b = second;
    return 8 * ORDER(a->space, b->space) + 4 * ORDER(a->address, b->address) +
           2 * ORDER(a->position, b->position) + ORDER(a->line, b->line);
}

static void sort(Buffer *items, size_t size, int (*compare)(const void *, const void *))
{
    size_t at = size;
    while (at < items->size && compare(items->data + at - size, items->data + at) <= 0)
        at += size;
    if (at < items->size) /* Most programs are in order already. */
        qsort(items->data, items->size / size, size, compare);
}

/* The last item that does not come after the key, or NULL. */
static const void *last_up_to(const Buffer *items, const void *key, size_t size,
                              int (*compare)(const void *, const void *))
{
    size_t low = 0, high = items->size / size;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (compare(items->data + middle * size, key) <= 0)
            low = middle + 1;
        else
            high = middle;
    }
    return low ? items->data + (low - 1) * size : NULL;
}

bool program_finish(Program *program, Error *error)
{
    sort(&program->symbols, sizeof(ProgramSymbol), compare_symbols);
    sort(&program->lines, sizeof(ProgramLine), compare_lines);
    bool failed = program->words.failed || program->registers.failed || program->settings.failed ||
                  program->symbols.failed || program->lines.failed || program->files.failed;
    return !failed || error_set(error, "out of memory");
}

const Machine *program_choose_machine(const Machine *named, const Machine *asked, Error *error)
{
    if (!named && !asked)
        error_set(error, "it does not say which machine it is for; add a `machine` line or use -m");
    else if (named && asked && named->syntax != asked->syntax)
        error_set(error, "it is for the %s, not the %s", named->name, asked->name);
    else
        return asked ? asked : named;
    return NULL;
}

bool program_configure(const Program *program, Vm *vm, Error *error)
{
    for (size_t i = 0; i < BUFFER_COUNT(ProgramSetting, program->settings); i++) {
        const ProgramSetting *setting = &BUFFER_ITEMS(ProgramSetting, program->settings)[i];
        if (!vm->machine->configure(vm, setting->index, setting->value, error))
            return false;
    }
    return true;
}

void program_deposit(const Program *program, Vm *vm)
{
    const Machine *machine = vm->machine;
    for (size_t i = 0; i < BUFFER_COUNT(ProgramWord, program->words); i++) {
        const ProgramWord *word = &BUFFER_ITEMS(ProgramWord, program->words)[i];
        vm_deposit(vm, machine->spaces[word->space].base + word->address, word->value);
    }
    for (size_t i = 0; i < BUFFER_COUNT(ProgramRegister, program->registers); i++) {
        const ProgramRegister *set = &BUFFER_ITEMS(ProgramRegister, program->registers)[i];
        machine->set_register(vm, machine_space_processor(machine, set->space), set->index,
                              set->value);
    }
}

const ProgramSymbol *program_symbol_near(const Program *program, unsigned space, uint64_t address)
{
    ProgramSymbol key = {.space = space, .address = address};
    const ProgramSymbol *symbol = last_up_to(&program->symbols, &key, sizeof key, compare_symbols);
    return symbol && symbol->space == space ? symbol : NULL;
}

const ProgramSymbol *program_symbol_named(const Program *program, const char *name)
{
    const ProgramSymbol *found = NULL;
    for (size_t i = 0; i < BUFFER_COUNT(ProgramSymbol, program->symbols); i++) {
        const ProgramSymbol *symbol = &BUFFER_ITEMS(ProgramSymbol, program->symbols)[i];
        if (!strcmp(symbol->name, name))
            return symbol;
        if (!found && !strcasecmp(symbol->name, name))
            found = symbol;
    }
    return found;
}

void program_describe(const Program *program, unsigned space, uint64_t address, char *text,
                      size_t size)
{
    const ProgramSymbol *symbol = program_symbol_near(program, space, address);
    char offset[NUMBER_SIZE];
    if (symbol && symbol->address != address)
        snprintf(text, size, "%s+%s", symbol->name,
                 number_format(offset, address - symbol->address,
                               program->machine->spaces[space].address_radix, 1));
    else
        snprintf(text, size, "%s", symbol ? symbol->name : "");
}

const ProgramLine *program_line_at(const Program *program, unsigned space, uint64_t address,
                                   unsigned position)
{
    ProgramLine key = {
        .space = space, .address = (uint32_t)address, .position = position, .line = ~0u};
    const ProgramLine *line = last_up_to(&program->lines, &key, sizeof key, compare_lines);
    return line && line->space == space && address <= line->last_address ? line : NULL;
}

bool program_parse_address(const Program *program, const char *text, unsigned *space,
                           uint64_t *address, Error *error)
{
    const Machine *machine = program->machine;
    char copy[256], *name = copy;
    snprintf(copy, sizeof copy, "%s", text);
    char *colon = program_symbol_named(program, text) ? NULL : strchr(copy, ':');
    int index = 0;
    if (colon) {
        *colon = '\0';
        name = colon + 1;
        if ((index = machine_find_space(machine, copy, error)) < 0)
            return false;
    }
    const Space *in = &machine->spaces[ *space = (unsigned)index];
    if (number_parse(name, in->address_radix, in->words - 1, "address", address, error))
        return true;

    char *plus = program_symbol_named(program, name) ? NULL : strrchr(name, '+');
    if (plus)
        *plus = '\0';
    const ProgramSymbol *symbol = program_symbol_named(program, name);
    bool numeric = *name >= '0' && *name <= '9';
    if (!symbol && !numeric)
        error_set(error, "'%.40s' is neither an address nor a symbol of the program", name);
    if (!symbol)
        return false;
    uint64_t offset = 0;
    in = &machine->spaces[ *space = colon ? *space : symbol->space];
    if (plus && !number_parse(plus + 1, in->address_radix, in->words, "offset", &offset, error))
        return false;
    *address = symbol->address + offset;
    return *address < in->words || error_set(error, "%s is beyond the end of memory", text);
}
