/* The operations in a CodeMap's segments, as the machine's own decoder reads them. No job need be
 * running: each segment in turn is put at address 0 of a machine that is kept for the purpose. */
#ifndef CORELIFT_ALGOL_MAP_CODE_H
#define CORELIFT_ALGOL_MAP_CODE_H

#include "algol/target.h"
#include "support/number.h"

enum {
    CODE_PLACE_SIZE = 64
};

typedef struct {
    CodePlace place;
    Instruction instruction; /* of a constant among the code, only `code`, which is its word */
    const char *name;        /* of the variable or procedure whose cell it names, or NULL */
} CodeOperation;

typedef struct {
    const CodeMap *map;
    const Target *target;
    Vm *vm;
    uint32_t segment;  /* the one that was last read, or MAP_NONE */
    Buffer operations; /* of CodeOperation: all of that one's */
} CodeReader;

bool code_reader_open(CodeReader *reader, const CodeMap *map, const Target *target, Error *error);
void code_reader_close(CodeReader *reader);
/* The operations of a stretch, which is one that the map gave. They last until the next call. */
const CodeOperation *code_reader_read(CodeReader *reader, const MapLine *stretch, size_t *count);

/* map_cells.c: fills in the names of the operations that the reader has just decoded. */
void code_reader_name_cells(CodeReader *reader);
/* The B7700's lexical level at a place. */
unsigned code_level_at(const CodeMap *map, CodePlace place);
/* The word of its segment, counted from its own, that a B5500 syllable calls; or 0. */
uint32_t code_constant_called(const Instruction *instruction);

/* Follows the map's segments in a job's machine. NULL if memory runs out. */
Segments *code_map_follow(const CodeMap *map, const Target *target, const Vm *vm);

/* "SEGMENT:WORD:SYLLABLE", with the word in the radix of the machine's addresses. Returns `text`.
 */
char *code_place_format(char text[CODE_PLACE_SIZE], const Target *target, CodePlace place);

#endif
