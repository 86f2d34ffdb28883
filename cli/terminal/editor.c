#include "cli/terminal/editor.h"

#include <dlfcn.h>
#include <stdio.h>

EditorLibrary libedit;

bool editor_load(void)
{
    void *library = dlopen(EDIT_LIBRARY, RTLD_LAZY | RTLD_LOCAL);
    bool found = library != NULL;
#define FIND(name) found = found && (*(void **)&libedit.name = dlsym(library, #name));
    EDITOR_FUNCTIONS(FIND)
#undef FIND
    if (!found)
        fprintf(stderr, "corelift: a prompt needs libedit: %s\n", dlerror());
    return found;
}
