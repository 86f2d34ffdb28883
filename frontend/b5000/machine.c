/* The two models, as the rest of Corelift sees them. */
#include "frontend/b5000/b5000.h"
#include "frontend/b5000/exec/exec.h"
#include "frontend/b5000/io/io.h"
#include "frontend/b5000/lift/lift.h"

enum {
    REG_A,
    REG_B,
    REG_AROF,
    REG_BROF,
    REG_C,
    REG_L,
    REG_S,
    REG_F,
    REG_R,
    REG_M,
    REG_G,
    REG_H,
    REG_K,
    REG_V,
    REG_X,
    REG_NCSF,
    REG_SALF,
    REG_MSFF,
    REG_CWMF,
    REG_VARF
};

/* clang-format off */
static const RegisterInfo registers[] = {
    {"A", 48, 8, 16}, {"B", 48, 8, 16}, {"AROF", 1, 8, 1}, {"BROF", 1, 8, 1}, {"C", 15, 8, 5},
    {"L", 2, 8, 1}, {"S", 15, 8, 5}, {"F", 15, 8, 5}, {"R", 15, 8, 5}, {"M", 15, 8, 5},
    {"G", 3, 8, 1}, {"H", 3, 8, 1}, {"K", 3, 8, 1}, {"V", 3, 8, 1}, {"X", 39, 8, 13},
    {"NCSF", 1, 8, 1}, {"SALF", 1, 8, 1}, {"MSFF", 1, 8, 1}, {"CWMF", 1, 8, 1}, {"VARF", 1, 8, 1}};

#define CPU(member, bits) STATE_EACH(State, cpu, member, bits)
static const StateField fields[] = {
    CPU(a, 48), CPU(b, 48), CPU(x, 39), CPU(pointers, 44), CPU(p, 48), CPU(pc, 17), CPU(s, 15),
    CPU(f, 15), CPU(m, 15), CPU(r, 9), CPU(arof, 1), CPU(brof, 1), CPU(prof, 1), CPU(ncsf, 1),
    CPU(salf, 1), CPU(msff, 1), CPU(cwmf, 1), CPU(varf, 1),
    STATE_EACH(State, channel, descriptor, 48), STATE_EACH(State, channel, result, 48),
    STATE_EACH(State, channel, phase, 2),
    STATE_FIELD(State, pending, 62), STATE_FIELD(State, units_busy, UNIT_COUNT),
    STATE_FIELD(State, loading, 1), STATE_FIELD(State, requested, 1), STATE_FIELD(State, b5500, 1),
    STATE_FIELD(State, memory_words, 16), STATE_FIELD(State, processors, 2),
    STATE_FIELD(State, channels, 3), STATE_FIELD(State, disk_units, 4),
    STATE_FIELD(State, stop_operator, 1), STATE_FIELD(State, timer, 1),
    STATE_FIELD(State, trap_undefined, 1),
    STATE_FIELD(State, slow_readers, 1, .optional = 1), STATE_FIELD(State, slow_punch, 1, .optional = 1),
    STATE_FIELD(State, low_density, 1, .optional = 1), STATE_FIELD(State, end_of_file, 1, .optional = 1)};

#define PROCESSOR_CAUSES(at, who) \
    [(at)] = who "memory parity", who "invalid address", who "stack overflow", \
    [(at) + 4] = who "communicate", who "program release", who "continuity", who "presence", \
    who "flag bit", who "invalid index", who "exponent underflow", who "exponent overflow", \
    who "integer overflow", who "divide by zero"
static const char *const causes[] = {
    [TIMER] = "timer", "I/O busy", "keyboard request", "printer 1 finished", "printer 2 finished",
    "channel 1 finished", "channel 2 finished", "channel 3 finished", "channel 4 finished",
    "processor 2 busy", [DISK_CHECKED] = "disk 1 checked", "disk 2 checked",
    PROCESSOR_CAUSES(MEMORY_PARITY - SECOND_PROCESSOR, "processor 2: "),
    PROCESSOR_CAUSES(MEMORY_PARITY, "")};

static const char *const guard_names[] = {
#define GUARD IR_GUARD_LISTED
#include "frontend/b5000/lift/guards.def"
#undef GUARD
    NULL};

