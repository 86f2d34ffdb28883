#include "tests/validate/plant.h"

#include "backend/x86_64/direct.h"
#include "backend/x86_64/x86.h"
#include "runtime/jit/jit.h"
#include "runtime/lift.h"

#include <stdlib.h>
#include <string.h>

const char *const fault_names[FAULT_KINDS] = {"arithmetic", "guard",        "store", "cycles",
                                              "late",       "invalidation", "reuse", "link",
                                              "sharing",    "direct",       "llvm"};

static const Machine *sound;
static Machine faulty;
static Fault *planted;
static int lifting = -1; /* the opcode */
static bool struck, evicting, overlaying;

static void lift(Lifter *lifter, uint64_t key)
{
    Instruction instruction;
    const Seats *seats = &lifter->vm->engine->seats;
    sound->decode(lifter->vm, seats->have_views ? seats->cpu : lifter->cpu, key, &instruction);
    uint64_t word = sound->spaces[instruction.space].base + instruction.address;
    if (planted->kind != FAULT_GUARD &&
        ir_has_stored(lifter->ir, word - seats->of[seats->cpu].shift)) {
        sound->lift(lifter, key); /* it will not be the operation that memory shows */
        return;
    }
    lifting = (int)instruction.opcode;
    struck = false;
    sound->lift(lifter, key);
    planted->touched[lifting] |= struck && !ir_declined(lifter->ir);
    lifting = -1;
}

static void change_places(Vm *vm, unsigned one, unsigned other)
{
    if (planted->kind != FAULT_SHARING || planted->which != SHARING_KEEPS_REGISTERS)
        sound->alike.exchange(vm, one, other);
}

