/* Expressions and their types (Revised Report, section 3). */
#include "algol/language/lower/algol60.h"

#include <string.h>

enum {
    OCTAL_DIGITS_A_WORD = 16,
    LARGEST_MULTIPLIED_POWER = 4,
    STRING_LENGTH_STRIDE = 8192 /* see runtime/README.md */
};

bool is_arithmetic(Type type)
{
    return type == TYPE_REAL || type == TYPE_INTEGER || type == TYPE_ALPHA;
}

static const char *describe_type(Type type)
{
    switch (type) {
    case TYPE_BOOLEAN:
        return "a Boolean value";
    case TYPE_POINTER:
        return "a pointer";
    case TYPE_STRING:
        return "a string";
    case TYPE_FILE:
        return "a file";
    case TYPE_FORMAT:
        return "a format";
    default:
        return "a number";
    }
}

Expression *check_type(Lowering *l, Expression *value, Type type, Location at)
{
    if (value->type == type || value->type == TYPE_ANY || type == TYPE_ANY ||
        (is_arithmetic(type) && is_arithmetic(value->type)))
        return value;
    compile_error(l->compilation, at, "this is %s, where %s is needed", describe_type(value->type),
                  describe_type(type));
    return make_unknown(l);
}

/* Where an expression begins, since the node of an operator has the operator's place. */
static Location start_of(const Node *node)
{
    while (node->kind == NODE_BINARY || node->kind == NODE_FIELD || node->kind == NODE_CONCATENATE)
        node = node_item(node, 0);
    return node->at;
}

Expression *lower_typed(Lowering *l, const Node *node, Type type)
{
    if (type == TYPE_STRING && node->kind == NODE_STRING)
        return make_word(
            l, (uint64_t)add_characters(l, node->text) * STRING_LENGTH_STRIDE + strlen(node->text),
            TYPE_STRING);
    return check_type(l, lower_value(l, node), type, start_of(node));
}

Expression *lower_integer(Lowering *l, const Node *node)
{
    return make_rounded(l, lower_typed(l, node, TYPE_REAL));
}

static Expression *lower_number(Lowering *l, const Node *node)
{
    Literal literal;
    if (literal_read(node->text, &literal))
        return make_word(l, literal.word, literal.integer ? TYPE_INTEGER : TYPE_REAL);
    compile_error(l->compilation, node->at,
                  "this number is out of the machine's range, which is about 1@-56 to 4.3@68");
    return make_unknown(l);
}

bool octal_word(Lowering *l, const char *digits, Location at, uint64_t *word)
{
    size_t length = strlen(digits);
    *word = 0;
    if (!length || length > OCTAL_DIGITS_A_WORD || strspn(digits, "01234567") != length) {
        compile_error(l->compilation, at, "an octal number has 1 to %d of the digits 0 to 7",
                      OCTAL_DIGITS_A_WORD);
        return false;
    }
    for (; *digits; digits++)
        *word = *word << 3 | (uint64_t)(*digits - '0');
    return true;
}

static Expression *lower_string(Lowering *l, const Node *node)
{
    size_t length = strlen(node->text);
    uint64_t word;
    if (node->flags & WRITTEN_OCTAL) {
        if (!octal_word(l, node->text, node->at, &word))
            return make_unknown(l);
    } else if (length > WORD_CHARACTERS) {
        compile_error(l->compilation, node->at,
                      "this string has %zu characters, and a value can hold only %d", length,
                      WORD_CHARACTERS);
        return make_unknown(l);
    } else {
        word = word_of_characters(node->text, length);
    }
    if (word & NUMBER_FLAG && l->options->traits->flag_bit)
        compile_error(l->compilation, node->at,
                      "this string would set the flag bit, so the %s cannot take it as a value",
                      l->options->traits->name);
    return make_word(l, word, TYPE_ALPHA);
}

/* A small whole power is a few multiplications, as Burroughs' compiler made it. */
static Expression *make_power(Lowering *l, Expression *base, Expression *exponent)
{
    int64_t count;
    if (!core_is_integer(exponent, &count) || count < 1 || count > LARGEST_MULTIPLIED_POWER)
        return make_retyped(l, system_call(l, "power", base, exponent, NULL), TYPE_REAL);
    Expression *factor =
        is_plain(base) ? base : make_retyped(l, scratch_variable(l, 0), base->type);
    Expression *product = is_plain(base) ? base : make_assignment(l, scratch_variable(l, 0), base);
    for (product = make_retyped(l, product, base->type); --count;)
        product = make_binary(l, CORE_MULTIPLY, product, factor);
    return product;
}

