/* Host code as text, from LLVM's disassembler. */
#ifndef CORELIFT_BACKEND_LLVM_DISASSEMBLE_H
#define CORELIFT_BACKEND_LLVM_DISASSEMBLE_H

#include "support/error.h"

#include <stddef.h>
#include <stdint.h>

typedef void HostInstructionVisitor(void *context, size_t offset, const char *text);

/* Visits each instruction in turn. A jump names its target by its offset in the code. */
bool disassemble_host(const uint8_t *code, size_t size, HostInstructionVisitor *visit,
                      void *context, Error *error);

#endif
