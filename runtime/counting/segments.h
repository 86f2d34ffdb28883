/* Code that is brought into memory a segment at a time, and may come back at another address.
 *
 * A machine's places are addresses, so they say little about such code. A *segment place* names an
 * operation by its segment and its syllable there, wherever that lies. It is a number of the same
 * shape as a place, with SEGMENT_PLACE set, so profiles and breakpoints use either alike.
 *
 * Only a control program moves code. So whoever owns a Segments calls segments_refresh() each time
 * that the processor leaves control state. */
#ifndef CORELIFT_RUNTIME_COUNTING_SEGMENTS_H
#define CORELIFT_RUNTIME_COUNTING_SEGMENTS_H

#include "runtime/vm.h"

#define SEGMENT_PLACE (UINT32_C(1) << 31)

/* A place in the code. Syllables count from the start of the segment: four to a word on the B5500,
 * and six on the B7700. */
typedef struct {
    uint32_t segment, syllable;
} CodePlace;

/* What a compiler knows of the segments. */
typedef struct {
    const void *context;
    uint32_t count;
    unsigned syllables_per_word;
    uint32_t (*words)(const void *context, uint32_t segment);
    /* The entry of the routine that holds a place. */
    CodePlace (*routine_at)(const void *context, CodePlace place);
    /* Where a segment lies now. False if it is absent. */
    bool (*address)(const Vm *vm, uint32_t segment, uint64_t *address);
} SegmentTable;

typedef struct {
    uint32_t first_place, words;
    uint64_t address;       /* VM_NEVER while it is absent */
    uint64_t first_address; /* where it was first seen, or VM_NEVER */
} Residence;

typedef struct Segments {
    SegmentTable table;
    unsigned word_shift;   /* a place is an address shifted by this, plus a syllable */
    uint64_t address_mask; /* of the bits of a place that hold those two */
    uint32_t *owners;      /* for each word of memory: 0, or 1 + the segment that lies there */
    Residence segments[];
} Segments;

/* NULL if memory runs out, or if they hold more code than segment places can name. */
Segments *segments_create(const Vm *vm, const SegmentTable *table);
void segments_destroy(Segments *segments);

/* Hears that a segment has arrived, or has left. One that moves does both. */
typedef void SegmentListener(void *context, uint32_t segment, bool arrived);
/* Looks where each segment lies now. The listener may be NULL. */
void segments_refresh(Segments *segments, const Vm *vm, SegmentListener *listener, void *context);

static inline bool is_segment_place(uint64_t place)
{
    return place & SEGMENT_PLACE;
}

/* The segment place that a machine's place has now, or itself if no segment lies there. */
static inline uint64_t segments_place(const Segments *segments, uint64_t place)
{
    uint64_t at = place & segments->address_mask;
    uint32_t owner = segments->owners[at >> segments->word_shift];
    if (!owner)
        return place;
    const Residence *segment = &segments->segments[owner - 1];
    return segment->first_place + at - (segment->address << segments->word_shift);
}

CodePlace segments_split(const Segments *segments, uint64_t segment_place);
/* 0 if the segments have no such place. */
uint32_t segments_join(const Segments *segments, CodePlace place);
/* The segment place of the entry of the routine that holds a place; 0 outside the segments. */
uint32_t segments_routine(const Segments *segments, uint64_t place);
/* The machine's place that a segment place had when its segment first lay in memory. */
uint64_t segments_first_place(const Segments *segments, uint64_t segment_place);
/* Marks an instruction as lying at a segment place, and gives it that first address. */
void segments_label(const Segments *segments, uint64_t segment_place, Instruction *instruction);

#endif
