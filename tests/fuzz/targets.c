#include "frontend/machines.h"
#include "tests/fuzz/fuzz.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

FuzzTarget fuzz_target(const char *name)
{
    static const struct {
        const char *name;
        Fuzz *run;
    } targets[] = {{"image", fuzz_image},
                   {"setup", fuzz_setup},
                   {"vectors", fuzz_vectors},
                   {"snapshot", fuzz_snapshot},
                   {"text", fuzz_text},
                   {"deck", fuzz_deck},
                   {"tape", fuzz_tape},
                   {"disk", fuzz_disk},
                   {"profile", fuzz_profile},
                   {"debugger", fuzz_debugger},
                   {"packed", fuzz_packed},
                   {"algol", fuzz_algol},
                   {"algol-image", fuzz_algol_image},
                   {"algol-parser", fuzz_algol_parser}};
    for (size_t i = 0; i < sizeof targets / sizeof *targets; i++)
        if (!strcmp(name, targets[i].name))
            return (FuzzTarget){targets[i].run, NULL};
    Error error;
    const Machine *machine = strncmp(name, "asm-", 4) != 0 ? NULL : machine_find(name + 4, &error);
    return (FuzzTarget){machine ? fuzz_assembler : NULL, machine};
}

void fuzz_require(bool holds, const char *what)
{
    if (holds)
        return;
    fprintf(stderr, "not so: %s\n", what);
    abort();
}

bool fuzz_same(const Buffer *a, const Buffer *b)
{
    return a->size == b->size && (!a->size || !memcmp(a->data, b->data, a->size));
}

int fuzz_file(const uint8_t *bytes, size_t size, char name[FUZZ_NAME_SIZE])
{
    int file = memfd_create("medium", 0);
    fuzz_require(file >= 0 && write(file, bytes, size) == (ssize_t)size, "a file can be made");
    snprintf(name, FUZZ_NAME_SIZE, "/proc/self/fd/%d", file);
    return file;
}
