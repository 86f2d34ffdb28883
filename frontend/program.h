/* What a core image or an assembly holds: words, start registers, settings and names. */
#ifndef CORELIFT_FRONTEND_PROGRAM_H
#define CORELIFT_FRONTEND_PROGRAM_H

#include "runtime/vm.h"
#include "support/buffer.h"

typedef struct {
    unsigned space;
    uint64_t address, value;
} ProgramWord;

typedef struct {
    unsigned space; /* which says whose register it is */
    unsigned index;
    uint64_t value;
} ProgramRegister;

typedef struct {
    unsigned index;
    uint64_t value;
} ProgramSetting;

typedef struct {
    char *name;
    unsigned space;
    uint64_t address;
    size_t order;      /* in which it was added */
    unsigned position; /* within the word, if source says */
} ProgramSymbol;

/* A name that the source gave to a number. */
typedef struct {
    char *name;
    int64_t value;
} ProgramConstant;

/* The source line that filled a stretch of memory, up to the next such. */
typedef struct {
    unsigned space;
    uint32_t address;
    unsigned position;
    uint32_t last_address;
    unsigned file, line;
} ProgramLine;

/* Each Buffer is an array of the type of its name; `files` holds char *. All zero is empty. */
typedef struct {
    const Machine *machine;
    Buffer words, registers, settings, symbols, lines, files;
    Buffer constants; /* of ProgramConstant */
} Program;

static inline unsigned setting_radix(const Setting *setting)
{
    return setting->radix ? setting->radix : 10;
}

void program_free(Program *program);
void program_add_word(Program *program, unsigned space, uint64_t address, uint64_t value);
void program_add_register(Program *program, unsigned space, unsigned index, uint64_t value);
bool program_add_setting(Program *program, const char *name, uint64_t value, Error *error);
/* The same from text: a number in the setting's radix, or in decimal with K or M after it, or on or
 * off. */
bool program_parse_setting(Program *program, const char *name, const char *value, Error *error);
/* Returns it, until the next is added; NULL if memory runs out. */
ProgramSymbol *program_add_symbol(Program *program, const char *name, unsigned space,
                                  uint64_t address);
void program_add_constant(Program *program, const char *name, int64_t value);
/* In either case, or NULL. */
const ProgramConstant *program_constant_named(const Program *program, const char *name);
/* Returns its index in `files`. */
unsigned program_add_file(Program *program, const char *name);
/* Sorts the symbols and lines, for the look-ups below. Fails if memory ran out in any addition. */
bool program_finish(Program *program, Error *error);

/* Chooses between the machine that a file names and the one asked for; either may be NULL. One
 * model may stand in for another of its family. */
const Machine *program_choose_machine(const Machine *named, const Machine *asked, Error *error);

/* Each acts on a Vm just powered on. The settings go first. */
bool program_configure(const Program *program, Vm *vm, Error *error);
void program_deposit(const Program *program, Vm *vm);

/* The first symbol given to the nearest named address at or below this one, or NULL. */
const ProgramSymbol *program_symbol_near(const Program *program, unsigned space, uint64_t address);
const ProgramSymbol *program_symbol_named(const Program *program, const char *name);
/* "name", "name+12" (in the space's radix), or "" if no symbol lies below. */
void program_describe(const Program *program, unsigned space, uint64_t address, char *text,
                      size_t size);
const ProgramLine *program_line_at(const Program *program, unsigned space, uint64_t address,
                                   unsigned position);

/* Reads "[SPACE:]ADDRESS", where the address is a number or a symbol, perhaps with +OFFSET. */
bool program_parse_address(const Program *program, const char *text, unsigned *space,
                           uint64_t *address, Error *error);

#endif
