/* The string operators. */
#include "frontend/b7700/exec/pointer.h"

static void pass_source(Strings *s, unsigned length)
{
    pointer_skip(&s->source, length);
    s->count -= length;
    s->e->cycles += (uint64_t)CHARACTER_CLOCKS * length;
}

static void end_while(Strings *s, Op op)
{
    set_flag(s->e, TRUE_FALSE, s->count == 0);
    strings_finish(s, updates(op));
    if (updates(op))
        push(s->e, (Word)s->count);
}

/* Transfer or scan while a relation to a delimiter holds. */
void b7700_exec_while(Exec *e, Op op, Word n)
{
    (void)n;
    Strings s = {e, .has_source = true, .has_destination = !has_flag(op, ONLY_SCANS),
                 .has_other = true, .other = pop_operand(e).high & INFORMATION};
    strings_pop_count(&s, true);
    strings_pop_pointers(&s, false);
    require(e, !is_double(s.source.item.high));
    unsigned relation = relation_of(op), bits = s.source.bits;
    for (unsigned left = 0; s.count && !left;) {
        unsigned length = left = strings_run_length(&s);
        Word run = strings_look_at_run(&s, &s.source, length);
        while (left && relation_holds(relation, run >> bits * (left - 1) & ones(bits),
                                      s.other & ones(bits)))
            left--;
        if (s.has_destination && left < length)
            strings_put_run(&s, run >> bits * left, length - left);
        pass_source(&s, length - left);
    }
    end_while(&s, op);
}

static Word table_word(Exec *e, Word table, unsigned index)
{
    Word word = load(e, element_address(table) + index);
    if (word & PROTECTED)
        b7700_trap(e, MEMORY_PROTECT, 0, table);
    return word;
}

/* The same for a table of bits, 32 to a word; and translation, by a table of characters. */
void b7700_exec_table(Exec *e, Op op, Word n)
{
    (void)n;
    unsigned code = b7700_ops[op].code;
    Strings s = {e, .has_source = true, .has_destination = !has_flag(op, ONLY_SCANS),
                 .has_other = true, .other = pop(e).high};
    require(e, tag_of(s.other) == TAG_DESCRIPTOR);
    require_present(e, s.other);
    strings_pop_count(&s, op != OP_TRNS);
    strings_pop_pointers(&s, op == OP_TRNS);
    for (; s.count; pass_source(&s, 1)) {
        unsigned character = strings_look(&s, &s.source);
        if (op == OP_TRNS)
            character = table_word(e, s.other, character / 4) >> (24 - 8 * (character % 4)) & 0xFF;
        else if ((table_word(e, s.other, character / 32) >> (31 - character % 32) & 1) !=
                 (code & 1))
            break;
        if (s.has_destination)
            strings_put(&s, character);
    }
    if (op == OP_TRNS)
        strings_finish(&s, true);
    else
        end_while(&s, op);
}

void b7700_exec_transfer(Exec *e, Op op, Word n)
{
    (void)n;
    Strings s = {e, .has_source = true, .has_destination = true};
    strings_pop_count(&s, true);
    strings_pop_pointers(&s, false);
    while (s.count) {
        unsigned length = strings_run_length(&s);
        strings_put_run(&s, strings_look_at_run(&s, &s.source, length), length);
        pass_source(&s, length);
    }
    set_flag(e, TRUE_FALSE, true);
    strings_finish(&s, updates(op));
}

/* The relation is of the destination to the source. */
void b7700_exec_collate(Exec *e, Op op, Word n)
{
    (void)n;
    Strings s = {e, .has_source = true, .has_destination = true};
    strings_pop_count(&s, false);
    strings_pop_pointers(&s, false);
    bool empty = !s.count;
    while (s.count && (updates(op) || !(e->cpu->status & DECIDED))) {
        unsigned length = strings_run_length(&s);
        Word source = strings_look_at_run(&s, &s.source, length);
        Word destination = strings_look_at_run(&s, &s.destination, length);
        if (source != destination && !(e->cpu->status & DECIDED)) {
            set_flag(e, TRUE_FALSE, relation_holds(relation_of(op), destination, source));
            set_flag(e, DECIDED, true);
            /* The characters after the first that differs have not been passed. */
            length -= (unsigned)(63 - __builtin_clzll(source ^ destination)) / s.source.bits;
        }
        pointer_skip(&s.destination, length);
        pass_source(&s, length);
    }
    if (!(e->cpu->status & DECIDED))
        set_flag(e, TRUE_FALSE, !empty && relation_holds(relation_of(op), 0, 0));
    set_flag(e, DECIDED, false);
    strings_finish(&s, updates(op));
}

static void align(Pointer *pointer)
{
    pointer->word += pointer->character != 0;
    pointer->character = 0;
}

/* Copies words for as long as there is nothing to interrupt it, with few checks for each. */
static void copy_plain_words(Strings *s, Word forbidden)
{
    Exec *e = s->e;
    uint32_t from = get32(s->source.item.high, ADDRESS) + s->source.word;
    uint32_t to = get32(s->destination.item.high, ADDRESS) + s->destination.word, done = 0;
    if (is_operand(s->source.item.high) || s->destination.item.high & READ_ONLY ||
        (from > to ? from : to) + s->count > e->cpu->limit)
        return;
    for (; done < s->count && !((e->memory[from + done] | e->memory[to + done]) & forbidden);
         done++)
        vm_store(e->vm, to + done, e->memory[from + done]);
    e->cycles += (uint64_t)2 * REFERENCE_CLOCKS * done;
    s->source.word += done;
    s->destination.word += done;
    s->count -= done;
}

