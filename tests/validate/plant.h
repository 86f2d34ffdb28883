/* Plants one fault in the translator. The linker routes the lifters' calls to the IR builder, and
 * two of the runtime's own, through plant.c; the product has no hook for this. */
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
    FAULT_KINDS
} FaultKind;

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
