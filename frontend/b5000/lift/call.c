/* Operand and descriptor calls, and the ways into and out of subroutines. */
#include "frontend/b5000/lift/stream.h"

enum {
    DEEPEST_MARKS = 6 /* parameter lists within parameter lists */
};

Value b5000_read_as_constant(Lift *l, Value address)
{
    uint64_t at = ir_sample(l->ir, b5000_guard_address(l, address));
    if (ir_declined(l->ir) || !ir_is_const(l->ir, address))
        return b5000_read(l, address);
    Word word = l->lifter->vm->memory[at];
    bool is_constant = word >= PROGRAM_DESCRIPTOR ||
                       (!is_operand(word) && !is_control_word(word) && lift_trusts_data(l->lifter));
    if (!is_constant)
        return b5000_read(l, address);
    ir_charge(l->ir, MEMORY_CYCLE);
    return lift_fetch_descriptor(l->lifter, at);
}

/* Pops the index, and gives the address of the element. If the index is too large, both words stay,
 * and it returns false. */
static bool index_descriptor(Lift *l, Value descriptor, Value *address)
{
    Ir *ir = l->ir;
    Value index = b5000_fill_b(l), size = ir_field(ir, descriptor, SIZE);
    if (!ir_expect(ir, ir_lt(ir, index, size), GUARD_INDEX)) {
        index = b5000_lift_integer(l, index, false);
        ir_require(ir, ir_not(ir, ir_andi(ir, index, SIGN)), GUARD_NEGATIVE_INDEX);
        index = ir_andi(ir, index, ones(SIZE.width));
        if (!ir_expect(ir, ir_lt(ir, index, size), GUARD_INDEX)) {
            ir_require(ir, size, GUARD_SIZE);
            b5000_lift_fault(l, INVALID_INDEX);
            return false;
        }
    }
    l->known.brof = false;
    *address = b5000_guard_address(l, ir_add(ir, ir_field(ir, descriptor, C_FIELD), index));
    return true;
}

static void use_data(Lift *l, Value descriptor, Value address, bool descriptor_call)
{
    Ir *ir = l->ir;
    if (descriptor_call) {
        Value rest = ir_andi(ir, descriptor, ~(mask_of(SIZE) | mask_of(C_FIELD)));
        ir_set(ir, A, ir_or(ir, rest, address));
        return;
    }
    Value word = b5000_read(l, address);
    ir_require(ir, is_unflagged(l, word), GUARD_FLAG_BIT);
    ir_set(ir, A, word);
}

static Value with_f(Lift *l, Word word)
{
    return ir_ori(l->ir, ir_placed(l->ir, F_FIELD, value_of(l, F)), word);
}

static Value lifted_mark_word(Lift *l)
{
    return ir_or(l->ir, ir_placed(l->ir, F_FIELD, value_of(l, F)), with_r(l, mark_word(&l->known)));
}

/* The mask shows that the pointers leave the other fields alone. So a return in the same block
 * knows where it goes. */
Value b5000_return_word(Lift *l, Word flags)
{
    Value c = ir_placed(l->ir, C_FIELD, lift_code_address(l->lifter, l->known.pc >> 2));
    Value word = ir_or(l->ir, with_f(l, CONTROL_WORD | flags | placed(L_FIELD, l->known.pc)), c);
    return ir_or(l->ir, word, ir_andi(l->ir, value_of(l, GHKV), POINTERS));
}

static void begin_character_mode(Lift *l)
{
    const IrRegister cleared[] = {S, M, TALLY, TFFF, AROF, BROF};
    ir_set(l->ir, X, ir_placed(l->ir, F_FIELD, value_of(l, S)));
    for (unsigned i = 0; i < LENGTH(cleared); i++)
        clear(l, cleared[i]);
    l->known.cwmf = true;
}

static void enter(Lift *l, Value descriptor, bool by_descriptor_call)
{
    Ir *ir = l->ir;
    Word kind =
        ir_pin(ir, ir_andi(ir, descriptor, ARGUMENTS | CHARACTER_MODE), GUARD_KIND_OF_ENTRY);
    if (kind & ARGUMENTS ? !l->known.msff : kind != 0)
        return;
    b5000_empty_b(l);
    if (!(kind & ARGUMENTS)) {
        b5000_push_word(l, lifted_mark_word(l));
        ir_set(ir, F, value_of(l, S));
    }
    b5000_push_word(l, b5000_return_word(l, by_descriptor_call * BY_DESCRIPTOR_CALL));
    ir_set(ir, F, kind & ARGUMENTS ? value_of(l, S) : ir_field(ir, descriptor, F_FIELD));
    l->known.arof = l->known.msff = false;
    l->known.salf = true;
    if (kind & CHARACTER_MODE)
        begin_character_mode(l);
    b5000_go_to(l, ir_shli(ir, ir_field(ir, descriptor, C_FIELD), 2));
}

