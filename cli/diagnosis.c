#include "cli/diagnosis.h"

#include "cli/options.h"
#include "devices/unit.h"
#include "frontend/libraries.h"
#include "frontend/machines.h"
#include "support/number.h"
#include "support/text.h"

#include <inttypes.h>
#include <string.h>

enum {
    RETRIES = 3 /* A program may try a unit once or twice, only to learn whether it is there. */
};

static Finding finding_at(const Diagnosis *self, unsigned cpu, uint64_t key)
{
    const Vm *vm = self->session->vm;
    Finding finding = {.mistake = {.cpu = cpu, .key = key}, .has_place = true};
    vm->machine->decode(vm, cpu, key, &finding.operation);
    return finding;
}

static const ProgramLine *line_of(const Diagnosis *self, const Instruction *operation)
{
    return program_line_at(&self->session->program, operation->space, operation->address,
                           operation->position * machine_position_units(self->session->vm));
}

static const ProgramLine *last_line_before(const Program *program, const Instruction *operation)
{
    const ProgramLine *lines = BUFFER_ITEMS(ProgramLine, program->lines), *last = NULL;
    for (size_t i = 0; i < BUFFER_COUNT(ProgramLine, program->lines); i++)
        if (lines[i].space == operation->space && lines[i].address <= operation->address)
            last = &lines[i];
    return last;
}

static const char *file_of_line(const Diagnosis *self, const ProgramLine *line)
{
    return BUFFER_ITEMS(const char *, self->session->program.files)[line->file];
}

static void show_line(const Diagnosis *self, const char *lead, const ProgramLine *line)
{
    const char *path = file_of_line(self, line), *slash = strrchr(path, '/'), *source = NULL;
    Text text;
    Error ignored; /* If the file has gone, only its name is shown. */
    fprintf(stderr, "  %s%s:%u", lead, slash ? slash + 1 : path, line->line);
    if (text_open(&text, path, &ignored)) {
        while (text.line < line->line && (source = text_next(&text)))
            continue;
        if (source)
            fprintf(stderr, ": %s", source + strspn(source, " \t"));
        text_close(&text);
    }
    fputc('\n', stderr);
}

static void show_place(Diagnosis *self, const char *lead, const Finding *finding)
{
    const Vm *vm = self->session->vm;
    const Instruction *operation = &finding->operation;
    const Space *space = &vm->machine->spaces[operation->space];
    char address[NUMBER_SIZE], processor[PROCESSOR_NAME_SIZE];
    if (!finding->has_place)
        return;
    self->has_placed = true;
    fprintf(
        stderr, "  %s %s", lead,
        number_format(address, operation->address, space->address_radix, space->address_digits));
    if (machine_positions(vm) > 1)
        fprintf(stderr, ":%u", operation->position);
    if (finding->mistake.cpu || vm->machine->run_ahead)
        fprintf(stderr, " on %s",
                machine_processor_name(vm->machine, finding->mistake.cpu, processor));
    fprintf(stderr, ", %s\n", operation->text);
    const ProgramLine *line = line_of(self, operation);
    if (line) {
        show_line(self, "", line);
    } else if ((line = last_line_before(&self->session->program, operation))) {
        fputs("  That is outside the program. Is a halt or a branch missing?\n", stderr);
        show_line(self, "The last line before it is ", line);
        self->ran_away = true;
    }
}

static void warn(Diagnosis *self, const Finding *finding)
{
    const Mistake *mistake = &finding->mistake;
    remark("warning: %s; %s", mistake->cause,
           mistake->has_handler ? "a library's handler takes the interrupt" : mistake->effect);
    show_place(self, mistake->remains ? "first at" : "at", finding);
    self->ran_away |= mistake->kind == MISTAKE_EMPTY_MEMORY;
}

/* A program with a handler of its own expects the fault. One from a library only reports it. */
static bool is_expected(const Diagnosis *self, const Mistake *mistake)
{
    if (!mistake->has_handler)
        return false;
    Finding handler = finding_at(self, mistake->cpu, mistake->handler);
    const ProgramLine *line = line_of(self, &handler.operation);
    char libraries[PATH_MAX];
    return !line || !libraries_find(libraries) ||
           strncmp(file_of_line(self, line), libraries, strlen(libraries)) != 0;
}

/* What a program does once it has left its code is no further mistake. */
static void hear_mistake(void *context, const Mistake *mistake)
{
    Diagnosis *self = context;
    if (self->session->target || is_expected(self, mistake))
        return;
    self->library_took_fault |= mistake->has_handler;
    if (!self->warns || self->ran_away)
        return;
    Finding finding = finding_at(self, mistake->cpu, mistake->key);
    finding.mistake = *mistake;
    if (mistake->remains)
        buffer_add(&self->deferred, &finding, sizeof finding);
    else
        warn(self, &finding);
}

static void warn_of_refusal(Diagnosis *self)
{
    const UnitInfo *unit = &self->session->vm->machine->units[self->refuser];
    remark("warning: %s (%s) is not ready, since nothing is attached; use --attach %s=FILE",
           unit->name, unit_kind_name(unit->kind), unit->name);
    show_place(self, "asked at", &self->refusal);
}

static void hear_transfer(void *context, const TransferNote *note, uint64_t cycle)
{
    Diagnosis *self = context;
    const Vm *vm = self->session->vm;
    bool exists = note->unit < vm->machine->unit_count;
    if (self->log)
        fprintf(self->log, "%12" PRIu64 "  %-4s %s: %s\n", cycle,
                exists ? vm->machine->units[note->unit].name : "-", note->operation, note->result);
    if (!self->warns || !exists)
        return;
    if (!note->not_ready || unit_has_medium(vm, note->unit)) {
        if (self->refuser == note->unit)
            self->refuser = NO_SUCH_UNIT;
    } else if (self->refusals[note->unit] < RETRIES) {
        self->refuser = note->unit;
        self->refusal = finding_at(self, self->observer.command_cpu, self->observer.command_key);
        self->refusal.has_place = self->observer.commanded;
        if (++self->refusals[note->unit] == RETRIES)
            warn_of_refusal(self);
    }
}

void diagnosis_open(Diagnosis *self, const Session *session, bool warns, FILE *log)
{
    /* An ALGOL job's control program reports faults itself. */
    warns &= !session->target;
    *self = (Diagnosis){.observer = {hear_mistake, hear_transfer, self, false, 0, 0},
                        .session = session,
                        .warns = warns,
                        .log = log,
                        .refuser = NO_SUCH_UNIT};
    if (!session->target || log)
        vm_observe(session->vm, &self->observer);
}

void diagnosis_close(Diagnosis *self, Stop stop)
{
    Vm *vm = self->session->vm;
    for (size_t i = 0; i < BUFFER_COUNT(Finding, self->deferred); i++) {
        const Finding *finding = &BUFFER_ITEMS(Finding, self->deferred)[i];
        if (finding->mistake.remains(vm))
            warn(self, finding);
    }
    if (self->refuser != NO_SUCH_UNIT && self->refusals[self->refuser] < RETRIES)
        warn_of_refusal(self);
    if (self->warns && stop == STOP_FAULT && !self->has_placed && vm_processors(vm) == 1) {
        Finding finding = finding_at(self, 0, vm->machine->key(vm, 0));
        if (vm->core.steps && self->session->program.lines.size) {
            remark("warning: the machine has stopped itself");
            show_place(self, "before", &finding);
        }
    }
    buffer_free(&self->deferred);
    vm_observe(vm, NULL);
}
