/* The machine, as the runtime sees it. */
#include "frontend/b7700/asm/syntax.h"
#include "frontend/b7700/b7700.h"
#include "frontend/b7700/exec/exec.h"
#include "frontend/b7700/io/io.h"
#include "frontend/b7700/lift/lift.h"
#include "frontend/b7700/settings.h"

#include <string.h>

/* clang-format off */
#define FURTHER (PROCESSORS - BASIC_PROCESSORS)
#define EACH_CPU(member, bits) STATE_EACH(State, cpu, member, bits, .optional = FURTHER)
#define EACH_CPU_ARRAY(member, bits) \
    STATE_EACH_ARRAY(State, cpu, member, bits, .optional = FURTHER * STATE_LENGTH(Cpu, member))
#define EACH_IOM(member, bits) STATE_EACH(State, iom, member, bits, .optional = IOMS - 1)
/* Snapshots know the jobs by these names. */
#define EACH_JOB(member, width) \
    {"iom.job." #member, offsetof(State, units.job) + offsetof(Job, member), \
     sizeof STATE_MEMBER(Job, member), 1, UNIT_COUNT, sizeof(Job), .bits = (width), \
     .optional = UNIT_COUNT - BASIC_UNITS}
#define OPTIONAL_EACH(array, member, bits) \
    STATE_EACH(State, array, member, bits, .optional = STATE_LENGTH(State, array))
#define OPTIONAL(member, bits) STATE_FIELD(State, member, bits, .optional = 1)
static const StateField fields[] = {
    EACH_CPU(pc, 23), EACH_CPU(pbr, 20), EACH_CPU(s, 20), EACH_CPU(f, 20), EACH_CPU(bosr, 20),
    EACH_CPU(losr, 20), EACH_CPU(snr, 10), EACH_CPU(limit, 21), EACH_CPU(ll, 5), EACH_CPU(mode, 3),
    EACH_CPU(control_mode, 3), EACH_CPU(wait, 3), EACH_CPU(ignoring_parity, 1),
    EACH_CPU(overflowed, 1), EACH_CPU(status, 48), EACH_CPU(faults, CAUSE_COUNT),
    EACH_CPU(mask, CAUSE_COUNT), EACH_CPU(fail, 48), EACH_CPU_ARRAY(d, 20),
    EACH_CPU_ARRAY(pointer, 20), EACH_CPU_ARRAY(increment, 20), EACH_CPU(length, 20),
    EACH_CPU_ARRAY(spare, 20), STATE_EACH_ARRAY(State, cpu, pair, PAIR_BITS, .incidental = true),
    EACH_IOM(home, 20), EACH_IOM(table, 20), EACH_IOM(heads, 20), EACH_IOM(status_queue, 20),
    EACH_IOM(busy_channels, 32), EACH_IOM(reserved_channels, 32), EACH_IOM(tries, 6),
    EACH_IOM(caller, 3), EACH_IOM(loading, 5), EACH_IOM(inhibited, 1),
    OPTIONAL_EACH(iom, finishing_links, 1), OPTIONAL_EACH(iom, optimiser_on, 1),
    OPTIONAL_EACH(iom, optimiser_queue, 8),
    EACH_JOB(busy, 1), EACH_JOB(synchronous, 1), EACH_JOB(channel, 5), EACH_JOB(iocb, 20),
    EACH_JOB(buffer, 51), EACH_JOB(iocw, 51), EACH_JOB(cdl, 51), EACH_JOB(tries, 6),
    OPTIONAL_EACH(units.job, iom, 3),
    OPTIONAL_EACH(units.pack, cylinder, 9), OPTIONAL_EACH(units.pack, used, 1),
    OPTIONAL_EACH(units.pack, off_line, 1), OPTIONAL_EACH(units.pack, waiting, 8),
    OPTIONAL_EACH(units.pack, iom, 3), OPTIONAL(units.pack_pattern, 16),
    OPTIONAL(units.optimiser.count, 6),
    STATE_ARRAY(State, units.optimiser.stack, 48, .optional = OPTIMISER_WORDS),
    OPTIONAL(switches.terminals, 4), OPTIONAL(switches.optimiser, 1), OPTIONAL(switches.stop_code, 8),
    OPTIONAL(switches.load_segment, 6), OPTIONAL(switches.load_processor, 3),
    OPTIONAL(switches.load_iom, 3), OPTIONAL(switches.further_ioms, 3),
    OPTIONAL(switches.presence_chart, 1),
    STATE_EACH(State, module, limits, 16), STATE_EACH(State, module, inhibits, 8),
    STATE_EACH(State, module, fail, 48),
    STATE_FIELD(State, memory_words, 21), STATE_FIELD(State, processors, 3),
    STATE_FIELD(State, conditional_halt, 1), STATE_FIELD(State, fail_address, 20),
    STATE_FIELD(State, fail_kind, 2), STATE_FIELD(State, fail_bit, 6),
    STATE_FIELD(State, time_offset, 36),
};

