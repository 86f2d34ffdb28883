/* The direct compiler: a region as x86-64 code, in one pass and without LLVM. It takes about a
 * hundredth of the time that LLVM does at its quickest, so code can be compiled as soon as it has
 * been lifted. Its regions and LLVM's call each other freely.
 *
 * All its regions have the same stack frame, and those of one processor pin the same registers. So
 * one may jump straight into another, at a site's direct entry: by a link, or by the jump table. */
#ifndef CORELIFT_BACKEND_X86_64_DIRECT_H
#define CORELIFT_BACKEND_X86_64_DIRECT_H

#include "backend/code/code.h"

/* A jump to a stated key outside its region. It leads at first to a stub, which looks the key up.
 * Both places are offsets in the text. */
typedef struct {
    uint64_t key; /* It includes the plan's tag. */
    uint32_t end, stub;
} DirectLink;

/* Whether this host can run its code. */
bool direct_is_usable(void);

/* Returns code for code_free(), or NULL if memory runs out. */
Code *direct_compile(const RegionPlan *plan);

/* ---- For code that is in a CodeSpace ---- */

/* Takes a copy of such code, made while none of its links was aimed. Returns NULL if memory runs
 * out, or if it needs other near numbers than these. */
Code *direct_load(CodeSpace *space, uint64_t *near_numbers, const CodeImage *image);
const uint8_t *direct_entry(const Code *code, unsigned site);
/* How much of its text is instructions. Numbers and tables follow them. */
size_t direct_instruction_bytes(const Code *code);
const DirectLink *direct_links(const Code *code, size_t *count);
/* Aims a link at a direct entry; or back at its stub, if that is NULL or too far off. It leaves the
 * space open, and returns false if the host refuses that. */
bool direct_aim(const Code *code, const DirectLink *link, const uint8_t *entry);

#endif
