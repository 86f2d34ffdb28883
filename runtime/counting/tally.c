#include "runtime/counting/tally.h"

#include "runtime/counting/calls.h"
#include "runtime/jit/engine.h"
#include "support/random.h"

#include <stdlib.h>

enum {
    MOST_CONTENTS = 8
};

#define OPERATIONS(tally) BUFFER_ITEMS(OperationTally *, (tally)->operations)

static size_t operation_count(const Tally *tally)
{
    return tally->operations.size / sizeof(void *);
}

/* The clock of the running processor that is furthest behind. */
static uint64_t present_cycle(const Vm *vm)
{
    uint64_t cycle = vm_cycles(vm);
    for (unsigned i = 0; i < vm->machine->processor_count; i++)
        if (vm->core.processor[i].running && vm->core.processor[i].cycles < cycle)
            cycle = vm->core.processor[i].cycles;
    return cycle;
}

bool tally_start(Vm *vm)
{
    if (vm->tally)
        return true;
    if (vm->engine)
        engine_forget(vm->engine); /* its code keeps no counters */
    vm->tally = calloc(1, sizeof *vm->tally);
    if (vm->tally)
        vm->tally->since = present_cycle(vm);
    return vm->tally != NULL;
}

bool tally_use_segments(Vm *vm, Segments *segments)
{
    vm->tally->dependents = segments ? calloc(segments->table.count + 1, sizeof(Buffer)) : NULL;
    if (vm->tally->dependents)
        vm->tally->segments = segments;
    else
        segments_destroy(segments);
    return vm->tally->segments != NULL;
}

void tally_destroy(Tally *tally)
{
    if (!tally)
        return;
    for (uint32_t i = 0; tally->segments && i < tally->segments->table.count; i++)
        buffer_free(&tally->dependents[i]);
    free(tally->dependents);
    segments_destroy(tally->segments);
    for (size_t i = 0; i < operation_count(tally); i++)
        free(OPERATIONS(tally)[i]);
    buffer_free(&tally->operations);
    map_clear(&tally->places);
    map_clear(&tally->edges);
    map_clear(&tally->ways);
    calls_destroy(tally->calls);
    free(tally);
}

void tally_restart(Vm *vm)
{
    Tally *tally = vm->tally;
    if (vm->engine)
        engine_collect_counts(vm->engine);
    for (size_t i = 0; i < operation_count(tally); i++) {
        OperationTally *operation = OPERATIONS(tally)[i];
        operation->ran_earlier |= operation->cycles != 0;
        operation->executions = operation->cycles = operation->waiting = operation->interpreted = 0;
        for (Edge *edge = operation->edges; edge; edge = edge->next)
            edge->count = 0;
    }
    for (unsigned i = 0; i < VM_MAX_PROCESSORS; i++) {
        tally->processors[i].busy = (Timeline){0};
        tally->processors[i].busy_from = tally->processors[i].busy_until = 0;
    }
    tally->since = present_cycle(vm);
    if (tally->calls)
        calls_restart(vm);
}

static void *or_stop(Vm *vm, void *allocated)
{
    if (!allocated)
        vm_stop(vm, STOP_INTERNAL, "out of memory");
    return allocated;
}

static uint64_t word_at(const Vm *vm, const Instruction *instruction, uint64_t offset)
{
    const Space *space = &vm->machine->spaces[instruction->space];
    uint64_t at = instruction->address + offset;
    return at < space->words ? vm->memory[space->base + at] : 0;
}

static uint64_t words_of(const Vm *vm, const Instruction *instruction)
{
    uint64_t hash = 0;
    for (unsigned i = 0; i < instruction->words; i++)
        hash = word_at(vm, instruction, i) + (hash ? random_mix(hash) : 0);
    return hash;
}

