/* Words, numbers, strings, signs and comments. */
#include "algol/language/parse/scanner.h"

#include <string.h>

enum {
    LONGEST_NUMBER = 255
};

static bool is_digit(uint32_t character)
{
    return character >= '0' && character <= '9';
}

static bool continues_word(const Scanner *scanner, uint32_t character)
{
    return is_letter(character) || is_digit(character) ||
           (character == '_' && scanner->source->underscore_is_letter);
}

static bool accept(Scanner *scanner, uint32_t character)
{
    if (scanner_peek(scanner) != character)
        return false;
    scanner_advance(scanner);
    return true;
}

/* The character so many after the next. */
static uint32_t peek_beyond(Scanner *scanner, unsigned distance)
{
    Scanner ahead = *scanner;
    while (distance--)
        scanner_advance(&ahead);
    return scanner_peek(&ahead);
}

Name *scanner_word(Scanner *scanner)
{
    char text[LONGEST_WORD + 1];
    size_t length = 0;
    if (!is_letter(scanner_peek(scanner)))
        return NULL;
    for (; continues_word(scanner, scanner_peek(scanner)); scanner_advance(scanner))
        if (length < LONGEST_WORD)
            text[length++] = (char)scanner_peek(scanner);
    text[length] = '\0';
    return name_of(scanner->compilation, text);
}

void scanner_skip_comment(Scanner *scanner, Location at)
{
    while (!accept(scanner, ';')) {
        if (!scanner_peek(scanner))
            compile_fatal(scanner->compilation, at, "this COMMENT has no ';' to end it");
        scanner_advance(scanner);
    }
}

static void skip_after_end(Scanner *scanner, bool ends_program)
{
    for (bool first = true;; first = false) {
        scanner_skip_blanks(scanner);
        ScanPosition before = scanner->position;
        Location at = scanner_location(scanner);
        uint32_t character = scanner_peek(scanner);
        if (!character || character == ';' || (character == '.' && (first || ends_program)))
            return;
        const Name *word = scanner_word(scanner);
        if (word && !strcmp(word->text, "COMMENT")) {
            scanner_skip_comment(scanner, at);
        } else if (word && (!strcmp(word->text, "END") || !strcmp(word->text, "ELSE") ||
                            !strcmp(word->text, "UNTIL"))) {
            scanner->position = before;
            return;
        } else if (!word) {
            if (character == ':' && peek_beyond(scanner, 1) == '=')
                compile_note(scanner->compilation, at,
                             "this is part of the comment after an END; is a ';' missing?");
            scanner_advance(scanner);
        }
    }
}

void scanner_skip_end_comment(Scanner *scanner)
{
    skip_after_end(scanner, false);
}

void scanner_skip_last_comment(Scanner *scanner)
{
    skip_after_end(scanner, true);
}

/* Whether a name is next, and then what follows the name of a procedure. */
static bool heading_follows(Scanner ahead)
{
    scanner_skip_blanks(&ahead);
    bool named = scanner_word(&ahead) != NULL;
    scanner_skip_blanks(&ahead);
    return named && (scanner_peek(&ahead) == '(' || scanner_peek(&ahead) == ';');
}

bool scanner_find_begin(Scanner *scanner)
{
    for (;;) {
        scanner_skip_blanks(scanner);
        ScanPosition before = scanner->position;
        Location at = scanner_location(scanner);
        if (!scanner_peek(scanner))
            return false;
        const Name *word = scanner_word(scanner);
        if (!word) {
            scanner_advance(scanner);
        } else if (!strcmp(word->text, "COMMENT")) {
            scanner_skip_comment(scanner, at);
        } else if (!strcmp(word->text, "BEGIN")) {
            scanner->position = before;
            return true;
        } else if (!strcmp(word->text, "PROCEDURE") && heading_follows(*scanner)) {
            compile_note(scanner->compilation, at,
                         "all before the first BEGIN is skipped, this heading too; a procedure "
                         "must be declared within a program");
        }
    }
}

/* On cards the first character always belongs to the string, so that """ is a quote. A modern
 * string may be empty, and ends with its line. */
uint32_t scanner_string(Scanner *scanner, uint32_t *characters)
{
    Location at = scanner_location(scanner);
    uint32_t length = 0;
    scanner_advance(scanner);
    ScanPosition start = scanner->position;
    bool modern = scanner->source->modern;
    if (modern && peek_beyond(scanner, 1) != '"' && accept(scanner, '"'))
        return 0;
    do {
        uint32_t character = scanner_peek(scanner);
        if (!character || length == LONGEST_STRING ||
            (modern && scanner->position.cards_begun != start.cards_begun)) {
            compile_error(scanner->compilation, at, "this string has no closing quote");
            scanner->position = start;
            while (scanner_peek(scanner) && scanner->position.cards_begun == start.cards_begun &&
                   scanner_peek(scanner) != ';')
                scanner_advance(scanner);
            return 0;
        }
        characters[length++] = character;
        scanner_advance(scanner);
    } while (!accept(scanner, '"'));
    return length;
}

static Token string_token(Scanner *scanner, Location at)
{
    uint32_t characters[LONGEST_STRING];
    uint32_t length = scanner_string(scanner, characters);
    char *text = compilation_allocate(scanner->compilation, length + 1);
    for (uint32_t i = 0; i < length; i++) {
        /* The operators of CODE name things, and names may have underscores. */
        bool in_name = scanner->source->system && characters[i] == '_';
        text[i] = (char)(in_name ? '_' : scanner_glyph(characters[i]));
        if (text[i])
            continue;
        text[i] = '?';
        compile_note(scanner->compilation, at,
                     "this string has a character that the machine lacks, which becomes '?'");
    }
    return (Token){TOKEN_STRING, at, NULL, text};
}

