/* A guest program that gives the IOM a list of commands, which a test makes first. */
#ifndef CORELIFT_TESTS_B7700_DRIVER_H
#define CORELIFT_TESTS_B7700_DRIVER_H

#include "tests/b7700/cases.h"

enum {
    COMMANDS = 0x2100,
    IOCBS = 0x2200, /* eight words apart */
    BUFFER = 0x2400,
    UNITS = 0x2800,
    HEADS = 0x2900,
    HEADER = 0x2B00
};

enum {
    READER = 10,
    PUNCH,
    PRINTER,
    CONSOLE,
    DISK,
    TAPE = 16
};

#define BIT(n)               (UINT64_C(1) << (n))
#define ASCII                BIT(47)
#define SIDE_LINK            BIT(46)
#define ATTENTION            BIT(45)
#define INPUT                BIT(44)
#define TRANSLATE            BIT(42)
#define EIGHT                BIT(41)
#define PROTECT              BIT(40)
#define BACKWARD             BIT(39)
#define TAGS(kind)           ((uint64_t)(kind) << 36)
#define CDL(operation, rest) ((uint64_t)(operation) << 40 | (rest))
#define AREA(address, words, characters)                                                           \
    ((uint64_t)(characters) << 37 | (uint64_t)(words) << 20 | (address))

typedef struct {
    Guest *guest;
    unsigned commands, jobs;
} Io;

Io io_open(void);
void command(Io *io, unsigned code, uint64_t operands);
/* Fills the next IOCB, and gives its address. */
uint64_t iocb(Io *io, uint64_t area, uint64_t iocw, uint64_t cdl);
/* A synchronous job, whose result the program pushes. */
void job(Io *io, unsigned unit, uint64_t area, uint64_t iocw, uint64_t cdl);
/* Runs, checks and frees it. Interrupts from queues stay pending, as `faults`. */
void finish(Io *io, const char *expected, const char *output, uint64_t faults);

#endif
