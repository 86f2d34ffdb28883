/* Making and reading the JSON of a profile. A table is an array of rows, which are objects, and one
 * row names another by its index. A profile may come from a file, so every reader here takes NULL
 * or a value of the wrong type, and gives 0 or "". */
#ifndef CORELIFT_PROFILES_DOCUMENT_H
#define CORELIFT_PROFILES_DOCUMENT_H

#include "algol/target.h"
#include "frontend/program.h"

#include <inttypes.h>
#include <jansson.h>

#define NO_ROW SIZE_MAX

/* NOLINTBEGIN(bugprone-macro-parentheses): it declares a variable. `break` goes on to the next. */
#define FOR_ROWS(row, object, key)                                                                 \
    for (size_t row##_index = 0; row##_index < rows_in(object, key); row##_index++)                \
        for (json_t *row = row_at(object, key, row##_index); row; row = NULL)
/* NOLINTEND(bugprone-macro-parentheses) */

size_t rows_in(const json_t *object, const char *key);
json_t *row_at(const json_t *object, const char *key, size_t index);
uint64_t count_in(const json_t *row, const char *key);
double real_in(const json_t *row, const char *key);
const char *text_in(const json_t *row, const char *key);
/* NO_ROW if it is null. */
size_t index_in(const json_t *row, const char *key);

void put_count(json_t *row, const char *key, uint64_t count);
void add_count(json_t *row, const char *key, uint64_t count);
void put_index(json_t *row, const char *key, size_t index);
/* Any bytes, made into UTF-8 that has no control characters. NULL is null. */
json_t *plain_string(const char *text);
void put_text(json_t *row, const char *key, const char *text);
json_t *put_table(json_t *object, const char *key);
json_t *add_row(json_t *table);
/* The row with this "name", added if need be. `names` is an object that remembers them. */
json_t *named_row(json_t *table, json_t *names, const char *name);
/* Puts the greatest first, and keeps the order of equals. */
void sort_rows(json_t *table, const char *key);

/* What names guest code. */
typedef struct {
    const Vm *vm;
    const Program *program;
    const CodeMap *map; /* NULL unless it was compiled */
    const Target *target;
    const struct Segments *segments; /* those of the map */
} Names;

/* Adds "processor", "space", "address", "position", "place", "symbol" and "name"; and for
 * compiled code "part", "segment" and "syllable". */
void put_location(json_t *row, const Names *names, unsigned cpu, const Instruction *instruction);
/* Adds "file" and "line", if they are known. */
void put_line(json_t *row, const Names *names, const Instruction *instruction);

enum {
    PLACE_SIZE = 64,
    NAME_SIZE = 256
};

/* "[SPACE:]ADDRESS:POSITION", or in a segment "SEGMENT:WORD:SYLLABLE". Returns `text`. */
char *format_place(char text[PLACE_SIZE], const Names *names, const Instruction *instruction);

/* The nearest at or before an operation, or NULL. Labels may share a word. */
const ProgramSymbol *symbol_near(const Names *names, const Instruction *instruction);
/* "SYMBOL", "SYMBOL+WORDS", or else its place. */
void name_instruction(char *text, size_t size, const Names *names, const Instruction *instruction);

/* A block's symbol, or else its place. */
const char *label_of(const json_t *block);
/* The name of the file that a row's line is in, or "". */
const char *file_of(const json_t *profile, const json_t *row);
/* The same without its folders. */
const char *short_file_of(const json_t *profile, const json_t *row);
/* The text of that line, or "". */
const char *source_of(const json_t *profile, const json_t *row);

static inline double percent(uint64_t part, uint64_t whole)
{
    return whole ? 100 * (double)part / (double)whole : 0;
}

#endif