typedef struct {
    char text[LONGEST_NUMBER + 1];
    size_t length;
} NumberText;

static void take(Scanner *scanner, NumberText *number, char character)
{
    if (number->length == LONGEST_NUMBER)
        compile_fatal(scanner->compilation, scanner_location(scanner),
                      "a number may have at most %d characters", LONGEST_NUMBER);
    number->text[number->length++] = character;
    scanner_advance(scanner);
}

static void take_digits(Scanner *scanner, NumberText *number)
{
    while (is_digit(scanner_peek(scanner)))
        take(scanner, number, (char)scanner_peek(scanner));
}

static bool is_sign(uint32_t character)
{
    return character == '+' || character == '-';
}

static bool is_exponent_mark(uint32_t character)
{
    return character == '@' || character == U'⏨';
}

/* Modern source may also write 1.5e-3. */
static bool exponent_follows(Scanner *scanner)
{
    uint32_t character = scanner_peek(scanner);
    if (!scanner->source->modern || (character != 'e' && character != 'E'))
        return is_exponent_mark(character);
    return is_digit(peek_beyond(scanner, is_sign(peek_beyond(scanner, 1)) ? 2 : 1));
}

static Token number_token(Scanner *scanner, Location at)
{
    NumberText number = {{0}, 0};
    take_digits(scanner, &number);
    if (scanner_peek(scanner) == '.' && peek_beyond(scanner, 1) != '[') {
        take(scanner, &number, '.');
        take_digits(scanner, &number);
    }
    ScanPosition end = scanner->position;
    scanner_skip_blanks(scanner);
    if (!is_exponent_mark(scanner_peek(scanner)))
        scanner->position = end;
    if (exponent_follows(scanner)) {
        take(scanner, &number, '@');
        scanner_skip_blanks(scanner);
        if (is_sign(scanner_peek(scanner)))
            take(scanner, &number, (char)scanner_peek(scanner));
        scanner_skip_blanks(scanner);
        if (!is_digit(scanner_peek(scanner)))
            compile_error(scanner->compilation, at, "this number's exponent has no digits");
        take_digits(scanner, &number);
    }
    return (Token){TOKEN_NUMBER, at, NULL, compilation_copy(scanner->compilation, number.text)};
}

/* A sign of two characters comes before any that is its first alone. */
static const struct {
    uint32_t first, second;
    TokenKind kind;
} signs[] = {
    {';', 0, TOKEN_SEMICOLON},
    {',', 0, TOKEN_COMMA},
    {'(', 0, TOKEN_OPEN},
    {')', 0, TOKEN_CLOSE},
    {'[', 0, TOKEN_OPEN_BRACKET},
    {']', 0, TOKEN_CLOSE_BRACKET},
    {':', '=', TOKEN_ASSIGN},
    {':', 0, TOKEN_COLON},
    {'~', 0, TOKEN_ASSIGN},
    {'_', 0, TOKEN_ASSIGN},
    {U'←', 0, TOKEN_ASSIGN},
    {'.', 0, TOKEN_PERIOD},
    {'#', 0, TOKEN_HASH},
    {'&', 0, TOKEN_AMPERSAND},
    {'+', 0, TOKEN_PLUS},
    {'-', 0, TOKEN_MINUS},
    {'|', 0, TOKEN_TIMES},
    {U'×', 0, TOKEN_TIMES},
    {'/', 0, TOKEN_SLASH},
    {U'÷', 0, TOKEN_DIV},
    {'*', '*', TOKEN_POWER},
    {'*', 0, TOKEN_STAR},
    {'^', 0, TOKEN_POWER},
    {U'↑', 0, TOKEN_POWER},
    {'<', '=', TOKEN_LESS_OR_EQUAL},
    {'<', '>', TOKEN_NOT_EQUAL},
    {'<', 0, TOKEN_LESS},
    {'{', 0, TOKEN_LESS_OR_EQUAL},
    {U'≤', 0, TOKEN_LESS_OR_EQUAL},
    {'=', 0, TOKEN_EQUAL},
    {'!', '=', TOKEN_NOT_EQUAL},
    {'!', 0, TOKEN_NOT_EQUAL},
    {U'≠', 0, TOKEN_NOT_EQUAL},
    {'>', '=', TOKEN_GREATER_OR_EQUAL},
    {'>', 0, TOKEN_GREATER},
    {'}', 0, TOKEN_GREATER_OR_EQUAL},
    {U'≥', 0, TOKEN_GREATER_OR_EQUAL},
    {U'¬', 0, TOKEN_NOT},
    {U'∧', 0, TOKEN_AND},
    {U'∨', 0, TOKEN_OR},
    {U'⊃', 0, TOKEN_IMPLIES},
    {U'≡', 0, TOKEN_EQUIVALENT},
};

Token scanner_token(Scanner *scanner)
{
    scanner_skip_blanks(scanner);
    Location at = scanner_location(scanner);
    uint32_t character = scanner_peek(scanner);
    if (!character)
        return (Token){.kind = TOKEN_END_OF_TEXT, .at = at};
    if (is_letter(character))
        return (Token){TOKEN_WORD, at, scanner_word(scanner), NULL};
    if (character == '"')
        return string_token(scanner, at);
    if (is_digit(character) || is_exponent_mark(character) ||
        (character == '.' && is_digit(peek_beyond(scanner, 1))))
        return number_token(scanner, at);
    scanner_advance(scanner);
    for (size_t i = 0; i < sizeof signs / sizeof *signs; i++)
        if (signs[i].first == character && (!signs[i].second || accept(scanner, signs[i].second)))
            return (Token){.kind = signs[i].kind, .at = at};
    return (Token){.kind = TOKEN_OTHER, .at = at};
}
