#include "backend/llvm/disassemble.h"

#include "backend/llvm/llvm.h"

#include <stdio.h>
#include <string.h>

/* It knows no symbols. But with none of these LLVM writes a jump's distance, and not its target. */
static const char *find_symbol(void *context, uint64_t value, uint64_t *type, uint64_t address,
                               const char **name)
{
    (void)context, (void)value, (void)address;
    *type = LLVMDisassembler_ReferenceType_InOut_None;
    *name = NULL;
    return NULL;
}

bool disassemble_host(const uint8_t *code, size_t size, HostInstructionVisitor *visit,
                      void *context, Error *error)
{
    const Llvm *llvm = llvm_open();
    if (llvm->problem[0])
        return error_set(error, "%s", llvm->problem);
    char *triple = llvm->GetDefaultTargetTriple(), *features = llvm->GetHostCPUFeatures();
    LLVMDisasmContextRef reader =
        llvm->CreateDisasmCPUFeatures(triple, "", features, NULL, 0, NULL, find_symbol);
    llvm->DisposeMessage(triple);
    llvm->DisposeMessage(features);
    if (!reader)
        return error_set(error, "this LLVM has no disassembler for the host");
#ifdef __x86_64__
    llvm->SetDisasmOptions(reader, LLVMDisassembler_Option_AsmPrinterVariant); /* Intel's */
#endif
    llvm->SetDisasmOptions(reader, LLVMDisassembler_Option_PrintImmHex);
    for (size_t at = 0, length; at < size; at += length ? length : 1) {
        char raw[160], text[sizeof raw + 8];
        length =
            llvm->DisasmInstruction(reader, (uint8_t *)code + at, size - at, at, raw, sizeof raw);
        if (!length)
            snprintf(raw, sizeof raw, ".byte\t%#x", code[at]);
        const char *name = raw + strspn(raw, "\t"), *operands = name + strcspn(name, "\t");
        snprintf(text, sizeof text, "%-*.*s%s", *operands ? 7 : 0, (int)(operands - name), name,
                 operands);
        for (char *blank = text; (blank = strpbrk(blank, "\t\n"));)
            *blank = ' ';
        visit(context, at, text);
    }
    llvm->DisasmDispose(reader);
    return true;
}
