/* The whole state of a run at one moment, kept in memory; and the history, a list of those.
 * Checkpoints share the pages of memory, and the media, that they have in common. */
#ifndef CORELIFT_DEBUG_CHECKPOINT_H
#define CORELIFT_DEBUG_CHECKPOINT_H

#include "debug/runner.h"

typedef struct {
    Moment moment;
    bool changed;  /* it follows a change from outside, which no replay could make */
    Moment before; /* that change */
    ScriptMark script;
    uint64_t job_place; /* of the runner's Traps */
    Vm shell;           /* only its machine, core, message and devices */
    void *state;
    struct MemoryPage **pages; /* NULL where all is zero */
} Checkpoint;

/* Shares pages with `like`, unless that is NULL. Returns NULL if memory runs out. */
Checkpoint *checkpoint_take(Runner *runner, const ScriptMark *script, const Checkpoint *like);
/* Only into a copy. */
bool checkpoint_load(const Checkpoint *checkpoint, Runner *runner, Error *error);
void checkpoint_free(Checkpoint *checkpoint);
/* The bytes of its pages, each divided among those that share it. */
double checkpoint_bytes(const Checkpoint *checkpoint);

typedef struct {
    Buffer checkpoints; /* of Checkpoint *, in order; the first is where debugging began */
} History;

size_t history_count(const History *history);
Checkpoint *history_at(const History *history, size_t index);
/* The latest that is not after the moment; failing that, the first. */
Checkpoint *history_find(const History *history, Moment moment);
/* The one that follows the change of that number, or NULL. */
Checkpoint *history_change(const History *history, uint64_t changes);
/* Takes it over, and drops others if there are too many: most readily those far from it. */
bool history_add(History *history, Checkpoint *checkpoint);
/* Drops all that are after the moment. */
void history_cut(History *history, Moment moment);
void history_free(History *history);

#endif
