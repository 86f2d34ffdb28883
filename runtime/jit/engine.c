/* An engine's life. */
#include "backend/x86_64/direct.h"
#include "runtime/jit/jit.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum {
    DEFAULT_CACHE_KB = 48 << 10,
    DEFAULT_WARM_UP = 40000,
    DEFAULT_RECORDING = 6000
};

Engine *engine_create(Vm *vm, EngineKind kind)
{
    Engine *engine = calloc(1, sizeof *engine);
    if (!engine)
        return NULL;
    engine->vm = vm;
    engine->arena = vm->arena;
    engine->kind = kind;
    const char *bound = getenv("CORELIFT_CODE_KB");
    engine->options.cache_bytes = (bound ? strtoull(bound, NULL, 10) : DEFAULT_CACHE_KB) << 10;
    engine->options.warm_up = DEFAULT_WARM_UP;
    engine->options.last_translated = VM_NEVER;
    engine->counters_used = COUNTERS_RESERVED;
    engine->ir = ir_create(&vm->arena->context);
    engine->compiler = compiler_create();
    engine->options.recording = DEFAULT_RECORDING;
    engine->options.only_llvm = !direct_is_usable() || getenv("CORELIFT_ONLY_LLVM");
    engine->arena->chain[chain_slot(0)].key = UINT64_MAX; /* 0 is no key of any other slot */
    if (engine->ir && engine->compiler)
        return engine;
    engine_destroy(engine);
    return NULL;
}

void engine_forget(Engine *engine)
{
    cache_clear(engine);
    site_clear_all(engine);
    watch_clear(engine);
    count_clear(engine);
    buffer_free(&engine->setup);
    memset(engine->gave_way, 0, sizeof engine->gave_way);
    engine->heat = engine->threshold = engine->rest = engine->last_rest = 0;
    engine->orphaned = engine->next_joining = 0;
    engine->recording = engine->fruit = engine->gain = 0;
}

void engine_destroy(Engine *engine)
{
    if (!engine)
        return;
    engine_forget(engine);
    store_close(engine);
    buffer_free(&engine->records);
    buffer_free(&engine->record_counters);
    map_clear(&engine->exits);
    map_clear(&engine->expected);
    worker_destroy(engine->worker);
    compiler_destroy(engine->compiler);
    ir_destroy(engine->ir);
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

unsigned engine_print_block(Engine *engine, unsigned cpu, unsigned limit, bool llvm, FILE *out)
{
    Site *site = site_obtain(engine, key_of(engine, cpu), limit < BLOCK_MAX_STEPS ? limit : 0);
    bool added;
    if (!site)
        return 0;
    site_discard(engine, site);
    site_choose(engine, site, &added);
    if (!added)
        return 0;
    Region *region = llvm ? plan_region(&site, 1, false) : NULL;
    char *text = region ? plan_write(engine, region) : NULL;
    if (text)
        fputs(text, out);
    else if (llvm)
        engine_out_of_memory(engine);
    else
        ir_print(out, site->versions[0].block, &engine->arena->context);
    free(text);
    free(region);
    return site->versions[0].block->steps;
}

void engine_set_kind(Engine *engine, EngineKind kind)
{
    cache_finish_job(engine);
    engine->kind = kind;
}

static void print_site(const Engine *engine, const Site *site, FILE *out)
{
    for (unsigned i = 0; i < site->version_count; i++) {
        fprintf(out, "key %" PRIx64 ", version %u:\n", site->key & KEY_MASK, i + 1);
        ir_print(out, site->versions[i].block, &engine->arena->context);
    }
}

bool engine_last_block(Engine *engine, LastBlock *last, FILE *out)
{
    const Site *site =
        engine->last.ran ? site_obtain(engine, engine->last.key, engine->last.limit) : NULL;
    if (!site)
        return false;
    *last = engine->last.block;
    engine->last.ran = false;
    if (out)
        print_site(engine, site, out);
    for (unsigned i = 0; out && site->region && i < site->region->site_count; i++)
        if (site->region->sites[i] != site)
            print_site(engine, site->region->sites[i], out);
    return true;
}

bool engine_is_translating(uintptr_t function);
bool engine_is_translating(uintptr_t function)
{
    return function == (uintptr_t)site_choose || function == (uintptr_t)site_commit ||
           function == (uintptr_t)cache_tend || function == (uintptr_t)job_perform ||
           function == (uintptr_t)plan_write || function == (uintptr_t)cache_compile_now;
}
