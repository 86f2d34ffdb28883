/* Operand and descriptor calls, and the ways into and out of subroutines (manual, section 5). */
#include "frontend/b5000/exec/arith.h"
#include "frontend/b5000/exec/stream.h"

/* Adds the next word of the stack to the descriptor in A. On a fault both words stay. */
static inline bool index_descriptor(Exec *e)
{
    Cpu *cpu = &e->cpu;
    fill_b(e);
    Outcome index = cpu->b < INTEGER_LIMIT ? cpu->b : b5000_integer(cpu->b, false);
    if (get(index, OUTCOME_FAULT)) {
        b5000_fault(e, INTEGER_OVERFLOW);
        return false;
    }
    if ((index & SIGN && get(index, MANTISSA)) || (index & 01777) >= get(cpu->a, SIZE)) {
        b5000_fault(e, INVALID_INDEX);
        return false;
    }
    cpu->a = with(cpu->a, C_FIELD, cpu->a + (index & 01777));
    cpu->brof = false;
    return true;
}

static void begin_character_mode(Cpu *cpu)
{
    cpu->cwmf = true;
    cpu->x = placed(F_FIELD, cpu->s);
    cpu->r = cpu->s = cpu->m = 0;
}

/* Without arguments, the entry is accidental: it marks the stack itself, and takes the F that the
 * descriptor carries. */
static void enter(Exec *e, bool by_descriptor_call)
{
    Cpu *cpu = &e->cpu;
    Word descriptor = cpu->a;
    if (descriptor & ARGUMENTS ? !cpu->msff : (descriptor & CHARACTER_MODE) != 0)
        return;
    empty_b(e);
    if (!(descriptor & ARGUMENTS)) {
        push_word(e, mark_word(cpu));
        cpu->f = cpu->s;
    }
    push_word(e, return_word(cpu) | by_descriptor_call * BY_DESCRIPTOR_CALL);
    jump(e, get32(descriptor, C_FIELD) << 2);
    cpu->f = descriptor & ARGUMENTS ? cpu->s : get32(descriptor, F_FIELD);
    cpu->arof = cpu->msff = false;
    cpu->salf = true;
    if (descriptor & CHARACTER_MODE)
        begin_character_mode(cpu);
}

/* Acts on the word in A, which came from `address`. */
static inline void finish_call(Exec *e, bool descriptor_call, uint32_t address)
{
    Cpu *cpu = &e->cpu;
    Word word = cpu->a;
    if (is_operand(word) || is_control_word(word)) {
        if (descriptor_call)
            cpu->a = DATA_DESCRIPTOR | address;
    } else if (!is_present(e, word)) {
        e->absent_at = cpu->ncsf ? address : 0; /* the MCP finds it in the stored M register */
    } else if (word & BIT(1)) {
        enter(e, descriptor_call);
    } else if (get(word, SIZE) && !index_descriptor(e)) {
        return;
    } else if (descriptor_call) {
        cpu->a = with(cpu->a, SIZE, 0);
    } else {
        replace_a(e, get32(cpu->a, C_FIELD));
        if (!is_operand(cpu->a))
            b5000_fault(e, FLAG_BIT);
    }
}

void b5000_exec_call(Exec *e, Op op, unsigned n)
{
    empty_a(e);
    uint32_t address = relative_address(e, n, true);
    e->cpu.a = load(e, address);
    e->cpu.arof = true;
    finish_call(e, op == OP_DESC, address);
}

void b5000_exec_construct(Exec *e, Op op, unsigned n)
{
    (void)n;
    exchange(e);
    e->cpu.a |= FLAG;
    finish_call(e, op == OP_CDC, 0);
}

void b5000_exec_mark(Exec *e, Op op, unsigned n)
{
    (void)op, (void)n;
    Cpu *cpu = &e->cpu;
    empty_a(e);
    empty_b(e);
    Word mark = mark_word(cpu);
    push_word(e, mark);
    cpu->f = cpu->s;
    if (cpu->salf && !cpu->msff)
        store(e, prt_cell(e, PRT_MARK), mark);
    cpu->msff = true;
}

