/* What formats.c, lists.c and transfers.c share.
 *
 * The list drives a transfer. WRITE(F, FORM, A, B) becomes calls on the run-time that begin the
 * transfer, put A, put B and end it, and each of those runs the format as far as it can. See
 * runtime/transfer.alg. */
#ifndef CORELIFT_ALGOL_LANGUAGE_LOWER_FORMATS_H
#define CORELIFT_ALGOL_LANGUAGE_LOWER_FORMATS_H

#include "algol/language/lower/lower.h"

/* What is known, when a list is compiled, of how its elements will be used. */
typedef enum {
    LIST_WRITTEN,
    LIST_WRITTEN_FREELY, /* so that even a short string is text, and not a word */
    LIST_READ,
    LIST_EITHER /* a declared list; or one that is read, but may give a format its widths */
} ListUse;

/* ---- formats.c ---- */

/* Whether it is a format in line, the name of one, or an element of a switch format. */
bool is_format(Lowering *l, const Node *node);
/* False only if such a node is known to have no `*` and no V. */
bool format_may_be_dynamic(Lowering *l, const Node *node);
/* For a NODE_FORMAT_NAME or NODE_SWITCH_FORMAT. */
void declare_format(Lowering *l, Symbol *symbol);
void define_format(Lowering *l, Symbol *symbol);
Expression *lower_switch_format_argument(Lowering *l, Symbol *symbol);
/* The subscript of an element of a switch format or switch list, rounded. */
Expression *lower_switch_index(Lowering *l, const Node *node);

/* ---- lists.c ---- */

/* Emits the transfer of the items of `node` from `first` on. */
void lower_list_elements(Lowering *l, const Node *node, uint32_t first, ListUse use);
/* A string or a string parameter, as the run-time takes it. */
Expression *lower_text(Lowering *l, const Node *node);

#endif
