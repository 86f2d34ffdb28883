/* Lifts one syllable, and what all the families share. */
#include "frontend/b5000/lift/lift.h"

#include "frontend/b5000/b5000.h"
#include "runtime/observer.h"

enum {
    MARGIN = 24 /* words around S or F that one guard covers */
};

static uint64_t lowest_address(const Lift *l)
{
    return l->known.ncsf ? PROTECTED_WORDS : 0;
}

static bool is_known_usable(const Lift *l, Value address)
{
    return ir_is_within(l->ir, address, lowest_address(l), l->memory_words - 1);
}

Value b5000_guard_address(Lift *l, Value address)
{
    Ir *ir = l->ir;
    uint64_t low = lowest_address(l);
    if (!is_known_usable(l, address))
        ir_require(ir, ir_lti(ir, ir_subi(ir, address, low), l->memory_words - low),
                   GUARD_INVALID_ADDRESS);
    return address;
}

Value b5000_guard_in_stack(Lift *l, Value base, int offset)
{
    Ir *ir = l->ir;
    Value address = ir_addi(ir, base, (uint64_t)offset);
    if (is_known_usable(l, address))
        return address;
    uint64_t low = lowest_address(l) + MARGIN, span = l->memory_words - MARGIN - low;
    if (ir_sample(ir, base) - low < span)
        ir_require(ir, ir_lti(ir, ir_subi(ir, base, low), span), GUARD_STACK_NEAR_END_OF_MEMORY);
    return b5000_guard_address(l, ir_addi(ir, base, (uint64_t)offset));
}

Value b5000_peek(Lift *l, Value address)
{
    address = b5000_guard_address(l, address);
    return l->known.cwmf ? ir_load_exactly(l->ir, address) : ir_load(l->ir, address);
}

void b5000_poke(Lift *l, Value address, Value word)
{
    /* A store to the program word, even of its own value, makes the processor keep a copy. */
    if (l->patched || vm_has_alert(l->lifter->vm, ir_sample(l->ir, address) & ADDRESS_MASK)) {
        lift_fix_in_place(l->lifter);
        ir_require(l->ir, ir_nei(l->ir, address, l->known.pc >> 2), GUARD_STORE_INTO_CODE);
    }
    ir_store(l->ir, b5000_guard_address(l, address), word);
}

Value b5000_read(Lift *l, Value address)
{
    ir_charge(l->ir, MEMORY_CYCLE);
    return b5000_peek(l, address);
}

void b5000_write(Lift *l, Value address, Value word)
{
    ir_charge(l->ir, MEMORY_CYCLE);
    b5000_poke(l, address, word);
}

unsigned b5000_next_syllable(Lift *l)
{
    uint32_t pc = l->known.pc;
    ir_decline_unless(l->ir, pc >> 2 >= lowest_address(l) && pc >> 2 < l->memory_words);
    Value word = lift_fetch(l->lifter, pc >> 2);
    l->patched |= !lift_is_marked(l->lifter, pc >> 2);
    l->known.pc = (pc + 1) & PC_MASK;
    if (ir_is_const(l->ir, word))
        return get32(ir_sample(l->ir, word), syllable_field(pc & 3));
    return (unsigned)ir_pin(l->ir, ir_field(l->ir, word, syllable_field(pc & 3)),
                            GUARD_PATCHED_CODE);
}

Value b5000_relative(Lift *l, unsigned n, bool may_use_c)
{
    Cpu *known = &l->known;
    RelativeMode mode = relative_mode(n, known->salf);
    unsigned offset = n - mode;
    known->salf |= known->varf;
    known->varf = false;
    if (mode == R_PLUS || (mode == C_PLUS && !may_use_c))
        return prt_address(l, offset);
    if (mode == C_PLUS)
        return number(l, lifted_word(l) + offset);
    Value frame = known->msff ? ir_field(l->ir, b5000_read(l, prt_address(l, PRT_MARK)), F_FIELD)
                              : value_of(l, F);
    return b5000_guard_in_stack(l, frame, mode == F_MINUS ? -(int)offset : (int)offset);
}

Value b5000_pc_of(Lift *l, Value word)
{
    Ir *ir = l->ir;
    return ir_or(ir, ir_shli(ir, ir_field(ir, word, C_FIELD), 2), ir_field(ir, word, L_FIELD));
}

void b5000_go_to_key(Lift *l, Value key)
{
    lift_jump(l->lifter, key);
    l->ended = true;
}

void b5000_go_to(Lift *l, Value pc)
{
    bool is_stated = l->known.cwmf || ir_is_const(l->ir, pc);
    Value rest = is_stated ? number(l, key_for(l, 0)) : with_r(l, key_for(l, 0));
    b5000_go_to_key(l, ir_or(l->ir, ir_andi(l->ir, pc, PC_MASK), rest));
}

void b5000_go_to_level(Lift *l, Value pc, Value mark)
{
    Ir *ir = l->ir;
    Value level = ir_ori(ir, ir_andi(ir, mark, KEY_MARK), key_for(l, 0) & ~KEY_MARK);
    b5000_go_to_key(l, ir_or(ir, pc, level));
}

void b5000_go_if(Lift *l, Value condition, uint32_t pc)
{
    lift_branch(l->lifter, condition, key_for(l, pc), key_for(l, l->known.pc));
    l->ended = true;
}

/* ---- The stack ---- */

/* The stack overflows as S enters the first 64 words of the PRT. While S is well below that, one
 * stricter guard serves for all the pushes of a block. */
