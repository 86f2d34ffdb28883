#include "runtime/jit/jit.h"
#include "runtime/ledger.h"

#include <stdlib.h>
#include <string.h>

enum {
    MOST_BLOCKS = 80,
    MOST_INSTRUCTIONS = 6000
};

/* The block may since have been freed, so it is only compared. If another of the same key and shape
 * has taken its place, the passes merely get a poor hint. */
typedef struct {
    uint64_t key;
    uintptr_t block;
    unsigned length, read_count;
} Rehearsed;

typedef struct {
    void *place;
    uint64_t value;
    size_t size;
} Undo;

static void note_undo(Buffer *undo, void *place, size_t size)
{
    Undo entry = {place, 0, size};
    memcpy(&entry.value, place, size);
    buffer_add(undo, &entry, sizeof entry);
}

/* Returns false if the block's effects could not be undone. */
static bool prepare_undo(Buffer *undo, const IrBlock *block, const IrContext *context,
                         const uint64_t *values)
{
    for (const IrSet *set = block->sets; set < block->sets + block->set_count; set++)
        note_undo(undo, context->state + set->reg.offset, set->reg.size);
    for (unsigned i = 0; i < block->store_count; i++)
        if (values[block->stores[i].address.id] < context->words)
            note_undo(undo, &context->memory[values[block->stores[i].address.id]],
                      sizeof(uint64_t));
    return !undo->failed;
}

static Version *version_that_holds(Engine *engine, const Site *site)
{
    for (unsigned i = 0; site && i < site->version_count; i++)
        if (!site_evaluate(engine, &site->versions[i]))
            return &site->versions[i];
    return NULL;
}

static void keep_draft(Rehearsals *rehearsals)
{
    const Rehearsal *draft = &rehearsals->draft;
    Rehearsal *kept = &rehearsals->latest[rehearsals->count++ % REHEARSALS_KEPT];
    buffer_cut(&kept->blocks, 0);
    buffer_cut(&kept->reads, 0);
    if (draft->blocks.failed || draft->reads.failed)
        return;
    buffer_add(&kept->blocks, draft->blocks.data, draft->blocks.size);
    buffer_add(&kept->reads, draft->reads.data, draft->reads.size);
    kept->is_cut_short = draft->is_cut_short;
}

unsigned rehearse(Engine *engine, Site *site)
{
    const IrContext *context = &engine->arena->context;
    const uint64_t *values = engine->workbench.values;
    Rehearsal *rehearsal = &engine->rehearsals.draft;
    uint64_t reads[IR_MAX_INSTRUCTIONS], tag = tag_of(site->key);
    Buffer *undo = &engine->rehearsals.undo;
    const IrBlock *block = NULL;
    unsigned new_targets = 0;
    buffer_cut(&rehearsal->blocks, 0);
    buffer_cut(&rehearsal->reads, 0);
    ledger_open(engine->vm, engine->seats.cpu, 0);
    seat_take(engine);
    for (unsigned blocks = 0, size = 0; blocks < MOST_BLOCKS && size < MOST_INSTRUCTIONS;
         blocks++) {
        Version *version = version_that_holds(engine, site);
        block = version ? version->block : NULL;
        if (!block || !prepare_undo(undo, block, context, values))
            break;
        Rehearsed run = {site->key, (uintptr_t)block, block->length,
                         ir_note_reads(block, context, values, reads)};
        buffer_add(&rehearsal->blocks, &run, sizeof run);
        buffer_add(&rehearsal->reads, reads, run.read_count * sizeof *reads);
        size += block->length;
        uint64_t key = ir_commit(block, context, values);
        new_targets += site_note_exit(site, version, key);
        site = site_find(&engine->sites, key | tag);
    }
    rehearsal->is_cut_short = block != NULL;
    for (size_t i = BUFFER_COUNT(Undo, *undo); i-- > 0;) {
        const Undo *entry = BUFFER_ITEMS(Undo, *undo) + i;
        memcpy(entry->place, &entry->value, entry->size);
    }
    seat_leave(engine);
    buffer_cut(undo, 0);
    keep_draft(&engine->rehearsals);
    return new_targets;
}

static unsigned count_reads(const IrBlock *block)
{
    unsigned count = 0;
    for (unsigned i = 0; i < block->length; i++)
        count += ir_is_read(block->code[i].op);
    return count;
}

static int tree_of(const RegionPlan *plan, uint64_t tag, const IrRegion *region,
                   const Rehearsed *run)
{
    for (unsigned i = 0; i < plan->site_count; i++) {
        const SitePlan *site = &plan->sites[i];
        for (unsigned j = 0; (site->key | tag) == run->key && j < site->version_count; j++) {
            const IrBlock *block = site->versions[j].block;
            if ((uintptr_t)block == run->block && block->length == run->length &&
                count_reads(block) == run->read_count)
                return (int)(region->sites[i].plain + j);
        }
    }
    return RUN_OUTSIDE;
}

static void add_run(RegionSource *source, int tree, const uint64_t *reads)
{
    buffer_add(&source->runs, &(IrRun){tree, reads}, sizeof(IrRun));
}

static void add_stretch(const Rehearsal *rehearsal, const RegionPlan *plan, uint64_t tag,
                        RegionSource *source, const uint64_t *reads)
{
    int last = RUN_OUTSIDE;
    for (size_t i = 0; i < BUFFER_COUNT(Rehearsed, rehearsal->blocks); i++) {
        const Rehearsed *run = BUFFER_ITEMS(Rehearsed, rehearsal->blocks) + i;
        int tree = tree_of(plan, tag, source->region, run);
        if (tree != RUN_OUTSIDE || last != RUN_OUTSIDE)
            add_run(source, tree, reads);
        reads += run->read_count;
        last = tree;
    }
    if (!rehearsal->is_cut_short)
        add_run(source, RUN_OUTSIDE, NULL);
    add_run(source, RUN_UNSEEN, NULL);
}

void rehearsal_describe(const Rehearsals *rehearsals, const RegionPlan *plan, uint64_t tag,
                        RegionSource *source)
{
    const Rehearsal *end = rehearsals->latest + REHEARSALS_KEPT;
    size_t size = 0;
    for (const Rehearsal *rehearsal = rehearsals->latest; rehearsal < end; rehearsal++)
        size += rehearsal->reads.size;
    uint64_t *copy = source->reads = plan->quick ? NULL : malloc(size + sizeof *copy);
    for (const Rehearsal *rehearsal = rehearsals->latest; rehearsal < end && (copy || plan->quick);
         rehearsal++) {
        const uint64_t *reads = BUFFER_ITEMS(uint64_t, rehearsal->reads);
        if (!rehearsal->blocks.size || rehearsal->blocks.failed || rehearsal->reads.failed)
            continue;
        if (copy && rehearsal->reads.size) {
            reads = memcpy(copy, reads, rehearsal->reads.size);
            copy += BUFFER_COUNT(uint64_t, rehearsal->reads);
        }
        add_stretch(rehearsal, plan, tag, source, reads);
    }
    if (source->runs.failed)
        buffer_free(&source->runs);
}

void rehearsal_clear(Rehearsals *rehearsals)
{
    for (unsigned i = 0; i < REHEARSALS_KEPT; i++) {
        buffer_free(&rehearsals->latest[i].blocks);
        buffer_free(&rehearsals->latest[i].reads);
    }
    buffer_free(&rehearsals->draft.blocks);
    buffer_free(&rehearsals->draft.reads);
    buffer_free(&rehearsals->undo);
    rehearsals->count = 0;
}
