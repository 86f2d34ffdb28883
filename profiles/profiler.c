/* Starts the counting, listens to the units, and puts a profile together. */
#include "algol/map/code.h"
#include "devices/unit.h"
#include "profiles/formats.h"
#include "profiles/graph.h"
#include "profiles/translations.h"
#include "runtime/counting/calls.h"
#include "runtime/jit/engine.h"

#include <stdlib.h>
#include <string.h>

enum {
    WARM_UP = 4000 /* steps: the interpreter is slow while it counts, so translating pays sooner */
};

typedef struct {
    uint64_t transfers, moved[2]; /* in and out */
    uint64_t first, last;         /* cycles */
    Timeline timeline;
} UnitTally;

struct Profiler {
    Vm *vm;
    Names names;
    Translations translations;              /* all zero unless they are kept */
    uint64_t starts[VM_MAX_PROCESSORS];     /* places */
    uint64_t interrupts[VM_MAX_INTERRUPTS]; /* taken before the start */
    uint64_t detailed_blocks;
    UnitTally units[];
};

static void note_activity(void *context, const UnitActivity *activity)
{
    Profiler *profiler = context;
    UnitTally *unit = &profiler->units[activity->unit];
    if (!profiler->vm->tally)
        return;
    uint64_t since = profiler->vm->tally->since;
    if (!unit->transfers++)
        unit->first = activity->cycle;
    unit->last = activity->cycle;
    unit->moved[activity->output] += activity->amount;
    timeline_add(&unit->timeline, activity->cycle > since ? activity->cycle - since : 0, 1);
}

static void note_start(Profiler *profiler)
{
    const Vm *vm = profiler->vm;
    for (unsigned cpu = 0; cpu < vm->machine->processor_count; cpu++)
        profiler->starts[cpu] = tally_place(vm, vm->machine->key(vm, cpu));
    memcpy(profiler->interrupts, vm->statistics.interrupts, sizeof profiler->interrupts);
    memset(profiler->units, 0, vm->machine->unit_count * sizeof(UnitTally));
}

Profiler *profiler_start(Vm *vm, const Program *program, bool calls, Error *error)
{
    if (vm->tally) {
        error_set(error, "the machine is already being profiled");
        return NULL;
    }
    Profiler *profiler = calloc(1, sizeof *profiler + vm->machine->unit_count * sizeof(UnitTally));
    if (!profiler || !tally_start(vm) || (calls && !calls_start(vm))) {
        error_set(error, "out of memory");
    } else if (vm->devices && !devices_watch(vm, note_activity, profiler)) {
        error_set(error, "too many watchers of the units");
    } else {
        profiler->vm = vm;
        profiler->detailed_blocks = UINT64_MAX;
        profiler->names = (Names){.vm = vm, .program = program};
        note_start(profiler);
        if (vm->engine && engine_options(vm->engine)->warm_up > WARM_UP)
            engine_options(vm->engine)->warm_up = WARM_UP;
        return profiler;
    }
    free(profiler);
    return NULL;
}

bool profiler_use_map(Profiler *profiler, const CodeMap *map, const Target *target, Error *error)
{
    if (!map)
        return true;
    if (!tally_use_segments(profiler->vm, code_map_follow(map, target, profiler->vm)))
        return error_set(error, "out of memory");
    profiler->names.map = map;
    profiler->names.target = target;
    profiler->names.segments = profiler->vm->tally->segments;
    note_start(profiler);
    return true;
}

bool profiler_keep_translations(Profiler *profiler, Error *error)
{
    if (!profiler->vm->engine)
        return true;
    profiler->translations.names = profiler->names;
    return translations_keep(&profiler->translations, profiler->vm, error);
}

void profiler_abridge(Profiler *profiler, uint64_t blocks)
{
    profiler->detailed_blocks = blocks;
}

void profiler_destroy(Profiler *profiler)
{
    if (profiler && profiler->translations.names.vm && profiler->vm->engine)
        archive_destroy(profiler->vm->engine);
    if (profiler && profiler->vm->devices)
        devices_unwatch(profiler->vm, note_activity, profiler);
    free(profiler);
}

