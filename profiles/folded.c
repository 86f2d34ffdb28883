/* A profile as weighted stacks, and those in the format that flamegraph.pl reads. */
#include "profiles/formats.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    uint64_t block_cycles, own_cycles;
    size_t stacks, stack; /* how many it had cycles in, and the last */
} Share;

/* Blocks are not counted apart for each stack. So a stack's cycles can be split among them only if
 * it is the one stack of its routine, and the routine shares no code. */
static bool splits(const Share *share)
{
    return share->stacks == 1 && share->block_cycles == share->own_cycles;
}

void trace_sample(const json_t *profile, size_t stack, Sample *sample)
{
    sample->depth = 0;
    for (const json_t *row;
         sample->depth < SAMPLE_DEPTH && (row = row_at(profile, "stacks", stack));
         stack = index_in(row, "parent"))
        sample->routines[sample->depth++] = index_in(row, "routine");
}

bool visit_samples(const json_t *profile, SampleVisitor *visit, void *context)
{
    size_t count = rows_in(profile, "routines");
    if (count && is_compiled(profile))
        return visit_line_samples(profile, visit, context);
    Share *shares = calloc(count + 1, sizeof *shares);
    Sample sample = {0};
    if (!shares)
        return false;
    FOR_ROWS (block, profile, "blocks")
        if (index_in(block, "routine") < count)
            shares[index_in(block, "routine")].block_cycles += count_in(block, "cycles");
    FOR_ROWS (stack, profile, "stacks") {
        size_t routine = index_in(stack, "routine");
        if (routine < count && count_in(stack, "cycles")) {
            shares[routine].own_cycles += count_in(stack, "cycles");
            shares[routine].stacks++;
            shares[routine].stack = stack_index;
        }
    }
    FOR_ROWS (stack, profile, "stacks") {
        size_t routine = index_in(stack, "routine");
        if (routine >= count || !count_in(stack, "cycles") || splits(&shares[routine]))
            continue;
        trace_sample(profile, stack_index, &sample);
        sample.processor = count_in(row_at(profile, "routines", routine), "processor");
        sample.cycles = count_in(stack, "cycles");
        sample.block = NULL;
        visit(context, &sample);
    }
    FOR_ROWS (block, profile, "blocks") {
        size_t routine = index_in(block, "routine");
        if (count && (routine >= count || !splits(&shares[routine])))
            continue;
        trace_sample(profile, count ? shares[routine].stack : NO_ROW, &sample);
        sample.processor = count_in(block, "processor");
        sample.cycles = count_in(block, "cycles");
        sample.block = block;
        visit(context, &sample);
    }
    free(shares);
    return true;
}

const char *leaf_of(const json_t *profile, const Sample *sample)
{
    if (!sample->block || !sample->depth)
        return sample->block ? label_of(sample->block) : NULL;
    const json_t *routine = row_at(profile, "routines", sample->routines[0]);
    return strcmp(label_of(sample->block), label_of(routine)) != 0 ? label_of(sample->block) : NULL;
}

typedef struct {
    const json_t *profile;
    json_t *stacks;
    Buffer path;
} Folder;

static void add_frame(Buffer *path, const char *name)
{
    if (path->size)
        buffer_add_byte(path, ';');
    for (; *name; name++)
        buffer_add_byte(path, *name == ';' ? ':' : (unsigned char)*name);
}

static void fold(void *context, const Sample *sample)
{
    Folder *folder = context;
    const char *leaf = leaf_of(folder->profile, sample);
    buffer_cut(&folder->path, 0);
    if (rows_in(folder->profile, "by_processor") > 1)
        buffer_printf(&folder->path, "processor-%" PRIu64, sample->processor);
    for (size_t i = sample->depth; i-- > 0;)
        add_frame(&folder->path,
                  text_in(row_at(folder->profile, "routines", sample->routines[i]), "name"));
    if (leaf)
        add_frame(&folder->path, leaf);
    if (count_in(sample->line, "line")) {
        add_frame(&folder->path, short_file_of(folder->profile, sample->line));
        buffer_printf(&folder->path, ":%" PRIu64, count_in(sample->line, "line"));
    }
    add_count(folder->stacks, buffer_text(&folder->path), sample->cycles);
}

json_t *fold_stacks(const json_t *profile)
{
    Folder folder = {.profile = profile, .stacks = json_object()};
    if (!visit_samples(profile, fold, &folder) || folder.path.failed) {
        json_decref(folder.stacks);
        folder.stacks = NULL;
    }
    buffer_free(&folder.path);
    return folder.stacks;
}

void write_folded(const json_t *profile, const ProfileStyle *style, Buffer *out)
{
    json_t *stacks = fold_stacks(profile);
    (void)style;
    out->failed |= !stacks;
    for (void *at = json_object_iter(stacks); at; at = json_object_iter_next(stacks, at))
        buffer_printf(out, "%s %" JSON_INTEGER_FORMAT "\n", json_object_iter_key(at),
                      json_integer_value(json_object_iter_value(at)));
    json_decref(stacks);
}
