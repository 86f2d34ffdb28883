/* The user's private folder of files that can be made again: $CORELIFT_CACHE, or else corelift in
 * $XDG_CACHE_HOME or ~/.cache. CORELIFT_CACHE=off turns it off. A file is used only by the build
 * and the kind of processor that wrote it, and only if it is whole. Nothing here reports failure.
 */
#ifndef CORELIFT_RUNTIME_JIT_CACHE_FOLDER_H
#define CORELIFT_RUNTIME_JIT_CACHE_FOLDER_H

#include "support/buffer.h"

bool cache_folder_is_off(void);
/* Leaves `contents` empty if there is no such file to be trusted. */
void cache_folder_read(uint64_t name, Buffer *contents);
/* Replaces the file at one stroke, and removes the least recently used if the folder is too full.
 */
void cache_folder_write(uint64_t name, const Buffer *contents);

#endif
