/* A compiled program's code in the terms of its source: procedures, lines and parts. */
#ifndef CORELIFT_PROFILES_SOURCE_NAMES_H
#define CORELIFT_PROFILES_SOURCE_NAMES_H

#include "profiles/document.h"

/* Each of these takes an instruction that has a segment place. */

CodePlace code_place_of(const Names *names, const Instruction *instruction);
/* NULL if the map has no line for it. */
const MapLine *source_line_of(const Names *names, const Instruction *instruction);
/* Its procedure: "NAME", "run-time/NAME" or "control/NAME". Where several of the program's have one
 * name, each is "NAME@LINE". */
void name_procedure(char *text, size_t size, const Names *names, const Instruction *instruction);
/* The same, with "/thunk@LINE" after it if the instruction is in a thunk. */
void name_routine(char *text, size_t size, const Names *names, const Instruction *instruction);

/* Code outside the segments is the control program's. */
CodePart part_of(const Names *names, const Instruction *instruction);

#endif
