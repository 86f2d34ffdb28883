#include "algol/job/ending.h"

#include "algol/language/lines.h"

#include <inttypes.h>
#include <string.h>

enum {
    MOST_ACTIVATIONS = 256, /* that are looked at */
    MOST_SHOWN = 8,         /* lines of a backtrace */
    LONGEST_SHOWN_LINE = 200
};

/* The lines at which the program's own activations stand, the latest first. */
typedef struct {
    const MapLine *lines[MOST_ACTIVATIONS];
    size_t count;
    bool whole;
} Backtrace;

void ending_write_cause(const CodeMap *map, JobEnd end, Buffer *text)
{
    static const char *const messages[] = {
#define FAULT(name, message) message,
#include "algol/faults.def"
#undef FAULT
    };
    if (end.fault >= sizeof messages / sizeof *messages) {
        buffer_printf(text, "fault %u, which this release does not know", end.fault);
        return;
    }
    for (const char *c = messages[end.fault]; *c; c++) {
        if (*c != '%' || (c[1] != 's' && c[1] != 'd')) {
            buffer_add_byte(text, (unsigned char)*c);
        } else if (*++c == 'd') {
            buffer_printf(text, "%" PRId64, end.detail);
        } else {
            const char *name = code_map_text(map, (uint64_t)end.detail);
            buffer_add_text(text, name ? name : "something unknown");
        }
    }
}

static void trace_back(const Target *target, const CodeMap *map, const Vm *vm, Backtrace *trace)
{
    Activation activations[MOST_ACTIVATIONS];
    size_t count = target->activations(vm, activations, MOST_ACTIVATIONS);
    *trace = (Backtrace){.whole = count < MOST_ACTIVATIONS};
    for (size_t i = 0; i < count && i < MOST_ACTIVATIONS; i++) {
        const MapLine *line = code_map_line_at(map, activations[i].place);
        if (line && line->line && !code_map_file_is_system(map, line->file))
            trace->lines[trace->count++] = line;
    }
}

static void write_summary(const Target *target, const CodeMap *map, const Vm *vm,
                          const Backtrace *trace, Buffer *text)
{
    JobEnd end;
    bool ended = target->job_end(vm, &end);
    if (trace->count && (!ended || end.fault))
        buffer_printf(text, "%s:%u: ", code_map_file_name(map, trace->lines[0]->file),
                      trace->lines[0]->line);
    if (ended)
        ending_write_cause(map, end, text);
    else
        buffer_add_text(text, vm->message);
}

void ending_write_summary(const Target *target, const CodeMap *map, const Vm *vm, Buffer *text)
{
    Backtrace trace;
    trace_back(target, map, vm, &trace);
    write_summary(target, map, vm, &trace, text);
}

static void write_source_line(const CodeMap *map, const MapLine *line, Buffer *text)
{
    const char *source = code_map_source_line(map, line->file, line->line);
    if (!source)
        return;
    source += strspn(source, " ");
    buffer_add_text(text, "\n    ");
    for (const char *end = lines_after_columns(source, LONGEST_SHOWN_LINE); source < end; source++)
        buffer_add_byte(text, (unsigned char)*source < ' ' ? ' ' : (unsigned char)*source);
}

static bool is_same_line(const MapLine *a, const MapLine *b)
{
    return a->procedure == b->procedure && a->file == b->file && a->line == b->line;
}

void ending_write_fault(const Target *target, const CodeMap *map, const Vm *vm, Buffer *text)
{
    Backtrace trace;
    trace_back(target, map, vm, &trace);
    write_summary(target, map, vm, &trace, text);
    if (trace.count)
        write_source_line(map, trace.lines[0], text);
    size_t next = 0;
    for (unsigned shown = 0; next < trace.count && shown < MOST_SHOWN; shown++) {
        size_t first = next;
        while (next < trace.count && is_same_line(trace.lines[first], trace.lines[next]))
            next++;
        buffer_add_text(text, first ? "\n  called from " : "\n  in ");
        code_map_describe(map, trace.lines[first]->place, text);
        if (next - first > 1)
            buffer_printf(text, " (%s%zu times)",
                          next == trace.count && !trace.whole ? "at least " : "", next - first);
    }
    if (next < trace.count || (trace.count && !trace.whole))
        buffer_add_text(text, "\n  ...");
}
