/* A generated statement: any operator, after code that pushes the kinds of operand that it needs.
 */
#include "frontend/b7700/generate/generate.h"

#include <string.h>

static void load_cell(Writer *w, unsigned cell)
{
    b7700_write(w, OP_NAMC, global(cell));
    b7700_write(w, OP_LOAD, 0);
}

static void count(Writer *w, unsigned bound)
{
    if (below(w, 2))
        b7700_write(w, OP_LT8, below(w, bound));
    else
        b7700_write(w, OP_VALC, global(below(w, 8) ? SMALL_NUMBERS + below(w, 2) : NUMBERS));
}

void b7700_write_operand(Writer *w)
{
    unsigned choice = below(w, 16);
    bool calls = w->routine < VALUE_THUNK;
    if (choice == 0)
        count(w, 8);
    if (choice == 1)
        b7700_write(w, OP_LT8, below(w, 256));
    else if (choice == 2 && calls && w->routine != MAIN)
        b7700_write(w, OP_VALC, 0x3000 | (2 + below(w, 2))); /* a parameter */
    else
        b7700_write(w, OP_VALC,
                    global(choice == 0            ? DESCRIPTORS + below(w, 4)
                           : choice == 3          ? below(w, 4) ? COUNTER : STEP
                           : choice == 4 && calls ? REFERENCES + below(w, 3)
                           : choice == 5 && calls ? PROGRAMS + VALUE_THUNK + below(w, 2)
                           : choice >= 13         ? DOUBLES + 2 * below(w, 2)
                                                  : NUMBERS + below(w, DOUBLES - NUMBERS)));
}

static void reference(Writer *w)
{
    unsigned choice = below(w, 8);
    if (choice < 2)
        count(w, 8);
    b7700_write(w, OP_NAMC,
                global(choice < 2                                ? DESCRIPTORS + below(w, 4)
                       : choice == 2                             ? REFERENCES + below(w, 3)
                       : choice == 3                             ? DOUBLES + 2
                       : choice == 4 && w->routine < VALUE_THUNK ? PROGRAMS + NAME_THUNK
                                                                 : RESULTS + below(w, 3)));
    if (choice < 2)
        b7700_write(w, OP_INDX, 0);
}

/* A letter for each operand: see push_operand(). */
static const char *const operands_of[OP_COUNT] = {
    "",
#define OP(name, set, code, form, family, clocks, operands, flags) operands,
#include "frontend/b7700/opcodes.def"
#undef OP
};

static void push_operand(Writer *w, char kind)
{
    static const uint8_t registers[] = {2,  3,  33, 34, 36, 37, 38, 39, 40,
                                        42, 44, 46, 47, 49, 50, 52, 53, 60};
    if (kind == 'w' && !below(w, 3)) /* any word */
        load_cell(w, COUNTER + below(w, CELLS - COUNTER));
    else if (kind == 'n' || kind == 'w' || (kind == 's' && !below(w, 12)))
        b7700_write_operand(w);
    else if (kind == 'p' || kind == 's') /* a pointer; a source */
        load_cell(w, POINTERS + below(w, 3));
    else if (kind == 'b' && !below(w, 4))
        b7700_write(w, OP_VALC, global(COUNTER));
    else if (kind == 'c' || kind == 'b' || kind == 'l') /* a count; a bit number; a length */
        count(w, kind == 'b' ? 48 : kind == 'l' && below(w, 2) ? 26 : 8);
    else if (kind == '1')
        b7700_write(w, OP_LT8, below(w, 3));
    else if (kind == 'e') /* a delimiter */
        b7700_write(w, OP_LT8, below(w, 3) ? 0x40 * below(w, 4) : below(w, 256));
    else if (kind == 'g' && !below(w, 4)) /* a register's number */
        count(w, 64);
    else if (kind == 'g' || kind == 't') /* or that of the time of day */
        b7700_write(w, OP_LT8, kind == 't' ? 0x60 : registers[below(w, sizeof registers)]);
    else if (kind == 'o') /* an occurs index word */
        b7700_write(w, OP_LT48, random_next(w->random));
    else if (kind == 'j') /* the half-word that the padding after a dynamic branch ends at */
        b7700_write(w, OP_LT16, 2 * ((w->pc >> 3) + 2 - CODE));
    else if (kind == 'r')
        reference(w);
    else if (kind == 'd' || kind == 'T' || (kind == 'D' && below(w, 2)))
        load_cell(w, kind == 'T' ? EDIT_TABLE : DESCRIPTORS + below(w, 4));
    else /* the name of an array, its rows, a procedure, or a step index */
        b7700_write(w, OP_NAMC,
                    global(kind == 'D'   ? DESCRIPTORS + below(w, 4)
                           : kind == 'I' ? DESCRIPTORS + below(w, REFERENCES - DESCRIPTORS)
                           : kind == 'R' ? ROW_TABLE
                           : kind == 'P' ? PROGRAMS + NAME_THUNK
                           : below(w, 4) ? STEP
                                         : NUMBERS));
}

