/* Turns a region's text into running code, through LLVM and ORC. One thread at a time may use a
 * Compiler. */
#ifndef CORELIFT_BACKEND_COMPILER_H
#define CORELIFT_BACKEND_COMPILER_H

#include "backend/region.h"

typedef struct Compiler Compiler;

typedef struct Code {
    RegionFunction *function;
    size_t size; /* of the function, in bytes */
    /* The rest is the compiler's own. */
    char name[40];
    unsigned users;
    void *tracker;
    struct Frames *frames;
    struct Code *next;
} Code;

/* Cheap: LLVM is not touched until compiler_prepare() or the first compilation. */
Compiler *compiler_create(void);
/* All its code must have been released. */
void compiler_destroy(Compiler *compiler);

/* These fail with false or NULL, and compiler_problem() then says why. */
bool compiler_prepare(Compiler *compiler);
Code *compiler_compile(Compiler *compiler, const char *text);
const char *compiler_problem(const Compiler *compiler);

void compiler_release(Compiler *compiler, Code *code);

#endif
