/* The way in to the lifter, and the stack. */
#include "frontend/b7700/lift/lift.h"

enum {
    REACH = 64,      /* one guard on a base serves for so many words */
    STACK_REACH = 16 /* and for so many pushes */
};

static void decline(Lift *l, Op op, Word n)
{
    (void)op, (void)n;
    ir_decline(l->ir);
}

#define b7700_lift_table  decline
#define b7700_lift_pack   decline
#define b7700_lift_unpack decline
#define b7700_lift_edit   decline
#define b7700_lift_search decline
#define b7700_lift_occurs decline
#define b7700_lift_module decline

static Family *const families[OP_COUNT] = {
    b7700_lift_undefined,
#define OP(name, set, code, form, family, ...) b7700_lift_##family,
#include "frontend/b7700/opcodes.def"
#undef OP
};

Value b7700_load_as_constant(Lift *l, Value address, bool any_word)
{
    uint64_t at = ir_sample(l->ir, address);
    if (!ir_is_const(l->ir, address) || at >= l->limit)
        return peek_word(l, address);
    Word word = l->lifter->vm->memory[at];
    bool is_constant = any_word || tag_of(word) == TAG_PROGRAM ||
                       (tag_of(word) == TAG_DESCRIPTOR && !(word & (COPY | INDEXED)) &&
                        lift_trusts_data(l->lifter));
    return is_constant ? lift_fetch_descriptor(l->lifter, at) : peek_word(l, address);
}

Value b7700_guard_address(Lift *l, Value address)
{
    Ir *ir = l->ir;
    if (ir_declined(ir))
        return address;
    if (ir_maximum(ir, address) + 1 < l->limit)
        return address;
    IrSum sum = ir_split(ir, address);
    Value base = sum.base;
    int64_t offset = sum.offset;
    uint64_t above = offset < 0 ? REACH : ((uint64_t)offset + 1) / REACH * REACH + REACH;
    ir_decline_unless(ir, above < l->limit);
    ir_require(ir, ir_lti(ir, base, l->limit - above), GUARD_ADDRESS_NEAR_END_OF_MEMORY);
    if (offset < 0)
        ir_require(ir,
                   ir_gei(ir, base, ((uint64_t)-offset + STACK_REACH) / STACK_REACH * STACK_REACH),
                   GUARD_ADDRESS_NEAR_END_OF_MEMORY);
    return ir_addi(ir, base, (uint64_t)offset);
}

void b7700_guard_if_natural(Lift *l, Value word)
{
    Word sample = ir_sample(l->ir, word),
         small_limit = INT32_MAX; /* a few of these add up safely */
    if (sample < INTEGER_LIMIT && ir_maximum(l->ir, word) > INFORMATION)
        ir_require(l->ir,
                   ir_lti(l->ir, word, sample < small_limit / 16 ? small_limit : INTEGER_LIMIT),
                   GUARD_TAG);
}

/* High bits are moved down first, so that the mask and the value fit in a host instruction. */
Word b7700_pin_bits(Lift *l, Value word, Word mask, const char *reason)
{
    if (ir_is_const(l->ir, word))
        return ir_sample(l->ir, word) & mask;
    unsigned shift = (unsigned)__builtin_ctzll(mask);
    if (mask >> shift > INT32_MAX || mask <= INT32_MAX)
        shift = 0;
    return ir_pin(l->ir, ir_andi(l->ir, ir_shri(l->ir, word, shift), mask >> shift), reason)
           << shift;
}

Tag b7700_pin_tag(Lift *l, Value word)
{
    Ir *ir = l->ir;
    if (tag_of(ir_sample(ir, word)) != TAG_SINGLE)
        return tag_of(b7700_pin_bits(l, word, TAG_BITS, GUARD_TAG));
    if (ir_maximum(ir, word) > INFORMATION)
        ir_require(ir, ir_lei(ir, word, INFORMATION), GUARD_TAG);
    return TAG_SINGLE;
}

