/* The intermediate representation that all machines are lifted to.
 *
 * A block is a transaction. Its instructions, in SSA form, only read: registers and memory as they
 * were on entry. If every guard holds and its cycles fit before the next event, the block commits
 * its register writes and stores, and leaves for another block. Otherwise nothing has happened,
 * and the interpreter starts from the same state. That is the whole of exact recovery.
 *
 * A key names a place in guest code together with whatever the lifter may assume there. */
#ifndef CORELIFT_IR_IR_H
#define CORELIFT_IR_IR_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

typedef enum {
#define IR_OP(name, text, inputs, flags, meaning) IR_##name,
#include "ir/ops.def"
#undef IR_OP
    IR_OP_COUNT
} IrOp;

/* The flags of a row of ops.def. */
enum {
    IR_COMMUTES = 1, /* its two inputs may be exchanged */
    IR_COMPARES = 2, /* it gives 1 if its inputs stand in some relation, else 0 */
    IR_REAL = 4      /* it is in the host's floating point: see ir/reals.h */
};

enum {
    IR_MAX_INPUTS = 4,
    IR_MAX_INSTRUCTIONS = 2048,
    IR_MAX_SETS = 64,
    IR_MAX_STORES = 96,
    IR_MAX_NOTES = 128,
    IR_BUSIEST_REGISTERS = 4, /* So many may be given host registers of their own. */
    IR_TABLE_ENTRIES = 512
};

/* The result of an instruction. A struct, so that a number cannot be passed for one. */
typedef struct {
    uint16_t id;
} Value;

/* A register: an unsigned integer in the machine's state that never exceeds `bits` bits. */
typedef struct {
    uint32_t offset;
    uint8_t size; /* bytes: 1, 2, 4 or 8 */
    uint8_t bits;
} IrRegister;

typedef uint64_t IrHelperFunction(uint64_t a, uint64_t b, uint64_t c, uint64_t d);

/* A function of its arguments alone, defined for all of them, whose result fits `bits` bits. */
typedef struct {
    const char *name;
    IrHelperFunction *function;
    unsigned bits;
} IrHelper;

/* A function of an index below IR_TABLE_ENTRIES, which compiled code reads from memory. */
typedef struct {
    const char *name;
    uint64_t (*entry)(unsigned index);
    uint64_t highest; /* no entry exceeds it */
    uint64_t unused;  /* bits that are 0 in every entry */
} IrTable;

typedef struct {
    uint8_t op;     /* IrOp */
    uint8_t origin; /* which of the block's guest operations made it */
    Value in[IR_MAX_INPUTS];
    union {
        uint64_t immediate;
        IrRegister reg;     /* IR_GET */
        const char *reason; /* IR_GUARD: what it checks */
    };
} IrInstruction;

typedef struct {
    IrRegister reg;
    Value value;
} IrSet;

typedef struct {
    Value address, value;
    uint32_t lowest, highest; /* in a finished block: the bounds of the address */
} IrStore;

typedef enum {
    IR_EXIT_GOTO,   /* to target[0] */
    IR_EXIT_BRANCH, /* to target[0] if `selector` is not 0, else to target[1] */
    IR_EXIT_JUMP    /* to the key that `selector` holds */
} IrExit;

/* One allocation, made by ir_finish() and released with free(). */
typedef struct {
    IrInstruction *code;
    IrSet *sets;
    IrStore *stores; /* committed in this order */
    Value *notes;    /* each is added to a counter of its own on commit, for profiles */
    unsigned length, set_count, store_count, note_count;
    unsigned steps;
    Value cycles;
    IrExit exit;
    Value selector;
    uint64_t target[2];
} IrBlock;

/* What a block runs on. */
typedef struct {
    uint8_t *state;
    size_t state_size;
    uint64_t *memory;
    const uint8_t *marks; /* one a word, and 8 spare: not 0 where a translation depends on it */
    uint64_t words;
    unsigned word_bits;
    const IrHelper *helpers;
    unsigned helper_count;
    const IrTable *tables;
    unsigned table_count;
    /* Optional, for printing. Returns false if the register has no name. */
    bool (*name_register)(const void *owner, IrRegister reg, char *name, size_t size);
    const void *owner;
    /* Optional too. Numbers are written in octal where these are 8, and otherwise in hex. */
    unsigned word_radix, address_radix;
    void (*print_key)(const void *keys, uint64_t key, FILE *out);
    const void *keys;
} IrContext;

/* Returns the size of a block's allocation, in bytes. */
size_t ir_block_size(const IrBlock *block);
/* Points a block at its own arrays, as is needed after its bytes have been copied. */
void ir_block_settle(IrBlock *block);

const char *ir_op_text(IrOp op);

static inline unsigned ir_op_inputs(IrOp op)
{
    static const uint8_t inputs_of[] = {
#define IR_OP(name, text, inputs, flags, meaning) inputs,
#include "ir/ops.def"
#undef IR_OP
    };
    return inputs_of[op];
}

static inline unsigned ir_op_flags(IrOp op)
{
    static const uint8_t flags_of[IR_OP_COUNT] = {
#define IR_OP(name, text, inputs, flags, meaning) flags,
#include "ir/ops.def"
#undef IR_OP
    };
    return flags_of[op];
}

static inline bool ir_is_comparison(IrOp op)
{
    return ir_op_flags(op) & IR_COMPARES;
}

/* A value as a variable base plus a constant. The base of a constant is instruction 0, which is
 * always zero. A value that is no such sum is its own base. */
typedef struct {
    Value base;
    int64_t offset;
} IrSum;

static inline IrSum ir_base_plus_constant(const IrInstruction *code, Value value)
{
    const IrInstruction *instruction = &code[value.id], *second = &code[instruction->in[1].id];
    if (instruction->op == IR_CONST)
        return (IrSum){{0}, (int64_t)instruction->immediate};
    if (instruction->op == IR_ADD && second->op == IR_CONST)
        return (IrSum){instruction->in[0], (int64_t)second->immediate};
    return (IrSum){value, 0};
}

/* The result of an operation that depends on its inputs alone. */
uint64_t ir_compute(IrOp op, uint64_t a, uint64_t b, uint64_t c);

uint64_t ir_read_register(const IrContext *context, IrRegister reg);
uint64_t ir_read_marks(const IrContext *context, uint64_t address, uint64_t count);

/* Computes `values`, one an instruction, and changes nothing else. Returns the index of the first
 * guard that fails, or the block's length. */
unsigned ir_evaluate(const IrBlock *block, const IrContext *context, uint64_t *values);

/* Commits a block whose guards all held, and returns the key it leaves for. */
uint64_t ir_commit(const IrBlock *block, const IrContext *context, const uint64_t *values);

/* Returns NULL if the block is well formed, else what is wrong with it. */
const char *ir_verify(const IrBlock *block, const IrContext *context);

void ir_print(FILE *out, const IrBlock *block, const IrContext *context);

/* Writes a line for one of a block's guest operations, counted from 0. */
typedef void IrOperationPrinter(const void *operations, unsigned number, FILE *out);
/* Prints each of the guest's operations before the instructions that it made. */
void ir_print_with_operations(FILE *out, const IrBlock *block, const IrContext *context,
                              IrOperationPrinter *print, const void *operations);

#endif
