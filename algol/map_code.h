/* The operations in a CodeMap's segments, as the machine's own decoder reads them. No job need be
 * running: each segment in turn is put at address 0 of a machine that is kept for the purpose. */
#ifndef CORELIFT_ALGOL_MAP_CODE_H
#define CORELIFT_ALGOL_MAP_CODE_H

#include "algol/target.h"
#include "runtime/number.h"

enum {
    CODE_PLACE_SIZE = 64
};

typedef struct {
    const CodeMap *map;
    const Target *target;
    Vm *vm;
    uint32_t loaded; /* the segment in its memory, or MAP_NONE */
    const MapLine *stretch;
    uint64_t key; /* of the next operation */
    uint32_t end; /* the syllable after the stretch */
} CodeReader;

typedef struct {
    CodePlace place;
    Instruction instruction;
    const char *name; /* of the variable whose cell it names, or NULL */
} CodeOperation;

bool code_reader_open(CodeReader *reader, const CodeMap *map, const Target *target, Error *error);
void code_reader_close(CodeReader *reader);
/* Goes to the start of a stretch, which is one of those that code_map_lines() gave. */
void code_reader_seek(CodeReader *reader, const MapLine *stretch);
/* False at the end of the stretch. */
bool code_reader_next(CodeReader *reader, CodeOperation *operation);

/* Follows the map's segments in a job's machine. NULL if memory runs out. */
Segments *code_map_follow(const CodeMap *map, const Target *target, const Vm *vm);

/* "SEGMENT:WORD:SYLLABLE", with the word in the radix of the machine's addresses. Returns `text`.
 */
char *code_place_format(char text[CODE_PLACE_SIZE], const Target *target, CodePlace place);

#endif
