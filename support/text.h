/* The one reader of text files, as people save them: UTF-8 with or without a byte-order mark,
 * UTF-16 in either order, or Latin-1; lines ended by LF, CRLF or CR, the last perhaps by nothing;
 * perhaps packed. Lines come out in UTF-8, without their ends, with tabs and blanks as they were.
 * A no-break space is a blank. */
#ifndef CORELIFT_SUPPORT_TEXT_H
#define CORELIFT_SUPPORT_TEXT_H

#include "support/buffer.h"
#include "support/error.h"
#include "support/file.h"

#include <stddef.h>
#include <stdint.h>

enum {
    TEXT_MAX_BYTES = 256 << 20,
    TEXT_MAX_LINE = 16 << 20
};

typedef struct {
    char *name;    /* for messages */
    char *data;    /* all of it, terminated, each line ended by '\n'; text_next() cuts it up */
    size_t size;   /* of data */
    size_t next;   /* where the next line starts */
    unsigned line; /* the number, from 1, of the line last returned */
} Text;

/* Both refuse what is not text (it holds a NUL) or is over a limit. On failure there is nothing to
 * close. */
bool text_open(Text *text, const char *path, Error *error);
bool text_from_bytes(Text *text, const char *name, const void *bytes, size_t size, Error *error);
void text_close(Text *text);
/* Refuses a long file that does not start as text, and holds it to TEXT_MAX_BYTES. */
FileJudge text_judge;

/* The next line, or NULL at the end. The caller may change it; it lasts until text_close(). */
char *text_next(Text *text);

/* Sets "NAME:LINE: message" for the line last returned, and returns false. */
bool text_error(const Text *text, Error *error, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* Takes one character from UTF-8; a malformed byte is taken as Latin-1. Stays on the terminator. */
uint32_t text_take_character(const char **cursor);
void text_add_character(Buffer *out, uint32_t character);

#endif
