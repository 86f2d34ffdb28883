/* Plants one fault in the translator. The linker routes the lifters' calls to the IR builder, and
 * some within the runtime and the back ends, through plant.c; the product has no hook for this. */
#ifndef CORELIFT_TESTS_VALIDATE_PLANT_H
#define CORELIFT_TESTS_VALIDATE_PLANT_H

#include "runtime/machine.h"

typedef enum {
    FAULT_ARITHMETIC,   /* one operation's lifter subtracts where it should add */
    FAULT_GUARD,        /* the guards with one reason are left out */
    FAULT_STORE,        /* one operation's lifter stores nothing */
    FAULT_CYCLES,       /* one operation's lifter charges a cycle too many */
    FAULT_LATE,         /* translated code runs on past an event by so many cycles */
    FAULT_INVALIDATION, /* one word in so many is overwritten unnoticed */
    FAULT_REUSE,        /* code is revived though one word in so many is not what it was */
    FAULT_LINK,         /* a way into a region outlives it: see LinkFault */
    FAULT_SHARING,      /* code is used where it does not hold: see SharingFault */
    FAULT_DIRECT,       /* the direct compiler makes a BackEndFault */
    FAULT_LLVM,         /* so does the writer of LLVM's text */
    FAULT_KINDS
} FaultKind;

typedef enum {
    LINK_OUTLIVES_EVICTION = 1,
    LINK_OUTLIVES_ANYTHING,
    LINK_OUTLIVES_OVERLAY /* and so do the entries in the tables of keys */
} LinkFault;

typedef enum {
    SHARING_KEEPS_REGISTERS = 1, /* a processor does not change places with the seat */
    SHARING_KEEPS_NUMBER,        /* lifted code takes every processor to be the seat's */
    SHARING_BORROWS_STALE,       /* words that differ in their low bits are taken to be the same */
    SHARING_KEEPS_LAG,           /* common words are addressed as in the first processor's view */
    SHARING_KEEPS_JOB,           /* code for any job has one job's built in */
    SHARING_KEEPS_ALIASES,       /* the ways into a piece outlive its turn with a job */
    SHARING_KEEPS_ADDRESS,       /* movable code has its first address built in */
    SHARING_PLACES_STALE,        /* a footprint is placed on words that differ by one bit */
    SHARING_KEEPS_FOOTPRINT,     /* a footprint outlives a store to its words */
    SHARING_FAULTS
} SharingFault;

typedef enum {
    BACK_END_OR_FOR_XOR = 1,
    BACK_END_WRONG_CONDITION,
    BACK_END_SHIFTS_LEFT_FOR_RIGHT
} BackEndFault;

enum {
    MOST_OPCODES = 1024
};

typedef struct {
    FaultKind kind;
    unsigned which;             /* an opcode, an index into guard_names, or an amount */
    bool touched[MOST_OPCODES]; /* the operations that have been lifted with the fault in them */
} Fault;

extern const char *const fault_names[FAULT_KINDS];

/* The machine with the fault, which must last until the next call. */
const Machine *plant(const Machine *machine, Fault *fault);

#endif
