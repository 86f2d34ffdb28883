#include "algol/language/parse/files.h"

#include "algol/language/file_declaration.h"
#include "algol/language/parse/parser.h"

#include <stdlib.h>
#include <string.h>

enum {
    SHORTEST_PRINT_LINE = 15, /* in words */
    LONGEST_PRINT_LINE = 17,
    SPECIAL_FORMS = 32 /* added to a type, it asks the operator to change the paper */
};

static void parse_type_number(Parser *parser, FileClauses *file)
{
    Token number = parser_next(parser);
    char *end = NULL;
    unsigned long type = strtoul(number.text, &end, 10);
    if (type >= SPECIAL_FORMS)
        type -= SPECIAL_FORMS;
    if (*end || file_type_medium(type) == FILE_ON_NOTHING)
        parser_error(parser, number.at, "there is no file type %s", number.text);
    else
        file->type = (uint32_t)type;
}

static void parse_medium(Parser *parser, FileClauses *file)
{
    file->type = FILE_TYPE_TAPE;
    if (parser_is(parser, TOKEN_NUMBER))
        parse_type_number(parser, file);
    else if (!parser_accept(parser, TOKEN_STAR)) /* which leaves it to a label equation */
        while (parser_is(parser, TOKEN_WORD) &&
               file_type_of_word(parser_peek(parser)->name->text, &file->type))
            parser_next(parser);

    if (parser_accept(parser, TOKEN_OPEN_BRACKET)) {
        file->areas = parse_expression(parser);
        parser_expect(parser, TOKEN_COLON);
        file->area_size = parse_expression(parser);
        parser_expect(parser, TOKEN_CLOSE_BRACKET);
    }
}

static const char *parse_title_half(Parser *parser)
{
    Token string = parser_next(parser);
    if (strlen(string.text) > TITLE_CHARACTERS)
        parser_error(parser, string.at, "each half of a file's title has at most %d characters",
                     TITLE_CHARACTERS);
    return string.text;
}

static void parse_title(Parser *parser, FileClauses *file)
{
    if (!parser_is(parser, TOKEN_STRING))
        return;
    file->suffix = parse_title_half(parser);
    bool slash = parser_accept(parser, TOKEN_SLASH);
    if (parser_is(parser, TOKEN_STRING)) {
        file->prefix = file->suffix;
        file->suffix = parse_title_half(parser);
    } else if (slash) {
        parser_expected(parser, "the second half of the title");
    }
}

static void parse_buffers(Parser *parser, FileClauses *file)
{
    if (!parser_expect(parser, TOKEN_OPEN))
        return;
    file->buffers = parse_expression(parser);
    while (!file->save_factor && parser_accept(parser, TOKEN_COMMA)) {
        if (parser_accept_word(parser, "SAVE"))
            file->save_factor = parse_expression(parser);
        else if (!file->first_size)
            file->first_size = parse_expression(parser);
        else if (!file->second_size)
            file->second_size = parse_expression(parser);
        else
            parser_expected(parser, "SAVE");
    }
    parser_expect(parser, TOKEN_CLOSE);
}

/* The B5000's programs leave the medium to the operator. Single records of 120 to 136 characters
 * are plainly meant for a printer. */
static bool has_printer_lines(const FileClauses *file)
{
    const Node *size = file->first_size;
    long words = size && size->kind == NODE_NUMBER ? strtol(size->text, NULL, 10) : 0;
    return !file->second_size && !file->save_factor && words >= SHORTEST_PRINT_LINE &&
           words <= LONGEST_PRINT_LINE;
}

void parse_file_declaration(Parser *parser, const Node *model, Node *block)
{
    bool in = parser_accept_word(parser, "IN");
    bool out = !in && parser_accept_word(parser, "OUT");
    do {
        Location at;
        Name *name = parser_declare(parser, &at);
        if (!name)
            return;
        Node *node = node_new(parser, NODE_FILE, at);
        node->name = name;
        node->type = model->type;
        node->flags = model->flags;
        node->file = COMPILATION_NEW(parser->compilation, FileClauses);
        node->file->in = in;
        node->file->out = out;
        node_add(parser, block, node);

        bool says_only_sizes = parser_is(parser, TOKEN_OPEN);
        parse_medium(parser, node->file);
        parse_title(parser, node->file);
        parse_buffers(parser, node->file);
        if (says_only_sizes && out && has_printer_lines(node->file))
            node->file->type = FILE_TYPE_PRINTER;
    } while (parser_accept(parser, TOKEN_COMMA));
}
