/* The I/O bus, as io/io.c has it. Starting or clearing a control changes an event, and is left to
 * the interpreter; so is any misuse. */
#include "frontend/b1900/io/io.h"
#include "frontend/b1900/lift/lift.h"

#define COMMAND                        STATE(command, WIDTH)
#define RESPONDED                      STATE(responded, 64)
#define CONTROL(channel, member, bits) SHARED(control[channel].member, bits)
#define STATUS(channel)                CONTROL(channel, status, 2)
#define POSITION(channel)              CONTROL(channel, position, BYTE_BITS)
#define HELD(channel)                  CONTROL(channel, length, BYTE_BITS)

/* The IR cannot index registers. So a buffer is taken as registers of four bytes, and a version of
 * a block chooses among those of one stretch of it. */
enum {
    GROUP_BYTES = 4,
    STRETCH_BYTES = 32
};

static unsigned channels_of(const Lift *l)
{
    return l->lifter->cpu == MASTER ? CHANNELS : 0;
}

Value b1900_lift_requests(Lift *l)
{
    Ir *ir = l->ir;
    Value requests = ir_zero(ir);
    for (unsigned i = 0; i < channels_of(l); i++)
        requests =
            ir_or(ir, requests, ir_shli(ir, ir_eqi(ir, ir_get(ir, STATUS(i)), STATUS_DONE), i));
    return requests;
}

/* Waits until so many clocks have passed since the latest RC. */
static void spread(Lift *l, uint64_t gap)
{
    Ir *ir = l->ir;
    Value responded = ir_get(ir, RESPONDED);
    Value passed = ir_addi(ir, ir_sub(ir, lift_now(l->lifter), responded), 1);
    if (!ir_expect(ir, ir_lti(ir, passed, gap), GUARD_BUS_SPREAD))
        return;
    ir_require(ir, responded, GUARD_BUS_SPREAD);
    ir_charge(ir, gap - ir_pin(ir, passed, GUARD_BUS_SPREAD));
}

/* Sends RC, and returns the command and the channel, which a guard holds fixed. */
static uint64_t respond(Lift *l)
{
    Ir *ir = l->ir;
    spread(l, RC_TO_RC);
    ir_set(ir, RESPONDED, ir_addi(ir, lift_now(l->lifter), 1));
    return ir_pin(ir, ir_andi(ir, ir_get(ir, COMMAND), ~mask_of(CMND_OPERATION)),
                  GUARD_BUS_COMMAND);
}

void b1900_lift_bus_command(Lift *l, Value command)
{
    Ir *ir = l->ir;
    Value verb = ir_field(ir, command, CMND_COMMAND);
    spread(l, RC_TO_CA);
    ir_require(ir, ir_lti(ir, ir_subi(ir, verb, COMMAND_STATUS), COMMAND_CLEAR - COMMAND_STATUS),
               GUARD_BUS_COMMAND);
    ir_set(ir, COMMAND, command);
}

/* Returns the byte at a place in a buffer. If `new` is not NULL, that takes its place. */
static Value exchange_byte(Ir *ir, unsigned channel, Value place, const Value *new)
{
    uint64_t first =
        ir_pin(ir, ir_divi(ir, place, STRETCH_BYTES), GUARD_PART_OF_BUFFER) * STRETCH_BYTES;
    Value shift = ir_muli(ir, ir_remi(ir, place, GROUP_BYTES), BYTE_BITS), group = ir_zero(ir);
    Value wanted = ir_andi(ir, place, ~(uint64_t)(GROUP_BYTES - 1));
    IrRegister reg = {.size = GROUP_BYTES, .bits = GROUP_BYTES * BYTE_BITS};
    size_t buffer =
        offsetof(State, control) + channel * sizeof(Control) + offsetof(Control, buffer);
    uint64_t end = least((uint32_t)first + STRETCH_BYTES, BUFFER_BYTES);
    ir_decline_unless(ir, __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__);
    for (uint64_t at = first; at < end; at += GROUP_BYTES) {
        reg.offset = (uint32_t)(buffer + at);
        group = ir_select(ir, ir_eqi(ir, wanted, at), ir_get(ir, reg), group);
    }
    Value old = ir_extract(ir, ir_shr(ir, group, shift), 0, BYTE_BITS);
    if (!new)
        return old;
    group =
        ir_xor(ir, group, ir_shl(ir, ir_xor(ir, old, ir_extract(ir, *new, 0, BYTE_BITS)), shift));
    group = ir_assume_bits(ir, group, reg.bits);
    for (uint64_t at = first; at < end; at += GROUP_BYTES) {
        reg.offset = (uint32_t)(buffer + at);
        ir_set(ir, reg, ir_select(ir, ir_eqi(ir, wanted, at), group, ir_get(ir, reg)));
    }
    return old;
}

static Value status_of(Lift *l, unsigned channel)
{
    Ir *ir = l->ir;
    Value ready = ir_placed(ir, STATUS_READY, ir_shri(ir, lift_device_status(l->lifter), channel));
    Value count = ir_placed(ir, STATUS_COUNT, ir_get(ir, STATUS(channel)));
    Value bytes = ir_sub(ir, ir_get(ir, HELD(channel)), ir_get(ir, POSITION(channel)));
    return ir_ori(ir, ir_or(ir, ir_or(ir, ready, count), ir_assume_bits(ir, bytes, BYTE_BITS)),
                  mask_of(STATUS_PRESENT) | placed(CMND_CHANNEL, channel));
}

Value b1900_lift_bus_read(Lift *l)
{
    Ir *ir = l->ir;
    uint64_t command = respond(l);
    unsigned verb = get32(command, CMND_COMMAND), channel = get32(command, CMND_CHANNEL);
    if (verb == COMMAND_REQUESTS)
        return b1900_lift_requests(l);
    if (channel >= channels_of(l))
        return ir_zero(ir);
    if (verb == COMMAND_STATUS)
        return status_of(l, channel);
    ir_decline_unless(ir, verb == COMMAND_IN || verb == COMMAND_RESULT);
    ir_require(ir, ir_eqi(ir, ir_get(ir, STATUS(channel)), STATUS_DONE), GUARD_BUS_SEQUENCE);
    if (verb == COMMAND_RESULT) {
        ir_set(ir, STATUS(channel), ir_const(ir, STATUS_IDLE));
        ir_set(ir, POSITION(channel), ir_zero(ir));
        ir_set(ir, HELD(channel), ir_zero(ir));
        return ir_get(ir, CONTROL(channel, result, WIDTH));
    }
    Value position = ir_get(ir, POSITION(channel));
    ir_require(ir, ir_lt(ir, position, ir_get(ir, HELD(channel))), GUARD_BUS_SEQUENCE);
    ir_set(ir, POSITION(channel), ir_addi(ir, position, 1));
    return exchange_byte(ir, channel, position, NULL);
}

void b1900_lift_bus_write(Lift *l, Value value)
{
    Ir *ir = l->ir;
    uint64_t command = respond(l);
    unsigned channel = get32(command, CMND_CHANNEL);
    if (channel >= channels_of(l))
        return;
    Value length = ir_get(ir, HELD(channel));
    ir_decline_unless(ir, get(command, CMND_COMMAND) == COMMAND_OUT);
    ir_require(ir, ir_eqi(ir, ir_get(ir, STATUS(channel)), STATUS_IDLE), GUARD_BUS_SEQUENCE);
    ir_require(ir, ir_lti(ir, length, BUFFER_BYTES), GUARD_BUS_SEQUENCE);
    ir_set(ir, HELD(channel), ir_addi(ir, length, 1));
    exchange_byte(ir, channel, length, &value);
}
