/* From the names and lines that a user gives to a job's code and cells. */
#ifndef CORELIFT_ALGOL_MAP_LOOKUP_H
#define CORELIFT_ALGOL_MAP_LOOKUP_H

#include "algol/map/map.h"

/* The program's own comes before any of the run-time's. MAP_NONE if there is none. */
uint32_t code_map_find_procedure(const CodeMap *map, const char *name);
/* One of the program's variables that belongs to no procedure, or NULL. */
const MapVariable *code_map_find_outermost(const CodeMap *map, const char *name);
/* Adds the CodePlaces at which to stop for a procedure, or for a line if that is MAP_NONE. */
void code_map_find_places(const CodeMap *map, uint32_t procedure, uint32_t file, uint32_t line,
                          Buffer *places);
/* The value of the word in an INTEGER or REAL cell. */
double real_of_word(uint64_t word);

#endif
