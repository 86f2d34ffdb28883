#include "backend/code/perf.h"

#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <unistd.h>

void perf_register(const CodeImage *image, const char *name)
{
    char path[64];
    snprintf(path, sizeof path, "/tmp/perf-%ld.map", (long)getpid());
    int map = open(path, O_WRONLY | O_CREAT | O_APPEND | O_NOFOLLOW | O_CLOEXEC, 0600);
    if (map >= 0) {
        dprintf(map, "%" PRIxPTR " %zx %s\n", (uintptr_t)image->text, image->text_size, name);
        close(map);
    }
}
