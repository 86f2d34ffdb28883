/* The scanner's supply of characters, from cards and from the texts of DEFINEs. */
#include "algol/language/parse/scanner.h"

#include "devices/charset.h"

/* Moves on from a text or card that is used up. False at the end of the source. */
static bool refill(Scanner *scanner)
{
    ScanPosition *position = &scanner->position;
    while (position->next == position->end) {
        const Expansion *expansion = position->expansion;
        if (expansion) {
            *position = (ScanPosition){expansion->next, expansion->end, position->cards_begun,
                                       expansion->outer};
        } else if (position->cards_begun < scanner->source->cards.count) {
            const SourceCard *card = scanner->source->cards.items[position->cards_begun++];
            position->next = card->columns;
            position->end = card->length ? card->columns + card->length : card->columns;
        } else {
            return false;
        }
    }
    return true;
}

uint32_t scanner_find_next(Scanner *scanner)
{
    if (!refill(scanner))
        return 0;
    uint32_t character = *scanner->position.next;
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

Location scanner_location(Scanner *scanner)
{
    const ScanPosition *position = &scanner->position;
    bool ended = !refill(scanner);
    if (position->expansion)
        return position->expansion->at;
    if (!position->cards_begun)
        return (Location){0};
    const SourceCard *card = scanner->source->cards.items[position->cards_begun - 1];
    uint32_t column = card->length - (uint32_t)(position->end - position->next);
    while (ended && column && card->columns[column - 1] == ' ')
        column--;
    return (Location){card->file, card->line, column + 1};
}

bool scanner_skip_remark(Scanner *scanner)
{
    if (scanner_peek(scanner) != '%' || scanner->position.expansion)
        return false;
    scanner->position.next = scanner->position.end;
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
    ScanPosition *position = &scanner->position;
    unsigned depth = position->expansion ? position->expansion->depth : 0;
    if (depth == DEEPEST_EXPANSION)
        compile_fatal(scanner->compilation, at,
                      "DEFINEs are expanded more than %d deep here; does one use itself?",
                      DEEPEST_EXPANSION);
    Expansion *expansion = COMPILATION_NEW(scanner->compilation, Expansion);
    *expansion = (Expansion){position->next, position->end, at, position->expansion, depth + 1};
    *position = (ScanPosition){text->characters, text->characters + text->length,
                               position->cards_begun, expansion};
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
