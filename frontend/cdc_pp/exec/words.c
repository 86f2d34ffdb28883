/* Central words to PP words and back, many at a time. The host does four PP words in one
 * instruction, if it has such instructions. */
#include "frontend/cdc_pp/exec/exec.h"

#ifdef __x86_64__
#include <sys/platform/x86.h>
#endif

enum {
    BYTE_BITS = 12
};

static void unpack_singly(uint64_t *restrict bytes, const uint64_t *restrict central,
                          uint64_t count)
{
    for (uint64_t i = 0; i < count; i++, bytes += BYTES) {
        uint64_t word = central[i];
        bytes[0] = word >> 4 * BYTE_BITS;
        bytes[1] = word >> 3 * BYTE_BITS & WORD_MASK;
        bytes[2] = word >> 2 * BYTE_BITS & WORD_MASK;
        bytes[3] = word >> BYTE_BITS & WORD_MASK;
        bytes[4] = word & WORD_MASK;
    }
}

static void pack_singly(uint64_t *restrict central, const uint64_t *restrict bytes, uint64_t count)
{
    for (uint64_t i = 0; i < count; i++, bytes += BYTES)
        central[i] = bytes[0] << 4 * BYTE_BITS | bytes[1] << 3 * BYTE_BITS |
                     bytes[2] << 2 * BYTE_BITS | bytes[3] << BYTE_BITS | bytes[4];
}

#ifdef __x86_64__

/* Four central words are five of these. Letters name the central words, and digits their bytes:
 *
 *     a0 a1 a2 a3 | a4 b0 b1 b2 | b3 b4 c0 c1 | c2 c3 c4 d0 | d1 d2 d3 d4 */
typedef uint64_t Four __attribute__((vector_size(4 * sizeof(uint64_t)), aligned(8), may_alias));

#define PICK __builtin_shufflevector

/* How far each of those twenty lies from the low end of its central word. */
static const Four places[BYTES] = {
    {48, 36, 24, 12}, {0, 48, 36, 24}, {12, 0, 48, 36}, {24, 12, 0, 48}, {36, 24, 12, 0}};

__attribute__((target("avx2"))) static void unpack_fours(Four *bytes, const Four *central,
                                                         uint64_t count)
{
    for (uint64_t i = 0; i < count; i++, bytes += BYTES) {
        Four words = central[i];
        bytes[0] = PICK(words, words, 0, 0, 0, 0) >> places[0] & WORD_MASK;
        bytes[1] = PICK(words, words, 0, 1, 1, 1) >> places[1] & WORD_MASK;
        bytes[2] = PICK(words, words, 1, 1, 2, 2) >> places[2] & WORD_MASK;
        bytes[3] = PICK(words, words, 2, 2, 2, 3) >> places[3] & WORD_MASK;
        bytes[4] = PICK(words, words, 3, 3, 3, 3) >> places[4] & WORD_MASK;
    }
}

__attribute__((target("avx2"))) static void pack_fours(Four *central, const uint64_t *bytes,
                                                       uint64_t count)
{
    for (uint64_t i = 0; i < count; i++, bytes += 4 * (size_t)BYTES) {
        /* The first four bytes of each word are put in their places, and joined in two steps. */
        Four a = *(const Four *)bytes << places[0], b = *(const Four *)(bytes + 5) << places[0];
        Four c = *(const Four *)(bytes + 10) << places[0];
        Four d = *(const Four *)(bytes + 15) << places[0];
        Four ab = PICK(a, b, 0, 4, 2, 6) | PICK(a, b, 1, 5, 3, 7);
        Four cd = PICK(c, d, 0, 4, 2, 6) | PICK(c, d, 1, 5, 3, 7);
        const Four *row = (const Four *)bytes;
        Four last =
            PICK(PICK(row[1], row[2], 0, 5, 2, 3), PICK(row[3], row[4], 0, 1, 2, 7), 0, 1, 6, 7);
        central[i] = PICK(ab, cd, 0, 1, 6, 7) | PICK(ab, cd, 2, 3, 4, 5) | last;
    }
}

#endif

void cdc_pp_unpack(uint64_t *restrict bytes, const uint64_t *restrict central, uint64_t count)
{
    uint64_t done = 0;
#ifdef __x86_64__
    if (CPU_FEATURE_ACTIVE(AVX2)) {
        unpack_fours((Four *)bytes, (const Four *)central, count / 4);
        done = count / 4 * 4;
    }
#endif
    unpack_singly(bytes + BYTES * done, central + done, count - done);
}

void cdc_pp_pack(uint64_t *restrict central, const uint64_t *restrict bytes, uint64_t count)
{
    uint64_t done = 0;
#ifdef __x86_64__
    if (CPU_FEATURE_ACTIVE(AVX2)) {
        pack_fours((Four *)central, bytes, count / 4);
        done = count / 4 * 4;
    }
#endif
    pack_singly(central + done, bytes + BYTES * done, count - done);
}
