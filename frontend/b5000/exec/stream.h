/* Character mode's two strings. The source is at M, G and H, and its word is kept in A. The
 * destination is at S, K and V, and its word is kept in B and written back on leaving it. */
#ifndef CORELIFT_FRONTEND_B5000_EXEC_STREAM_H
#define CORELIFT_FRONTEND_B5000_EXEC_STREAM_H

#include "frontend/b5000/exec/exec.h"

typedef enum {
    SOURCE,
    DESTINATION
} Side;

enum {
    PLACE_MASK = 0777777 /* a place is a word and a character */
};

static inline Field character_pointer(Side side)
{
    return side == SOURCE ? G_FIELD : K_FIELD;
}

static inline Field bit_pointer(Side side)
{
    return side == SOURCE ? H_FIELD : V_FIELD;
}

static inline uint32_t *word_pointer(Exec *e, Side side)
{
    return side == SOURCE ? &e->cpu.m : &e->cpu.s;
}

static inline unsigned character_index(const Exec *e, Side side)
{
    return get32(e->cpu.pointers, character_pointer(side));
}

static inline void release_word(Exec *e, Side side)
{
    if (side == DESTINATION && e->cpu.brof)
        poke(e, e->cpu.s, e->cpu.b);
    *(side == SOURCE ? &e->cpu.arof : &e->cpu.brof) = false;
}

static inline Word *held_word(Exec *e, Side side)
{
    uint32_t *full = side == SOURCE ? &e->cpu.arof : &e->cpu.brof;
    Word *word = side == SOURCE ? &e->cpu.a : &e->cpu.b;
    if (!*full)
        *word = peek(e, *word_pointer(e, side));
    *full = true;
    return word;
}

static inline void set_pointer(Exec *e, Side side, uint32_t word, unsigned character, unsigned bit)
{
    *word_pointer(e, side) = word & ADDRESS_MASK;
    e->cpu.pointers =
        with(with(e->cpu.pointers, character_pointer(side), character), bit_pointer(side), bit);
}

/* Moves to the first bit of another character. */
static inline void skip(Exec *e, Side side, int characters)
{
    uint32_t word = *word_pointer(e, side);
    uint32_t place = ((word << 3 | character_index(e, side)) + (uint32_t)characters) & PLACE_MASK;
    if (place >> 3 != word)
        release_word(e, side);
    set_pointer(e, side, place >> 3, place, 0);
}

static inline void align_character(Exec *e, Side side)
{
    if (get(e->cpu.pointers, bit_pointer(side)))
        skip(e, side, 1);
}

static inline void align_word(Exec *e, Side side)
{
    if (character_index(e, side) || get(e->cpu.pointers, bit_pointer(side)))
        skip(e, side, 8 - (int)character_index(e, side));
}

static inline unsigned current_character(Exec *e, Side side)
{
    return get32(*held_word(e, side), character_field(character_index(e, side)));
}

static inline unsigned take_character(Exec *e, Side side)
{
    unsigned character = current_character(e, side);
    skip(e, side, 1);
    return character;
}

static inline void set_character(Exec *e, unsigned character)
{
    Word *word = held_word(e, DESTINATION);
    *word = with(*word, character_field(character_index(e, DESTINATION)), character);
}

static inline void put_character(Exec *e, unsigned character)
{
    set_character(e, character);
    skip(e, DESTINATION, 1);
}

static inline void skip_bits(Exec *e, Side side, unsigned bits)
{
    bits += 6 * character_index(e, side) + get32(e->cpu.pointers, bit_pointer(side));
    if (bits >= 48)
        release_word(e, side);
    set_pointer(e, side, *word_pointer(e, side) + bits / 48, bits % 48 / 6, bits % 6);
}

/* Takes an address from an operand, or from a descriptor, which means its first character. */
static inline void point_at(Exec *e, Side side, Word word)
{
    set_pointer(e, side, get32(word, C_FIELD), is_operand(word) ? get32(word, CHARACTER_FIELD) : 0,
                0);
    if (!is_operand(word))
        is_present(e, word);
}

#endif
