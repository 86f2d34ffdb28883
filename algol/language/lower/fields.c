/* Partial words and concatenation. The core language numbers bits from the right, as XALGOL does.
 */
#include "algol/language/lower/algol60.h"

enum {
    WORD_BITS = 48,
    MANTISSA_BITS = 39
};

static uint64_t low_bits(unsigned width)
{
    return (UINT64_C(1) << width) - 1;
}

static Expression *lower_bit(Lowering *l, const Node *node)
{
    Expression *bit = lower_integer(l, node);
    if (l->in_system || l->dialect == DIALECT_XALGOL)
        return bit;
    return make_binary(l, CORE_SUBTRACT, make_integer(l, WORD_BITS - 1), bit);
}

/* Whether a field's first bit and width are constants. It reports one that does not fit a word. */
static bool is_fixed(Lowering *l, const Expression *bit, const Expression *width, uint8_t *first,
                     uint8_t *count)
{
    int64_t top, bits;
    if (!core_is_integer(bit, &top) || !core_is_integer(width, &bits))
        return false;
    bool fits = top < WORD_BITS && bits > 0 && bits <= top + 1;
    if (!fits && bit->type != TYPE_ANY && width->type != TYPE_ANY)
        compile_error(l->compilation, l->at,
                      "this field does not lie within a word, whose bits are numbered from the %s",
                      l->in_system || l->dialect == DIALECT_XALGOL ? "right, 47 to 0"
                                                                   : "left, 0 to 47");
    *first = (uint8_t)(fits ? top : 0);
    *count = (uint8_t)(fits ? bits : 1);
    return true;
}

static Expression *lower_word(Lowering *l, const Node *node)
{
    Expression *word = lower_value(l, node);
    return word->type == TYPE_BOOLEAN || l->in_system ? word
                                                      : check_type(l, word, TYPE_REAL, node->at);
}

static Type type_of_word(const Expression *word)
{
    return word->type == TYPE_BOOLEAN || word->type == TYPE_ANY ? word->type : TYPE_REAL;
}

Expression *lower_field(Lowering *l, const Node *node)
{
    Expression *word = lower_word(l, node_item(node, 0));
    Expression *bit = lower_bit(l, node_item(node, 1));
    Expression *width = lower_integer(l, node_item(node, 2));
    Expression *field = make_expression(l, CORE_FIELD, type_of_word(word));
    if (!is_fixed(l, bit, width, &field->from, &field->width))
        return make_retyped(l, system_call(l, "dynamic_field", word, bit, width, NULL),
                            field->type);
    if (field->type == TYPE_REAL && field->width <= MANTISSA_BITS)
        field->type = TYPE_INTEGER;
    if (word->kind == CORE_CONSTANT)
        return make_word(l, word->word >> (field->from + 1 - field->width) & low_bits(field->width),
                         field->type);
    field->left = word;
    return field;
}

/* Without `from`, the bits are taken from the right end. */
static Expression *make_concatenation(Lowering *l, Expression *left, Expression *right,
                                      Expression *to, Expression *from, Expression *width)
{
    Expression *joined = make_expression(l, CORE_CONCATENATE, type_of_word(left));
    if (!from && !is_plain(width))
        return make_retyped(l, system_call(l, "insert_field", left, right, to, width, NULL),
                            joined->type);
    if (!from)
        from = make_binary(l, CORE_SUBTRACT, width, make_integer(l, 1));
    if (!is_fixed(l, to, width, &joined->to, &joined->width) ||
        !is_fixed(l, from, width, &joined->from, &joined->width))
        return make_retyped(
            l, system_call(l, "dynamic_concatenate", left, right, to, from, width, NULL),
            joined->type);
    joined->left = left;
    joined->right = right;
    if (left->kind != CORE_CONSTANT || right->kind != CORE_CONSTANT ||
        joined->to == WORD_BITS - 1 || joined->width > joined->to + 1)
        return joined;
    unsigned shift = joined->to + 1U - joined->width;
    uint64_t mask = low_bits(joined->width);
    uint64_t bits = right->word >> (joined->from + 1 - joined->width) & mask;
    return make_word(l, (left->word & ~(mask << shift)) | bits << shift, joined->type);
}

Expression *lower_concatenation(Lowering *l, const Node *node)
{
    Expression *left = lower_word(l, node_item(node, 0));
    Expression *right = lower_word(l, node_item(node, 1));
    Expression *to = lower_bit(l, node_item(node, 2));
    Expression *from = node_item(node, 3) ? lower_bit(l, node_item(node, 3)) : NULL;
    return make_concatenation(l, left, right, to, from, lower_integer(l, node_item(node, 4)));
}

Expression *lower_insertion(Lowering *l, const Node *field, Expression *word, Expression *value)
{
    Expression *to = lower_bit(l, node_item(field, 1));
    return make_concatenation(l, word, value, to, NULL, lower_integer(l, node_item(field, 2)));
}
