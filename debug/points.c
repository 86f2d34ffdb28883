/* break, watch, delete and info. */
#include "debug/source.h"
#include "frontend/machines.h"
#include "runtime/jit/engine.h"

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
    return !point->watches && instruction->space == point->space &&
           instruction->address == point->address &&
           instruction->position == operation_of(debugger, point, point->key).position;
}

/* One for each processor that can run there, in each mode that a place tells apart. */
static void add_breakpoints(const Debugger *debugger, const Point *point, Buffer *list)
{
    const Machine *machine = debugger->machine;
    for (uint64_t bit = 0; bit <= machine->place_mask; bit = bit ? 2 * bit : 1) {
        Instruction instruction = operation_of(debugger, point, point->key ^ bit);
        if ((bit & ~machine->place_mask) || !is_at(debugger, point, &instruction))
            continue;
        for (unsigned cpu = 0; cpu < machine->processor_count; cpu++)
            if (!has_own_spaces(machine) || cpu == point->space)
                buffer_add(list, &(Breakpoint){cpu, (point->key ^ bit) & machine->place_mask},
                           sizeof(Breakpoint));
    }
}

static void mark_words(Debugger *debugger, const Point *point, bool watched)
{
    uint64_t first = debugger->machine->spaces[point->space].base + point->address;
    for (uint64_t i = 0; i < point->words; i++) {
        trap_watch(debugger->travel.present.vm, first + i, watched);
        trap_watch(debugger->travel.past.vm, first + i, watched);
    }
}

static int by_place(const void *left, const void *right)
{
    return order_of(((const Breakpoint *)left)->place, ((const Breakpoint *)right)->place);
}

bool points_apply(Debugger *debugger, const Breakpoint *more, size_t count, Error *error)
{
    Runner *const runners[] = {&debugger->travel.present, &debugger->travel.past};
    for (unsigned r = 0; r < 2; r++) {
        Traps *traps = &runners[r]->traps;
        buffer_free(&traps->breakpoints);
        traps->watching = false;
        for (size_t i = 0; i < point_count(debugger); i++) {
            const Point *point = &POINTS(debugger)[i];
            traps->watching |= point->watches;
            if (point->in_source)
                source_add_breakpoints(debugger, point, &traps->breakpoints);
            else
                add_breakpoints(debugger, point, &traps->breakpoints);
            mark_words(debugger, point, true);
        }
        if (count)
            buffer_add(&traps->breakpoints, more, count * sizeof *more);
        if (traps->segments && traps->breakpoints.size)
            qsort(traps->breakpoints.data, BUFFER_COUNT(Breakpoint, traps->breakpoints),
                  sizeof(Breakpoint), by_place);
        if (runners[r]->vm->engine)
            engine_forget(runners[r]->vm->engine);
        if (traps->breakpoints.failed || debugger->points.failed)
            return error_set(error, "out of memory");
    }
    return true;
}

const Point *points_arrived(const Debugger *debugger, const Hit *hit)
{
    Instruction instruction = next_operation(debugger, hit->cpu);
    for (size_t i = 0; hit->arrived && i < point_count(debugger); i++)
        if (is_at(debugger, &POINTS(debugger)[i], &instruction))
            return &POINTS(debugger)[i];
    return NULL;
}

const Point *points_stored(const Debugger *debugger, const Hit *hit)
{
    for (size_t i = 0; hit->stored && i < point_count(debugger); i++) {
        const Point *point = &POINTS(debugger)[i];
        if (hit->address - debugger->machine->spaces[point->space].base - point->address <
            point->words)
            return point;
    }
    return NULL;
}

static void show_point(Debugger *debugger, const Point *point)
{
    FILE *out = answer(debugger);
    if (point->watches) {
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
    fputc('\n', out);
}

static bool add_point(Debugger *debugger, Point point, Error *error)
{
    point.number = ++debugger->points_made;
    buffer_add(&debugger->points, &point, sizeof point);
    show_point(debugger, &point);
    return points_apply(debugger, NULL, 0, error);
}

/* A return jump's label names the word where the way back is planted. The routine starts after. */
static uint64_t past_entry_word(const Debugger *debugger, unsigned cpu, uint64_t key)
{
    const Vm *vm = shown_vm(debugger);
    Instruction at, jump;
    vm->machine->decode(vm, cpu, key, &at);
    const ProgramLine *line = program_line_at(debugger->program, at.space, at.address, 0);
    if (!line || line->address + 1 != at.address || positions_in_word(debugger) > 1)
        return key;
    vm->machine->decode(vm, cpu, vm->machine->key_at(vm, cpu, line->address), &jump);
    return jump.flow == FLOW_JUMP && jump.words == 2 ? jump.next : key;
}

bool do_break(Debugger *debugger, Words words, Error *error)
{
    unsigned cpu;
    uint64_t key;
    Instruction at;
    Point point;
    if (debugger->map && is_source_place(debugger, words[0]))
        return read_source_point(debugger, words[0], &point, error) &&
               add_point(debugger, point, error);
    if (!read_location(debugger, words[0], &cpu, &key, error))
        return false;
    key = past_entry_word(debugger, cpu, key);
    debugger->machine->decode(shown_vm(debugger), cpu, key, &at);
    if (words[0] && program_symbol_named(debugger->program, words[0]) &&
        !debugger->program->lines.size && positions_in_word(debugger) > 1)
        fprintf(answer(debugger),
                "only the word of %s is known; add :POSITION, or start with --symbols SOURCE\n",
                words[0]);
    return add_point(debugger, (Point){.space = at.space, .address = at.address, .key = key},
                     error);
}

/* Whether the word only shows a register, which the machine writes there after each run. */
static bool is_mirrored(Vm *vm, uint64_t index)
{
    if (!vm->machine->mirror)
        return false;
    vm->machine->mirror(vm, true);
    uint64_t word = vm->memory[index];
    vm->memory[index] = ~word;
    vm->machine->mirror(vm, false);
    bool mirrored = vm->memory[index] != ~word;
    vm->memory[index] = word;
    return mirrored;
}

bool do_watch(Debugger *debugger, Words words, Error *error)
{
    Point point = {.watches = true};
    if (read_register(debugger, words[0]) >= 0)
        return error_set(error,
                         "only memory can be watched, and %s is a register; $%s is the word that "
                         "it points to",
                         words[0], words[0]);
    if (!read_address(debugger, words[0], &point.space, &point.address, error) ||
        !read_count(words[1], 1, &point.words, error))
        return false;
    if (point.words > debugger->machine->spaces[point.space].words - point.address)
        return error_set(error, "that runs beyond the end of memory");
    if (is_mirrored(shown_vm(debugger),
                    debugger->machine->spaces[point.space].base + point.address))
        return error_set(error, "only memory can be watched, and word %s is a register", words[0]);
    return add_point(debugger, point, error);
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
