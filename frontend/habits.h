/* What a generated program does beside computing, in the manner of an operating system. All the
 * machines' generators draw it here, so that a campaign can choose and count programs by it.
 *
 * A program that overlays keeps some images of one routine, and some frames in which to run it. At
 * each turn it copies an image to a frame, and runs it there for a while:
 *
 *     image 0 ---+                 +--> frame 0   where the routine first lies
 *     image 1 ---+--- each turn ---+--> frame 1
 *     image 2 ---+                 +--> frame 2   overlaps frame 1
 *
 * So code comes back at the same address and at others, and is at times stored over itself. */
#ifndef CORELIFT_FRONTEND_HABITS_H
#define CORELIFT_FRONTEND_HABITS_H

#include "support/random.h"

#include <stdbool.h>

enum {
    IMAGES = 3,
    TWIN_IMAGE = IMAGES - 1, /* It differs from image 0 in one bit, to tempt a stale reuse. */
    FRAMES = 3,
    TURNS = 8 /* The first then comes again. */
};

typedef struct {
    unsigned image, frame;
} Turn;

typedef struct {
    bool overlays;     /* It overlays and moves its code, and changes its descriptors. */
    bool calls_system; /* It makes system calls, polls, and takes dense interrupts. */
    unsigned passes;   /* A turn lasts so many passes of its loop: a power of two, up to 32. */
    Turn turns[TURNS];
} Habits;

/* The habits of the program that a generator makes from `random`, which is left as it is. */
Habits habits_of(const Random *random);

/* Makes the twin of an image, of which the first `used` words, of so many bits, are code. */
void habits_make_twin(uint64_t *twin, const uint64_t *image, unsigned words, unsigned used,
                      unsigned bits, Random *random);

#endif
