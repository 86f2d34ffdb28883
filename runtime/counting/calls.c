#include "runtime/counting/calls.h"

#include "runtime/jit/engine.h"
#include "support/random.h"

#include <stdlib.h>
#include <string.h>

enum {
    SEARCHED_FRAMES = 24,
    DEEPEST_CONTEXT = 200,
    MOST_CONTEXTS = 1 << 18
};

bool calls_start(Vm *vm)
{
    return (vm->tally->calls = calloc(1, sizeof(Calls))) != NULL;
}

void calls_destroy(Calls *calls)
{
    if (!calls)
        return;
    map_clear(&calls->routines);
    map_clear(&calls->contexts);
    map_clear(&calls->arcs);
    for (unsigned i = 0; i < VM_MAX_PROCESSORS; i++)
        buffer_free(&calls->stacks[i].frames);
    free(calls);
}

static void charge(Stack *stack, Clock clock)
{
    stack->context->cycles += clock.cycles - stack->clock;
    stack->clock = clock.cycles;
}

/* The place that names the routine into which an edge goes. */
static uint64_t routine_place(const Vm *vm, const Edge *to)
{
    return vm->tally->segments ? to->routine : to->place;
}

static Context *context_for(Vm *vm, unsigned cpu, Context *parent, const Edge *to)
{
    Calls *calls = vm->tally->calls;
    uint64_t place = routine_place(vm, to);
    Routine *routine = map_obtain(&calls->routines, place | processor_tag(cpu), sizeof *routine);
    if (!routine)
        return NULL;
    if (!routine->entry.words) {
        *routine = (Routine){.cpu = cpu, .place = place};
        vm->machine->decode(vm, cpu, to->key, &routine->entry);
        if (is_segment_place(place))
            segments_label(vm->tally->segments, place, &routine->entry);
    }
    for (Context *above = parent; above; above = above->parent)
        if (above->routine == routine)
            return above;
    /* When there are too many, a routine's further contexts hang from the root. */
    while (parent && parent->parent &&
           (parent->depth >= DEEPEST_CONTEXT || calls->contexts.count >= MOST_CONTEXTS))
        parent = parent->parent;
    uint64_t name = (parent ? parent->number + VM_MAX_PROCESSORS : cpu) << 32 | place;
    Context *context = map_obtain(&calls->contexts, name, sizeof *context);
    if (context && !context->routine)
        *context =
            (Context){routine, parent, parent ? parent->depth + 1 : 0, calls->contexts.count, 0};
    return context;
}

static Arc *arc_for(Vm *vm, unsigned cpu, OperationTally *site, const Edge *to)
{
    Context *from = vm->tally->calls->stacks[cpu].context;
    uint64_t place = routine_place(vm, to);
    Arc *arc = site ? site->last_arc : NULL;
    if (arc && arc->from == from && arc->to->routine->place == place)
        return arc;
    uint64_t name = random_mix(from->number << 32 | (site ? site->number : 0)) ^ place;
    arc = map_obtain(&vm->tally->calls->arcs, name, sizeof *arc);
    if (arc && !arc->to) {
        *arc = (Arc){.from = from, .to = context_for(vm, cpu, from, to), .site = site};
        arc->callee = arc->to ? &arc->to->routine->inclusive : NULL;
        for (const Context *above = from; above; above = above->parent)
            arc->recursive |= above == arc->to;
    }
    if (!arc || !arc->to)
        return NULL;
    if (site)
        site->last_arc = arc;
    return arc;
}

/* Those calls can then never return, and stay under way. */
static void forget_oldest(Stack *stack)
{
    Frame *frames = BUFFER_ITEMS(Frame, stack->frames);
    memmove(frames, frames + MOST_FRAMES / 2, stack->frames.size /= 2);
}

void calls_enter(Vm *vm, unsigned cpu, OperationTally *site, Frame frame, const Edge *to,
                 Clock clock, uint64_t weight)
{
    Stack *stack = &vm->tally->calls->stacks[cpu];
    Buffer *frames = &stack->frames;
    frame.arc = arc_for(vm, cpu, site, to);
    if (frames->size == MOST_FRAMES * sizeof frame)
        forget_oldest(stack);
    if (frame.arc && frames->size + sizeof frame < frames->capacity) {
        frames->size += sizeof frame;
    } else if (!frame.arc || !buffer_extend(frames, sizeof frame)) {
        vm_stop(vm, STOP_INTERNAL, "out of memory");
        return;
    }
    BUFFER_ITEMS(Frame, *frames)[BUFFER_COUNT(Frame, *frames) - 1] = frame;
    charge(stack, clock);
    stack->context = frame.arc->to;
    arc_open(frame.arc, clock, weight);
}

void calls_unwind(Stack *stack, size_t frames, Clock clock)
{
    charge(stack, clock);
    while (BUFFER_COUNT(Frame, stack->frames) > frames) {
        stack->frames.size -= sizeof(Frame);
        Arc *arc = BUFFER_ITEMS(Frame, stack->frames)[BUFFER_COUNT(Frame, stack->frames)].arc;
        arc_close(arc, clock);
        stack->context = arc->from;
    }
}

