/* A compiled program's profile as stacks that each end in a source line.
 *
 * Lines are not counted apart for each stack. So a routine's lines are shared among its stacks in
 * proportion, in such a way that each stack and each line keeps its exact total. */
#include "profiles/formats.h"

#include <stdlib.h>

typedef struct {
    const json_t *row; /* an operation's, for its file and line */
    uint64_t cycles;   /* that no stack has yet been given */
} LineShare;

typedef struct {
    Buffer lines;    /* of LineShare */
    uint64_t cycles; /* of them all */
    uint64_t own_cycles;
} RoutineShare;

static void add_operation(RoutineShare *routine, const json_t *row)
{
    LineShare *lines = BUFFER_ITEMS(LineShare, routine->lines);
    size_t at = BUFFER_COUNT(LineShare, routine->lines);
    uint64_t line = count_in(row, "line"), cycles = count_in(row, "cycles");
    while (at && (count_in(lines[at - 1].row, "line") != line ||
                  index_in(lines[at - 1].row, "file") != index_in(row, "file")))
        at--;
    if (at)
        lines[at - 1].cycles += cycles;
    else
        buffer_add(&routine->lines, &(LineShare){row, cycles}, sizeof(LineShare));
    routine->cycles += cycles;
}

static void share_out(RoutineShare *routine, Sample *sample, SampleVisitor *visit, void *context)
{
    __extension__ typedef unsigned __int128 Wide;
    uint64_t cycles = sample->cycles, passed = 0, given = 0;
    for (size_t i = 0; i < BUFFER_COUNT(LineShare, routine->lines); i++) {
        LineShare *line = &BUFFER_ITEMS(LineShare, routine->lines)[i];
        passed += line->cycles;
        sample->cycles = (uint64_t)((Wide)passed * cycles / routine->cycles) - given;
        sample->line = line->row;
        given += sample->cycles;
        line->cycles -= sample->cycles;
        if (sample->cycles)
            visit(context, sample);
    }
    routine->cycles -= cycles;
    routine->own_cycles -= cycles;
}

bool visit_line_samples(const json_t *profile, SampleVisitor *visit, void *context)
{
    size_t count = rows_in(profile, "routines");
    RoutineShare *routines = calloc(count + 1, sizeof *routines);
    bool held = true;
    if (!routines)
        return false;
    FOR_ROWS (block, profile, "blocks")
        if (index_in(block, "routine") < count)
            FOR_ROWS (row, block, "code")
                add_operation(&routines[index_in(block, "routine")], row);
    FOR_ROWS (stack, profile, "stacks")
        if (index_in(stack, "routine") < count)
            routines[index_in(stack, "routine")].own_cycles += count_in(stack, "cycles");
    FOR_ROWS (stack, profile, "stacks") {
        size_t number = index_in(stack, "routine");
        Sample sample = {.cycles = count_in(stack, "cycles")};
        if (number >= count || !sample.cycles)
            continue;
        trace_sample(profile, stack_index, &sample);
        sample.processor = count_in(row_at(profile, "routines", number), "processor");
        RoutineShare *routine = &routines[number];
        if (routine->cycles == routine->own_cycles && sample.cycles <= routine->cycles)
            share_out(routine, &sample, visit, context);
        else /* it runs on into another, as only a control program's routine can */
            visit(context, &sample);
    }
    for (size_t i = 0; i < count; i++) {
        held &= !routines[i].lines.failed;
        buffer_free(&routines[i].lines);
    }
    free(routines);
    return held;
}
