#include "library/operator.h"

#include "devices/unit.h"
#include "runtime/clock.h"

#include <inttypes.h>
#include <string.h>

enum {
    GLANCES_A_SECOND = 10, /* of the machine's time, while waiting for text */
    FIRST_SLICE = 1 << 16
};

#define LONGEST_SLICE (UINT64_C(1) << 44)
#define PAUSE_SECONDS 0.02

static uint64_t sooner(uint64_t a, uint64_t b)
{
    return a < b ? a : b;
}

bool operator_has_script(const Operator *self)
{
    return self->session->next < BUFFER_COUNT(Order, self->session->script);
}

static void listen(void *context, const UnitActivity *activity)
{
    Operator *self = context;
    self->last_active = activity->cycle;
    if (activity->text && operator_has_script(self))
        buffer_add(&self->heard, activity->text, activity->text_size);
}

/* Forgets what was heard up to the end of the text, or all that cannot be part of it. */
static bool has_heard(Buffer *heard, const char *text)
{
    size_t length = strlen(text);
    const char *start = buffer_text(heard), *found = strcasestr(start, text);
    size_t keep =
        found ? heard->size - (size_t)(found - start) - length : sooner(length, heard->size);
    if (heard->size)
        memmove(heard->data, heard->data + heard->size - keep, keep);
    buffer_cut(heard, keep);
    return found;
}

static bool perform(Operator *self, const Order *order, Error *error)
{
    if (order->verb == VERB_STOP) {
        self->status = (int)order->number;
        return true;
    }
    if (!order_perform(order, self->session->vm, error))
        return false;
    if (self->changed)
        self->changed(self->runner);
    self->given++;
    return true;
}

bool operator_give(Operator *self, const Order *order, Error *error)
{
    if (!perform(self, order, error))
        return false;
    if (self->recording) {
        if (self->pause == VM_NEVER)
            fprintf(self->recording, "idle # cycle %" PRIu64 "\n", vm_cycles(self->session->vm));
        else
            fprintf(self->recording, "at %" PRIu64 "\n", self->pause);
        order_write(order, self->recording);
        fflush(self->recording);
    }
    return true;
}

static uint64_t next_multiple(uint64_t cycle, uint64_t interval)
{
    return (cycle / interval + 1) * interval;
}

/* The cycle at which to look again, or 0 if the wait is over. */
static uint64_t wait_until(Operator *self, const Order *order, uint64_t now, bool *stuck)
{
    const Vm *vm = self->session->vm;
    uint64_t glance = vm->machine->cycles_per_second / GLANCES_A_SECOND;
    if (order->verb == VERB_WAIT && has_heard(&self->heard, order->text))
        return 0;
    if (order->verb == VERB_WAIT)
        return self->deadline > now ? self->deadline
                                    : (self->deadline = next_multiple(vm_cycles(vm), glance));
    if (order->verb == VERB_IDLE)
        return *stuck ? 0 : VM_NEVER;
    if (!self->deadline)
        self->deadline = order->number + (order->verb == VERB_DELAY ? vm_cycles(vm) : 0);
    return now >= self->deadline || *stuck ? 0 : self->deadline;
}

/* Follows orders until one must wait. `now` is the cycle that the machine has been run to. */
static bool follow_script(Operator *self, uint64_t now, bool *stuck, uint64_t *until, Error *error)
{
    Session *session = self->session;
    *until = VM_NEVER;
    for (; operator_has_script(self) && self->status < 0; session->next++) {
        const Order *order = &BUFFER_ITEMS(Order, session->script)[session->next];
        if (order->verb >= VERB_WAIT) {
            uint64_t cycle = wait_until(self, order, now, stuck);
            if (cycle) {
                *until = cycle;
                return true;
            }
            self->deadline = 0;
        } else if (order->verb >= VERB_SET) {
            if (!perform(self, order, error))
                return false;
            *stuck = false;
        }
    }
    return true;
}

static Stop run_to(Operator *self, Limits limits)
{
    double start = clock_seconds();
    Stop stop = self->run ? self->run(self->runner, limits) : vm_run(self->session->vm, limits);
    double seconds = clock_seconds() - start;
    if (seconds < PAUSE_SECONDS / 2 && self->slice < LONGEST_SLICE)
        self->slice *= 2;
    else if (seconds > PAUSE_SECONDS * 2 && self->slice > FIRST_SLICE)
        self->slice /= 2;
    return stop;
}

static bool work(Operator *self, Stop *stop, Error *error)
{
    Vm *vm = self->session->vm;
    bool limited = self->limits.steps != VM_NEVER || self->limits.cycles != VM_NEVER;
    bool stuck = false, provisional = true;
    for (uint64_t now = self->pause = vm_cycles(vm), until;;) {
        if (!follow_script(self, now, &stuck, &until, error))
            return false;
        uint64_t given = self->given;
        if (self->status < 0 && self->attend && !self->attend(self->attendant, self, stuck))
            self->interrupted = true;
        if (self->status >= 0 || self->interrupted) {
            *stop = STOP_HALT;
            return true;
        }
        if (stuck && given == self->given) {
            if (!limited || !provisional || vm->core.stopped)
                return true;
            provisional = false; /* a spinning machine runs on to its limit */
        }
        if (self->attend)
            until = sooner(until, self->interval ? next_multiple(vm_cycles(vm), self->interval)
                                                 : vm_cycles(vm) + self->slice);
        now = sooner(until, self->limits.cycles);
        *stop = run_to(self, (Limits){self->limits.steps, now, provisional});
        stuck = *stop == STOP_HALT;
        if (!stuck && (*stop != STOP_MAX_CYCLES || now == self->limits.cycles))
            return true;
        self->pause = stuck ? VM_NEVER : now;
        now = stuck ? vm_cycles(vm) : now;
    }
}

bool operator_run(Operator *self, Stop *stop, Error *error)
{
    Session *session = self->session;
    self->status = -1;
    self->slice = FIRST_SLICE;
    if (!devices_watch(session->vm, listen, self))
        return error_set(error, "too many watchers of the units");
    bool worked = work(self, stop, error);
    devices_unwatch(session->vm, listen, self);
    buffer_free(&self->heard);
    if (operator_has_script(self) && self->status < 0 && !self->interrupted &&
        BUFFER_ITEMS(Order, session->script)[session->next].verb == VERB_WAIT)
        self->unmet = &BUFFER_ITEMS(Order, session->script)[session->next];
    return worked;
}
