/* What the tools need to speak of a compiled program in ALGOL's terms. Code moves as it is
 * overlaid, so a place in it is a segment and a syllable, and the Target says where that is now. */
#ifndef CORELIFT_ALGOL_MAP_MAP_H
#define CORELIFT_ALGOL_MAP_MAP_H

#include "algol/language/core.h"
#include "runtime/counting/segments.h"

typedef struct CodeMap CodeMap;

static inline bool is_same_place(CodePlace a, CodePlace b)
{
    return a.segment == b.segment && a.syllable == b.syllable;
}

#define MAP_NONE UINT32_MAX /* in place of the number of a file or procedure */

/* Whose code it is. */
typedef enum {
    PART_PROGRAM,
    PART_RUN_TIME,
    PART_CONTROL_PROGRAM,
    PART_COUNT
} CodePart;

typedef struct {
    const char *name;
    uint32_t file, first_line, last_line;
    uint32_t parent; /* the procedure whose frame it can reach, or MAP_NONE */
    CodePart part;
    bool stream; /* its body is in character mode */
    CodePlace entry;
    uint32_t statics, cell; /* see code_map_add_cells(); 0 if they are not known */
} MapProcedure;

/* Where the lower bound of one of an array's dimensions is to be found. */
typedef struct {
    enum {
        BOUND_UNKNOWN,
        BOUND_CONSTANT, /* `value` is the bound */
        BOUND_STATIC,   /* `value` is the address of the cell that holds it */
        BOUND_IN_FRAME  /* `value` is that cell's place in the array's own frame */
    } kind;
    int64_t value;
} MapBound;

/* A variable that has a name. The fields are those of Variable. */
typedef struct {
    const char *name;
    uint32_t file, first_line, last_line;
    uint32_t owner; /* MAP_NONE if it is static */
    CodePart part;
    CellKind kind;
    Type type;
    bool parameter;
    int32_t cell;
    uint32_t first_bound, dimensions; /* see code_map_bound() */
} MapVariable;

/* A stretch of a segment's code that comes from one line. It lasts until the next begins. */
typedef struct {
    CodePlace place;
    uint32_t procedure;
    uint32_t file, line; /* MAP_NONE and 0 if it is from no line */
} MapLine;

typedef struct {
    const uint64_t *words;
    uint32_t count, code_words;
} MapSegment;

/* NULL if memory runs out. */
CodeMap *code_map_create(void);
void code_map_free(CodeMap *map);
/* Call after the last addition or line read, and before any look-up. Fails if memory ran out, or if
 * the parts do not fit together. The Compilation may then be freed. */
bool code_map_finish(CodeMap *map, Error *error);

/* ---- For the generators. The map copies what it is given. ---- */

/* Adds the next segment, and returns its number. `words` are as they lie in memory, of which the
 * first `code_words` are syllables. */
uint32_t code_map_add_segment(CodeMap *map, const uint64_t *words, uint32_t count,
                              uint32_t code_words);
/* The code from here up to the next such place in the segment is from this line of this procedure.
 * The procedure may be a control program's. A thunk belongs to the procedure that makes it. */
void code_map_add_line(CodeMap *map, CodePlace place, Location at, const Procedure *procedure);
/* A thunk is entered here, and its code runs up to syllable `end` of the same segment. */
void code_map_add_thunk(CodeMap *map, CodePlace entry, uint32_t end);
/* Adds a module's procedures and variables, once the generator has filled in its own fields of
 * them. It is called before any line of that module is added. */
void code_map_add_module(CodeMap *map, const Compilation *compilation, const Module *module);
/* For the names in listings, after its module. `statics` is the address from which the procedure's
 * code counts static cells. `cell` holds the word by which it is called, among those or in its
 * parent's frame. */
void code_map_add_cells(CodeMap *map, const Procedure *procedure, uint32_t statics, uint32_t cell);

/* ---- Look-ups. Things are numbered from 0, and a number out of range gives NULL. ---- */

const MapSegment *code_map_segment(const CodeMap *map, uint32_t segment);
const MapProcedure *code_map_procedure(const CodeMap *map, uint32_t procedure);
const MapVariable *code_map_variable(const CodeMap *map, uint32_t variable);
MapBound code_map_bound(const CodeMap *map, const MapVariable *array, uint32_t dimension);
/* One of the program's Module.texts, to which the detail of a fault may refer. */
const char *code_map_text(const CodeMap *map, uint64_t number);
/* "program", "run-time" or "control program". */
const char *code_part_name(CodePart part);

const char *code_map_file_name(const CodeMap *map, uint32_t file);
/* Whether it is the run-time's or a control program's. */
bool code_map_file_is_system(const CodeMap *map, uint32_t file);
/* Lines count from 1. */
const char *code_map_source_line(const CodeMap *map, uint32_t file, uint32_t line);
/* By its whole name, or what follows any `/` in it. MAP_NONE if there is no such file. */
uint32_t code_map_find_file(const CodeMap *map, const char *name);
/* The file that the program begins in. */
uint32_t code_map_program_file(const CodeMap *map);

/* The stretch that holds a place, or NULL. */
const MapLine *code_map_line_at(const CodeMap *map, CodePlace place);
/* Finds the entry of the innermost thunk that holds a place. False if none does. */
bool code_map_thunk_at(const CodeMap *map, CodePlace place, CodePlace *entry);
/* The entry of that thunk, or else of the procedure; the place itself if it is in neither. */
CodePlace code_map_routine_at(const CodeMap *map, CodePlace place);
/* A segment's stretches, in order. Going through them is the way from a line to its places. */
const MapLine *code_map_lines(const CodeMap *map, uint32_t segment, size_t *count);
/* The first line of the file, from this one on, that has code; 0 if none has. */
uint32_t code_map_line_with_code(const CodeMap *map, uint32_t file, uint32_t line);
/* Adds "PROCEDURE at FILE:LINE", or as much of it as is known. */
void code_map_describe(const CodeMap *map, CodePlace place, Buffer *text);

/* Whether the code of a stretch can name the variable, unless an inner one hides it. */
bool code_map_in_scope(const CodeMap *map, const MapLine *from, const MapVariable *variable);
/* What a name means there, in either letter case; NULL if nothing. */
const MapVariable *code_map_find_variable(const CodeMap *map, const MapLine *from,
                                          const char *name);

/* ---- As text, for core images and snapshots. ---- */

/* Each line begins with `prefix`, ends with a newline, and has no `#` or control character. */
void code_map_write(const CodeMap *map, const char *prefix, Buffer *text);
/* Adds one such line, without its prefix or newline. It may come from anywhere. */
bool code_map_read_line(CodeMap *map, const char *line, Error *error);

#endif
