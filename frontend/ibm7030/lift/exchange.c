/* The I/O instructions with which programs poll: CCW, and any order that is refused. One that
 * starts or releases a unit is left to the interpreter. */
#include "frontend/ibm7030/io/exchange.h"

#include "frontend/ibm7030/lift/lift.h"
#include "runtime/observer.h"

#define R_CHANNEL(index, member, bits) REGISTER(channel[index].member, bits)

/* This must agree with ibm7030_is_ready(). */
static Value is_ready(Lift *l, unsigned index)
{
    Ir *ir = l->ir;
    Value drive = ir_get(ir, R_CHANNEL(index, drive, 3));
    Value unit =
        ir_addi(ir, is_tape_channel(index) ? drive : ir_zero(ir), ibm7030_first_unit(index));
    Value rewinding = ir_shr(ir, ir_get(ir, R_CHANNEL(index, rewinding, DRIVES)), drive);
    Value ready = ir_shr(ir, lift_device_status(l->lifter), unit);
    return ir_andi(ir, ir_and(ir, ready, ir_invert(ir, rewinding)), 1);
}

static void copy_control_word(Lift *l, unsigned index, Value address)
{
    Ir *ir = l->ir;
    Value status = ir_zero(ir), stage = ir_get(ir, R_CHANNEL(index, stage, 2));
    if (index != CHANNEL_DISK) {
        status = ir_or(ir, ir_get(ir, R_CHANNEL(index, status, 6)),
                       ir_or(ir, ir_muli(ir, is_ready(l, index), STATUS_READY),
                             ir_muli(ir, ir_get(ir, R_CHANNEL(index, quiet, 1)), STATUS_SEOP)));
    } else if (ir_expect(ir, stage, GUARD_CHANNEL_BUSY) &&
               ir_expect(ir, ir_nei(ir, ir_get(ir, R_CHANNEL(index, op, 7)), COMMAND_LOCATE),
                         GUARD_CHANNEL_BUSY)) {
        ibm7030_lift_raise(l, IND_CBJ, ir_const(ir, 1));
        return;
    }
    ir_store(ir, address,
             ir_with(ir, ir_get(ir, R_CHANNEL(index, control, 64)), CONTROL_STATUS, status));
}

void ibm7030_lift_input_output(Lift *l, Op op, Half first, Half second)
{
    Ir *ir = l->ir;
    Value address = ir_andi(ir, half_address(ir, address_of_half(l, first, HALF_I)), 127);
    Value argument = address_of_half(l, second, HALF_I).word;
    unsigned index = channel_at((unsigned)ir_pin(ir, address, GUARD_CHANNEL_ADDRESS));
    if (op == OP_REL || index == CHANNELS) {
        ir_decline(ir);
        return;
    }
    ir_require_bits(ir, lift_device_status(l->lifter), DEVICES_TRACED, 0, GUARD_CHANNEL_ADDRESS);
    if (op == OP_RD || op == OP_W || op == OP_CCW)
        ir_require(ir, ir_lti(ir, ir_subi(ir, argument, FIRST_STORAGE), l->words - FIRST_STORAGE),
                   GUARD_ADDRESS_LIMITS);
    ir_set(ir, R_INDICATORS, ir_andi(ir, ir_get(ir, R_INDICATORS), ~mask_of(GROUP(EKJ, CBJ))));
    bool needs_unit = index == CHANNEL_DISK || (op != OP_LOC && op != OP_CCW);
    if (needs_unit && !ir_expect(ir, is_ready(l, index), GUARD_CHANNEL_BUSY)) {
        /* No mistake is ever noted as this kind, so an observer hears of every refusal. */
        lift_leave_first_mistake(l->lifter, IND_UNRJ);
        ir_decline_unless(ir, !lift_is_observed(l->lifter));
        ibm7030_lift_raise(l, IND_UNRJ, ir_const(ir, 1));
    } else if (op == OP_CCW) {
        copy_control_word(l, index, argument);
    } else {
        Value busy = ir_or(ir, ir_get(ir, R_CHANNEL(index, stage, 2)),
                           ir_get(ir, R_CHANNEL(index, status, 6)));
        ir_require(ir, busy, GUARD_CHANNEL_BUSY);
        ibm7030_lift_raise(l, IND_CBJ, ir_const(ir, 1));
    }
}
