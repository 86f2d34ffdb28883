/* Character-mode operators on addresses and the tally. */
#include "frontend/b5000/lift/stream.h"

Value b5000_pointers(Lift *l)
{
    IrParts parts;
    return ir_recall_parts(l->ir, value_of(l, GHKV), &parts) ? parts.part[0] : value_of(l, GHKV);
}

Value b5000_index(Lift *l, Side side)
{
    return ir_field(l->ir, b5000_pointers(l), character_pointer(side));
}

static Value bit_index(Lift *l, Side side)
{
    return ir_field(l->ir, b5000_pointers(l), bit_pointer(side));
}

static void set_field(Lift *l, Field field, Value value)
{
    ir_set(l->ir, GHKV, ir_with(l->ir, b5000_pointers(l), field, value));
}

/* Sets a field that has changed by a constant. The register takes one addition, but the builder
 * cannot see fields through a sum, so the form that b5000_pointers() gives is remembered with it.
 */
static void advance_field(Lift *l, Field field, Value value, uint64_t change)
{
    Ir *ir = l->ir;
    if (!change)
        return;
    Value fields = ir_with(ir, b5000_pointers(l), field, value);
    Value sum =
        ir_assume_bits(ir, ir_addi(ir, value_of(l, GHKV), change << field.shift), GHKV.bits);
    ir_remember_parts(ir, sum, (IrParts){{fields}});
    ir_set(ir, GHKV, sum);
}

static void point(Lift *l, Side side, Value word, Value character, Value bit)
{
    ir_set(l->ir, side == SOURCE ? M : S, ir_andi(l->ir, word, ADDRESS_MASK));
    set_field(l, character_pointer(side), character);
    set_field(l, bit_pointer(side), bit);
}

Value b5000_held(Lift *l, Side side)
{
    Ir *ir = l->ir;
    IrRegister full = side == SOURCE ? AROF : BROF, word = side == SOURCE ? A : B;
    Value fresh = b5000_peek(l, value_of(l, side == SOURCE ? M : S));
    ir_set(ir, word, ir_select(ir, value_of(l, full), value_of(l, word), fresh));
    ir_set(ir, full, number(l, 1));
    return value_of(l, word);
}

void b5000_release(Lift *l, Side side)
{
    if (side == DESTINATION && ir_expect(l->ir, value_of(l, BROF), GUARD_DESTINATION_WORD))
        b5000_poke(l, value_of(l, S), value_of(l, B));
    clear(l, side == SOURCE ? AROF : BROF);
}

/* `leaves` is 0 or 1. When it is 0 the destination's word is stored as memory has it already. */
static void release_if(Lift *l, Side side, Value leaves)
{
    Ir *ir = l->ir;
    IrRegister full = side == SOURCE ? AROF : BROF;
    Value stores = ir_and(ir, leaves, value_of(l, full));
    if (side == DESTINATION && ir_maximum(ir, stores))
        b5000_poke(l, value_of(l, S),
                   ir_select(ir, stores, value_of(l, B), b5000_peek(l, value_of(l, S))));
    ir_set(ir, full, ir_and(ir, value_of(l, full), ir_xori(ir, leaves, 1)));
}

void b5000_skip(Lift *l, Side side, Value characters)
{
    Ir *ir = l->ir;
    IrRegister word = side == SOURCE ? M : S;
    Value index = b5000_index(l, side);
    /* A loop that takes a character at a time stays in its word on seven passes out of eight, and
     * then has little to do. Only a block's first step is guarded, lest versions multiply. */
    if (b5000_is_one(l, characters) && !ir_split(ir, index).offset)
        ir_expect(ir, ir_lti(ir, index, 7), GUARD_WORD_BOUNDARY);
    index = ir_add(ir, index, characters);
    Value words = ir_shri(ir, index, 3);
    release_if(l, side, ir_nei(ir, words, 0));
    ir_set(ir, word, ir_andi(ir, ir_add(ir, value_of(l, word), words), ADDRESS_MASK));
    if (ir_is_const(ir, characters) && ir_is_const(ir, words))
        advance_field(l, character_pointer(side), index,
                      ir_sample(ir, characters) - 8 * ir_sample(ir, words));
    else
        set_field(l, character_pointer(side), index);
}

void b5000_skip_bits(Lift *l, Side side, Value bits)
{
    Ir *ir = l->ir;
    bits = ir_add(ir, bits, ir_add(ir, ir_muli(ir, b5000_index(l, side), 6), bit_index(l, side)));
    release_if(l, side, ir_gei(ir, bits, 48));
    point(l, side, ir_add(ir, value_of(l, side == SOURCE ? M : S), ir_divi(ir, bits, 48)),
          ir_divi(ir, bits, 6), ir_remi(ir, bits, 6));
}

