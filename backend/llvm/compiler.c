#include "backend/llvm/compiler.h"

#include "backend/llvm/llvm.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <xxhash.h>

/* The IR builder has already folded and shared what LLVM's slower passes would. */
static const char passes[] = "mem2reg,instsimplify";

const char compiler_version[] = LLVM_VERSION_STRING;

struct Compiler {
    const Llvm *llvm;
    LLVMTargetMachineRef targets[2]; /* thorough and quick */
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

/* An object file that defines the function `name`, or NULL. */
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
    static const char relocations[] = ".rela.text";
    LLVMOrcExecutorAddress address;
    code->movable = !memmem(llvm->GetBufferStart(object), llvm->GetBufferSize(object), relocations,
                            sizeof relocations);
    snprintf(code->name, sizeof code->name, "%s", name);
    code->tracker =
        llvm->OrcJITDylibCreateResourceTracker(llvm->OrcLLJITGetMainJITDylib(compiler->jit));
    if (!check_error(compiler,
                     llvm->OrcLLJITAddObjectFileWithRT(compiler->jit, code->tracker, object)) ||
        !check_error(compiler, llvm->OrcLLJITLookup(compiler->jit, &address, name))) {
        unload(compiler, code);
        return NULL;
    }
    /* NOLINTBEGIN(performance-no-int-to-ptr) */
    code->function = (RegionFunction *)address;
    if (frames_find((const void *)address, &code->image))
        code->frames = frames_register(&code->image);
    /* NOLINTEND(performance-no-int-to-ptr) */
    code->movable &= code->frames != NULL;
    code->users = 1;
    code->next = compiler->codes;
    return compiler->codes = code;
}

Code *compiler_compile(Compiler *compiler, const char *text, bool quick)
{
    XXH128_hash_t hash = XXH3_128bits_withSeed(text, strlen(text), quick);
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
    LLVMMemoryBufferRef object = emit_object(compiler, text, name, quick);
    return object ? load(compiler, object, name) : NULL;
}

static size_t table_offset(const CodeImage *image)
{
    return (image->text_size + 15) / 16 * 16;
}

Code *code_from_image(const CodeImage *image)
{
    size_t size = table_offset(image) + image->table_size;
    uint8_t *text =
        mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_POPULATE, -1, 0);
    if (text == MAP_FAILED)
        return NULL;
    uint8_t *table = memcpy(text + table_offset(image), image->table, image->table_size);
    frames_relocate(table, memcpy(text, image->text, image->text_size));
    Code *code = mprotect(text, size, PROT_READ | PROT_EXEC) == 0 ? calloc(1, sizeof *code) : NULL;
    if (!code) {
        munmap(text, size);
        return NULL;
    }
    __builtin___clear_cache((char *)text, (char *)table);
    memcpy(&code->function, &text, sizeof text);
    code->image = (CodeImage){text, table, image->text_size, image->table_size};
    code->frames = frames_register(&code->image);
    code->movable = true;
    return code;
}

void compiler_release(Compiler *compiler, Code *code)
{
    if (code && !code->tracker) {
        frames_cancel(code->frames);
        munmap((void *)code->image.text, table_offset(&code->image) + code->image.table_size);
        free(code);
        return;
    }
    if (!code || --code->users)
        return;
    Code **link = &compiler->codes;
    while (*link != code)
        link = &(*link)->next;
    *link = code->next;
    unload(compiler, code);
}
