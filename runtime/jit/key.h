/* A key says which operation a processor will run next, and in what mode. The front end makes the
 * low bits (Machine.key). The engine adds a tag, and compiled code adds flags to the key at which
 * it exits:
 *
 *      63       62       61       60.....56   55..................0
 *   [failed] [ late ] [control] [ processor ] [ the front end's key ]
 *   \__ exit flags _/ \________ tag ________/
 */
#ifndef CORELIFT_RUNTIME_JIT_KEY_H
#define CORELIFT_RUNTIME_JIT_KEY_H

#include <stdint.h>

enum {
    KEY_BITS = 56
};

#define KEY_MASK ((UINT64_C(1) << KEY_BITS) - 1)
/* No front end uses this bit. With it, the rest is the number of a place in movable code. */
#define KEY_MOVABLE (UINT64_C(1) << (KEY_BITS - 1))
/* This is set only while profiling, so that control state has translations of its own. */
#define TAG_CONTROL_STATE (UINT64_C(1) << 61)

/* The tag keeps apart the keys of processors that do not share their sites: see seat.h. */
static inline uint64_t processor_tag(unsigned cpu)
{
    return (uint64_t)cpu << KEY_BITS;
}

static inline uint64_t tag_of(uint64_t key)
{
    return key & ~KEY_MASK;
}

static inline unsigned cpu_of(uint64_t key)
{
    return (unsigned)((key & ~TAG_CONTROL_STATE) >> KEY_BITS);
}

#endif
