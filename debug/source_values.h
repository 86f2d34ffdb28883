/* Finding variables by name and reading them, for `print`, `locals` and backtraces. Nothing here
 * runs guest code, so a thunk is never evaluated. */
#ifndef CORELIFT_DEBUG_SOURCE_VALUES_H
#define CORELIFT_DEBUG_SOURCE_VALUES_H

#include "algol/map/lookup.h"
#include "debug/source_job.h"

enum {
    MOST_DIMENSIONS = 32
};

/* A variable of one activation. */
typedef struct {
    const MapVariable *variable;
    uint64_t frame, cell;
    bool exists; /* a procedure makes room for its locals only after it has been entered */
} Instance;

/* An array's declared bounds, and the part of it that is wanted. Indexes count from 0. */
typedef struct {
    Type type;
    uint32_t dimensions;
    int64_t lower[MOST_DIMENSIONS];
    uint64_t size[MOST_DIMENSIONS], first[MOST_DIMENSIONS], last[MOST_DIMENSIONS];
} Shape;

/* What a name means in the chosen frame. */
bool find_instance(const Debugger *debugger, const char *name, Instance *instance, Error *error);
/* False if it is no simple variable, or a thunk would have to run. */
bool read_scalar(const Debugger *debugger, const Instance *instance, uint64_t *word);
/* Wants all of the array. False if it has no words yet, or no longer. */
bool read_shape(const Debugger *debugger, const Instance *array, Shape *shape);

void write_typed_value(const Debugger *debugger, Type type, uint64_t word, Buffer *text);
/* "NAME = " and its value, or its bounds, or why it has neither. */
void show_summary(Debugger *debugger, const Instance *instance);

#endif
