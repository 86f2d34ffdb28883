/* Turns a region's text into running code, through LLVM and ORC. One thread at a time may use a
 * Compiler. */
#ifndef CORELIFT_BACKEND_LLVM_COMPILER_H
#define CORELIFT_BACKEND_LLVM_COMPILER_H

#include "backend/code/code.h"
#include "backend/source.h"

typedef struct Compiler Compiler;

/* Returns an optimised source as LLVM assembly that defines @region, or NULL if memory runs out.
 * The caller frees it. This needs no Compiler, and does not load LLVM. */
char *source_write(const RegionSource *source);

/* LLVM is not loaded until compiler_prepare() or the first compilation. */
Compiler *compiler_create(void);
/* All its code must have been released. */
void compiler_destroy(Compiler *compiler);

/* These fail with false or NULL, and compiler_problem() then says why. */
bool compiler_prepare(Compiler *compiler);
/* `quick` code takes a fraction of the time to compile, and several times as long to run. */
Code *compiler_compile(Compiler *compiler, const char *text, bool quick);
const char *compiler_problem(const Compiler *compiler);

/* The LLVM that this build was made for. */
extern const char compiler_version[];

/* Takes any Code, whoever made it, and NULL too. */
void compiler_release(Compiler *compiler, Code *code);

#endif
