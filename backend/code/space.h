/* Executable memory for many pieces of code, which lie side by side and may be patched.
 *
 * It comes in chunks, each of which is either open (writable) or sealed (executable), and never
 * both. A chunk is opened by the first write to it, and stays so until code is next to run. So a
 * whole batch of compiling and patching costs two system calls for each chunk that it touches. */
#ifndef CORELIFT_BACKEND_CODE_SPACE_H
#define CORELIFT_BACKEND_CODE_SPACE_H

#include "support/buffer.h"

/* A CodeSpace that is all zero is ready for use. It belongs to one thread. */
typedef struct CodeSpace {
    Buffer chunks; /* The mappings, oldest first. */
    Buffer holes;  /* The stretches of them that are free, lowest first. */
    size_t bytes;  /* In all the chunks. */
    bool is_open;  /* Some chunk is. */
} CodeSpace;

/* Returns memory that is open, or NULL if there is none to be had. */
uint8_t *code_space_take(CodeSpace *space, size_t size);
void code_space_give_back(CodeSpace *space, const uint8_t *start, size_t size);
/* Opens the chunk that holds a place. Returns the place, or NULL if the host refuses. */
uint8_t *code_space_open(CodeSpace *space, const uint8_t *place);
/* Lets all the code run. Returns false if the host refuses. */
bool code_space_seal(CodeSpace *space);
/* Gives every chunk back to the system. The space may then be used again. */
void code_space_release(CodeSpace *space);

#endif
