/* GDB's interface for code made at run time ("JIT Compilation Interface" in its manual). LLVM's own
 * listener would not do: it knows no guest names, and never sees code from the disk cache. */
#ifndef CORELIFT_BACKEND_CODE_GDB_H
#define CORELIFT_BACKEND_CODE_GDB_H

#include "backend/code/image.h"

typedef struct GdbEntry GdbEntry;

/* Returns NULL if memory runs out, which gdb_cancel() accepts. */
GdbEntry *gdb_register(const CodeImage *image, const char *name);
void gdb_cancel(GdbEntry *entry);

#endif
