/* The engine's side of runtime/lift.h: it strings a front end's operations into a block. */
#ifndef CORELIFT_RUNTIME_JIT_LIFTING_H
#define CORELIFT_RUNTIME_JIT_LIFTING_H

#include "backend/region.h"
#include "runtime/jit/site.h"
#include "runtime/lift.h"

/* A part of the state that a lifter has taken from lift_setup(). */
typedef struct {
    IrRegister reg;
    uint64_t value;
} SetupValue;

/* How far it is from an operation to the end of a block that holds it. It is only a hint: the
 * interpreter can then go that far in one call, without a look for compiled code at each step. */
typedef struct {
    uint16_t low_key; /* The low bits of the operation's key, since keys share slots. */
    uint16_t cycles;
} BlockEnd;

/* Where blocks are built and evaluated, and what lifting has learned on the way. */
typedef struct {
    Ir *ir;
    uint64_t values[IR_MAX_INSTRUCTIONS]; /* The results of the block that was evaluated last. */
    BlockEnd block_ends[CHAIN_SLOTS];     /* It is indexed by chain_slot(). */
    Buffer setup;                         /* An array of SetupValue. */
    Map guesses;                          /* See guess.c. */
} Workbench;

/* Lifts a block from the machine as it is now. Returns false if its first operation is declined. */
bool lift_version(Engine *engine, Site *site, unsigned limit, Version *version);
/* Reads a part of the state, and notes that translations depend on it. */
uint64_t lift_setup_value(Engine *engine, IrRegister reg);

/* Notes an outcome of a guess at an operation. Returns whether it is the only one seen there. */
bool guess_is_open(Engine *engine, uint64_t key, const char *reason, bool outcome);
/* Whether a guard that has failed was a guess. */
bool guess_has_failed(const Engine *engine, const IrInstruction *guard);

#endif