static Value is_present_data(Lift *l, Value word)
{
    return ir_eqi(l->ir, ir_field(l->ir, word, DATA_KIND), get(DATA_DESCRIPTOR, DATA_KIND));
}

static Value is_control(Lift *l, Value word)
{
    return ir_eqi(l->ir, ir_andi(l->ir, word, CONTROL_WORD | PROGRAM_BIT), CONTROL_WORD);
}

/* Acts on the word that a call has brought to A: data is indexed or fetched, and a program entered.
 */
static void finish_call(Lift *l, bool descriptor_call, Value address)
{
    Ir *ir = l->ir;
    Value word = value_of(l, A);
    Word sample = ir_sample(ir, word);
    if (get(sample, DATA_KIND) == get(DATA_DESCRIPTOR, DATA_KIND)) {
        ir_require(ir, is_present_data(l, word), GUARD_KIND_OF_WORD);
        /* An index is guarded to be below the size, which shows that there is one. */
        Value has_size = ir_any(ir, word, SIZE);
        bool indexed = ir_sample(ir, has_size) || ir_expect(ir, has_size, GUARD_SIZE);
        Value element = ir_field(ir, word, C_FIELD);
        if (!indexed || index_descriptor(l, word, &element))
            use_data(l, word, element, descriptor_call);
    } else if (sample >= PROGRAM_DESCRIPTOR) {
        ir_require(ir, ir_gei(ir, word, PROGRAM_DESCRIPTOR), GUARD_KIND_OF_WORD);
        enter(l, word, descriptor_call);
    } else if (ir_expect(ir, is_unflagged(l, word), GUARD_KIND_OF_WORD) ||
               ir_expect(ir, is_control(l, word), GUARD_PRESENCE_BIT)) {
        if (descriptor_call)
            ir_set(ir, A, ir_ori(ir, address, DATA_DESCRIPTOR));
    } else {
        ir_require_bits(ir, word, PRESENT, 0, GUARD_PRESENCE_BIT);
        b5000_lift_fault(l, PRESENCE_BIT);
        l->absent_at = address;
    }
}

/* A word that is addressed from C is a constant which lies among the code, and moves with it. */
static Value read_among_code(Lift *l, Value address)
{
    ir_charge(l->ir, MEMORY_CYCLE);
    return lift_fetch(l->lifter, ir_sample(l->ir, b5000_guard_address(l, address)));
}

void b5000_lift_call(Lift *l, Op op, unsigned n)
{
    b5000_empty_a(l);
    bool is_among_code = relative_mode(n, l->known.salf) == C_PLUS;
    Value address = b5000_relative(l, n, true);
    b5000_push(l, is_among_code ? read_among_code(l, address) : b5000_read_as_constant(l, address));
    finish_call(l, op == OP_DESC, address);
}

void b5000_lift_construct(Lift *l, Op op, unsigned n)
{
    (void)n;
    b5000_exchange(l);
    ir_set(l->ir, A, ir_ori(l->ir, value_of(l, A), FLAG));
    finish_call(l, op == OP_CDC, number(l, 0));
}

void b5000_lift_mark(Lift *l, Op op, unsigned n)
{
    (void)op, (void)n;
    b5000_empty_a(l);
    b5000_empty_b(l);
    Value mark = lifted_mark_word(l);
    b5000_push_word(l, mark);
    ir_set(l->ir, F, value_of(l, S));
    if (l->known.salf && !l->known.msff)
        b5000_write(l, prt_address(l, PRT_MARK), mark);
    l->known.msff = true;
}

/* Pops the mark stack word at an address, and restores F. */
static Value pop_mark(Lift *l, Value address)
{
    ir_set(l->ir, S, address);
    Value mark = b5000_pop_word(l);
    ir_set(l->ir, F, ir_field(l->ir, mark, F_FIELD));
    l->known.brof = false;
    return mark;
}

/* A return into a parameter list follows the marks down to the outermost, which goes to the PRT. */
static void recover_outer_mark(Lift *l, Value mark)
{
    Ir *ir = l->ir;
    Value prt = ir_shli(ir, ir_field(ir, mark, R_FIELD), 6);
    unsigned links = 0;
    do {
        mark = b5000_read(l, ir_field(ir, mark, F_FIELD));
        if (++links > DEEPEST_MARKS)
            ir_decline(ir);
    } while (ir_expect_any(ir, mark, MSFF_BIT, GUARD_NESTED_PARAMETER_LISTS));
    if (ir_is_const(ir, value_of_r(l)))
        prt = number(l, ir_pin(ir, prt, GUARD_PROGRAM));
    b5000_write(l, ir_addi(ir, prt, PRT_MARK), mark);
}

/* Restores the caller's registers from the return word at an address, and gives that word. The bits
 * of `pinned` in it are guarded along with its flag. */
