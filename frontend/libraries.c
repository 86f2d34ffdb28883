#include "frontend/libraries.h"

#include <dlfcn.h>
#include <link.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/auxv.h>

/* From the folders of the installed program, of the installed library, and of a build. */
static const char *const ways[] = {CORELIFT_WAYS_TO_LIBRARIES};

static bool find_own_folder(char folder[PATH_MAX])
{
    Dl_info symbol;
    struct link_map *object = NULL;
    if (!dladdr1(ways, &symbol, (void **)&object, RTLD_DL_LINKMAP))
        return false;
    /* NOLINTNEXTLINE(performance-no-int-to-ptr): the program's name, for a root with no /proc */
    const char *started_as = (const char *)getauxval(AT_EXECFN);
    bool found = *object->l_name
                     ? realpath(object->l_name, folder) != NULL
                     : realpath("/proc/self/exe", folder) || realpath(started_as, folder);
    if (found)
        *strrchr(folder, '/') = '\0';
    return found;
}

bool libraries_find(char folder[PATH_MAX])
{
    char own[PATH_MAX], path[PATH_MAX];
    if (!find_own_folder(own))
        return false;
    for (size_t i = 0; i < sizeof ways / sizeof *ways; i++)
        if (snprintf(path, sizeof path, "%s/%s", own, ways[i]) < PATH_MAX && realpath(path, folder))
            return true;
    return false;
}
