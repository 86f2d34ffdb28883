#include "runtime/jit/inspect.h"

#include "runtime/jit/jit.h"
#include "runtime/jit/plan.h"
#include "support/number.h"

#include <inttypes.h>
#include <stdlib.h>

bool engine_locate(const Engine *engine, uintptr_t address, unsigned *cpu, uint64_t *key)
{
    for (const Region *region = engine->cache.regions; region; region = region->next) {
        if (region->code &&
            address - (uintptr_t)region->code->function < region->code->image.text_size) {
            *cpu = cpu_of(region->sites[0]->key);
            *key = movable_real_key(engine, region->sites[0]->key) & KEY_MASK;
            return true;
        }
    }
    return false;
}

IrContext engine_printing_context(const Engine *engine)
{
    const Machine *machine = engine->vm->machine;
    IrContext context = engine->arena->context;
    context.word_radix = machine->spaces[0].radix;
    context.address_radix = machine->spaces[0].address_radix;
    return context;
}

typedef struct {
    const Vm *vm;
    unsigned cpu;
} Keys;

static void print_place(const void *context, uint64_t key, FILE *out)
{
    const Keys *keys = context;
    Instruction there;
    char address[NUMBER_SIZE];
    keys->vm->machine->decode(keys->vm, keys->cpu, key, &there);
    const Space *space = &keys->vm->machine->spaces[there.space];
    fprintf(out, "%s:%u",
            number_format(address, there.address, space->address_radix, space->address_digits),
            there.position);
}

unsigned engine_print_block(Engine *engine, unsigned cpu, unsigned limit, bool llvm, FILE *out)
{
    seats_turn_to(engine, cpu);
    Site *site = site_obtain(engine, key_of(engine, cpu), limit < BLOCK_MAX_STEPS ? limit : 0);
    bool added;
    if (!site)
        return 0;
    site_discard(engine, site);
    site_choose(engine, site, &added);
    if (!added)
        return 0;
    Region *region = llvm ? plan_region(engine, &site, 1, false) : NULL;
    RegionSource *source = region ? plan_source(engine, region) : NULL;
    char *text = source && !source_optimise(source) ? source_write(source) : NULL;
    source_destroy(source);
    Keys keys = {engine->vm, cpu};
    IrContext context = engine_printing_context(engine);
    context.print_key = print_place;
    context.keys = &keys;
    if (text)
        fputs(text, out);
    else if (llvm)
        engine_out_of_memory(engine);
    else
        ir_print(out, site->versions[0].block, &context);
    free(text);
    heap_free(&engine->heap, region);
    return site->versions[0].block->steps;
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
    const Site *site = engine->run.last.ran
                           ? site_obtain(engine, engine->run.last.key, engine->run.last.limit)
                           : NULL;
    if (!site)
        return false;
    *last = engine->run.last.block;
    engine->run.last.ran = false;
    if (out)
        print_site(engine, site, out);
    for (unsigned i = 0; out && site->region && i < site->region->site_count; i++)
        if (site->region->sites[i] != site)
            print_site(engine, site->region->sites[i], out);
    return true;
}
