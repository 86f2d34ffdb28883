/* Where a job's parts lie in the B5500's memory and on its disk, and the words that the control
 * program keeps. The generator lays them out, and the inspectors read them. The guest's side of
 * this is runtime/b5500.alg and control/.
 *
 *   memory   020   the interrupt cells               disk  1   the control program, for the load
 *            0100  the control program's stack                 the tables and resident code
 *            0300  its PRT, then its code                      the job's PRT
 *                  the tables                                  segments, constants and messages
 *                  the job's resident code                     files
 *                  the heap, and within it                     overlaid rows, at the far end
 *                  the job's stack and PRT */
#ifndef CORELIFT_ALGOL_B5500_LAYOUT_H
#define CORELIFT_ALGOL_B5500_LAYOUT_H

#include "frontend/b5000/io/io.h"

/* Cells of a PRT, from R. The control program has only the first two, since the channels leave
 * their results in the others. */
enum {
    PRT_MEMORY = 012,    /* a descriptor of word 0, by which any word can be reached */
    PRT_SCRATCH,         /* an operand, for a few syllables */
    PRT_LEVEL,           /* a mark stack word with the job's R, and no F */
    PRT_MAIN_MARK,       /* the address of the main program's landing mark */
    PRT_RELAY,           /* a copy of a cell that relative addresses cannot reach */
    PRT_FIRST_FREE = 025 /* where Burroughs' compiler put a program's first variable */
};

enum {
    HALT_WORD = 021,          /* where the control program ends */
    CONTROL_STACK_TOP = 0104, /* an interrupt cell's code may use the words below */
    CONTROL_PRT = 0300,
    LOAD_SEGMENTS = 63, /* that the load button reads */
    LONGEST_SEGMENT = 1023,
    FAULT_STACK_WORDS = 256, /* under the main program's frame, for a fault on a full stack */
    SLOT_LIST_WORDS = 38,
    OVERLAY_SEGMENTS = 32768,
    FIRST_OVERLAY_SEGMENT = SEGMENTS_PER_UNIT - OVERLAY_SEGMENTS
};

/* The control program's first variables, which control/job.alg explains. */
#define CONTROL_VARIABLES(X)                                                                       \
    X(job_prt)                                                                                     \
    X(prt_end)                                                                                     \
    X(prt_segment)                                                                                 \
    X(segment_table)                                                                               \
    X(segment_count)                                                                               \
    X(slot_lists)                                                                                  \
    X(heap_start)                                                                                  \
    X(resident_segment)                                                                            \
    X(stack_is_chosen)                                                                             \
    X(main_segment)                                                                                \
    X(fault_entry)                                                                                 \
    X(message_buffer)                                                                              \
    X(message_segment)                                                                             \
    X(text_segment)                                                                                \
    X(main_frame)                                                                                  \
    X(suspended_top)                                                                               \
    X(end_cause)                                                                                   \
    X(end_detail)                                                                                  \
    X(resume_frame)

typedef enum {
    CONTROL_BEFORE_FIRST = CONTROL_PRT - 1,
#define X(name) CONTROL_##name,
    CONTROL_VARIABLES(X)
#undef X
    CONTROL_FIRST_FREE
} ControlVariable;

/* A program descriptor names its segment. While that is absent, C counts from its start. */
#define DESCRIPTOR_SEGMENT FIELD(6, 12)

/* A return word into an absent segment has no flag bit. C counts from the start of the segment,
 * whose number takes the place of the character and bit pointers. */
#define RETURN_SEGMENT_HIGH FIELD(4, 6)
#define RETURN_SEGMENT_LOW  FIELD(12, 6)

/* An array's descriptor, and each copy of it, has in F the address of the original, which is its
 * mother. An absent mother has in C its place among the overlaid rows, or 0 if it is all zeros. */
#define ROW_IS_DOPE     BIT(5) /* its words are the mothers of the next dimension */
#define ROW_IS_CONSTANT BIT(6) /* C is a segment of the job's own part of the disk */

/* The segment table has a word for each segment of code:
 *    2    8..17   18..32   33.....47
 *   [P]  [size]  [ disk ] [ address ]   The address stays when the segment goes. */
#define SEGMENT_DISK F_FIELD

#endif
