/* DEFINE NAME(PARAMETER, ...) = TEXT #. The text is kept as characters, less its comments, since it
 * may be used in a format or a stream procedure, which have rules of their own. */
#include "algol/language/parse/grammar.h"

#include <string.h>

/* Where a parameter stands in the text. */
typedef struct {
    uint32_t offset, parameter;
} Gap;

typedef struct Define {
    DefineText text;
    List parameters; /* of Name */
    List gaps;       /* of Gap, in order */
    const Name *first_word;
} Define;

const Name *define_first_word(const Define *define)
{
    return define->first_word;
}

static void append(Parser *parser, DefineText *text, uint32_t character)
{
    text->characters = compilation_make_room(parser->compilation, text->characters, text->length,
                                             &text->capacity, sizeof *text->characters);
    text->characters[text->length++] = character;
}

static void append_word(Parser *parser, DefineText *text, const Name *word)
{
    for (const char *letter = word->spelling; *letter; letter++)
        append(parser, text, (uint32_t)*letter);
}

/* Copies a string, a run of blanks as one, or one other character that begins no word. */
static void copy_other(Parser *parser, DefineText *text)
{
    Scanner *scanner = &parser->scanner;
    uint32_t character = scanner_peek(scanner);
    if (character == '"') {
        uint32_t characters[LONGEST_STRING];
        uint32_t length = scanner_string(scanner, characters);
        append(parser, text, '"');
        for (uint32_t i = 0; i < length; i++)
            append(parser, text, characters[i]);
        append(parser, text, '"');
    } else if (character == ' ' || scanner_skip_remark(scanner)) {
        scanner_skip_blanks(scanner);
        append(parser, text, ' ');
    } else {
        append(parser, text, character);
        scanner_advance(scanner);
    }
}

/* The word that is next, or NULL. A COMMENT is passed over, and leaves a blank in the text. */
static const Name *next_word(Parser *parser, DefineText *text)
{
    for (;;) {
        Location at = scanner_location(&parser->scanner);
        const Name *word = scanner_word(&parser->scanner);
        if (!word || strcmp(word->text, "COMMENT") != 0)
            return word;
        scanner_skip_comment(&parser->scanner, at);
        append(parser, text, ' ');
    }
}

static void add_word(Parser *parser, Define *define, const Name *word)
{
    if (!define->text.length)
        define->first_word = word;
    for (uint32_t i = 0; i < define->parameters.count; i++) {
        if (define->parameters.items[i] != word)
            continue;
        Gap *gap = COMPILATION_NEW(parser->compilation, Gap);
        *gap = (Gap){define->text.length, i};
        list_add(parser->compilation, &define->gaps, gap);
        return;
    }
    append_word(parser, &define->text, word);
}

/* The text may itself hold DEFINE declarations, each of whose parts ends with a # of its own. */
static void read_text(Parser *parser, Define *define, Location at)
{
    Scanner *scanner = &parser->scanner;
    scanner_skip_blanks(scanner);
    for (unsigned inner = 0;;) {
        const Name *word = next_word(parser, &define->text);
        uint32_t character = scanner_peek(scanner);
        if (word) {
            inner += !strcmp(word->text, "DEFINE");
            add_word(parser, define, word);
        } else if (!character) {
            compile_fatal(parser->compilation, at, "this DEFINE has no '#' to end it");
        } else if (character == '#' && !inner) {
            scanner_advance(scanner);
            append(parser, &define->text, ' ');
            return;
        } else {
            copy_other(parser, &define->text);
            if (character == '#') {
                scanner_skip_blanks(scanner);
                inner -= scanner_peek(scanner) != ',';
            }
        }
    }
}

static void parse_parameters(Parser *parser, Define *define, TokenKind close)
{
    uint32_t scope = parser_open_scope(parser);
    do {
        Location at;
        Name *name = parser_declare(parser, &at);
        if (name)
            list_add(parser->compilation, &define->parameters, name);
    } while (parser_accept(parser, TOKEN_COMMA));
    parser_expect(parser, close);
    parser_close_scope(parser, scope);
}