enum { R_PBR, R_PIR, R_PSR, R_S, R_F, R_BOSR, R_LOSR, R_SNR, R_LL, R_PDR, R_FLAGS, R_CONTROL, R_CM,
       R_IMR, R_IFR, R_D0 };

#define D(n) {"D" #n, 20, 16, 5}
static const RegisterInfo registers[] = {
    {"PBR", 20, 16, 5}, {"PIR", 13, 16, 4}, {"PSR", 3, 16, 1}, {"S", 20, 16, 5}, {"F", 20, 16, 5},
    {"BOSR", 20, 16, 5}, {"LOSR", 20, 16, 5}, {"SNR", 10, 16, 3}, {"LL", 5, 16, 2},
    {"PDR", 14, 16, 4}, {"FLAGS", 5, 16, 2}, {"CONTROL", 1, 16, 1}, {"CM", 3, 16, 1},
    {"IMR", CAUSE_COUNT, 16, 11}, {"IFR", CAUSE_COUNT, 16, 11},
    D(0), D(1), D(2), D(3), D(4), D(5), D(6), D(7), D(8), D(9), D(10), D(11), D(12), D(13), D(14),
    D(15), D(16), D(17), D(18), D(19), D(20), D(21), D(22), D(23), D(24), D(25), D(26), D(27), D(28),
    D(29), D(30), D(31),
};
/* clang-format on */

static const Space memory = {"mem", 0, MEMORY_WORDS, 51, 16, 13, 16, 5};

static const char *const guard_names[] = {
#define GUARD IR_GUARD_LISTED
#include "frontend/b7700/lift/guards.def"
#undef GUARD
    NULL};

static unsigned fitted_processors(const Vm *vm)
{
    return described_processors(vm->state);
}

static void reset(Vm *vm)
{
    State *state = vm->state;
    state->memory_words = MEMORY_WORDS;
    state->processors = 1;
    b7700_clear_modules(state);
    b7700_clear(vm, 1);
}

static uint32_t *address_register(Cpu *cpu, unsigned index)
{
    uint32_t *const plain[] = {&cpu->s, &cpu->f, &cpu->bosr, &cpu->losr, &cpu->snr};
    return index >= R_D0                    ? &cpu->d[index - R_D0]
           : index >= R_S && index <= R_SNR ? plain[index - R_S]
                                            : NULL;
}

static Field status_field(unsigned index)
{
    return index == R_PDR ? SEGMENT : index == R_FLAGS ? FIELD(47, 5) : FIELD(19, 1);
}

static uint64_t get_register(const Vm *vm, unsigned which, unsigned index)
{
    Cpu *cpu = &((State *)vm->state)->cpu[which];
    Word place = place_fields(cpu->pbr, cpu->pc);
    const uint64_t values[] = {
        [R_PBR] = cpu->pbr,   [R_PIR] = get(place, PIR),  [R_PSR] = get(place, PSR),
        [R_LL] = cpu->ll,     [R_CM] = cpu->control_mode, [R_IMR] = cpu->mask,
        [R_IFR] = cpu->faults};
    if (address_register(cpu, index))
        return *address_register(cpu, index);
    return index >= R_PDR && index <= R_CONTROL ? get(cpu->status, status_field(index))
                                                : values[index];
}