/* Only the scales have a use for the small number that these draw. The others draw one so that a
 * seed goes on giving the same program. */
static bool draws_small_syllable(Op op)
{
    static const uint8_t families[] = {
        FAMILY_scale,  FAMILY_while,   FAMILY_collate,  FAMILY_table,   FAMILY_transfer,
        FAMILY_words,  FAMILY_isolate, FAMILY_pack,     FAMILY_unpack,  FAMILY_edit,
        FAMILY_search, FAMILY_occurs,  FAMILY_register, FAMILY_control, FAMILY_module};
    return memchr(families, b7700_ops[op].family, sizeof families);
}

/* A branch goes to the next operator, or the one after. */
static Word syllables_for(Writer *w, Op op)
{
    Form form = b7700_ops[op].form;
    uint32_t pc = w->pc;
    for (unsigned i = form == FORM_BRANCH ? 3 + below(w, 2) : 0; i > 0; i--)
        pc = next_syllable(pc);
    return form == FORM_BRANCH  ? branch_to(pc)
           : form == FORM_PCW   ? pcw_of(w, start_of(VALUE_THUNK), 3)
           : form > FORM_BYTES3 ? random_next(w->random)
           : draws_small_syllable(op)
               ? below(w, 14)
               : below(w, 49) << 16 | below(w, 49) << 8 | below(w, form == FORM_BYTE ? 49 : 20);
}

static void operation(Writer *w, Op op)
{
    const char *operands = operands_of[op];
    OpFamily family = b7700_ops[op].family;
    bool scans = family == FAMILY_table && has_flag(op, ONLY_SCANS);
    bool is_static_scale = family == FAMILY_scale && !has_flag(op, DYNAMIC);
    bool lacks_one = *operands && !below(w, 64);
    for (operands += scans || is_static_scale || lacks_one; *operands; operands++)
        push_operand(w, *operands);
    b7700_write(w, op, syllables_for(w, op));
    if (op == OP_IMKS)
        b7700_write(w, OP_ENTR, 0);
    if (b7700_ops[op].form == FORM_MICRO)
        b7700_write(w, any_op(w, is_edit_operator), random_next(w->random));
    for (unsigned i = family == FAMILY_jump ? 8 : b7700_ops[op].form == FORM_BRANCH; i > 0; i--)
        b7700_write(w, OP_NOOP, 0);
}

static void call(Writer *w)
{
    b7700_write(w, OP_MKST, 0);
    b7700_write(w, OP_NAMC,
                global(below(w, 8)
                           ? PROGRAMS + w->routine + 1 + below(w, INNER_PROCEDURE - w->routine)
                           : REFERENCES));
    b7700_write_operand(w);
    if (below(w, 2)) {
        b7700_write_operand(w);
    } else {
        b7700_write(w, OP_NAMC, global(NUMBERS + below(w, RESULTS - NUMBERS)));
        b7700_write(w, OP_STFF, 0);
    }
    b7700_write(w, OP_ENTR, 0);
}

/* A load or a store through any of the three pointers, which it may step on. */
static unsigned any_element_code(Writer *w, Op plainest)
{
    return b7700_ops[plainest].code | below(w, 6);
}

static void vector_element(Writer *w, Op plainest, Op scalar, bool counted)
{
    if (counted && !below(w, 4)) {
        b7700_write(w, scalar, global(below(w, 2) ? RESULTS : DOUBLES));
        return;
    }
    unsigned code = any_element_code(w, plainest);
    b7700_write(w, b7700_op_by_code[SET_VECTOR][below(w, 2) ? code | ELEMENT_DOUBLE : code], 0);
}

