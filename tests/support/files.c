/* Checks that take their cases from files. */
#include "support/file.h"
#include "support/number.h"
#include "support/text.h"
#include "tests/support/guest.h"
#include "validate/vector.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

const char *test_data_path(const char *name)
{
    static char path[4096];
    const char *folder = getenv("CORELIFT_DATA");
    snprintf(path, sizeof path, "%s/%s", folder ? folder : "$CORELIFT_DATA", name);
    if (access(path, R_OK) != 0) {
        print_message("skipped: there is no %s\n", path);
        skip();
    }
    return path;
}

double assert_vectors_pass(const char *path, EngineKind engine)
{
    VectorTotals totals = {0};
    Error error;
    must(vectors_run(path, NULL, engine, stderr, &totals, &error), &error);
    assert_int_equal(totals.failed, 0);
    return (double)totals.translated_steps / (double)totals.steps;
}

/* What follows "KEY: " in the next header comment that has it, split at its "=". */
static char *next_header(Text *text, const char *key, char **value)
{
    for (char *line; (line = text_next(text));) {
        line += strspn(line, ";*#% ");
        if (strncmp(line, key, strlen(key)) != 0 || !(*value = strchr(line, '=')))
            continue;
        *(*value)++ = '\0';
        return strtok(line + strlen(key), " ");
    }
    return NULL;
}

void guest_attach_as_said(Guest *guest, const char *path)
{
    Text text;
    Error error;
    char *folder = file_folder(path), *name;
    must(text_open(&text, path, &error), &error);
    for (const char *unit; (unit = next_header(&text, "attach:", &name));) {
        char *file = file_in_folder(folder, name);
        guest_attach(guest, unit, file);
        free(file);
    }
    free(folder);
    text_close(&text);
}

void assert_as_said(const Guest *guest, const char *path)
{
    const Program *program = guest_program(guest);
    Text text;
    Error error;
    char *words;
    unsigned checked = 0, index;
    uint64_t address, expected;
    must(text_open(&text, path, &error), &error);
    for (const char *place; (place = next_header(&text, "expect:", &words));) {
        must(program_parse_address(program, place, &index, &address, &error), &error);
        const Space *space = &program->machine->spaces[index];
        for (const char *word = strtok(words, " "); word; word = strtok(NULL, " "), checked++) {
            char found[NUMBER_SIZE];
            uint64_t value = guest_word_in(guest, space->name, address++);
            must(number_parse(word, space->radix, UINT64_MAX, "word", &expected, &error), &error);
            if (value != expected)
                fail_msg("%s:%u: found %s, not %s", path, text.line,
                         number_format(found, value, space->radix, space->digits), word);
        }
    }
    assert_true(checked > 0);
    text_close(&text);
}

double assert_workload(const Machine *machine, const char *path)
{
    Guest *guest = guest_load(machine, path, "ROUNDS=1");
    guest_attach_as_said(guest, path);
    guest_run_to_halt(guest, 1000000000);
    assert_as_said(guest, path);
    uint64_t done = guest_steps(guest) - guest_vm(guest, ENGINE_EAGER)->statistics.skipped_steps;
    double share = (double)guest_translated_steps(guest) / (double)done;
    guest_free(guest);
    return share;
}
