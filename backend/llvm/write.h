/* Writing LLVM assembly, for the files of this folder alone. Text costs a little parsing, and saves
 * loading LLVM on the guest's thread; it also tells equal regions. LLVM's time goes by the line and
 * by the basic block, so none is written that does nothing. */
#ifndef CORELIFT_BACKEND_LLVM_WRITE_H
#define CORELIFT_BACKEND_LLVM_WRITE_H

#include "backend/source.h"

/* These name the metadata that says how likely a branch's condition is. */
#define NEARLY_ALWAYS "!0"
#define LIKELY        "!1"

typedef struct {
    FILE *out;
    const RegionSource *source;
    const Layout *layout;
    const IrTree *tree;
    unsigned tree_number, node_number;
    unsigned names_used;
    /* Value N was last computed as %v(names[N]). Nodes come in preorder, so that is the one at
     * hand. */
    unsigned names[TREE_MAX_VALUES];
    bool is_number[TREE_MAX_VALUES]; /* Something needs more of the value than its truth. */
} Writer;

/* A constant or a register's name, in a struct so that it can be returned. */
typedef struct {
    char text[24];
} Operand;

/* Writes an instruction that has no result, or one whose result gets a new name. */
void write_line(Writer *writer, const char *format, ...) __attribute__((format(printf, 2, 3)));
Operand write_value(Writer *writer, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Gives a value a new name, for the instruction that is about to compute it. */
Operand write_name(Writer *writer, Value value);
Operand operand_of(const Writer *writer, Value value);
/* Returns an i1 that is true if the value is not 0. */
Operand write_truth(Writer *writer, Value value);
/* Returns a pointer to the byte at an offset from the base. */
Operand write_place(Writer *writer, size_t offset);

/* Writes a value, or a guard that goes to the label `failed`. */
void write_instruction(Writer *writer, Value value, const char *failed);
/* write_real.c has the operations of ir/reals.h, and declares what they call. */
void write_real(Writer *writer, const char *result, const IrInstruction *instruction);
Operand write_double(Writer *writer, Operand bits);
void write_real_declarations(Writer *writer);
void write_store(Writer *writer, IrStore store);
void write_set(Writer *writer, IrSet set);
void write_count(Writer *writer, size_t counter, const char *amount);

/* ---- write_edge.c ---- */

typedef struct {
    char text[48];
} Label;

/* Node N of tree T starts at the label tT.N. */
Label label_of_node(unsigned tree, unsigned node);
/* Gives another label of the node that is being written. */
Label label_within(const Writer *writer, const char *word, unsigned number);
void write_label(Writer *writer, Label label);
bool edge_leaves(const IrEdge *edge);
/* The label for a node's `failed` or `late`, and any code that belongs at it. */
Label label_for_failure(const Writer *writer, const IrEdge *edge, const char *word);
void write_failure(Writer *writer, const IrEdge *edge, const char *word);
/* `meter` is as it was before the node's commit. */
void write_exit(Writer *writer, const IrNode *node, Operand meter);

/* ---- write_tree.c ---- */

/* Adds a LogEntry for each log that is, or is not, only for a jump's last edge. */
void write_logs(Writer *writer, const IrCommit *commit, Operand meter, bool elsewhere);
void write_tree(Writer *writer, unsigned number);

#endif
