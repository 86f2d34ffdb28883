/* corelift.h: profiles. */
#include "frontend/machines.h"
#include "profiles/document.h"
#include "runtime/counting/tally.h"
#include "session/api/api.h"
#include "session/report.h"

#include <stdlib.h>

bool corelift_profile_start(Corelift *machine, bool calls, CoreliftError *error)
{
    Session *session = &machine->session;
    Error cause;
    if (!machine->profiler) {
        machine->profiler = profiler_start(api_vm(machine), &session->program, calls, &cause);
        return api_result(machine->profiler && profiler_use_map(machine->profiler, session->map,
                                                                session->target, &cause),
                          &cause, error);
    }
    if (calls != (session->vm->tally->calls != NULL))
        return api_result(error_set(&cause, "call stacks cannot be turned on or off until a load"),
                          &cause, error);
    profiler_restart(machine->profiler);
    return true;
}

/* The profile so far, or NULL. */
static json_t *gather(Corelift *self, Error *error)
{
    if (!self->profiler) {
        error_set(error, "nothing is being counted: call corelift_profile_start() first");
        return NULL;
    }
    json_t *profile = report_create(api_vm(self), self->stop, self->seconds, &(Buffer){0});
    if (profiler_add_to(self->profiler, profile, false, error))
        return profile;
    json_decref(profile);
    return NULL;
}

static CoreliftBlock block_of(const Corelift *self, const json_t *row)
{
    Error unheard;
    int index = machine_find_space(self->model, text_in(row, "space"), &unheard);
    unsigned space = index < 0 ? 0 : (unsigned)index;
    const Space *in = &self->model->spaces[space];
    uint64_t word = strtoull(text_in(row, "address"), NULL, (int)in->address_radix);
    const ProgramSymbol *symbol =
        program_symbol_named(&self->session.program, text_in(row, "symbol"));
    return (CoreliftBlock){.address = {in->name, word},
                           .position = (unsigned)count_in(row, "position"),
                           .processor = (unsigned)count_in(row, "processor"),
                           .symbol = symbol ? symbol->name : NULL,
                           .executions = count_in(row, "executions"),
                           .steps = count_in(row, "steps"),
                           .cycles = count_in(row, "cycles")};
}

bool corelift_profile_blocks(Corelift *machine, CoreliftBlock *blocks, size_t capacity,
                             size_t *count, CoreliftError *error)
{
    Error cause;
    json_t *profile = gather(machine, &cause);
    if (!profile)
        return api_result(false, &cause, error);
    *count = rows_in(profile, "blocks");
    for (size_t i = 0; i < capacity && i < *count; i++)
        blocks[i] = block_of(machine, row_at(profile, "blocks", i));
    json_decref(profile);
    return true;
}

bool corelift_profile_write(Corelift *machine, const char *format, const char *path,
                            CoreliftError *error)
{
    ProfileStyle style = {.format = format, .rows = PROFILE_ROWS};
    bool shows_calls;
    Error cause;
    json_t *profile =
        profile_check_format(format, &shows_calls, &cause) ? gather(machine, &cause) : NULL;
    bool written =
        profile &&
        (!shows_calls || api_vm(machine)->tally->calls ||
         error_set(&cause, "%s needs a profile that was started with calls", format)) &&
        file_uses_check(&machine->session.files, path, FILE_SAVED, "the profile", &cause) &&
        profile_write(profile, &style, path, &cause);
    json_decref(profile);
    return api_result(written, &cause, error);
}
