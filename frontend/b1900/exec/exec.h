/* What the files of the interpreter share. The common micros work on a Cpu that stays in host
 * registers; the rest work on the Vm's selected processor, whose clock is then at the end of the
 * micro. */
#ifndef CORELIFT_FRONTEND_B1900_EXEC_EXEC_H
#define CORELIFT_FRONTEND_B1900_EXEC_EXEC_H

#include "frontend/b1900/exec/box.h"

#define HOT static inline __attribute__((always_inline))

typedef struct {
    Vm *vm;
    State *s;
    const uint64_t *memory;
    unsigned processor;
    uint64_t clock;
    uint64_t pad_clock; /* at which the latest write to the scratchpad ended */
    uint32_t a, pending;
    uint32_t bypass; /* spoils every tag while micros do not come from the cache */
} Cpu;

HOT void cpu_store(const Cpu *cpu)
{
    cpu->vm->core.processor[cpu->processor].cycles = cpu->clock;
    cpu->s->a = cpu->a;
}

HOT void cpu_load(Cpu *cpu)
{
    uint32_t source = micro_source(cpu->s);
    cpu->clock = cpu->vm->core.processor[cpu->processor].cycles;
    cpu->a = cpu->s->a;
    cpu->bypass = source == SOURCE_NORMAL || source == SOURCE_CACHE ? 0 : 2 * TAG_VALID;
}

static inline void charge(Vm *vm, uint64_t clocks)
{
    vm->core.processor[selected_processor(vm)].cycles += clocks;
}

/* The words that a field touches, each of which takes a clock. */
static inline uint32_t words_touched(uint32_t fa, uint32_t count, bool reverse)
{
    uint32_t words = ((reverse ? fa - count : fa) % WORD_BITS + count + WORD_BITS - 1) / WORD_BITS;
    uint32_t fewest = reverse && fa % WORD_BITS == 0 ? 2 : 1;
    return words < fewest ? fewest : words;
}

uint64_t b1900_interpret(Vm *vm, unsigned processor);

/* ---- exec_rare.c ---- */

/* Reads any register as the console does: with no effect, and those that have no value as 0. */
uint32_t b1900_peek(const Vm *vm, Reg reg);
/* Writes any that holds a value, likewise. */
void b1900_poke(Vm *vm, Reg reg, uint32_t value);
/* The registers that exec_registers.h leaves out. */
uint32_t b1900_read_rare(Vm *vm, Reg reg);
void b1900_write_rare(Vm *vm, Reg reg, uint32_t value);
void b1900_execute_rare(Vm *vm, uint32_t micro);
void b1900_undefined(Vm *vm, uint32_t micro);

/* ---- cache.c ---- */

/* Takes the next word from wherever micros come from, and advances A. May stop the machine. */
uint32_t b1900_fetch(Vm *vm);
void b1900_clear_cache(Vm *vm);
/* These three take the address of a micro. A read adds a parity bit. */
uint32_t b1900_read_cache(const Vm *vm, uint32_t a);
uint32_t b1900_read_cache_key(const Vm *vm, uint32_t a);
void b1900_write_cache(Vm *vm, uint32_t a, uint32_t micro);
void b1900_cache_micro(Vm *vm, uint32_t micro);

/* ---- memory.c ---- */

typedef enum {
    ACCESS_READ = 1,
    ACCESS_WRITE = 2,
    ACCESS_SWAP = ACCESS_READ | ACCESS_WRITE
} Access;

/* A field of `width` bits from `start`, with no protection. Widths over 24 force check bits. */
uint32_t b1900_read_field(Vm *vm, uint32_t start, uint32_t width);
void b1900_write_field(Vm *vm, uint32_t start, uint32_t width, uint32_t value);
/* What 7C or 2D does at FA, in every case. Returns what it read. */
uint32_t b1900_access(Vm *vm, Access access, uint32_t width, bool reverse, uint32_t value);
/* A word with its check bits, uncorrected. */
uint32_t b1900_read_raw(Vm *vm, uint32_t address);
void b1900_write_raw(Vm *vm, uint32_t address, uint32_t value);
/* Reads the error log, and clears it. */
uint32_t b1900_take_log(Vm *vm);
void b1900_diagnose(Vm *vm, uint32_t micro);

/* ---- ecc.c ---- */

enum {
    INVERTED = 077 /* the syndrome of a word whose check bits are all wrong */
};

uint32_t b1900_check_bits(uint32_t data);
uint32_t b1900_syndrome(const Vm *vm, uint32_t address);
/* Stores a word that is present, with check bits that differ from the right ones by `syndrome`. */
void b1900_store_word(Vm *vm, uint32_t address, uint32_t data, uint32_t syndrome);
/* Tells an observer if the micro at that place is about to reach where it should not. */
void b1900_note_access(Vm *vm, Access access, uint32_t place);
/* Reads a word, corrected, and reports any error. False if it is absent or beyond correction. */
bool b1900_load_word(Vm *vm, uint32_t address, bool writing, uint32_t *data);
/* Turns over some of a word's 22 bits, as a fault would. */
void b1900_damage(Vm *vm, uint32_t address, uint32_t bits);
void b1900_memory_error(State *s, uint32_t perm);

/* ---- panel.c ---- */

void b1900_set_cc(Vm *vm, uint32_t value);
/* Sets the bits of CC whose causes are present. */
void b1900_raise_levels(Vm *vm);
/* Halts both processors. */
void b1900_halt(Vm *vm, const char *reason);
/* Starts the slave if it is on line, and otherwise stops it. */
void b1900_start_slave(Vm *vm);
void b1900_press_start(Vm *vm);
void b1900_press_clear(Vm *vm);
void b1900_press_interrupt(Vm *vm);
void b1900_press_mode(Vm *vm);

/* ---- dispatch.c ---- */

void b1900_dispatch(Vm *vm, uint32_t micro);

/* ---- cassette.c ---- */

uint32_t b1900_read_cassette(Vm *vm);
void b1900_control_cassette(Vm *vm, uint32_t variant);
/* Ends a micro that came from the cassette, whose motion was as given when it was read. */
void b1900_end_tape_micro(Vm *vm, uint32_t motion);
void b1900_press_rewind(Vm *vm);
bool b1900_boot(Vm *vm, unsigned unit, Error *error);
bool b1900_boot_medium(const Vm *vm, Buffer *image, Error *error);

#endif
