/* Character-mode operators on addresses, the tally and the flow of control (manual, section 5).
 * Those that reach the stack go through A, and so leave it empty. */
#include "frontend/b5000/exec/stream.h"

void b5000_exec_skip(Exec *e, Op op, unsigned n)
{
    Side side = op == OP_BSS || op == OP_SFS || op == OP_SRS ? SOURCE : DESTINATION;
    if (op == OP_BSS || op == OP_BSD) {
        skip_bits(e, side, n);
        return;
    }
    align_character(e, side);
    skip(e, side, op == OP_SFS || op == OP_SFD ? (int)n : -(int)n);
}

/* Set or recall the source or destination address. */
void b5000_exec_address(Exec *e, Op op, unsigned n)
{
    Side side = op == OP_SES || op == OP_RSA ? SOURCE : DESTINATION;
    release_word(e, side);
    if (op == OP_SES || op == OP_SED)
        set_pointer(e, side, e->cpu.f - n, 0, 0);
    else
        point_at(e, side, peek(e, e->cpu.f - n));
}

/* Transfer source or destination address: the string's next three characters become its address. */
void b5000_exec_indirect(Exec *e, Op op, unsigned n)
{
    (void)n;
    Side side = op == OP_TSA ? SOURCE : DESTINATION;
    Word address = 0;
    align_character(e, side);
    release_word(e, DESTINATION);
    for (unsigned i = 0; i < 3; i++)
        address = address << 6 | take_character(e, side);
    e->cpu.arof = e->cpu.brof = false;
    point_at(e, side, address);
}

/* Store the source, destination or control address, or the tally. */
void b5000_exec_save(Exec *e, Op op, unsigned n)
{
    Cpu *cpu = &e->cpu;
    Word word;
    if (op == OP_STC) {
        release_word(e, DESTINATION);
        word = cpu->r;
    } else if (op == OP_SCA) {
        word = pc_fields(cpu->pc) | placed(F_FIELD, cpu->f);
    } else {
        Side side = op == OP_SSA ? SOURCE : DESTINATION;
        align_character(e, side);
        word = placed(CHARACTER_FIELD, character_index(e, side)) | *word_pointer(e, side);
    }
    poke(e, cpu->f - n, word);
    cpu->arof = false;
}

void b5000_exec_tally(Exec *e, Op op, unsigned n)
{
    if (op == OP_SEC)
        e->cpu.r = n;
    else if (n)
        e->cpu.r = (e->cpu.r + n) & 077;
}

void b5000_exec_jump(Exec *e, Op op, unsigned n)
{
    if ((op == OP_JFC || op == OP_JRC) && e->cpu.msff)
        return;
    jump(e, op == OP_JFC || op == OP_JFW ? e->cpu.pc + n : e->cpu.pc - n);
    e->cpu.arof = false;
}

/* X describes the innermost loop. Those around it are stacked above the return word. */
void b5000_exec_loop(Exec *e, Op op, unsigned n)
{
    Cpu *cpu = &e->cpu;
    uint32_t top = get32(cpu->x, F_FIELD);
    if (op == OP_JNC && cpu->msff)
        return;
    cpu->arof = false;
    if (op == OP_BNS) {
        poke(e, top + 1, CONTROL_WORD | cpu->x);
        cpu->x = pc_fields(cpu->pc) | placed(REPEATS, n ? n - 1 : 0) | placed(F_FIELD, top + 1);
    } else if (op == OP_ENS && get(cpu->x, REPEATS)) {
        cpu->x -= placed(REPEATS, 1);
        jump(e, pc_of(cpu->x));
    } else {
        cpu->x = get(peek(e, top), MANTISSA);
        if (op != OP_ENS)
            jump(e, cpu->pc + n);
    }
}

/* Recall control address. It passes over the jump that followed SCA. */
void b5000_exec_resume(Exec *e, Op op, unsigned n)
{
    (void)op;
    Word word = peek(e, e->cpu.f - n);
    e->cpu.arof = false;
    if (is_operand(word))
        jump(e, pc_of(word) + 1);
    else if (is_present(e, word))
        jump(e, get32(word, C_FIELD) << 2);
}
