/* The IOM's data service: it packs a unit's frames into words, through the translator. */
#include "frontend/b7700/io/io.h"

#include <endian.h>
#include <string.h>

/* In memory. */
static unsigned frame_bits(const Job *job)
{
    return job->iocw & (IOCW_EIGHT | IOCW_ASCII) ? 8 : 6;
}

static unsigned word_frames(const Job *job)
{
    return (frame_bits(job) == 8 ? 6u : 8u) + (get(job->iocw, IOCW_TAGS) == TAGS_TRANSFERRED);
}

size_t b7700_buffer_frames(const Job *job)
{
    return get(job->buffer, BUFFER_WORDS) * word_frames(job) + get(job->buffer, BUFFER_CHARACTERS);
}

/* The frames of one word that are to move next. */
typedef struct {
    uint32_t address;
    unsigned first, count;
} Stretch;

/* It has no frames if the transfer is over. One that goes backward fills the buffer from its end.
 */
static Stretch next_stretch(Transfer *t, bool writing, size_t most)
{
    static const Word errors[] = {[FAILURE_ONE_BIT] = RESULT_CORRECTED,
                                  [FAILURE_TWO_BITS] = RESULT_TWO_BITS,
                                  [FAILURE_PARITY] = RESULT_DISPARITY};
    const Job *job = t->job;
    bool backward = job->iocw & IOCW_BACKWARD;
    size_t per_word = word_frames(job), total = b7700_buffer_frames(job);
    size_t left = (most < total ? most : total) - t->moved;
    if (!left || job->iocw & IOCW_NO_DATA)
        return (Stretch){0};
    size_t place = backward ? total - 1 - t->moved : t->moved, first = place % per_word;
    size_t count = backward ? first + 1 : per_word - first;
    uint32_t address = (uint32_t)(get(job->buffer, ADDRESS) + place / per_word) & ADDRESS_MASK;
    Word error = b7700_is_fitted(t->vm->state, iom_channel(job->iom), address)
                     ? errors[b7700_failure(t->vm, iom_channel(job->iom), address, writing)]
                     : RESULT_NO_MEMORY;
    t->result |= error;
    return (Stretch){address, (unsigned)first,
                     error & RESULT_EXCEPTION ? 0 : (unsigned)(count < left ? count : left)};
}

/* A tag that is transferred is the first frame of its word. */
static Field frame_field(const Job *job, Stretch stretch, unsigned index)
{
    unsigned bits = frame_bits(job),
             slot = job->iocw & IOCW_BACKWARD ? stretch.first - index : stretch.first + index;
    unsigned shift = 48 - bits * (slot + (get(job->iocw, IOCW_TAGS) != TAGS_TRANSFERRED));
    return (Field){shift, shift == 48 ? 3 : bits};
}

/* How many whole words at the start of a transfer need no translation and can meet no error, so
 * that they can move in bulk. */
static size_t plain_words(const Transfer *t, size_t most)
{
    const State *state = t->vm->state;
    size_t total = b7700_buffer_frames(t->job);
    size_t words = (most < total ? most : total) / word_frames(t->job);
    size_t first = get(t->job->buffer, ADDRESS), end = first + words;
    if (t->moved || t->job->iocw & (IOCW_TRANSLATE | IOCW_ASCII | IOCW_BACKWARD | IOCW_NO_DATA) ||
        frame_bits(t->job) != 8 || (state->fail_kind && state->fail_address - first < words))
        return 0;
    for (size_t page = first >> PAGE_SHIFT; page << PAGE_SHIFT < end; page++)
        if (!b7700_is_fitted(state, iom_channel(t->job->iom), (uint32_t)page << PAGE_SHIFT))
            return 0;
    return words;
}

/* A word's bytes are moved eight at once, the first highest. So the last word of a transfer, after
 * which there may be no room for that, is left to go a frame at a time. */
