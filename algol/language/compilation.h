/* What one run of the compiler owns: its memory, its source files and its messages. Nothing is
 * freed until the whole compilation is. */
#ifndef CORELIFT_ALGOL_LANGUAGE_COMPILATION_H
#define CORELIFT_ALGOL_LANGUAGE_COMPILATION_H

#include "support/buffer.h"

#include <setjmp.h>
#include <stdarg.h>

/* Lines and columns count from 1. A line of 0 is no place in any source. */
typedef struct {
    uint32_t file; /* an index into Compilation.files */
    uint32_t line, column;
} Location;

/* An array of pointers that grows. All zero is an empty one. */
typedef struct {
    void **items;
    uint32_t count, capacity;
} List;

/* NOLINTBEGIN(bugprone-macro-parentheses): it declares a variable. `break` goes on to the next.
 * Items that are added on the way are visited too. */
#define LIST_FOR_EACH(type, name, list)                                                            \
    for (uint32_t name##_index = 0; name##_index < (list).count; name##_index++)                   \
        for (type *name = (list).items[name##_index]; name; name = NULL)
/* NOLINTEND(bugprone-macro-parentheses) */

typedef struct {
    const char *name;
    List lines;  /* of char: each line in UTF-8, whole, without its end */
    bool system; /* it is part of the run-time or a control program */
} SourceFile;

typedef struct {
    List files;    /* of SourceFile */
    List messages; /* see compilation_write_messages() */
    uint32_t error_count;
    /* Whoever owns the compilation calls setjmp() on this first. compile_fatal() goes there, and so
     * does running out of memory. */
    jmp_buf abandon;
    bool out_of_memory;
    struct Chunk *chunks;
    struct NameTable *names;
} Compilation;

/* Zeroed memory, and never NULL. */
void *compilation_allocate(Compilation *compilation, size_t size);
#define COMPILATION_NEW(compilation, type) ((type *)compilation_allocate(compilation, sizeof(type)))
char *compilation_copy(Compilation *compilation, const char *text);
char *compilation_printf(Compilation *compilation, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
char *compilation_vprintf(Compilation *compilation, const char *format, va_list arguments)
    __attribute__((format(printf, 2, 0)));
void compilation_free(Compilation *compilation);

/* Returns an array of `count` items with room for one more: this one, or a larger copy of it. */
void *compilation_make_room(Compilation *compilation, void *items, uint32_t count,
                            uint32_t *capacity, size_t item_size);
void list_add(Compilation *compilation, List *list, void *item);

/* An error lets the compiler go on, to find the others. A second error at one place is dropped. */
void compile_error(Compilation *compilation, Location at, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
/* Tells the user what was assumed or ignored. The program still runs. */
void compile_note(Compilation *compilation, Location at, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
/* An error after which nothing more can be said, such as passing a limit. */
_Noreturn void compile_fatal(Compilation *compilation, Location at, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
/* Writes the messages in order of place, each with its line and a caret. */
void compilation_write_messages(Compilation *compilation, Buffer *text);

#endif
