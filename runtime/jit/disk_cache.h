/* The disk cache keeps a program's regions from one run to the next. No call here can fail: if
 * something goes wrong, there is simply no cache. */
#ifndef CORELIFT_RUNTIME_JIT_DISK_CACHE_H
#define CORELIFT_RUNTIME_JIT_DISK_CACHE_H

#include "runtime/jit/engine.h"

/* `name` says which program this is. Regions kept from its earlier runs are used wherever memory
 * still holds their code. */
void disk_cache_open(Engine *engine, const char *name);
void disk_cache_save(Engine *engine);

#endif
