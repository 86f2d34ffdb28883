/* The report of a run (docs/formats.md). */
#ifndef CORELIFT_SESSION_REPORT_H
#define CORELIFT_SESSION_REPORT_H

#include "frontend/program.h"

#include <jansson.h>

enum {
    REPORT_VERSION = 1
};

typedef struct {
    unsigned space;
    uint64_t address, count;
} Range;

/* Reads "[SPACE:]ADDRESS:COUNT". */
bool range_parse(const Program *program, const char *text, Range *range, Error *error);

const char *engine_name(EngineKind kind);
const char *stop_name(Stop stop);

/* `dumps` is an array of Range. */
json_t *report_create(Vm *vm, Stop stop, double seconds, const Buffer *dumps);
/* Adds a word to the object's "mem", or to the member named for its space. */
void report_add_word(json_t *object, const Machine *machine, const ProgramWord *word);
json_t *report_register(const RegisterInfo *info, uint64_t value);
/* Any JSON file; NULL on failure. */
json_t *report_read(const char *path, Error *error);
/* Writes it whole or not at all. */
bool report_write(const json_t *report, const char *path, Error *error);

/* How the program has ended, on a machine that has no halt; NULL if it has not, or is only stuck.
 */
const char *report_ending(const Vm *vm);

#endif
