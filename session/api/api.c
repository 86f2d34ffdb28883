/* corelift.h: creating, loading and running. */
#include "session/api/api.h"

#include "devices/unit.h"
#include "frontend/machines.h"
#include "runtime/interpret.h"
#include "runtime/schedule.h"
#include "session/environment.h"
#include "support/clock.h"

#include <stdlib.h>
#include <string.h>

bool api_result(bool succeeded, const Error *error, CoreliftError *out)
{
    if (!succeeded && out)
        snprintf(out->text, sizeof out->text, "%s", error->text);
    return succeeded;
}

const char *corelift_version(void)
{
    return CORELIFT_VERSION;
}

const char *corelift_machine_name(unsigned index)
{
    unsigned reached = 0;
    while (reached < index && machine_at(reached))
        reached++;
    return machine_at(reached) ? machine_at(reached)->name : NULL;
}

Vm *api_vm(const Corelift *self)
{
    if (self->entered)
        vm_leave(self->session.vm);
    ((Corelift *)self)->entered = false; /* No caller can tell that anything has changed. */
    return self->session.vm;
}

static void close_session(Corelift *self)
{
    Error unheard;
    if (!self->session.vm)
        return;
    devices_flush(api_vm(self), &unheard);
    api_end_recording(self, &unheard);
    api_free_points(self);
    operator_end(&self->the_operator);
    profiler_destroy(self->profiler);
    self->profiler = NULL;
    session_close(&self->session);
}

/* Takes over a session that has just been opened, in place of the present one. */
static bool adopt(Corelift *self, const Session *session, bool blank, Error *error)
{
    close_session(self);
    self->session = *session;
    self->blank = blank;
    self->exported = self->touched = self->between_cycles = false;
    self->stop = STOP_MAX_STEPS;
    self->seconds = 0;
    self->the_operator = (Operator){.session = &self->session, .resumable = true};
    return api_listen(self, error) && operator_begin(&self->the_operator, error);
}

static bool power_on(Corelift *self, Error *error)
{
    Session session = {.vm = vm_create(self->model, self->engine, error),
                       .program = {.machine = self->model}};
    if (session.vm && devices_create(session.vm, NULL, error))
        return adopt(self, &session, true, error);
    session_close(&session);
    return false;
}

static Corelift *create(const char *name, CoreliftEngine engine, Error *error)
{
    static const EngineKind kinds[] = {[CORELIFT_JIT] = ENGINE_JIT,
                                       [CORELIFT_INTERP] = ENGINE_INTERP,
                                       [CORELIFT_EAGER] = ENGINE_EAGER};
    const Machine *model = machine_find(name, error);
    if (!model || !environment_check(NULL, error) ||
        !((unsigned)engine <= CORELIFT_EAGER || error_set(error, "unknown engine")))
        return NULL;
    Corelift *self = calloc(1, sizeof *self + model->unit_count * sizeof(Listener));
    if (!self) {
        error_set(error, "out of memory");
        return NULL;
    }
    self->model = model;
    self->engine = kinds[engine];
    if (power_on(self, error))
        return self;
    corelift_destroy(self);
    return NULL;
}

Corelift *corelift_create(const char *name, CoreliftEngine engine, CoreliftError *error)
{
    Error cause;
    Corelift *self = create(name, engine, &cause);
    api_result(self != NULL, &cause, error);
    return self;
}

void corelift_destroy(Corelift *machine)
{
    if (!machine)
        return;
    close_session(machine);
    free(machine);
}

static bool read_setup(const char *setup, Script *orders, Error *error)
{
    Text text;
    if (!text_from_bytes(&text, "setup", setup, strlen(setup), error))
        return false;
    bool read = script_read(orders, &text, error);
    text_close(&text);
    for (size_t i = 0; read && i < BUFFER_COUNT(Order, *orders); i++) {
        const Order *order = &BUFFER_ITEMS(Order, *orders)[i];
        if (order->verb < VERB_DEFINE || order->verb > VERB_BOOT)
            read = error_set(error, "%sthat order belongs in a set-up file", order->where);
    }
    return read;
}

/* The old session goes first, because it holds the locks on its media. */
static bool load(Corelift *machine, SessionOptions options, const char *setup, CoreliftError *error)
{
    options.machine = machine->model->name;
    options.engine = machine->engine;
    Session session;
    Error cause;
    bool loaded =
        power_on(machine, &cause) && (!setup || read_setup(setup, &options.orders, &cause)) &&
        session_open(&session, &options, &cause) && adopt(machine, &session, false, &cause);
    script_free(&options.orders);
    return api_result(loaded, &cause, error);
}

bool corelift_load(Corelift *machine, const char *path, const char *setup, CoreliftError *error)
{
    return load(machine, (SessionOptions){.program = path}, setup, error);
}

bool corelift_load_text(Corelift *machine, const char *name, const char *text, const char *setup,
                        CoreliftError *error)
{
    const Buffer bytes = {.data = (uint8_t *)text, .size = strlen(text)};
    return load(machine, (SessionOptions){.program = name, .text = &bytes}, setup, error);
}

