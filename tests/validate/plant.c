#include "tests/validate/plant.h"

#include "runtime/jit/jit.h"
#include "runtime/lift.h"

#include <stdlib.h>
#include <string.h>

const char *const fault_names[FAULT_KINDS] = {"arithmetic", "guard", "store",
                                              "cycles",     "late",  "invalidation"};

static const Machine *sound;
static Machine faulty;
static Fault *planted;
static int lifting = -1; /* the opcode */
static bool struck;

static void lift(Lifter *lifter, uint64_t key)
{
    Instruction instruction;
    sound->decode(lifter->vm, lifter->cpu, key, &instruction);
    if (planted->kind != FAULT_GUARD &&
        ir_has_stored(lifter->ir, sound->spaces[instruction.space].base + instruction.address)) {
        sound->lift(lifter, key); /* it will not be the operation that memory shows */
        return;
    }
    lifting = (int)instruction.opcode;
    struck = false;
    sound->lift(lifter, key);
    planted->touched[lifting] |= struck && !ir_declined(lifter->ir);
    lifting = -1;
}

const Machine *plant(const Machine *machine, Fault *fault)
{
    sound = machine;
    planted = fault;
    faulty = *machine;
    faulty.lift = lift;
    return &faulty;
}

static bool strikes(FaultKind kind)
{
    bool now = lifting >= 0 && planted->kind == kind && planted->which == (unsigned)lifting;
    struck |= now;
    return now;
}

static bool drops(const Ir *ir, Value value, const char *reason)
{
    bool now = lifting >= 0 && planted->kind == FAULT_GUARD && !ir_is_const(ir, value) &&
               !strcmp(reason, sound->guard_names[planted->which]);
    struck |= now;
    return now;
}

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker's names */
#define WRAP(result, name, ...)                                                                    \
    result __real_##name(__VA_ARGS__);                                                             \
    result __wrap_##name(__VA_ARGS__);                                                             \
    result __wrap_##name(__VA_ARGS__)

WRAP(Value, ir_binary, Ir *ir, IrOp op, Value a, Value b)
{
    static bool inside; /* the builder calls itself as it simplifies */
    bool outermost = !inside;
    if (outermost && op == IR_ADD && !ir_is_const(ir, a) && !ir_is_const(ir, b) &&
        strikes(FAULT_ARITHMETIC))
        op = IR_SUB;
    inside = true;
    Value result = __real_ir_binary(ir, op, a, b);
    inside = !outermost;
    return result;
}

WRAP(void, ir_store, Ir *ir, Value address, Value value)
{
    if (!strikes(FAULT_STORE))
        __real_ir_store(ir, address, value);
}

WRAP(void, ir_charge, Ir *ir, uint64_t cycles)
{
    __real_ir_charge(ir, !struck && strikes(FAULT_CYCLES) ? cycles + 1 : cycles);
}

WRAP(void, ir_require, Ir *ir, Value condition, const char *reason)
{
    if (!ir_sample(ir, condition) || !drops(ir, condition, reason))
        __real_ir_require(ir, condition, reason);
}

WRAP(bool, ir_expect, Ir *ir, Value condition, const char *reason)
{
    return drops(ir, condition, reason) ? ir_sample(ir, condition) != 0
                                        : __real_ir_expect(ir, condition, reason);
}

WRAP(uint64_t, ir_pin, Ir *ir, Value value, const char *reason)
{
    return drops(ir, value, reason) ? ir_sample(ir, value) : __real_ir_pin(ir, value, reason);
}

WRAP(void, engine_run, Engine *engine, unsigned cpu, uint64_t until)
{
    bool late = planted && planted->kind == FAULT_LATE && until < VM_NEVER / 2;
    if (late && engine->vm->until == until)
        engine->vm->until += planted->which;
    __real_engine_run(engine, cpu, late ? until + planted->which : until);
}

WRAP(void, engine_invalidate, Engine *engine, uint64_t address, bool patched)
{
    if (!planted || planted->kind != FAULT_INVALIDATION || address % planted->which)
        __real_engine_invalidate(engine, address, patched);
}

/* For corelift-planted: PLANT=KIND:WHICH, where WHICH is an operation, a reason or an amount. */
WRAP(const Machine *, machine_find, const char *name, Error *error)
{
    static Fault fault;
    const Machine *machine = __real_machine_find(name, error);
    const char *wish = getenv("PLANT"), *which = wish ? strchr(wish, ':') : NULL;
    if (!machine || !which++)
        return machine;
    while (fault.kind + 1 < FAULT_KINDS &&
           strncmp(wish, fault_names[fault.kind], strlen(fault_names[fault.kind])) != 0)
        fault.kind++;
    fault.which = (unsigned)strtoul(which, NULL, 10);
    for (unsigned i = 0; i < machine->opcode_count; i++)
        if (!strcmp(which, machine->opcode_names[i]))
            fault.which = i;
    for (unsigned i = 0; machine->guard_names[i]; i++)
        if (!strcmp(which, machine->guard_names[i]))
            fault.which = i;
    return plant(machine, &fault);
}
/* NOLINTEND(bugprone-reserved-identifier) */
