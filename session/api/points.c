/* corelift.h: breakpoints and watchpoints. */
#include "algol/map/code.h"
#include "algol/map/lookup.h"
#include "frontend/machines.h"
#include "runtime/interpret.h"
#include "runtime/jit/engine.h"
#include "runtime/run_ahead.h"
#include "session/api/api.h"
#include "session/places.h"

#include <ctype.h>
#include <string.h>

enum {
    LONGEST_FILE_NAME = 1024
};

typedef struct {
    unsigned number;
    Buffer breakpoints;
    uint64_t first, words; /* of a watchpoint, in the machine's memory */
} Point;

#define POINTS(self) BUFFER_ITEMS(Point, (self)->points)

static size_t point_count(const Corelift *self)
{
    return BUFFER_COUNT(Point, self->points);
}

/* Processors that run ahead would be left at different cycles by a trap, and another might have an
 * earlier hit to come. So they are brought on together, a cycle at a time. */
static Stop run_armed(void *context, Limits limits)
{
    Corelift *self = context;
    Vm *vm = self->session.vm;
    uint64_t cycle = vm_cycles(vm);
    for (;; cycle++) {
        Limits stretch = limits;
        if (runs_ahead(vm))
            stretch.cycles = earlier(limits.cycles, cycle);
        trap_arm(vm, true, false);
        Stop stop = vm_run(vm, stretch);
        self->traps.armed = false;
        if (is_hit(&self->traps.hit))
            return stop == STOP_MAX_CYCLES ? STOP_MAX_STEPS : stop;
        /* A run also ends early when a segment that has a breakpoint arrives. */
        bool early = stop == STOP_MAX_STEPS
                         ? vm->core.steps < limits.steps
                         : stop == STOP_MAX_CYCLES && stretch.cycles < limits.cycles;
        if (!early)
            return stop;
    }
}

static void mark_words(Vm *vm, const Point *point, bool watched)
{
    for (uint64_t i = 0; i < point->words; i++)
        trap_watch(vm, point->first + i, watched);
}

/* A machine with no points has no traps, and pays nothing for them. */
static bool apply(Corelift *self, Error *error)
{
    Vm *vm = api_vm(self);
    Traps *traps = &self->traps;
    buffer_free(&traps->breakpoints);
    traps->watching = false;
    traps->hit = (Hit){0};
    for (size_t i = 0; i < point_count(self); i++) {
        const Point *point = &POINTS(self)[i];
        buffer_add(&traps->breakpoints, point->breakpoints.data, point->breakpoints.size);
        traps->watching |= point->words != 0;
        mark_words(vm, point, true);
    }
    place_sort_breakpoints(&traps->breakpoints);
    vm->traps = point_count(self) ? traps : NULL;
    self->the_operator.run = point_count(self) ? run_armed : NULL;
    self->the_operator.runner = self;
    if (vm->engine)
        engine_forget(vm->engine);
    return !traps->breakpoints.failed || error_set(error, "out of memory");
}

static bool add(Corelift *self, Point *point, unsigned *number, Error *error)
{
    Point *slot = point->breakpoints.failed ? NULL : buffer_extend(&self->points, sizeof *point);
    if (!slot) {
        buffer_free(&point->breakpoints);
        return error_set(error, "out of memory");
    }
    *slot = *point;
    slot->number = ++self->points_made;
    if (number)
        *number = slot->number;
    return apply(self, error);
}

/* Splits "FILE:LINE". `file` is "" if there is no colon. Returns what follows that. */
static const char *split_place(const char *place, char file[LONGEST_FILE_NAME])
{
    const char *colon = strrchr(place, ':');
    snprintf(file, LONGEST_FILE_NAME, "%.*s", colon ? (int)(colon - place) : 0, place);
    return colon ? colon + 1 : place;
}

static bool find_algol_places(const CodeMap *map, const char *place, Buffer *places, Error *error)
{
    char name[LONGEST_FILE_NAME];
    const char *rest = split_place(place, name);
    uint32_t procedure = MAP_NONE;
    uint32_t file = *name ? code_map_find_file(map, name) : code_map_program_file(map);
    uint64_t line = 0;
    if (!*name && !isdigit((unsigned char)*rest)) {
        if ((procedure = code_map_find_procedure(map, rest)) == MAP_NONE)
            return error_set(error, "there is no procedure '%.60s'", rest);
    } else if (file == MAP_NONE) {
        return error_set(error, "the program has no source file '%.60s'", name);
    } else if (!number_parse(rest, 10, INT32_MAX, "line", &line, error)) {
        return false;
    } else if (!(line = code_map_line_with_code(map, file, (uint32_t)line))) {
        return error_set(error, "there is no code at or after line %s", rest);
    }
    code_map_find_places(map, procedure, file, (uint32_t)line, places);
    return true;
}

