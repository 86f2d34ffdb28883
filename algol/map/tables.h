/* The inside of a CodeMap, shared by the files that fill it, search it and turn it into text. */
#ifndef CORELIFT_ALGOL_MAP_TABLES_H
#define CORELIFT_ALGOL_MAP_TABLES_H

#include "algol/map/map.h"
#include "support/map.h"

enum {
    MAP_MOST_SEGMENTS = 1 << 20,
    MAP_MOST_SEGMENT_WORDS = 1 << 20
};

typedef struct {
    const char *name;
    bool system;
    bool built_in; /* its lines are Corelift's own copy, and are not written out */
    Buffer lines;  /* of const char * */
} MapFile;

typedef struct {
    CodePlace entry;
    uint32_t end;
} MapThunk;

struct CodeMap {
    Buffer thunks; /* of MapThunk, in order of entry once the map is finished */
    Buffer files, segments, procedures, variables, bounds; /* each of the Map type of its name */
    Buffer texts;                                          /* of const char * */
    Buffer lines;  /* of Buffer: each segment's MapLines, in order of place */
    Buffer blocks; /* of void *: the memory that all of the above point into */
    bool failed;   /* memory ran out */

    /* Only while a generator fills it: */
    const Compilation *compilation;
    Map procedure_numbers; /* of uint32_t, by the address of the Procedure */
    /* Only while it is read: how many of the last segment's words have been given. */
    uint32_t words_read;
};

/* Zeroed memory that lasts as long as the map; NULL if there is none. */
void *map_allocate(CodeMap *map, size_t size);
const char *map_copy_text(CodeMap *map, const char *text, size_t length);
/* Adds an item to one of the map's tables. */
void map_append(CodeMap *map, Buffer *table, const void *item, size_t size);
void map_insert_line(CodeMap *map, MapLine line);
/* Gives a file the lines of Corelift's own copy of it. */
void map_load_built_in(CodeMap *map, MapFile *file, const char *text);
/* Tells one such copy from another: an image may hold the line numbers of an older run-time. */
int64_t map_digest(const char *text);

#endif
