/* Translated code that is ready to run, whichever compiler made it. */
#ifndef CORELIFT_BACKEND_CODE_CODE_H
#define CORELIFT_BACKEND_CODE_CODE_H

#include "backend/code/frames.h"
#include "backend/code/space.h"
#include "backend/region.h"

typedef struct Code {
    RegionFunction *function;
    CodeImage image;
    bool movable; /* a copy of its image will run */
    Frames *frames;
    void *tracker;    /* ORC's handle on the memory, or NULL if that is ours */
    CodeSpace *space; /* where it lies, or NULL if it has memory to itself */
} Code;

/* Copies movable code into executable memory of its own. Any thread may call it. Returns NULL if
 * there is no such memory to be had. */
Code *code_from_image(const CodeImage *image);
/* Copies it into a space, which must be sealed before it runs. */
Code *code_in_space(CodeSpace *space, const CodeImage *image);
/* Frees what those two made. */
void code_free(Code *code);

#endif
