/* Writes the control flow that flow.h describes. Version V of site S starts at the label sS.V. */
#include "backend/llvm/compiler.h"
#include "backend/llvm/write.h"

#include <inttypes.h>
#include <stdlib.h>

enum {
    /* A branch is biased if its first edge has over or under this share of a thousand runs. */
    LIKELY_SHARE = 800,
    UNLIKELY_SHARE = 200,
    /* A known target of a computed jump weighs this much for each use, and an unknown one 1. */
    TARGET_WEIGHT = 8,
    TARGET_COUNT_MASK = (1 << 20) - 1 /* keeps a weight within 32 bits */
};

static const char *exit_label(const Edge *edge)
{
    return edge->kind == EDGE_CHAINS ? "chain" : "leave";
}

static void write_exit(Writer *writer, Edge edge)
{
    write_line(writer, "store i64 %" PRId64 ", ptr %%exit", (int64_t)edge.exit_key);
    write_line(writer, "br label %%%s", exit_label(&edge));
}

/* Whether the edge closes a loop of one block, which write_loop.c peels. */
static bool is_peeled(const Writer *writer, const Edge *edge)
{
    return !writer->plan->quick && writer->block->exit != IR_EXIT_JUMP &&
           edge->kind == EDGE_TO_SITE && edge->site == writer->site;
}

static bool has_peeled_edge(const Writer *writer)
{
    for (unsigned i = 0; i < writer->flow->edge_count; i++)
        if (is_peeled(writer, &writer->flow->edges[i]))
            return true;
    return false;
}

static void write_edge(Writer *writer, const Edge *edge)
{
    if (edge->counter)
        write_count(writer, edge->counter, "1");
    if (is_peeled(writer, edge))
        write_line(writer, "br label %%again%u\nagain%u:\n  br label %%loop%u", writer->first_value,
                   writer->first_value, writer->first_copy);
    else if (edge->kind == EDGE_TO_SITE)
        write_line(writer, "br label %%s%u.0", edge->site);
    else
        write_exit(writer, *edge);
}

/* Edge N of the block gets the label eV.N, where V is the number of the block's first value. */
static void write_labelled_edges(Writer *writer)
{
    for (unsigned i = 0; i < writer->flow->edge_count; i++) {
        fprintf(writer->out, "e%u.%u:\n", writer->first_value, i);
        write_edge(writer, &writer->flow->edges[i]);
    }
}

static void write_branch(Writer *writer)
{
    const Edge *edges = writer->flow->edges;
    uint64_t share = edges[0].taken * 1000 / (edges[0].taken + edges[1].taken + 1);
    const char *weights = share > LIKELY_SHARE ? LIKELY : share < UNLIKELY_SHARE ? UNLIKELY : EVEN;
    write_line(writer, "br i1 %s, label %%e%u.0, label %%e%u.1, !prof %s",
               write_truth(writer, writer->block->selector).text, writer->first_value,
               writer->first_value, weights);
    write_labelled_edges(writer);
}

