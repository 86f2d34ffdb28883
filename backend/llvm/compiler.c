#include "backend/llvm/compiler.h"

#include "backend/code/dwarf.h"
#include "backend/code/object.h"
#include "backend/llvm/llvm.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <xxhash.h>

/* The IR builder has already folded and shared what LLVM's slower passes would. */
static const char passes[] = "mem2reg,instsimplify";

const char compiler_version[] = LLVM_VERSION_STRING;

/* Code that ORC has linked. It is named by a hash of its text, so equal regions share it. */
typedef struct LinkedCode {
    Code code;
    char name[40];
    unsigned users;
    struct LinkedCode *next;
} LinkedCode;

struct Compiler {
    const Llvm *llvm;
    LLVMTargetMachineRef targets[2]; /* indexed by whether the code is quick */
    LLVMOrcLLJITRef jit;
    char *triple;
    LinkedCode *linked;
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
    for (unsigned i = 0; i < 2; i++)
        if (compiler->targets[i])
            compiler->llvm->DisposeTargetMachine(compiler->targets[i]);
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
    for (unsigned quick = 0; quick < 2; quick++)
        compiler->targets[quick] = llvm->CreateTargetMachine(
            target, compiler->triple, cpu, features,
            quick ? LLVMCodeGenLevelNone : LLVMCodeGenLevelLess, LLVMRelocPIC, LLVMCodeModelSmall);
    llvm->DisposeMessage(cpu);
    llvm->DisposeMessage(features);
    return check_error(compiler, llvm->OrcCreateLLJIT(&compiler->jit, NULL));
}

static bool optimise(Compiler *compiler, LLVMModuleRef module, const char *name, bool quick)
{
    const Llvm *llvm = compiler->llvm;
    LLVMTargetDataRef layout = llvm->CreateTargetDataLayout(compiler->targets[quick]);
    llvm->SetTarget(module, compiler->triple);
    llvm->SetModuleDataLayout(module, layout);
    llvm->DisposeTargetData(layout);
    llvm->SetValueName2(llvm->GetNamedFunction(module, "region"), name, strlen(name));
    if (quick)
        return true;
    LLVMPassBuilderOptionsRef options = llvm->CreatePassBuilderOptions();
    LLVMErrorRef error = llvm->RunPasses(module, passes, compiler->targets[quick], options);
    llvm->DisposePassBuilderOptions(options);
    return check_error(compiler, error);
}

/* Returns an object file that defines the function `name`, or NULL. */
static LLVMMemoryBufferRef emit_object(Compiler *compiler, const char *text, const char *name,
                                       bool quick)
{
    const Llvm *llvm = compiler->llvm;
    LLVMContextRef context = llvm->ContextCreate();
    LLVMMemoryBufferRef source = llvm->CreateMemoryBufferWithMemoryRange(text, strlen(text), "", 1);
    LLVMMemoryBufferRef object = NULL;
    LLVMModuleRef module = NULL;
    char *message = NULL;
    if (check_message(compiler, llvm->ParseIRInContext(context, source, &module, &message),
                      &message) &&
        (quick ||
         check_message(compiler, llvm->VerifyModule(module, LLVMReturnStatusAction, &message),
                       &message)) &&
        optimise(compiler, module, name, quick))
        check_message(compiler,
                      llvm->TargetMachineEmitToMemoryBuffer(compiler->targets[quick], module,
                                                            LLVMObjectFile, &message, &object),
                      &message);
    if (module)
        llvm->DisposeModule(module);
    llvm->ContextDispose(context);
    return object;
}

static void unload(Compiler *compiler, LinkedCode *linked)
{
    frames_cancel(linked->code.frames);
    check_error(compiler, compiler->llvm->OrcResourceTrackerRemove(linked->code.tracker));
    compiler->llvm->OrcReleaseResourceTracker(linked->code.tracker);
    free(linked);
}

/* Has ORC link the object, which it takes over. */
static Code *load(Compiler *compiler, LLVMMemoryBufferRef object, const char *name)
{
    const Llvm *llvm = compiler->llvm;
    LinkedCode *linked = calloc(1, sizeof *linked);
    if (!linked) {
        llvm->DisposeMemoryBuffer(object);
        snprintf(compiler->problem, sizeof compiler->problem, "out of memory");
        return NULL;
    }
    Code *code = &linked->code;
    LLVMOrcExecutorAddress address;
    code->movable = object_is_movable(llvm->GetBufferStart(object), llvm->GetBufferSize(object));
    snprintf(linked->name, sizeof linked->name, "%s", name);
    code->tracker =
        llvm->OrcJITDylibCreateResourceTracker(llvm->OrcLLJITGetMainJITDylib(compiler->jit));
    if (!check_error(compiler,
                     llvm->OrcLLJITAddObjectFileWithRT(compiler->jit, code->tracker, object)) ||
        !check_error(compiler, llvm->OrcLLJITLookup(compiler->jit, &address, name))) {
        unload(compiler, linked);
        return NULL;
    }
    /* NOLINTBEGIN(performance-no-int-to-ptr) */
    code->function = (RegionFunction *)address;
    const void *text = (const void *)address;
    if (dwarf_describe(text, llvm->find_fde(text, (void *[3]){0}), &code->image))
        code->frames = frames_register(&code->image);
    /* NOLINTEND(performance-no-int-to-ptr) */
    code->movable &= code->frames != NULL;
    linked->users = 1;
    linked->next = compiler->linked;
    compiler->linked = linked;
    return code;
}

Code *compiler_compile(Compiler *compiler, const char *text, bool quick)
{
    XXH128_hash_t hash = XXH3_128bits_withSeed(text, strlen(text), quick);
    char name[sizeof compiler->linked->name];
    snprintf(name, sizeof name, "region_%016" PRIx64 "%016" PRIx64, hash.high64, hash.low64);
    for (LinkedCode *linked = compiler->linked; linked; linked = linked->next) {
        if (strcmp(linked->name, name) == 0) {
            linked->users++;
            return &linked->code;
        }
    }
    if (!compiler_prepare(compiler))
        return NULL;
    LLVMMemoryBufferRef object = emit_object(compiler, text, name, quick);
    return object ? load(compiler, object, name) : NULL;
}

void compiler_release(Compiler *compiler, Code *code)
{
    if (!code)
        return;
    if (!code->tracker) {
        code_free(code);
        return;
    }
    LinkedCode **link = &compiler->linked;
    while (&(*link)->code != code)
        link = &(*link)->next;
    LinkedCode *linked = *link;
    if (--linked->users)
        return;
    *link = linked->next;
    unload(compiler, linked);
}
