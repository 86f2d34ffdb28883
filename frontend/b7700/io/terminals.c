/* The single line controls (chapter IV, section 3). One has the console alone, and the other up to
 * eight terminals. The console differs in being patient: a read waits for its operator, and a write
 * goes out although a line has been typed ahead. */
#include "devices/console.h"
#include "frontend/b7700/io/io.h"

#define TIME_OUT UINT64_C(0x8001)
#define TOO_LONG UINT64_C(0x0801)
#define IS_B9352 BIT(12)

enum {
    READ = 0x32,
    WRITE = 0x34,
    ETX = 0x03,
    LONGEST_MESSAGE = 2048
};

bool b7700_awaits_operator(const Vm *vm, unsigned unit, const Job *job)
{
    return b7700_unit_chosen(unit, job->cdl) == UNIT_SPO && get(job->cdl, CDL_OPERATION) == READ &&
           !is_test(job) && !console_has_line(vm, UNIT_SPO);
}

bool b7700_requests_input(const Vm *vm, unsigned unit)
{
    return b7700_is_ready(vm, unit) && console_has_line(vm, unit);
}

void b7700_line_typed(Vm *vm, unsigned unit)
{
    const Job *job = &units_of(vm)->job[unit];
    if (unit != UNIT_SPO || !job->busy || get(job->cdl, CDL_OPERATION) != READ)
        b7700_change_status(vm);
    else if (vm->core.due[unit_event(unit)] == VM_NEVER)
        vm_schedule(vm, unit_event(unit), vm_now(vm) + COMMAND_CLOCKS);
}

/* The ETX that ends a message is stored with it. */
static void read_message(Transfer *t)
{
    uint8_t message[LONGEST_MESSAGE + 1];
    size_t count = 0;
    if (!console_read_line(t->vm, t->unit, message, LONGEST_MESSAGE, &count)) {
        t->result |= TIME_OUT;
        return;
    }
    message[count] = ETX;
    b7700_deposit_frames(t, message, count + 1);
    if (count > b7700_buffer_frames(t->job))
        t->result |= TOO_LONG;
    if (t->unit != UNIT_SPO && console_has_line(t->vm, t->unit))
        b7700_change_status(t->vm); /* The next line is a new request. */
}

static void write_message(Transfer *t)
{
    if (t->unit != UNIT_SPO && console_has_line(t->vm, t->unit)) { /* It is in transmit mode. */
        t->result |= RESULT_NOT_READY;
        return;
    }
    bool ended = b7700_fetch_through(t, b7700_buffer_frames(t->job), ETX, ETX);
    console_write(t->vm, t->unit, (const uint8_t *)buffer_text(&t->frames), t->frames.size - ended);
    console_new_line(t->vm, t->unit);
}

bool b7700_converse(Transfer *t)
{
    bool connected = b7700_is_ready(t->vm, t->unit);
    if (t->operation == CDL_TEST)
        t->result |= connected ? IS_B9352 : 0;
    else if (t->operation != READ && t->operation != WRITE)
        return false;
    else if (!connected)
        t->result |= TIME_OUT;
    else if (t->operation == READ)
        read_message(t);
    else
        write_message(t);
    return true;
}
