/* Vectors as JSON Lines. */
#include "frontend/machines.h"
#include "session/report.h"
#include "support/number.h"
#include "validate/vector.h"

#include <string.h>
#include <strings.h>

/* A member by its name, in either case. */
static json_t *member(const json_t *object, const char *name)
{
    const char *key;
    json_t *value;
    json_object_foreach ((json_t *)object, key, value) {
        if (!strcasecmp(key, name))
            return value;
    }
    return NULL;
}

static bool parse_member(Program *program, const char *group, const char *key, const json_t *json,
                         Error *error)
{
    const Machine *machine = program->machine;
    const char *text = json_string_value(json);
    uint64_t address, value;
    if (!text)
        return error_set(error, "the value must be a string");
    if (!strcasecmp(group, "settings"))
        return program_parse_setting(program, key, text, error);
    if (!strcasecmp(group, "regs")) {
        int index = machine_find_register(machine, key, error);
        if (index < 0 ||
            !number_parse(text, machine->registers[index].radix,
                          low_bits(machine->registers[index].bits), "value", &value, error))
            return false;
        program_add_register(program, 0, (unsigned)index, value);
        return true;
    }
    int index = strcasecmp(group, "mem") != 0 ? machine_find_space(machine, group, error) : 0;
    if (index < 0)
        return false;
    const Space *space = &machine->spaces[index];
    if (!number_parse(key, space->address_radix, space->words - 1, "address", &address, error) ||
        !number_parse(text, space->radix, low_bits(space->bits), "word", &value, error))
        return false;
    program_add_word(program, (unsigned)index, address, value);
    return true;
}

static bool parse_state(Program *program, const json_t *root, const char *side, Error *error)
{
    json_t *state = member(root, side), *members, *value;
    const char *group, *key;
    if (!json_is_object(state))
        return error_set(error, "\"%s\" is missing or is not an object", side);
    json_object_foreach (state, group, members) {
        if (!json_is_object(members))
            return error_set(error, "%s.%s is not an object", side, group);
        json_object_foreach (members, key, value) {
            if (!parse_member(program, group, key, value, error))
                return error_prefix(error, "%s.%s.%s: ", side, group, key);
        }
    }
    return program_finish(program, error);
}

static bool parse_count(const json_t *root, const char *key, uint64_t *count, Error *error)
{
    const json_t *value = member(root, key);
    double real = json_number_value(value);
    bool whole = json_is_integer(value) || (json_is_real(value) && real >= 0 && real < 0x1p53 &&
                                            real == (double)(uint64_t)real);
    if (value && (!whole || real < 0))
        return error_set(error, "\"%s\" must be a whole number, without quotes", key);
    if (value)
        *count = json_is_real(value) ? (uint64_t)real : (uint64_t)json_integer_value(value);
    return true;
}

/* A name that is too long is cut between two characters. */
static void set_name(Vector *vector, const char *name)
{
    size_t length = strnlen(name, sizeof vector->name - 1);
    while ((name[length] & 0xC0) == 0x80)
        length--;
    snprintf(vector->name, sizeof vector->name, "%.*s", (int)length, name);
}

static bool parse(Vector *vector, const json_t *root, const Machine *asked, Error *error)
{
    const char *name = json_string_value(member(root, "name"));
    const char *machine = json_string_value(member(root, "machine"));
    const Machine *named = machine ? machine_find(machine, error) : NULL;
    if (!json_is_object(root))
        return error_set(error, "a vector is a JSON object");
    if (machine && !named)
        return false;
    if (!named && !asked)
        return error_set(error, "\"machine\" is missing");
    set_name(vector, name ? name : "(unnamed)");
    vector->before.machine = vector->after.machine = program_choose_machine(named, asked, error);
    return vector->before.machine && parse_count(root, "steps", &vector->steps, error) &&
           parse_count(root, "cycles", &vector->cycles, error) &&
           parse_state(&vector->before, root, "before", error) &&
           parse_state(&vector->after, root, "after", error);
}

bool vector_parse(Vector *vector, const char *line, const Machine *machine, Error *error)
{
    json_error_t fault;
    json_t *root = json_loads(line, JSON_REJECT_DUPLICATES, &fault);
    *vector = (Vector){.steps = 1, .cycles = VM_NEVER};
    if (!root && line[strspn(line, " \t")] == '[')
        return error_set(error, "vectors go one to a line, with no array around them");
    if (!root)
        return error_set(error, "not JSON at column %d: %s", fault.column, fault.text);
    bool parsed = parse(vector, root, machine, error);
    json_decref(root);
    if (!parsed)
        vector_free(vector);
    return parsed;
}

static json_t *state_json(const Program *program)
{
    const Machine *machine = program->machine;
    json_t *state = json_pack("{s{} s{}}", "regs", "mem");
    for (size_t i = 0; i < BUFFER_COUNT(ProgramRegister, program->registers); i++) {
        const ProgramRegister *set = &BUFFER_ITEMS(ProgramRegister, program->registers)[i];
        const RegisterInfo *info = &machine->registers[set->index];
        json_object_set_new(json_object_get(state, "regs"), info->name,
                            report_register(info, set->value));
    }
    for (size_t i = 0; i < BUFFER_COUNT(ProgramWord, program->words); i++)
        report_add_word(state, machine, &BUFFER_ITEMS(ProgramWord, program->words)[i]);
    return state;
}

void vector_write(const Vector *vector, FILE *out)
{
    json_t *root =
        json_pack("{ss ss so sI so}", "name", vector->name, "machine", vector->before.machine->name,
                  "before", state_json(&vector->before), "steps", (json_int_t)vector->steps,
                  "after", state_json(&vector->after));
    if (vector->cycles != VM_NEVER)
        json_object_set_new(root, "cycles", json_integer((json_int_t)vector->cycles));
    json_dumpf(root, out, 0);
    fputc('\n', out);
    json_decref(root);
}

void vector_free(Vector *vector)
{
    program_free(&vector->before);
    program_free(&vector->after);
}
