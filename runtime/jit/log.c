/* Reads the log that translated code keeps of its computed jumps, calls and returns. A program may
 * do little else, so what an entry means is worked out once, and then only looked up. */
#include "runtime/counting/calls.h"
#include "runtime/jit/jit.h"

/* A call, or a possible return, within a block. */
typedef struct {
    Frame frame;    /* A call pushes this. Its arc is the one that was used last. */
    uint32_t place; /* Where it goes. */
    bool enters;
    bool matters; /* It must be handled even when no call is under way. */
    Clock early;  /* From it to the end of the block. */
    const Edge *edge;
    OperationTally *from;
} Transfer;

/* A block, and a place to which it goes. */
typedef struct {
    uint64_t *count; /* The count of a computed jump's edge, or else `uncounted`. */
    uint64_t uncounted;
    Transfer *end;
    Transfer transfers[];
} Way;

static __attribute__((noinline)) Way *add_way(Engine *engine, const LogEntry *entry, uint64_t name)
{
    const Counted *counted =
        counted_at(&engine->counting, engine->arena->counters[entry->counter + COUNTER_OWNER]);
    Edge *exit = edge_to(engine, counted->operations[counted->steps - 1].tally, entry->key);
    const Segments *segments = engine->vm->tally->segments;
    size_t size = sizeof(Way) + sizeof(Transfer);
    for (unsigned i = counted->first_call; i < counted->steps; i++)
        size += counted->operations[i].edge ? sizeof(Transfer) : 0;
    Way *way = map_obtain(&engine->vm->tally->ways, name, size);
    if (!way) {
        engine_out_of_memory(engine);
        return NULL;
    }
    engine->cache.bytes += size;
    way->count = counted->jumps && exit ? &exit->count : &way->uncounted;
    way->end = way->transfers;
    uint64_t early = counted->fixed_after;
    for (unsigned i = counted->first_call; i < counted->steps; i++) {
        const CountedOperation *operation = &counted->operations[i];
        const Edge *edge = i + 1 < counted->steps ? operation->edge : exit;
        Flow flow = operation->tally->instruction.flow;
        early -= i > counted->first_call ? operation->fixed : 0;
        if (edge && concerns_calls(operation->tally, edge->routine))
            *way->end++ = (Transfer){.frame = frame_for(operation->tally, false),
                                     .place = edge->place,
                                     .enters = is_entering(flow) &&
                                               (!segments || edge->place == edge->routine),
                                     .matters = segments != NULL,
                                     .early = {early, counted->steps - 1 - i},
                                     .edge = edge,
                                     .from = operation->tally};
    }
    return way;
}

static inline Way *way_of(Engine *engine, const Tally *tally, uint64_t mask, const LogEntry *entry)
{
    uint64_t place = entry->key & mask;
    uint64_t name =
        entry->counter << 32 | (tally->segments ? segments_place(tally->segments, place) : place);
    Way *way = map_get(&tally->ways, name);
    return __builtin_expect(way != NULL, 1) ? way : add_way(engine, entry, name);
}

/* The parts of a Stack that each call changes, to be held in registers. */
typedef struct {
    Context *context;
    uint64_t clock;
    Frame *top, *bottom, *limit;
} Top;

static inline Top top_of(const Stack *stack)
{
    Frame *frames = BUFFER_ITEMS(Frame, stack->frames);
    size_t room = frames ? (stack->frames.capacity - 1) / sizeof(Frame) : 0;
    return (Top){stack->context, stack->clock,
                 frames ? frames + BUFFER_COUNT(Frame, stack->frames) : NULL, frames,
                 frames ? frames + (room < MOST_FRAMES ? room : MOST_FRAMES) : NULL};
}

static inline void put_back(Stack *stack, Top top)
{
    stack->context = top.context;
    stack->clock = top.clock;
    stack->frames.size = (size_t)(top.top - top.bottom) * sizeof(Frame);
}

/* Does what calls_transfer() would, for a call like the last or a return from the latest. */
static inline bool transfer_quickly(Top *top, const Transfer *transfer, Clock clock)
{
    Context *next;
    if (transfer->enters) {
        Arc *arc = transfer->frame.arc;
        if (!arc || arc->from != top->context || top->top == top->limit)
            return false;
        *top->top++ = transfer->frame;
        arc_open(arc, clock, 1);
        next = arc->to;
    } else {
        if (top->top == top->bottom)
            return !transfer->matters;
        const Frame *frame = top->top - 1;
        if (!awaits(frame, transfer->place))
            return false;
        top->top--;
        arc_close(frame->arc, clock);
        next = frame->arc->from;
    }
    top->context->cycles += clock.cycles - top->clock;
    top->clock = clock.cycles;
    top->context = next;
    return true;
}

/* `zero` is the processor's clock where the meter reads zero: no cycles left, and no steps done. */
static void read_calls(Engine *engine, Stack *stack, const LogEntry *entry, const LogEntry *last,
                       Clock zero)
{
    const Tally *tally = engine->vm->tally;
    uint64_t mask = engine->vm->machine->place_mask;
    Top top = top_of(stack);
    for (Way *way; entry < last && (way = way_of(engine, tally, mask, entry)); entry++) {
        Clock end = {zero.cycles - (entry->meter >> METER_STEP_BITS),
                     zero.steps + entry->meter % (UINT64_C(1) << METER_STEP_BITS)};
        ++*way->count;
        for (Transfer *transfer = way->transfers; transfer < way->end; transfer++) {
            Clock clock = {end.cycles - transfer->early.cycles, end.steps - transfer->early.steps};
            if (__builtin_expect(transfer_quickly(&top, transfer, clock), 1))
                continue;
            put_back(stack, top);
            calls_transfer(engine->vm, transfer->from, transfer->edge, clock, 1);
            transfer->frame.arc = engine->vm->core.stopped ? NULL : transfer->from->last_arc;
            top = top_of(stack);
        }
    }
    put_back(stack, top);
}

void count_run(Engine *engine, unsigned cpu, Clock spent, uint64_t left)
{
    Tally *tally = engine->vm->tally;
    uint64_t *logged = &engine->arena->counters[COUNTER_LOGGED],
             mask = engine->vm->machine->place_mask;
    const LogEntry *entry = engine->arena->log, *last = entry + *logged / sizeof *entry;
    Clock start = tally->processors[cpu].clock;
    tally_spend(engine->vm, cpu, spent);
    *logged = 0;
    if (entry == last)
        return;
    if (tally->calls && tally->calls->stacks[cpu].context)
        read_calls(engine, &tally->calls->stacks[cpu], entry, last,
                   (Clock){start.cycles + spent.cycles + left, start.steps});
    else
        for (Way *way; entry < last && (way = way_of(engine, tally, mask, entry)); entry++)
            ++*way->count;
}
