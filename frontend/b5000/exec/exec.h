/* The interpreter's working state, its ways to memory, and the stack. */
#ifndef CORELIFT_FRONTEND_B5000_EXEC_EXEC_H
#define CORELIFT_FRONTEND_B5000_EXEC_EXEC_H

#include "frontend/b5000/opcodes.h"

enum {
    TICKS_PER_SECOND = 60,
    TIMER_TICKS = 64 /* between its interrupts */
};

/* A processor's registers and clock, taken out of the state while it runs. */
typedef struct {
    Cpu cpu;
    uint64_t cycles;
    uint32_t floor, span; /* the addresses that it may use */
    bool alert;           /* look for an interrupt at the end of this syllable */
    uint32_t absent_at;   /* where this syllable found an absent descriptor, for that interrupt */
    unsigned index;
    Vm *vm;
    State *state;
    const Word *memory;
} Exec;

/* `n` is the rest of the syllable: see argument_of(). */
typedef void Handler(Exec *e, Op op, unsigned n);

/* clang-format off */
Handler b5000_exec_literal, b5000_exec_arith, b5000_exec_double, b5000_exec_compare,
    b5000_exec_unary, b5000_exec_binary, b5000_exec_stack, b5000_exec_dial, b5000_exec_isolate,
    b5000_exec_bits;                                                        /* exec_data.c */
Handler b5000_exec_load, b5000_exec_store, b5000_exec_release, b5000_exec_search,
    b5000_exec_branch, b5000_exec_test;                                     /* exec_address.c */
Handler b5000_exec_call, b5000_exec_construct, b5000_exec_mark, b5000_exec_return,
    b5000_exec_unwind, b5000_exec_frame, b5000_exec_inline, b5000_exec_leave; /* exec_call.c */
Handler b5000_exec_control;                                                 /* exec_control.c */
Handler b5000_exec_skip, b5000_exec_address, b5000_exec_indirect, b5000_exec_save,
    b5000_exec_tally, b5000_exec_jump, b5000_exec_loop, b5000_exec_resume;  /* exec_stream.c */
Handler b5000_exec_words, b5000_exec_move, b5000_exec_program, b5000_exec_blank, b5000_exec_probe,
    b5000_exec_collate, b5000_exec_fill, b5000_exec_convert, b5000_exec_decimal; /* exec_string.c */
/* clang-format on */

uint64_t b5000_interpret(Vm *vm, unsigned cpu);
Exec b5000_take(Vm *vm, unsigned cpu);
void b5000_put_back(const Exec *e);

/* Records a processor's own interrupt. In control state only an invalid address is recorded. */
void b5000_fault(Exec *e, unsigned cell);
/* The cell of the first of these interrupts in priority, or 0 if there is none. */
unsigned b5000_first_interrupt(uint64_t pending, bool b5500);
/* Takes an interrupt, if one is pending that this processor must take. */
void b5000_take_interrupt(Exec *e);
/* The same for processor 1 when it is between syllables. */
void b5000_deliver(Vm *vm);
void b5000_schedule_timer(Vm *vm, uint64_t now);
/* Stops the machine at an operator that would never end. */
void b5000_hang(Exec *e, const char *what);

static inline void set_normal_state(Exec *e, bool normal)
{
    e->cpu.ncsf = normal;
    e->floor = normal ? PROTECTED_WORDS : 0;
    e->span = (uint32_t)e->state->memory_words - e->floor;
}

static inline bool reachable(Exec *e, uint32_t address)
{
    if (UNLIKELY(address - e->floor >= e->span)) {
        b5000_fault(e, INVALID_ADDRESS);
        return false;
    }
    return true;
}

/* peek() and poke() cost nothing: character mode pays by the character. */
static inline Word peek(Exec *e, uint32_t address)
{
    address &= ADDRESS_MASK;
    return reachable(e, address) ? e->memory[address] : 0;
}

static inline void poke(Exec *e, uint32_t address, Word word)
{
    address &= ADDRESS_MASK;
    if (!reachable(e, address))
        return;
    if (UNLIKELY(address == e->cpu.pc >> 2) && e->cpu.pc & 3 && !e->cpu.prof) {
        e->cpu.p = e->memory[address];
        e->cpu.prof = true;
    }
    vm_store(e->vm, address, word);
}

static inline Word load(Exec *e, uint32_t address)
{
    e->cycles += MEMORY_CYCLE;
    return peek(e, address);
}

/* Loads over a word in A, which stays if the address is invalid. */
static inline void replace_a(Exec *e, uint32_t address)
{
    e->cycles += MEMORY_CYCLE;
    if (reachable(e, address))
        e->cpu.a = e->memory[address];
}

static inline void store(Exec *e, uint32_t address, Word word)
{
    e->cycles += MEMORY_CYCLE;
    poke(e, address, word);
}

static inline void jump(Exec *e, uint32_t pc)
{
    e->cpu.pc = pc & PC_MASK;
    e->cpu.prof = false;
}

static inline unsigned next_syllable(Exec *e)
{
    uint32_t pc = e->cpu.pc;
    Word word = peek(e, pc >> 2);
    if (UNLIKELY(e->cpu.prof)) {
        word = e->cpu.p;
        e->cpu.prof = (pc & 3) != 3;
    }
    e->cpu.pc = (pc + 1) & PC_MASK;
    return get32(word, syllable_field(pc & 3));
}

