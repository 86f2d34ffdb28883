/* corelift.h: callbacks, media and the operator's orders. */
#include "devices/unit.h"
#include "session/api/api.h"

#include <string.h>

static void relay(void *context, const UnitActivity *activity)
{
    const Corelift *self = context;
    const Listener *listener = &self->listeners[activity->unit];
    if (listener->call)
        listener->call(listener->context,
                       &(CoreliftTransfer){.unit = self->model->units[activity->unit].name,
                                           .cycle = activity->cycle,
                                           .amount = activity->amount,
                                           .output = activity->output,
                                           .text = activity->text,
                                           .text_size = activity->text_size});
}

bool api_listen(Corelift *self, Error *error)
{
    return devices_watch(self->session.vm, relay, self) ||
           error_set(error, "too many watchers of the units");
}

bool corelift_attach_callback(Corelift *machine, const char *unit, CoreliftCallback *callback,
                              void *context, CoreliftError *error)
{
    unsigned index = 0;
    Error cause;
    if (unit && !unit_find(machine->model, unit, &index, &cause))
        return api_result(false, &cause, error);
    for (unsigned end = unit ? index + 1 : machine->model->unit_count; index < end; index++) {
        machine->listeners[index].call = callback;
        machine->listeners[index].context = context;
    }
    return true;
}

/* A host program may change media any number of times, so only those that are mounted are kept from
 * being written over. */
static bool perform_guarded(Corelift *self, const Order *order, Error *error)
{
    Session *session = &self->session;
    char name[32];
    unsigned unit;
    if (order->verb != VERB_ATTACH && order->verb != VERB_DETACH)
        return order_perform(order, session->vm, error);
    snprintf(name, sizeof name, "%.*s", (int)strcspn(order->text, "="), order->text);
    size_t claimed = session->files.entries.size;
    if (!unit_find(self->model, name, &unit, error) ||
        !session_claim_order(session, order, false, error) ||
        !order_perform(order, session->vm, error)) {
        buffer_cut(&session->files.entries, claimed);
        return false;
    }
    file_uses_release(&session->files, unit);
    return session_claim_order(session, order, false, error);
}

/* A script must wait as it will in the replay, where the operator gives the order. */
static void note_order(Corelift *self, const Order *order, uint64_t cycle)
{
    Operator *the_operator = &self->the_operator;
    self->blank &= order->verb != VERB_BOOT;
    self->touched = true;
    if (the_operator->recording)
        the_operator->place.last_active = vm_cycles(self->session.vm);
    operator_record(the_operator, order, cycle);
}

/* Performs the script's one order, if it has one, and frees it. */
static bool perform(Corelift *self, Script *script, bool valid, Error *cause, CoreliftError *error)
{
    const Order *order = BUFFER_ITEMS(Order, *script);
    if (valid && script->size) {
        uint64_t cycle = vm_cycles(api_vm(self));
        valid = api_may_give_order(self, cause) && perform_guarded(self, order, cause);
        if (valid)
            note_order(self, order, cycle);
    }
    script_free(script);
    return api_result(valid, cause, error);
}

bool corelift_attach_file(Corelift *machine, const char *unit, const char *file,
                          CoreliftError *error)
{
    Script script = {0};
    Buffer assignment = {0};
    Error cause;
    buffer_printf(&assignment, "%s=%s", unit, file);
    bool valid = script_add(&script, VERB_ATTACH, buffer_text(&assignment), "", NULL, &cause);
    buffer_free(&assignment);
    return perform(machine, &script, valid, &cause, error);
}

bool corelift_attach_bytes(Corelift *machine, const char *unit, const void *image, size_t size,
                           CoreliftError *error)
{
    unsigned index;
    Error cause;
    bool attached = unit_find(machine->model, unit, &index, &cause) &&
                    api_may_change(machine, &cause) &&
                    unit_attach_bytes(api_vm(machine), index, image, size, &cause);
    if (attached)
        file_uses_release(&machine->session.files, index);
    return api_result(attached, &cause, error);
}

bool corelift_type(Corelift *machine, const char *text, CoreliftError *error)
{
    Script script = {0};
    Error cause;
    return perform(machine, &script, script_add(&script, VERB_KEYS, text, "", NULL, &cause), &cause,
                   error);
}

bool corelift_order(Corelift *machine, const char *line, CoreliftError *error)
{
    Script script = {0};
    Error cause;
    return perform(machine, &script, script_add_line(&script, line, "", NULL, &cause), &cause,
                   error);
}
