/* corelift.h: callbacks, media and the operator's orders. */
#include "devices/unit.h"
#include "session/api/api.h"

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
    for (unsigned end = unit ? index + 1 : machine->model->unit_count; index < end; index++)
        machine->listeners[index] = (Listener){callback, context};
    return true;
}

bool corelift_attach_file(Corelift *machine, const char *unit, const char *file,
                          CoreliftError *error)
{
    unsigned index;
    Error cause;
    return api_result(unit_find(machine->model, unit, &index, &cause) &&
                          unit_attach(machine->session.vm, index, file, &cause),
                      &cause, error);
}

bool corelift_attach_bytes(Corelift *machine, const char *unit, const void *image, size_t size,
                           CoreliftError *error)
{
    unsigned index;
    Error cause;
    return api_result(unit_find(machine->model, unit, &index, &cause) &&
                          unit_attach_bytes(machine->session.vm, index, image, size, &cause),
                      &cause, error);
}

/* Performs the script's one order, if it has one, and frees it. */
static bool perform(Corelift *self, Script *script, bool valid, Error *cause, CoreliftError *error)
{
    const Order *order = BUFFER_ITEMS(Order, *script);
    if (valid && script->size) {
        valid = order_perform(order, self->session.vm, cause);
        self->blank &= !(valid && order->verb == VERB_BOOT);
    }
    script_free(script);
    return api_result(valid, cause, error);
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
