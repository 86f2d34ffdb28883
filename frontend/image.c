#include "frontend/image.h"

#include "frontend/machines.h"
#include "support/number.h"

#include <string.h>
#include <strings.h>

typedef struct {
    Program *program;
    ImageJobReader *take_job_line; /* may be NULL */
    void *context;
    char *rest; /* of the line */
    unsigned space;
    uint64_t address;
} Reader;

/* NULL at the end of the line or, unless any text will do, at a comment. */
static char *next_token(Reader *reader, bool any_text)
{
    char *token = reader->rest + strspn(reader->rest, " \t\f");
    if (!*token || (*token == '#' && !any_text))
        return NULL;
    char *end = token + strcspn(token, any_text ? " \t\f" : " \t\f#");
    reader->rest = *end && *end != '#' ? end + 1 : end;
    *end = '\0';
    return token;
}

static bool read_machine(Reader *reader, const char *name, const char *unused, Error *error)
{
    (void)unused;
    const Machine *named = machine_find(name, error);
    if (named)
        named = program_choose_machine(named, reader->program->machine, error);
    if (named)
        reader->program->machine = named;
    return named;
}

static bool read_space(Reader *reader, const char *name, const char *unused, Error *error)
{
    (void)unused;
    int space = machine_find_space(reader->program->machine, name, error);
    if (space < 0)
        return false;
    reader->space = (unsigned)space;
    reader->address = 0;
    return true;
}

static bool read_register(Reader *reader, const char *name, const char *text, Error *error)
{
    int index = machine_find_register(reader->program->machine, name, error);
    if (index < 0)
        return false;
    const RegisterInfo *info = &reader->program->machine->registers[index];
    uint64_t value;
    if (!number_parse(text, info->radix, low_bits(info->bits), "value", &value, error))
        return error_prefix(error, "register %s: ", info->name);
    program_add_register(reader->program, reader->space, (unsigned)index, value);
    return true;
}

static bool parse_address(const Reader *reader, const char *text, uint64_t *address, Error *error)
{
    const Space *space = &reader->program->machine->spaces[reader->space];
    return number_parse(text, space->address_radix, space->words - 1, "address", address, error);
}

static bool read_symbol(Reader *reader, const char *name, const char *text, Error *error)
{
    uint64_t address;
    if (!parse_address(reader, text, &address, error))
        return false;
    program_add_symbol(reader->program, name, reader->space, address);
    return true;
}

static bool read_setting(Reader *reader, const char *name, const char *text, Error *error)
{
    return program_parse_setting(reader->program, name, text, error);
}

static bool read_word(Reader *reader, const char *token, Error *error)
{
    const Space *space = &reader->program->machine->spaces[reader->space];
    uint64_t value;
    if (*token == '@')
        return parse_address(reader, token + 1, &reader->address, error);
    if (!number_parse(token, space->radix, low_bits(space->bits), "word", &value, error))
        return false;
    if (reader->address == space->words)
        return error_set(error, "the word %s lies beyond the end of memory", token);
    program_add_word(reader->program, reader->space, reader->address++, value);
    return true;
}

static const struct Keyword {
    const char *name, *usage;
    bool (*read)(Reader *reader, const char *name, const char *value, Error *error);
} keywords[] = {{"machine", "NAME", read_machine},       {"space", "NAME", read_space},
                {"reg", "NAME VALUE", read_register},    {"symbol", "NAME ADDRESS", read_symbol},
                {"setting", "NAME VALUE", read_setting}, {NULL, NULL, NULL}};

static bool read_line(Reader *reader, Error *error)
{
    char *token = next_token(reader, false);
    const struct Keyword *keyword = keywords;
    if (!token)
        return true;
    while (keyword->name && strcasecmp(token, keyword->name) != 0)
        keyword++;
    if (keyword->read != read_machine &&
        !program_choose_machine(NULL, reader->program->machine, error))
        return false;
    if (!strcasecmp(token, "algol"))
        return reader->take_job_line
                   ? reader->take_job_line(reader->context, reader->rest, error)
                   : error_set(error, "this image holds an ALGOL job, which cannot be used here");
    if (keyword->name) {
        const char *name = next_token(reader, keyword->read == read_symbol);
        const char *value = strchr(keyword->usage, ' ') ? next_token(reader, false) : "";
        if (!name || !value || next_token(reader, false))
            return error_set(error, "expected `%s %s`", keyword->name, keyword->usage);
        return keyword->read(reader, name, value, error);
    }
    for (; token; token = next_token(reader, false))
        if (!read_word(reader, token, error))
            return false;
    return true;
}

