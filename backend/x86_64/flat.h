/* A merged tree, in the form that the direct compiler reads. */
#ifndef CORELIFT_BACKEND_X86_64_FLAT_H
#define CORELIFT_BACKEND_X86_64_FLAT_H

#include "ir/region/region.h"

typedef struct {
    unsigned start;   /* its first instruction */
    unsigned horizon; /* the first that is in no node below it */
    IrSet sets[IR_MAX_SETS];
    IrStore stores[COMMIT_MAX_STORES];
    /* The amount of each count, and then the key and the cycles of each log. */
    Value notes[COMMIT_MAX_COUNTS + 2 * COMMIT_MAX_LOGS];
} FlatNode;

typedef struct {
    unsigned length;
    IrInstruction code[IR_MAX_INSTRUCTIONS];
    /* Each node's commit and exit, as those of a block that is all the code up to the node's end.
     */
    IrBlock blocks[TREE_MAX_NODES];
    FlatNode nodes[TREE_MAX_NODES];
} FlatTree;

/* The tree must have been scheduled. Returns false if it is too big, or carries values. */
bool flatten_tree(const IrTree *tree, FlatTree *flat);

#endif