static void set_register(Vm *vm, unsigned which, unsigned index, uint64_t value)
{
    Cpu *cpu = &((State *)vm->state)->cpu[which];
    uint32_t narrow = (uint32_t)value, place[] = {cpu->pbr, (cpu->pc >> 3) - cpu->pbr, cpu->pc & 7};
    if (index <= R_PSR) {
        place[index] = narrow;
        cpu->pbr = place[R_PBR];
        cpu->pc = pc_at(place[R_PBR], place[R_PIR], place[R_PSR]);
    } else if (address_register(cpu, index)) {
        *address_register(cpu, index) = narrow;
    } else if (index == R_LL || index == R_CM) {
        *(index == R_LL ? &cpu->ll : &cpu->control_mode) = (uint8_t)value;
    } else if (index >= R_IMR) {
        *(index == R_IMR ? &cpu->mask : &cpu->faults) = value;
    } else {
        cpu->status = with(cpu->status, status_field(index), value);
    }
}

static bool check_state(const Vm *vm, Error *error)
{
    const State *state = vm->state;
    bool valid = state->memory_words <= MEMORY_WORDS && state->processors >= 1 &&
                 state->processors + fitted_ioms(state) <= REQUESTORS;
    for (unsigned i = 0; i < PROCESSORS; i++)
        valid &= (state->cpu[i].pc & 7) <= 5 && state->cpu[i].limit <= MEMORY_WORDS;
    bool units_valid =
        state->units.optimiser.count <= OPTIMISER_WORDS && state->switches.terminals <= TERMINALS;
    for (unsigned i = 0; i < UNIT_COUNT; i++)
        units_valid &= state->units.job[i].iom < IOMS;
    for (unsigned i = 0; i < PACKS; i++)
        units_valid &= state->units.pack[i].iom < IOMS;
    if (!units_valid)
        return error_set(error, "the input/output module is in no possible state");
    return valid || error_set(error, "a processor is in no possible state");
}

static void event(Vm *vm, unsigned number)
{
    State *state = vm->state;
    if (is_iom_event(number)) {
        b7700_io_event(vm, number);
        return;
    }
    for (unsigned cpu = 0; cpu < state->processors; cpu++)
        if (number == timer_event(cpu))
            state->cpu[cpu].faults |= BIT(INTERVAL_TIMER);
    for (unsigned cpu = 0; cpu < state->processors; cpu++)
        b7700_deliver(vm, cpu);
}

static void explain(const Vm *vm, char *text, size_t size)
{
    static const char *const waits[] = {
        [WAIT_IDLE] = "is idle", [WAIT_PAUSE] = "has paused", [WAIT_STOPPED] = "has stopped"};
    const State *state = vm->state;
    for (unsigned i = 0; i < state->processors; i++) {
        const Cpu *cpu = &state->cpu[i];
        size_t used = strlen(text);
        if (cpu->wait < LENGTH(waits) && waits[cpu->wait])
            snprintf(text + used, size - used, "%sprocessor %u %s before %05X:%u", used ? "\n" : "",
                     i + 1, waits[cpu->wait], cpu->pc >> 3, cpu->pc & 7);
    }
}

static void press_start(Vm *vm)
{
    State *state = vm->state;
    for (unsigned i = 0; i < state->processors; i++) {
        if (state->cpu[i].wait == WAIT_STOPPED) {
            state->cpu[i].wait = WAIT_NONE;
            b7700_deliver(vm, i);
        }
    }
}

static const Button buttons[] = {{"start", "goes on after HALT or STOP", press_start}};

static bool in_control(const Vm *vm, unsigned cpu)
{
    return ((const State *)vm->state)->cpu[cpu].status & CONTROL_STATE;
}

static uint64_t key(const Vm *vm, unsigned which)
{
    const State *state = vm->state;
    const Cpu *cpu = &state->cpu[which];
    return cpu->pc | (cpu->status & CONTROL_STATE ? KEY_CONTROL_STATE : 0) |
           (cpu->limit != state->memory_words ? KEY_LIMITED : 0) | placed(KEY_LEVEL, cpu->ll) |
           placed(KEY_MODE, cpu->mode) | placed(KEY_PBR, cpu->pbr) |
           (cpu->f == cpu->d[cpu->ll] ? KEY_AT_FRAME : 0) | (has_room(cpu) ? KEY_ROOMY : 0);
}

