#include "algol/language/parse/program.h"

#include "algol/language/parse/grammar.h"

static void start_source(Parser *parser, const Source *source)
{
    parser->source = source;
    parser->scanner = (Scanner){.compilation = parser->compilation, .source = source};
    parser->ahead_count = 0;
}

Node *parse_system(Compilation *compilation, const List *sources)
{
    Parser parser = {.compilation = compilation};
    Node *block = node_new(&parser, NODE_BLOCK, (Location){0});
    LIST_FOR_EACH (const Source, source, *sources) {
        start_source(&parser, source);
        while (!parser_is(&parser, TOKEN_END_OF_TEXT)) {
            parse_declaration(&parser, block);
            if (!parser_is(&parser, TOKEN_SEMICOLON))
                parser_expected(&parser, "';'");
            parser_recover(&parser);
            parser_next(&parser);
        }
    }
    parser_close_scope(&parser, 0);
    names_end_system(compilation);
    return block;
}

/* A period ends the program, and so does the end of the text. Anything else after the last END
 * means that there is one END too many, and that part of the program would be lost. */
static void parse_ending(Parser *parser, const Node *block)
{
    Scanner *scanner = &parser->scanner;
    if (parser->recovering)
        return;
    for (;;) {
        scanner_skip_blanks(scanner);
        if (!parser->ahead_count && scanner_peek(scanner) == '.')
            return;
        if (parser_accept_word(parser, "END"))
            scanner_skip_last_comment(scanner);
        else if (!parser_accept(parser, TOKEN_SEMICOLON))
            break;
    }
    if (!parser_is(parser, TOKEN_END_OF_TEXT))
        compile_error(parser->compilation, parser_peek(parser)->at,
                      "this is after the END on line %u, which closes the program's first BEGIN",
                      block->last.line);
}

static Node *parse_outer_block(Parser *parser, const Source *source)
{
    start_source(parser, source);
    if (!scanner_find_begin(&parser->scanner))
        compile_fatal(parser->compilation, scanner_location(&parser->scanner),
                      "there is no program here: the text has no BEGIN");
    Node *block = parse_block(parser, parser_next(parser).at, true);
    parse_ending(parser, block);
    return block;
}

static Dialect choose_dialect(const Parser *parser)
{
    if (parser->source->dialect != DIALECT_UNKNOWN)
        return parser->source->dialect;
    bool xalgol = parser->xalgol_seen.line && !parser->extended_seen.line;
    bool in_doubt = !parser->xalgol_seen.line == !parser->extended_seen.line;
    if (in_doubt && parser->field_seen.line)
        compile_note(parser->compilation, parser->field_seen,
                     "bits are taken as numbered from the left, as in Extended ALGOL; for XALGOL's "
                     "numbering, end the file's name with .xal");
    return xalgol ? DIALECT_XALGOL : DIALECT_EXTENDED;
}

ParsedProgram parse_program(Compilation *compilation, const Source *source)
{
    uint32_t messages = compilation->messages.count, errors = compilation->error_count;
    Parser parser = {.compilation = compilation};
    Node *block = parse_outer_block(&parser, source);

    /* Today's reader takes `*` for a product, and the machine's for a power. */
    bool star_in_doubt = source->modern && parser.star_seen.line && !parser.times_seen.line;
    if (star_in_doubt && parser.power_seen.line) {
        compilation->messages.count = messages;
        compilation->error_count = errors;
        parser = (Parser){.compilation = compilation, .star_multiplies = true};
        block = parse_outer_block(&parser, source);
        compile_note(compilation, parser.star_seen,
                     "'*' is taken as a product, since the program has another sign for powers");
    } else if (star_in_doubt) {
        compile_note(compilation, parser.star_seen,
                     "'*' is taken as a power, as on the machine; a product is written with '|', "
                     "'×' or TIMES");
    }
    return (ParsedProgram){block, choose_dialect(&parser), parser.scanner.position.cards_begun};
}
