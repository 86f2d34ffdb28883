/* The run, in stretches with a pause after each. */
#include "session/operator.h"

#include "devices/unit.h"
#include "runtime/interpret.h"
#include "support/clock.h"

enum {
    FIRST_SLICE = 1 << 16
};

#define LONGEST_SLICE (UINT64_C(1) << 44)
#define PAUSE_SECONDS 0.02

static void listen(void *context, const UnitActivity *activity)
{
    operator_hear(context, activity);
}

bool operator_begin(Operator *self, Error *error)
{
    Vm *vm = self->session->vm;
    self->status = -1;
    self->slice = FIRST_SLICE;
    self->place.stuck = self->gave_up = false;
    self->place.now = self->place.last_active = self->pause = vm_cycles(vm);
    if (self->recording)
        fprintf(self->recording, "recording %u\n", operator_script_version(self));
    return devices_watch(vm, listen, self) || error_set(error, "too many watchers of the units");
}

void operator_end(Operator *self)
{
    devices_unwatch(self->session->vm, listen, self);
    if (self->status < 0 && !self->interrupted)
        self->unmet = operator_unmet(self);
    buffer_free(&self->heard);
}

void operator_note(Operator *self, Stop stop, uint64_t cycle)
{
    self->place.stuck = stop == STOP_HALT;
    self->dated = false;
    if (stop == STOP_HALT) {
        self->pause = VM_NEVER;
        self->place.now = vm_cycles(self->session->vm);
    } else if (stop == STOP_MAX_CYCLES) {
        self->pause = self->place.now = cycle;
    }
}

/* The cycle of the attendant's next pause. */
static uint64_t next_pause(const Operator *self)
{
    uint64_t now = vm_cycles(self->session->vm);
    uint64_t next = now + (self->stride ? earlier(self->stride, self->slice) : self->slice);
    return self->interval ? earlier(next, (now / self->interval + 1) * self->interval) : next;
}

static Stop run_to(Operator *self, Limits limits)
{
    return self->run ? self->run(self->runner, limits) : vm_run(self->session->vm, limits);
}

/* Also adjusts the slice, so that the attendant's pauses come at a steady rate. */
static Stop run_attended(Operator *self, Limits limits)
{
    double start = clock_seconds();
    bool whole = limits.cycles == vm_cycles(self->session->vm) + self->slice;
    Stop stop = run_to(self, limits);
    double seconds = clock_seconds() - start;
    if (whole && seconds < PAUSE_SECONDS / 2 && self->slice < LONGEST_SLICE)
        self->slice *= 2;
    else if (seconds > PAUSE_SECONDS * 2 && self->slice > FIRST_SLICE)
        self->slice /= 2;
    return stop;
}

static bool has_ended(const Operator *self)
{
    return self->status >= 0 || self->interrupted || self->gave_up;
}

bool operator_continue(Operator *self, Stop *stop, Error *error)
{
    bool limited =
        !self->resumable && (self->limits.steps != VM_NEVER || self->limits.cycles != VM_NEVER);
    bool provisional = true;
    self->status = -1;
    self->place.stuck = self->gave_up = false;
    for (uint64_t order_due;;) {
        if (!operator_follow(self, &order_due, error))
            return false;
        if (!has_ended(self) && self->attend)
            self->interrupted = !self->attend(self->attendant, self, self->place.stuck);
        if (has_ended(self)) {
            *stop = STOP_HALT;
            return true;
        }
        if (self->place.stuck) {
            if (!limited || !provisional || self->session->vm->core.stopped)
                return true;
            self->spins = true;
            self->spin_step = self->session->vm->core.steps;
            self->spin_cycle = vm_cycles(self->session->vm);
            provisional = false; /* a spinning machine runs on to its limit */
        }
        uint64_t until = earlier(earlier(order_due, self->attend ? next_pause(self) : VM_NEVER),
                                 self->limits.cycles);
        Limits stretch = {self->limits.steps, until, provisional};
        *stop = self->attend ? run_attended(self, stretch) : run_to(self, stretch);
        operator_note(self, *stop, until);
        bool at_limit = until == self->limits.cycles && !(self->resumable && until == order_due);
        if (*stop != STOP_HALT && (*stop != STOP_MAX_CYCLES || at_limit))
            return true;
    }
}

bool operator_run(Operator *self, Stop *stop, Error *error)
{
    if (!operator_begin(self, error))
        return false;
    bool worked = operator_continue(self, stop, error);
    operator_end(self);
    return worked;
}
