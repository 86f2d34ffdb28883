/* A channel's side of a transfer: words to and from memory, and their characters. */
#include "frontend/b5000/io/io.h"

void b5000_use_bcl(Transfer *t, bool reading)
{
    const Charset *from = reading ? &charset_bcl_external : &charset_bcl_internal;
    const Charset *to = reading ? &charset_bcl_internal : &charset_bcl_external;
    for (unsigned code = 0; code < 64; code++)
        t->codes[code] = (uint8_t)charset_code(to, (uint8_t)charset_glyph(from, code));
}

/* Steps to the next word, and says whether there was one at `address`. */
static bool advance(Transfer *t, uint32_t *address)
{
    const State *state = t->vm->state;
    bool backward = is_tape(t->unit) && t->descriptor & IO_BACKWARD;
    *address = t->latest = t->address;
    if (t->address >= state->memory_words)
        t->result |= IO_BAD_ADDRESS;
    else
        t->address += backward ? UINT32_MAX : 1;
    return *address < state->memory_words;
}

Word b5000_fetch_word(Transfer *t)
{
    uint32_t address;
    return advance(t, &address) ? t->vm->memory[address] : 0;
}

void b5000_deposit_word(Transfer *t, Word word)
{
    uint32_t address;
    if (advance(t, &address))
        vm_deposit(t->vm, address, word);
}

size_t b5000_fetch_characters(Transfer *t, uint8_t *characters, size_t words, bool to_mark)
{
    size_t count = 0;
    while (count < 8 * words) {
        Word word = b5000_fetch_word(t);
        if (t->result & IO_BAD_ADDRESS)
            break;
        for (unsigned i = 0; i < 8; i++) {
            unsigned code = get32(word, character_field(i));
            if (to_mark && code == GROUP_MARK)
                return count;
            characters[count++] = t->codes[code];
        }
    }
    return count;
}

void b5000_deposit_characters(Transfer *t, const uint8_t *characters, size_t count, size_t words,
                              bool mark)
{
    for (size_t at = 0; at < count + mark && at < 8 * words;) {
        Word word = 0;
        for (unsigned i = 0; i < 8; i++, at++)
            word = word << 6 | (at < count            ? t->codes[characters[at] & 077]
                                : at == count && mark ? GROUP_MARK
                                                      : 0u);
        b5000_deposit_word(t, word);
    }
}