static const Setting settings[] = {
    {"memory", "words of memory, in modules of 4096", MEMORY_WORDS, MODULE_WORDS, MEMORY_WORDS, 0},
    {"processors", "processors", 1, 1, 2, 0},
    {"channels", "I/O channels", CHANNELS, 1, CHANNELS, 0},
    {"disk_units", "electronics units on each disk control", 1, 1, MOST_DISK_UNITS, 0},
    {"stop_operator", "panel switch: ZP1 halts", 0, 0, 1, 0},
    {"timer", "panel switch: the timer interrupts", 1, 0, 1, 0},
    {"trap_undefined", "stop at an undefined syllable", 0, 0, 1, 0},
    {"slow_readers", "B 122 card readers, of 200 cards a minute", 0, 0, 1, 0},
    {"slow_punch", "a B 303 card punch, of 100 cards a minute", 0, 0, 1, 0},
    {"low_density", "tapes have 200 frames to the inch", 0, 0, 1, 0},
    {"end_of_file", "reader switch: an empty hopper is the end of a file", 0, 0, 1, 0}};
/* clang-format on */

static const Space memory = {"mem", 0, MEMORY_WORDS, 48, 8, 16, 8, 5};

static bool configure(Vm *vm, unsigned setting, uint64_t value, Error *error)
{
    State *state = vm->state;
    uint64_t *const members[] = {&state->memory_words,   &state->processors,    &state->channels,
                                 &state->disk_units,     &state->stop_operator, &state->timer,
                                 &state->trap_undefined, &state->slow_readers,  &state->slow_punch,
                                 &state->low_density,    &state->end_of_file};
    if (members[setting] == &state->memory_words && value % MODULE_WORDS)
        return error_set(error, "memory comes in modules of %d words", MODULE_WORDS);
    *members[setting] = value;
    b5000_schedule_timer(vm, 0);
    return true;
}

static void reset(Vm *vm)
{
    Error unused;
    ((State *)vm->state)->b5500 = vm->machine->unit_count == UNIT_COUNT;
    for (unsigned i = 0; i < LENGTH(settings); i++)
        configure(vm, i, settings[i].initial, &unused);
}

static bool check_state(const Vm *vm, Error *error)
{
    const State *state = vm->state;
    if (state->memory_words < MODULE_WORDS || state->memory_words > MEMORY_WORDS ||
        state->channels > CHANNELS || state->disk_units > MOST_DISK_UNITS ||
        (state->cpu[0].pointers | state->cpu[1].pointers) & ~POINTERS)
        return error_set(error, "its set-up is not one that a %s can have", vm->machine->name);
    return true;
}

/* Where a register is kept: a field of one of the processor's members. */
typedef struct {
    Word *wide;
    uint32_t *narrow;
    Field field;
} Location;

static Location locate(Cpu *cpu, unsigned index)
{
    uint32_t *const plain[] = {
        [REG_AROF] = &cpu->arof, [REG_BROF] = &cpu->brof, [REG_C] = &cpu->pc,
        [REG_L] = &cpu->pc,      [REG_S] = &cpu->s,       [REG_F] = &cpu->f,
        [REG_R] = &cpu->r,       [REG_M] = &cpu->m,       [REG_NCSF] = &cpu->ncsf,
        [REG_SALF] = &cpu->salf, [REG_MSFF] = &cpu->msff, [REG_CWMF] = &cpu->cwmf,
        [REG_VARF] = &cpu->varf};
    const Field pointers[] = {G_FIELD, H_FIELD, K_FIELD, V_FIELD};
    Field whole = {index == REG_C ? 2 : 0, registers[index].bits};
    if (plain[index])
        return (Location){NULL, plain[index], whole};
    if (index >= REG_G && index <= REG_V)
        return (Location){&cpu->pointers, NULL, pointers[index - REG_G]};
    return (Location){index == REG_A ? &cpu->a : index == REG_B ? &cpu->b : &cpu->x, NULL, whole};
}

static uint64_t get_register(const Vm *vm, unsigned cpu, unsigned index)
{
    Location at = locate(&((State *)vm->state)->cpu[cpu], index);
    return get(at.wide ? *at.wide : *at.narrow, at.field) << (index == REG_R ? 6 : 0);
}

static void set_register(Vm *vm, unsigned cpu, unsigned index, uint64_t value)
{
    Location at = locate(&((State *)vm->state)->cpu[cpu], index);
    if (at.wide)
        *at.wide = with(*at.wide, at.field, value);
    else
        *at.narrow = (uint32_t)with(*at.narrow, at.field, index == REG_R ? value >> 6 : value);
}

