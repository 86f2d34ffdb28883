/* Word-mode operators that find an address in A: loads, stores, searches and branches (manual,
 * section 5). An operand there is relative, and a descriptor absolute. */
#include "frontend/b5000/exec/arith.h"
#include "frontend/b5000/exec/exec.h"

/* False if A holds an absent descriptor. */
static inline bool address_in_a(Exec *e, bool may_use_c, uint32_t *address)
{
    Word a = e->cpu.a;
    *address =
        is_operand(a) ? relative_address(e, a & RELATIVE_MASK, may_use_c) : get32(a, C_FIELD);
    return is_operand(a) || is_present(e, a);
}

void b5000_exec_load(Exec *e, Op op, unsigned n)
{
    (void)op, (void)n;
    uint32_t address;
    fill_a(e);
    if (address_in_a(e, true, &address))
        replace_a(e, address);
}

void b5000_exec_store(Exec *e, Op op, unsigned n)
{
    (void)n;
    Cpu *cpu = &e->cpu;
    uint32_t address;
    fill_both(e);
    if (!address_in_a(e, false, &address))
        return;
    if (has_flag(op, STORES_INTEGER) || (has_flag(op, MAY_ROUND) && cpu->a & INTEGER_BIT)) {
        Outcome outcome = b5000_integer(cpu->b, true);
        if (get(outcome, OUTCOME_FAULT)) {
            b5000_fault(e, INTEGER_OVERFLOW);
            return;
        }
        cpu->b = outcome;
    }
    store(e, address, cpu->b);
    cpu->arof = false;
    cpu->brof = has_flag(op, KEEPS_B);
}

/* Program release and I/O release. */
void b5000_exec_release(Exec *e, Op op, unsigned n)
{
    (void)n;
    uint32_t address;
    if (op == OP_IOR && e->cpu.ncsf)
        return;
    fill_a(e);
    if (!address_in_a(e, false, &address))
        return;
    Word word = load(e, address);
    e->cpu.arof = false;
    if (e->cpu.ncsf) {
        b5000_fault(e, word & CONTINUITY ? CONTINUITY_BIT : PROGRAM_RELEASE);
        store(e, prt_cell(e, PRT_COMMUNICATE), address);
    }
    if (!e->cpu.ncsf || !e->state->b5500) /* the B 5500 leaves this to its control program */
        store(e, address, op == OP_IOR ? word | PRESENT : word & ~PRESENT);
}

/* Flag bit search goes upward to a flagged word. Link list look-up follows links to a word whose
 * mantissa is at least A's. */
void b5000_exec_search(Exec *e, Op op, unsigned n)
{
    (void)n;
    Cpu *cpu = &e->cpu;
    fill_a(e);
    if (op == OP_LLL)
        fill_b(e);
    uint32_t address = get32(op == OP_LLL ? cpu->b : cpu->a, C_FIELD);
    for (unsigned tried = 0; reachable(e, address); tried++) {
        Word word = load(e, address);
        if (op == OP_LLL)
            cpu->b = word;
        if (op == OP_LLL ? get(word, MANTISSA) >= get(cpu->a, MANTISSA) : !is_operand(word)) {
            cpu->a = DATA_DESCRIPTOR | address;
            return;
        }
        if (tried == MEMORY_WORDS) {
            b5000_hang(e, "searches for a word that is not there");
            return;
        }
        address = op == OP_LLL ? get32(word, C_FIELD) : (address + 1) & ADDRESS_MASK;
    }
}

/* False if A holds an absent descriptor. */
static bool branch(Exec *e, bool back, bool words)
{
    Word a = e->cpu.a;
    if (is_operand(a)) {
        uint32_t from = words ? current_word(e) << 2 : e->cpu.pc;
        uint32_t distance = (uint32_t)(words ? (a & 01777) << 2 : a & 07777);
        jump(e, back ? from - distance : from + distance);
    } else if (is_present(e, a)) {
        jump(e, get32(a, C_FIELD) << 2);
    } else {
        return false;
    }
    return true;
}

void b5000_exec_branch(Exec *e, Op op, unsigned n)
{
    (void)n;
    bool taken = true;
    fill_a(e);
    if (branch_is_conditional(op)) {
        fill_b(e);
        e->cpu.brof = false;
        taken = !(e->cpu.b & 1);
    }
    if (!taken || branch(e, b5000_ops[op].form == FORM_BACK, branch_counts_words(op)))
        e->cpu.arof = false;
}

/* Branch if a field of B is not zero. */
void b5000_exec_test(Exec *e, Op op, unsigned n)
{
    fill_both(e);
    e->cpu.arof = false;
    e->cpu.brof = has_flag(op, KEEPS_B);
    if (get(e->cpu.b, field_within_word(source_bit(e->cpu.pointers), n >> 2)))
        branch(e, op == OP_CBN || op == OP_CBD, false);
}
