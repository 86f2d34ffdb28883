/* Where a job is, in the terms of its source: frames, backtraces and listings. */
#include "algol/job/ending.h"
#include "algol/map/code.h"
#include "debug/source_job.h"
#include "support/number.h"

#include <inttypes.h>
#include <string.h>

enum {
    FIRST_ACTIVATIONS = 64,
    MOST_ACTIVATIONS = 1 << 20,
    USUAL_FRAMES = 40,
    USUAL_LINES = 10
};

bool source_open(Debugger *debugger, Error *error)
{
    Runner *const runners[] = {&debugger->travel.present, &debugger->travel.past};
    for (unsigned i = 0; i < 2; i++)
        if (!(runners[i]->traps.segments =
                  code_map_follow(debugger->map, debugger->target, runners[i]->vm)))
            return error_set(error, "out of memory");
    source_choose_frame(debugger, false);
    return true;
}

void read_activations(Debugger *debugger)
{
    Buffer *list = &debugger->activations;
    for (size_t room = FIRST_ACTIVATIONS;; room *= 4) {
        buffer_cut(list, 0);
        Activation *all = buffer_extend(list, room * sizeof *all);
        size_t count = all ? debugger->target->activations(shown_vm(debugger), all, room) : 0;
        if (count < room || room >= MOST_ACTIVATIONS) {
            buffer_cut(list, count * sizeof *all);
            return;
        }
    }
}

const MapLine *frame_line(const Debugger *debugger, size_t frame)
{
    const Activation *activation = activation_at(debugger, frame);
    return activation ? code_map_line_at(debugger->map, activation->place) : NULL;
}

CodePart part_of_line(const Debugger *debugger, const MapLine *line)
{
    CodePart part =
        line ? code_map_procedure(debugger->map, line->procedure)->part : PART_CONTROL_PROGRAM;
    return part == PART_PROGRAM && code_map_file_is_system(debugger->map, line->file)
               ? PART_RUN_TIME
               : part;
}

static bool is_programs(const Debugger *debugger, size_t frame)
{
    return part_of_line(debugger, frame_line(debugger, frame)) == PART_PROGRAM;
}

const char *short_file_name(const Debugger *debugger, uint32_t file)
{
    const char *path = code_map_file_name(debugger->map, file), *slash;
    return !path ? "?" : (slash = strrchr(path, '/')) ? slash + 1 : path;
}

void source_choose_frame(Debugger *debugger, bool latest)
{
    size_t frame = 0;
    read_activations(debugger);
    while (!latest && frame < activation_count(debugger) && !is_programs(debugger, frame))
        frame++;
    debugger->frame = frame < activation_count(debugger) ? frame : 0;
    debugger->listed_line = 0;
}

static const MapLine *line_at_address(const Debugger *debugger, uint64_t address, unsigned position)
{
    const Target *target = debugger->target;
    uint32_t segment;
    uint64_t start;
    if (!target->segment_at(shown_vm(debugger), address, &segment, &start))
        return NULL;
    uint32_t syllable = (uint32_t)(address - start) * target->syllables_per_word + position;
    return code_map_line_at(debugger->map, (CodePlace){segment, syllable});
}

bool source_name_address(const Debugger *debugger, uint64_t address, int position, Buffer *text)
{
    const MapLine *line = line_at_address(debugger, address, position < 0 ? 0 : (unsigned)position);
    const char *name = line ? code_map_procedure(debugger->map, line->procedure)->name : NULL;
    const MapVariable *variable;
    for (uint32_t i = 0; !name && (variable = code_map_variable(debugger->map, i)); i++)
        if (variable->owner == MAP_NONE && (uint64_t)variable->cell == address)
            name = variable->name;
    if (name)
        buffer_add_text(text, name);
    return name != NULL;
}

/* Without control characters, or the blanks that fill out a card. */
static void show_text(Debugger *debugger, uint32_t file, uint32_t line)
{
    const char *text = code_map_source_line(debugger->map, file, line);
    size_t length = text ? strlen(text) : 0;
    while (length && text[length - 1] == ' ')
        length--;
    for (size_t i = 0; i < length; i++)
        fputc((unsigned char)text[i] < ' ' && text[i] != '\t' ? '?' : text[i], debugger->out);
    fputc('\n', debugger->out);
}

static void show_line(Debugger *debugger, const MapLine *line, bool whole)
{
    if (!line || line->file == MAP_NONE)
        return;
    fprintf(debugger->out, "  %s:%u%s", short_file_name(debugger, line->file), line->line,
            whole ? ": " : "");
    if (whole)
        show_text(debugger, line->file, line->line);
}

void source_show_line(Debugger *debugger, const Instruction *instruction, bool whole)
{
    show_line(debugger, line_at_address(debugger, instruction->address, instruction->position),
              whole);
}

