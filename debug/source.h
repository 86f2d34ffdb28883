/* The debugger's commands for a compiled program, which speak of procedures, lines and variables.
 * Nothing here may be called unless Debugger.map is set. */
#ifndef CORELIFT_DEBUG_SOURCE_H
#define CORELIFT_DEBUG_SOURCE_H

#include "debug/commands.h"

/* ---- source_frames.c ---- */

Action do_source_backtrace, do_frame, do_up, do_down, do_source_list;

/* Lets the machines' breakpoints follow the segments. */
bool source_open(Debugger *debugger, Error *error);
/* After the run has moved: chooses the latest of the program's own frames, unless `latest`. */
void source_choose_frame(Debugger *debugger, bool latest);
/* Shows the chosen frame, unless the next operation is its own. */
void source_show_outer_frame(Debugger *debugger);
bool source_has_ended(const Debugger *debugger);
/* Says how the job has ended. False if it has not. */
bool source_report_end(Debugger *debugger);
/* Adds the name of the procedure at a place, or of the static variable in a word if the position
 * is below 0. False if there is none. */
bool source_name_address(const Debugger *debugger, uint64_t address, int position, Buffer *text);
/* As show_source(). */
void source_show_line(Debugger *debugger, const Instruction *instruction, bool whole);
/* The names of the program's procedures and variables, in turn, and then NULL. Others are "". */
const char *source_name(const Debugger *debugger, uint32_t index);

/* ---- source_points.c ---- */

/* Whether the text is meant as a procedure, a line or FILE:LINE, and not as an address. NULL, which
 * is the chosen frame's line, is. */
bool is_source_place(const Debugger *debugger, const char *text);
/* Fills in the point's `procedure`, or its `file` and `line`. */
bool read_source_place(Debugger *debugger, const char *text, Point *point, Error *error);
/* The same, but a line with no code is taken as the next that has some. */
bool read_source_point(Debugger *debugger, const char *text, Point *point, Error *error);
/* Adds a Breakpoint for each of the point's segment places. */
void source_add_breakpoints(const Debugger *debugger, const Point *point, Buffer *list);
bool source_is_at(const Debugger *debugger, const Point *point);
/* "PROCEDURE at FILE:LINE" */
void source_show_point(Debugger *debugger, const Point *point);

/* ---- source_motion.c ---- */

Action do_line_step, do_line_next, do_source_finish, do_reverse_line_step;

/* ---- source_values.c and source_print.c ---- */

Action do_print, do_locals;

/* Whether the chosen frame's code can name such a variable. */
bool is_variable(const Debugger *debugger, const char *name);
/* The address of the word that holds it. */
bool read_variable_address(const Debugger *debugger, const char *name, uint64_t *address,
                           Error *error);
/* Adds "(NAME = VALUE, ...)" for the parameters of the frame of that number, if it has any. */
void write_parameters(const Debugger *debugger, size_t frame, Buffer *text);

#endif
