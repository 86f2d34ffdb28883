/* The orders that wait. They look at the machine only at cycles that the guest decides, never at a
 * pause that the host's clock chose, so a script always gives the same run. */
#include "runtime/interpret.h"
#include "session/operator.h"

#include <string.h>

/* Times are the machine's. */
enum {
    GLANCES_A_SECOND = 10,    /* while waiting for text */
    CHARACTERS_A_SECOND = 10, /* of the slowest console */
    RETURN_CHARACTERS = 5,    /* the time that its carriage is allowed, in characters */
    LONGEST_PRINTING = 30,    /* seconds, after which an answer is typed over the printing */
    QUIET_LISTENING = 2,      /* seconds without a transfer that make a listening guest idle */
    QUIET_DEAF = 10           /* the same for one that would not read a line */
};

static uint64_t seconds(const Operator *self, uint64_t count)
{
    return count * self->session->vm->machine->cycles_per_second;
}

static bool has_plain_waits(const Operator *self)
{
    const Order *first = order_at(&self->session->recording, 0);
    return first && first->verb == VERB_RECORDING && first->number <= RECORDING_PLAIN_WAITS;
}

/* With no script the versions mean the same, and every release reads the first. */
unsigned operator_script_version(const Operator *self)
{
    bool has_script = order_at(&self->session->script, self->session->next) != NULL;
    return has_script && !has_plain_waits(self) ? RECORDING_VERSION : RECORDING_PLAIN_WAITS;
}

/* A console shows a whole message at once, and is then busy for as long as printing it takes. */
static void note_printing(Operator *self, const UnitActivity *activity)
{
    OperatorPlace *place = &self->place;
    uint64_t character = seconds(self, 1) / CHARACTERS_A_SECOND;
    if (place->printing_from != activity->cycle || !place->printing_until)
        place->printing_until = activity->cycle + RETURN_CHARACTERS * character;
    place->printing_from = activity->cycle;
    place->printing_until += activity->text_size * character;
}

void operator_hear(Operator *self, const UnitActivity *activity)
{
    const Session *session = self->session;
    UnitKind kind = session->vm->machine->units[activity->unit].kind;
    if (kind != UNIT_SCREEN)
        self->place.last_active = activity->cycle;
    if (kind == UNIT_CONSOLE && activity->text)
        note_printing(self, activity);
    if (activity->text && order_at(&session->script, session->next))
        buffer_add(&self->heard, activity->text, activity->text_size);
}

/* Forgets what was heard up to the end of the text, or all that cannot be part of it. */
static bool has_heard(Buffer *heard, const char *text)
{
    size_t length = strlen(text);
    const char *start = buffer_text(heard), *found = strcasestr(start, text);
    size_t keep =
        found ? heard->size - (size_t)(found - start) - length : earlier(length, heard->size);
    if (heard->size)
        memmove(heard->data, heard->data + heard->size - keep, keep);
    buffer_cut(heard, keep);
    return found;
}

static bool is_between_looks(const OperatorPlace *place)
{
    return place->deadline > place->now && !place->stuck;
}

/* The wait is not over: it times out, or looks again at the next multiple of `period`. */
static uint64_t look_again(Operator *self, uint64_t period)
{
    OperatorPlace *place = &self->place;
    if (!place->deadline)
        place->since = place->now;
    self->gave_up = place->timeout && place->now - place->since >= place->timeout;
    return place->deadline = (vm_cycles(self->session->vm) / period + 1) * period;
}

static uint64_t wait_for_text(Operator *self, const char *text)
{
    if (is_between_looks(&self->place))
        return self->place.deadline;
    return has_heard(&self->heard, text) ? 0
                                         : look_again(self, seconds(self, 1) / GLANCES_A_SECOND);
}

/* A guest may lose a line that is typed while its question is still being printed. */
static uint64_t wait_to_answer(Operator *self)
{
    OperatorPlace *place = &self->place;
    const Order *before = order_at(&self->session->script, self->session->next - 1);
    if (!before || before->verb != VERB_WAIT || place->stuck || has_plain_waits(self))
        return 0;
    if (is_between_looks(place))
        return place->deadline;
    if (!place->deadline)
        place->since = place->now;
    place->deadline =
        earlier(place->printing_until, place->since + seconds(self, LONGEST_PRINTING));
    return place->deadline > place->now ? place->deadline : 0;
}

/* Whether only a timer keeps the machine going. One that its keyboard cannot interrupt has to poll,
 * and so is never in an idle loop. */
static bool is_marking_time(const Operator *self)
{
    Vm *vm = self->session->vm;
    const OperatorPlace *place = &self->place;
    if (place->now < place->printing_until ||
        place->now < place->last_active + seconds(self, QUIET_LISTENING))
        return false;
    if (vm_is_idle(vm) && place->now >= place->last_active + seconds(self, QUIET_DEAF))
        return true;
    return (vm_is_idle(vm) || !vm->machine->attention) && guest_is_listening(vm);
}

static uint64_t wait_for_idle(Operator *self, uint64_t earliest)
{
    const OperatorPlace *place = &self->place;
    if (place->stuck && place->now >= earliest)
        return 0;
    if (place->stuck || has_plain_waits(self))
        return VM_NEVER;
    if (is_between_looks(place))
        return place->deadline;
    return place->now >= earliest && is_marking_time(self) ? 0 : look_again(self, seconds(self, 1));
}

static uint64_t wait_for_cycle(OperatorPlace *place, uint64_t cycle)
{
    if (!place->deadline)
        place->deadline = cycle;
    return place->now >= place->deadline || place->stuck ? 0 : place->deadline;
}

uint64_t operator_wait(Operator *self, const Order *order)
{
    switch (order->verb) {
    case VERB_TIMEOUT:
        self->place.timeout = seconds(self, order->number);
        return 0;
    case VERB_WAIT:
        return wait_for_text(self, order->text);
    case VERB_TYPE:
    case VERB_KEYS:
        return wait_to_answer(self);
    case VERB_IDLE:
        return wait_for_idle(self, order->number);
    case VERB_AT:
        return wait_for_cycle(&self->place, order->number);
    case VERB_DELAY:
        return wait_for_cycle(&self->place, vm_cycles(self->session->vm) + order->number);
    default:
        return 0;
    }
}

const Order *operator_unmet(const Operator *self)
{
    const Order *order = order_at(&self->session->script, self->session->next);
    if (order && order->verb == VERB_WAIT)
        return strcasestr(buffer_text(&self->heard), order->text) ? NULL : order;
    return self->gave_up ? order : NULL;
}

void operator_explain_unmet(const Order *unmet, Error *error)
{
    if (unmet->verb == VERB_IDLE)
        error_set(error, "%sthe guest never became idle", unmet->where);
    else
        error_set(error, "%sthe guest never printed \"%s\"", unmet->where, unmet->text);
}