static void show_frame(Debugger *debugger, size_t frame)
{
    const MapLine *line = frame_line(debugger, frame);
    CodePlace place = activation_at(debugger, frame)->place;
    Buffer text = {0};
    if (!line)
        buffer_printf(&text, "segment %u", place.segment);
    else
        buffer_printf(&text, "%s%s", is_in_thunk(debugger, place) ? "a thunk of " : "",
                      code_map_procedure(debugger->map, line->procedure)->name);
    if (line && !is_in_thunk(debugger, place))
        write_parameters(debugger, frame, &text);
    if (line && line->file != MAP_NONE)
        buffer_printf(&text, " at %s:%u", short_file_name(debugger, line->file), line->line);
    if (!is_programs(debugger, frame))
        buffer_printf(&text, ", in the %s", code_part_name(part_of_line(debugger, line)));
    fprintf(answer(debugger), "#%-2zu %s\n", frame, buffer_text(&text));
    buffer_free(&text);
}

static void show_chosen_frame(Debugger *debugger)
{
    show_frame(debugger, debugger->frame);
    show_line(debugger, frame_line(debugger, debugger->frame), true);
}

void source_show_outer_frame(Debugger *debugger)
{
    Instruction next = next_operation(debugger, 0);
    const MapLine *chosen = frame_line(debugger, debugger->frame);
    if (chosen &&
        (debugger->frame || chosen != line_at_address(debugger, next.address, next.position)))
        show_chosen_frame(debugger);
}

bool source_has_ended(const Debugger *debugger)
{
    return debugger->target->job_end(shown_vm(debugger), &(JobEnd){0});
}

bool source_report_end(Debugger *debugger)
{
    Buffer text = {0};
    if (!source_has_ended(debugger))
        return false;
    ending_write_summary(debugger->target, debugger->map, shown_vm(debugger), &text);
    fprintf(answer(debugger), "%s\n", buffer_text(&text));
    buffer_free(&text);
    return true;
}

const char *source_name(const Debugger *debugger, uint32_t index)
{
    const MapProcedure *procedure = code_map_procedure(debugger->map, index / 2);
    const MapVariable *variable = code_map_variable(debugger->map, index / 2);
    if (!procedure && !variable)
        return NULL;
    if (index % 2)
        return variable && variable->part == PART_PROGRAM ? variable->name : "";
    return procedure && procedure->part == PART_PROGRAM ? procedure->name : "";
}

/* The run-time's frames are only counted, unless one of them is chosen. */
bool do_source_backtrace(Debugger *debugger, Words words, Error *error)
{
    size_t count = activation_count(debugger), frame = 0;
    uint64_t most;
    if (!read_count(words[0], USUAL_FRAMES, &most, error))
        return false;
    if (!count)
        fputs("the job has not begun\n", answer(debugger));
    for (bool all = !is_programs(debugger, debugger->frame); frame < count && most; most--) {
        size_t first = frame++;
        while (!all && frame < count && !is_programs(debugger, first) &&
               !is_programs(debugger, frame))
            frame++;
        if (frame - first == 1)
            show_frame(debugger, first);
        else
            fprintf(answer(debugger), "#%-2zu to #%zu are in the run-time or the control program\n",
                    first, frame - 1);
    }
    if (frame < count)
        fprintf(debugger->out, "and %zu more\n", count - frame);
    return true;
}

static bool choose(Debugger *debugger, uint64_t frame, Error *error)
{
    if (!activation_count(debugger))
        return error_set(error, "the job has not begun");
    if (frame >= activation_count(debugger))
        return error_set(error, "the frames are numbered from 0 to %zu",
                         activation_count(debugger) - 1);
    debugger->frame = frame;
    debugger->listed_line = 0;
    show_chosen_frame(debugger);
    return true;
}

bool do_frame(Debugger *debugger, Words words, Error *error)
{
    uint64_t frame = debugger->frame;
    return (!words[0] || number_parse(words[0], 10, INT64_MAX, "frame", &frame, error)) &&
           choose(debugger, frame, error);
}

bool do_up(Debugger *debugger, Words words, Error *error)
{
    uint64_t count;
    return read_count(words[0], 1, &count, error) &&
           choose(debugger, debugger->frame + count, error);
}

bool do_down(Debugger *debugger, Words words, Error *error)
{
    uint64_t count;
    return read_count(words[0], 1, &count, error) &&
           choose(debugger, debugger->frame - count, error);
}

/* With no operand it shows the lines around the chosen frame's, and then those that follow. */
bool do_source_list(Debugger *debugger, Words words, Error *error)
{
    const MapLine *here = frame_line(debugger, debugger->frame);
    Point from = {.file = debugger->listed_file, .line = debugger->listed_line};
    uint64_t count;
    if (!read_count(words[0] ? words[1] : NULL, USUAL_LINES, &count, error) ||
        ((words[0] || !from.line) && !read_source_place(debugger, words[0], &from, error)))
        return false;
    if (!words[0] && !debugger->listed_line)
        from.line = from.line > USUAL_LINES / 2 ? from.line - USUAL_LINES / 2 : 1;
    if (!code_map_source_line(debugger->map, from.file, from.line))
        return error_set(error, "%s has no line %u", short_file_name(debugger, from.file),
                         from.line);
    for (; count-- && code_map_source_line(debugger->map, from.file, from.line); from.line++) {
        bool is_here = here && here->file == from.file && here->line == from.line;
        fprintf(answer(debugger), "%s%5u  ", is_here ? "=>" : "  ", from.line);
        show_text(debugger, from.file, from.line);
    }
    debugger->listed_file = from.file;
    debugger->listed_line = from.line;
    return true;
}
