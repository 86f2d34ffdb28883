#include "runtime/jit/jit.h"
#include "runtime/ledger.h"

#define LEDGER_REGISTER(machine, member, bits)                                                     \
    ((IrRegister){(uint32_t)(ledger_offset(machine) + offsetof(Ledger, member)),                   \
                  sizeof STATE_MEMBER(Ledger, member), bits})

static bool may_share(const Engine *engine)
{
    const Vm *vm = engine->vm;
    return vm->machine->alike.count && !vm->tally && !vm->traps && !engine->archive;
}

static uint64_t greatest_shift(const Machine *machine)
{
    return (machine->alike.count - 1) * machine->alike.own_words;
}

void seats_init(Engine *engine)
{
    const Alike *alike = &engine->vm->machine->alike;
    Seats *seats = &engine->seats;
    seats->are_shared = may_share(engine);
    seats->have_views = seats->are_shared && alike->own_words;
    for (unsigned cpu = 0; cpu < VM_MAX_PROCESSORS; cpu++) {
        Seating *seating = &seats->of[cpu];
        unsigned rank = seats->are_shared ? cpu % alike->count : 0;
        *seating = (Seating){.seat = cpu - rank,
                             .tag = processor_tag(seats->have_views ? cpu : cpu - rank),
                             .shift = rank * alike->own_words,
                             .layout = engine->arena->layout};
        seating->layout.memory += seating->shift * sizeof(uint64_t);
        seating->layout.marks += seating->shift;
    }
}

void seats_turn_to(Engine *engine, unsigned cpu)
{
    Seats *seats = &engine->seats;
    Ledger *ledger = engine->vm->ledger;
    if (seats->are_shared != may_share(engine)) {
        if (engine->sites.by_key.count)
            engine_forget(engine);
        seats_init(engine);
    }
    const Seating *seating = &seats->of[cpu];
    seats->cpu = ledger->processor = cpu;
    if (!seats->have_views)
        return;
    ledger->tag = seating->tag;
    ledger->view_lag = (uint32_t)(greatest_shift(engine->vm->machine) - seating->shift);
    ledger->view_memory = engine->vm->memory + seating->shift;
    ledger->view_marks = engine->arena->marks + seating->shift;
}

static void change_places(Engine *engine, uint64_t shift)
{
    Vm *vm = engine->vm;
    unsigned cpu = engine->seats.cpu, seat = engine->seats.of[cpu].seat;
    if (seat == cpu)
        return;
    vm->machine->alike.exchange(vm, seat, cpu);
    engine->arena->context.memory = vm->memory + shift;
    engine->arena->context.marks = engine->arena->marks + shift;
}

void seat_take(Engine *engine)
{
    change_places(engine, engine->seats.of[engine->seats.cpu].shift);
}

void seat_leave(Engine *engine)
{
    change_places(engine, 0);
}

void seat_equip(const Engine *engine, RegionPlan *plan)
{
    const Machine *machine = engine->vm->machine;
    unsigned pins = 0;
    if (!engine->seats.have_views)
        return;
    while (plan->pinned[pins].size)
        pins++;
    plan->pinned[pins] = plan->memory_pointer = LEDGER_REGISTER(machine, view_memory, 64);
    plan->pinned[pins + 1] = plan->marks_pointer = LEDGER_REGISTER(machine, view_marks, 64);
    plan->tag_register = LEDGER_REGISTER(machine, tag, 64);
    plan->tag = 0;
}

/* ---- For lifters ---- */

static const Seats *seats_of(const Lifter *lifter)
{
    return &lifter->vm->engine->seats;
}

Value lift_processor(Lifter *lifter)
{
    if (!seats_of(lifter)->are_shared)
        return ir_const(lifter->ir, lifter->cpu);
    return ir_get(lifter->ir, LEDGER_REGISTER(lifter->vm->machine, processor, 5));
}

void lift_require_first_processor(Lifter *lifter)
{
    ir_require(lifter->ir, ir_not(lifter->ir, lift_processor(lifter)), "another processor");
}

/* The lag is added to a constant, so that the builder knows how low the sum can be. */
Value lift_common_address(Lifter *lifter, Value offset, uint64_t base)
{
    const Machine *machine = lifter->vm->machine;
    Ir *ir = lifter->ir;
    if (!seats_of(lifter)->have_views)
        return ir_addi(ir, offset, base);
    uint8_t bits = (uint8_t)(64 - __builtin_clzll(greatest_shift(machine)));
    Value lag = ir_get(ir, LEDGER_REGISTER(machine, view_lag, bits));
    return ir_addi(ir, ir_add(ir, offset, lag), base - greatest_shift(machine));
}