void parse_define_declaration(Parser *parser)
{
    do {
        /* A DEFINE may take the place of an earlier one of its own block. */
        uint32_t scope = parser->scope;
        Location at;
        parser->scope = parser->bindings.count;
        Name *name = parser_declare(parser, &at);
        parser->scope = scope;
        if (!name)
            return;
        Define *define = COMPILATION_NEW(parser->compilation, Define);
        if (parser_accept(parser, TOKEN_OPEN))
            parse_parameters(parser, define, TOKEN_CLOSE);
        else if (parser_accept(parser, TOKEN_OPEN_BRACKET))
            parse_parameters(parser, define, TOKEN_CLOSE_BRACKET);
        if (!parser_expect(parser, TOKEN_EQUAL))
            return;
        read_text(parser, define, at);
        name->binding->define = define;
    } while (parser_accept(parser, TOKEN_COMMA));
}

/* Reads up to a comma or closing bracket that lies outside all brackets and blocks. */
static DefineText *read_argument(Parser *parser, const Name *name, Location at)
{
    Scanner *scanner = &parser->scanner;
    DefineText *text = COMPILATION_NEW(parser->compilation, DefineText);
    for (unsigned brackets = 0, blocks = 0;;) {
        const Name *word = next_word(parser, text);
        uint32_t character = scanner_peek(scanner);
        bool closes = character == ')' || character == ']';
        if (word) {
            blocks += !strcmp(word->text, "BEGIN");
            blocks -= blocks && !strcmp(word->text, "END");
            append_word(parser, text, word);
        } else if (!character) {
            compile_fatal(parser->compilation, at, "the arguments of %s have no closing bracket",
                          name->spelling);
        } else if (!brackets && (closes || (character == ',' && !blocks))) {
            return text;
        } else {
            brackets += character == '(' || character == '[';
            brackets -= closes;
            copy_other(parser, text);
        }
    }
}

static List read_arguments(Parser *parser, const Name *name, Location at)
{
    Scanner *scanner = &parser->scanner;
    List arguments = {0};
    scanner_skip_blanks(scanner);
    if (scanner_peek(scanner) != '(' && scanner_peek(scanner) != '[')
        return arguments;
    do {
        scanner_advance(scanner);
        list_add(parser->compilation, &arguments, read_argument(parser, name, at));
    } while (scanner_peek(scanner) == ',');
    scanner_advance(scanner);
    return arguments;
}

static void append_part(Parser *parser, DefineText *text, const DefineText *from, uint32_t first,
                        uint32_t end)
{
    for (uint32_t i = first; i < end; i++)
        append(parser, text, from->characters[i]);
}

void expand_define(Parser *parser, const Name *name, Location at)
{
    const Define *define = name->binding->define;
    if (!define->parameters.count) {
        scanner_expand(&parser->scanner, &define->text, at);
        return;
    }
    List arguments = read_arguments(parser, name, at);
    if (arguments.count != define->parameters.count) {
        parser_error(parser, at, "the DEFINE %s takes %u arguments, not %u", name->spelling,
                     define->parameters.count, arguments.count);
        return;
    }
    DefineText *text = COMPILATION_NEW(parser->compilation, DefineText);
    uint32_t copied = 0;
    LIST_FOR_EACH (const Gap, gap, define->gaps) {
        const DefineText *argument = arguments.items[gap->parameter];
        if (text->length > MOST_EXPANDED_CHARACTERS)
            continue; /* scanner_expand() will refuse it. */
        append_part(parser, text, &define->text, copied, gap->offset);
        append(parser, text, ' ');
        append_part(parser, text, argument, 0, argument->length);
        append(parser, text, ' ');
        copied = gap->offset;
    }
    append_part(parser, text, &define->text, copied, define->text.length);
    scanner_expand(&parser->scanner, text, at);
}
