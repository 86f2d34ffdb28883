/* Lifts the shared instructions that programs poll with: channel tests, the clock, and short
 * transfers to and from central memory. Each is guarded to be in its turn, or under a lease
 * (exec/lease.h). What changes a channel is left to the interpreter. */
#include "frontend/cdc_pp/lift/lift.h"

#define REGISTER(member, bits) ir_get(l->ir, LIFT_REGISTER(State, member, bits))
#define SETUP(member, bits)    lift_setup(l->lifter, LIFT_REGISTER(State, member, bits))

/* Call when the instruction has been charged for. */
static void require_turn(const Lift *l, bool writes, Value leased)
{
    Value until = writes ? REGISTER(turn.write_until, 64) : REGISTER(turn.clear_until, 64);
    Value in_turn = ir_le(l->ir, lift_now(l->lifter), until);
    ir_require(l->ir, ir_or(l->ir, leased, in_turn), GUARD_OUT_OF_TURN);
}

/* Whether the PP's lease covers so many central words from an address. */
static Value is_leased(const Lift *l, bool reads, Value address, unsigned words)
{
    Ir *ir = l->ir;
    unsigned cpu = l->lifter->cpu;
    Value first = reads ? REGISTER(turn.lease[cpu].read.first, A_BITS)
                        : REGISTER(turn.lease[cpu].written.first, A_BITS);
    Value count = reads ? REGISTER(turn.lease[cpu].read.count, A_BITS)
                        : REGISTER(turn.lease[cpu].written.count, A_BITS);
    Value offset = ir_sub(ir, address, first);
    return ir_and(ir, ir_lt(ir, offset, count), ir_lt(ir, ir_addi(ir, offset, words - 1), count));
}

/* Moves so many central words, between the address in A and the PP's words from `own` on. */
static void move_words(const Lift *l, bool reads, Value own, unsigned words)
{
    Ir *ir = l->ir;
    Value a = ir_get(ir, l->a);
    ir_require(ir, ir_lei(ir, a, SETUP(central_words, A_BITS) - words), GUARD_CENTRAL_WRAP);
    require_turn(l, !reads, is_leased(l, reads, a, words));
    for (unsigned i = 0; i < words; i++) {
        Value central = lift_common_address(l->lifter, a, CENTRAL_BASE + i);
        Value word = reads ? ir_load(ir, central) : ir_zero(ir);
        for (unsigned byte = 0; byte < BYTES; byte++) {
            Value place = ir_addi(ir, own, BYTES * i + byte);
            unsigned shift = WORD_BITS * (BYTES - 1 - byte);
            if (reads)
                store(l, place, ir_shri(ir, word, shift));
            else
                word = ir_or(ir, word, ir_shli(ir, load(l, place), shift));
        }
        if (!reads)
            ir_store(ir, central, word);
    }
}

static void move_block(const Lift *l, Op op, unsigned p, Value d, Value m)
{
    Ir *ir = l->ir;
    unsigned words = (unsigned)ir_pin(ir, load(l, d), GUARD_BLOCK_LENGTH);
    /* An instruction at either end of memory has a word in cell 0, which it is about to change. */
    if (!words || words > LONGEST_LIFTED_BLOCK || words > SETUP(central_words, A_BITS) || p == 0 ||
        p == WORD_MASK) {
        ir_decline(ir);
        return;
    }
    ir_require(ir, ir_lti(ir, ir_subi(ir, m, 1), PP_WORDS - BYTES * words), GUARD_BLOCK_WRAP);
    ir_charge(ir, BYTES * (uint64_t)words);
    store(l, ir_zero(ir), ir_const(ir, p + 1));
    move_words(l, op == OP_CRM, m, words);
    ir_set(ir, l->a, ir_addi(ir, ir_get(ir, l->a), words));
}

/* Gives the condition of AJM, IJM, FJM or EJM. */
static Value test_channel(const Lift *l, Op op, unsigned d)
{
    Ir *ir = l->ir;
    unsigned cpu = l->lifter->cpu;
    Fittings fitted = {SETUP(fitted.second_barrel, 1), (uint8_t)SETUP(fitted.interlock_bits, 8)};
    unsigned number = channel_of(fitted, cpu, d);
    Value flag = ir_zero(ir);
    if (number != NO_CHANNEL) {
        Value active = REGISTER(channel[number].active, 1);
        ir_require(ir, ir_not(ir, ir_mul(ir, active, REGISTER(channel[number].device, 3))),
                   GUARD_DEVICE);
        require_turn(l, false,
                     ir_extract(ir, REGISTER(turn.lease[cpu].tested, CHANNELS), number, 1));
        flag = op == OP_AJM || op == OP_IJM ? active : REGISTER(channel[number].full, 1);
    }
    return op == OP_AJM || op == OP_FJM ? flag : ir_not(ir, flag);
}

void cdc_pp_lift_shared(const Lift *l, Op op, unsigned p, Value d, Value m)
{
    Ir *ir = l->ir;
    unsigned next = (p + length_of(op)) & WORD_MASK;
    ir_charge(ir, time_of(op, 0));
    if (kind_of(op) == KIND_CHANNEL_TEST) {
        Value taken = test_channel(l, op, (unsigned)ir_pin(ir, d, GUARD_PATCHED_CHANNEL));
        lift_branch(l->lifter, taken, ir_pin(ir, m, GUARD_PATCHED_JUMP), next);
        return;
    }
    if (op == OP_CRD || op == OP_CWD)
        move_words(l, op == OP_CRD, d, 1);
    else if (op == OP_CRM || op == OP_CWM)
        move_block(l, op, p, d, m);
    else if (op == OP_IAN && ir_pin(ir, d, GUARD_PATCHED_CHANNEL) % NO_HANG == CLOCK_CHANNEL)
        ir_set(ir, l->a, ir_andi(ir, ir_subi(ir, lift_now(l->lifter), 1), WORD_MASK));
    else
        ir_decline(ir);
    lift_next(l->lifter, next);
}
