/* Where a guest spent its cycles, and where the translator spent its effort. The guest's counts are
 * exact, and the same under every engine.
 *
 * A profile is a JSON document (docs/profiling.md), and every format is written from it:
 *
 *     Profiler *profiler = profiler_start(vm, program, true, &error);
 *     vm_run(vm, limits);
 *     json_t *report = report_create(...);
 *     profiler_write(profiler, report, "html", "profile.html", &error);
 *     profiler_destroy(profiler); */
#ifndef CORELIFT_PROFILES_PROFILE_H
#define CORELIFT_PROFILES_PROFILE_H

#include "algol/target.h"
#include "frontend/program.h"

#include <jansson.h>

enum {
    PROFILE_VERSION = 1,
    PROFILE_ROWS = 10
};

typedef struct Profiler Profiler;

/* Counts from now on, with call stacks if `calls`. A Vm can be profiled once between resets. It and
 * the program must outlast the profiler. NULL on failure. */
Profiler *profiler_start(Vm *vm, const Program *program, bool calls, Error *error);
/* Before the first run of a compiled program: counts by segment, and speaks of procedures and
 * source lines. The map must outlast the profiler. With a NULL map it does nothing. */
bool profiler_use_map(Profiler *profiler, const CodeMap *map, const Target *target, Error *error);
/* Before the first run: keeps what the translator makes, so that the profile can show it. */
bool profiler_keep_translations(Profiler *profiler, Error *error);
/* Leaves out the code and the edges of all but the hottest `blocks`. They are most of a large
 * program's profile, and the text format shows them only for the rows of its table. */
void profiler_abridge(Profiler *profiler, uint64_t blocks);
void profiler_destroy(Profiler *profiler);
/* Forgets the guest's counts so far. Calls that are under way stay so. */
void profiler_restart(Profiler *profiler);

/* Makes a run's report into its profile so far. `merge` adds up the copies of moved code. */
bool profiler_add_to(Profiler *profiler, json_t *report, bool merge, Error *error);
/* That and profile_write(), in the default style. */
bool profiler_write(Profiler *profiler, json_t *report, const char *format, const char *path,
                    Error *error);

typedef struct {
    const char *format; /* text, json, callgrind, pprof, folded or html */
    uint64_t rows;      /* in each table of the text */
    bool annotate;      /* the text shows the code of its blocks */
    bool seconds;       /* its tables have a column of the guest's seconds */
} ProfileStyle;

/* Refuses an unknown format, and says whether it is one that shows call stacks. */
bool profile_check_format(const char *format, bool *shows_calls, Error *error);
/* Writes it whole or not at all; "-" is the standard output. */
bool profile_write(const json_t *profile, const ProfileStyle *style, const char *path,
                   Error *error);
/* A profile that was written as JSON. NULL on failure. */
json_t *profile_read(const char *path, Error *error);
/* What changed from one to the other, as text or json. They may be of two machines. */
bool profile_write_difference(const json_t *before, const json_t *after, const ProfileStyle *style,
                              const char *path, Error *error);

#endif