static void require_no_overflow(Lift *l, Value s)
{
    Ir *ir = l->ir;
    Value prt = prt_address(l, 0);
    if (ir_is_const(ir, prt) && ir_maximum(ir, s) < ir_sample(ir, prt))
        return;
    if (ir_sample(ir, s) + MARGIN < ir_sample(ir, prt))
        ir_require(ir, ir_lt(ir, s, ir_subi(ir, prt, MARGIN)), GUARD_STACK_NEAR_OVERFLOW);
    else
        ir_require(ir, ir_gei(ir, ir_sub(ir, s, prt), 0100), GUARD_STACK_OVERFLOW);
}

void b5000_push_word(Lift *l, Value word)
{
    Value s = value_of(l, S), top = b5000_guard_in_stack(l, s, 1);
    if (l->known.ncsf)
        require_no_overflow(l, s);
    b5000_write(l, top, word);
    ir_set(l->ir, S, top);
}

Value b5000_pop_word(Lift *l)
{
    Value below = b5000_guard_in_stack(l, value_of(l, S), -1), word = b5000_read(l, value_of(l, S));
    ir_set(l->ir, S, below);
    return word;
}

void b5000_empty_b(Lift *l)
{
    if (l->known.brof)
        b5000_push_word(l, value_of(l, B));
    l->known.brof = false;
}

void b5000_empty_a(Lift *l)
{
    if (!l->known.arof)
        return;
    b5000_empty_b(l);
    ir_set(l->ir, B, value_of(l, A));
    l->known.brof = true;
    l->known.arof = false;
}

void b5000_push(Lift *l, Value word)
{
    b5000_empty_a(l);
    ir_set(l->ir, A, word);
    l->known.arof = true;
}

Value b5000_fill_a(Lift *l)
{
    if (!l->known.arof) {
        ir_set(l->ir, A, l->known.brof ? value_of(l, B) : b5000_pop_word(l));
        l->known.arof = true;
        l->known.brof = false;
    }
    return value_of(l, A);
}

Value b5000_fill_b(Lift *l)
{
    if (!l->known.brof)
        ir_set(l->ir, B, b5000_pop_word(l));
    l->known.brof = true;
    return value_of(l, B);
}

void b5000_exchange(Lift *l)
{
    Value a = b5000_fill_a(l), b = b5000_fill_b(l);
    ir_set(l->ir, A, b);
    ir_set(l->ir, B, a);
}

/* ---- Dispatch ---- */

static void decline(Lift *l, Op op, unsigned n)
{
    (void)op, (void)n;
    ir_decline(l->ir);
}

static Lifting b5000_lift_repeat;
#define b5000_lift_decimal decline

static Lifting *const families[OP_COUNT] = {
    decline,
#define OP(name, code, form, family, ...) b5000_lift_##family,
#include "frontend/b5000/opcodes.def"
#undef OP
};

static void perform(Lift *l, Op op, unsigned n)
{
    const OpInfo *info = &b5000_ops[op];
    ir_charge(l->ir, info->cycles + info->cycles_each * n);
    (l->b5500 || info->manual ? families[op] : decline)(l, op, n);
}

/* CRF gives the next syllable its count. With a count of zero, that syllable is a jump instead. */
static void b5000_lift_repeat(Lift *l, Op op, unsigned n)
{
    Ir *ir = l->ir;
    Value count = ir_andi(ir, b5000_peek(l, b5000_guard_in_stack(l, value_of(l, F), -(int)n)), 077);
    unsigned syllable = b5000_next_syllable(l);
    clear(l, AROF);
    if (!ir_expect(ir, count, GUARD_REPEAT_COUNT)) {
        perform(l, OP_JFW, syllable >> 6);
        return;
    }
    op = b5000_character_ops[syllable & 077];
    if (b5000_lift_counted(l, op, count)) {
        ir_charge(ir, b5000_ops[op].cycles);
        ir_charge_value(ir, ir_muli(ir, count, b5000_ops[op].cycles_each));
        return;
    }
    n = (unsigned)ir_pin(ir, count, GUARD_REPEAT_COUNT);
    op = character_op(n << 6 | (syllable & 077));
    perform(l, op == OP_CRF ? OP_UNDEFINED : op, n);
}

void b5000_lift(Lifter *lifter, uint64_t key)
{
    Lift lift = {.lifter = lifter,
                 .ir = lifter->ir,
                 .b5500 = lift_setup(lifter, LIFT_REGISTER(State, b5500, 1)),
                 .memory_words = lift_setup(lifter, LIFT_REGISTER(State, memory_words, 16))},
         *l = &lift;
    b5000_apply_key(&l->known, key);
    if (l->known.prof) {
        ir_decline(l->ir);
        return;
    }
    if (!l->known.cwmf)
        lift_leave_empty_memory(lifter, l->known.pc >> 2);
    unsigned syllable = b5000_next_syllable(l);
    Op op = l->known.cwmf ? character_op(syllable) : word_op(syllable);
    perform(l, op, argument_of(op, syllable));
    if (l->fault)
        b5000_take_fault(l);
    if (!l->ended)
        lift_next(lifter, key_for(l, l->known.pc));
    if (l->known.cwmf)
        return;
    /* An empty register is cleared, so that nothing is computed only to sit there. */
    if (!l->known.arof)
        clear(l, A);
    if (!l->known.brof)
        clear(l, B);
}