bool corelift_replay(Corelift *machine, const char *path, const char *setup, const char *recording,
                     CoreliftError *error)
{
    return load(machine, (SessionOptions){.program = path, .replay = recording}, setup, error);
}

static void start(Corelift *self)
{
    if (self->blank && self->model->start)
        self->model->start(self->session.vm);
    self->blank = false;
}

bool corelift_save(Corelift *machine, const char *path, CoreliftError *error)
{
    Error cause;
    api_vm(machine);
    start(machine);
    Session *session = &machine->session;
    return api_result(file_uses_check(&session->files, path, FILE_SAVED, "a snapshot", &cause) &&
                          session_save(session, session->vm, path, &cause),
                      &cause, error);
}

/* A job that only waits for its console will be run again, so its files are written once, at its
 * end. */
static bool export_at_end(Corelift *self, Error *error)
{
    if (self->exported || !self->session.vm->core.stopped)
        return true;
    self->exported = true;
    return session_export(&self->session, self->session.vm, NULL, error);
}

static CoreliftStop explain(Corelift *self, Error *why)
{
    const Operator *the_operator = &self->the_operator;
    const Order *unmet = operator_unmet(the_operator);
    if (self->stop == STOP_MAX_STEPS && is_hit(&self->traps.hit)) {
        error_set(why, "it has come to a %s",
                  self->traps.hit.arrived ? "breakpoint" : "watchpoint");
        return CORELIFT_HIT;
    }
    if (self->stop == STOP_MAX_STEPS || self->stop == STOP_MAX_CYCLES)
        return CORELIFT_PAUSED; /* and unflushed: forcing files to the disk is too slow for that */
    self->stop = session_judge(&self->session, self->stop);
    if (!devices_flush(self->session.vm, why) || !export_at_end(self, why))
        return CORELIFT_ERROR;
    if (the_operator->status >= 0) {
        error_set(why, "the script stopped it, with status %d", the_operator->status);
        return CORELIFT_HALTED;
    }
    if (self->stop == STOP_HALT && unmet) {
        operator_explain_unmet(unmet, why);
        return CORELIFT_FAULT;
    }
    error_set(why, "%s", self->session.vm->message);
    return self->stop == STOP_HALT    ? CORELIFT_HALTED
           : self->stop == STOP_FAULT ? CORELIFT_FAULT
                                      : CORELIFT_ERROR;
}

static uint64_t after(uint64_t now, uint64_t more)
{
    return more < INT64_MAX && now < INT64_MAX - more ? now + more : VM_NEVER;
}

/* With no orders to follow, a stretch needs no operator, and a pause need not leave the Vm. That
 * makes short slices cheap. */
static void run_unattended(Corelift *self, Limits limits)
{
    Vm *vm = self->session.vm;
    if (!self->entered)
        vm_enter(vm);
    self->entered = true;
    self->the_operator.status = -1;
    self->stop = vm_continue(vm, limits);
    operator_note(&self->the_operator, self->stop, limits.cycles);
    if (self->stop != STOP_MAX_STEPS && self->stop != STOP_MAX_CYCLES)
        api_vm(self);
}

static bool run_attended(Corelift *self, Limits limits, Error *error)
{
    double began = self->profiler ? clock_seconds() : 0;
    api_vm(self);
    self->the_operator.limits = limits;
    self->traps.hit = (Hit){0};
    bool ran = operator_continue(&self->the_operator, &self->stop, error);
    if (self->profiler)
        self->seconds += clock_seconds() - began;
    return ran;
}

static CoreliftStop run(Corelift *self, uint64_t steps, uint64_t cycles, CoreliftError *why)
{
    const Vm *vm = self->session.vm;
    Limits limits = {after(vm->core.steps, steps), after(vm_cycles(vm), cycles), true};
    Error cause;
    bool ran = true;
    start(self);
    if (self->profiler || vm->traps || operator_has_script(&self->the_operator))
        ran = run_attended(self, limits, &cause);
    else
        run_unattended(self, limits);
    self->touched = true;
    self->between_cycles = self->stop == STOP_MAX_STEPS || (self->between_cycles && !cycles);
    CoreliftStop result = ran ? explain(self, &cause) : CORELIFT_ERROR;
    api_result(result == CORELIFT_PAUSED, &cause, why);
    return result;
}

CoreliftStop corelift_run(Corelift *machine, uint64_t cycles, CoreliftError *why)
{
    return run(machine, CORELIFT_NO_LIMIT, cycles, why);
}

CoreliftStop corelift_step(Corelift *machine, uint64_t steps, CoreliftError *why)
{
    return run(machine, steps, CORELIFT_NO_LIMIT, why);
}

uint64_t corelift_cycles(const Corelift *machine)
{
    return vm_cycles(machine->session.vm);
}

uint64_t corelift_steps(const Corelift *machine)
{
    return machine->session.vm->core.steps;
}

uint64_t corelift_translated_steps(const Corelift *machine)
{
    return machine->session.vm->statistics.translated_steps;
}

uint64_t corelift_cycles_per_second(const Corelift *machine)
{
    return machine->model->cycles_per_second;
}
