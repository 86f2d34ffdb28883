#include "frontend/b7700/exec/pointer.h"

void strings_pop_count(Strings *s, bool optional)
{
    Exec *e = s->e;
    s->has_count = true;
    s->count = optional && tag_of(peek(e, e->cpu->s)) == TAG_DESCRIPTOR ? UNCOUNTED
                                                                        : integer_of(e, pop(e));
    s->count = s->count < 0 ? 0 : s->count & ADDRESS_MASK;
}

static Pointer pop_pointer(Exec *e, bool may_be_operand)
{
    Item item = pop(e);
    Word word = item.high;
    if (may_be_operand && is_operand(word))
        return (Pointer){.item = item, .base = e->cpu->s + 1};
    require(e, tag_of(word) == TAG_DESCRIPTOR && get(word, SIZE) <= SIZE_ASCII);
    require_present(e, word);
    Pointer pointer = {.item = item, .size = get(word, SIZE) > SIZE_DOUBLE ? get32(word, SIZE) : 0};
    if (word & INDEXED) {
        pointer.word = get32(word, pointer.size ? WORD_INDEX : EXTENT);
        pointer.character = pointer.size ? get32(word, CHARACTER) : 0;
    }
    require(e, pointer.character < 48 / character_bits(pointer.size));
    return pointer;
}

void strings_pop_pointers(Strings *s, bool mixed)
{
    Pointer *source = &s->source, *destination = &s->destination;
    if (s->has_source)
        *source = pop_pointer(s->e, true);
    if (s->has_destination)
        *destination = pop_pointer(s->e, false);
    if (!s->by_words) {
        unsigned size = source->size        ? source->size
                        : destination->size ? destination->size
                                            : SIZE_EBCDIC;
        source->size = size;
        destination->size = destination->size ? destination->size : size;
    }
    source->bits = character_bits(source->size);
    destination->bits = character_bits(destination->size);
    require(s->e, mixed || source->bits == destination->bits);
}

static void push_pointer(Exec *e, const Pointer *pointer)
{
    Word word = pointer->item.high | INDEXED;
    if (is_operand(word))
        push_item(e, pointer->item);
    else if (!pointer->size)
        push(e, with(word, EXTENT, pointer->word));
    else
        push(e, with(with(with(word, SIZE, pointer->size), WORD_INDEX, pointer->word), CHARACTER,
                     pointer->character));
}

static Word pair_word(uint32_t base, uint32_t index)
{
    return PAIR_OF_STRING | placed(ADDRESS, base) | placed(EXTENT, index);
}

static void finish_pointer(Exec *e, unsigned pair, const Pointer *pointer, bool updating)
{
    e->cpu->pair[pair] = is_operand(pointer->item.high)
                             ? pair_word(pointer->base, 0)
                             : pair_word(get32(pointer->item.high, ADDRESS), pointer->word);
    if (updating)
        push_pointer(e, pointer);
}

void strings_finish(Strings *s, bool updating)
{
    uint32_t table = get32(s->other, ADDRESS);
    if (tag_of(s->other) == TAG_DESCRIPTOR)
        s->e->cpu->pair[PAIR_TABLE] = pair_word(table, element_address(s->other) - table);
    if (s->has_destination)
        finish_pointer(s->e, PAIR_DESTINATION, &s->destination, updating);
    if (s->has_source)
        finish_pointer(s->e, PAIR_SOURCE, &s->source, updating);
}

static uint32_t address_of(const Pointer *pointer)
{
    return get32(pointer->item.high, ADDRESS) + pointer->word;
}

void strings_check(Strings *s, const Pointer *pointer)
{
    Exec *e = s->e;
    if (is_operand(pointer->item.high) || !(peek(e, address_of(pointer)) & PROTECTED))
        return;
    uint32_t bottom = e->cpu->s;
    strings_finish(s, true);
    if (s->has_other && s->other_is_under)
        push(e, s->other);
    if (s->has_count)
        push(e, (Word)s->count);
    if (s->has_other && !s->other_is_under)
        push(e, s->other);
    e->cpu->status |= s->other_is_under ? DECIDED : 0;
    e->s = e->cpu->s;
    b7700_trap(e, SEGMENTED_ARRAY, 0, (e->s - bottom) & ADDRESS_MASK);
}

static unsigned left_in_word(const Pointer *pointer)
{
    return (pointer->bits == 8 ? 6 : pointer->bits == 6 ? 8 : 12) - pointer->character;
}

unsigned strings_run_length(const Strings *s)
{
    unsigned length = left_in_word(&s->source);
    if (s->has_destination) {
        if (!((address_of(&s->source) ^ address_of(&s->destination)) & ADDRESS_MASK))
            return 1;
        if (left_in_word(&s->destination) < length)
            length = left_in_word(&s->destination);
    }
    return s->count < length ? (unsigned)s->count : length;
}

static Field field_of(const Pointer *pointer, unsigned length)
{
    return (Field){48 - pointer->bits * (pointer->character + length), pointer->bits * length};
}

Word strings_look_at_run(Strings *s, const Pointer *pointer, unsigned length)
{
    if (is_operand(pointer->item.high))
        return get(pointer->item.high, field_of(pointer, length));
    Word word = peek(s->e, address_of(pointer));
    if (UNLIKELY(word & PROTECTED))
        strings_check(s, pointer);
    return get(word, field_of(pointer, length));
}

void strings_put_run(Strings *s, Word characters, unsigned length)
{
    Pointer *pointer = &s->destination;
    require_writable(s->e, pointer->item.high);
    Word word = peek(s->e, address_of(pointer));
    if (UNLIKELY(word & PROTECTED))
        strings_check(s, pointer);
    poke(s->e, address_of(pointer), with(word, field_of(pointer, length), characters));
    pointer_skip(pointer, length);
}

/* An operand is rotated left, so that its next character is always its first. */
static void rotate(Item *item, int64_t bits)
{
    bool wide = is_double(item->high);
    Wide value =
        (Wide)(item->high & INFORMATION) << 48 | ((wide ? item->low : item->high) & INFORMATION);
    unsigned places = (unsigned)((uint64_t)bits < 96 ? bits : (bits % 96 + 96) % 96);
    value = value << places | value >> (96 - places);
    item->high = (item->high & ~INFORMATION) | ((Word)(value >> 48) & INFORMATION);
    item->low = wide ? (Word)value & INFORMATION : 0;
}

void pointer_skip(Pointer *pointer, int64_t characters)
{
    if (is_operand(pointer->item.high)) {
        rotate(&pointer->item, characters * pointer->bits);
    } else if ((uint64_t)characters < left_in_word(pointer)) {
        pointer->character += (unsigned)characters;
    } else if (characters == left_in_word(pointer)) {
        pointer->character = 0;
        pointer->word++;
    } else {
        int64_t per_word = 48 / pointer->bits, place = pointer->character + characters;
        int64_t within = (place % per_word + per_word) % per_word;
        pointer->word += (uint32_t)((place - within) / per_word);
        pointer->character = (unsigned)within;
    }
}
