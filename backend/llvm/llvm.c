#include "backend/llvm/llvm.h"

#include <dlfcn.h>
#include <pthread.h>
#include <stdio.h>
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

/* Written once, under `once`. LLVM's own registry of targets is just as global. */
static Llvm llvm;
static pthread_once_t once = PTHREAD_ONCE_INIT;

static void find(void *library, const char *name, void *function)
{
    void *address = dlsym(library, name);
    if (!address)
        snprintf(llvm.problem, sizeof llvm.problem, "%s lacks %s", LLVM_LIBRARY, name);
    memcpy(function, &address, sizeof address);
}

static void load(void)
{
    void *library = dlopen(LLVM_LIBRARY, RTLD_LAZY | RTLD_LOCAL);
    if (!library)
        library = dlopen(strrchr(LLVM_LIBRARY, '/') + 1, RTLD_LAZY | RTLD_LOCAL);
    if (!library) {
        snprintf(llvm.problem, sizeof llvm.problem, "cannot load LLVM: %s", dlerror());
        return;
    }
#define FIND(name) find(library, "LLVM" #name, &llvm.name);
    LLVM_FUNCTIONS(FIND)
#undef FIND
    static const char *const initialisers[] = {
        "LLVMInitialize" TARGET "TargetInfo", "LLVMInitialize" TARGET "Target",
        "LLVMInitialize" TARGET "TargetMC", "LLVMInitialize" TARGET "AsmPrinter"};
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