/* The word that holds the syllable being executed. */
static inline uint32_t current_word(const Exec *e)
{
    return ((e->cpu.pc - 1) & PC_MASK) >> 2;
}

static inline uint64_t current_place(const Exec *e)
{
    return ((e->cpu.pc - 1) & PC_MASK) | e->cpu.cwmf * KEY_CWMF;
}

static inline uint32_t prt_cell(const Exec *e, uint32_t offset)
{
    return ((e->cpu.r << 6) + offset) & ADDRESS_MASK;
}

static inline bool is_present(Exec *e, Word descriptor)
{
    if (!(descriptor & PRESENT))
        b5000_fault(e, PRESENCE_BIT);
    return descriptor & PRESENT;
}

/* ---- The stack: A if it is full, then B, then the word at S. ---- */

static inline void push_word(Exec *e, Word word)
{
    if (UNLIKELY(e->cpu.s >> 6 == e->cpu.r) && e->cpu.ncsf)
        b5000_fault(e, STACK_OVERFLOW);
    e->cpu.s = (e->cpu.s + 1) & ADDRESS_MASK;
    store(e, e->cpu.s, word);
}

static inline Word pop_word(Exec *e)
{
    Word word = load(e, e->cpu.s);
    e->cpu.s = (e->cpu.s - 1) & ADDRESS_MASK;
    return word;
}

static inline void empty_b(Exec *e)
{
    if (e->cpu.brof)
        push_word(e, e->cpu.b);
    e->cpu.brof = false;
}

static inline void empty_a(Exec *e)
{
    if (!e->cpu.arof)
        return;
    empty_b(e);
    e->cpu.b = e->cpu.a;
    e->cpu.brof = true;
    e->cpu.arof = false;
}

static inline void fill_a(Exec *e)
{
    if (e->cpu.arof)
        return;
    e->cpu.a = e->cpu.brof ? e->cpu.b : pop_word(e);
    e->cpu.arof = true;
    e->cpu.brof = false;
}

static inline void fill_b(Exec *e)
{
    if (!e->cpu.brof)
        e->cpu.b = pop_word(e);
    e->cpu.brof = true;
}

static inline void fill_both(Exec *e)
{
    fill_a(e);
    fill_b(e);
}

static inline void push(Exec *e, Word word)
{
    empty_a(e);
    e->cpu.a = word;
    e->cpu.arof = true;
}

static inline Word pop(Exec *e)
{
    fill_a(e);
    e->cpu.arof = false;
    return e->cpu.a;
}

static inline void exchange(Exec *e)
{
    fill_both(e);
    Word top = e->cpu.a;
    e->cpu.a = e->cpu.b;
    e->cpu.b = top;
}

/* `may_use_c` is false for stores, which count from R where a call would count from C. */
static inline uint32_t relative_address(Exec *e, unsigned n, bool may_use_c)
{
    Cpu *cpu = &e->cpu;
    uint32_t address;
    RelativeMode mode = relative_mode(n, cpu->salf);
    unsigned offset = n - mode;
    if (mode == R_PLUS) {
        address = prt_cell(e, offset);
    } else if (mode == C_PLUS) {
        address = may_use_c ? current_word(e) + offset : prt_cell(e, offset);
    } else {
        uint32_t frame = cpu->msff ? get32(load(e, prt_cell(e, PRT_MARK)), F_FIELD) : cpu->f;
        address = mode == F_MINUS ? frame - offset : frame + offset;
    }
    if (UNLIKELY(cpu->varf)) {
        cpu->salf = true;
        cpu->varf = false;
    }
    return address & ADDRESS_MASK;
}

static inline Word mark_word(const Cpu *cpu)
{
    return CONTROL_WORD | placed(R_FIELD, cpu->r) | cpu->msff * MSFF_BIT | cpu->salf * SALF_BIT |
           placed(F_FIELD, cpu->f);
}

static inline Word return_word(const Cpu *cpu)
{
    return CONTROL_WORD | cpu->pointers | pc_fields(cpu->pc) | placed(F_FIELD, cpu->f);
}

/* Restores R, MSFF and SALF from a mark stack or interrupt word. */
static inline void restore_level(Cpu *cpu, Word word)
{
    cpu->r = get32(word, R_FIELD);
    cpu->msff = !!(word & MSFF_BIT);
    cpu->salf = !!(word & SALF_BIT);
}

/* The bit of A that G and H point to, and of B that K and V do. An H or V of 6 or 7 can pass 47. */
static inline unsigned source_bit(Word pointers)
{
    return 6 * get32(pointers, G_FIELD) + get32(pointers, H_FIELD);
}

static inline unsigned destination_bit(Word pointers)
{
    return 6 * get32(pointers, K_FIELD) + get32(pointers, V_FIELD);
}

/* So many bits from a start, cut short at the end of the word. */
static inline Field field_within_word(unsigned start, unsigned length)
{
    start = start < 48 ? start : 48;
    length = length < 48 - start ? length : 48 - start;
    return FIELD(start, length);
}

#endif
