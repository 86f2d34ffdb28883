/* The disk cache. A program's file holds the regions that its last run ended with: their code, the
 * IR of their sites, and the words that those were lifted from. Only the build that wrote it ever
 * reads it, so structures go in as they are. */
#include "runtime/jit/disk_cache.h"
#include "backend/x86_64/direct.h"
#include "runtime/jit/cache_folder.h"
#include "runtime/jit/disk_block.h"
#include "runtime/jit/jit.h"
#include "runtime/jit/plan.h"
#include "support/clock.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <xxhash.h>

enum {
    MOST_WAITING_BYTES = 4 << 20 /* So much is kept of the regions that this run had no use for. */
};

typedef struct DiskCache {
    uint64_t name;
    Buffer file;
    Cursor setup;
    Buffer waiting; /* A Cursor for each region that is not yet installed. */
} DiskCache;

/* The words that a site was lifted from are its key, their count, and then one of these for each.
 */
typedef struct {
    uint64_t address, value;
    WordUse use;
} SiteWord;

static void write_words(const Site *site, Buffer *out)
{
    buffer_add_number(out, site->key);
    buffer_add_number(out, site->reading_count);
    for (unsigned i = 0; i < site->reading_count; i++) {
        buffer_add_number(out, site->readings[i].address);
        buffer_add_number(out, site->readings[i].value);
        buffer_add_number(out, site->readings[i].use);
    }
}

static SiteWord read_word(Cursor *in)
{
    SiteWord word;
    word.address = cursor_number(in, UINT32_MAX);
    word.value = cursor_number(in, UINT64_MAX);
    word.use = (WordUse)cursor_number(in, UINT8_MAX);
    return word;
}

static void write_site(const Site *site, Buffer *out)
{
    buffer_add_number(out, site->key);
    buffer_add_counted(out, site->targets.data, site->targets.size);
    buffer_add_number(out, site->version_count);
    for (unsigned i = 0; i < site->version_count; i++) {
        buffer_add_number(out, site->versions[i].taken[0]);
        buffer_add_number(out, site->versions[i].taken[1]);
        disk_block_write(site->versions[i].block, out);
    }
}

/* A site that this run has lifted already keeps its own versions. */
static Site *read_site(Engine *engine, Cursor *in)
{
    Site *site = site_obtain_at(engine, cursor_number(in, UINT64_MAX), 0);
    Cursor targets = cursor_counted(in);
    bool fresh = site && !site->version_count;
    if (fresh)
        buffer_add(&site->targets, targets.next, targets.left);
    for (uint64_t count = cursor_number(in, SITE_MAX_VERSIONS); site && count; count--) {
        Version version = {0};
        for (unsigned i = 0; i < 2; i++)
            version.taken[i] = cursor_number(in, UINT64_MAX);
        version.block = disk_block_read(engine, in);
        if (!version.block || (fresh && !site_add(engine, site, &version)))
            return NULL;
        if (!fresh)
            heap_free(&engine->heap, version.block);
    }
    return site;
}

static void write_region(const Region *region, Buffer *file)
{
    const CodeImage *image = &region->code->image;
    Buffer out = {0}, used = {0};
    for (unsigned i = 0; i < region->site_count; i++)
        if (region->sites[i]->reading_count)
            write_words(region->sites[i], &used);
    buffer_add_counted(&out, used.data, used.size);
    buffer_add_counted(&out, image->text, image->text_size);
    buffer_add_counted(&out, image->table, image->table_size);
    buffer_add_number(&out, region->identity);
    buffer_add_number(&out, region->code->space != NULL);
    buffer_add_number(&out, region->quick);
    buffer_add_number(&out, region->history.merged_at);
    buffer_add_number(&out, region->history.joined_at);
    buffer_add_number(&out, region->site_count);
    for (unsigned i = 0; i < region->site_count; i++)
        write_site(region->sites[i], &out);
    buffer_add_counted(file, out.data, out.size);
    file->failed |= out.failed || used.failed;
    buffer_free(&out);
    buffer_free(&used);
}

static bool is_in_memory(const Engine *engine, Cursor words)
{
    while (words.left && !words.failed) {
        cursor_number(&words, UINT64_MAX); /* The key does not matter. */
        for (uint64_t count = cursor_number(&words, UINT_MAX); count; count--) {
            SiteWord word = read_word(&words);
            if (engine->vm->memory[word.address] != word.value)
                return false;
        }
    }
    return true;
}

static bool mark_words(Engine *engine, Cursor words)
{
    while (words.left && !words.failed) {
        Site *site = site_obtain_at(engine, cursor_number(&words, UINT64_MAX), 0);
        unsigned count = (unsigned)cursor_number(&words, UINT_MAX);
        if (!site || !code_marks_reserve(engine, site, count))
            return false;
        site->is_suspended = false;
        while (count--) {
            SiteWord word = read_word(&words);
            if (!code_marks_add(engine, site, word.address, word.use))
                return false;
        }
    }
    return true;
}

