/* The control flow of a region: its entries, the meter, edges between blocks, and the ways out.
 * Version V of site S starts at the label sS.V. */
#include "backend/llvm/write.h"

#include <inttypes.h>
#include <stdlib.h>

enum {
    WEIGHT_SCALE = 1000
};

int region_find_site(const RegionPlan *plan, uint64_t key)
{
    for (unsigned i = 0; i < plan->site_count && !plan->alone; i++)
        if (plan->sites[i].key == key)
            return (int)i;
    return -1;
}

static void write_leave(Writer *writer, uint64_t key, const char *label)
{
    write_line(writer, "store i64 %" PRId64 ", ptr %%exit", (int64_t)(key | writer->plan->tag));
    write_line(writer, "br label %%%s", label);
}

static const char *onward(const RegionPlan *plan)
{
    return plan->alone ? "leave" : "chain";
}

static const VersionPlan *version_of(const Writer *writer)
{
    return &writer->plan->sites[writer->site].versions[writer->version];
}

static bool loops(const Writer *writer, unsigned target)
{
    const IrBlock *block = writer->block;
    return !writer->plan->quick && !writer->plan->alone && block->exit != IR_EXIT_JUMP &&
           (!target || block->exit == IR_EXIT_BRANCH) &&
           block->target[target] == writer->plan->sites[writer->site].key;
}

static void write_goto(Writer *writer, unsigned target)
{
    uint64_t key = writer->block->target[target];
    size_t counter = version_of(writer)->counter;
    int site = region_find_site(writer->plan, key);
    if (counter)
        write_count(writer, counter + (target ? COUNTER_SECOND_TARGET : 0), "1");
    if (loops(writer, target))
        write_line(writer, "br label %%again%u\nagain%u:\n  br label %%loop%u", writer->first_value,
                   writer->first_value, writer->first_copy);
    else if (site < 0)
        write_leave(writer, key, onward(writer->plan));
    else
        write_line(writer, "br label %%s%d.0", site);
}

static void write_branch(Writer *writer)
{
    const VersionPlan *version = version_of(writer);
    uint64_t total = version->taken[0] + version->taken[1] + 1;
    unsigned share = (unsigned)(version->taken[0] * WEIGHT_SCALE / total);
    unsigned weights = share > 800 ? 1 : share < 200 ? 2 : 3;
    write_line(writer, "br i1 %s, label %%e%u.0, label %%e%u.1, !prof !%u",
               write_truth(writer, writer->block->selector).text, writer->first_value,
               writer->first_value, weights);
    for (unsigned i = 0; i < 2; i++) {
        fprintf(writer->out, "e%u.%u:\n", writer->first_value, i);
        write_goto(writer, i);
    }
}

static void write_log(Writer *writer, Operand meter)
{
    const IrBlock *block = writer->block;
    const Layout *layout = writer->plan->layout;
    Operand fields[] = {{""}, operand_of(writer, block->selector), meter};
    snprintf(fields[0].text, sizeof fields[0].text, "%zu", version_of(writer)->counter);
    if (block->exit != IR_EXIT_JUMP)
        fields[1] = write_value(writer, "select i1 %s, i64 %" PRIu64 ", i64 %" PRIu64,
                                write_truth(writer, block->selector).text, block->target[0],
                                block->target[block->exit == IR_EXIT_BRANCH]);
    Operand count = write_place(writer, layout->counters + sizeof(uint64_t) * COUNTER_LOGGED);
    Operand used = write_value(writer, "load i64, ptr %s", count.text);
    for (size_t i = 0; i < sizeof fields / sizeof *fields; i++) {
        Operand field = write_place(writer, layout->log + sizeof(uint64_t) * i);
        field = write_value(writer, "getelementptr i8, ptr %s, i64 %s", field.text, used.text);
        write_line(writer, "store i64 %s, ptr %s", fields[i].text, field.text);
    }
    used = write_value(writer, "add i64 %s, %zu", used.text, sizeof(LogEntry));
    write_line(writer, "store i64 %s, ptr %s", used.text, count.text);
}

static void write_jump(Writer *writer, Operand meter)
{
    const SitePlan *site = &writer->plan->sites[writer->site];
    Operand key = operand_of(writer, writer->block->selector);
    size_t counter = version_of(writer)->target_counter;
    if (version_of(writer)->counter)
        write_count(writer, version_of(writer)->counter, "1");
    write_line(writer, "switch i64 %s, label %%e%u [", key.text, writer->first_value);
    for (unsigned i = 0; i < site->target_count; i++)
        if (region_find_site(writer->plan, site->targets[i].key) >= 0)
            write_line(writer, "  i64 %" PRIu64 ", label %%e%u.%u", site->targets[i].key,
                       writer->first_value, i);
    fputs("  ], !prof !{!\"branch_weights\", i32 1", writer->out);
    for (unsigned i = 0; i < site->target_count; i++)
        if (region_find_site(writer->plan, site->targets[i].key) >= 0)
            fprintf(writer->out, ", i32 %u", 8 + 8 * (unsigned)(site->targets[i].count & 0xFFFFF));
    fputs("}\n", writer->out);
    for (unsigned i = 0; i < site->target_count; i++) {
        int target = region_find_site(writer->plan, site->targets[i].key);
        if (target < 0)
            continue;
        fprintf(writer->out, "e%u.%u:\n", writer->first_value, i);
        if (counter)
            write_count(writer, counter + (size_t)i * COUNTER_NOTES, "1");
        write_line(writer, "br label %%s%d.0", target);
    }
    fprintf(writer->out, "e%u:\n", writer->first_value);
    if (counter)
        write_log(writer, meter);
    key = write_value(writer, "or i64 %s, %" PRIu64, key.text, writer->plan->tag);
    write_line(writer, "store i64 %s, ptr %%exit", key.text);
    write_line(writer, "br label %%%s", onward(writer->plan));
}

