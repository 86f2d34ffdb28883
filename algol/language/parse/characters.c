/* The scanner's supply of characters, from cards and from the texts of DEFINEs. */
#include "algol/language/parse/scanner.h"

#include "devices/charset.h"

/* Moves on from a text or card that is used up, and gives the card, if cards are being read. */
static const SourceCard *settle(Scanner *scanner)
{
    ScanPosition *position = &scanner->position;
    while (position->expansion.text) {
        if (position->expansion.next < position->expansion.text->length)
            return NULL;
        position->expansion = *position->expansion.outer;
    }
    for (; position->card < scanner->source->cards.count; position->card++, position->column = 0) {
        const SourceCard *card = scanner->source->cards.items[position->card];
        if (position->column < card->length)
            return card;
    }
    return NULL;
}

uint32_t scanner_peek(Scanner *scanner)
{
    const SourceCard *card = settle(scanner);
    const Expansion *expansion = &scanner->position.expansion;
    if (expansion->text)
        return expansion->text->characters[expansion->next];
    if (!card)
        return 0;
    uint32_t character = card->columns[scanner->position.column];
    switch (character) {
    case U'“':
    case U'”':
        return '"';
    case U'−':
        return '-';
    case 0xA0: /* a blank that does not break */
        return ' ';
    default:
        return character < ' ' ? ' ' : character;
    }
}

void scanner_advance(Scanner *scanner)
{
    if (settle(scanner))
        scanner->position.column++;
    else if (scanner->position.expansion.text)
        scanner->position.expansion.next++;
}

Location scanner_location(Scanner *scanner)
{
    const SourceCard *card = settle(scanner);
    const List *cards = &scanner->source->cards;
    if (card)
        return (Location){card->file, card->line, scanner->position.column + 1};
    if (scanner->position.expansion.text)
        return scanner->position.expansion.at;
    if (!cards->count)
        return (Location){0};
    card = cards->items[cards->count - 1];
    uint32_t end = card->length;
    while (end && card->columns[end - 1] == ' ')
        end--;
    return (Location){card->file, card->line, end + 1};
}

bool scanner_skip_remark(Scanner *scanner)
{
    const SourceCard *card = settle(scanner);
    if (!card || card->columns[scanner->position.column] != '%')
        return false;
    scanner->position.column = card->length;
    return true;
}

void scanner_skip_blanks(Scanner *scanner)
{
    do {
        while (scanner_peek(scanner) == ' ')
            scanner_advance(scanner);
    } while (scanner_skip_remark(scanner));
}

void scanner_expand(Scanner *scanner, const DefineText *text, Location at)
{
    Expansion *outer = COMPILATION_NEW(scanner->compilation, Expansion);
    *outer = scanner->position.expansion;
    if (outer->depth == DEEPEST_EXPANSION)
        compile_fatal(scanner->compilation, at,
                      "DEFINEs are expanded more than %d deep here; does one use itself?",
                      DEEPEST_EXPANSION);
    scanner->position.expansion = (Expansion){text, 0, at, outer, outer->depth + 1};
    scanner->expanded += text->length;
    if (scanner->expanded > MOST_EXPANDED_CHARACTERS)
        compile_fatal(scanner->compilation, at,
                      "the program's DEFINEs expand to more than %d characters",
                      MOST_EXPANDED_CHARACTERS);
}

char scanner_glyph(uint32_t character)
{
    int code = charset_code(&charset_bcl_internal, character == '_' ? '~' : character);
    return (char)(code < 0 ? '\0' : charset_glyph(&charset_bcl_internal, (unsigned)code));
}
