/* The part of LLVM's C API that Corelift uses. Loading the library takes some 25 ms, so it is
 * opened only when there is something to compile. */
#ifndef CORELIFT_BACKEND_LLVM_LLVM_H
#define CORELIFT_BACKEND_LLVM_LLVM_H

#include <llvm-c/Analysis.h>
#include <llvm-c/Core.h>
#include <llvm-c/Disassembler.h>
#include <llvm-c/IRReader.h>
#include <llvm-c/LLJIT.h>
#include <llvm-c/Transforms/PassBuilder.h>

/* clang-format off */
#define LLVM_FUNCTIONS(X) \
    X(ContextCreate) X(ContextDispose) X(DisposeMessage) X(DisposeModule) X(GetErrorMessage) \
    X(DisposeErrorMessage) X(CreateMemoryBufferWithMemoryRange) X(DisposeMemoryBuffer) \
    X(GetVersion) X(GetBufferStart) X(GetBufferSize) \
    X(ParseIRInContext) X(VerifyModule) X(GetNamedFunction) X(SetValueName2) X(SetTarget) \
    X(GetDefaultTargetTriple) X(GetTargetFromTriple) X(GetHostCPUName) X(GetHostCPUFeatures) \
    X(CreateTargetMachine) X(DisposeTargetMachine) X(TargetMachineEmitToMemoryBuffer) \
    X(CreateTargetDataLayout) X(SetModuleDataLayout) X(DisposeTargetData) \
    X(CreatePassBuilderOptions) X(DisposePassBuilderOptions) X(RunPasses) \
    X(OrcCreateLLJIT) X(OrcDisposeLLJIT) X(OrcLLJITGetMainJITDylib) X(OrcLLJITLookup) \
    X(OrcJITDylibCreateResourceTracker) X(OrcLLJITAddObjectFileWithRT) \
    X(OrcResourceTrackerRemove) X(OrcReleaseResourceTracker) \
    X(CreateDisasmCPUFeatures) X(SetDisasmOptions) X(DisasmInstruction) X(DisasmDispose)
/* clang-format on */

typedef struct {
/* NOLINTNEXTLINE(bugprone-macro-parentheses): it declares a member */
#define MEMBER(name) __typeof__(LLVM##name) *name;
    LLVM_FUNCTIONS(MEMBER)
#undef MEMBER
    /* ORC registers its functions with the libgcc that LLVM has loaded. This is that library's
     * _Unwind_Find_FDE(), which no header declares. */
    const void *(*find_fde)(const void *address, void *bases[3]);
    char problem[256]; /* empty if all went well */
} Llvm;

/* Loads the library and the host's target, once a process. */
const Llvm *llvm_open(void);

#endif
