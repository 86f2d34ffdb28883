/* ALGOL 60 lets a heading leave out the specification of a name parameter, and never gives the
 * dimensions of an array. The first telling use in the body supplies them. */
#include "algol/language/lower/algol60.h"

static bool is_name(const Node *node, const Symbol *formal)
{
    return node && node->kind == NODE_NAME && node->name == formal->declaration->name;
}

static bool hides(const Node *node, const Symbol *formal)
{
    if (node->kind != NODE_BLOCK && node->kind != NODE_PROCEDURE)
        return false;
    LIST_FOR_EACH (const Node, item, node->items)
        if (node_is_declaration(item) && item->name == formal->declaration->name)
            return true;
    return false;
}

/* What an item of a node is, which settles how a name there is used. */
typedef enum {
    ROLE_VALUE,
    ROLE_STATEMENT,
    ROLE_DESIGNATIONAL
} Role;

static Role role_of_item(const Node *node, Role role, uint32_t index)
{
    switch (node->kind) {
    case NODE_GO:
    case NODE_SWITCH:
        return ROLE_DESIGNATIONAL;
    case NODE_IF:
    case NODE_CASE:
        return index ? role : ROLE_VALUE;
    case NODE_BLOCK:
    case NODE_LABELLED:
        return ROLE_STATEMENT;
    case NODE_DO:
    case NODE_PROCEDURE:
        return index == 0 ? ROLE_STATEMENT : ROLE_VALUE;
    case NODE_FOR:
    case NODE_WHILE:
    case NODE_THRU:
        return index == 1 ? role : ROLE_VALUE;
    default:
        return ROLE_VALUE;
    }
}

static bool settle(Symbol *formal, NodeKind kind, uint32_t dimensions)
{
    if (formal->kind == NODE_UNSPECIFIED)
        formal->kind = kind;
    formal->dimensions = dimensions;
    return true;
}

static bool search(Symbol *formal, const Node *node, Role role)
{
    if (!node || hides(node, formal))
        return false;
    if (is_name(node, formal) && role == ROLE_STATEMENT)
        formal->called_alone = true;
    if (node->kind == NODE_CALL && is_name(node_item(node, 0), formal))
        formal->called_with_arguments = true;
    if (is_name(node, formal) && role != ROLE_VALUE)
        return settle(formal, role == ROLE_STATEMENT ? NODE_PROCEDURE : NODE_LABEL, 0);
    if (node->kind == NODE_SUBSCRIPT && is_name(node_item(node, 0), formal))
        return settle(formal, role == ROLE_DESIGNATIONAL ? NODE_SWITCH : NODE_ARRAY,
                      node->items.count - 1);
    if (node->kind == NODE_CALL && is_name(node_item(node, 0), formal))
        return settle(formal, NODE_PROCEDURE, 0);
    for (uint32_t i = 0; i < node->items.count; i++)
        if (search(formal, node_item(node, i), role_of_item(node, role, i)))
            return true;
    return false;
}

void infer_formal(Symbol *formal, const Node *body)
{
    if (formal->kind == NODE_UNSPECIFIED)
        formal->type = TYPE_ANY;
    if (formal->kind == NODE_UNSPECIFIED || formal->kind == NODE_PROCEDURE ||
        (formal->kind == NODE_ARRAY && !formal->declaration->items.count))
        search(formal, body, ROLE_STATEMENT);
    if (formal->kind == NODE_UNSPECIFIED)
        formal->kind = NODE_VARIABLE;
}
