/* What the source_*.c files share: the activations of the job at the moment shown. It is apart from
 * source.h because the compiler's names clash with the assembler's. */
#ifndef CORELIFT_DEBUG_SOURCE_JOB_H
#define CORELIFT_DEBUG_SOURCE_JOB_H

#include "algol/target.h"
#include "debug/source.h"

/* Brings Debugger.activations up to date. Everything below reads them as they then were. */
void read_activations(Debugger *debugger);

static inline size_t activation_count(const Debugger *debugger)
{
    return BUFFER_COUNT(Activation, debugger->activations);
}

/* Frames are numbered from the latest, which is 0. NULL beyond the first. */
static inline const Activation *activation_at(const Debugger *debugger, size_t frame)
{
    return frame < activation_count(debugger)
               ? &BUFFER_ITEMS(Activation, debugger->activations)[frame]
               : NULL;
}

/* The stretch of code at which a frame stands, or NULL. */
const MapLine *frame_line(const Debugger *debugger, size_t frame);
/* Code with no line is the control program's. The run-time's declarations, which the outer block
 * carries out, are the run-time's. */
CodePart part_of_line(const Debugger *debugger, const MapLine *line);
/* The file's name without its folders. */
const char *short_file_name(const Debugger *debugger, uint32_t file);
/* Adds the Breakpoint for a place. */
void add_place(const Debugger *debugger, CodePlace place, Buffer *list);

static inline bool is_in_thunk(const Debugger *debugger, CodePlace place)
{
    return code_map_thunk_at(debugger->map, place, &(CodePlace){0});
}

#endif