static void write_log(Writer *writer, Operand meter)
{
    const IrBlock *block = writer->block;
    const Layout *layout = writer->plan->layout;
    Operand fields[] = {{""}, operand_of(writer, block->selector), meter};
    snprintf(fields[0].text, sizeof fields[0].text, "%zu", writer->flow->plan->counter);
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

static void write_computed_jump(Writer *writer, Operand meter)
{
    const VersionFlow *flow = writer->flow;
    Operand key = operand_of(writer, writer->block->selector);
    if (flow->plan->counter)
        write_count(writer, flow->plan->counter, "1");
    write_line(writer, "switch i64 %s, label %%e%u [", key.text, writer->first_value);
    for (unsigned i = 0; i < flow->edge_count; i++)
        write_line(writer, "  i64 %" PRIu64 ", label %%e%u.%u", flow->edges[i].key,
                   writer->first_value, i);
    fputs("  ], !prof !{!\"branch_weights\", i32 1", writer->out);
    for (unsigned i = 0; i < flow->edge_count; i++)
        fprintf(writer->out, ", i32 %" PRIu64,
                TARGET_WEIGHT * (1 + (flow->edges[i].taken & TARGET_COUNT_MASK)));
    fputs("}\n", writer->out);
    write_labelled_edges(writer);
    fprintf(writer->out, "e%u:\n", writer->first_value);
    if (flow->plan->target_counter)
        write_log(writer, meter);
    key = write_value(writer, "or i64 %s, %" PRIu64, key.text, flow->elsewhere.exit_key);
    write_line(writer, "store i64 %s, ptr %%exit", key.text);
    write_line(writer, "br label %%%s", exit_label(&flow->elsewhere));
}

/* Computes meter_cost(). */
static Operand write_cost(Writer *writer)
{
    Operand cost;
    if (writer->flow->has_fixed_cost) {
        snprintf(cost.text, sizeof cost.text, "%" PRId64, (int64_t)writer->flow->fixed_cost);
        return cost;
    }
    cost = write_value(writer, "shl i64 %s, %d", operand_of(writer, writer->block->cycles).text,
                       METER_STEP_BITS);
    return write_value(writer, "sub i64 %s, %u", cost.text, writer->block->steps);
}

/* Returns the meter as the block leaves it. */
static Operand write_meter(Writer *writer)
{
    Operand cost = write_cost(writer);
    Operand meter = write_value(writer, "load i64, ptr %%meter");
    meter = write_value(writer, "sub i64 %s, %s", meter.text, cost.text);
    Operand fits = write_value(writer, "icmp sge i64 %s, 0", meter.text);
    write_line(writer,
               "br i1 %s, label %%commit%u, label %%late%u, !prof " NEARLY_ALWAYS "\ncommit%u:",
               fits.text, writer->first_value, writer->site, writer->first_value);
    write_line(writer, "store i64 %s, ptr %%meter", meter.text);
    return meter;
}

static void write_version(Writer *writer)
{
    const VersionPlan *version = writer->flow->plan;
    const IrBlock *block = writer->block;
    write_instructions(writer);
    Operand meter = write_meter(writer);
    write_effects(writer);
    for (unsigned i = 0; i < block->note_count; i++)
        write_count(writer, writer->flow->first_note_counter + i,
                    operand_of(writer, block->notes[i]).text);
    if (version->logged && !version->target_counter)
        write_log(writer, meter);
    if (block->exit == IR_EXIT_GOTO)
        write_edge(writer, &writer->flow->edges[0]);
    else if (block->exit == IR_EXIT_BRANCH)
        write_branch(writer);
    else
        write_computed_jump(writer, meter);
    writer->first_value += block->length;
}

static void write_site(Writer *writer, const SitePlan *site)
{
    bool invariant[IR_MAX_INSTRUCTIONS];
    fprintf(writer->out, "in%u:\n", writer->site);
    write_kept_entry(writer);
    write_line(writer, "br label %%s%u.0", writer->site);
    for (unsigned version = 0; version < site->version_count; version++) {
        flow_of_version(writer->plan, writer->site, version, writer->flow);
        writer->block = writer->flow->plan->block;
        writer->first_copy = writer->first_value;
        fprintf(writer->out, "s%u.%u: ; key %" PRIx64 "\n", writer->site, version, site->key);
        write_version(writer);
        if (!has_peeled_edge(writer))
            continue;
        find_invariants(writer->block, invariant);
        writer->invariant = invariant;
        fprintf(writer->out, "loop%u:\n", writer->first_copy);
        write_carried(writer);
        write_version(writer);
        writer->invariant = NULL;
    }
    fprintf(writer->out, "s%u.%u:\n", writer->site, site->version_count);
    write_exit(writer, flow_failed(writer->plan, writer->site));
    fprintf(writer->out, "late%u:\n", writer->site);
    write_exit(writer, flow_late(writer->plan, writer->site));
}

/* This is where an edge of the kind EDGE_CHAINS leads. It reads a ChainSlot as four words. */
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
            ~EXIT_FAILED, (int64_t)CHAIN_MULTIPLIER, 64 - CHAIN_SLOT_BITS,
            writer->plan->layout->chain, (int64_t)writer->plan->identity);
}

static void write_weights(Writer *writer, const char *name, unsigned if_true, unsigned if_false)
{
    fprintf(writer->out, "%s = !{!\"branch_weights\", i32 %u, i32 %u}\n", name, if_true, if_false);
}

char *region_write(const RegionPlan *plan)
{
    char *text = NULL;
    size_t size = 0;
    VersionFlow flow;
    Writer writer = {.out = open_memstream(&text, &size), .plan = plan, .flow = &flow};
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
          "declare i64 @llvm.ctpop.i64(i64)\n",
          writer.out);
    write_weights(&writer, NEARLY_ALWAYS, 100000, 1);
    write_weights(&writer, LIKELY, 15, 1);
    write_weights(&writer, UNLIKELY, 1, 15);
    write_weights(&writer, EVEN, 1, 1);
    bool failed = ferror(writer.out);
    if (fclose(writer.out) == 0 && !failed)
        return text;
    free(text);
    return NULL;
}
