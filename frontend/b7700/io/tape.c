/* Magnetic tape of nine tracks and of seven (chapter IV, section 3). */
#include "devices/tape.h"

#include "frontend/b7700/io/io.h"

#include <string.h>

/* Fields of the CDL word. Only seven-track tape heeds the first two. */
#define DENSITY    FIELD(39, 3)
#define ODD_PARITY BIT(36)
#define RECORDS    FIELD(31, 8)
#define VARIANT    FIELD(31, 4)

#define LOCKOUT_OR_MARK UINT64_C(0x201)
#define PARITY_ERROR    UINT64_C(0xC81)
#define LONG_BLOCK      RESULT_EXCEPTION

enum {
    REWIND = 1,
    READ_FORWARD,
    READ_BACKWARD,
    ERASE,
    WRITE = 6,
    SPACE_FORWARD = 8,
    SPACE_BACKWARD
};

enum {
    VARIANT_MARK = 2,
    VARIANT_TRANSLATE = 4,
    QUESTION_MARK = 0, /* in BCL's external code */
    QUESTION_MARK_ON_TAPE = 017
};

static bool has_seven_tracks(const Transfer *t)
{
    return b7700_units[t->unit].bits == 6;
}

static TapeParity parity_of(const Transfer *t)
{
    if (!has_seven_tracks(t))
        return PARITY_UNKNOWN;
    return t->job->cdl & ODD_PARITY ? PARITY_ODD : PARITY_EVEN;
}

/* Frames a second on a B 7391-3 control, or 0 if it has no such density. */
static unsigned seven_track_speed(Word cdl)
{
    static const unsigned speeds[8] = {72000, 50000, 18000, 0, 72000};
    return speeds[get(cdl, DENSITY)];
}

uint64_t b7700_seven_track_clocks(Vm *vm, unsigned unit, const Job *job)
{
    (void)vm;
    (void)unit;
    unsigned speed = seven_track_speed(job->cdl);
    if (!speed)
        return ANSWER_CLOCKS;
    return 5 * (uint64_t)MILLISECOND + b7700_buffer_frames(job) * CYCLES_PER_SECOND / speed;
}

static TapeStatus read_block(Transfer *t)
{
    TapeBlock block;
    TapeStatus status = tape_read(t->vm, t->unit, t->operation == READ_BACKWARD, &block);
    if (has_seven_tracks(t) && block.parity != PARITY_UNKNOWN && block.parity != parity_of(t) &&
        block.count && buffer_extend(&t->frames, block.count)) { /* Every frame is in error. */
        status = TAPE_BAD_BLOCK;
        if (!(t->job->iocw & IOCW_EIGHT))
            block.frames = memset(t->frames.data, QUESTION_MARK, block.count);
    }
    b7700_deposit_frames(t, block.frames, block.count);
    if (block.count && block.count != b7700_buffer_frames(t->job))
        t->result |= block.count < b7700_buffer_frames(t->job) ? RESULT_SHORT_BLOCK : LONG_BLOCK;
    return status;
}

/* With even parity a frame of zeros would leave no trace on the tape, so another stands for it. */
static TapeStatus write_block(Transfer *t)
{
    b7700_fetch_frames(t, TAPE_MAX_FRAMES);
    if (has_seven_tracks(t))
        keep_six_bits(&t->frames);
    for (size_t i = 0; parity_of(t) == PARITY_EVEN && i < t->frames.size; i++)
        if (t->frames.data[i] == QUESTION_MARK)
            t->frames.data[i] = QUESTION_MARK_ON_TAPE;
    return tape_write(t->vm, t->unit, t->frames.data, t->frames.size, parity_of(t));
}

static TapeStatus space(const Transfer *t)
{
    unsigned records = from_decimal(get(t->job->cdl, RECORDS));
    TapeStatus status = TAPE_OK;
    for (records = records ? records : 100; records && status == TAPE_OK; records--)
        status = tape_read(t->vm, t->unit, t->operation == SPACE_BACKWARD, NULL);
    return status;
}

static bool perform(Transfer *t)
{
    static const Word results[] = {
        [TAPE_MARK] = LOCKOUT_OR_MARK,    [TAPE_BAD_BLOCK] = PARITY_ERROR,
        [TAPE_BLANK] = RESULT_TAPE_END,   [TAPE_LOAD_POINT] = RESULT_TAPE_END,
        [TAPE_NO_RING] = LOCKOUT_OR_MARK, [TAPE_NOT_READY] = RESULT_NOT_READY};
    TapeStatus status;
    if (t->operation == REWIND)
        status = tape_rewind(t->vm, t->unit);
    else if (t->operation == READ_FORWARD || t->operation == READ_BACKWARD)
        status = read_block(t);
    else if (t->operation == ERASE)
        status = tape_erase(t->vm, t->unit);
    else if (t->operation == WRITE && get(t->job->cdl, VARIANT) == VARIANT_MARK)
        status = tape_write_mark(t->vm, t->unit);
    else if (t->operation == WRITE)
        status = write_block(t);
    else if (t->operation == SPACE_FORWARD || t->operation == SPACE_BACKWARD)
        status = space(t);
    else
        return false;
    t->result |= results[status] | (tape_past_end(t->vm, t->unit) ? RESULT_TAPE_END : 0);
    return true;
}

/* A seven-track control has translators of its own: for 6-bit frames with even parity, and for
 * EBCDIC if the variant asks. They do what the IOM's would. */
bool b7700_use_tape(Transfer *t)
{
    const Job *given = t->job;
    Job job = *given;
    if (has_seven_tracks(t)) {
        if (!seven_track_speed(job.cdl))
            return false;
        if (job.iocw & IOCW_EIGHT ? get(job.cdl, VARIANT) == VARIANT_TRANSLATE
                                  : parity_of(t) == PARITY_EVEN)
            job.iocw |= IOCW_TRANSLATE;
    }
    t->job = &job;
    bool known = perform(t);
    t->job = given;
    return known;
}
