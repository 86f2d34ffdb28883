/* FILL ROW WITH VALUE, ...: the values lie among the constants, and are copied into the row. */
#include "algol/language/lower/algol60.h"

#include <string.h>

typedef struct {
    Expression *row;
    uint64_t words[CONSTANT_ROW_LIMIT];
    uint32_t count, copied;
} Filling;

static void flush(Lowering *l, Filling *filling)
{
    uint32_t address = add_constants(l, filling->words, filling->count);
    emit_evaluation(l,
                    system_call(l, "fill_row", filling->row, make_integer(l, filling->copied),
                                make_integer(l, address), make_integer(l, filling->count), NULL));
    filling->copied += filling->count;
    filling->count = 0;
}

static void add_word(Lowering *l, Filling *filling, uint64_t word)
{
    if (filling->count == CONSTANT_ROW_LIMIT) {
        if (!filling->copied)
            filling->row =
                make_row(l, emit_kept(l, system_call(l, "row_number", filling->row, NULL)));
        flush(l, filling);
    }
    filling->words[filling->count++] = word;
}

/* Unlike a value, a word of a FILL may have its flag bit set. */
static void add_value(Lowering *l, Filling *filling, const Node *node)
{
    uint64_t word;
    if (node->kind == NODE_NAME && !strncmp(node->name->text, "OCT", 3)) {
        octal_word(l, node->name->text + 3, node->at, &word);
    } else if (node->kind == NODE_STRING && node->flags & WRITTEN_OCTAL) {
        octal_word(l, node->text, node->at, &word);
    } else if (node->kind == NODE_STRING) {
        const char *text = node->text;
        for (; strlen(text) > WORD_CHARACTERS; text += WORD_CHARACTERS)
            add_word(l, filling, word_of_characters(text, WORD_CHARACTERS));
        word = word_of_characters(text, strlen(text));
    } else {
        const Expression *value = lower_value(l, node);
        if (value->kind != CORE_CONSTANT)
            compile_error(l->compilation, node->at, "FILL takes numbers, strings and OCT numbers");
        word = value->word;
    }
    add_word(l, filling, word);
}

void lower_fill(Lowering *l, const Node *node)
{
    if (is_file(l, node_item(node, 0))) {
        lower_fill_file(l, node);
        return;
    }
    Filling filling = {.row = lower_row(l, node_item(node, 0))};
    for (uint32_t i = 1; i < node->items.count; i++)
        add_value(l, &filling, node_item(node, i));
    flush(l, &filling);
}
