/* Call stacks for code whose segments are known. Compiled code gets from one routine to another in
 * many ways: a call that a presence interrupt finishes, a return that enters a procedure, a jump
 * out of any number of them. But the routine in which it lands is certain, so the stack is made to
 * end with that one. */
#include "runtime/counting/calls.h"

#define NO_FRAME SIZE_MAX

typedef struct {
    Vm *vm;
    unsigned cpu;
    Stack *stack;
    const Edge *to;
    Clock clock;
    uint64_t weight;
} Move;

static size_t depth_of(const Move *move)
{
    return BUFFER_COUNT(Frame, move->stack->frames);
}

static Frame frame_at(const Move *move, size_t index)
{
    return BUFFER_ITEMS(Frame, move->stack->frames)[index];
}

static size_t latest_interrupt(const Move *move)
{
    size_t index = depth_of(move);
    while (index-- > 0 && !frame_at(move, index).interrupt)
        continue;
    return index;
}

/* One that the job took lasts until the processor leaves control state, however the control program
 * returns meanwhile. One that the control program itself took ends at the handler's return. */
static bool is_nested_interrupt(Frame frame)
{
    return frame.interrupt && frame.arc->site && frame.arc->site->control;
}

static size_t latest_call_from(const Move *move, uint64_t routine)
{
    size_t index = depth_of(move);
    while (index-- > 0 && frame_at(move, index).arc->from->routine->place != routine)
        continue;
    return index;
}

/* The routine that is running hands its frame over to the one in which the move lands. */
static void replace_latest(const Move *move)
{
    if (!depth_of(move)) {
        calls_set_root(move->vm, move->cpu, move->to, move->clock);
        return;
    }
    Frame frame = frame_at(move, depth_of(move) - 1);
    calls_unwind(move->stack, depth_of(move) - 1, move->clock);
    calls_enter(move->vm, move->cpu, frame.arc->site, frame, move->to, move->clock, move->weight);
}

static void follow(const Move *move, OperationTally *from, bool leaves_control);

/* If the handler does not go back, it finishes what the interrupted operation began. */
static void leave_interrupt(const Move *move, size_t index)
{
    Frame frame = frame_at(move, index);
    calls_unwind(move->stack, index, move->clock);
    if (awaits(&frame, move->to->place))
        return;
    if (frame.arc->site) {
        follow(move, frame.arc->site, false);
    } else if (move->to->routine != move->stack->context->routine->place) {
        frame.interrupt = false;
        calls_enter(move->vm, move->cpu, NULL, frame, move->to, move->clock, move->weight);
    }
}

static void follow(const Move *move, OperationTally *from, bool leaves_control)
{
    const Edge *to = move->to;
    Flow flow = from->instruction.flow;
    size_t depth = depth_of(move), index;
    bool at_entry = to->place == to->routine;
    bool stays = to->routine == move->stack->context->routine->place;
    if (!depth && !from->routine && !stays) { /* what started the machine is not waiting for it */
        replace_latest(move);
    } else if (at_entry && is_entering(flow)) {
        calls_enter(move->vm, move->cpu, from, frame_for(from, false), to, move->clock,
                    move->weight);
    } else if (!concerns_calls(from, to->routine)) {
        return;
    } else if (depth && awaits(&BUFFER_ITEMS(Frame, move->stack->frames)[depth - 1], to->place)) {
        calls_unwind(move->stack, depth - 1, move->clock);
    } else if (leaves_control && (index = latest_interrupt(move)) != NO_FRAME) {
        leave_interrupt(move, index);
    } else if (flow == FLOW_RETURN && depth && is_nested_interrupt(frame_at(move, depth - 1))) {
        leave_interrupt(move, depth - 1);
    } else if (stays && flow != FLOW_RETURN) {
        return;
    } else if (!at_entry && (index = latest_call_from(move, to->routine)) != NO_FRAME) {
        calls_unwind(move->stack, index, move->clock);
    } else if (!stays) {
        if (from->control && !in_control_state(move->vm, move->cpu)) /* the job begins */
            calls_unwind(move->stack, 0, move->clock);
        replace_latest(move);
    }
}

void calls_follow_segments(Vm *vm, OperationTally *from, const Edge *edge, Clock clock,
                           uint64_t weight)
{
    Move move = {vm, from->cpu, &vm->tally->calls->stacks[from->cpu], edge, clock, weight};
    follow(&move, from, from->control && !in_control_state(vm, from->cpu));
}
