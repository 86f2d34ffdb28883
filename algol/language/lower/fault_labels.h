/* Fault labels: MONITOR INDEX and its kin. runtime/fault_labels.alg says how they work. */
#ifndef CORELIFT_ALGOL_LANGUAGE_LOWER_FAULT_LABELS_H
#define CORELIFT_ALGOL_LANGUAGE_LOWER_FAULT_LABELS_H

#include "algol/language/lower/lower.h"

/* Declares the names of a NODE_MONITOR with WRITTEN_FAULTS, and emits the block's entry. */
void define_fault_labels(Lowering *l, const Node *declaration);

#endif
