/* What a profile says of the translator: its regions, and why runs left them. The engine keeps
 * these statistics only while there is a tally. */
#ifndef CORELIFT_RUNTIME_JIT_REGION_STATS_H
#define CORELIFT_RUNTIME_JIT_REGION_STATS_H

#include "runtime/jit/engine.h"

typedef struct {
    unsigned cpu, sites, retranslations;
    Instruction first; /* The first operation of its hottest block. */
    bool quick;
    double compile_seconds;
    size_t size;
    uint64_t entries;
    bool overwritten;
    uint64_t address; /* The index of the word that was overwritten. */
} RegionStats;

typedef struct {
    size_t region; /* An index into the array of RegionStats. */
    unsigned cpu;
    Instruction instruction; /* The operation at which it left, or whose guard failed. */
    const char *reason;
    uint64_t count;
} ExitStats;

/* Appends to an array of RegionStats and to one of ExitStats. */
void region_stats_read(Engine *engine, Buffer *regions, Buffer *exits);

#endif
