#include "runtime/jit/archive.h"

#include "backend/x86_64/direct.h"
#include "runtime/jit/inspect.h"
#include "runtime/jit/jit.h"

#include <stdlib.h>
#include <string.h>
#include <xxhash.h>

enum {
    MOST_BYTES = 256 << 20
};

typedef struct Archive {
    Describer *describe;
    void *context;
    Buffer versions, regions; /* Arrays of pointers, which own what they point to. */
    Map records; /* The latest record of each IrBlock and Region, by the address of that. */
    size_t bytes;
    bool is_full;
} Archive;

bool archive_start(Engine *engine, Describer *describe, void *context)
{
    archive_destroy(engine);
    engine->archive = calloc(1, sizeof(Archive));
    if (engine->archive)
        *engine->archive = (Archive){.describe = describe, .context = context};
    return engine->archive != NULL;
}

static void *record_of(const Archive *archive, const void *original)
{
    void **record = archive ? map_get(&archive->records, (uintptr_t)original) : NULL;
    return record ? *record : NULL;
}

/* Whatever had the original's address before is gone, so its record is forgotten in any case. */
static void *add_record(Archive *archive, Buffer *list, const void *original, size_t size)
{
    void **slot = map_obtain(&archive->records, (uintptr_t)original, sizeof *slot);
    archive->bytes += size;
    archive->is_full |= !slot || archive->bytes > MOST_BYTES;
    void *record = archive->is_full ? NULL : calloc(1, size);
    buffer_add(list, &record, record ? sizeof record : 0);
    if (list->failed) {
        free(record);
        record = NULL;
    }
    archive->is_full |= !record;
    if (slot)
        *slot = record;
    return record;
}

/* What the IR's printer is lent. */
typedef struct {
    const Engine *engine;
    unsigned cpu;
    const Description *operations;
} Notation;

static void print_key(const void *context, uint64_t key, FILE *out)
{
    const Notation *notation = context;
    const Archive *archive = notation->engine->archive;
    Description there;
    archive->describe(archive->context, notation->cpu,
                      movable_real_key(notation->engine, key & KEY_MASK), &there);
    fprintf(out, "%s%s", there.place,
            key & EXIT_FAILED ? " failed"
            : key & EXIT_LATE ? " late"
                              : "");
}

static void print_operation(const void *context, unsigned number, FILE *out)
{
    const Description *operation = &((const Notation *)context)->operations[number];
    bool starts_line =
        *operation->line && (!number || strcmp(operation->line, operation[-1].line) != 0);
    fprintf(out, "; %s  %-10s %-*s%s%s\n", operation->place, operation->instruction.code,
            starts_line ? 24 : 0, operation->instruction.text, starts_line ? " " : "",
            starts_line ? operation->line : "");
}

static IrContext context_for(const Notation *notation)
{
    IrContext context = engine_printing_context(notation->engine);
    context.print_key = print_key;
    context.keys = notation;
    return context;
}

/* Closes a stream that writes to memory, and counts what it holds. */
static void end_text(Archive *archive, FILE *stream, const size_t *size)
{
    archive->is_full |= !stream || fclose(stream) != 0;
    archive->bytes += *size;
}

/* The block has not run, so what it stores in its own code is put there just for the describer. */
static void describe_lifted(Engine *engine, unsigned cpu, const LiftedOperations *lifted,
                            unsigned operation, Description *description)
{
    uint64_t *memory = engine->vm->memory, before[MOST_STORED_CODE];
    for (unsigned i = 0; i < lifted->stored_count; i++) {
        before[i] = memory[lifted->stored[i].address];
        if (lifted->stored[i].operation == operation)
            memory[lifted->stored[i].address] = lifted->stored[i].value;
    }
    engine->archive->describe(engine->archive->context, cpu, lifted->keys[operation], description);
    for (unsigned i = lifted->stored_count; i-- > 0;)
        memory[lifted->stored[i].address] = before[i];
}

static void fill_version(Engine *engine, ArchivedVersion *version, const LiftedOperations *lifted)
{
    Archive *archive = engine->archive;
    Description descriptions[BLOCK_MAX_STEPS];
    Notation notation = {engine, cpu_of(version->key), descriptions};
    for (unsigned i = 0; i < version->block->steps; i++) {
        Description *description = &descriptions[i];
        ArchivedOperation *operation = &version->operations[i];
        describe_lifted(engine, notation.cpu, lifted, i, description);
        /* A jump that is given each address to return to is still the same code. */
        const char *code =
            description->instruction.flow == FLOW_JUMP ? "" : description->instruction.code;
        memcpy(operation->place, description->place, sizeof operation->place);
        operation->where = XXH3_64bits(operation->place, strlen(operation->place));
        operation->what = XXH3_64bits_withSeed(code, strlen(code), operation->where);
        version->is_sought |= description->is_sought;
        if (!i && *description->name)
            version->name = strdup(description->name);
    }
    size_t size = 0;
    FILE *out = open_memstream(&version->text, &size);
    IrContext context = context_for(&notation);
    if (out)
        ir_print_with_operations(out, version->block, &context, print_operation, &notation);
    end_text(archive, out, &size);
}