void profiler_restart(Profiler *profiler)
{
    tally_restart(profiler->vm);
    note_start(profiler);
}

/* Widened to the run's length, so that all have the same slots. Returns the cycles in one. */
static uint64_t put_timeline(json_t *row, Timeline timeline, uint64_t span)
{
    json_t *slots = put_table(row, "timeline");
    timeline_reach(&timeline, span);
    for (uint64_t i = 0; i <= span >> timeline.shift; i++)
        json_array_append_new(slots, json_integer((json_int_t)timeline.slots[i]));
    return UINT64_C(1) << timeline.shift;
}

static void add_activity(const Profiler *profiler, json_t *profile)
{
    const Vm *vm = profiler->vm;
    uint64_t span = vm_cycles(vm) - vm->tally->since;
    json_t *units = put_table(profile, "units"), *interrupts = put_table(profile, "interrupts");
    FOR_ROWS (row, profile, "by_processor")
        put_count(profile, "slot_cycles",
                  put_timeline(row, vm->tally->processors[count_in(row, "processor")].busy, span));
    for (unsigned i = 0; i < vm->machine->unit_count; i++) {
        const UnitTally *unit = &profiler->units[i];
        json_t *row = unit->transfers ? add_row(units) : NULL;
        if (!row)
            continue;
        put_text(row, "name", vm->machine->units[i].name);
        put_text(row, "kind", unit_kind_name(vm->machine->units[i].kind));
        put_count(row, "transfers", unit->transfers);
        put_count(row, "read", unit->moved[0]);
        put_count(row, "written", unit->moved[1]);
        put_count(row, "first_cycle", unit->first);
        put_count(row, "last_cycle", unit->last);
        put_timeline(row, unit->timeline, span);
    }
    for (unsigned i = 0; i < vm->machine->interrupt_count; i++) {
        if (vm->statistics.interrupts[i] > profiler->interrupts[i]) {
            json_t *row = add_row(interrupts);
            put_text(row, "name", vm->machine->interrupt_names[i]);
            put_count(row, "count", vm->statistics.interrupts[i] - profiler->interrupts[i]);
        }
    }
    sort_rows(interrupts, "count");
}

bool profiler_add_to(Profiler *profiler, json_t *report, bool merge, Error *error)
{
    Vm *vm = profiler->vm;
    Graph graph;
    if (!vm->tally)
        return error_set(error, "the machine has been reset since its profile began");
    const Names *names = &profiler->names; /* with a map, moved code is counted as one already */
    bool held = graph_build(&graph, vm, names, profiler->starts, merge && !names->map) && report;
    if (held) {
        put_count(report, "profile_version", PROFILE_VERSION);
        put_count(report, "cycles_per_second", vm->machine->cycles_per_second);
        put_count(report, "first_cycle", vm->tally->since);
        json_object_set_new(report, "guest_seconds", json_real(elapsed_seconds(report)));
        put_text(report, "timing_estimate", vm->machine->timing_estimate);
        profile_add_blocks(&graph, profiler->detailed_blocks, report);
        profile_add_totals(&graph, report);
        add_activity(profiler, report);
        if (!names->map)
            profile_add_sources(names->program, report);
    }
    held = held && profile_add_loops(&graph, report) &&
           (!vm->tally->calls || profile_add_stacks(&graph, report)) &&
           (!vm->engine || profile_add_translator(&graph, report)) &&
           (!profiler->translations.names.vm || profile_add_translations(&graph, report));
    if (held && names->map)
        profile_add_source_totals(&graph, report);
    graph_free(&graph);
    return held || error_set(error, "out of memory");
}

bool profiler_write(Profiler *profiler, json_t *report, const char *format, const char *path,
                    Error *error)
{
    return profiler_add_to(profiler, report, false, error) &&
           profile_write(report, &(ProfileStyle){.format = format, .rows = PROFILE_ROWS}, path,
                         error);
}
