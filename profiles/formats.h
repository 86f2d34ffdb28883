/* The writers of each format. They read only the profile's JSON, and add to `out`, whose `failed`
 * says if memory ran out. */
#ifndef CORELIFT_PROFILES_FORMATS_H
#define CORELIFT_PROFILES_FORMATS_H

#include "profiles/document.h"
#include "profiles/profile.h"

typedef void FormatWriter(const json_t *profile, const ProfileStyle *style, Buffer *out);

FormatWriter write_text, write_callgrind, write_pprof, write_folded, write_html;
/* The tables of procedures and lines, in the text of a compiled program. */
FormatWriter write_source_text;
/* The end of the text: the host's time, and the translator. */
FormatWriter write_host_text;
void write_json(const json_t *document, size_t flags, Buffer *out);

/* ---- time.c: the guest's time ---- */

/* In cycles a second; 0 if it is not known. */
uint64_t clock_rate(const json_t *profile);
double seconds_of(const json_t *profile, uint64_t cycles);
/* The length of the span that was counted. */
double elapsed_seconds(const json_t *profile);
/* Why the time is only an estimate, or "". */
const char *timing_estimate(const json_t *profile);
/* That length, the machine and any such doubt, as a phrase. */
void describe_time(const json_t *profile, Buffer *out);
/* Each starts a line of a table of text, with the column of seconds if the style has it. */
void start_heading(const ProfileStyle *style, Buffer *out);
void start_row(const json_t *profile, const ProfileStyle *style, uint64_t cycles, Buffer *out);
enum {
    SECONDS_WIDTH = 13 /* of that column */
};

json_t *difference_of(const json_t *before, const json_t *after);
FormatWriter write_difference_text;

static inline bool is_compiled(const json_t *profile)
{
    return rows_in(profile, "by_part") != 0;
}

enum {
    SAMPLE_DEPTH = 256
};

/* Cycles that were spent in one stack. */
typedef struct {
    size_t routines[SAMPLE_DEPTH]; /* rows, the innermost first */
    size_t depth;
    uint64_t processor, cycles;
    const json_t *block; /* NULL unless they are known to be just this block's */
    const json_t *line;  /* in a compiled program, a row that has their file and line; or NULL */
} Sample;

typedef void SampleVisitor(void *context, const Sample *sample);

/* Visits all of a profile's cycles, each once. False if memory runs out. */
bool visit_samples(const json_t *profile, SampleVisitor *visit, void *context);
/* What that does for a compiled program that has stacks. */
bool visit_line_samples(const json_t *profile, SampleVisitor *visit, void *context);
/* Fills in a sample's routines from a row of the profile's stacks. */
void trace_sample(const json_t *profile, size_t stack, Sample *sample);
/* The symbol of its block, if that says more than its innermost routine's name; or else NULL. */
const char *leaf_of(const json_t *profile, const Sample *sample);
/* An object: the cycles of each stack, under its names joined by semicolons. */
json_t *fold_stacks(const json_t *profile);

/* ---- The web page ---- */

/* page_data.c: as much of a profile as a page has room for. NULL if memory runs out. */
json_t *page_data_of(const json_t *profile);
/* page_flame.c: the tree of stacks, with the narrowest frames folded so that it takes about so
 * many bytes. NULL if memory runs out. */
json_t *flame_of(const json_t *profile, size_t bytes);
/* html.c: the bytes that a value takes in a page. */
size_t size_in_page(const json_t *value);

#endif