void b7700_push(Lift *l, Value word)
{
    Ir *ir = l->ir;
    if (ir_declined(ir))
        return;
    Value s = b7700_guard_address(l, ir_addi(ir, ir_get(ir, S), 1));
    IrSum top = ir_split(ir, s), frame = ir_split(ir, l->frame);
    if (!l->roomy || top.base.id != frame.base.id ||
        (uint64_t)(top.offset - frame.offset) > FRAME_ROOM) {
        Value first = ir_addi(ir, top.base, (uint64_t)top.offset & -(uint64_t)STACK_REACH);
        ir_require(ir, ir_gei(ir, ir_sub(ir, ir_get(ir, LOSR), first), STACK_REACH),
                   GUARD_STACK_NEAR_OVERFLOW);
    }
    ir_set(ir, S, s);
    ir_store(ir, s, word);
}

void b7700_push_item(Lift *l, Lifted item)
{
    b7700_push(l, item.high);
    if (item.tag == TAG_DOUBLE)
        b7700_push(l, retagged(l, item.low, TAG_DOUBLE));
}

/* The stack must not be popped down to its mark. Guarding the base of S, where that is above F too,
 * serves for every pop of what the block itself has pushed. */
static Value pop_word(Lift *l)
{
    Ir *ir = l->ir;
    Value s = ir_get(ir, S), f = ir_get(ir, F);
    IrSum top = ir_split(ir, s), mark = ir_split(ir, f);
    if (mark.base.id == top.base.id)
        ir_decline_unless(ir, top.offset > mark.offset);
    else if (top.offset > 0 && ir_sample(ir, top.base) >= ir_sample(ir, f))
        ir_require(ir, ir_ge(ir, top.base, f), GUARD_STACK_UNDERFLOW);
    else
        ir_require(ir, ir_gt(ir, s, f), GUARD_STACK_UNDERFLOW);
    Value word = peek_word(l, s);
    ir_set(ir, S, b7700_guard_address(l, ir_subi(ir, s, 1)));
    return word;
}

Lifted b7700_pop(Lift *l)
{
    if (ir_declined(l->ir))
        return (Lifted){0};
    Value top = pop_word(l);
    Tag tag = b7700_pin_tag(l, top);
    if (tag == TAG_DOUBLE)
        return (Lifted){retagged(l, pop_word(l), TAG_DOUBLE), top, tag};
    return (Lifted){top, number(l, 0), tag};
}

static Word read_code(void *context, uint32_t address)
{
    Lift *l = context;
    ir_decline_unless(l->ir, address < l->limit);
    Value word = lift_fetch(l->lifter, address);
    return ir_is_const(l->ir, word) ? ir_sample(l->ir, word)
                                    : ir_pin(l->ir, word, GUARD_PATCHED_CODE);
}

void b7700_lift(Lifter *lifter, uint64_t key)
{
    Ir *ir = lifter->ir;
    Lift lift = {lifter, ir, .start = get32(key, KEY_PC), .ll = get32(key, KEY_LEVEL)}, *l = &lift;
    l->limit = (uint32_t)(key & KEY_LIMITED
                              ? ir_pin(ir, ir_get(ir, REGISTER(limit, 21)), GUARD_MEMORY_MODULES)
                              : lift_setup(lifter, LIFT_REGISTER(State, memory_words, 21)));
    Fetched fetched = fetch_operator(read_code, l, l->start, get32(key, KEY_MODE));
    if (fetched.misplaced || families[fetched.op] == decline || ir_declined(ir)) {
        ir_decline(ir);
        return;
    }
    l->next = with(key, KEY_PC, fetched.next);
    ir_charge(ir, b7700_ops[fetched.op].clocks);
    b7700_find_frame(l);
    families[fetched.op](l, fetched.op, fetched.n);
    if (get(key, KEY_MODE) & MODE_ONE_WORD && !(fetched.next & 7))
        b7700_lift_end_of_word(l);
    if (l->computed)
        lift_jump(lifter, l->condition);
    else if (!l->taken && !ir_maximum(ir, l->condition))
        lift_next(lifter, l->next);
    else
        lift_branch(lifter, l->condition, l->taken, l->next);
}
