/* Writing LLVM assembly, for the files of this folder alone. Text costs a little parsing, and saves
 * loading LLVM on the guest's thread; it also tells equal regions. */
#ifndef CORELIFT_BACKEND_LLVM_WRITE_H
#define CORELIFT_BACKEND_LLVM_WRITE_H

#include "backend/flow.h"

/* These name the metadata that says how likely a branch's condition is. */
#define NEARLY_ALWAYS "!0"
#define LIKELY        "!1"
#define UNLIKELY      "!2"
#define EVEN          "!3"

enum {
    MOST_KEPT = 6 /* x86-64 would spill any more */
};

/* A guest register or word that stays in a host register all through a region. */
typedef struct {
    size_t offset; /* from the base */
    unsigned size;
    uint64_t weight; /* about how often it has been read */
} Kept;

typedef struct {
    FILE *out;
    const RegionPlan *plan;
    const IrBlock *block;
    VersionFlow *flow; /* of that block */
    unsigned site;
    unsigned first_value; /* the block's instruction N is %v(first_value + N) */
    unsigned temporaries;
    const bool *invariant; /* in the second copy of a loop: which values are those of the first */
    unsigned first_copy;   /* and the first_value of that */
    Kept kept[MOST_KEPT];  /* %k0 and on */
    unsigned kept_count;
} Writer;

/* A constant or a register's name, in a struct so that it can be returned. */
typedef struct {
    char text[24];
} Operand;

/* Writes an instruction that has no result, or one whose result gets a new name. */
void write_line(Writer *writer, const char *format, ...) __attribute__((format(printf, 2, 3)));
Operand write_value(Writer *writer, const char *format, ...) __attribute__((format(printf, 2, 3)));

Operand write_temporary(Writer *writer);
Operand operand_of(const Writer *writer, Value value);
/* Returns an i1 that is true if the value is not 0. */
Operand write_truth(Writer *writer, Value value);
/* Returns a pointer to the byte at an offset from the base. */
Operand write_place(Writer *writer, size_t offset);

void write_load(Writer *writer, const char *result, Operand place, uint64_t size);

/* Writes the block's instructions. A failed guard goes on to the next version. */
void write_instructions(Writer *writer);
/* Writes its stores and register writes. */
void write_effects(Writer *writer);
void write_count(Writer *writer, size_t counter, const char *amount);

/* ---- write_kept.c ---- */

/* Chooses what to keep, and declares a variable for each. */
void write_kept_choice(Writer *writer);
/* Loads them all; LLVM drops those that this way in does not need. */
void write_kept_entry(Writer *writer);
/* These reach a register or word at a known offset from the base, whether it is kept or not. */
void write_fixed_load(Writer *writer, const char *result, size_t offset, unsigned size);
void write_fixed_store(Writer *writer, Operand value, size_t offset, unsigned size);

/* ---- write_loop.c ---- */

/* Marks the values that are the same on every pass of a block that leads to itself. */
void find_invariants(const IrBlock *block, bool *invariant);
/* Writes the registers that the loop changes, as they come from either copy's label againN. */
void write_carried(Writer *writer);

#endif
