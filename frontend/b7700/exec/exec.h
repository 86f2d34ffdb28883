/* The interpreter's working state, its ways to memory, and the stack.
 *
 * A fault leaves an operator by longjmp, and puts S, F and the program counter back as they were at
 * the last commit(). So an operator pushes nothing until it can no longer fail. */
#ifndef CORELIFT_FRONTEND_B7700_EXEC_EXEC_H
#define CORELIFT_FRONTEND_B7700_EXEC_EXEC_H

#include "frontend/b7700/exec/arith.h"

#include <setjmp.h>

typedef struct {
    Cpu *cpu;
    State *state;
    Vm *vm;
    const Word *memory;
    uint64_t cycles, steps;
    unsigned index;
    uint32_t pc, s, f; /* to go back to */
    bool alert;        /* look for an interrupt at the end of this operator */
    Cause cause, first_cause;
    uint32_t first_pc; /* where that happened */
    Word p1, p2;
    jmp_buf trap;
} Exec;

typedef void Handler(Exec *e, Op op, Word n);

Handler b7700_exec_value, b7700_exec_name, b7700_exec_arith, b7700_exec_convert, b7700_exec_compare,
    b7700_exec_logic, b7700_exec_unary, b7700_exec_tag, b7700_exec_bit, b7700_exec_field,
    b7700_exec_branch, b7700_exec_jump, b7700_exec_step, b7700_exec_index, b7700_exec_load,
    b7700_exec_evaluate, b7700_exec_stuff, b7700_exec_store, b7700_exec_overwrite, b7700_exec_mark,
    b7700_exec_enter, b7700_exec_exit, b7700_exec_move, b7700_exec_literal, b7700_exec_stack,
    b7700_exec_flag, b7700_exec_scale, b7700_exec_while, b7700_exec_collate, b7700_exec_table,
    b7700_exec_transfer, b7700_exec_words, b7700_exec_isolate, b7700_exec_pack, b7700_exec_unpack,
    b7700_exec_edit, b7700_exec_search, b7700_exec_occurs, b7700_exec_register, b7700_exec_control,
    b7700_exec_module, b7700_exec_vector, b7700_exec_scalar, b7700_exec_repeat, b7700_exec_element;

/* exec.c */
uint64_t b7700_interpret(Vm *vm, unsigned cpu);
_Noreturn void b7700_trap(Exec *e, Cause cause, Word p1, Word p2);
/* Takes an interrupt, if one is allowed, on a processor that is between operators. */
void b7700_deliver(Vm *vm, unsigned cpu);

/* exec_interrupt.c */
extern const char *const b7700_causes[CAUSE_COUNT];
/* The first parameter for the highest class that has any of these causes pending, which it clears.
 */
Word b7700_identify(Cpu *cpu, Word causes);
/* Enters the handler for e->cause. */
void b7700_interrupt(Exec *e);
/* The same for whatever is pending, if it is allowed now. */
void b7700_poll(Exec *e);
/* Sets a bit of a processor's fault register, and has it looked at. */
void b7700_signal(Vm *vm, unsigned cpu, Cause cause);
void b7700_clear(Vm *vm, unsigned cpu);

/* exec_memory.c: for addresses at or above cpu->limit. */
void b7700_check_access(Exec *e, uint32_t address, bool writing);
bool b7700_is_fitted(const State *state, unsigned channel, uint32_t address);
void b7700_find_limits(State *state);
/* Gives each module an eighth of the addresses, for every requestor. */
void b7700_clear_modules(State *state);
/* What goes wrong when the requestor on a channel uses a word. Fills its module's fail register. */
Failure b7700_failure(Vm *vm, unsigned channel, uint32_t address, bool writing);

/* exec_reference.c */
typedef struct {
    uint32_t address; /* of the word that a reference names */
    uint32_t frame;   /* that it is relative to */
    Word place;       /* that frame's stack and displacement, as an SIRW has them */
} Target;

Target b7700_referent(Exec *e, Word reference);
/* A stack's descriptor; or a copy of an absent one, which may be the stack vector's. */
Word b7700_find_stack(Exec *e, uint32_t number, Word p1);
/* The same, but it interrupts at an absent one. P2 is then `reference`, unless that is 0. */
Word b7700_stack_descriptor(Exec *e, uint32_t number, Word p1, Word reference);
/* Follows IRWs to another kind of word, which it returns. */
Word b7700_follow(Exec *e, Word reference, Target *target);
/* Goes on with a value call, from a word that it has fetched. */
void b7700_evaluate(Exec *e, Word word, uint32_t address);

/* exec_call.c */
/* Pushes a mark and the parameters, and enters the procedure of a PCW found at `target`. */
void b7700_call(Exec *e, Word pcw, const Target *target, Word value_bit, const Word *parameters,
                unsigned count);
/* Moves to the processor's own stack, and pushes the old one's TOSCW, base and number there. */
void b7700_take_refuge(Exec *e);

/* exec_vector.c */
void b7700_end_vector_word(Exec *e);

_Noreturn static inline void fault(Exec *e, Cause cause)
{
    b7700_trap(e, cause, 0, 0);
}

static inline void require(Exec *e, bool valid)
{
    if (UNLIKELY(!valid))
        fault(e, INVALID_OPERAND);
}

