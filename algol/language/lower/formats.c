/* FORMAT and SWITCH FORMAT. A format is a word for each phrase among the constants, so a declared
 * one needs no variable and any procedure can use it. runtime/transfer_format.alg reads them:
 *
 *       42      41...38   37...26   25.....18   17...6   5..0
 *   [negative] [dynamic] [ repeat ] [decimals ] [width ] [kind]
 *                        [ a string's address ]
 *
 * The kind is the BCL code of the phrase's letter or sign. A parenthesis has its depth for
 * decimals, and for width the distance to its partner. */
#include "algol/language/lower/formats.h"

#include "algol/language/parse/format.h"
#include "frontend/field.h"

#define WORD_KIND             ((Field){0, 6})
#define WORD_WIDTH            ((Field){6, 12})
#define WORD_DECIMALS         ((Field){18, 8})
#define WORD_REPEAT           ((Field){26, 12})
#define WORD_TEXT             ((Field){18, 20})
#define WORD_DYNAMIC_DECIMALS ((Field){38, 1})
#define WORD_DYNAMIC_WIDTH    ((Field){39, 1})
#define WORD_DYNAMIC_LETTER   ((Field){40, 1})
#define WORD_DYNAMIC_REPEAT   ((Field){41, 1})
#define WORD_NEGATIVE         ((Field){42, 1})

static uint64_t placed_number(Field field, Field dynamic, int32_t number)
{
    return number == FORMAT_DYNAMIC ? placed(dynamic, 1) : placed(field, (uint64_t)number);
}

static uint64_t phrase_word(Lowering *l, const Phrase *phrase, uint32_t index)
{
    uint64_t word = placed(WORD_KIND, word_of_characters(&phrase->kind, 1));
    if (phrase->kind == PHRASE_STRING)
        return word | placed(WORD_WIDTH, (uint64_t)phrase->width) |
               placed(WORD_TEXT, add_characters(l, phrase->text));
    word |= placed_number(WORD_REPEAT, WORD_DYNAMIC_REPEAT, phrase->repeat);
    switch (phrase->kind) {
    case PHRASE_OPEN:
        return word | placed(WORD_WIDTH, phrase->partner - index) |
               placed(WORD_DECIMALS, phrase->depth);
    case PHRASE_CLOSE:
    case PHRASE_RESCAN:
        return word | placed(WORD_WIDTH, index - phrase->partner) |
               placed(WORD_DECIMALS, phrase->depth);
    default:
        return word | placed_number(WORD_WIDTH, WORD_DYNAMIC_WIDTH, phrase->width) |
               placed_number(WORD_DECIMALS, WORD_DYNAMIC_DECIMALS, phrase->decimals) |
               placed(WORD_DYNAMIC_LETTER, phrase->kind == 'V') |
               placed(WORD_NEGATIVE, phrase->negative);
    }
}

/* The value of a NODE_FORMAT. */
static Expression *add_format(Lowering *l, const Node *node)
{
    if (!node || !node->format)
        return make_unknown(l);
    const List *phrases = &node->format->phrases;
    if (phrases->count > CONSTANT_ROW_LIMIT) {
        compile_error(l->compilation, node->at, "a format may have at most %d phrases",
                      CONSTANT_ROW_LIMIT - 1);
        return make_unknown(l);
    }
    uint64_t words[CONSTANT_ROW_LIMIT];
    for (uint32_t i = 0; i < phrases->count; i++)
        words[i] = phrase_word(l, phrases->items[i], i);
    return make_word(l, add_constants(l, words, phrases->count), TYPE_FORMAT);
}

bool is_format(Lowering *l, const Node *node)
{
    if (node->kind == NODE_FORMAT)
        return true;
    const Symbol *symbol = symbol_of(l, node);
    return symbol && (symbol->kind == NODE_FORMAT_NAME || symbol->kind == NODE_SWITCH_FORMAT);
}

bool format_may_be_dynamic(Lowering *l, const Node *node)
{
    const Symbol *symbol = symbol_of(l, node);
    if (symbol && symbol->kind == NODE_FORMAT_NAME && !symbol->variable)
        node = node_item(symbol->declaration, 0);
    return !node || !node->format || node->format->dynamic;
}

