/* Turns a region's text into running code, through LLVM and ORC. One thread at a time may use a
 * Compiler. */
#ifndef CORELIFT_BACKEND_LLVM_COMPILER_H
#define CORELIFT_BACKEND_LLVM_COMPILER_H

#include "backend/code/frames.h"
#include "backend/region.h"

typedef struct Compiler Compiler;

typedef struct Code {
    RegionFunction *function;
    CodeImage image;
    bool movable; /* a copy of its image will run */
    Frames *frames;
    /* The rest is the compiler's own. */
    char name[40];
    unsigned users;
    void *tracker;
    struct Code *next;
} Code;

/* Cheap: LLVM is not touched until compiler_prepare() or the first compilation. */
Compiler *compiler_create(void);
/* All its code must have been released. */
void compiler_destroy(Compiler *compiler);

/* These fail with false or NULL, and compiler_problem() then says why. */
bool compiler_prepare(Compiler *compiler);
/* `quick` code takes a fraction of the time to compile, and several times as long to run. */
Code *compiler_compile(Compiler *compiler, const char *text, bool quick);
const char *compiler_problem(const Compiler *compiler);

/* Makes code from the image of movable code, without LLVM. Any thread may; NULL on failure. */
Code *code_from_image(const CodeImage *image);
/* The LLVM that this build was made for. */
extern const char compiler_version[];

void compiler_release(Compiler *compiler, Code *code);

#endif
