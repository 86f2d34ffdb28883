/* What the files of the B5500's code generator share.
 *
 * A procedure's frame is as the B 5000 manual has it (section 3, Subroutines):
 *
 *   mark stack word, parameters (the last at F - 1), return word (at F), locals (from F + 1)
 *
 * If far jumps come to the procedure, a landing mark follows. It is the mark stack word that their
 * branch return needs. Last is one idle word, which pushes the rest out of the A and B registers.
 */
#ifndef CORELIFT_ALGOL_B5500_GENERATOR_H
#define CORELIFT_ALGOL_B5500_GENERATOR_H

#include "algol/b5500/code.h"
#include "algol/target.h"

/* What the generator knows of a procedure. */
typedef struct {
    Segment *segment; /* which begins with its entry */
    uint32_t uses;
    List callees; /* of Procedure: those that it calls or passes on */
    bool has_far_labels;
    enum {
        DEPTH_UNKNOWN,
        DEPTH_SOUGHT,
        DEPTH_KNOWN
    } search;
    uint32_t depth; /* words of stack that a call may take, were there no recursion */
} ProcedurePlan;

typedef struct {
    Code code;
    Module *module;
    ProcedurePlan *plans;       /* by Procedure.number */
    CodeLabel *labels;          /* by Label.number */
    CodeLabel *landings;        /* the same, for far jumps */
    const Procedure *procedure; /* that is being generated */
    bool in_outermost_block;    /* the procedure's first block, which shares its segment, is open */
    bool is_recursive;          /* a procedure of the program can come to call itself */
} Generator;

/* ---- plan.c ---- */

/* Gives each variable and procedure its cell, and each procedure its first segment. A static's
 * `cell` counts from R. Those that have one already keep it. */
void plan_module(Generator *g, bool is_control_program);
/* Words of stack that the program needs, were there no recursion. It sets `is_recursive`. */
uint32_t plan_stack_depth(Generator *g);

static inline Cell cell_of(const Variable *variable)
{
    return (Cell){variable->owner != NULL, variable->cell};
}

/* ---- expression.c ---- */

/* Pushes one word: a value, an array's descriptor, or an argument. */
void push_expression(Generator *g, const Expression *expression);
/* Pushes a descriptor of a variable or an element. */
void push_address(Generator *g, const Expression *place);
/* Pushes the opposite of a condition's truth. */
void push_negation(Generator *g, const Expression *condition);
void generate_assignment(Generator *g, const Expression *assignment, bool keep_value);
/* Makes the top of the stack an integer, as a store would. */
void round_as_stored(Generator *g);

/* ---- fields.c ---- */

void push_field(Generator *g, const Expression *field);
void push_concatenation(Generator *g, const Expression *concatenation);

/* ---- call.c ---- */

/* Each returns whether it leaves a value. */
bool generate_call(Generator *g, const Expression *call);
bool generate_formal_call(Generator *g, const Expression *call);
void push_thunk(Generator *g, const Expression *thunk);
void generate_code(Generator *g, const Expression *code);

/* ---- statement.c ---- */

void generate_statement(Generator *g, const Statement *statement);
void generate_procedure(Generator *g, Procedure *procedure);

/* ---- vectors.c ---- */

/* The segment from the load address up to the control program's stack. `start` is the procedure
 * that the load button leads to. */
void generate_interrupt_cells(Generator *g, Segment *segment, const Procedure *start);

/* ---- image.c ---- */

/* Lays both programs out in memory and on the disk. */
void build_image(Generator *control, Generator *job, const GenerateOptions *options,
                 Generated *generated);

#endif