void b5000_align_character(Lift *l, Side side)
{
    if (ir_expect(l->ir, ir_andi(l->ir, b5000_pointers(l), mask_of(bit_pointer(side))),
                  GUARD_BIT)) {
        set_field(l, bit_pointer(side), number(l, 0));
        b5000_skip(l, side, number(l, 1));
    }
}

void b5000_align_word(Lift *l, Side side)
{
    Ir *ir = l->ir;
    Word inside = mask_of(character_pointer(side)) | mask_of(bit_pointer(side));
    if (ir_expect(ir, ir_andi(ir, b5000_pointers(l), inside), GUARD_WORD_BOUNDARY)) {
        b5000_release(l, side);
        point(l, side, ir_addi(ir, value_of(l, side == SOURCE ? M : S), 1), number(l, 0),
              number(l, 0));
    }
}

void b5000_point_at(Lift *l, Side side, Value word)
{
    bool operand = ir_expect(l->ir, is_unflagged(l, word), GUARD_FLAG_BIT);
    if (!operand)
        require_present(l, word);
    point(l, side, word, operand ? ir_field(l->ir, word, CHARACTER_FIELD) : number(l, 0),
          number(l, 0));
}

Value b5000_cell(Lift *l, unsigned n)
{
    return b5000_guard_in_stack(l, value_of(l, F), -(int)n);
}

static void skip_counted(Lift *l, Op op, Value count)
{
    Side side = op == OP_BSS || op == OP_SFS || op == OP_SRS ? SOURCE : DESTINATION;
    if (op == OP_BSS || op == OP_BSD) {
        b5000_skip_bits(l, side, count);
        return;
    }
    b5000_align_character(l, side);
    b5000_skip(l, side, op == OP_SFS || op == OP_SFD ? count : ir_sub(l->ir, number(l, 0), count));
}

void b5000_lift_skip(Lift *l, Op op, unsigned n)
{
    skip_counted(l, op, number(l, n));
}

void b5000_lift_address(Lift *l, Op op, unsigned n)
{
    Side side = op == OP_SES || op == OP_RSA ? SOURCE : DESTINATION;
    b5000_release(l, side);
    if (op == OP_SES || op == OP_SED)
        point(l, side, b5000_cell(l, n), number(l, 0), number(l, 0));
    else
        b5000_point_at(l, side, b5000_peek(l, b5000_cell(l, n)));
}

void b5000_lift_indirect(Lift *l, Op op, unsigned n)
{
    (void)n;
    Side side = op == OP_TSA ? SOURCE : DESTINATION;
    b5000_align_character(l, side);
    b5000_release(l, DESTINATION);
    b5000_point_at(l, side, b5000_take_characters(l, side, number(l, 3)));
    clear(l, AROF);
    clear(l, BROF);
}

void b5000_lift_save(Lift *l, Op op, unsigned n)
{
    Ir *ir = l->ir;
    Value word;
    if (op == OP_STC) {
        b5000_release(l, DESTINATION);
        word = value_of(l, TALLY);
    } else if (op == OP_SCA) {
        word = ir_ori(ir, ir_placed(ir, F_FIELD, value_of(l, F)), pc_fields(l->known.pc));
    } else {
        Side side = op == OP_SSA ? SOURCE : DESTINATION;
        b5000_align_character(l, side);
        word = ir_or(ir, ir_placed(ir, CHARACTER_FIELD, b5000_index(l, side)),
                     value_of(l, side == SOURCE ? M : S));
    }
    b5000_poke(l, b5000_cell(l, n), word);
    clear(l, AROF);
}

static void tally_counted(Lift *l, Op op, Value count)
{
    Ir *ir = l->ir;
    ir_set(ir, TALLY,
           op == OP_SEC ? count : ir_andi(ir, ir_add(ir, value_of(l, TALLY), count), 077));
}

void b5000_lift_tally(Lift *l, Op op, unsigned n)
{
    if (op == OP_SEC || n)
        tally_counted(l, op, number(l, n));
}

bool b5000_lift_counted(Lift *l, Op op, Value count)
{
    switch (op) {
    case OP_BSS:
    case OP_BSD:
    case OP_SFS:
    case OP_SFD:
    case OP_SRS:
    case OP_SRD:
        skip_counted(l, op, count);
        return true;
    case OP_INC:
    case OP_SEC:
        tally_counted(l, op, count);
        return true;
    case OP_BNS:
        b5000_begin_loop(l, ir_subi(l->ir, count, 1));
        return true;
    case OP_TRS:
    case OP_TRN:
    case OP_TRZ:
        b5000_move_counted(l, op, count);
        return true;
    case OP_CEQ:
    case OP_CNE:
    case OP_CEG:
    case OP_CGR:
    case OP_CEL:
    case OP_CLS:
        b5000_collate_counted(l, op, count);
        return true;
    default:
        return false;
    }
}