static inline uint64_t now(Exec *e)
{
    e->vm->core.processor[e->index].cycles = e->cycles;
    return vm_now(e->vm);
}

static inline void commit(Exec *e)
{
    e->pc = e->cpu->pc;
    e->s = e->cpu->s;
    e->f = e->cpu->f;
}

/* Counts a link of a chain. One with more links than there are words has no end. */
static inline void count_link(Exec *e, uint32_t *links)
{
    if (UNLIKELY(++*links > e->state->memory_words)) {
        e->cycles += LOOP_CLOCKS - (uint64_t)*links * REFERENCE_CLOCKS;
        fault(e, LOOP);
    }
}

/* peek() and poke() cost nothing. */
static inline Word peek(Exec *e, uint32_t address)
{
    address &= ADDRESS_MASK;
    if (UNLIKELY(address >= e->cpu->limit))
        b7700_check_access(e, address, false);
    return e->memory[address];
}

static inline void poke(Exec *e, uint32_t address, Word word)
{
    address &= ADDRESS_MASK;
    if (UNLIKELY(address >= e->cpu->limit))
        b7700_check_access(e, address, true);
    vm_store(e->vm, address, word);
}

static inline Word load(Exec *e, uint32_t address)
{
    e->cycles += REFERENCE_CLOCKS;
    return peek(e, address);
}

static inline void store(Exec *e, uint32_t address, Word word)
{
    e->cycles += REFERENCE_CLOCKS;
    poke(e, address, word);
}

static inline void push(Exec *e, Word word)
{
    Cpu *cpu = e->cpu;
    cpu->s = (cpu->s + 1) & ADDRESS_MASK;
    poke(e, cpu->s, word);
    if (UNLIKELY(cpu->s == cpu->losr)) {
        cpu->faults |= BIT(STACK_OVERFLOW);
        e->alert = true;
    }
}

static inline Word pop_word(Exec *e)
{
    if (UNLIKELY(e->cpu->s <= e->cpu->f))
        fault(e, STACK_UNDERFLOW);
    return peek(e, e->cpu->s--);
}

static inline Item pop(Exec *e)
{
    Word top = pop_word(e);
    if (UNLIKELY(is_double(top)))
        return (Item){TAGGED(TAG_DOUBLE) | (pop_word(e) & INFORMATION), top};
    return (Item){top, 0};
}

static inline void push_item(Exec *e, Item item)
{
    push(e, item.high);
    if (UNLIKELY(is_double(item.high)))
        push(e, TAGGED(TAG_DOUBLE) | (item.low & INFORMATION));
}

static inline Item pop_operand(Exec *e)
{
    Item item = pop(e);
    require(e, is_operand(item.high));
    return item;
}

static inline Word unless_fault(Exec *e, Word outcome)
{
    if (UNLIKELY(outcome & FAULT))
        fault(e, (Cause)(outcome & ~FAULT));
    return outcome;
}

/* The operand, rounded. */
static inline int64_t integer_of(Exec *e, Item item)
{
    if (item.high < INTEGER_LIMIT)
        return (int64_t)item.high;
    require(e, is_operand(item.high));
    Word word = unless_fault(e, b7700_integer(item, true));
    return word & SIGN ? -(int64_t)(word ^ SIGN) : (int64_t)word;
}

static inline unsigned pop_up_to(Exec *e, unsigned most)
{
    int64_t value = integer_of(e, pop(e));
    require(e, (uint64_t)value <= most);
    return (unsigned)value;
}

static inline void set_flag(Exec *e, Word flag, bool value)
{
    e->cpu->status = value ? e->cpu->status | flag : e->cpu->status & ~flag;
}

/* An absent copy holds the address of its original. */
static inline Word copy_of(Word descriptor, uint32_t address)
{
    return (descriptor & (PRESENT | COPY) ? descriptor : with(descriptor, ADDRESS, address)) | COPY;
}

static inline void require_present(Exec *e, Word descriptor)
{
    if (UNLIKELY(!(descriptor & PRESENT)))
        b7700_trap(e, PRESENCE, 0, descriptor);
}

static inline void require_writable(Exec *e, Word descriptor)
{
    if (UNLIKELY(descriptor & READ_ONLY))
        b7700_trap(e, MEMORY_PROTECT, 0, descriptor);
}

/* Of a descriptor of any size: the word that it points at. */
static inline uint32_t element_address(Word descriptor)
{
    uint32_t index =
        !(descriptor & INDEXED)
            ? 0
            : get32(descriptor, get(descriptor, SIZE) > SIZE_DOUBLE ? WORD_INDEX : EXTENT);
    return (get32(descriptor, ADDRESS) + index) & ADDRESS_MASK;
}

static inline uint32_t stack_base(Exec *e, uint32_t number, Word p1, Word reference)
{
    return number == e->cpu->snr ? e->cpu->bosr
                                 : get32(b7700_stack_descriptor(e, number, p1, reference), ADDRESS);
}

static inline uint32_t couple_address(const Cpu *cpu, unsigned couple)
{
    return (cpu->d[couple_level(couple, cpu->ll)] + couple_index(couple, cpu->ll)) & ADDRESS_MASK;
}

static inline void branch(Exec *e, Word target)
{
    e->cpu->pc = pc_at(e->cpu->pbr, target & 0x1FFF, target >> 13 & 7);
}

#endif
