/* A fuzz target for each parser. libFuzzer drives them (scripts/fuzz), and test_cases.c replays
 * the inputs kept in cases/TARGET/. A target touches no file but its own, and aborts if something
 * that it accepted does not survive being written and read again. */
#ifndef CORELIFT_TESTS_FUZZ_FUZZ_H
#define CORELIFT_TESTS_FUZZ_FUZZ_H

#include "runtime/machine.h"
#include "support/buffer.h"

/* Returns whether the input was accepted. `machine` is NULL except for an assembler. */
typedef bool Fuzz(const Buffer *input, const Machine *machine);

Fuzz fuzz_assembler, fuzz_image, fuzz_setup, fuzz_vectors, fuzz_snapshot;
Fuzz fuzz_algol, fuzz_algol_image, fuzz_algol_parser;
Fuzz fuzz_packed, fuzz_text, fuzz_deck, fuzz_tape, fuzz_disk, fuzz_profile, fuzz_debugger;

typedef struct {
    Fuzz *run; /* NULL if there is no such target */
    const Machine *machine;
} FuzzTarget;

/* By its name: "deck", or "asm-" and a machine's. */
FuzzTarget fuzz_target(const char *name);

void fuzz_require(bool holds, const char *what);
bool fuzz_same(const Buffer *a, const Buffer *b);

enum {
    FUZZ_NAME_SIZE = 32
};

/* Makes a file in memory, and gives the name by which it can be opened. The caller closes it. */
int fuzz_file(const uint8_t *bytes, size_t size, char name[FUZZ_NAME_SIZE]);

#endif