/* A switch whose elements are all written out, or are formats already declared, is a table of their
 * count and addresses. Any other is a thunk, as a formal one is. */
static bool is_table_of_formats(Lowering *l, const Node *declaration)
{
    for (uint32_t i = 0; i < declaration->items.count; i++) {
        const Node *item = node_item(declaration, i);
        const Symbol *symbol = item->kind == NODE_NAME ? symbol_of(l, item) : NULL;
        bool declared = symbol && symbol->kind == NODE_FORMAT_NAME && symbol->value;
        if (item->kind != NODE_FORMAT && !declared)
            return false;
    }
    return declaration->items.count < CONSTANT_ROW_LIMIT;
}

void declare_format(Lowering *l, Symbol *symbol)
{
    const Node *declaration = symbol->declaration;
    if (symbol->kind == NODE_FORMAT_NAME) {
        symbol->value = add_format(l, node_item(declaration, 0));
    } else if (is_table_of_formats(l, declaration)) {
        uint32_t count = declaration->items.count;
        uint64_t table[CONSTANT_ROW_LIMIT] = {count};
        for (uint32_t i = 0; i < count; i++)
            table[1 + i] = lower_format(l, node_item(declaration, i))->word;
        symbol->value = make_integer(l, add_constants(l, table, 1 + count));
    } else {
        symbol->variable = new_local(l, CELL_NAME, TYPE_FORMAT);
    }
}

void define_format(Lowering *l, Symbol *symbol)
{
    if (!symbol->variable)
        return;
    OutsideThunk outside = thunk_begin(l);
    List formats = {0};
    LIST_FOR_EACH (Node, item, symbol->declaration->items) {
        list_add(l->compilation, &formats, lower_format(l, item));
    }
    Expression *selector = make_variable(l, system_variable(l, "selector"));
    Expression *chosen = make_choice(l, selector, &formats, "switch_index");
    emit_bind(l, symbol->variable, thunk_end(l, outside, chosen));
}

/* The element of a switch format that the run-time's `selector` chooses. */
static Expression *selected_format(Lowering *l, const Symbol *symbol)
{
    if (symbol->variable)
        return make_variable(l, symbol->variable);
    return system_call(l, "chosen_format", symbol->value,
                       make_variable(l, system_variable(l, "selector")), NULL);
}

Expression *lower_switch_format_argument(Lowering *l, Symbol *symbol)
{
    OutsideThunk outside = thunk_begin(l);
    return thunk_end(l, outside, selected_format(l, symbol));
}

Expression *lower_switch_index(Lowering *l, const Node *node)
{
    if (node->kind == NODE_SUBSCRIPT && node->items.count == 2)
        return lower_integer(l, node_item(node, 1));
    compile_error(l->compilation, node->at, "a switch needs one subscript here");
    return make_unknown(l);
}

static Expression *lower_switch_format(Lowering *l, const Symbol *symbol, const Node *node)
{
    if (!symbol->variable)
        return system_call(l, "chosen_format", symbol->value, lower_switch_index(l, node), NULL);
    Statement *outer = gather_begin(l);
    emit_assignment(l, system_variable(l, "selector"), lower_switch_index(l, node));
    return make_sequence(l, gather_end(l, outer), selected_format(l, symbol));
}

Expression *lower_format(Lowering *l, const Node *node)
{
    if (node->kind == NODE_FORMAT)
        return add_format(l, node);
    const Symbol *symbol = symbol_of(l, node);
    if (symbol && symbol->kind == NODE_SWITCH_FORMAT)
        return make_retyped(l, lower_switch_format(l, symbol, node), TYPE_FORMAT);
    if (symbol && symbol->kind == NODE_FORMAT_NAME && node->kind == NODE_NAME)
        return symbol->variable ? make_variable(l, symbol->variable) : symbol->value;
    if (node->kind == NODE_NAME && !symbol)
        return lower_value(l, node); /* which says that it is not declared */
    if (node->kind != NODE_ERROR)
        compile_error(l->compilation, node->at, "expected a format");
    return make_unknown(l);
}
