/* Faults to plant in the passes and in both back ends. The linker sends the library's calls to
 * faults.c. */
#ifndef CORELIFT_TESTS_BACKEND_FAULTS_H
#define CORELIFT_TESTS_BACKEND_FAULTS_H

typedef enum {
    NO_FAULT,
    ALIAS_UNGUARDED,
    STEADY_SELECT_UNGUARDED,
    STEADY_LOOKUP_UNGUARDED,
    WINDOW_NOT_NARROWED,
    MARKS_UNTESTED,
    SHARED_GUARDS_LOST,
    STORES_IGNORED_BY_LOOP,
    STALE_CARRY,
    SETTLED_TOO_MUCH,
    DEFERRED_THOUGH_READ,
    NO_WRITE_BACK_ON_FAILURE,
    NO_WRITE_BACK_ON_LEAVING,
    DERIVED_BEFORE_ANY_PASS,
    CHANGES_IGNORED_BY_CIRCUIT,
    STORES_IGNORED_BY_CIRCUIT,
    FLAGS_NOT_CLEARED,
    DIRECT_SETTLED_LOST,
    DIRECT_PINNED_OVERWRITTEN,
    LLVM_SET_LOST,
    LLVM_CARRY_IGNORED
} Fault;

extern Fault fault;
/* This counts the rounds that have been unrolled, which a finished tree does not show. */
extern unsigned rounds_unrolled;

#endif
