#include "algol/system.h"

#include <string.h>

static const struct {
    const char *name;
    const unsigned char *text;
} files[] = {
#include "system.inc"
};

const char *system_text(const char *name)
{
    for (size_t i = 0; i < sizeof files / sizeof *files; i++)
        if (!strcmp(files[i].name, name))
            return (const char *)files[i].text;
    return NULL;
}

void system_add_sources(Compilation *compilation, const char *folder, List *sources)
{
    size_t length = strlen(folder);
    for (size_t i = 0; i < sizeof files / sizeof *files; i++) {
        const char *name = files[i].name;
        if (!strncmp(name, folder, length) && strrchr(name, '/') == name + length &&
            !strcmp(strrchr(name, '.'), ".alg"))
            list_add(compilation, sources,
                     source_of_system_text(compilation, name, (const char *)files[i].text));
    }
}