static void fetch_plain_words(Transfer *t, size_t most)
{
    size_t words = plain_words(t, most), per_word = word_frames(t->job);
    uint8_t *frames = words > 1 ? buffer_extend(&t->frames, words * per_word) : NULL;
    if (!frames)
        return;
    const Word *memory = t->vm->memory + get(t->job->buffer, ADDRESS);
    for (size_t i = 0; i + 1 < words; i++) {
        uint64_t bytes = htobe64(memory[i] << (64 - 8 * per_word));
        memcpy(frames + i * per_word, &bytes, sizeof bytes);
    }
    t->frames.size -= per_word;
    t->moved = (words - 1) * per_word;
}

/* It stops short of a protected word, which is then found a frame at a time. */
static void deposit_plain_words(Transfer *t, const uint8_t *frames, size_t count, Word tag)
{
    Vm *vm = t->vm;
    size_t words = plain_words(t, count), per_word = word_frames(t->job), i = 0;
    size_t first = get(t->job->buffer, ADDRESS);
    Word forbidden = t->job->iocw & IOCW_PROTECT ? PROTECTED : 0;
    for (; i + 1 < words && !(vm->memory[first + i] & forbidden); i++) {
        uint64_t bytes;
        memcpy(&bytes, frames + i * per_word, sizeof bytes);
        Word word = tag | (be64toh(bytes) >> (64 - 8 * per_word) & (TAG_BITS | INFORMATION));
        if (vm_has_alert(vm, first + i))
            vm_deposit(vm, first + i, word);
        else
            vm_store(vm, first + i, word);
    }
    t->moved += i * per_word;
}

bool b7700_fetch_through(Transfer *t, size_t most, int last, int other_last)
{
    for (Stretch stretch; (stretch = next_stretch(t, false, most)).count;) {
        uint8_t frames[9];
        unsigned count = 0;
        bool ended = false;
        for (; count < stretch.count && !ended; count++) {
            Field field = frame_field(t->job, stretch, count);
            frames[count] = b7700_translate(field.shift == 48 ? 0 : t->job->iocw, false,
                                            get32(t->vm->memory[stretch.address], field));
            ended = frames[count] == last || frames[count] == other_last;
        }
        buffer_add(&t->frames, frames, count);
        t->moved += count;
        if (ended)
            return !t->frames.failed;
    }
    return false;
}

void b7700_fetch_frames(Transfer *t, size_t most)
{
    fetch_plain_words(t, most);
    b7700_fetch_through(t, most, NO_FRAME, NO_FRAME);
}

/* What no frame fills of a word is cleared. */
void b7700_deposit_frames(Transfer *t, const uint8_t *frames, size_t count)
{
    static const Tag tags[] = {TAG_SINGLE, TAG_CONTROL, TAG_SINGLE, TAG_DOUBLE};
    Word iocw = t->job->iocw;
    deposit_plain_words(t, frames, count, TAGGED(tags[get(iocw, IOCW_TAGS)]));
    for (Stretch stretch; (stretch = next_stretch(t, true, count)).count;) {
        Word word = TAGGED(tags[get(iocw, IOCW_TAGS)]);
        if (t->vm->memory[stretch.address] & PROTECTED && iocw & IOCW_PROTECT) {
            t->result |= RESULT_PROTECTED;
            return;
        }
        for (unsigned i = 0; i < stretch.count; i++, t->moved++) {
            Field field = frame_field(t->job, stretch, i);
            unsigned frame = frames[iocw & IOCW_BACKWARD ? count - 1 - t->moved : t->moved];
            word = with(word, field, b7700_translate(field.shift == 48 ? 0 : iocw, true, frame));
        }
        vm_deposit(t->vm, stretch.address, word);
    }
}

Word b7700_progress(const Transfer *t)
{
    const Job *job = t->job;
    size_t words = t->moved / word_frames(job);
    uint64_t last = get(job->buffer, ADDRESS) +
                    (job->iocw & IOCW_BACKWARD ? get(job->buffer, BUFFER_WORDS) - words : words);
    return placed(RESULT_ADDRESS, last) | placed(RESULT_FRAMES, t->moved % word_frames(job));
}
