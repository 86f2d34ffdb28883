/* A translating engine: making one, running it, and telling it that memory has changed. The Vm owns
 * its engine. Tools have three more interfaces: disk_cache.h, region_stats.h and inspect.h. */
#ifndef CORELIFT_RUNTIME_JIT_ENGINE_H
#define CORELIFT_RUNTIME_JIT_ENGINE_H

#include "runtime/jit/key.h"
#include "runtime/jit/options.h"
#include "runtime/vm.h"

typedef struct Engine Engine;

/* Returns NULL if memory runs out. */
Engine *engine_create(Vm *vm, EngineKind kind);
void engine_destroy(Engine *engine);
/* The options may be changed until the first run. */
EngineOptions *engine_options(Engine *engine);
/* False if it is to run compiled code even where the interpreter would be quicker: for `eager`, a
 * seeded schedule, or a profile that the interpreter is slow to count. */
bool engine_seeks_speed(const Engine *engine);
EngineKind engine_kind(const Vm *vm);
/* Changes between the two translating engines, and keeps what has been compiled. */
void engine_set_kind(Engine *engine, EngineKind kind);

/* Runs a processor for as long as may_run(). */
void engine_run(Engine *engine, unsigned cpu, uint64_t until);
/* Makes `jit` lift what it next meets outside compiled code, however little that has run. */
void engine_record_now(Engine *engine);
/* Says how long the program took to load. The slower that was, the more may be translated at once.
 * From then on the engine reads the clock, to learn what translating costs and saves. */
void engine_note_start_up(Engine *engine, double seconds);
/* Has `jit` compile the code at a place as soon as it gets there. */
void engine_expect(Engine *engine, unsigned cpu, uint64_t place);

/* Sets aside what was lifted from a marked word that is changing. `patched` says that the program
 * itself is storing there, and not a device or a loader. */
void engine_invalidate(Engine *engine, uint64_t address, bool patched);
/* Sets aside what was lifted from any word that has changed without a report. */
void engine_check_memory(Engine *engine);
/* Discards every translation, and all that the engine has learned of the program. */
void engine_forget(Engine *engine);

/* Moves the counts kept by translated code into the tally. */
void engine_collect_counts(Engine *engine);
/* The same, for one processor's code at least. */
void engine_collect_counts_of(Engine *engine, unsigned cpu);

#endif
