/* The paper tape reader and punch (chapter IV, section 3). */
#include "devices/paper.h"

#include "devices/paper_reader.h"
#include "frontend/b7700/io/io.h"

#define FORMAT FIELD(31, 4)

#define PARITY_ERROR UINT64_C(0x281)

enum {
    READ = 0x40,
    SPACE_FORWARD = 0x41,
    SPACE_BACKWARD = 0x43,
    REWIND = 0x47,
    WRITE = 0x48,
    PUNCH_LEADER = 0x49
};

/* In the first two formats, the eighth channel gives each frame odd parity. */
enum {
    SEVEN_BITS,
    SIX_BITS,
    EIGHT_BITS
};

static const uint8_t data_bits[] = {[SEVEN_BITS] = 0x7F, [SIX_BITS] = 0x3F, [EIGHT_BITS] = 0xFF};

/* The control code that the units' switches define, or NO_FRAME. */
static int stop_code(const Transfer *t)
{
    return switches_of(t->vm)->stop_code ? (int)switches_of(t->vm)->stop_code : NO_FRAME;
}

/* Passes one frame. Gives NO_FRAME at an end of the tape. */
static int pass_frame(const Transfer *t)
{
    uint8_t frame;
    bool backward = t->operation == SPACE_BACKWARD;
    if (backward && !paper_position(t->vm, t->unit))
        return NO_FRAME;
    if (backward)
        paper_back(t->vm, t->unit, 1);
    size_t count = paper_read(t->vm, t->unit, &frame, 1);
    if (backward)
        paper_back(t->vm, t->unit, 1);
    return count ? frame : NO_FRAME;
}

/* A control code is passed, but is no part of the record. */
static void pass_record(Transfer *t, unsigned format)
{
    for (size_t left = b7700_buffer_frames(t->job); left; left--) {
        int frame = pass_frame(t);
        if (frame == NO_FRAME || (frame & data_bits[format]) == stop_code(t)) {
            t->result |= RESULT_SHORT_BLOCK | (frame == NO_FRAME ? RESULT_TAPE_END : 0);
            return;
        }
        if (t->operation == READ && format != EIGHT_BITS && !__builtin_parity((unsigned)frame))
            t->result |= PARITY_ERROR;
        buffer_add_byte(&t->frames, (uint8_t)(frame & data_bits[format]));
    }
}

bool b7700_read_paper(Transfer *t)
{
    unsigned format = get32(t->job->cdl, FORMAT);
    if (format > EIGHT_BITS)
        return false;
    if (t->operation == REWIND) {
        paper_back(t->vm, t->unit, UINT64_MAX);
        t->result |= RESULT_TAPE_END;
    } else if (t->operation == READ) {
        pass_record(t, format);
        b7700_deposit_frames(t, t->frames.data, t->frames.size);
    } else if (t->operation == SPACE_FORWARD || t->operation == SPACE_BACKWARD) {
        pass_record(t, format);
        t->moved = t->frames.size;
    } else {
        return false;
    }
    return true;
}

/* A control code is punched, and a delimiter is not. */
static void make_record(Transfer *t, unsigned format)
{
    size_t count = b7700_buffer_frames(t->job);
    int delimiter = format == SIX_BITS ? BCL_DELIMITER : NO_FRAME;
    if (b7700_fetch_through(t, count, stop_code(t), delimiter) && !t->frames.failed) {
        if (t->frames.data[t->frames.size - 1] == delimiter)
            t->frames.size--;
        else if (t->moved < count)
            t->result |= RESULT_SHORT_BLOCK;
    }
    for (size_t i = 0; format != EIGHT_BITS && i < t->frames.size; i++) {
        unsigned data = t->frames.data[i] & data_bits[format];
        t->frames.data[i] = (uint8_t)(__builtin_parity(data) ? data : data | 0x80);
    }
}

bool b7700_punch_paper(Transfer *t)
{
    unsigned format = get32(t->job->cdl, FORMAT);
    if (format > EIGHT_BITS || (t->operation != WRITE && t->operation != PUNCH_LEADER))
        return false;
    if (t->operation == WRITE)
        make_record(t, format);
    for (; t->operation == PUNCH_LEADER && t->moved < b7700_buffer_frames(t->job); t->moved++)
        buffer_add_byte(&t->frames, t->job->iocw & IOCW_EIGHT ? 0xFF : 0);
    if (t->frames.size && !paper_punch(t->vm, t->unit, t->frames.data, t->frames.size))
        t->result |= RESULT_NOT_READY;
    return true;
}
