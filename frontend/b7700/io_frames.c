/* The IOM's data service: it packs a unit's frames into words, and translates them. */
#include "frontend/b7700/io.h"

/* In memory. */
static unsigned frame_bits(const Job *job)
{
    return job->iocw & (IOCW_EIGHT | IOCW_ASCII) ? 8 : 6;
}

static unsigned word_frames(const Job *job)
{
    return 48 / frame_bits(job) + (get(job->iocw, IOCW_TAGS) == TAGS_TRANSFERRED);
}

size_t b7700_buffer_frames(const Job *job)
{
    return get(job->buffer, BUFFER_WORDS) * word_frames(job) + get(job->buffer, BUFFER_CHARACTERS);
}

/* Table IV-1-4. */
static uint8_t translated(Word iocw, bool input, unsigned code)
{
    bool translates = iocw & IOCW_TRANSLATE, ascii = iocw & IOCW_ASCII, eight = iocw & IOCW_EIGHT;
    if (!translates && !ascii)
        return (uint8_t)code;
    const Charset *from = translates ? &charset_ascii : &charset_ebcdic;
    const Charset *to = translates ? &charset_ebcdic : &charset_ascii;
    if (translates && !(ascii && eight)) {
        const Charset *inside = ascii   ? &charset_ascii
                                : eight ? &charset_ebcdic
                                        : &charset_bcl_internal;
        from = input ? &charset_bcl_external : inside;
        to = input ? inside : &charset_bcl_external;
    }
    int result = charset_code(to, (uint8_t)charset_glyph(from, code));
    return (uint8_t)(result < 0 ? charset_code(to, '?') : result);
}

/* Where the next frame lies. A transfer that goes backward fills the buffer from its end. */
static bool locate(Transfer *t, bool writing, uint32_t *address, Field *field)
{
    static const Word errors[] = {[FAILURE_ONE_BIT] = RESULT_CORRECTED,
                                  [FAILURE_TWO_BITS] = RESULT_TWO_BITS,
                                  [FAILURE_PARITY] = RESULT_DISPARITY};
    const Job *job = t->job;
    unsigned bits = frame_bits(job), per_word = word_frames(job);
    size_t total = b7700_buffer_frames(job);
    if (t->moved == total || job->iocw & IOCW_NO_DATA)
        return false;
    size_t place = job->iocw & IOCW_BACKWARD ? total - 1 - t->moved : t->moved;
    unsigned shift = (per_word - 1 - (unsigned)(place % per_word)) * bits;
    *address = (uint32_t)(get(job->buffer, ADDRESS) + place / per_word) & ADDRESS_MASK;
    *field = (Field){shift, shift == 48 ? 3 : bits};
    Word error = b7700_is_fitted(t->vm->state, 0, *address)
                     ? errors[b7700_failure(t->vm, 0, *address, writing)]
                     : RESULT_NO_MEMORY;
    t->result |= error;
    return !(error & RESULT_EXCEPTION);
}

void b7700_fetch_frames(Transfer *t, size_t most)
{
    uint32_t address;
    Field field;
    for (; t->moved < most && locate(t, false, &address, &field); t->moved++)
        buffer_add_byte(&t->frames, translated(field.shift == 48 ? 0 : t->job->iocw, false,
                                               get32(t->vm->memory[address], field)));
}

/* A word is cleared, and given its tag, when its first frame arrives. */
void b7700_deposit_frames(Transfer *t, const uint8_t *frames, size_t count)
{
    static const Tag tags[] = {TAG_SINGLE, TAG_CONTROL, TAG_SINGLE, TAG_DOUBLE};
    Word iocw = t->job->iocw;
    uint32_t address, last = MEMORY_WORDS;
    Field field;
    for (; t->moved < count && locate(t, true, &address, &field); t->moved++, last = address) {
        Word word = t->vm->memory[address];
        unsigned frame = frames[iocw & IOCW_BACKWARD ? count - 1 - t->moved : t->moved];
        if (address != last && word & PROTECTED && iocw & IOCW_PROTECT) {
            t->result |= RESULT_PROTECTED;
            return;
        }
        if (address != last)
            word = TAGGED(tags[get(iocw, IOCW_TAGS)]);
        vm_deposit(t->vm, address,
                   with(word, field, translated(field.shift == 48 ? 0 : iocw, true, frame)));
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
