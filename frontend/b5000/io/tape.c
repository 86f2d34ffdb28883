/* Magnetic tape (manual, section 4): seven tracks, odd parity in binary and even in alpha. */
#include "devices/tape.h"
#include "frontend/b5000/io/io.h"

#include <stdlib.h>

/* Conditions that the B 5500's result gives in its count field, marked by bits 2 and 29. */
#define TAPE_CONDITION  (BIT(2) | IO_PARITY)
#define AT_BLANK_TAPE   BIT(12)
#define AT_LOAD_POINT   BIT(13)
#define AT_END_OF_TAPE  BIT(14)
#define LAST_CHARACTERS FIELD(15, 3)

enum {
    REWIND_FRAME_CYCLES = 6,
    QUESTION_MARK = 014
};

static TapeParity parity_of(const Transfer *t)
{
    return t->descriptor & IO_BINARY ? PARITY_ODD : PARITY_EVEN;
}

static void note_status(Transfer *t, TapeStatus status)
{
    bool b5500 = is_b5500(t->vm);
    const Word bits[] = {[TAPE_MARK] = IO_END,
                         [TAPE_BAD_BLOCK] = IO_DEVICE_ERROR,
                         [TAPE_BLANK] = b5500 ? TAPE_CONDITION | AT_BLANK_TAPE : IO_NOT_READY,
                         [TAPE_LOAD_POINT] = b5500 ? TAPE_CONDITION | AT_LOAD_POINT : IO_END,
                         [TAPE_NO_RING] = IO_BAD_ADDRESS | IO_DEVICE_ERROR,
                         [TAPE_NOT_READY] = IO_NOT_READY};
    t->result |= bits[status];
    if (!tape_past_end(t->vm, t->unit))
        return;
    if (b5500)
        t->result |= TAPE_CONDITION | AT_END_OF_TAPE;
    else if (!(t->descriptor & IO_READ)) /* table 4-1: to a read, this bit means a mark */
        t->result |= IO_END;
}

/* Memory fills downward, so the block ends up in order. Its first word may be short at the left. */
static void deposit_backward(Transfer *t, const uint8_t *frames, size_t count, size_t words)
{
    for (; count && words; words--) {
        Word word = 0;
        for (unsigned i = 8; i-- > 0;)
            word = with(word, character_field(i),
                        count                       ? t->codes[frames[--count] & 077]
                        : t->descriptor & IO_BINARY ? 0
                                                    : QUESTION_MARK);
        b5000_deposit_word(t, word);
    }
}

static void read_block(Transfer *t)
{
    bool backward = t->descriptor & IO_BACKWARD, alpha = !(t->descriptor & IO_BINARY);
    size_t words = t->descriptor & IO_INHIBIT ? 0 : word_limit(t, MEMORY_WORDS);
    TapeBlock block;
    note_status(t, tape_read(t->vm, t->unit, backward, &block));
    t->cycles = block.count * b5000_speeds(t->vm->state).tape_frame;
    if (!words || !block.count)
        return;
    if (block.parity != PARITY_UNKNOWN && block.parity != parity_of(t))
        t->result |= IO_DEVICE_ERROR;
    if (alpha)
        b5000_use_bcl(t, true);
    size_t last = block.count < 8 * words ? block.count % 8 : 0;
    if (backward)
        deposit_backward(t, block.frames, block.count, words);
    else
        b5000_deposit_characters(t, block.frames, block.count, words, alpha);
    t->result = with(t->result, LAST_CHARACTERS, backward ? 7 - last : last);
}

static void write_block(Transfer *t)
{
    enum {
        MARK_FRAME = 017
    };
    bool alpha = !(t->descriptor & IO_BINARY);
    uint8_t *frames = malloc(MOST_CHARACTERS);
    if (!frames) {
        vm_stop(t->vm, STOP_INTERNAL, "out of memory");
        return;
    }
    if (alpha)
        b5000_use_bcl(t, false);
    size_t count = b5000_fetch_characters(t, frames, word_limit(t, MEMORY_WORDS), alpha);
    if (t->descriptor & IO_INHIBIT)
        note_status(t, tape_erase(t->vm, t->unit));
    else if (alpha && count == 1 && frames[0] == MARK_FRAME)
        note_status(t, tape_write_mark(t->vm, t->unit));
    else
        note_status(t, tape_write(t->vm, t->unit, frames, count, parity_of(t)));
    t->cycles = count * b5000_speeds(t->vm->state).tape_frame;
    free(frames);
}

static void interrogate(Transfer *t)
{
    note_status(t, unit_writable(t->vm, t->unit) ? TAPE_OK : TAPE_NO_RING);
}

static void start_rewind(Transfer *t)
{
    t->lingers = tape_position(t->vm, t->unit) * REWIND_FRAME_CYCLES;
    tape_rewind(t->vm, t->unit);
}

static void external_control(Transfer *t)
{
    if (t->descriptor & IO_ERASE)
        note_status(t, tape_erase(t->vm, t->unit));
    if (t->descriptor & IO_REWIND)
        start_rewind(t);
}

void b5000_tape(Transfer *t)
{
    t->result = with(t->result, IO_COUNT, 0);
    if (controls_tape(t->vm, t->descriptor))
        external_control(t);
    else if (t->descriptor & IO_READ)
        read_block(t);
    else if (!word_limit(t, 1))
        interrogate(t);
    else if (t->descriptor & IO_BACKWARD)
        start_rewind(t);
    else
        write_block(t);
}
