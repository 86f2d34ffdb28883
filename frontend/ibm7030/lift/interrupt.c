/* The end of an instruction, at which an interrupt may be taken (RM, "Interruption Action").
 *
 * While interrupts are enabled, none is pending when an instruction starts, unless it is one that
 * an interrupt has inserted. So most instructions need test nothing. */
#include "frontend/ibm7030/lift/lift.h"

uint64_t ibm7030_lift_mask(Lift *l)
{
    return ir_pin(l->ir, ir_get(l->ir, R_MASK), GUARD_MASK);
}

void ibm7030_lift_note_maskable(Lift *l, Field group, Value bits)
{
    Ir *ir = l->ir;
    if (l->enabled && !l->may_interrupt && ir_maximum(ir, bits))
        l->may_interrupt =
            ir_expect_any(ir, bits, get(ibm7030_lift_mask(l), group), GUARD_INTERRUPT);
}

/* A key has room for one address, so the instruction counter waits in the state. */
static void interrupt(Lift *l, unsigned number, Value place)
{
    Ir *ir = l->ir;
    uint64_t table = ir_pin(ir, ir_get(ir, R_TABLE), GUARD_INTERRUPTION_ADDRESS);
    uint64_t entry = (table + number) & WORD_MASK;
    ir_decline_unless(ir, entry >= FIRST_STORAGE && entry < l->words);
    ibm7030_lift_reset(l, number);
    lift_note_interrupt(l->lifter, number);
    ir_set(ir, R_IC, place);
    ir_set(ir, REGISTER(insertion, 19), ir_const(ir, 2 * entry));
    lift_next(l->lifter, key_of(l, 2 * entry) | mask_of(KEY_INSERTED));
}

/* This must agree with ibm7030_reset_channel_address(). */
static void reset_channel_address(Ir *ir)
{
    const IrRegister address = REGISTER(channel_address, 7);
    Value status = ir_field(ir, ir_get(ir, R_INDICATORS), GROUP(EPGK, CS));
    ir_set(ir, address, ir_select(ir, status, ir_get(ir, address), ir_zero(ir)));
}

void ibm7030_lift_go_on(Lift *l, Value place)
{
    Ir *ir = l->ir;
    if (l->ends_report && l->enabled)
        reset_channel_address(ir);
    if (l->may_interrupt && is_monitored(l)) {
        if (l->enabled)
            ir_require(ir, ir_not(ir, ir_get(ir, REGISTER(reports, CHANNELS))),
                       GUARD_CHANNEL_REPORT);
        Value pending = ibm7030_lift_maskable(ir, ibm7030_lift_mask(l));
        if (ir_expect(ir, pending, GUARD_INTERRUPT)) {
            interrupt(l, (unsigned)ir_pin(ir, ir_clz(ir, pending), GUARD_INTERRUPT), place);
            return;
        }
    }
    lift_jump(l->lifter, ir_ori(ir, place, key_of(l, 0)));
}
