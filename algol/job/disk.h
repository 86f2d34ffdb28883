/* The directory of the job disk, which the host writes before a job and reads after it. The
 * run-time keeps it meanwhile: runtime/file_block.alg names the same words.
 *
 *     the loader, code and constants
 *     DiskLabel           one segment, at the run-time's first_file_segment
 *     DiskDeclaration     a segment for each FileDeclaration
 *     DiskEntry           a segment for each file, and room for more
 *     extents             which hold the files' records
 *
 * A file is a series of records with no gaps. It is moved in windows of eight segments, and its
 * extent k holds 2^k windows. */
#ifndef CORELIFT_ALGOL_JOB_DISK_H
#define CORELIFT_ALGOL_JOB_DISK_H

#include "algol/language/file_declaration.h"
#include "algol/target.h"

enum {
    WINDOW_SEGMENTS = 8,
    WINDOW_WORDS = WINDOW_SEGMENTS * DISK_SEGMENT_WORDS,
    EXTENT_COUNT = 16,
    SPARE_ENTRIES = 200, /* for the files that the job makes */
    NAME_WORDS = 12,
    NAME_CHARACTERS_PER_WORD = 5,
    TITLE_TEXT_SIZE = 2 * TITLE_CHARACTERS + 2
};

/* Two halves of seven characters. A title that has no prefix has 0 there. */
typedef struct {
    uint64_t prefix, suffix;
} Title;

#define DISK_LABEL_TITLE "JOBDISK/FILES 1"

typedef struct {
    Title mark;                                       /* DISK_LABEL_TITLE */
    uint64_t first_entry, entries_end, entries_limit; /* these and the rest are segments */
    uint64_t free_segment;
    uint64_t source_data; /* the entry of the data after the source, or 0 */
    uint64_t own_segment;
    uint64_t spare_card; /* the entry of a deck whose empty last line is not stored, or 0 */
    uint64_t unused[21];
} DiskLabel;

/* A declaration, as label equations and --file have left it. */
typedef struct {
    uint64_t type;
    Title title;
    uint64_t given_entry;      /* the segment of the entry that it must use, or 0 */
    uint64_t given_tape;       /* one more than its tape unit, or 0 */
    uint64_t name[NAME_WORDS]; /* in ASCII, for the host alone */
    uint64_t unused[13];
} DiskDeclaration;

typedef enum {
    ENTRY_FREE,
    ENTRY_AWAITED, /* --file has named it, and there is no such file yet */
    ENTRY_TEMPORARY,
    ENTRY_PERMANENT
} EntryState;

typedef enum {
    FORM_WORDS,
    FORM_LINES, /* from text: a record is a line, whatever length a declaration gives it */
    FORM_DECK,  /* the same, and a card that has been read is gone */
    FORM_PRINT  /* a record's last word is the paper's motion: see host_file_write.c */
} RecordForm;

typedef struct {
    uint64_t state;
    Title title;
    uint64_t form;
    uint64_t stride, block_words, count;
    uint64_t position; /* of a deck */
    uint64_t given;    /* it is some declaration's given_entry */
    uint64_t writer;   /* one more than the last declaration to write and close it, or 0 */
    uint64_t used;     /* it has been read since it was written */
    uint64_t unused[3];
    uint64_t extents[EXTENT_COUNT]; /* the first segment of each, or 0 */
} DiskEntry;

/* Each half is cut to seven characters, or filled out with blanks. `prefix` may be NULL. */
Title title_of_halves(const char *prefix, const char *suffix);
/* Reads "SUFFIX" or "PREFIX/SUFFIX", in either case. */
Title title_of_text(const char *text);
void title_to_text(Title title, char text[TITLE_TEXT_SIZE]);
bool title_equal(Title a, Title b);

void declaration_set_name(DiskDeclaration *declaration, const char *name);
bool declaration_has_name(const DiskDeclaration *declaration, const char *name);
/* Adds it to the text. */
void declaration_write_name(const DiskDeclaration *declaration, Buffer *text);

/* What a --file's NAME stands for. It is a title only if no file is declared with that name. */
typedef struct {
    const char *name;
    bool is_title;
    Title title;
    uint32_t matches; /* the declarations that have it */
    bool on_paper;    /* there are some, and each is a printer or a punch */
} FileName;

FileName file_name_find(const char *name, const DiskDeclaration *declarations, size_t count);
bool file_name_matches(const FileName *name, const DiskDeclaration *declaration);

#endif
