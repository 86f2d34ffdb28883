/* Messages between ports (manual, section 4, "Dispatch Cycles"). The master is port 0 and the slave
 * port 1, and each hears its own messages to itself. */
#include "frontend/b1900/exec/exec.h"
#include "frontend/b1900/io/io.h"

/* A lock alone holds no message: it reserves the register for the write that follows. */
static bool holds_message(const State *master)
{
    return master->incn & INCN_LOCKOUT && (master->route || master->incn != INCN_LOCKOUT);
}

static uint32_t ports_present(const State *master)
{
    if (!master->dual || !master->ports)
        return master->ports;
    return (uint32_t)with(master->ports, (Field){SLAVE, 1}, !master->slave_off_line);
}

/* A message stays until it is cleared, and prevents any other. */
static void send(Vm *vm, bool high)
{
    const State *s = state_of(vm);
    State *master = master_of(vm);
    if (holds_message(master))
        return;
    uint32_t port = get32(s->general[T], T_PORT);
    b1900_write_field(vm, 0, WIDTH, s->general[L]);
    master->route =
        (uint32_t)(placed(ROUTE_DESTINATION, port) | placed(ROUTE_SOURCE, selected_processor(vm)) |
                   get(s->general[T], ROUTE_CHANNEL));
    for (unsigned i = 0; i < fitted_processors(vm); i++)
        processor_of(vm, i)->incn = incn_after_sending(ports_present(master), port, high, i);
}

/* 1E. */
void b1900_dispatch(Vm *vm, uint32_t micro)
{
    State *s = state_of(vm), *master = master_of(vm);
    uint32_t variant = get32(micro, F_DISPATCH);
    if (variant == DISPATCH_LOCK) {
        if ((s->incn & INCN_LOCKOUT) != get(micro, F_WHEN_FREE)) {
            s->a = (s->a + 1) & A_MASK;
            charge(vm, TAKEN_CLOCKS);
        }
        for (unsigned i = 0; i < fitted_processors(vm); i++)
            processor_of(vm, i)->incn |= master->ports ? INCN_LOCKOUT : 0;
    } else if (variant == DISPATCH_WRITE || variant == DISPATCH_WRITE_HIGH) {
        send(vm, variant == DISPATCH_WRITE_HIGH);
    } else if (variant != DISPATCH_ABSENT) {
        s->general[L] = b1900_read_field(vm, 0, WIDTH);
        s->general[T] = get32(master->route, ROUTE_SENDER);
    }
    if (variant == DISPATCH_READ_CLEAR || variant == DISPATCH_ABSENT)
        master->incn = processor_of(vm, SLAVE)->incn = master->route = 0;
    if (master->dual)
        vm_note_side_effect(vm);
}