static void set_key(Vm *vm, unsigned which, uint64_t value)
{
    Cpu *cpu = &((State *)vm->state)->cpu[which];
    cpu->pc = get32(value, KEY_PC);
    cpu->ll = (uint8_t)get(value, KEY_LEVEL);
    cpu->mode = (uint8_t)get(value, KEY_MODE);
    cpu->pbr = get32(value, KEY_PBR);
}

static uint64_t movable_word(const Vm *vm, unsigned cpu, uint64_t key)
{
    uint64_t word = get(key, KEY_PC) >> 3;
    (void)cpu;
    return !(key & KEY_LIMITED) && word < ((const State *)vm->state)->memory_words ? word
                                                                                   : UINT64_MAX;
}

static void change_places(Vm *vm, unsigned one, unsigned other)
{
    Cpu *cpu = ((State *)vm->state)->cpu, held = cpu[one];
    cpu[one] = cpu[other];
    cpu[other] = held;
}

/* Code is listed as it would run at level 2 or 3, unless a program is running at another. */
static uint64_t key_at(const Vm *vm, unsigned cpu, uint64_t address)
{
    uint64_t now = with(with(key(vm, cpu), KEY_PC, address << 3), KEY_MODE, 0);
    now &= ~vm->machine->hint_mask;
    return get(now, KEY_LEVEL) ? now : with(now, KEY_LEVEL, 2);
}

const Machine b7700_machine = {
    .name = "b7700",
    .description = "Burroughs B7700 (1973)",
    .cycles_per_second = CYCLES_PER_SECOND,
    .timing_version = 2,
    .timing_estimate = "its manual gives no operator times",
    .step_nanoseconds = 14,
    .memory_words = MEMORY_WORDS,
    .word_bits = 51,
    .spaces = &memory,
    .space_count = 1,
    .state_size = sizeof(State),
    .fields = fields,
    .field_count = LENGTH(fields),
    .processor_count = PROCESSORS,
    .fitted_processors = fitted_processors,
    .quantum = 4096,
    .registers = registers,
    .register_count = LENGTH(registers),
    .opcode_names = b7700_op_names,
    .opcode_count = OP_MINS,
    .interrupt_names = b7700_causes,
    .interrupt_count = CAUSE_COUNT,
    .guard_names = guard_names,
    .settings = b7700_settings,
    .setting_count = SETTING_COUNT,
    .units = b7700_units,
    .unit_count = UNIT_COUNT,
    .syntax = &b7700_syntax,
    .helpers = b7700_helpers,
    .helper_count = HELPER_COUNT,
    .tables = burroughs_tables,
    .table_count = BURROUGHS_TABLE_COUNT,
    .reset = reset,
    .configure = b7700_configure,
    .boot = b7700_load,
    .boot_medium = b7700_boot_medium,
    .get_register = get_register,
    .set_register = set_register,
    .check_state = check_state,
    .interpret = b7700_interpret,
    .event = event,
    .attention = b7700_attention,
    .explain = explain,
    .in_control = in_control,
    .describe = b7700_describe,
    .buttons = buttons,
    .button_count = LENGTH(buttons),
    .key = key,
    .set_key = set_key,
    .place_mask = (1 << 23) - 1,
    .hint_mask = KEY_AT_FRAME | KEY_ROOMY,
    .key_at = key_at,
    .movable_word = movable_word,
    /* The PC and the PBR both move. */
    .key_per_word = 8 + (UINT64_C(1) << 31),
    .decode = b7700_decode,
    .lift = b7700_lift,
    .busiest = {STATE_PART(State, cpu[0].s), STATE_PART(State, cpu[0].f)},
    .processor_stride = sizeof(Cpu),
    .alike = {PROCESSORS, 0, change_places},
    .generate = b7700_generate,
    .generated_words = 1 << PAGE_SHIFT};
