/* Makes an engine from its parts, and takes it apart again. */
#include "backend/x86_64/direct.h"
#include "runtime/counting/in_line.h"
#include "runtime/jit/jit.h"

#include <sched.h>
#include <stdlib.h>
#include <string.h>

static bool has_one_core(void)
{
    cpu_set_t cores;
    return sched_getaffinity(0, sizeof cores, &cores) == 0 && CPU_COUNT(&cores) == 1;
}

Engine *engine_create(Vm *vm, EngineKind kind)
{
    Engine *engine = calloc(1, sizeof *engine);
    if (!engine)
        return NULL;
    engine->vm = vm;
    engine->arena = vm->arena;
    engine->kind = kind;
    policy_init(&engine->policy, &engine->options);
    const char *bound = getenv("CORELIFT_CODE_KB");
    if (bound)
        engine->options.cache_bytes = strtoull(bound, NULL, 10) << 10;
    engine->options.step_nanoseconds = vm->machine->step_nanoseconds;
    engine->options.one_core = has_one_core();
    engine->options.last_translated = VM_NEVER;
    engine->counting.counters_used = COUNTERS_RESERVED;
    engine->workbench.ir = ir_create(&vm->arena->context);
    engine->compile.llvm = compiler_create();
    engine->options.only_llvm = !direct_is_usable() || getenv("CORELIFT_ONLY_LLVM");
    seats_init(engine);
    links_init(engine);
    if (engine->workbench.ir && engine->compile.llvm)
        return engine;
    engine_destroy(engine);
    return NULL;
}

/* The hints and counts that outlive their blocks would otherwise steer the next program. */
static void clear_hints(Engine *engine)
{
    Arena *arena = engine->arena;
    memset(engine->workbench.block_ends, 0, sizeof engine->workbench.block_ends);
    memset(arena->base + arena->layout.runs, 0, RUN_COUNTERS * sizeof *arena->runs);
}

void engine_forget(Engine *engine)
{
    if (engine->sites.by_key.count) /* A run that lifted nothing need not touch those pages. */
        clear_hints(engine);
    cache_clear(engine);
    movable_clear(engine);
    site_clear_all(engine);
    code_marks_clear(engine);
    count_clear(engine);
    rehearsal_clear(&engine->rehearsals);
    buffer_free(&engine->workbench.setup);
    map_clear(&engine->workbench.guesses);
    memset(engine->run.yielded, 0, sizeof engine->run.yielded);
    policy_forget(&engine->policy);
}

void engine_destroy(Engine *engine)
{
    if (!engine)
        return;
    engine_forget(engine);
    cache_free_retired(engine);
    archive_destroy(engine);
    disk_cache_close(engine);
    heap_release(&engine->heap);
    region_stats_free(&engine->counting);
    map_clear(&engine->run.expected);
    worker_destroy(engine->compile.worker);
    compiler_destroy(engine->compile.llvm);
    ir_destroy(engine->workbench.ir);
    free(engine);
}

EngineOptions *engine_options(Engine *engine)
{
    return &engine->options;
}

EngineKind engine_kind(const Vm *vm)
{
    return vm->engine ? vm->engine->kind : ENGINE_INTERP;
}

void engine_set_kind(Engine *engine, EngineKind kind)
{
    compile_finish(engine);
    engine->kind = kind;
}

bool engine_seeks_speed(const Engine *engine)
{
    return engine->kind == ENGINE_JIT && !engine->options.install_seed &&
           (!engine->vm->tally || counts_in_line(engine->vm));
}