/* Words keep their tags. */
void b7700_exec_words(Exec *e, Op op, Word n)
{
    (void)n;
    Strings s = {e, .has_source = true, .has_destination = true, .by_words = true};
    Pointer *source = &s.source, *destination = &s.destination;
    strings_pop_count(&s, false);
    strings_pop_pointers(&s, true);
    align(source);
    align(destination);
    copy_plain_words(&s, op == OP_TWSD || op == OP_TWSU ? PROTECTED : 0);
    for (; s.count; s.count--, source->word++, destination->word++) {
        require_writable(e, destination->item.high);
        if (op == OP_TWSD || op == OP_TWSU) {
            strings_check(&s, source);
            strings_check(&s, destination);
        }
        bool given = is_operand(source->item.high);
        store(e, get32(destination->item.high, ADDRESS) + destination->word,
              given ? source->item.high
                    : load(e, get32(source->item.high, ADDRESS) + source->word));
        if (given)
            pointer_skip(source, 48 / source->bits);
    }
    strings_finish(&s, updates(op));
}

/* Reads a few characters. It has nothing to show for a part of them, so if it is interrupted it
 * starts again from the first. */
static void read_field(Strings *s, Pointer moving, unsigned characters[24])
{
    for (int64_t i = 0; i < s->count; i++, pointer_skip(&moving, 1))
        characters[i] = strings_look(s, &moving);
    s->e->cycles += CHARACTER_CLOCKS * (uint64_t)s->count;
    s->source = moving;
}

static Item bits_item(Wide value, bool wide)
{
    return wide ? (Item){TAGGED(TAG_DOUBLE) | (Word)(value >> 48), (Word)value & INFORMATION}
                : (Item){(Word)value, 0};
}

void b7700_exec_isolate(Exec *e, Op op, Word n)
{
    (void)op, (void)n;
    Strings s = {e, .has_source = true};
    unsigned characters[24];
    Wide value = 0;
    strings_pop_count(&s, false);
    strings_pop_pointers(&s, false);
    require(e, s.count * s.source.bits <= 96);
    read_field(&s, s.source, characters);
    for (int64_t i = 0; i < s.count; i++)
        value = value << s.source.bits | characters[i];
    push_item(e, bits_item(value, s.count * s.source.bits > 48));
    strings_finish(&s, false);
}

/* Pack, and input convert. A string of 4-bit digits may start with a sign, which is not counted. */
void b7700_exec_pack(Exec *e, Op op, Word n)
{
    (void)n;
    Strings s = {e, .has_source = true};
    unsigned characters[24];
    bool converts = op == OP_ICVD || op == OP_ICVU;
    Wide value = 0;
    strings_pop_count(&s, false);
    strings_pop_pointers(&s, false);
    require(e, s.count <= (converts ? 23 : 24));
    Pointer first = s.source;
    unsigned sign = s.count && first.bits == 4 ? strings_look(&s, &first) : 0;
    bool negative = sign == 0xD;
    pointer_skip(&first, sign > 9);
    read_field(&s, first, characters);
    for (int64_t i = 0; i < s.count; i++) {
        if (first.bits > 4)
            negative = (characters[i] & 0xF0) == minus_zone(&first);
        value = value * (converts ? 10 : 16) + (characters[i] & 15);
    }
    Number number = {value, 0, negative};
    bool wide = s.count > 12 || (converts && value >= INTEGER_LIMIT);
    set_flag(e, TRUE_FALSE, converts ? !wide : negative);
    push_item(e, !converts ? bits_item(value, wide)
                 : wide    ? b7700_double(number, true)
                           : (Item){b7700_single(number, true, true), 0});
    strings_finish(&s, op == OP_PACU || op == OP_ICVU);
}

/* The digits are the source, so that what is left of them goes back on the stack. */
void b7700_exec_unpack(Exec *e, Op op, Word n)
{
    (void)n;
    Strings s = {e, .has_destination = true};
    bool is_signed = op == OP_USND || op == OP_USNU,
         negative = is_signed && e->cpu->status & EXTERNAL_SIGN;
    strings_pop_count(&s, false);
    require(e, s.count <= 24);
    Item digits = pop_operand(e);
    s.source.size = get(peek(e, e->cpu->s), SIZE) > SIZE_DOUBLE ? 0 : SIZE_BCL;
    strings_pop_pointers(&s, true);
    s.source = (Pointer){.item = digits, .base = e->cpu->s + 2, .size = SIZE_DIGITS, .bits = 4};
    s.has_source = true;
    if (is_signed && s.destination.bits == 4 && s.count && !(e->cpu->status & DECIDED)) {
        strings_put(&s, negative ? 0xD : 0xC);
        set_flag(e, DECIDED, true);
    }
    for (; s.count; pass_source(&s, 1))
        strings_put(&s, strings_look(&s, &s.source) |
                            (negative && s.count == 1 ? minus_zone : digit_zone)(&s.destination));
    set_flag(e, DECIDED, false);
    s.has_source = false;
    strings_finish(&s, updates(op));
}
