/* Giving orders: the script's, the recording's and the attendant's. */
#include "runtime/interpret.h"
#include "session/operator.h"
#include "session/snapshot.h"
#include "support/file.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

bool operator_has_script(const Operator *self)
{
    return order_at(&self->session->script, self->session->next) ||
           order_at(&self->session->recording, self->place.replayed);
}

/* A slip at the prompt must not cost a program or a medium. */
static bool may_replace(const char *path, Error *error)
{
    struct stat status;
    uint8_t start[64];
    if (stat(path, &status) != 0 || !S_ISREG(status.st_mode))
        return true;
    FILE *file = fopen(path, "rb");
    if (!file)
        return file_error(path, error);
    Buffer head = {.data = start, .size = fread(start, 1, sizeof start, file)};
    fclose(file);
    return snapshot_recognise(&head) ||
           error_set(error, "%s is not a snapshot, so it is left as it is; choose another name",
                     path);
}

bool operator_save(const Session *session, Vm *vm, const Order *order, Error *error)
{
    char *path = file_in_folder(order->folder, order->text);
    bool saved = path ? may_replace(path, error) && session_save(session, vm, path, error)
                      : error_set(error, "out of memory");
    free(path);
    return saved || error_prefix(error, "%s", order->where);
}

static bool perform(Operator *self, const Order *order, Error *error)
{
    Vm *vm = self->session->vm;
    if (order->verb == VERB_STOP) {
        self->status = (int)order->number;
        return true;
    }
    if (order->verb == VERB_SAVE)
        return operator_save(self->session, vm, order, error);
    if (!order_perform(order, vm, error))
        return false;
    if (self->changed)
        self->changed(self->runner);
    self->given++;
    if (order->verb == VERB_ANSWER) /* The guest sees nothing of it until it asks. */
        return true;
    self->place.stuck = self->spins = false;
    self->place.last_active = vm_cycles(vm);
    self->mounts += order->verb == VERB_ATTACH || order->verb == VERB_DETACH;
    return true;
}

void operator_record(Operator *self, const Order *order, uint64_t cycle)
{
    if (!self->recording)
        return;
    if (!self->dated)
        fprintf(self->recording, "%s %" PRIu64 "\n", self->pause == VM_NEVER ? "idle" : "at",
                self->pause == VM_NEVER ? cycle : self->pause);
    self->dated = true;
    order_write(order, self->recording);
    fflush(self->recording);
}

bool operator_give(Operator *self, const Order *order, Error *error)
{
    uint64_t cycle = vm_cycles(self->session->vm);
    Buffer *claims = &self->session->files.entries;
    size_t claimed = claims->size;
    if (!session_claim_order(self->session, order, true, error) || !perform(self, order, error)) {
        buffer_cut(claims, claimed); /* a mistyped name is free to be used again */
        return false;
    }
    operator_record(self, order, cycle);
    return true;
}

bool operator_give_line(Operator *self, const char *line, const char *where, Error *error)
{
    Script script = {0};
    bool given = script_add_line(&script, line, where, NULL, error) &&
                 (!script.size || operator_give(self, order_at(&script, 0), error));
    script_free(&script);
    return given;
}

static bool follow_script(Operator *self, uint64_t *until, Error *error)
{
    Session *session = self->session;
    for (const Order *order;
         self->status < 0 && (order = order_at(&session->script, session->next)); session->next++) {
        uint64_t cycle = operator_wait(self, order);
        if (cycle) {
            *until = cycle;
            return true;
        }
        self->place.deadline = 0;
        if (order->verb >= VERB_SET && order->verb <= VERB_STOP && !perform(self, order, error)) {
            session->next++;
            return false;
        }
        self->stopped_by_script = order->verb == VERB_STOP;
    }
    return true;
}

/* The attendant came after the script at each pause, and so does its recording. */
static bool follow_recording(Operator *self, bool was_stuck, uint64_t *until, Error *error)
{
    OperatorPlace *place = &self->place;
    for (const Order *order;
         self->status < 0 && (order = order_at(&self->session->recording, place->replayed));) {
        if (order->verb == VERB_AT && place->now < order->number) {
            *until = earlier(*until, order->number);
            return true;
        }
        if (order->verb == VERB_IDLE && (!was_stuck || place->now < order->number))
            return true;
        was_stuck &= order->verb != VERB_IDLE;
        place->replayed++;
        if (order->verb != VERB_RECORDING && order->verb != VERB_AT && order->verb != VERB_IDLE &&
            !perform(self, order, error))
            return false;
    }
    return true;
}

bool operator_follow(Operator *self, uint64_t *until, Error *error)
{
    bool was_stuck = self->place.stuck;
    *until = VM_NEVER;
    return follow_script(self, until, error) && follow_recording(self, was_stuck, until, error);
}
