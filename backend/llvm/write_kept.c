/* The registers and fixed words of memory that a region reads most are kept in host registers all
 * through it. Stores still go to memory as well, so no way out has anything to write back. A word
 * is kept only if no store to a computed address can reach it. */
#include "backend/llvm/write.h"

#include <stdlib.h>

enum {
    MOST_CANDIDATES = 256
};

typedef struct {
    Kept list[MOST_CANDIDATES];
    unsigned count;
} Candidates;

static void note_read(Candidates *candidates, size_t offset, unsigned size, uint64_t weight)
{
    unsigned i = 0;
    while (i < candidates->count && candidates->list[i].offset != offset)
        i++;
    if (i == MOST_CANDIDATES)
        return;
    if (i == candidates->count)
        candidates->list[candidates->count++] = (Kept){offset, size, 0};
    candidates->list[i].weight += weight;
}

static void note_reads(Candidates *candidates, const Layout *layout, const VersionPlan *version)
{
    const IrBlock *block = version->block;
    uint64_t weight = 1 + version->taken[0] + version->taken[1];
    for (const IrInstruction *read = block->code; read < block->code + block->length; read++) {
        const IrInstruction *address = &block->code[read->in[0].id];
        if (read->op == IR_GET)
            note_read(candidates, layout->state + read->reg.offset, read->reg.size, weight);
        else if (read->op == IR_LOAD && address->op == IR_CONST)
            note_read(candidates, layout->memory + 8 * address->immediate, 8, weight);
    }
}

static void exclude_stored(Candidates *candidates, const Layout *layout, const IrBlock *block)
{
    for (const IrStore *store = block->stores; store < block->stores + block->store_count;
         store++) {
        if (block->code[store->address.id].op == IR_CONST)
            continue;
        for (unsigned i = 0; i < candidates->count; i++) {
            size_t offset = candidates->list[i].offset;
            if (offset >= layout->memory + 8 * (size_t)store->lowest &&
                offset <= layout->memory + 8 * (size_t)store->highest)
                candidates->list[i].weight = 0;
        }
    }
}

static int heaviest_first(const void *left, const void *right)
{
    const Kept *a = left, *b = right;
    if (a->weight != b->weight)
        return a->weight < b->weight ? 1 : -1;
    return (a->offset > b->offset) - (a->offset < b->offset);
}

void write_kept_choice(Writer *writer)
{
    const RegionPlan *plan = writer->plan;
    if (plan->quick || plan->site_count == 1)
        return;
    const SitePlan *end = plan->sites + plan->site_count;
    Candidates candidates = {.count = 0};
    for (const SitePlan *site = plan->sites; site < end; site++)
        for (unsigned i = 0; i < site->version_count; i++)
            note_reads(&candidates, plan->layout, &site->versions[i]);
    for (const SitePlan *site = plan->sites; site < end; site++)
        for (unsigned i = 0; i < site->version_count; i++)
            exclude_stored(&candidates, plan->layout, site->versions[i].block);
    qsort(candidates.list, candidates.count, sizeof(Kept), heaviest_first);
    for (unsigned i = 0; i < candidates.count && i < MOST_KEPT && candidates.list[i].weight; i++) {
        writer->kept[writer->kept_count++] = candidates.list[i];
        write_line(writer, "%%k%u = alloca i64", i);
    }
}

void write_kept_entry(Writer *writer)
{
    for (unsigned i = 0; i < writer->kept_count; i++) {
        Operand value = write_temporary(writer);
        write_load(writer, value.text, write_place(writer, writer->kept[i].offset),
                   writer->kept[i].size);
        write_line(writer, "store i64 %s, ptr %%k%u", value.text, i);
    }
}

/* Returns kept_count if it is not kept. */
static unsigned kept_number(const Writer *writer, size_t offset)
{
    unsigned i = 0;
    while (i < writer->kept_count && writer->kept[i].offset != offset)
        i++;
    return i;
}

void write_fixed_load(Writer *writer, const char *result, size_t offset, unsigned size)
{
    unsigned number = kept_number(writer, offset);
    if (number < writer->kept_count)
        write_line(writer, "%s = load i64, ptr %%k%u", result, number);
    else
        write_load(writer, result, write_place(writer, offset), size);
}

void write_fixed_store(Writer *writer, Operand value, size_t offset, unsigned size)
{
    unsigned number = kept_number(writer, offset);
    if (number < writer->kept_count)
        write_line(writer, "store i64 %s, ptr %%k%u", value.text, number);
    if (size < 8)
        value = write_value(writer, "trunc i64 %s to i%u", value.text, 8 * size);
    write_line(writer, "store i%u %s, ptr %s", 8 * size, value.text,
               write_place(writer, offset).text);
}
