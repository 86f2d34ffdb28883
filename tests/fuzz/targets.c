#include "frontend/machines.h"
#include "tests/fuzz/fuzz.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

FuzzTarget fuzz_target(const char *name)
{
    static const struct {
        const char *name;
        Fuzz *run;
    } targets[] = {{"image", fuzz_image},       {"setup", fuzz_setup}, {"vectors", fuzz_vectors},
                   {"snapshot", fuzz_snapshot}, {"text", fuzz_text},   {"deck", fuzz_deck},
                   {"tape", fuzz_tape},         {"disk", fuzz_disk}};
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
