/* corelift.h: units that the host plays, and recordings. */
#include "devices/host.h"
#include "session/api/api.h"
#include "support/file.h"

_Static_assert((int)CORELIFT_TEXT_SIZE == HOST_TEXT_SIZE && (int)CORELIFT_TIME == HOST_TIME &&
                   (int)CORELIFT_BAD_RECORD == RECORD_BAD,
               "the header has the devices' numbers");

static void play(void *context, HostRecord *asked)
{
    const Corelift *self = context;
    const Listener *listener = &self->listeners[asked->unit];
    CoreliftRecord record = {.unit = self->model->units[asked->unit].name,
                             .question = (CoreliftQuestion)asked->question,
                             .cycle = asked->cycle,
                             .address = asked->address,
                             .capacity = asked->capacity,
                             .items = asked->items,
                             .text = asked->text,
                             .count = asked->count,
                             .kind = (CoreliftRecordKind)asked->kind,
                             .ready = asked->ready,
                             .cycles = asked->cycles};
    listener->device(listener->device_context, &record);
    asked->count = record.count;
    asked->kind = (RecordKind)record.kind;
    asked->ready = record.ready;
    asked->cycles = record.cycles;
}

static bool give_host_order(Corelift *self, unsigned unit, bool ready, CoreliftError *error)
{
    char line[64];
    snprintf(line, sizeof line, "host %s=%s", self->model->units[unit].name,
             ready ? "ready" : "not-ready");
    return corelift_order(self, line, error);
}

bool corelift_attach_device(Corelift *machine, const char *unit, CoreliftDevice *device,
                            void *context, CoreliftError *error)
{
    Vm *vm = api_vm(machine);
    unsigned index;
    Error cause;
    if (!unit_find(machine->model, unit, &index, &cause))
        return api_result(false, &cause, error);
    if (!device)
        return api_result(error_set(&cause, "no device was given; `detach %s` takes one off", unit),
                          &cause, error);
    if (!unit_is_hosted(vm, index) && !give_host_order(machine, index, true, error))
        return false;
    machine->listeners[index].device = device;
    machine->listeners[index].device_context = context;
    host_play(vm, index, play, machine);
    return true;
}

bool corelift_set_ready(Corelift *machine, const char *unit, bool ready, CoreliftError *error)
{
    unsigned index;
    Error cause;
    if (!unit_find(machine->model, unit, &index, &cause) ||
        !(unit_is_hosted(machine->session.vm, index) ||
          error_set(&cause, "%s has no device; see corelift_attach_device()", unit)))
        return api_result(false, &cause, error);
    return give_host_order(machine, index, ready, error);
}

static bool is_untouched(const Corelift *self, Error *error)
{
    return (!self->blank && !self->touched) ||
           error_set(error, "a recording must begin straight after corelift_load()");
}

bool api_may_give_order(const Corelift *self, Error *error)
{
    return !self->the_operator.recording || !self->between_cycles ||
           error_set(error, "a recording cannot name this moment; call corelift_run() for a "
                            "cycle or more first");
}

bool api_may_change(Corelift *self, Error *error)
{
    if (self->the_operator.recording)
        return error_set(error, "a recording cannot hold that; it holds orders, files and devices");
    self->touched = true;
    return true;
}

/* A run that was only paused would otherwise be replayed past its last answer. */
bool api_end_recording(Corelift *self, Error *error)
{
    Operator *the_operator = &self->the_operator;
    FILE *file = the_operator->recording;
    if (!file)
        return true;
    if (self->stop == STOP_MAX_CYCLES)
        operator_record(the_operator, &(Order){.verb = VERB_STOP, .text = (char[]){"0"}},
                        vm_cycles(self->session.vm));
    the_operator->recording = NULL;
    host_set_recording(self->session.vm, NULL);
    bool failed = ferror(file);
    return (fclose(file) == 0 && !failed) || file_error("the recording", error);
}

static bool begin_recording(Corelift *self, const char *path, Error *error)
{
    if (!is_untouched(self, error) ||
        !file_uses_add(&self->session.files, path, FILE_REPLACED, "the recording", error))
        return false;
    FILE *file = fopen(path, "we");
    if (!file)
        return file_error(path, error);
    fprintf(file, "recording %u\n", operator_script_version(&self->the_operator));
    self->the_operator.recording = file;
    self->touched = true;
    host_set_recording(self->session.vm, file);
    return true;
}

bool corelift_record(Corelift *machine, const char *path, CoreliftError *error)
{
    Error cause;
    return api_result(path ? begin_recording(machine, path, &cause)
                           : api_end_recording(machine, &cause),
                      &cause, error);
}
