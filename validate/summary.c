/* What a campaign has covered. */
#include "validate/campaign.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

void summary_count(json_t *summary, const char *group, const char *name, uint64_t count)
{
    if (group && !json_object_get(summary, group))
        json_object_set_new(summary, group, json_object());
    json_t *object = group ? json_object_get(summary, group) : summary;
    json_t *counter = json_object_get(object, name);
    uint64_t sum = (uint64_t)json_integer_value(counter) + count;
    if (counter)
        json_integer_set(counter, (json_int_t)sum);
    else
        json_object_set_new(object, name, json_integer((json_int_t)count));
}

uint64_t summary_get(const json_t *summary, const char *name)
{
    return (uint64_t)json_integer_value(json_object_get(summary, name));
}

json_t *summary_create(const Machine *machine)
{
    json_t *summary = json_pack("{si ss s[] si si}", "version", CAMPAIGN_VERSION, "machine",
                                machine->name, "shards", "programs", 0, "differences", 0);
    for (unsigned i = 0; i < machine->opcode_count; i++)
        summary_count(summary, "operations", machine->opcode_names[i], 0);
    for (unsigned i = 0; i < machine->interrupt_count; i++)
        if (machine->interrupt_names[i])
            summary_count(summary, "interrupts", machine->interrupt_names[i], 0);
    for (const char *const *name = machine->guard_names; name && *name; name++) {
        summary_count(summary, "guards_lifted", *name, 0);
        summary_count(summary, "guards_failed", *name, 0);
    }
    return summary;
}

static bool is_summary(const json_t *summary)
{
    return summary_get(summary, "version") == CAMPAIGN_VERSION &&
           json_is_string(json_object_get(summary, "machine")) &&
           json_is_array(json_object_get(summary, "shards"));
}

bool summary_merge(json_t *summary, const json_t *other, Error *error)
{
    json_t *shards = json_object_get(summary, "shards"), *value, *count, *known;
    const char *group, *name;
    size_t i, j;
    if (!is_summary(other))
        return error_set(error, "not a report of `validate --random`, version %d",
                         CAMPAIGN_VERSION);
    if (!json_object_size(summary))
        return json_object_update(summary, (json_t *)other) == 0 ||
               error_set(error, "out of memory");
    if (!json_equal(json_object_get(summary, "machine"), json_object_get(other, "machine")))
        return error_set(error, "it is a report on another machine");
    json_array_foreach (json_object_get(other, "shards"), i, value) {
        json_array_foreach (shards, j, known) {
            if (json_equal(value, known))
                return error_set(error, "its programs have been counted already");
        }
        json_array_append(shards, value);
    }
    json_object_foreach ((json_t *)other, group, value) {
        if (json_is_integer(value) && strcmp(group, "version") != 0)
            summary_count(summary, NULL, group, summary_get(other, group));
        json_object_foreach (value, name, count)
            summary_count(summary, group, name, (uint64_t)json_integer_value(count));
    }
    return true;
}

static uint64_t median_life(const json_t *summary)
{
    json_t *lifetimes = json_object_get(summary, "lifetimes"), *count;
    const char *name;
    uint64_t low = 0, high = UINT32_MAX;
    while (low < high) {
        uint64_t middle = (low + high) / 2, within = 0;
        json_object_foreach (lifetimes, name, count)
            within += strtoull(name, NULL, 10) <= middle ? (uint64_t)json_integer_value(count) : 0;
        if (2 * within >= summary_get(summary, "programs"))
            high = middle;
        else
            low = middle + 1;
    }
    return low;
}

static void print_coverage(const json_t *summary, const char *group, const char *title, FILE *out)
{
    json_t *counts = json_object_get(summary, group), *count;
    const char *name, *separator = "; never: ";
    size_t reached = 0;
    json_object_foreach (counts, name, count)
        reached += json_integer_value(count) != 0;
    fprintf(out, "%s: %zu of %zu", title, reached, json_object_size(counts));
    json_object_foreach (counts, name, count) {
        if (!json_integer_value(count)) {
            fprintf(out, "%s%s", separator, name);
            separator = ", ";
        }
    }
    fputc('\n', out);
}

static void print_shares(const json_t *summary, FILE *out)
{
    json_t *shares = json_object_get(summary, "shares"), *count;
    const char *name, *separator = "Of the programs, ";
    json_object_foreach (shares, name, count) {
        fprintf(out, "%s%.0f%% %s", separator,
                100 * json_number_value(count) / (double)summary_get(summary, "programs"), name);
        separator = ", ";
    }
    if (json_object_size(shares))
        fputc('\n', out);
}

void summary_print(const json_t *summary, FILE *out)
{
    uint64_t steps = summary_get(summary, "steps");
    fprintf(out,
            "%s: %" PRIu64 " steps, %.1f%% translated, in %" PRIu64 " regions; median %" PRIu64
            " steps a program\n",
            json_string_value(json_object_get(summary, "machine")), steps,
            steps ? 100 * (double)summary_get(summary, "translated_steps") / (double)steps : 0,
            summary_get(summary, "regions"), median_life(summary));
    print_shares(summary, out);
    print_coverage(summary, "operations", "Operations reached", out);
    print_coverage(summary, "guards_lifted", "Guards reached", out);
    print_coverage(summary, "guards_failed", "Guards seen to fail", out);
    print_coverage(summary, "interrupts", "Interrupts taken", out);
    fprintf(out, "%" PRIu64 " programs, %" PRIu64 " differences\n",
            summary_get(summary, "programs"), summary_get(summary, "differences"));
}
