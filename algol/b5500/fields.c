/* Partial words and concatenation. The core language numbers bits from the right, and the dials
 * from the left. No dial can point at the flag bit, so that is tested and set apart. */
#include "algol/b5500/generator.h"

enum {
    FLAG_BIT_NUMBER = 47,
    CHARACTER_BITS = 6,
    WIDEST_ISOLATE = 37, /* so that it never spans more than seven characters */
    ADDRESS_BITS = 15,
    C_TOP = 14,
    F_TOP = 29
};

static unsigned from_left(unsigned bit)
{
    return FLAG_BIT_NUMBER - bit;
}

static bool is_address_field(unsigned top, unsigned width)
{
    return width == ADDRESS_BITS && (top == C_TOP || top == F_TOP);
}

/* Moves bits from the top word into the one below, and drops the top word. */
static void transfer(Code *code, unsigned from, unsigned to, unsigned width)
{
    if (is_address_field(from, width) && is_address_field(to, width)) {
        static const Op moves[2][2] = {{OP_CTC, OP_CTF}, {OP_FTC, OP_FTF}};
        code_op(code, moves[from == F_TOP][to == F_TOP]);
        return;
    }
    code_dial(code, OP_DIA, from_left(from));
    code_dial(code, OP_DIB, from_left(to));
    code_op_with(code, OP_TRB, width);
}

/* Replaces the top word by a field of it, which is not the whole. */
static void isolate(Code *code, unsigned from, unsigned width)
{
    if (from == FLAG_BIT_NUMBER) {
        code_op(code, OP_TOP);
        code_op(code, OP_LNG);
        code_op(code, OP_XCH);
        if (width > 1) {
            isolate(code, from - 1, width - 1);
        } else {
            code_op(code, OP_DEL);
            code_constant(code, 0);
        }
        code_op(code, OP_XCH);
        transfer(code, 0, width - 1, 1);
    } else if (width > WIDEST_ISOLATE) {
        code_constant(code, 0);
        code_op(code, OP_XCH);
        transfer(code, from, width - 1, width);
    } else {
        unsigned bits = from_left(from) % CHARACTER_BITS + width;
        unsigned characters = (bits + CHARACTER_BITS - 1) / CHARACTER_BITS;
        code_dial(code, OP_DIA, from_left(from));
        code_op_with(code, OP_ISO, characters << 3 | (CHARACTER_BITS * characters - bits));
    }
}

void push_field(Generator *g, const Expression *field)
{
    if (is_address_field(field->from, field->width)) {
        code_constant(&g->code, 0);
        push_expression(g, field->left);
        transfer(&g->code, field->from, C_TOP, ADDRESS_BITS);
        return;
    }
    push_expression(g, field->left);
    if (field->width <= FLAG_BIT_NUMBER)
        isolate(&g->code, field->from, field->width);
}

/* As transfer(), when the first bit goes to the flag bit. */
static void transfer_to_flag(Code *code, unsigned from, unsigned width)
{
    CodeLabel *done = code_new_label(code);
    code_cell(code, OP_SND, prt_cell_at(PRT_SCRATCH));
    if (width > 1)
        transfer(code, from - 1, FLAG_BIT_NUMBER - 1, width - 1);
    else
        code_op(code, OP_DEL);
    code_op(code, OP_MOP);
    code_cell(code, OP_LOD, prt_cell_at(PRT_SCRATCH));
    isolate(code, from, 1);
    code_jump_unless(code, done);
    code_op(code, OP_MDS);
    code_place(code, done, false);
}

void push_concatenation(Generator *g, const Expression *concatenation)
{
    Code *code = &g->code;
    unsigned from = concatenation->from, width = concatenation->width;
    push_expression(g, concatenation->left);
    push_expression(g, concatenation->right);
    if (concatenation->to == FLAG_BIT_NUMBER) {
        transfer_to_flag(code, from, width);
        return;
    }
    if (from == FLAG_BIT_NUMBER) {
        isolate(code, from, width);
        from = width - 1;
    }
    transfer(code, from, concatenation->to, width);
}
