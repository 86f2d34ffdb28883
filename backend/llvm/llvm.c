#include "backend/llvm/llvm.h"

#include <dlfcn.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The headers name the target of the host that they came from, which in a cross build is wrong. */
#if defined __aarch64__
#define TARGET "AArch64"
#elif defined __x86_64__
#define TARGET "X86"
#else
#define TARGET NAME_OF(LLVM_NATIVE_ARCH)
#endif
#define QUOTE(name)   #name
#define NAME_OF(name) QUOTE(name)

/* This is written once, under `once`. LLVM's own registry of targets is just as global. */
static Llvm llvm;
static pthread_once_t once = PTHREAD_ONCE_INIT;

static void find(void *library, const char *name, void *function)
{
    void *address = dlsym(library, name);
    if (!address && !llvm.problem[0])
        snprintf(llvm.problem, sizeof llvm.problem, "cannot use LLVM: %s", dlerror());
    memcpy(function, &address, sizeof address);
}

/* If the library is not where the build found it, the system's loader looks for one of its name. */
static void *open_library(void)
{
    const int flags = RTLD_LAZY | RTLD_LOCAL;
    const char *chosen = secure_getenv("CORELIFT_LLVM");
    if (chosen && chosen[0])
        return dlopen(chosen, flags);
    void *library = dlopen(LLVM_LIBRARY, flags);
    return library ? library : dlopen(strrchr(LLVM_LIBRARY, '/') + 1, flags);
}

/* LLVM's C API and its assembly language both change from one major version to the next. */
static void check_version(void)
{
    unsigned major = 0;
    llvm.GetVersion(&major, NULL, NULL);
    if (major != LLVM_VERSION_MAJOR)
        snprintf(llvm.problem, sizeof llvm.problem,
                 "cannot use LLVM %u: this program was built for LLVM %d", major,
                 LLVM_VERSION_MAJOR);
}

static void load(void)
{
    void *library = open_library();
    if (!library) {
        snprintf(llvm.problem, sizeof llvm.problem, "cannot load LLVM: %s", dlerror());
        return;
    }
#define FIND(name) find(library, "LLVM" #name, &llvm.name);
    LLVM_FUNCTIONS(FIND)
#undef FIND
    find(library, "_Unwind_Find_FDE", &llvm.find_fde);
    if (!llvm.problem[0])
        check_version();
    if (llvm.problem[0])
        return;
    static const char *const initialisers[] = {
        "LLVMInitialize" TARGET "TargetInfo", "LLVMInitialize" TARGET "Target",
        "LLVMInitialize" TARGET "TargetMC", "LLVMInitialize" TARGET "AsmPrinter",
        "LLVMInitialize" TARGET "Disassembler"};
    for (size_t i = 0; i < sizeof initialisers / sizeof initialisers[0]; i++) {
        void (*initialise)(void);
        find(library, initialisers[i], &initialise);
        if (initialise)
            initialise();
    }
}

const Llvm *llvm_open(void)
{
    pthread_once(&once, load);
    return &llvm;
}
