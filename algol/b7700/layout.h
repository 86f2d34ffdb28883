/* Where a job lies in the B7700's memory. The generator lays it out so, the control program takes
 * it from there, and the inspectors read it back.
 *
 *   the IOM's home, and the code that a cleared processor runs
 *   the stack vector, the IOM's tables and queues, and the tables for translation
 *   the stack on which the control program starts
 *   the control program's code
 *   level 0: the cells of cells.def, the control program's, and the segment dictionary
 *   the descriptors of the constant rows, and the run-time's SAVE procedures
 *   the job's stack, whose first frames are an empty level 1 and the outer block at level 2
 *
 * That much is the image. The stack grows past its end, and the control program shares out the rest
 * of memory among code and arrays. */
#ifndef CORELIFT_ALGOL_B7700_LAYOUT_H
#define CORELIFT_ALGOL_B7700_LAYOUT_H

#include "algol/target.h"
#include "frontend/b7700/opcodes.h"

enum {
    SYLLABLES_PER_WORD = 6,
    BYTES_PER_WORD = 6,
    LONGEST_ROW = 524287 /* as in runtime/access.alg */
};

/* Lexical levels. A procedure or thunk runs one level above the frame that holds its PCW. */
enum {
    CONTROL_LEVEL = 0,
    OUTER_LEVEL = 2,
    DEEPEST_LEVEL = 31
};

/* Stack numbers. The job's stack goes on under the numbers after its own: see control/stack.alg. */
enum {
    LEVEL_0_STACK = 0,
    START_STACK = 2,
    JOB_STACK = 3,
    STACK_COUNT = 32
};

/* Addresses. */
enum {
    STACK_VECTOR = 0x20,
    QUEUE_HEADS = STACK_VECTOR + STACK_COUNT, /* each unit's tail is 256 words after its head */
    UNIT_TABLE = QUEUE_HEADS + 256 + 32,
    STATUS_QUEUE = UNIT_TABLE + 32,
    IOCB = STATUS_QUEUE + 1,
    OVERLAY_LISTS = IOCB + 6,
    SEGMENT_BUFFER = OVERLAY_LISTS + 16,
    TO_BCL_TABLE = SEGMENT_BUFFER + DISK_SEGMENT_WORDS,
    TO_EBCDIC_TABLE = TO_BCL_TABLE + 64,
    START_STACK_BASE = TO_EBCDIC_TABLE + 16,
    START_STACK_WORDS = 128,
    CONTROL_CODE = START_STACK_BASE + START_STACK_WORDS
};

/* Places in a stack, and in a frame. */
enum {
    LEVEL_1_FRAME = 1,
    OUTER_FRAME = 3,
    FIRST_CELL = 2 /* after the MSCW and the RCW */
};

/* The cells of level 0. The hardware knows the first two. */
enum {
    BASE_STACK_VECTOR = FIRST_CELL,
    BASE_INTERRUPT,
#define CELL(constant, name) BASE_##constant,
#include "algol/b7700/cells.def"
#undef CELL
    BASE_CELL_COUNT
};

/* The hardware ignores these bits of a segment descriptor. They hold the level of the segment's
 * procedure, so that an activation at any other level is known for a thunk. */
#define SEGMENT_LEVEL FIELD(44, 5)

/* inspect.c: the members of b7700_target that have these names. */
bool b7700_job_end(const Vm *vm, JobEnd *end);
bool b7700_segment_address(const Vm *vm, uint32_t segment, uint64_t *address);
bool b7700_segment_at(const Vm *vm, uint64_t address, uint32_t *segment, uint64_t *start);
size_t b7700_activations(const Vm *vm, Activation *activations, size_t capacity);
bool b7700_array_size(const Vm *vm, uint64_t cell, const uint64_t *indexes, size_t count,
                      uint64_t *size);
bool b7700_array_word(const Vm *vm, uint64_t cell, const uint64_t *indexes, size_t count,
                      uint64_t *word);
bool b7700_cell_value(const Vm *vm, uint64_t cell, uint64_t *word);

#endif
