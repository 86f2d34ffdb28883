/* The user's points: telling the machines of them, finding the one that was hit, delete and info.
 */
#include "debug/source.h"
#include "frontend/machines.h"
#include "runtime/jit/engine.h"
#include "session/places.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#define POINTS(debugger) BUFFER_ITEMS(Point, (debugger)->points)

static size_t point_count(const Debugger *debugger)
{
    return BUFFER_COUNT(Point, debugger->points);
}

static Instruction operation_of(const Debugger *debugger, const Point *point, uint64_t key)
{
    Instruction instruction;
    debugger->machine->decode(shown_vm(debugger),
                              machine_space_processor(debugger->machine, point->space), key,
                              &instruction);
    return instruction;
}

static bool is_at(const Debugger *debugger, const Point *point, const Instruction *instruction)
{
    if (point->in_source)
        return source_is_at(debugger, point);
    return !point->watches && !point->wanted.kind && instruction->space == point->space &&
           instruction->address == point->address &&
           instruction->position == operation_of(debugger, point, point->key).position;
}

static void mark_words(Debugger *debugger, const Point *point, bool watched)
{
    uint64_t first = debugger->machine->spaces[point->space].base + point->address;
    for (uint64_t i = 0; i < point->words; i++) {
        trap_watch(debugger->travel.present.vm, first + i, watched);
        trap_watch(debugger->travel.past.vm, first + i, watched);
    }
}

/* Judges conditions as the machine runs, which is far quicker than stopping it each time. */
static bool accepts(void *context, Vm *vm, unsigned cpu)
{
    const Debugger *debugger = context;
    Instruction at;
    Error ignored;
    vm->machine->decode(vm, cpu, vm->machine->key(vm, cpu), &at);
    if (vm->machine->mirror)
        vm->machine->mirror(vm, false);
    for (size_t i = 0; i < point_count(debugger); i++) {
        const Point *point = &POINTS(debugger)[i];
        bool holds;
        if (is_at(debugger, point, &at) &&
            (point->condition.needs_stop ||
             !condition_judge(debugger, &point->condition, vm, cpu, &holds, &ignored) || holds))
            return true;
    }
    return false;
}

bool points_apply(Debugger *debugger, const Breakpoint *more, size_t count, Error *error)
{
    Runner *const runners[] = {&debugger->travel.present, &debugger->travel.past};
    debugger->has_own_breakpoints = count != 0;
    for (unsigned r = 0; r < 2; r++) {
        Traps *traps = &runners[r]->traps;
        buffer_free(&traps->breakpoints);
        buffer_free(&traps->catches);
        traps->watching = false;
        traps->accepts = NULL;
        traps->context = debugger;
        for (size_t i = 0; i < point_count(debugger); i++) {
            const Point *point = &POINTS(debugger)[i];
            traps->watching |= point->watches;
            if (point->condition.count && !count && !debugger->map)
                traps->accepts = accepts;
            if (point->wanted.kind)
                buffer_add(&traps->catches, &point->wanted, sizeof point->wanted);
            else if (point->in_source)
                source_add_breakpoints(debugger, point, &traps->breakpoints);
            else
                place_add_breakpoints(shown_vm(debugger), point->space, point->key,
                                      &traps->breakpoints);
            mark_words(debugger, point, true);
        }
        if (count)
            buffer_add(&traps->breakpoints, more, count * sizeof *more);
        if (traps->segments && traps->breakpoints.size)
            place_sort_breakpoints(&traps->breakpoints);
        if (runners[r]->vm->engine)
            engine_forget(runners[r]->vm->engine);
        if (traps->breakpoints.failed || traps->catches.failed || debugger->points.failed)
            return error_set(error, "out of memory");
    }
    return true;
}

static bool judge(Debugger *debugger, const Point *point, unsigned cpu, bool *holds, Error *error)
{
    unsigned chosen = debugger->cpu;
    if (debugger->map && point->condition.count)
        source_choose_frame(debugger, debugger->travel.hit.arrived);
    debugger->cpu = cpu;
    bool judged =
        condition_judge(debugger, &point->condition, shown_vm(debugger), cpu, holds, error);
    debugger->cpu = chosen;
    return judged;
}

/* A condition that cannot be judged stops the run. */
static bool is_due(Debugger *debugger, const Point *point, unsigned cpu)
{
    bool holds;
    Error ignored;
    return !judge(debugger, point, cpu, &holds, &ignored) || holds;
}

