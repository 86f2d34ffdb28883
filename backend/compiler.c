#include "backend/compiler.h"

#include "backend/frames.h"
#include "backend/llvm.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <xxhash.h>

/* The IR builder has already folded and shared what LLVM's slower passes would. */
static const char passes[] = "mem2reg,instsimplify";

struct Compiler {
    const Llvm *llvm;
    LLVMTargetMachineRef target;
    LLVMOrcLLJITRef jit;
    char *triple;
    Code *codes;
    char problem[512];
};

Compiler *compiler_create(void)
{
    return calloc(1, sizeof(Compiler));
}

const char *compiler_problem(const Compiler *compiler)
{
    return compiler->problem;
}

/* Each of these two takes what LLVM returned, and says whether all is well. */
static bool check_error(Compiler *compiler, LLVMErrorRef error)
{
    if (!error)
        return true;
    char *message = compiler->llvm->GetErrorMessage(error);
    snprintf(compiler->problem, sizeof compiler->problem, "LLVM: %s", message);
    compiler->llvm->DisposeErrorMessage(message);
    return false;
}

static bool check_message(Compiler *compiler, LLVMBool failed, char **message)
{
    if (failed)
        snprintf(compiler->problem, sizeof compiler->problem, "LLVM: %s", *message);
    compiler->llvm->DisposeMessage(*message);
    *message = NULL;
    return !failed;
}

void compiler_destroy(Compiler *compiler)
{
    if (!compiler)
        return;
    if (compiler->jit)
        check_error(compiler, compiler->llvm->OrcDisposeLLJIT(compiler->jit));
    if (compiler->target)
        compiler->llvm->DisposeTargetMachine(compiler->target);
    if (compiler->triple)
        compiler->llvm->DisposeMessage(compiler->triple);
    free(compiler);
}

bool compiler_prepare(Compiler *compiler)
{
    if (compiler->llvm)
        return compiler->jit != NULL;
    const Llvm *llvm = compiler->llvm = llvm_open();
    if (llvm->problem[0]) {
        snprintf(compiler->problem, sizeof compiler->problem, "%s", llvm->problem);
        return false;
    }
    LLVMTargetRef target;
    char *message = NULL;
    compiler->triple = llvm->GetDefaultTargetTriple();
    if (!check_message(compiler, llvm->GetTargetFromTriple(compiler->triple, &target, &message),
                       &message))
        return false;
    char *cpu = llvm->GetHostCPUName(), *features = llvm->GetHostCPUFeatures();
    compiler->target =
        llvm->CreateTargetMachine(target, compiler->triple, cpu, features, LLVMCodeGenLevelLess,
                                  LLVMRelocPIC, LLVMCodeModelSmall);
    llvm->DisposeMessage(cpu);
    llvm->DisposeMessage(features);
    return check_error(compiler, llvm->OrcCreateLLJIT(&compiler->jit, NULL));
}

static bool optimise(Compiler *compiler, LLVMModuleRef module, const char *name)
{
    const Llvm *llvm = compiler->llvm;
    LLVMTargetDataRef layout = llvm->CreateTargetDataLayout(compiler->target);
    llvm->SetTarget(module, compiler->triple);
    llvm->SetModuleDataLayout(module, layout);
    llvm->DisposeTargetData(layout);
    llvm->SetValueName2(llvm->GetNamedFunction(module, "region"), name, strlen(name));
    LLVMPassBuilderOptionsRef options = llvm->CreatePassBuilderOptions();
    LLVMErrorRef error = llvm->RunPasses(module, passes, compiler->target, options);
    llvm->DisposePassBuilderOptions(options);
    return check_error(compiler, error);
}

/* An object file that defines the function `name`, or NULL. */
static LLVMMemoryBufferRef emit_object(Compiler *compiler, const char *text, const char *name)
{
    const Llvm *llvm = compiler->llvm;
    LLVMContextRef context = llvm->ContextCreate();
    LLVMMemoryBufferRef source = llvm->CreateMemoryBufferWithMemoryRange(text, strlen(text), "", 1);
    LLVMMemoryBufferRef object = NULL;
    LLVMModuleRef module = NULL;
    char *message = NULL;
    if (check_message(compiler, llvm->ParseIRInContext(context, source, &module, &message),
                      &message) &&
        check_message(compiler, llvm->VerifyModule(module, LLVMReturnStatusAction, &message),
                      &message) &&
        optimise(compiler, module, name))
        check_message(compiler,
                      llvm->TargetMachineEmitToMemoryBuffer(compiler->target, module,
                                                            LLVMObjectFile, &message, &object),
                      &message);
    if (module)
        llvm->DisposeModule(module);
    llvm->ContextDispose(context);
    return object;
}

static void unload(Compiler *compiler, Code *code)
{
    frames_cancel(code->frames);
    check_error(compiler, compiler->llvm->OrcResourceTrackerRemove(code->tracker));
    compiler->llvm->OrcReleaseResourceTracker(code->tracker);
    free(code);
}

/* Takes the object. */
static Code *load(Compiler *compiler, LLVMMemoryBufferRef object, const char *name)
{
    const Llvm *llvm = compiler->llvm;
    Code *code = calloc(1, sizeof *code);
    if (!code) {
        llvm->DisposeMemoryBuffer(object);
        snprintf(compiler->problem, sizeof compiler->problem, "out of memory");
        return NULL;
    }
    LLVMOrcExecutorAddress address;
    snprintf(code->name, sizeof code->name, "%s", name);
    code->tracker =
        llvm->OrcJITDylibCreateResourceTracker(llvm->OrcLLJITGetMainJITDylib(compiler->jit));
    if (!check_error(compiler,
                     llvm->OrcLLJITAddObjectFileWithRT(compiler->jit, code->tracker, object)) ||
        !check_error(compiler, llvm->OrcLLJITLookup(compiler->jit, &address, name))) {
        unload(compiler, code);
        return NULL;
    }
    code->function = (RegionFunction *)address; /* NOLINT(performance-no-int-to-ptr) */
    code->frames = frames_register(address, &code->size);
    code->users = 1;
    code->next = compiler->codes;
    return compiler->codes = code;
}

Code *compiler_compile(Compiler *compiler, const char *text)
{
    XXH128_hash_t hash = XXH3_128bits(text, strlen(text));
    char name[sizeof compiler->codes->name];
    snprintf(name, sizeof name, "region_%016" PRIx64 "%016" PRIx64, hash.high64, hash.low64);
    for (Code *code = compiler->codes; code; code = code->next) {
        if (strcmp(code->name, name) == 0) {
            code->users++;
            return code;
        }
    }
    if (!compiler_prepare(compiler))
        return NULL;
    LLVMMemoryBufferRef object = emit_object(compiler, text, name);
    return object ? load(compiler, object, name) : NULL;
}

void compiler_release(Compiler *compiler, Code *code)
{
    if (!code || --code->users)
        return;
    Code **link = &compiler->codes;
    while (*link != code)
        link = &(*link)->next;
    *link = code->next;
    unload(compiler, code);
}
