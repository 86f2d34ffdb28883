/* Stream procedures as character-mode syllables.
 *
 * The caller builds this, from the bottom of the stack upwards:
 *
 *   result      LITC 0, only if Stream.has_result. It is under the mark, and so outlasts the exit
 *   mark        MKS
 *   locals      LITC 0, Stream.local_count times. The first that was declared is the highest
 *   parameters  first to last, so that the last is at F - 1
 *   return      OPDC on a program descriptor with CHARACTER_MODE and ARGUMENTS set
 *
 * A value parameter is an operand. Any other is a data descriptor, whose address is that of the
 * first word; its size is ignored. If it is absent, SI := or DI := raises the presence interrupt in
 * character mode. The procedure may overwrite all of these cells, and the result may have any bits.
 */
#ifndef CORELIFT_ALGOL_B5500_STREAM_H
#define CORELIFT_ALGOL_B5500_STREAM_H

#include "algol/language/core.h"
#include "algol/language/stream.h"

typedef struct {
    uint16_t bits;
    Location at;
} StreamSyllable;

/* The code begins at a word, ends with its exit, and may lie anywhere. */
typedef struct {
    StreamSyllable *syllables;
    uint32_t count; /* at most four for each of a segment's 1,023 words */
} StreamCode;

/* Reports what does not fit the machine as errors of the compilation. */
StreamCode b5500_compile_stream(Compilation *compilation, const Procedure *procedure);

#endif