bool image_read(Text *text, Program *program, Error *error)
{
    return image_read_job(text, program, NULL, NULL, error);
}

bool image_read_job(Text *text, Program *program, ImageJobReader *take, void *context, Error *error)
{
    Reader reader = {.program = program, .take_job_line = take, .context = context};
    while ((reader.rest = text_next(text)))
        if (!read_line(&reader, error))
            return error_prefix(error, "%s:%u: ", text->name, text->line);
    return (program_choose_machine(NULL, program->machine, error) &&
            program_finish(program, error)) ||
           error_prefix(error, "%s: ", text->name);
}

static void write_words(const Program *program, unsigned index, Buffer *out)
{
    const Space *space = &program->machine->spaces[index];
    char number[NUMBER_SIZE];
    uint64_t next = UINT64_MAX;
    unsigned column = 0, columns = space->digits > 8 ? 4 : 8;
    for (size_t i = 0; i < BUFFER_COUNT(ProgramWord, program->words); i++) {
        const ProgramWord *word = &BUFFER_ITEMS(ProgramWord, program->words)[i];
        if (word->space != index)
            continue;
        if (column && (column == columns || word->address != next)) {
            buffer_add_byte(out, '\n');
            column = 0;
        }
        if (word->address != next)
            buffer_printf(
                out, "@%s\n",
                number_format(number, word->address, space->address_radix, space->address_digits));
        buffer_printf(out, "%s%s", column++ ? " " : "",
                      number_format(number, word->value, space->radix, space->digits));
        next = word->address + 1;
    }
    if (column)
        buffer_add_byte(out, '\n');
}

static void write_space(const Program *program, unsigned index, Buffer *out)
{
    const Space *space = &program->machine->spaces[index];
    char number[NUMBER_SIZE];
    for (size_t i = 0; i < BUFFER_COUNT(ProgramRegister, program->registers); i++) {
        const ProgramRegister *set = &BUFFER_ITEMS(ProgramRegister, program->registers)[i];
        const RegisterInfo *info = &program->machine->registers[set->index];
        if (set->space == index)
            buffer_printf(out, "reg %s %s\n", info->name,
                          number_format(number, set->value, info->radix, info->digits));
    }
    const ProgramSymbol *symbols = BUFFER_ITEMS(ProgramSymbol, program->symbols);
    size_t count = BUFFER_COUNT(ProgramSymbol, program->symbols);
    for (size_t first = 0, end = 0; first < count; first = end) {
        while (end < count && symbols[end].address == symbols[first].address)
            end++;
        for (size_t i = end; i-- > first;) /* the names of an address are sorted last first */
            if (symbols[i].space == index)
                buffer_printf(out, "symbol %s %s\n", symbols[i].name,
                              number_format(number, symbols[i].address, space->address_radix,
                                            space->address_digits));
    }
    write_words(program, index, out);
}

void image_write(const Program *program, Buffer *out)
{
    const Machine *machine = program->machine;
    buffer_printf(out, "machine %s\n", machine->name);
    for (size_t i = 0; i < BUFFER_COUNT(ProgramSetting, program->settings); i++) {
        const ProgramSetting *setting = &BUFFER_ITEMS(ProgramSetting, program->settings)[i];
        const Setting *info = &machine->settings[setting->index];
        char number[NUMBER_SIZE];
        buffer_printf(out, "setting %s %s\n", info->name,
                      number_format(number, setting->value, setting_radix(info), 1));
    }
    for (unsigned space = 0; space < machine->space_count; space++) {
        size_t before = out->size;
        if (space)
            buffer_printf(out, "space %s\n", machine->spaces[space].name);
        size_t empty = out->size;
        write_space(program, space, out);
        if (out->size == empty)
            buffer_cut(out, before);
    }
}
