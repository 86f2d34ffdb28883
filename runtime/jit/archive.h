/* A record of what the translator made, for showing to a user. Regions come and go, and so does the
 * guest's code. So each is written down as it is made, and the record outlasts it.
 *
 * An engine that keeps an archive translates as it otherwise would, but does not use the disk
 * cache, which holds nothing of the guest's operations. */
#ifndef CORELIFT_RUNTIME_JIT_ARCHIVE_H
#define CORELIFT_RUNTIME_JIT_ARCHIVE_H

#include "backend/source.h"
#include "runtime/jit/engine.h"

enum {
    ARCHIVE_PLACE_SIZE = 64,
    MOST_STORED_CODE = 192 /* See StoredCode. It is two words for each step of the longest block. */
};

/* An operation in its user's terms. */
typedef struct {
    Instruction instruction;
    char place[ARCHIVE_PLACE_SIZE];
    char name[256], line[128]; /* Either may be empty. The line is FILE:NUMBER. */
    bool is_sought;
} Description;

/* Describes the operation that lies at a key now. */
typedef void Describer(void *context, unsigned cpu, uint64_t key, Description *description);

typedef struct {
    char place[ARCHIVE_PLACE_SIZE];
    uint64_t where, what; /* Hashes of its place, and of that together with its bits. */
    size_t tally_number;  /* See OperationTally. It is 0 if there is no tally. */
} ArchivedOperation;

typedef struct {
    uint64_t key; /* That of its site. */
    IrBlock *block;
    char *text; /* The guest's operations, each with its IR. */
    char *name;
    bool is_sought; /* Some operation of it is. */
    ArchivedOperation operations[];
} ArchivedVersion;

typedef struct {
    const ArchivedVersion *version;
    size_t entry; /* The offset of its site in the direct compiler's code. */
} ArchivedMember;

typedef struct {
    unsigned cpu;
    bool is_quick, is_direct; /* The second says that LLVM did not compile it. */
    uint64_t made_at; /* The first step that it could run, counted from 1; 0 if it never could. */
    /* Regions jump into one another uncounted. So a run's steps are given to the region in which
     * its time ran out, or else to the one that it entered. */
    uint64_t steps;
    Buffer members;      /* An ArchivedMember for each version of each site, in order. */
    Buffer code;         /* The host's instructions. */
    char *passes, *llvm; /* These are NULL unless it went through the passes. */
} ArchivedRegion;

typedef enum {
    STAGE_IR,
    STAGE_PASSES,
    STAGE_LLVM,
    STAGE_HOST,
    STAGE_COUNT
} Stage;

/* Call it before the first run. `context` must last for as long as the engine runs. Returns false
 * if memory runs out. */
bool archive_start(Engine *engine, Describer *describe, void *context);
/* Appends a pointer to each region that was installed, those with most steps first. Returns false
 * if the archive became full, so that later regions are missing. */
bool archive_list(const Engine *engine, Buffer *regions);
/* archive_print.c */
void archive_print(const Engine *engine, const ArchivedRegion *region, Stage stage, FILE *out);

/* ---- For the engine. Each does nothing if there is no archive. ---- */

struct Counted;
struct Region;

/* A word of code as an operation fetched it, after its own block had stored there. */
typedef struct {
    unsigned operation;
    uint64_t address, value;
} StoredCode;

/* What the lifter knows of a block's operations. */
typedef struct {
    const uint64_t *keys;
    const struct Counted *counted; /* This is NULL if there is no tally. */
    const StoredCode *stored;
    unsigned stored_count;
} LiftedOperations;

void archive_note_version(Engine *engine, uint64_t site_key, const IrBlock *block,
                          const LiftedOperations *lifted);
/* A region's versions must be noted as it is planned, since they may change while LLVM works. */
void archive_note_plan(Engine *engine, const struct Region *region);
void archive_note_passes(Engine *engine, const struct Region *region, const RegionSource *source);
void archive_note_code(Engine *engine, const struct Region *region);
void archive_note_run(Engine *engine, const struct Region *entered, uint64_t exit, uint64_t steps);
void archive_destroy(Engine *engine);

#endif
