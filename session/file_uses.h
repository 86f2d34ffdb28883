/* Every file that a command reads or writes, so that no output replaces an input or another output.
 *
 * A file is known by its identity, so a link or another spelling of its name hides nothing. One
 * that does not exist yet is known by its folder's identity and its name there. Devices, pipes and
 * "-" hold nothing that could be lost, and any number may share them. */
#ifndef CORELIFT_SESSION_FILE_USES_H
#define CORELIFT_SESSION_FILE_USES_H

#include "support/buffer.h"
#include "support/error.h"

typedef enum {
    FILE_READ,
    FILE_REPLACED,
    /* A snapshot may be saved over the one that was resumed, or over one saved earlier. So may a
     * profile that a host program writes. */
    FILE_RESUMED,
    FILE_SAVED,
    /* Media. Several units may hold one, if none erases it; locks keep their writes apart. */
    FILE_MOUNTED,
    FILE_MOUNTED_WRITABLE,
    FILE_MOUNTED_BLANK
} FileAccess;

typedef struct {
    FileAccess access;
    const char *role; /* for messages: "--report", "the program" */
    int unit;         /* that holds a medium, or -1 */
    bool later;       /* it is mounted during the run, so it may be one that the run has made */
} FileUse;

/* All zero is empty. */
typedef struct {
    Buffer entries;
} FileUses;

/* Notes a use, or refuses it if it cannot go with an earlier one. NULL and "" are no file. */
bool file_uses_claim(FileUses *uses, const char *path, FileUse use, Error *error);
/* The same for a file that is on no unit. */
bool file_uses_add(FileUses *uses, const char *path, FileAccess access, const char *role,
                   Error *error);
/* The same again, but the use is over at once, and so is not noted. */
bool file_uses_check(FileUses *uses, const char *path, FileAccess access, const char *role,
                     Error *error);
/* Forgets the media that a unit has held. */
void file_uses_release(FileUses *uses, unsigned unit);
unsigned file_uses_count(const FileUses *uses, const char *path);
void file_uses_free(FileUses *uses);

#endif
