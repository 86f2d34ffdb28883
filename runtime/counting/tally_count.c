/* Finds the tally of the operation at a key, and counts its runs. */
#include "runtime/counting/calls.h"
#include "runtime/counting/in_line.h"
#include "runtime/jit/engine.h"
#include "support/random.h"

#include <stdlib.h>

enum {
    MOST_CONTENTS = 8
};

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
    /* Words that wrap round the end of memory are not in its hash, and so may change unseen. */
    operation->patched =
        instruction->flow == FLOW_JUMP || instruction->address + instruction->words > space->words;
    operation->number = tally_operation_count(tally);
    operation->older = tally->newest[model->cpu];
    tally->newest[model->cpu] = operation;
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
        operation->arrival = tally->processors[model->cpu].clock.cycles;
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
    if (*first && vm->tally->processors[cpu].is_provisional) {
        vm_yield(vm);
        return NULL;
    }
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
    return tally_has_its_words(operation);
}

OperationTally *tally_find(const Vm *vm, unsigned cpu, bool control, uint64_t place)
{
    OperationTally **first = map_get(&vm->tally->places, place_name(cpu, control, place));
    for (OperationTally *operation = first ? *first : NULL; operation; operation = operation->other)
        if (is_in_memory(vm, operation))
            return operation;
    return NULL;
}

static OperationTally *find(Vm *vm, unsigned cpu, bool control, uint64_t key, bool running)
{
    OperationTally *known = tally_find(vm, cpu, control, tally_place(vm, key));
    return known ? known : meet(vm, cpu, control, key, running);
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
    processor->clock.cycles += cycles;
    processor->place = tally_place(vm, key);
    if (is_waiting(vm, cpu) || end < cycles || end >= INT64_MAX)
        return key;
    if (processor->busy_until != end - cycles)
        tally_end_stretch(processor, end - cycles);
    processor->busy_until = end;
    return key;
}

void tally_spend(Vm *vm, unsigned cpu, Clock spent)
{
    vm->tally->processors[cpu].clock.steps += spent.steps;
    spend(vm, cpu, spent.cycles);
}

OperationTally *tally_begin(Vm *vm, unsigned cpu)
{
    ProcessorTally *processor = &vm->tally->processors[cpu];
    if (processor->interrupted || !processor->last)
        tally_arrive(vm, cpu);
    uint64_t key = vm->machine->key(vm, cpu);
    bool control = in_control_state(vm, cpu);
    OperationTally *last = processor->last, *next = last ? last->successor : NULL;
    /* One that has had to wait is met again. A long transfer may by now have replaced its words. */
    if (last && last->place == tally_place(vm, key) &&
        (processor->is_unfinished || (last->control == control && is_in_memory(vm, last))))
        return last;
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
    processor->is_unfinished = !steps && (cycles || processor->is_unfinished);
    processor->last = operation;
    processor->clock.cycles += (weight - 1) * cycles;
    processor->clock.steps += weight * steps;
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