void archive_note_version(Engine *engine, uint64_t site_key, const IrBlock *block,
                          const LiftedOperations *lifted)
{
    Archive *archive = engine->archive;
    if (!archive)
        return;
    size_t own_size = sizeof(ArchivedVersion) + block->steps * sizeof(ArchivedOperation);
    ArchivedVersion *version =
        add_record(archive, &archive->versions, block, own_size + ir_block_size(block));
    if (!version)
        return;
    version->key = site_key;
    version->block = memcpy((char *)version + own_size, block, ir_block_size(block));
    ir_block_settle(version->block);
    fill_version(engine, version, lifted);
    for (unsigned i = 0; lifted->counted && i < block->steps; i++)
        version->operations[i].tally_number = lifted->counted->operations[i].tally->number;
}

void archive_note_plan(Engine *engine, const Region *region)
{
    Archive *archive = engine->archive;
    ArchivedRegion *record =
        archive && region ? add_record(archive, &archive->regions, region, sizeof *record) : NULL;
    if (!record)
        return;
    record->cpu = cpu_of(region->sites[0]->key);
    record->is_quick = region->quick;
    record->is_direct = region->quick && !engine->options.only_llvm;
    for (unsigned i = 0; i < region->site_count; i++) {
        for (unsigned j = 0; j < region->sites[i]->version_count; j++) {
            /* Until there is code, the entry is the number of the site. */
            ArchivedMember member = {record_of(archive, region->sites[i]->versions[j].block), i};
            buffer_add(&record->members, &member, member.version ? sizeof member : 0);
        }
    }
    archive->bytes += record->members.size;
}

void archive_note_passes(Engine *engine, const Region *region, const RegionSource *source)
{
    ArchivedRegion *record = record_of(engine->archive, region);
    if (!record)
        return;
    size_t size = 0;
    FILE *out = open_memstream(&record->passes, &size);
    Notation notation = {engine, record->cpu, NULL};
    IrContext context = context_for(&notation);
    if (out)
        ir_region_print(out, source->region, &context);
    end_text(engine->archive, out, &size);
    record->llvm = source_write(source);
    engine->archive->bytes += record->llvm ? strlen(record->llvm) : 0;
}

void archive_note_code(Engine *engine, const Region *region)
{
    ArchivedRegion *record = record_of(engine->archive, region);
    if (!record)
        return;
    const Code *code = region->code;
    size_t size = record->is_direct ? direct_instruction_bytes(code) : code->image.text_size;
    if (size)
        buffer_add(&record->code, code->image.text, size);
    engine->archive->bytes += size;
    record->made_at = engine->vm->core.steps + 1;
    ArchivedMember *members = BUFFER_ITEMS(ArchivedMember, record->members);
    for (size_t i = 0; record->is_direct && i < BUFFER_COUNT(ArchivedMember, record->members); i++)
        members[i].entry =
            (size_t)(direct_entry(code, (unsigned)members[i].entry) - code->image.text);
}

void archive_note_run(Engine *engine, const Region *entered, uint64_t exit, uint64_t steps)
{
    const Site *site = exit & EXIT_LATE ? site_find(&engine->sites, exit & ~EXIT_LATE) : NULL;
    ArchivedRegion *record =
        record_of(engine->archive, site && site->region ? site->region : entered);
    if (record)
        record->steps += steps;
}

static int most_steps_first(const void *left, const void *right)
{
    const ArchivedRegion *a = *(const ArchivedRegion *const *)left;
    const ArchivedRegion *b = *(const ArchivedRegion *const *)right;
    return 2 * order_of(b->steps, a->steps) + order_of(b->made_at, a->made_at);
}

bool archive_list(const Engine *engine, Buffer *regions)
{
    const Archive *archive = engine->archive;
    for (size_t i = 0; i < archive->regions.size / sizeof(void *); i++) {
        const ArchivedRegion *record = BUFFER_ITEMS(ArchivedRegion *, archive->regions)[i];
        if (record->made_at && record->members.size)
            buffer_add(regions, &record, sizeof(void *));
    }
    if (regions->size)
        qsort(regions->data, regions->size / sizeof(void *), sizeof(void *), most_steps_first);
    return !archive->is_full;
}

void archive_destroy(Engine *engine)
{
    Archive *archive = engine->archive;
    if (!archive)
        return;
    for (size_t i = 0; i < archive->versions.size / sizeof(void *); i++) {
        ArchivedVersion *version = BUFFER_ITEMS(ArchivedVersion *, archive->versions)[i];
        free(version->text);
        free(version->name);
        free(version);
    }
    for (size_t i = 0; i < archive->regions.size / sizeof(void *); i++) {
        ArchivedRegion *region = BUFFER_ITEMS(ArchivedRegion *, archive->regions)[i];
        buffer_free(&region->members);
        buffer_free(&region->code);
        free(region->passes);
        free(region->llvm);
        free(region);
    }
    buffer_free(&archive->versions);
    buffer_free(&archive->regions);
    map_clear(&archive->records);
    free(archive);
    engine->archive = NULL;
}
