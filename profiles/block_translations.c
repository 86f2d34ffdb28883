/* The translations of a profile's hottest blocks. A block's is the region that ran most, of those
 * that held it. Each text is a list of lines. */
#include "profiles/graph.h"
#include "profiles/translations.h"

#include <stdlib.h>
#include <string.h>

enum {
    MOST_LINES = 1500,  /* of one text */
    MOST_BYTES = 550000 /* No more regions are begun after so many. */
};

typedef struct {
    const Graph *graph;
    const ArchivedRegion **best; /* for each block */
    size_t bytes;
} Builder;

static size_t block_of(const Graph *graph, const ArchivedOperation *archived)
{
    const Operation *operation = graph->by_number[archived->tally_number];
    return archived->tally_number && operation ? operation->home->block : NO_ROW;
}

static void offer_region(const Builder *builder, const ArchivedRegion *region)
{
    for (size_t i = 0; i < BUFFER_COUNT(ArchivedMember, region->members); i++) {
        const ArchivedVersion *version = BUFFER_ITEMS(ArchivedMember, region->members)[i].version;
        for (unsigned j = 0; j < version->block->steps; j++) {
            size_t block = block_of(builder->graph, &version->operations[j]);
            if (block != NO_ROW && !builder->best[block])
                builder->best[block] = region;
        }
    }
}

static void add_lines(Builder *builder, json_t *lines, const char *text)
{
    for (; text && *text && json_array_size(lines) < MOST_LINES; text += *text == '\n') {
        char line[256];
        size_t length = strcspn(text, "\n");
        snprintf(line, sizeof line, "%.*s", (int)length, text);
        json_array_append_new(lines, plain_string(line));
        builder->bytes += length + sizeof "'',";
        text += length;
    }
    if (text && *text)
        json_array_append_new(lines, json_string("; `corelift disasm --at PLACE` shows the rest."));
}

static void add_version(Builder *builder, const ArchivedRegion *region,
                        const ArchivedVersion *version, json_t *versions)
{
    json_t *row = NULL;
    size_t latest = NO_ROW;
    for (unsigned i = 0; i < version->block->steps; i++) {
        size_t block = block_of(builder->graph, &version->operations[i]);
        if (block == NO_ROW || block == latest || builder->best[block] != region)
            continue;
        if (!row) {
            put_text(row = add_row(versions), "place", version->operations[0].place);
            put_table(row, "blocks");
            add_lines(builder, put_table(row, "ir"), version->text);
        }
        json_array_append_new(json_object_get(row, "blocks"), json_integer((json_int_t)block));
        latest = block;
    }
}

/* Returns a stage as text, or the region's title for STAGE_COUNT; or NULL. The caller frees it. */
static char *text_of(const Vm *vm, const ArchivedRegion *region, Stage stage)
{
    char *text = NULL;
    size_t size;
    FILE *out = open_memstream(&text, &size);
    if (!out)
        return NULL;
    if (stage == STAGE_COUNT)
        print_region_title(vm, region, out);
    else
        archive_print(vm->engine, region, stage, out);
    fclose(out);
    return text;
}

static void add_region(Builder *builder, const ArchivedRegion *region, json_t *row)
{
    static const char *const keys[STAGE_COUNT] = {
        [STAGE_PASSES] = "passes", [STAGE_LLVM] = "llvm", [STAGE_HOST] = "host"};
    char *title = text_of(builder->graph->vm, region, STAGE_COUNT);
    put_text(row, "title", title);
    free(title);
    json_t *versions = put_table(row, "versions");
    for (size_t i = 0; i < BUFFER_COUNT(ArchivedMember, region->members); i++)
        add_version(builder, region, BUFFER_ITEMS(ArchivedMember, region->members)[i].version,
                    versions);
    for (Stage stage = STAGE_PASSES; stage < STAGE_COUNT; stage++) {
        char *text = text_of(builder->graph->vm, region, stage);
        add_lines(builder, put_table(row, keys[stage]), text);
        free(text);
    }
}

bool profile_add_translations(const Graph *graph, json_t *profile)
{
    Builder builder = {graph, calloc(graph->block_count + 1, sizeof(void *)), 0};
    Buffer regions = {0};
    Map added = {0};
    archive_list(graph->vm->engine, &regions);
    bool held = builder.best && !regions.failed;
    for (size_t i = 0; held && i < regions.size / sizeof(void *); i++)
        offer_region(&builder, BUFFER_ITEMS(const ArchivedRegion *, regions)[i]);
    json_t *rows = put_table(json_object_get(profile, "translator"), "translations");
    for (size_t i = 0; held && i < graph->block_count && builder.bytes < MOST_BYTES; i++) {
        const ArchivedRegion *region = builder.best[i];
        if (!region || map_get(&added, (uintptr_t)region))
            continue;
        held = map_obtain(&added, (uintptr_t)region, sizeof(bool)) != NULL;
        add_region(&builder, region, add_row(rows));
    }
    map_clear(&added);
    buffer_free(&regions);
    free(builder.best);
    return held;
}
