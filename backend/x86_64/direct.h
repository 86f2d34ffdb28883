/* The direct compiler: a region as x86-64 code, in one pass and without LLVM. It takes about a
 * hundredth of the time that LLVM does at its quickest, so code can be compiled as soon as it has
 * been lifted. Its regions and LLVM's call each other freely. */
#ifndef CORELIFT_BACKEND_X86_64_DIRECT_H
#define CORELIFT_BACKEND_X86_64_DIRECT_H

#include "backend/code/code.h"

/* Whether this host can run its code. */
bool direct_is_usable(void);

/* Any thread may call it. Returns code for code_free(), or NULL if memory runs out. */
Code *direct_compile(const RegionPlan *plan);

#endif
