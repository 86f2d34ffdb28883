/* The words from the load address up to the control program's stack (B 5000 manual, section 3).
 *
 * The control program runs the job, or waits for a unit, by calling a procedure that notes its
 * frame and does not return. Each interrupt's cell returns for it, with the cell's own address as
 * the result. See control/interrupts.alg. */
#include "algol/b5500/generator.h"

/* These use the cells of processor 2, which is never started. */
enum {
    START_WORD = 040,
    RESUME_WORD = 044
};

/* What SSF does. */
enum {
    SET_F = 2,
    SET_S = 3
};

static void fill_to(Code *code, uint32_t word)
{
    while (code->segment->count < SYLLABLES_PER_WORD * (word - CELL_LOAD))
        code_op(code, OP_NOP);
}

static void branch_to(Code *code, uint32_t word)
{
    uint32_t from = code->segment->count + 2, to = SYLLABLES_PER_WORD * (word - CELL_LOAD);
    code_constant(code, to < from ? from - to : to - from);
    code_op(code, to < from ? OP_BBW : OP_BFW);
}

static void generate_cells(Code *code, uint32_t first, uint32_t limit)
{
    for (uint32_t cell = first; cell < limit; cell++) {
        fill_to(code, cell);
        code_constant(code, cell);
        branch_to(code, RESUME_WORD);
    }
}

void generate_interrupt_cells(Generator *g, Segment *segment, const Procedure *start)
{
    Code *code = &g->code;
    code->segment = segment;
    code->procedure = start;
    code->at = start->at;
    branch_to(code, START_WORD);

    fill_to(code, HALT_WORD);
    code_op(code, OP_ZP1);
    branch_to(code, HALT_WORD);
    generate_cells(code, TIMER, START_WORD);

    fill_to(code, START_WORD);
    code_constant(code, CONTROL_STACK_TOP);
    code_constant(code, SET_S);
    code_op(code, OP_SSF);
    code_constant(code, 0);
    code_cell(code, OP_STD, prt_cell_at(0));
    code_cell_address(code, prt_cell_at(0));
    code_cell(code, OP_STD, prt_cell_at(PRT_MEMORY));
    code_op(code, OP_MKS);
    code_cell(code, OP_OPDC, prt_cell_at(g->plans[start->number].segment->cell));

    fill_to(code, RESUME_WORD);
    code_cell(code, OP_OPDC, prt_cell_at(CONTROL_resume_frame));
    code_constant(code, SET_F);
    code_op(code, OP_SSF);
    code_op(code, OP_RTN);
    generate_cells(code, MEMORY_PARITY, CONTROL_STACK);
}
