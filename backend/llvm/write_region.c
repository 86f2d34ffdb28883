/* The function of a region: its ways in and out, round its trees. */
#include "backend/llvm/compiler.h"
#include "backend/llvm/write.h"

#include <inttypes.h>
#include <stdio_ext.h>
#include <stdlib.h>

/* This is where an edge of the kind IR_CHAINS leads. It reads a ChainSlot as four words. */
static void write_chain(Writer *writer)
{
    fprintf(writer->out,
            "chain:\n"
            "  %%flagged = load i64, ptr %%exit\n"
            "  %%key = and i64 %%flagged, %" PRIu64 "\n"
            "  %%hash = mul i64 %%key, %" PRId64 "\n"
            "  %%index = lshr i64 %%hash, %d\n"
            "  %%table = getelementptr i8, ptr %%base, i64 %zu\n"
            "  %%slot = getelementptr [4 x i64], ptr %%table, i64 %%index\n"
            "  %%slot.function = getelementptr i64, ptr %%slot, i64 1\n"
            "  %%slot.entry = getelementptr i64, ptr %%slot, i64 2\n"
            "  %%found = load i64, ptr %%slot\n"
            "  %%function = load ptr, ptr %%slot.function\n"
            "  %%hit = icmp eq i64 %%found, %%flagged\n"
            "  br i1 %%hit, label %%onward, label %%retry, !prof " LIKELY "\n"
            "retry:\n"
            "  %%known = icmp eq i64 %%found, %%key\n"
            "  %%slot.owner = getelementptr i64, ptr %%slot, i64 3\n"
            "  %%owner = load i64, ptr %%slot.owner\n"
            "  %%other = icmp ne i64 %%owner, %" PRId64 "\n"
            "  %%newer = and i1 %%known, %%other\n"
            "  br i1 %%newer, label %%onward, label %%leave\n"
            "onward:\n"
            "  %%next = load i64, ptr %%slot.entry\n"
            "  %%rest = load i64, ptr %%meter\n"
            "  %%result = musttail call i64 %%function(ptr %%base, i64 %%rest, i64 %%next)\n"
            "  ret i64 %%result\n",
            ~EXIT_FAILED, (int64_t)CHAIN_MULTIPLIER, 64 - CHAIN_SLOT_BITS, writer->layout->chain,
            (int64_t)writer->source->identity);
}

static void write_weights(Writer *writer, const char *name, unsigned if_true, unsigned if_false)
{
    fprintf(writer->out, "%s = !{!\"branch_weights\", i32 %u, i32 %u}\n", name, if_true, if_false);
}

/* Finds the site by halving. For a switch, even unoptimised code needs LLVM's slower selector. */
static void write_entries(Writer *writer, unsigned first, unsigned end)
{
    const IrSite *sites = writer->source->region->sites;
    unsigned bounds[] = {first, (first + end) / 2, end};
    char labels[2][32];
    for (unsigned i = 0; i < 2; i++) {
        if (bounds[i + 1] - bounds[i] > 1)
            snprintf(labels[i], sizeof labels[i], "sites%u.%u", bounds[i], bounds[i + 1]);
        else
            snprintf(labels[i], sizeof labels[i], "t%u.0", sites[bounds[i]].entry);
    }
    if (end - first == 1)
        write_line(writer, "br label %%%s", labels[1]);
    else
        write_line(writer, "br i1 %s, label %%%s, label %%%s",
                   write_value(writer, "icmp ult i64 %%entry, %u", bounds[1]).text, labels[0],
                   labels[1]);
    for (unsigned i = 0; i < 2; i++) {
        if (bounds[i + 1] - bounds[i] > 1) {
            fprintf(writer->out, "%s:\n", labels[i]);
            write_entries(writer, bounds[i], bounds[i + 1]);
        }
    }
}

static void write_variables(Writer *writer)
{
    const IrRegion *region = writer->source->region;
    unsigned carried = 0;
    for (unsigned i = 0; i < region->tree_count; i++)
        for (; carried < region->trees[i]->carried_count; carried++)
            write_line(writer, "%%carried%u = alloca i64\n  %%real%u = alloca double", carried,
                       carried);
    write_line(writer, "%%settled = alloca i64");
}

char *source_write(const RegionSource *source)
{
    char *text = NULL;
    size_t size = 0;
    const IrRegion *region = source->region;
    Writer writer = {
        .out = open_memstream(&text, &size), .source = source, .layout = &source->layout};
    if (!writer.out)
        return NULL;
    __fsetlocking(writer.out, FSETLOCKING_BYCALLER);
    /* With no jump tables, and no stores merged into vector constants, the code refers to nothing
     * outside itself. So it can be copied, and kept in the disk cache. */
    fprintf(writer.out,
            "define dso_local i64 @region(ptr %%base, i64 %%start, i64 %%entry) nounwind uwtable "
            "noimplicitfloat \"no-jump-tables\"=\"true\" {\n"
            "  %%meter = alloca i64\n"
            "  store i64 %%start, ptr %%meter\n"
            "  %%exit = getelementptr inbounds i8, ptr %%base, i64 %zu\n",
            source->layout.exit_key);
    write_variables(&writer);
    if (source->counter) {
        write_count(&writer, source->counter, "1");
        Operand place =
            write_place(&writer, source->layout.counters + sizeof(uint64_t) * COUNTER_REGION);
        write_line(&writer, "store i64 %zu, ptr %s", source->counter, place.text);
    }
    write_entries(&writer, 0, region->site_count);
    for (unsigned i = 0; i < region->tree_count; i++)
        write_tree(&writer, i);
    if (!source->alone)
        write_chain(&writer);
    fputs("leave:\n"
          "  %left = load i64, ptr %meter\n"
          "  ret i64 %left\n"
          "}\n"
          "declare i64 @llvm.ctlz.i64(i64, i1)\n"
          "declare i64 @llvm.ctpop.i64(i64)\n",
          writer.out);
    write_real_declarations(&writer);
    write_weights(&writer, NEARLY_ALWAYS, 100000, 1);
    write_weights(&writer, LIKELY, 15, 1);
    bool failed = ferror(writer.out);
    if (fclose(writer.out) == 0 && !failed)
        return text;
    free(text);
    return NULL;
}
