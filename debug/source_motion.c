/* Moving by source line. Each command puts a breakpoint on every line at which it might end, so the
 * run-time and the control program run translated in between. */
#include "debug/source_job.h"

typedef struct {
    const MapLine *from; /* the line that is being left; NULL if it may be come back to */
    CodePart part;       /* beside the program's, whose lines count */
    bool only_under_way; /* only those of procedures that have a frame count */
    size_t deepest;      /* the most frames that there may be at the end */
    Buffer breakpoints;
} Stride;

static bool is_under_way(const Debugger *debugger, uint32_t procedure)
{
    for (size_t frame = debugger->frame; frame < activation_count(debugger); frame++) {
        const MapLine *line = frame_line(debugger, frame);
        if (line && line->procedure == procedure)
            return true;
    }
    return false;
}

/* A procedure's entry counts even on the line that is being left, since it begins another call. A
 * thunk is only part of the line that uses its parameter. */
static bool may_end_at(const Debugger *debugger, const Stride *stride, const MapLine *line)
{
    const MapProcedure *procedure = code_map_procedure(debugger->map, line->procedure);
    const MapLine *from = stride->from;
    bool is_left = from && line->procedure == from->procedure && line->file == from->file &&
                   line->line == from->line && !is_same_place(line->place, procedure->entry);
    CodePart part = part_of_line(debugger, line);
    return (part == PART_PROGRAM || part == stride->part) && line->line && !is_left &&
           !is_in_thunk(debugger, line->place);
}

static void mark_lines(const Debugger *debugger, Stride *stride)
{
    uint32_t procedure = MAP_NONE;
    bool counts = true;
    for (uint32_t segment = 0; code_map_segment(debugger->map, segment); segment++) {
        size_t count;
        const MapLine *lines = code_map_lines(debugger->map, segment, &count);
        for (const MapLine *line = lines; count--; line++) {
            if (stride->only_under_way && line->procedure != procedure)
                counts = is_under_way(debugger, procedure = line->procedure);
            if (counts && may_end_at(debugger, stride, line))
                add_place(debugger, line->place, &stride->breakpoints);
        }
    }
}

/* Frees the stride's breakpoints. */
static Outcome take(Debugger *debugger, Stride *stride, Outcome (*run)(Debugger *debugger))
{
    Error *error = &debugger->travel.error;
    mark_lines(debugger, stride);
    bool applied = (!stride->breakpoints.failed || error_set(error, "out of memory")) &&
                   points_apply(debugger, BUFFER_ITEMS(Breakpoint, stride->breakpoints),
                                BUFFER_COUNT(Breakpoint, stride->breakpoints), error);
    Outcome outcome = applied ? OUTCOME_TRAPPED : OUTCOME_FAILED;
    buffer_free(&stride->breakpoints);
    while (outcome == OUTCOME_TRAPPED && (outcome = run(debugger)) == OUTCOME_TRAPPED &&
           !is_users_hit(debugger)) {
        source_choose_frame(debugger, true);
        if (activation_count(debugger) <= stride->deepest)
            outcome = OUTCOME_LINE;
    }
    return points_apply(debugger, NULL, 0, error) ? outcome : OUTCOME_FAILED;
}

/* Lines of the run-time count only once the user has stopped in it. */
static Stride stride_from_here(const Debugger *debugger)
{
    const MapLine *here = frame_line(debugger, debugger->frame);
    bool in_run_time = part_of_line(debugger, here) == PART_RUN_TIME && debugger->frame_is_latest;
    return (Stride){
        .from = here, .part = in_run_time ? PART_RUN_TIME : PART_PROGRAM, .deepest = SIZE_MAX};
}

static bool is_in_job(const Debugger *debugger, const Stride *stride)
{
    return part_of_line(debugger, stride->from) == stride->part;
}

static Outcome step_line(Debugger *debugger)
{
    Stride stride = stride_from_here(debugger);
    return take(debugger, &stride, run_freely);
}

static Outcome step_over_line(Debugger *debugger)
{
    Stride stride = stride_from_here(debugger);
    if (is_in_job(debugger, &stride)) {
        stride.only_under_way = true;
        stride.deepest = activation_count(debugger) - debugger->frame;
    }
    return take(debugger, &stride, run_freely);
}

/* From part of the way through a line, it goes back to the start of that one. */
static Outcome step_line_back(Debugger *debugger)
{
    Stride stride = stride_from_here(debugger);
    if (stride.from &&
        (debugger->frame || !is_same_place(stride.from->place, activation_at(debugger, 0)->place)))
        stride.from = NULL;
    return take(debugger, &stride, run_back);
}

bool do_line_step(Debugger *debugger, Words words, Error *error)
{
    return repeat_move(debugger, words, step_line, OUTCOME_LINE, error);
}

bool do_line_next(Debugger *debugger, Words words, Error *error)
{
    return repeat_move(debugger, words, step_over_line, OUTCOME_LINE, error);
}

bool do_reverse_line_step(Debugger *debugger, Words words, Error *error)
{
    return repeat_move(debugger, words, step_line_back, OUTCOME_LINE, error);
}

/* A call returns to the syllable after its own. If it is left by a jump, that lands on some line.
 */
bool do_source_finish(Debugger *debugger, Words words, Error *error)
{
    Stride stride = stride_from_here(debugger);
    size_t caller = debugger->frame + 1;
    (void)words;
    while (caller < activation_count(debugger) &&
           part_of_line(debugger, frame_line(debugger, caller)) > stride.part)
        caller++;
    if (!is_in_job(debugger, &stride) || caller >= activation_count(debugger))
        return error_set(error, "no call is under way");
    CodePlace call = activation_at(debugger, caller)->place;
    add_place(debugger, (CodePlace){call.segment, call.syllable + 1}, &stride.breakpoints);
    stride.from = NULL;
    stride.only_under_way = true;
    stride.deepest = activation_count(debugger) - caller;
    return report_outcome(debugger, take(debugger, &stride, run_freely), error);
}
