/* The host's files that --file names, and their contents as records. docs/algol-files.md has the
 * options and the two formats. */
#ifndef CORELIFT_ALGOL_JOB_HOST_FILE_H
#define CORELIFT_ALGOL_JOB_HOST_FILE_H

#include "algol/job/disk.h"
#include "algol/job/files.h"
#include "devices/media/medium.h"

enum {
    CHARACTER_BITS = 6,
    CHARACTER_MASK = 077,
    BLANK = 060,
    WORD_BYTES = 6,
    CARD_WORDS = 10,
    LONGEST_RECORD = 1 << 20,
    MOST_FILE_WORDS = WINDOW_WORDS * ((1 << 14) - 1) /* which fills 14 extents */
};

#define BINARY_RECORDS_MARK "Corelift records"

typedef struct {
    char name[64];
    const char *medium_text; /* what follows the = */
    Medium medium;
    bool is_tape_image;
} HostFile;

typedef struct {
    RecordForm form;
    uint32_t stride, block_words;
    Buffer words; /* of uint64_t: whole records */
} Records;

bool host_file_parse(HostFile *file, const HostFiles *host, size_t index, Error *error);
/* Whether it is a regular file that is not empty. */
bool host_file_holds_data(const HostFile *file);
/* Refuses to let the job's output replace what the file holds, unless an option allows that. A
 * printer's or a punch's file needs none. */
bool host_file_check_writable(const HostFile *file, bool on_paper, Error *error);

/* Text gives records of `stride` words, or if that is 0 of as many as its longest line needs. The
 * caller frees Records.words, even after an error. */
bool host_file_read(const HostFile *file, uint32_t stride, Records *records, Buffer *notes,
                    Error *error);
/* The same for the cards of a job deck. */
bool records_of_deck(const DataDeck *deck, Records *records, Buffer *notes, Error *error);
/* Whether a file's contents begin as the binary format does. */
bool records_are_binary(const Buffer *bytes);

bool host_file_write(const HostFile *file, const Records *records, Error *error);

#endif