static void settle(Vm *vm)
{
    State *state = vm->state;
    for (Cpu *cpu = state->cpu; cpu < state->cpu + 2; cpu++) {
        cpu->a *= cpu->arof;
        cpu->b *= cpu->brof;
        cpu->p *= cpu->prof;
        cpu->x *= cpu->cwmf;
        cpu->m *= cpu->cwmf;
    }
}

static void event(Vm *vm, unsigned number)
{
    if (number == EVENT_TIMER)
        b5000_raise(vm->state, TIMER);
    else
        b5000_io_event(vm, number);
    b5000_deliver(vm);
}

static bool in_control(const Vm *vm, unsigned cpu)
{
    return !((const State *)vm->state)->cpu[cpu].ncsf;
}

static uint64_t key(const Vm *vm, unsigned cpu)
{
    return b5000_key_of(&((const State *)vm->state)->cpu[cpu]);
}

static void set_key(Vm *vm, unsigned cpu, uint64_t value)
{
    b5000_apply_key(&((State *)vm->state)->cpu[cpu], value);
}

static uint64_t movable_word(const Vm *vm, unsigned cpu, uint64_t key)
{
    uint64_t word = (key & PC_MASK) >> 2;
    (void)cpu;
    return word >= PROTECTED_WORDS && word < ((const State *)vm->state)->memory_words ? word
                                                                                      : UINT64_MAX;
}

static void change_places(Vm *vm, unsigned one, unsigned other)
{
    Cpu *cpu = ((State *)vm->state)->cpu, held = cpu[one];
    cpu[one] = cpu[other];
    cpu[other] = held;
}

static uint64_t key_at(const Vm *vm, unsigned cpu, uint64_t address)
{
    return (key(vm, cpu) & ~(uint64_t)PC_MASK) | (address << 2 & PC_MASK);
}

/* clang-format off */
#define MODEL(title, text, units_fitted, timing) { \
    .name = (title), .description = (text), .cycles_per_second = CYCLES_PER_SECOND, \
    .timing_version = (timing), .step_nanoseconds = 7, .memory_words = MEMORY_WORDS, .word_bits = 48, .spaces = &memory, \
    .timing_estimate = "no table of its operator times has been found", .handlers_take_turns = true, \
    .space_count = 1, .state_size = sizeof(State), .fields = fields, \
    .field_count = LENGTH(fields), .processor_count = 2, .quantum = 4096, .registers = registers, \
    .register_count = LENGTH(registers), .opcode_names = b5000_op_names, .opcode_count = OP_COUNT, \
    .interrupt_names = causes, .interrupt_count = LENGTH(causes), .guard_names = guard_names, .settings = settings, \
    .setting_count = LENGTH(settings), .units = b5000_units, .unit_count = (units_fitted), \
    .syntax = &b5000_syntax, .helpers = b5000_helpers, .helper_count = HELPER_COUNT, \
    .tables = burroughs_tables, .table_count = BURROUGHS_TABLE_COUNT, \
    .reset = reset, .configure = configure, .boot = b5000_load, .get_register = get_register, \
    .set_register = set_register, .settle = settle, .check_state = check_state, \
    .interpret = b5000_interpret, .event = event, .attention = b5000_attention, .key = key, \
    .in_control = in_control, .device_status = b5000_ready_units, .describe = b5000_describe, \
    .set_key = set_key, .place_mask = PC_MASK | KEY_CWMF, .key_at = key_at, \
    .movable_word = movable_word, .key_per_word = 4, \
    .job_mask = KEY_R, .jobless_mask = KEY_CWMF, .alike = {2, 0, change_places}, \
    .busiest = {STATE_PART(State, cpu[0].s), STATE_PART(State, cpu[0].f), \
                STATE_PART(State, cpu[0].a), STATE_PART(State, cpu[0].b)}, \
    .processor_stride = sizeof(Cpu), \
    .decode = b5000_decode, .lift = b5000_lift, .generate = b5000_generate}
/* clang-format on */

const Machine b5000_machine = MODEL("b5000", "Burroughs B5000 (1961)", UNIT_DKA, 2);
const Machine b5500_machine = MODEL("b5500", "Burroughs B5500 (1964)", UNIT_COUNT, 1);