static bool adds_or_multiplies(Op op)
{
    return op == OP_ADD || op == OP_SUBT || op == OP_MULT;
}

/* One with no length runs into the protected word that follows the data. */
static void vector_loop(Writer *w, Op op)
{
    bool counted = below(w, 6);
    for (unsigned i = 0; i < 3; i++)
        b7700_write(w, OP_LT8, counted ? below(w, 3) : 5);
    for (unsigned i = 0; i < 3; i++) {
        if (i == 2 && counted)
            count(w, 6);
        load_cell(w, DESCRIPTORS + below(w, 4));
    }
    b7700_write(w, counted ? OP_BSET : OP_BRST, 44);
    b7700_write(w, op, 0);
    uint32_t top = w->pc = whole_word(w->pc), end = top + (op == OP_VMOM ? 24 : 8);
    if (op == OP_VMOM)
        b7700_write(w, OP_VEBR, branch_to(end));
    vector_element(w, OP_LDA, OP_FTCH, counted);
    b7700_write_syllable(w, counted ? any_element_code(w, OP_LDA) : 1 | below(w, 32) << 1);
    b7700_write(w, any_op(w, adds_or_multiplies), 0);
    vector_element(w, OP_STA, OP_STOR, counted);
    if (op == OP_VMOM)
        b7700_write(w, counted && below(w, 4) ? OP_BRUN : OP_VXIT, branch_to(top));
    while (w->pc < end)
        b7700_write(w, OP_NOOP, 0);
}

/* A bit of nearby code follows a bit of the counter, so it goes on changing once translated. */
static void patch(Writer *w)
{
    uint32_t address = (w->pc >> 3) + below(w, 4);
    b7700_write(w, OP_LT16, address);
    b7700_write(w, OP_LODT, 0);
    b7700_write(w, OP_VALC, global(COUNTER));
    b7700_write(w, OP_ISOL, below(w, 7) << 8 | 1);
    b7700_write(w, OP_INSR, below(w, 48) << 8 | 1);
    b7700_write(w, OP_LT16, address - CODE);
    b7700_write(w, OP_NAMC, CODE_ARRAY);
    b7700_write(w, OP_INDX, 0);
    b7700_write(w, OP_OVRD, 0);
}

/* One thunk's return serves a value call and then a store. */
static void use_name_twice(Writer *w)
{
    b7700_write(w, OP_VALC, global(PROGRAMS + NAME_THUNK));
    b7700_write(w, OP_NAMC, global(PROGRAMS + NAME_THUNK));
    b7700_write(w, OP_STOD, 0);
}

static bool is_common_arithmetic(Op op)
{
    return adds_or_multiplies(op) || op == OP_DIVD;
}

static bool works_on_numbers(Op op)
{
    OpFamily family = b7700_ops[op].family;
    return family == FAMILY_arith || family == FAMILY_convert || family == FAMILY_compare;
}

static bool works_on_references(Op op)
{
    return op == OP_STBR || has_flag(op, TAKES_NAME);
}

/* The rest are written as operands, or as parts of a vector loop or an edit. */
static bool stands_alone(Op op)
{
    const OpInfo *info = &b7700_ops[op];
    return (info->set == SET_PRIMARY || info->set == SET_VARIANT) && info->form != FORM_COUPLE &&
           info->family != FAMILY_vector;
}

void b7700_write_statement(Writer *w)
{
    unsigned choice = below(w, 32);
    if (choice < 3 && w->routine < INNER_PROCEDURE)
        call(w);
    else if (choice == 3 && !below(w, 4))
        b7700_write_syllable(w, 0xBC); /* unassigned */
    else if (choice == 3)
        patch(w);
    else if (choice == 31 && w->routine < VALUE_THUNK && !below(w, 4))
        use_name_twice(w);
    else if (choice == 4 || choice == 5)
        vector_loop(w, below(w, 2) ? OP_VMOM : OP_VMOS);
    else
        operation(w, any_op(w, choice < 9    ? is_common_arithmetic
                               : choice < 11 ? works_on_numbers
                               : choice < 14 ? works_on_references
                                             : stands_alone));
}