static OperationTally *add_operation(Vm *vm, OperationTally **first, const OperationTally *model)
{
    const Instruction *instruction = &model->instruction;
    const Space *space = &vm->machine->spaces[instruction->space];
    Tally *tally = vm->tally;
    OperationTally *operation = malloc(sizeof *operation);
    buffer_add(&tally->operations, &operation, operation ? sizeof(void *) : 0);
    if (!operation || tally->operations.failed) {
        free(operation);
        return or_stop(vm, NULL);
    }
    *operation = *model;
    operation->patched = instruction->flow == FLOW_JUMP;
    operation->number = operation_count(tally);
    if (is_segment_place(model->place)) {
        operation->next_place =
            model->place + ((instruction->next - model->key) & tally->segments->address_mask);
        operation->routine = segments_routine(tally->segments, model->place);
        return *first = operation;
    }
    operation->next_place = instruction->next & vm->machine->place_mask;
    operation->words = words_of(vm, instruction);
    if (instruction->words && instruction->words <= 2 &&
        instruction->address + instruction->words <= space->words)
        operation->memory = vm->memory + space->base + instruction->address;
    operation->first_word = word_at(vm, instruction, 0);
    operation->last_word = word_at(vm, instruction, instruction->words - 1);
    if (*first) {
        operation->arrival = tally->processors[model->cpu].clock;
        operation->word_before = word_at(vm, instruction, instruction->position ? 0 : UINT64_MAX);
    }
    operation->other = *first;
    return *first = operation;
}

static bool has_run(Vm *vm, const OperationTally *operation)
{
    if (!operation->ran_earlier && !operation->cycles && vm->engine)
        engine_collect_counts(vm->engine);
    return operation->ran_earlier || operation->cycles;
}

void tally_decode(const Vm *vm, unsigned cpu, uint64_t key, Instruction *instruction)
{
    uint64_t place = tally_place(vm, key);
    vm->machine->decode(vm, cpu, key, instruction);
    if (is_segment_place(place))
        segments_label(vm->tally->segments, place, instruction);
}

/* The lifter looks ahead, and so meets contents that never run. Lest that show in a profile, it may
 * add only the first at a place, which is dropped if another is `running` before it has. */
static OperationTally *meet(Vm *vm, unsigned cpu, bool control, uint64_t key, bool running)
{
    OperationTally model = {
        .cpu = cpu, .control = control, .key = key, .place = tally_place(vm, key)};
    OperationTally **first =
        map_obtain(&vm->tally->places, place_name(cpu, control, model.place), sizeof(void *));
    if (!or_stop(vm, first))
        return NULL;
    tally_decode(vm, cpu, key, &model.instruction);
    unsigned alike = 0;
    for (OperationTally *other = *first; other; other = other->other) {
        if (other->instruction.opcode == model.instruction.opcode && other->patched)
            return other;
        alike += other->instruction.opcode == model.instruction.opcode;
    }
    if (*first && !running)
        return NULL;
    if (*first && !(*first)->other && !has_run(vm, *first))
        *first = NULL;
    if (alike < MOST_CONTENTS)
        return add_operation(vm, first, &model);
    OperationTally *patched = NULL;
    for (OperationTally *other = *first; other; other = other->other)
        if (other->instruction.opcode == model.instruction.opcode)
            (patched = other)->patched = true;
    return patched;
}

static inline bool is_in_memory(const Vm *vm, const OperationTally *operation)
{
    if (!operation->memory)
        return is_segment_place(operation->place) ||
               operation->words == words_of(vm, &operation->instruction);
    return operation->memory[0] == operation->first_word &&
           operation->memory[operation->instruction.words - 1] == operation->last_word;
}

static OperationTally *find(Vm *vm, unsigned cpu, bool control, uint64_t key, bool running)
{
    OperationTally **first =
        map_get(&vm->tally->places, place_name(cpu, control, tally_place(vm, key)));
    for (OperationTally *operation = first ? *first : NULL; operation; operation = operation->other)
        if (is_in_memory(vm, operation))
            return operation;
    return meet(vm, cpu, control, key, running);
}

OperationTally *tally_at(Vm *vm, unsigned cpu, uint64_t key)
{
    return find(vm, cpu, in_control_state(vm, cpu), key, false);
}

Edge *tally_edge(Vm *vm, OperationTally *from, uint64_t key, bool interrupt)
{
    const Segments *segments = vm->tally->segments;
    uint32_t place = (uint32_t)tally_place(vm, key);
    Edge *edge = from->last_edge;
    if (edge && edge->place == place && edge->interrupt == interrupt)
        return edge;
    size_t known = vm->tally->edges.count;
    uint64_t name = (2 * from->number + interrupt) << 32 | place;
    edge = or_stop(vm, map_obtain(&vm->tally->edges, name, sizeof *edge));
    if (vm->tally->edges.count > known) {
        *edge = (Edge){.key = key,
                       .place = place,
                       .routine = segments ? segments_routine(segments, place) : 0,
                       .interrupt = interrupt,
                       .next = from->edges};
        from->edges = edge;
    }
    return from->last_edge = edge;
}

