/* A block of IR as the disk cache holds it. Writing a file takes longer the more pages it has, so
 * the instructions, which are mostly zeros, go in as numbers of varying length. */
#ifndef CORELIFT_RUNTIME_JIT_DISK_BLOCK_H
#define CORELIFT_RUNTIME_JIT_DISK_BLOCK_H

#include "runtime/jit/site.h"

void disk_block_write(const IrBlock *block, Buffer *out);
/* Reads one that this build wrote, into the engine's heap. Returns NULL if memory runs out. */
IrBlock *disk_block_read(Engine *engine, Cursor *in);

#endif