/* Returning into a parameter list, finds the mark that opened it, which has the caller's frame. */
static void recover_outer_mark(Exec *e, Word mark)
{
    for (unsigned links = 0; mark & MSFF_BIT; links++) {
        if (links == MEMORY_WORDS) {
            b5000_hang(e, "follows an endless chain of mark stack words");
            return;
        }
        mark = load(e, get32(mark, F_FIELD));
    }
    store(e, prt_cell(e, PRT_MARK), mark);
}

/* Cuts the stack back through the return word at S, and gives that word, or 0 if it is none. */
static Word leave_subroutine(Exec *e, bool go_back)
{
    Cpu *cpu = &e->cpu;
    Word word = load(e, cpu->s);
    if (is_operand(word)) {
        cpu->b = word;
        cpu->brof = true;
        b5000_fault(e, FLAG_BIT);
        return 0;
    }
    Word mark = load(e, get32(word, F_FIELD));
    cpu->pointers = word & POINTERS;
    cpu->s = (get32(word, F_FIELD) - 1) & ADDRESS_MASK;
    cpu->f = get32(mark, F_FIELD);
    cpu->brof = false;
    restore_level(cpu, mark);
    if (cpu->msff && cpu->salf)
        recover_outer_mark(e, mark);
    if (go_back)
        jump(e, pc_of(word));
    return word;
}

void b5000_exec_return(Exec *e, Op op, unsigned n)
{
    (void)n;
    Cpu *cpu = &e->cpu;
    if (op == OP_XIT) {
        cpu->arof = false;
    } else {
        fill_a(e);
        if (!is_operand(cpu->a) && !is_present(e, cpu->a))
            return;
    }
    if (op != OP_RTS)
        cpu->s = cpu->f;
    Word word = leave_subroutine(e, true);
    if (word && op != OP_XIT)
        finish_call(e, word & BY_DESCRIPTOR_CALL, 0);
}

/* Branch return: a jump out of subroutines, by a descriptor that names a mark stack word. */
void b5000_exec_unwind(Exec *e, Op op, unsigned n)
{
    (void)op, (void)n;
    Cpu *cpu = &e->cpu;
    empty_a(e);
    fill_b(e);
    if (!is_present(e, cpu->b))
        return;
    cpu->s = get32(cpu->b, F_FIELD);
    jump(e, get32(cpu->b, C_FIELD) << 2);
    Word mark = pop_word(e);
    restore_level(cpu, mark);
    cpu->f = get32(mark, F_FIELD);
    cpu->brof = false;
}

/* Set or store S or F. */
void b5000_exec_frame(Exec *e, Op op, unsigned n)
{
    (void)op, (void)n;
    Cpu *cpu = &e->cpu;
    fill_both(e);
    unsigned choice = pop(e) & 3;
    cpu->brof = choice < 2;
    if (choice == 0) {
        cpu->b = with(cpu->b, F_FIELD, cpu->f);
    } else if (choice == 1) {
        cpu->b = with(cpu->b, C_FIELD, cpu->s);
    } else if (choice == 2) {
        cpu->f = get32(cpu->b, F_FIELD);
        cpu->salf = true;
    } else {
        cpu->s = get32(cpu->b, C_FIELD);
    }
}

/* Enter character mode in line. The top of the stack stays, and gives the destination. */
void b5000_exec_inline(Exec *e, Op op, unsigned n)
{
    (void)op, (void)n;
    Cpu *cpu = &e->cpu;
    empty_a(e);
    Word top = cpu->brof ? cpu->b : load(e, cpu->s);
    empty_b(e);
    push_word(e, return_word(cpu));
    cpu->f = cpu->s;
    cpu->msff = false;
    cpu->salf = true;
    begin_character_mode(cpu);
    point_at(e, DESTINATION, top);
}

/* Exit character mode, to the caller or in line. */
void b5000_exec_leave(Exec *e, Op op, unsigned n)
{
    (void)n;
    Cpu *cpu = &e->cpu;
    release_word(e, DESTINATION);
    cpu->s = cpu->f;
    cpu->arof = cpu->cwmf = false;
    leave_subroutine(e, op == OP_EXC);
}
