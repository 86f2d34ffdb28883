/* What emit_tree.c and emit_leaf.c share. */
#ifndef CORELIFT_BACKEND_X86_64_EMIT_TREE_H
#define CORELIFT_BACKEND_X86_64_EMIT_TREE_H

#include "backend/x86_64/emit.h"
#include "backend/x86_64/flat.h"

/* A commit that has taken its cost off the meter, and found that it is late. */
typedef struct {
    X86Distance jump;
    X86Operand cost;
    unsigned label;
} Late;

typedef struct {
    Emitter *emitter;
    const IrTree *tree;
    FlatTree flat;
    Late late[TREE_MAX_NODES];
    unsigned late_count;
    /* What each node leaves to the children that its edges reach, and to those that a failure does.
     */
    Homes onward[TREE_MAX_NODES], after_failure[TREE_MAX_NODES];
    RealCopies onward_reals[TREE_MAX_NODES];
} TreeEmitter;

/* The edge must stay in the region. */
unsigned tree_label_for(const TreeEmitter *trees, const IrEdge *edge);

void tree_emit_commit(TreeEmitter *trees, const IrNode *node, unsigned number);
void tree_emit_late_stubs(TreeEmitter *trees);
/* Notes the node at which a loop's pass has ended, or 0 before the first, if any node will ask. */
void tree_note_last_node(TreeEmitter *trees, unsigned number);

#endif