static Operand write_meter(Writer *writer)
{
    const IrBlock *block = writer->block;
    Operand cost = write_value(writer, "shl i64 %s, %d", operand_of(writer, block->cycles).text,
                               METER_STEP_BITS);
    cost = write_value(writer, "sub i64 %s, %u", cost.text, block->steps);
    Operand meter = write_value(writer, "load i64, ptr %%meter");
    meter = write_value(writer, "sub i64 %s, %s", meter.text, cost.text);
    Operand fits = write_value(writer, "icmp sge i64 %s, 0", meter.text);
    write_line(writer, "br i1 %s, label %%commit%u, label %%late%u, !prof !0\ncommit%u:", fits.text,
               writer->first_value, writer->site, writer->first_value);
    write_line(writer, "store i64 %s, ptr %%meter", meter.text);
    return meter;
}

static void write_version(Writer *writer)
{
    const VersionPlan *version = version_of(writer);
    const IrBlock *block = writer->block;
    write_instructions(writer);
    Operand meter = write_meter(writer);
    write_effects(writer);
    for (unsigned i = 0; i < block->note_count; i++)
        write_count(writer, version->counter + COUNTER_NOTES + i,
                    operand_of(writer, block->notes[i]).text);
    if (version->logged && !version->target_counter)
        write_log(writer, meter);
    if (block->exit == IR_EXIT_GOTO)
        write_goto(writer, 0);
    else if (block->exit == IR_EXIT_BRANCH)
        write_branch(writer);
    else
        write_jump(writer, meter);
    writer->first_value += block->length;
}

static void write_site(Writer *writer, const SitePlan *site)
{
    bool invariant[IR_MAX_INSTRUCTIONS];
    fprintf(writer->out, "in%u:\n", writer->site);
    write_kept_entry(writer);
    write_line(writer, "br label %%s%u.0", writer->site);
    for (writer->version = 0; writer->version < site->version_count; writer->version++) {
        writer->block = site->versions[writer->version].block;
        writer->first_copy = writer->first_value;
        fprintf(writer->out, "s%u.%u: ; key %" PRIx64 "\n", writer->site, writer->version,
                site->key);
        write_version(writer);
        if (!loops(writer, 0) && !loops(writer, 1))
            continue;
        find_invariants(writer->block, invariant);
        writer->invariant = invariant;
        fprintf(writer->out, "loop%u:\n", writer->first_copy);
        write_carried(writer);
        write_version(writer);
        writer->invariant = NULL;
    }
    fprintf(writer->out, "s%u.%u:\n", writer->site, site->version_count);
    write_leave(writer, site->key | EXIT_FAILED, onward(writer->plan));
    fprintf(writer->out, "late%u:\n", writer->site);
    write_leave(writer, site->key | EXIT_LATE, "leave");
}

/* Goes on in whichever region the table has for the exit key. After a failure that may be a newer
 * region with more versions of the block, but never this one. */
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
            "  br i1 %%hit, label %%onward, label %%retry, !prof !1\n"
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
            ~EXIT_FAILED, (int64_t)CHAIN_MULTIPLIER, 64 - CHAIN_SLOT_BITS,
            writer->plan->layout->chain, (int64_t)writer->plan->identity);
}

char *region_write(const RegionPlan *plan)
{
    char *text = NULL;
    size_t size = 0;
    Writer writer = {.out = open_memstream(&text, &size), .plan = plan};
    if (!writer.out)
        return NULL;
    /* With no jump tables the code refers to nothing outside itself, so it can be copied. */
    fprintf(writer.out,
            "define dso_local i64 @region(ptr %%base, i64 %%start, i64 %%entry) nounwind uwtable "
            "\"no-jump-tables\"=\"true\" {\n"
            "  %%meter = alloca i64\n"
            "  store i64 %%start, ptr %%meter\n"
            "  %%exit = getelementptr inbounds i8, ptr %%base, i64 %zu\n",
            plan->layout->exit_key);
    write_kept_choice(&writer);
    if (plan->counter) {
        write_count(&writer, plan->counter, "1");
        Operand place =
            write_place(&writer, plan->layout->counters + sizeof(uint64_t) * COUNTER_REGION);
        write_line(&writer, "store i64 %zu, ptr %s", plan->counter, place.text);
    }
    write_line(&writer, "switch i64 %%entry, label %%never [");
    for (unsigned i = 0; i < plan->site_count; i++)
        write_line(&writer, "  i64 %u, label %%in%u", i, i);
    fputs("  ]\nnever:\n  unreachable\n", writer.out);
    for (writer.site = 0; writer.site < plan->site_count; writer.site++)
        write_site(&writer, &plan->sites[writer.site]);
    if (!plan->alone)
        write_chain(&writer);
    fputs("leave:\n"
          "  %left = load i64, ptr %meter\n"
          "  ret i64 %left\n"
          "}\n"
          "declare i64 @llvm.ctlz.i64(i64, i1)\n"
          "declare i64 @llvm.ctpop.i64(i64)\n"
          "!0 = !{!\"branch_weights\", i32 100000, i32 1}\n"
          "!1 = !{!\"branch_weights\", i32 15, i32 1}\n"
          "!2 = !{!\"branch_weights\", i32 1, i32 15}\n"
          "!3 = !{!\"branch_weights\", i32 1, i32 1}\n",
          writer.out);
    bool failed = ferror(writer.out);
    if (fclose(writer.out) == 0 && !failed)
        return text;
    free(text);
    return NULL;
}