/* Returns the operation, if any, whose own call or return was cut short by the interrupt just left.
 */
static OperationTally *leave(Stack *stack, uint64_t place, bool surely, Clock clock)
{
    const Frame *frames = BUFFER_ITEMS(Frame, stack->frames);
    size_t count = BUFFER_COUNT(Frame, stack->frames);
    for (size_t i = count; i-- > 0 && count - i <= SEARCHED_FRAMES;) {
        bool awaited = awaits(&frames[i], place);
        if (!awaited && !(surely && frames[i].interrupt))
            continue;
        OperationTally *site = frames[i].arc->site;
        calls_unwind(stack, i, clock);
        return !awaited && site && site->instruction.flow != FLOW_NEXT ? site : NULL;
    }
    return NULL;
}

/* A handler has been given up for another, which will go back to where the first was to. */
static void change_handler(Vm *vm, OperationTally *from, const Edge *edge, Clock clock,
                           uint64_t weight)
{
    Stack *stack = &vm->tally->calls->stacks[from->cpu];
    const Frame *frames = BUFFER_ITEMS(Frame, stack->frames);
    size_t depth = BUFFER_COUNT(Frame, stack->frames);
    while (depth && !frames[depth - 1].interrupt)
        depth--;
    Frame frame = depth ? frames[depth - 1] : frame_for(from, true);
    calls_unwind(stack, depth ? depth - 1 : 0, clock);
    calls_enter(vm, from->cpu, depth ? frame.arc->site : from, frame, edge, clock, weight);
}

void calls_transfer(Vm *vm, OperationTally *from, const Edge *edge, Clock clock, uint64_t weight)
{
    Flow flow = from->instruction.flow;
    bool takes_turns = from->control && vm->machine->handlers_take_turns && !vm->tally->segments;
    if (takes_turns && edge->interrupt) {
        change_handler(vm, from, edge, clock, weight);
    } else if (vm->tally->segments && !edge->interrupt) {
        if (concerns_calls(from, edge->routine))
            calls_follow_segments(vm, from, edge, clock, weight);
    } else if (edge->interrupt || is_entering(flow)) {
        calls_enter(vm, from->cpu, from, frame_for(from, edge->interrupt), edge, clock, weight);
    } else if (flow != FLOW_BRANCH) {
        bool surely = flow == FLOW_RETURN && !(takes_turns && in_control_state(vm, from->cpu));
        OperationTally *unfinished =
            leave(&vm->tally->calls->stacks[from->cpu], edge->place, surely, clock);
        if (unfinished)
            calls_transfer(vm, unfinished, edge, clock, weight);
    }
}

void calls_set_root(Vm *vm, unsigned cpu, const Edge *to, Clock clock)
{
    Stack *stack = &vm->tally->calls->stacks[cpu];
    Context *root = context_for(vm, cpu, NULL, to), *old = stack->context;
    if (!root) {
        vm_stop(vm, STOP_INTERNAL, "out of memory");
        return;
    }
    if (old) {
        charge(stack, clock);
        deactivate(&old->routine->inclusive, clock);
    }
    stack->context = root;
    stack->clock = clock.cycles;
    root->routine->inclusive.calls++;
    activate(&root->routine->inclusive, clock);
}

void calls_arrive(Vm *vm, unsigned cpu, bool interrupted)
{
    const Segments *segments = vm->tally->segments;
    const ProcessorTally *processor = &vm->tally->processors[cpu];
    bool begun = vm->tally->calls->stacks[cpu].context != NULL;
    if (begun && !interrupted)
        return;
    uint32_t back = (uint32_t)processor->place;
    Edge here = {.key = vm->machine->key(vm, cpu)};
    here.place = (uint32_t)tally_place(vm, here.key);
    here.routine = segments ? segments_routine(segments, here.place) : 0;
    if (begun)
        calls_enter(vm, cpu, NULL, (Frame){NULL, {back, back}, true}, &here, processor->clock, 1);
    else
        calls_set_root(vm, cpu, &here, processor->clock);
}

static void bring_up_to(Inclusive *inclusive, Clock clock, bool keep)
{
    if (inclusive->active)
        add_since(inclusive, clock);
    inclusive->since = clock;
    if (!keep)
        *inclusive = (Inclusive){.active = inclusive->active, .since = clock};
}

static void settle(Vm *vm, bool keep)
{
    Calls *calls = vm->tally->calls;
    const ProcessorTally *processors = vm->tally->processors;
    for (unsigned cpu = 0; cpu < VM_MAX_PROCESSORS; cpu++)
        if (calls->stacks[cpu].context)
            charge(&calls->stacks[cpu], processors[cpu].clock);
    MAP_FOR_EACH (Routine, routine, calls->routines)
        bring_up_to(&routine->inclusive, processors[routine->cpu].clock, keep);
    MAP_FOR_EACH (Arc, arc, calls->arcs)
        bring_up_to(&arc->inclusive, processors[arc->from->routine->cpu].clock, keep);
    MAP_FOR_EACH (Context, context, calls->contexts)
        context->cycles *= keep;
}

void calls_settle(Vm *vm)
{
    settle(vm, true);
}

void calls_restart(Vm *vm)
{
    settle(vm, false);
}
