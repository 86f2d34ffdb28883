/* What the compiler knows of a declared file. Label equations and --file may change it before the
 * job starts: see job_files.h. */
#ifndef CORELIFT_ALGOL_LANGUAGE_FILE_DECLARATION_H
#define CORELIFT_ALGOL_LANGUAGE_FILE_DECLARATION_H

#include "algol/language/compilation.h"

enum {
    MOST_FILE_DECLARATIONS = 500,
    TITLE_CHARACTERS = 7 /* in each half of a title */
};

/* The type numbers that have words of their own. file_type_medium() knows the rest. */
typedef enum {
    FILE_TYPE_PUNCH = 0,
    FILE_TYPE_PRINTER = 1,
    FILE_TYPE_TAPE = 2, /* and any input that is found by its title, such as cards */
    FILE_TYPE_DISK_RANDOM = 10,
    FILE_TYPE_CONSOLE = 11,
    FILE_TYPE_DISK_SERIAL = 12,
    FILE_TYPE_DISK_UPDATE = 13,
    FILE_TYPE_REMOTE = 19
} FileType;

typedef enum {
    FILE_ON_NOTHING,
    FILE_ON_PUNCH,
    FILE_ON_PRINTER,
    FILE_ON_TAPE, /* or cards */
    FILE_ON_DISK,
    FILE_ON_CONSOLE
} FileMedium;

FileMedium file_type_medium(uint64_t type);
/* The type that a word such as SERIAL asks for, in a declaration or a label equation. */
bool file_type_of_word(const char *word, uint32_t *type);

typedef struct FileDeclaration {
    const char *name; /* in capitals */
    Location at;
    uint32_t type;
    /* The title's two halves, as in "PREFIX"/"SUFFIX". The prefix may be NULL. */
    const char *prefix, *suffix;
    uint32_t record_words; /* 0 if it is not a constant */
    bool output_only;      /* FILE OUT */
    bool implied;          /* it stands behind the procedures that name no file */
} FileDeclaration;

#endif