static bool read_algol_place(Corelift *self, const char *place, Buffer *list, Error *error)
{
    const Session *session = &self->session;
    Traps *traps = &self->traps;
    Buffer places = {0};
    if (!traps->segments &&
        !(traps->segments = code_map_follow(session->map, session->target, session->vm)))
        return error_set(error, "out of memory");
    bool found = find_algol_places(session->map, place, &places, error);
    for (size_t i = 0; i < BUFFER_COUNT(CodePlace, places); i++) {
        uint32_t joined = segments_join(traps->segments, BUFFER_ITEMS(CodePlace, places)[i]);
        if (joined)
            buffer_add(list, &(Breakpoint){.place = joined}, sizeof(Breakpoint));
    }
    list->failed |= places.failed;
    buffer_free(&places);
    return found;
}

static bool read_assembled_place(const Session *session, const char *place, Buffer *list,
                                 Error *error)
{
    const Program *program = &session->program;
    char file[LONGEST_FILE_NAME];
    const char *rest = split_place(place, file);
    const ProgramSymbol *symbol = program_symbol_named(program, place);
    ProgramLine at = {.position = symbol ? symbol->position : 0};
    uint64_t number, address, key;
    if (!symbol && *file && place_is_source(program, file)) {
        if (!number_parse(rest, 10, UINT32_MAX, "line", &number, error))
            return false;
        const ProgramLine *line = place_find_line(program, file, number, 0);
        if (!line)
            return error_set(error, "%.60s has no code at or after line %s", file, rest);
        at = *line;
        address = at.address;
    } else if (!program_parse_address(program, place, &at.space, &address, error)) {
        return false;
    }
    if (!place_find_key(session->vm, machine_space_processor(program->machine, at.space), at.space,
                        address, at.position / machine_position_units(session->vm), &key))
        return error_set(error, "no operation can start at %.60s", place);
    place_add_breakpoints(session->vm, at.space, key, list);
    return true;
}

bool corelift_add_breakpoint(Corelift *machine, const char *place, unsigned *number,
                             CoreliftError *error)
{
    Point point = {0};
    Error cause;
    api_vm(machine);
    bool found = machine->session.map
                     ? read_algol_place(machine, place, &point.breakpoints, &cause)
                     : read_assembled_place(&machine->session, place, &point.breakpoints, &cause);
    return api_result(found && add(machine, &point, number, &cause), &cause, error);
}

bool corelift_add_watchpoint(Corelift *machine, CoreliftAddress address, size_t count,
                             unsigned *number, CoreliftError *error)
{
    Error cause;
    const Space *space = api_find_range(machine->model, address, count, &cause);
    if (!space || !(count || error_set(&cause, "a watchpoint needs a word")))
        return api_result(false, &cause, error);
    Point point = {.first = space->base + address.word, .words = count};
    return api_result(add(machine, &point, number, &cause), &cause, error);
}

bool corelift_remove_point(Corelift *machine, unsigned number, CoreliftError *error)
{
    Error cause;
    for (size_t i = 0, count = point_count(machine); i < count; i++) {
        Point *point = &POINTS(machine)[i];
        if (point->number != number)
            continue;
        mark_words(machine->session.vm, point, false);
        buffer_free(&point->breakpoints);
        buffer_remove(&machine->points, i * sizeof *point, sizeof *point);
        return api_result(apply(machine, &cause), &cause, error);
    }
    return api_result(error_set(&cause, "there is no point %u", number), &cause, error);
}

void api_free_points(Corelift *self)
{
    for (size_t i = 0; i < point_count(self); i++)
        buffer_free(&POINTS(self)[i].breakpoints);
    buffer_free(&self->points);
    buffer_free(&self->traps.breakpoints);
    segments_destroy(self->traps.segments);
    self->traps = (Traps){0};
    self->session.vm->traps = NULL;
}

static bool has_arrived_at(const Corelift *self, const Point *point)
{
    const Traps *traps = &self->traps;
    unsigned cpu = traps->hit.cpu;
    uint64_t place = traps->keys[cpu] & self->model->place_mask;
    if (traps->segments)
        place = segments_place(traps->segments, place);
    for (size_t i = 0; i < BUFFER_COUNT(Breakpoint, point->breakpoints); i++) {
        const Breakpoint *breakpoint = &BUFFER_ITEMS(Breakpoint, point->breakpoints)[i];
        if (breakpoint->cpu == cpu && breakpoint->place == place)
            return true;
    }
    return false;
}

CoreliftHit corelift_hit(const Corelift *machine)
{
    const Hit *hit = &machine->traps.hit;
    CoreliftHit found = {.processor = hit->arrived  ? (int)hit->cpu
                                      : hit->stored ? hit->writer
                                                    : -1};
    for (size_t i = point_count(machine); i--;) {
        const Point *point = &POINTS(machine)[i];
        if (hit->arrived && has_arrived_at(machine, point))
            found.breakpoint = point->number;
        if (hit->stored && hit->address - point->first < point->words)
            found.watchpoint = point->number;
    }
    for (unsigned i = machine->model->space_count; hit->stored && i--;) {
        const Space *space = &machine->model->spaces[i];
        if (hit->address - space->base < space->words)
            found.address = (CoreliftAddress){space->name, hit->address - space->base};
    }
    found.old_word = hit->old_value;
    return found;
}