static Value leave_subroutine(Lift *l, Value address, Word pinned, bool go_back)
{
    Ir *ir = l->ir;
    Value word = b5000_read(l, b5000_guard_in_stack(l, address, 0));
    if (pinned)
        ir_pin(ir, ir_andi(ir, word, FLAG | pinned), GUARD_KIND_OF_CALL);
    ir_require(ir, ir_gei(ir, word, FLAG), GUARD_FLAG_BIT);
    Value mark = pop_mark(l, ir_field(ir, word, F_FIELD));
    ir_set(ir, GHKV, ir_andi(ir, word, POINTERS));
    /* A return that stays within its program has few levels to go to, and so the level is pinned.
     */
    if (ir_is_const(ir, value_of_r(l)) && get(ir_sample(ir, mark), R_FIELD) == l->known.r)
        ir_pin(ir, ir_andi(ir, mark, KEY_MARK), GUARD_RETURN_INTO_PARAMETER_LIST);
    Value level = ir_andi(ir, mark, MSFF_BIT | SALF_BIT);
    if (ir_expect(ir, ir_eqi(ir, level, MSFF_BIT | SALF_BIT), GUARD_RETURN_INTO_PARAMETER_LIST))
        recover_outer_mark(l, mark);
    b5000_go_to_level(l, go_back ? b5000_pc_of(l, word) : number(l, l->known.pc), mark);
    return word;
}

/* A result that would have to be indexed or entered is left to the interpreter. */
void b5000_lift_return(Lift *l, Op op, unsigned n)
{
    (void)n;
    Ir *ir = l->ir;
    if (op == OP_XIT) {
        l->known.arof = false;
        leave_subroutine(l, value_of(l, F), 0, true);
        return;
    }
    Value result = b5000_fill_a(l);
    Value word = leave_subroutine(l, value_of(l, op == OP_RTS ? S : F), BY_DESCRIPTOR_CALL, true);
    bool descriptor_call = ir_expect_any(ir, word, BY_DESCRIPTOR_CALL, GUARD_KIND_OF_CALL);
    if (ir_expect(ir, is_unflagged(l, result), GUARD_KIND_OF_WORD)) {
        if (descriptor_call)
            ir_set(ir, A, number(l, DATA_DESCRIPTOR));
        return;
    }
    Value kind = ir_andi(ir, result, mask_of(DATA_KIND) | mask_of(SIZE));
    ir_require(ir, ir_eqi(ir, kind, DATA_DESCRIPTOR), GUARD_KIND_OF_WORD);
    use_data(l, result, ir_field(ir, result, C_FIELD), descriptor_call);
}

void b5000_lift_unwind(Lift *l, Op op, unsigned n)
{
    (void)op, (void)n;
    Ir *ir = l->ir;
    b5000_empty_a(l);
    Value label = b5000_fill_b(l);
    require_present(l, label);
    Value mark = pop_mark(l, ir_field(ir, label, F_FIELD));
    b5000_go_to_level(l, ir_shli(ir, ir_field(ir, label, C_FIELD), 2), mark);
}

/* The last two bits of A tell SSF whether to use S or F, and whether to set it or store it. */
enum {
    CHOOSES_S = 1,
    SETS_REGISTER = 2
};

void b5000_lift_frame(Lift *l, Op op, unsigned n)
{
    (void)op, (void)n;
    Ir *ir = l->ir;
    Value a = b5000_fill_a(l), b = b5000_fill_b(l);
    uint64_t variant = ir_pin(ir, ir_andi(ir, a, CHOOSES_S | SETS_REGISTER), GUARD_VARIANT);
    IrRegister reg = variant & CHOOSES_S ? S : F;
    Field field = variant & CHOOSES_S ? C_FIELD : F_FIELD;
    if (variant & SETS_REGISTER)
        ir_set(ir, reg, ir_field(ir, b, field));
    else
        ir_set(ir, B, ir_with(ir, b, field, value_of(l, reg)));
    l->known.arof = false;
    l->known.brof = !(variant & SETS_REGISTER);
    l->known.salf |= variant == SETS_REGISTER;
}

void b5000_lift_inline(Lift *l, Op op, unsigned n)
{
    (void)op, (void)n;
    b5000_empty_a(l);
    Value top = l->known.brof ? value_of(l, B) : b5000_read(l, value_of(l, S));
    b5000_empty_b(l);
    b5000_push_word(l, b5000_return_word(l, 0));
    ir_set(l->ir, F, value_of(l, S));
    l->known.salf = true;
    begin_character_mode(l);
    b5000_point_at(l, DESTINATION, top);
}

void b5000_lift_leave(Lift *l, Op op, unsigned n)
{
    (void)n;
    b5000_release(l, DESTINATION);
    l->known.cwmf = false;
    leave_subroutine(l, value_of(l, F), 0, op == OP_EXC);
}