static void adopt(Engine *engine, Cursor words, Cursor in)
{
    Cursor text = cursor_counted(&in), table = cursor_counted(&in);
    uint64_t identity = cursor_number(&in, UINT64_MAX);
    bool is_direct = cursor_number(&in, 1);
    bool quick = cursor_number(&in, 1);
    RegionHistory saved = {.merged_at = cursor_number(&in, UINT64_MAX)};
    saved.joined_at = cursor_number(&in, UINT64_MAX);
    unsigned count = (unsigned)cursor_number(&in, UINT16_MAX);
    Site **sites = calloc(count, sizeof(void *));
    bool whole = mark_words(engine, words);
    for (unsigned i = 0; sites && whole && i < count; i++)
        whole = (sites[i] = read_site(engine, &in)) != NULL;
    Region *region = sites && whole ? plan_region(engine, sites, count, quick) : NULL;
    free(sites);
    CodeImage image = {text.next, table.next, text.left, table.left};
    if (region)
        region->code =
            is_direct ? direct_load(&engine->cache.links.space, engine->arena->near_numbers, &image)
                      : code_from_image(&image);
    if (region && region->code) {
        region->identity = identity;
        saved.size = region->history.size;
        if (quick)
            policy_take_over(&engine->policy, &region->history, &saved);
        cache_hold(engine, region);
        cache_install(engine, region);
        engine->vm->statistics.cached_regions++;
    } else {
        heap_free(&engine->heap, region);
    }
}

static bool take_setup(Engine *engine, Cursor setup)
{
    for (SetupValue known; setup.left >= sizeof known;) {
        memcpy(&known, cursor_take(&setup, sizeof known), sizeof known);
        if (lift_setup_value(engine, known.reg) != known.value)
            return false;
    }
    return true;
}

void disk_cache_adopt(Engine *engine)
{
    DiskCache *disk = engine->disk_cache;
    if (!disk || !disk->waiting.size || engine->vm->tally || engine->vm->traps || engine->archive ||
        !take_setup(engine, disk->setup))
        return;
    double start = clock_seconds();
    Cursor *waiting = BUFFER_ITEMS(Cursor, disk->waiting), *kept = waiting;
    for (size_t i = 0; i < BUFFER_COUNT(Cursor, disk->waiting); i++) {
        Cursor in = waiting[i], words = cursor_counted(&in);
        if (engine->cache.bytes < engine->options.cache_bytes && is_in_memory(engine, words))
            adopt(engine, words, in);
        else
            *kept++ = waiting[i];
    }
    disk->waiting.size = (size_t)(kept - waiting) * sizeof *kept;
    engine->vm->statistics.compile_seconds += clock_seconds() - start;
}

void disk_cache_open(Engine *engine, const char *name)
{
    const char *machine = engine->vm->machine->name;
    DiskCache *disk =
        engine->kind == ENGINE_JIT && !engine->disk_cache ? calloc(1, sizeof *disk) : NULL;
    if (!disk)
        return;
    engine->disk_cache = disk;
    disk->name = XXH3_64bits_withSeed(name, strlen(name), XXH3_64bits(machine, strlen(machine)));
    cache_folder_read(disk->name, &disk->file);
    Cursor in = {disk->file.data, disk->file.size, false};
    disk->setup = cursor_counted(&in);
    while (in.left && !in.failed) {
        Cursor region = cursor_counted(&in);
        buffer_add(&disk->waiting, &region, sizeof region);
    }
}

/* A quick region that has lost most of its sites to others would mostly repeat them. */
static bool is_worth_saving(const Region *region)
{
    return region->code && region->code->movable && !region->sites[0]->limit &&
           !(region->sites[0]->key & KEY_MOVABLE) &&
           (!region->quick || 2 * region->owned >= region->site_count);
}

/* The oldest go first, so that the latest ends up with any site that they share. */
static void write_regions(const Engine *engine, Buffer *file)
{
    Buffer list = {0};
    for (const Region *region = engine->cache.regions; region; region = region->next)
        if (is_worth_saving(region))
            buffer_add(&list, &region, sizeof(void *));
    for (size_t i = list.size / sizeof(void *); i-- > 0;)
        write_region(BUFFER_ITEMS(const Region *, list)[i], file);
    buffer_free(&list);
}

/* Room is made all at once, since growing is slow and unused pages cost nothing. */
static Buffer roomy_buffer(size_t bytes)
{
    void *data = malloc(bytes);
    return (Buffer){.data = data, .capacity = data ? bytes : 0};
}

void disk_cache_save(Engine *engine)
{
    const DiskCache *disk = engine->disk_cache;
    const Statistics *statistics = &engine->vm->statistics;
    if (!disk || cache_folder_is_off() || engine->vm->tally || engine->vm->traps ||
        statistics->regions == statistics->cached_regions ||
        !policy_wants_disk_cache(&engine->policy, statistics->compile_seconds, engine->cache.bytes))
        return;
    Buffer file = roomy_buffer(2 * engine->cache.bytes + MOST_WAITING_BYTES);
    bool same_setup = take_setup(engine, disk->setup);
    buffer_add_counted(&file, engine->workbench.setup.data, engine->workbench.setup.size);
    for (size_t i = 0, room = MOST_WAITING_BYTES;
         same_setup && i < BUFFER_COUNT(Cursor, disk->waiting); i++) {
        Cursor region = BUFFER_ITEMS(Cursor, disk->waiting)[i];
        if (region.left <= room) {
            buffer_add_counted(&file, region.next, region.left);
            room -= region.left;
        }
    }
    if (!engine->workbench.setup.failed) {
        links_undo_all(engine);
        write_regions(engine, &file);
        cache_folder_write(disk->name, &file);
    }
    buffer_free(&file);
}

void disk_cache_close(Engine *engine)
{
    if (engine->disk_cache) {
        buffer_free(&engine->disk_cache->file);
        buffer_free(&engine->disk_cache->waiting);
    }
    free(engine->disk_cache);
}