void points_explain(Debugger *debugger, const Point *point)
{
    bool holds;
    Error error;
    if (!judge(debugger, point, debugger->cpu, &holds, &error))
        fprintf(debugger->out, "its condition cannot be judged: %s\n", error.text);
}

const Point *points_arrived(Debugger *debugger, const Hit *hit)
{
    Instruction instruction = next_operation(debugger, hit->cpu);
    for (size_t i = 0; hit->arrived && i < point_count(debugger); i++) {
        const Point *point = &POINTS(debugger)[i];
        if (is_at(debugger, point, &instruction) && is_due(debugger, point, hit->cpu))
            return point;
    }
    return NULL;
}

const Point *points_stored(Debugger *debugger, const Hit *hit)
{
    for (size_t i = 0; hit->stored && i < point_count(debugger); i++) {
        const Point *point = &POINTS(debugger)[i];
        if (hit->address - debugger->machine->spaces[point->space].base - point->address <
                point->words &&
            is_due(debugger, point, hit->writer < 0 ? debugger->cpu : (unsigned)hit->writer))
            return point;
    }
    return NULL;
}

const Point *points_caught(Debugger *debugger, const Hit *hit)
{
    const Catch *caught = &hit->caught;
    for (size_t i = 0; caught->kind && i < point_count(debugger); i++) {
        const Point *point = &POINTS(debugger)[i];
        const Catch *wanted = &point->wanted;
        if (wanted->kind == caught->kind &&
            (wanted->which == CATCH_ANY || wanted->which == caught->which) &&
            (wanted->kind != CATCH_REGISTER || wanted->cpu == caught->cpu) &&
            is_due(debugger, point, caught->cpu))
            return point;
    }
    return NULL;
}

static void show_point(Debugger *debugger, const Point *point)
{
    FILE *out = answer(debugger);
    if (point->wanted.kind) {
        show_catch(debugger, point);
    } else if (point->watches) {
        fprintf(out, "watchpoint %u on ", point->number);
        show_address(debugger, point->space, point->address, -1);
        if (point->words > 1)
            fprintf(out, ", %" PRIu64 " words", point->words);
    } else if (point->in_source) {
        fprintf(out, "breakpoint %u in ", point->number);
        source_show_point(debugger, point);
    } else {
        Instruction instruction = operation_of(debugger, point, point->key);
        fprintf(out, "breakpoint %u at ", point->number);
        show_location(debugger, &instruction);
        show_source(debugger, &instruction, false);
    }
    if (point->condition.count)
        fprintf(out, " if %s", point->condition.text);
    fputc('\n', out);
}

bool points_add(Debugger *debugger, Point *point, Error *error)
{
    point->number = ++debugger->points_made;
    buffer_add(&debugger->points, point, sizeof *point);
    show_point(debugger, point);
    return points_apply(debugger, NULL, 0, error);
}

static bool is_listed(Words words, unsigned number)
{
    char text[16];
    snprintf(text, sizeof text, "%u", number);
    while (*words && strcmp(*words, text) != 0)
        words++;
    return *words != NULL;
}

bool do_delete(Debugger *debugger, Words words, Error *error)
{
    for (Words word = words; *word; word++) {
        bool known = false;
        for (size_t i = 0; i < point_count(debugger); i++)
            known |= is_listed((const char *[]){*word, NULL}, POINTS(debugger)[i].number);
        if (!known)
            return error_set(error, "there is no point '%.40s'; `info` lists their numbers", *word);
    }
    size_t kept = 0;
    for (size_t i = 0; i < point_count(debugger); i++) {
        if (*words && !is_listed(words, POINTS(debugger)[i].number))
            POINTS(debugger)[kept++] = POINTS(debugger)[i];
        else
            mark_words(debugger, &POINTS(debugger)[i], false);
    }
    buffer_cut(&debugger->points, kept * sizeof(Point));
    return points_apply(debugger, NULL, 0, error);
}

bool do_info(Debugger *debugger, Words words, Error *error)
{
    if (words[0] && !strncmp(words[0], "registers", strlen(words[0])))
        return do_registers(debugger, words + 1, error);
    if (words[0] && debugger->map && !strncmp(words[0], "locals", strlen(words[0])))
        return do_locals(debugger, words + 1, error);
    for (size_t i = 0; i < point_count(debugger); i++)
        show_point(debugger, &POINTS(debugger)[i]);
    if (!point_count(debugger))
        fputs("no breakpoints or watchpoints\n", answer(debugger));
    debugger_show_place(debugger);
    return true;
}