void tally_arrive(Vm *vm, unsigned cpu)
{
    ProcessorTally *processor = &vm->tally->processors[cpu];
    if (vm->tally->calls)
        calls_arrive(vm, cpu, processor->interrupted);
    processor->interrupted = false;
}

static void end_stretch(ProcessorTally *processor, uint64_t next)
{
    timeline_fill(&processor->busy, processor->busy_from, processor->busy_until);
    processor->busy_from = processor->busy_until = next;
}

static bool is_waiting(const Vm *vm, unsigned cpu)
{
    return vm->core.processor[cpu].search.found || vm->skipping;
}

/* Returns the processor's key. */
static inline uint64_t spend(Vm *vm, unsigned cpu, uint64_t cycles)
{
    ProcessorTally *processor = &vm->tally->processors[cpu];
    uint64_t end = vm->core.processor[cpu].cycles - vm->tally->since,
             key = vm->machine->key(vm, cpu);
    processor->clock += cycles;
    processor->place = tally_place(vm, key);
    if (is_waiting(vm, cpu) || end < cycles || end >= INT64_MAX)
        return key;
    if (processor->busy_until != end - cycles)
        end_stretch(processor, end - cycles);
    processor->busy_until = end;
    return key;
}

void tally_spend(Vm *vm, unsigned cpu, uint64_t cycles)
{
    spend(vm, cpu, cycles);
}

OperationTally *tally_begin(Vm *vm, unsigned cpu)
{
    ProcessorTally *processor = &vm->tally->processors[cpu];
    if (processor->interrupted || !processor->last)
        tally_arrive(vm, cpu);
    uint64_t key = vm->machine->key(vm, cpu);
    bool control = in_control_state(vm, cpu);
    OperationTally *last = processor->last, *next = last ? last->successor : NULL;
    if (next && next->place == tally_place(vm, key) && next->control == control &&
        is_in_memory(vm, next))
        return processor->last = next;
    processor->last = find(vm, cpu, control, key, true);
    if (last)
        last->successor = processor->last;
    return processor->last;
}

static void note_move(void *vm, uint32_t segment, bool arrived)
{
    if (!arrived && ((Vm *)vm)->engine)
        tally_discard_dependents(vm, segment);
}

void tally_end(Vm *vm, OperationTally *operation, uint64_t steps, uint64_t cycles, uint64_t weight)
{
    ProcessorTally *processor = &vm->tally->processors[operation->cpu];
    if (vm->tally->segments && operation->control && !in_control_state(vm, operation->cpu))
        segments_refresh(vm->tally->segments, vm, note_move, vm);
    uint64_t key = spend(vm, operation->cpu, cycles);
    processor->clock += (weight - 1) * cycles;
    operation->executions += weight * steps;
    operation->cycles += weight * cycles;
    if (is_waiting(vm, operation->cpu))
        operation->waiting += weight * cycles;
    else
        operation->interpreted += steps;
    if (!steps || (processor->place == operation->next_place && !processor->interrupted))
        return;
    Edge *edge = tally_edge(vm, operation, key, processor->interrupted);
    if (edge)
        edge->count += weight;
    if (edge && vm->tally->calls)
        calls_transfer(vm, operation, edge, processor->clock, weight);
    processor->interrupted = false;
}

static int by_place(const void *left, const void *right)
{
    const OperationTally *a = *(const OperationTally *const *)left;
    const OperationTally *b = *(const OperationTally *const *)right;
    return 4 * order_of(place_name(a->cpu, a->control, a->place),
                        place_name(b->cpu, b->control, b->place)) +
           2 * order_of(a->instruction.opcode, b->instruction.opcode) +
           order_of(a->words, b->words);
}

const OperationTally **tally_list(Vm *vm, size_t *count)
{
    if (vm->engine)
        engine_collect_counts(vm->engine);
    for (unsigned i = 0; i < vm->machine->processor_count; i++)
        end_stretch(&vm->tally->processors[i], vm->tally->processors[i].busy_until);
    const OperationTally **list = calloc(operation_count(vm->tally) + 1, sizeof(void *));
    *count = 0;
    if (!list)
        return NULL;
    for (size_t i = 0; i < operation_count(vm->tally); i++) {
        const OperationTally *operation = OPERATIONS(vm->tally)[i];
        if (operation->executions || operation->cycles)
            list[(*count)++] = operation;
    }
    qsort(list, *count, sizeof(void *), by_place);
    return list;
}