static ExpressionKind kind_of_operator(TokenKind token)
{
    static const ExpressionKind kinds[] = {[TOKEN_PLUS] = CORE_ADD,
                                           [TOKEN_MINUS] = CORE_SUBTRACT,
                                           [TOKEN_TIMES] = CORE_MULTIPLY,
                                           [TOKEN_SLASH] = CORE_DIVIDE,
                                           [TOKEN_DIV] = CORE_INTEGER_DIVIDE,
                                           [TOKEN_MOD] = CORE_REMAINDER,
                                           [TOKEN_LESS] = CORE_LESS,
                                           [TOKEN_LESS_OR_EQUAL] = CORE_LESS_OR_EQUAL,
                                           [TOKEN_EQUAL] = CORE_EQUAL,
                                           [TOKEN_NOT_EQUAL] = CORE_NOT_EQUAL,
                                           [TOKEN_GREATER_OR_EQUAL] = CORE_GREATER_OR_EQUAL,
                                           [TOKEN_GREATER] = CORE_GREATER,
                                           [TOKEN_AND] = CORE_AND,
                                           [TOKEN_OR] = CORE_OR,
                                           [TOKEN_IMPLIES] = CORE_OR,
                                           [TOKEN_EQUIVALENT] = CORE_EQUIVALENT};
    return kinds[token];
}

static Expression *lower_binary(Lowering *l, const Node *node)
{
    TokenKind token = node->token;
    bool logical = token == TOKEN_AND || token == TOKEN_OR || token == TOKEN_IMPLIES ||
                   token == TOKEN_EQUIVALENT;
    Type type = logical ? TYPE_BOOLEAN : TYPE_REAL;
    Expression *left = lower_value(l, node_item(node, 0));
    if (left->type == TYPE_POINTER && !logical)
        return lower_pointer_operation(l, node, left);
    if (node_item(node, 2))
        return check_type(l, left, TYPE_POINTER, start_of(node));
    left = check_type(l, left, type, start_of(node));
    Expression *right = lower_typed(l, node_item(node, 1), type);
    if (token == TOKEN_POWER)
        return make_power(l, left, right);
    if (token == TOKEN_IMPLIES)
        left = make_unary(l, CORE_NOT, left);
    return make_binary(l, kind_of_operator(token), left, right);
}

static Expression *lower_unary(Lowering *l, const Node *node)
{
    if (node->token == TOKEN_NOT)
        return make_unary(l, CORE_NOT, lower_typed(l, node_item(node, 0), TYPE_BOOLEAN));
    Expression *operand = lower_typed(l, node_item(node, 0), TYPE_REAL);
    return node->token == TOKEN_MINUS ? make_unary(l, CORE_NEGATE, operand) : operand;
}

static Expression *lower_conditional(Lowering *l, const Node *node)
{
    Expression *condition = lower_typed(l, node_item(node, 0), TYPE_BOOLEAN);
    Expression *then_value = lower_value(l, node_item(node, 1));
    return make_conditional(l, condition, then_value,
                            lower_typed(l, node_item(node, 2), then_value->type));
}

static Expression *lower_case(Lowering *l, const Node *node)
{
    Expression *index = lower_integer(l, node_item(node, 0));
    Expression *first = lower_value(l, node_item(node, 1));
    List alternatives = {0};
    list_add(l->compilation, &alternatives, first);
    for (uint32_t i = 2; i < node->items.count; i++)
        list_add(l->compilation, &alternatives, lower_typed(l, node_item(node, i), first->type));
    return make_choice(l, index, &alternatives, "case_index");
}

static Expression *lower_designator(Lowering *l, const Node *node)
{
    Expression *variable = lower_variable(l, node);
    if (variable)
        return variable;
    const Symbol *symbol = symbol_of(l, node);
    if (symbol && symbol->kind == NODE_VARIABLE && node->kind == NODE_NAME)
        return symbol->value;
    if (node->kind == NODE_SUBSCRIPT && !is_array_designator(l, node))
        return wrong_kind(l, node, "an array");
    if (symbol && symbol->kind == NODE_ARRAY) {
        compile_error(l->compilation, node->at,
                      "a value needs a subscript for each dimension of %s",
                      symbol->declaration->name->spelling);
        return make_unknown(l);
    }
    return lower_call(l, node, true);
}

static Expression *lower_by_kind(Lowering *l, const Node *node)
{
    switch (node->kind) {
    case NODE_NUMBER:
        return lower_number(l, node);
    case NODE_STRING:
        return lower_string(l, node);
    case NODE_TRUTH:
        return make_word(l, (node->flags & WRITTEN_TRUE) != 0, TYPE_BOOLEAN);
    case NODE_NAME:
    case NODE_SUBSCRIPT:
        return lower_designator(l, node);
    case NODE_CALL:
    case NODE_ACTIONS:
        return lower_call(l, node, true);
    case NODE_FIELD:
        return lower_field(l, node);
    case NODE_CONCATENATE:
        return lower_concatenation(l, node);
    case NODE_ATTRIBUTE:
        return lower_attribute(l, node, NULL);
    case NODE_UNARY:
        return lower_unary(l, node);
    case NODE_BINARY:
        return lower_binary(l, node);
    case NODE_IN:
        return lower_pointer_operation(l, node, NULL);
    case NODE_ASSIGN:
        return lower_assignment(l, node);
    case NODE_IF:
        return lower_conditional(l, node);
    case NODE_CASE:
        return lower_case(l, node);
    default:
        return wrong_kind(l, node, "an expression");
    }
}

Expression *lower_value(Lowering *l, const Node *node)
{
    Location outer = l->at;
    l->at = node->at;
    Expression *value = lower_by_kind(l, node);
    l->at = outer;
    return value ? value : make_unknown(l);
}
