/* Reads the ELF object files that LLVM makes (System V ABI, chapter 4). */
#ifndef CORELIFT_BACKEND_CODE_OBJECT_H
#define CORELIFT_BACKEND_CODE_OBJECT_H

#include <stdbool.h>
#include <stddef.h>

/* Whether the object's code has no relocations, so that a copy of it runs at any address. False
 * also for anything but a whole 64-bit ELF file. */
bool object_is_movable(const void *object, size_t size);

#endif