const Machine *plant(const Machine *machine, Fault *fault)
{
    sound = machine;
    planted = fault;
    faulty = *machine;
    faulty.lift = lift;
    faulty.alike.exchange = change_places;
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

static bool is_planted(FaultKind kind, unsigned which)
{
    return planted && planted->kind == kind && planted->which == which;
}

/* The two texts have the same length. */
static void replace_all(char *text, const char *old, const char *new)
{
    for (char *at = text; (at = strstr(at, old)); at++)
        memcpy(at, new, strlen(old)); /* NOLINT(bugprone-not-null-terminated-result) */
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

WRAP(bool, ir_guard_if_true, Ir *ir, Value condition, const char *reason)
{
    return (ir_sample(ir, condition) && drops(ir, condition, reason)) ||
           __real_ir_guard_if_true(ir, condition, reason);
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

WRAP(bool, code_marks_match, const Engine *engine, const Site *site)
{
    if (!planted || planted->kind != FAULT_REUSE)
        return __real_code_marks_match(engine, site);
    for (const Reading *word = site->readings; word < site->readings + site->reading_count; word++)
        if (word->address % planted->which && engine->vm->memory[word->address] != word->value)
            return false;
    return true;
}

WRAP(Value, lift_processor, Lifter *lifter)
{
    return is_planted(FAULT_SHARING, SHARING_KEEPS_NUMBER) ? ir_const(lifter->ir, lifter->cpu)
                                                           : __real_lift_processor(lifter);
}

WRAP(void, lift_require_first_processor, Lifter *lifter)
{
    if (!is_planted(FAULT_SHARING, SHARING_KEEPS_NUMBER))
        __real_lift_require_first_processor(lifter);
}

WRAP(bool, code_marks_match_at, const Engine *engine, const Site *site, uint64_t distance)
{
    if (!is_planted(FAULT_SHARING, SHARING_BORROWS_STALE))
        return __real_code_marks_match_at(engine, site, distance);
    for (const Reading *word = site->readings; word < site->readings + site->reading_count; word++)
        if ((engine->vm->memory[word->address + distance] ^ word->value) > 077)
            return false;
    return true;
}

WRAP(Value, lift_common_address, Lifter *lifter, Value offset, uint64_t base)
{
    return is_planted(FAULT_SHARING, SHARING_KEEPS_LAG)
               ? ir_addi(lifter->ir, offset, base)
               : __real_lift_common_address(lifter, offset, base);
}

WRAP(Value, movable_job, Engine *engine, uint64_t key, uint64_t real, uint64_t job)
{
    Value value = __real_movable_job(engine, key, real, job);
    Ir *ir = engine->workbench.ir;
    return is_planted(FAULT_SHARING, SHARING_KEEPS_JOB) ? ir_const(ir, ir_sample(ir, value))
                                                        : value;
}

WRAP(void, footprint_drop_aliases, Engine *engine, Footprint *footprint)
{
    if (!is_planted(FAULT_SHARING, SHARING_KEEPS_ALIASES))
        __real_footprint_drop_aliases(engine, footprint);
}

WRAP(Value, movable_address, Engine *engine, uint64_t key, uint64_t address)
{
    return is_planted(FAULT_SHARING, SHARING_KEEPS_ADDRESS)
               ? ir_const(engine->workbench.ir, address)
               : __real_movable_address(engine, key, address);
}

/* It makes the footprint's words agree with those in memory. */
WRAP(bool, footprint_place, Engine *engine, Footprint *footprint, uint64_t origin)
{
    const FootprintRun *runs = BUFFER_ITEMS(FootprintRun, footprint->runs);
    uint64_t *word = BUFFER_ITEMS(uint64_t, footprint->words);
    for (size_t i = 0; is_planted(FAULT_SHARING, SHARING_PLACES_STALE) &&
                       i < BUFFER_COUNT(FootprintRun, footprint->runs);
         i++) {
        const uint64_t *there = &engine->vm->memory[origin + (uint64_t)runs[i].offset];
        for (size_t left = runs[i].count; left; left--, word++, there++)
            if (__builtin_popcountll(*there ^ *word) == 1)
                *word = *there;
    }
    return __real_footprint_place(engine, footprint, origin);
}

WRAP(void, footprints_invalidate, Engine *engine, uint64_t address, bool patched)
{
    if (!is_planted(FAULT_SHARING, SHARING_KEEPS_FOOTPRINT))
        __real_footprints_invalidate(engine, address, patched);
}

/* The regions that go in an eviction of the coldest are abandoned one by one. */
WRAP(void, cache_abandon, Engine *engine, Region *region)
{
    evicting = !region->closed;
    __real_cache_abandon(engine, region);
    evicting = false;
}

WRAP(void, shelf_invalidate, Engine *engine, Site *site, uint64_t address)
{
    overlaying = true;
    __real_shelf_invalidate(engine, site, address);
    overlaying = false;
}

WRAP(bool, direct_aim, const Code *code, const DirectLink *link, const uint8_t *entry)
{
    bool is_left = is_planted(FAULT_LINK, LINK_OUTLIVES_ANYTHING) ||
                   (evicting && is_planted(FAULT_LINK, LINK_OUTLIVES_EVICTION));
    return (!entry && is_left) || __real_direct_aim(code, link, entry);
}

WRAP(void, links_forget_site, Engine *engine, const Site *site)
{
    if (!overlaying || !is_planted(FAULT_LINK, LINK_OUTLIVES_OVERLAY))
        __real_links_forget_site(engine, site);
}

WRAP(void, x86_arithmetic, X86Code *code, unsigned opcode, X86Operand left, X86Operand right)
{
    bool is_struck = opcode == X86_XOR && is_planted(FAULT_DIRECT, BACK_END_OR_FOR_XOR);
    __real_x86_arithmetic(code, is_struck ? X86_OR : opcode, left, right);
}

WRAP(void, x86_op, X86Code *code, unsigned opcode, unsigned reg, X86Operand operand)
{
    bool is_struck = (opcode == X86_CMOV + IF_BELOW || opcode == X86_SET + IF_BELOW) &&
                     is_planted(FAULT_DIRECT, BACK_END_WRONG_CONDITION);
    __real_x86_op(code, is_struck ? opcode - IF_BELOW + IF_AT_MOST : opcode, reg, operand);
}

WRAP(void, x86_shift_by, X86Code *code, unsigned kind, X86Register reg, uint64_t count)
{
    bool is_struck =
        kind == SHIFT_RIGHT && is_planted(FAULT_DIRECT, BACK_END_SHIFTS_LEFT_FOR_RIGHT);
    __real_x86_shift_by(code, is_struck ? SHIFT_LEFT : kind, reg, count);
}

WRAP(Code *, compiler_compile, Compiler *compiler, const char *text, bool quick)
{
    static const char *const changes[][2] = {
        [BACK_END_OR_FOR_XOR] = {" xor i64", "  or i64"},
        [BACK_END_WRONG_CONDITION] = {"icmp ult", "icmp ule"},
        [BACK_END_SHIFTS_LEFT_FOR_RIGHT] = {" lshr i64", "  shl i64"}};
    if (!planted || planted->kind != FAULT_LLVM || !planted->which ||
        planted->which >= sizeof changes / sizeof changes[0])
        return __real_compiler_compile(compiler, text, quick);
    char *changed = strdup(text);
    replace_all(changed, changes[planted->which][0], changes[planted->which][1]);
    Code *code = __real_compiler_compile(compiler, changed, quick);
    free(changed);
    return code;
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
