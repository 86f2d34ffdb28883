/* What the interpreter's files share. An operation makes all its checks first, since one that fails
 * suppresses it, and stores last, since a store into word 11 overrides its indicators. */
#ifndef CORELIFT_FRONTEND_IBM7030_EXEC_EXEC_H
#define CORELIFT_FRONTEND_IBM7030_EXEC_EXEC_H

#include "frontend/ibm7030/state.h"

/* Keeps an operation out of the function that serves the common ones. */
#define RARE __attribute__((noinline))

typedef struct {
    Vm *vm;
    State *s;
    uint64_t *cycles;
    uint32_t first, plain; /* so many words from `first` need no checking */
    bool subject;          /* the instruction is being run by EX or EXIC */
    bool is_long;          /* It fills two half words. */
} Cpu;

/* ---- exec_storage.c. Addresses are of words; a function that returns false has set an indicator.
 */

/* Call when the bounds, the enabling or the faults change. */
void ibm7030_review(Cpu *cpu);
/* Whether the bounds let a reference go on. `alarm` is DS, DF or IF. */
bool ibm7030_monitor(Cpu *cpu, uint32_t address, Indicator alarm);
/* Reads a word that is to be fetched (DF), changed (DS) or executed (IF). */
bool ibm7030_read(Cpu *cpu, uint32_t address, Indicator alarm, uint64_t *word);
bool ibm7030_may_store(Cpu *cpu, uint32_t address);
void ibm7030_write(Cpu *cpu, uint32_t address, uint64_t word);
/* For the exchange too: which check bits of a word in storage are wrong. */
uint8_t ibm7030_fault(const Vm *vm, uint32_t address);
void ibm7030_set_fault(Vm *vm, uint32_t address, uint8_t wrong);

/* The place of the instruction that is being run, until it branches. */
static inline uint32_t current_place(const Cpu *cpu)
{
    return (cpu->s->ic - 1 - cpu->is_long) & HALF_MASK;
}

/* For the indicators OP, AD and ZD, whose numbers are also their kinds of mistake. */
void ibm7030_note_mistake(const Cpu *cpu, Indicator indicator);

static inline bool turn_on(Cpu *cpu, Indicator indicator)
{
    if (indicator == IND_OP || indicator == IND_AD || indicator == IND_ZD)
        ibm7030_note_mistake(cpu, indicator);
    cpu->s->indicators |= BIT(indicator);
    return false;
}

static inline void turn_on_if(Cpu *cpu, Indicator indicator, bool condition)
{
    cpu->s->indicators |= condition ? BIT(indicator) : 0;
}

static inline bool is_plain(const Cpu *cpu, uint32_t address)
{
    return __builtin_expect(address - cpu->first < cpu->plain, 1);
}

static inline bool read_word(Cpu *cpu, uint32_t address, Indicator alarm, uint64_t *word)
{
    if (!is_plain(cpu, address))
        return ibm7030_read(cpu, address, alarm, word);
    *word = cpu->vm->memory[address];
    return true;
}

static inline bool may_store(Cpu *cpu, uint32_t address)
{
    return is_plain(cpu, address) || ibm7030_may_store(cpu, address);
}

static inline void write_word(Cpu *cpu, uint32_t address, uint64_t word)
{
    if (is_plain(cpu, address))
        vm_store(cpu->vm, address, word);
    else
        ibm7030_write(cpu, address, word);
}

/* `word` with the leading bits of one half replaced by those of `source`. */
static inline uint64_t with_leading(uint64_t word, uint32_t half, unsigned bits, uint64_t source)
{
    return with(word, BITS(half & 1 ? 32 : 0, bits), source >> (64 - bits));
}

/* An address plus index register `i`, with its sign; and without (RM, "Indexing"). */
static inline uint32_t indexed(const State *s, uint32_t address, uint64_t i)
{
    return i ? value_sum(address, s->value[i]) : address;
}

static inline uint32_t effective(const State *s, uint32_t half, unsigned bits, Field index)
{
    return indexed(s, address_of(half, bits), get(half, index)) & ADDRESS_MASK;
}

static inline void set_order(uint8_t *order, int difference)
{
    order[0] = difference < 0;
    order[1] = difference == 0;
    order[2] = difference > 0;
}

/* The compare for range: AH becomes AE if the accumulator is low. */
static inline void set_range(uint8_t *order, int difference)
{
    if (order[2] && difference < 0) {
        order[1] = true;
        order[2] = false;
    }
}

static inline void set_result(State *s, bool negative, bool nonzero)
{
    s->result_sign = negative;
    s->result = nonzero;
}

static inline void note_index(State *s, unsigned j)
{
    s->last_value = s->value[j];
    s->last_count = s->count[j];
    s->last_flags = s->index_flags[j];
}

bool ibm7030_advance_and_refill(Cpu *cpu, unsigned j, uint32_t amount);

/* Adds to an index value, and counts and refills as MODE_ADVANCE, MODE_COUNT or MODE_REFILL says.
 * False if the refill was refused, and nothing has changed. */
static inline bool advance(Cpu *cpu, unsigned j, uint32_t amount, unsigned mode)
{
    State *s = cpu->s;
    if (mode == MODE_REFILL && s->count[j] == 1)
        return ibm7030_advance_and_refill(cpu, j, amount);
    s->value[j] = value_sum(s->value[j], amount);
    if (mode != MODE_ADVANCE)
        s->count[j] = (s->count[j] - 1) & WORD_MASK;
    note_index(s, j);
    return true;
}

/* ---- The families ---- */

void ibm7030_direct(Cpu *cpu, Op op, uint32_t half);
void ibm7030_immediate(Cpu *cpu, Op op, uint32_t half);
void ibm7030_refill(Cpu *cpu, Op op, uint32_t address);
void ibm7030_transmit(Cpu *cpu, Op op, uint32_t first, uint32_t second);
/* `link` is the SIC before the branch, or 0. */
void ibm7030_branch(Cpu *cpu, Op op, uint32_t half, uint32_t link);
void ibm7030_branch_on_bit(Cpu *cpu, uint32_t first, uint32_t second);
void ibm7030_float(Cpu *cpu, Op op, uint32_t half);
void ibm7030_field(Cpu *cpu, Op op, uint32_t first, uint32_t second);
/* These two are given the field's bits, and return what is to replace them, if anything. */
uint64_t ibm7030_integer(Cpu *cpu, Op op, const Shape *shape, uint64_t field);
uint64_t ibm7030_connect(Cpu *cpu, Op op, const Shape *shape, unsigned function, uint64_t field);
void ibm7030_input_output(Cpu *cpu, Op op, uint32_t first, uint32_t second);

#endif
