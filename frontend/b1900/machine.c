/* The machine, as the runtime sees it. */
#include "devices/unit.h"
#include "frontend/b1900/asm/mil.h"
#include "frontend/b1900/b1900.h"
#include "frontend/b1900/decode.h"
#include "frontend/b1900/exec/exec.h"
#include "frontend/b1900/io/io.h"
#include "frontend/b1900/io/panel.h"
#include "frontend/b1900/lift/lift.h"
#include "ir/idioms.h"

enum {
    WORDS_PER_KILOBYTE = 512,
    GENERATED_END = MEMORY + LOW_WORDS + 2,
    MEMORY_STEP = 32 /* kilobytes: MAXS has 18 zero bits */
};

/* clang-format off */
static const Space spaces[] = {{"memory", MEMORY, MOST_WORDS, WORD_BITS, 16, 4, 16, 5}};

static const UnitInfo units[UNIT_COUNT] = {
    {"SPO", "console, on channel 0", UNIT_CONSOLE, &charset_ebcdic, 0, 0, false, 0},
    {"CR", "card reader, on channel 1", UNIT_READER, &charset_ebcdic, 0, 0, false, 0},
    {"LP", "line printer, on channel 2", UNIT_PRINTER, &charset_ebcdic, 0, 0, false, 0},
    {"DK", "disk, on channel 3", UNIT_DISK, NULL, 8, 0, false, DISK_SECTORS * BUFFER_BYTES},
    {"CASSETTE", "the console's cassette", UNIT_PAPER_READER, NULL, 8, 0, false, 0},
};

enum { SETTING_MEMORY, SETTING_MTR, SETTING_SOURCE, SETTING_SWITCHES, SETTING_INTERRUPT,
       SETTING_STARTS, SETTING_PORTS, SETTING_FAULT_ADDRESS, SETTING_FAULT_BITS,
       SETTING_FAULT_CYCLE, SETTING_GROUP, SETTING_SELECT, SETTING_SINGLE_MICRO,
       SETTING_PROCESSORS, SETTING_SLAVE, SETTING_MASTER, SETTING_DISPLAY };

static const Setting settings[] = {
    {"memory", "kilobytes of memory, in steps of 32", 2048, 128, 2048, 0},
    {"mtr", "the MODE switch: 1 takes micros from the cassette", 0, 0, 1, 0},
    {"source", "the MICRO SOURCE switch: normal, memory, cache, frozen M", 0, 0, 3, 0},
    {"switches", "the 24 console switches", 0, 0, ALL, 16},
    {"interrupt", "the INTERRUPT switch", 0, 0, 1, 0},
    {"starts", "halts after which the operator presses START", 0, 0, ALL, 0},
    {"ports", "a bit for each port that is present; 0 means no host adapter", 1, 0, 0x3F, 16},
    {"fault_address", "the word that a memory fault strikes", 0, 0, A_MASK, 16},
    {"fault_bits", "which of its 22 bits are turned over", 0, 0, (1 << 22) - 1, 16},
    {"fault_cycle", "the clock at which that happens", 0, 0, INT64_MAX, 0},
    {"register_group", "the REGISTER GROUP switch", 0, 0, 15, 0},
    {"register_select", "the REGISTER SELECT switch; 6 is MEMORY", 0, 0, SELECT_MEMORY, 0},
    {"single_micro", "the SINGLE MICRO switch: halt after each", 0, 0, 1, 0},
    {"processors", "processors", 1, 1, 2, 0},
    {"slave", "the SLAVE switch: the second processor is on line", 1, 0, 1, 0},
    {"master", "the MASTER SELECT switch: 0 for processor A, 1 for B", 0, 0, 1, 0},
    {"display", "the DISPLAY switch: 0 for processor A, 1 for B", 0, 0, 1, 0},
};

static const Button buttons[] = {
    {"start", "also clears PERM and PERP", b1900_press_start},
    {"clear", "clears A, the error and interrupt registers, the cache and the controls",
     b1900_press_clear},
    {"interrupt", "turns the INTERRUPT switch on, or off", b1900_press_interrupt},
    {"mode", "turns the MODE switch from MTR to NORMAL, or back", b1900_press_mode},
    {"halt", "also shows the selected register in the lamps", b1900_show_register},
    {"load-switches", "the panel's LOAD: moves the switches to what is selected", b1900_press_load},
    {"inc", "steps A or FA to the next place in the cache or memory", b1900_press_inc},
    {"rewind", "rewinds the cassette", b1900_press_rewind},
};

#define FIELD(member, bits) STATE_FIELD(State, member, bits)
#define ADDED(member, bits) STATE_FIELD(State, member, bits, .optional = 1)
#define OF_SLAVE(member, bits) STATE_FIELD(System, slave.member, bits, .optional = 1)
#define CONTROL(member, bits) STATE_EACH(State, control, member, bits)
static const StateField fields[] = {
    STATE_ARRAY(State, general, 24), FIELD(fa, 24), FIELD(fb, 24), FIELD(br, 24), FIELD(lr, 24),
    FIELD(span, 24), FIELD(mode, 7), FIELD(carry, 1), FIELD(tas, 24), FIELD(top, 5),
    FIELD(ca, 4), FIELD(cb, 4), FIELD(cc, 4), FIELD(cd, 4), STATE_ARRAY(State, pad, 24),
    FIELD(a, 20), FIELD(pending, 16), FIELD(pad_busy, 1), FIELD(mssw, 2), FIELD(perm, 4),
    FIELD(perp, 3), FIELD(frozen, 1), FIELD(m, 16), FIELD(log, 24), FIELD(damaged, 21),
    FIELD(time_zero, 63), FIELD(incn, 4), FIELD(route, 10), FIELD(latch, 24), FIELD(command, 24),
    FIELD(responded, 63), CONTROL(status, 2), CONTROL(operation, 16), CONTROL(argument, 24),
    CONTROL(result, 24), CONTROL(position, 8), CONTROL(length, 8),
    STATE_EACH_ARRAY(State, control, buffer, 8), FIELD(mtr, 1), FIELD(motion, 2), FIELD(lamps, 24),
    FIELD(switches, 24), FIELD(interrupt_switch, 1), FIELD(source_switch, 2), FIELD(starts, 24),
    FIELD(words, 21), FIELD(ports, 6), FIELD(fault_address, 20), FIELD(fault_bits, 22),
    ADDED(register_group, 4), ADDED(register_select, 3), ADDED(single_micro, 1), ADDED(dual, 1),
    ADDED(slave_off_line, 1), ADDED(b_is_master, 1), ADDED(displays_b, 1),
    STATE_ARRAY(System, slave.general, 24, .optional = 4),
    STATE_ARRAY(System, slave.pad, 24, .optional = PAD_WORDS),
    OF_SLAVE(fa, 24), OF_SLAVE(fb, 24), OF_SLAVE(br, 24), OF_SLAVE(lr, 24), OF_SLAVE(span, 24),
    OF_SLAVE(mode, 7), OF_SLAVE(carry, 1), OF_SLAVE(tas, 24), OF_SLAVE(top, 5), OF_SLAVE(ca, 4),
    OF_SLAVE(cb, 4), OF_SLAVE(cc, 4), OF_SLAVE(cd, 4), OF_SLAVE(a, 20), OF_SLAVE(pending, 16),
    OF_SLAVE(pad_busy, 1), OF_SLAVE(mssw, 2), OF_SLAVE(perm, 4), OF_SLAVE(perp, 3),
    OF_SLAVE(frozen, 1), OF_SLAVE(m, 16), OF_SLAVE(time_zero, 63), OF_SLAVE(incn, 4),
    OF_SLAVE(command, 24), OF_SLAVE(responded, 63), OF_SLAVE(motion, 2),
};

/* Those of the matrix, then three that are not in it, then the scratchpad. */
#define SHOWN(ROW) \
    ROW(X, 24) ROW(Y, 24) ROW(T, 24) ROW(L, 24) ROW(A, 24) ROW(FA, 24) ROW(FB, 24) ROW(CP, 8) \
    ROW(BR, 24) ROW(LR, 24) ROW(TAS, 24) ROW(M, 16) ROW(CA, 4) ROW(CB, 4) ROW(CC, 4) ROW(CD, 4) \
    ROW(MSSW, 4) ROW(PERM, 4) ROW(PERP, 3) ROW(INCN, 4) ROW(CSW, 24) ROW(TIME, 24)
#define INFO(name, bits) {#name, bits, 16, ((bits) + 3) / 4},
#define NUMBER(name, bits) R_##name,
#define PAD(side) \
    INFO(S0##side, 24) INFO(S1##side, 24) INFO(S2##side, 24) INFO(S3##side, 24) \
    INFO(S4##side, 24) INFO(S5##side, 24) INFO(S6##side, 24) INFO(S7##side, 24) \
    INFO(S8##side, 24) INFO(S9##side, 24) INFO(S10##side, 24) INFO(S11##side, 24) \
    INFO(S12##side, 24) INFO(S13##side, 24) INFO(S14##side, 24) INFO(S15##side, 24)
static const Reg shown[] = {SHOWN(NUMBER)};
static const RegisterInfo registers[] = {
    SHOWN(INFO) INFO(LAMPS, 24) INFO(ROUTE, 10) INFO(INTERRUPT, 1) PAD(A) PAD(B)};
enum { SHOWN_LAMPS = LENGTH(shown), SHOWN_ROUTE, SHOWN_INTERRUPT, SHOWN_PAD };
/* clang-format on */

static const char *const guard_names[] = {
#define GUARD IR_GUARD_LISTED
#include "frontend/b1900/lift/guards.def"
#undef GUARD
    NULL};

static void turn_switch(Vm *vm, unsigned setting, uint32_t value)
{
    State *s = master_of(vm);
    /* clang-format off */
    switch (setting) {
    case SETTING_GROUP:        s->register_group = value; break;
    case SETTING_SELECT:       s->register_select = value; break;
    case SETTING_SINGLE_MICRO: s->single_micro = value; break;
    case SETTING_PROCESSORS:   s->dual = value > 1; break;
    case SETTING_SLAVE:        s->slave_off_line = !value; break;
    case SETTING_MASTER:       s->b_is_master = value; break;
    default:                   s->displays_b = value; break;
    }
    /* clang-format on */
    if (!s->dual || s->slave_off_line)
        vm_set_running(vm, SLAVE, false);
    if (vm->core.stopped)
        b1900_show_register(vm);
}

static bool configure(Vm *vm, unsigned setting, uint64_t value, Error *error)
{
    State *s = master_of(vm);
    uint32_t *const places[] = {
        &s->words,  &s->mtr,   &s->source_switch, &s->switches,  &s->interrupt_switch,
        &s->starts, &s->ports, &s->fault_address, &s->fault_bits};
    if (setting == SETTING_MEMORY && value % MEMORY_STEP)
        return error_set(error, "memory must be a multiple of %d kilobytes", MEMORY_STEP);
    if (setting > SETTING_FAULT_CYCLE)
        turn_switch(vm, setting, (uint32_t)value);
    else if (setting != SETTING_FAULT_CYCLE)
        *places[setting] = (uint32_t)value * (setting == SETTING_MEMORY ? WORDS_PER_KILOBYTE : 1);
    if (setting == SETTING_FAULT_CYCLE ||
        (setting == SETTING_FAULT_BITS && vm->core.due[EVENT_FAULT] == VM_NEVER))
        vm_schedule(vm, EVENT_FAULT, setting == SETTING_FAULT_CYCLE ? value : 0);
    update_spans(vm);
    b1900_raise_levels(vm);
    return true;
}

static void reset(Vm *vm)
{
    for (unsigned i = 0; i < SETTING_FAULT_ADDRESS; i++)
        configure(vm, i, settings[i].initial, NULL);
    vm_schedule(vm, EVENT_TIMER, TIMER_CLOCKS);
}

static uint32_t *place_of(const Vm *vm, unsigned index)
{
    State *s = master_of(vm);
    return index == SHOWN_LAMPS       ? &s->lamps
           : index == SHOWN_ROUTE     ? &s->route
           : index == SHOWN_INTERRUPT ? &s->interrupt_switch
                                      : &state_of(vm)->pad[index - SHOWN_PAD];
}

static uint64_t get_register(const Vm *vm, unsigned cpu, unsigned index)
{
    select_processor(vm, cpu);
    uint32_t value = index < LENGTH(shown) ? b1900_peek(vm, shown[index]) : *place_of(vm, index);
    select_processor(vm, MASTER);
    return value;
}

static void set_register(Vm *vm, unsigned cpu, unsigned index, uint64_t value)
{
    select_processor(vm, cpu);
    if (index < LENGTH(shown))
        b1900_poke(vm, shown[index], (uint32_t)value);
    else
        *place_of(vm, index) = (uint32_t)value;
    select_processor(vm, MASTER);
    if (index == SHOWN_INTERRUPT)
        b1900_raise_levels(vm);
}

static bool all_fit(const uint64_t *words, size_t count, unsigned bits)
{
    uint64_t any = 0;
    for (size_t i = 0; i < count; i++)
        any |= words[i];
    return !(any >> bits);
}

static bool check_state(const Vm *vm, Error *error)
{
    const State *s = master_of(vm);
    uint32_t damaged = 0;
    for (uint32_t i = 0; s->damaged && i < MOST_WORDS; i++)
        damaged += b1900_syndrome(vm, i) != 0;
    bool valid = s->words >= LOW_WORDS && s->words <= MOST_WORDS && damaged == s->damaged &&
                 s->register_select <= SELECT_MEMORY &&
                 (s->dual || !vm->core.processor[SLAVE].running) &&
                 all_fit(vm->memory + MEMORY, MOST_WORDS, WORD_BITS);
    for (unsigned i = MASTER; i <= SLAVE; i++) {
        const uint64_t *own = vm->memory + base_of(i);
        const State *processor = processor_of(vm, i);
        valid &= (i >= fitted_processors(vm) || processor->span == find_span(processor, s)) &&
                 all_fit(own + TAGS, CACHE_BLOCKS, 9) &&
                 all_fit(own + MICROS, CACHE_MICROS, WORD_BITS) &&
                 all_fit(own + STACK, STACK_WORDS, WIDTH);
    }
    for (unsigned i = 0; i < CHANNELS; i++)
        valid &=
            s->control[i].position <= s->control[i].length && s->control[i].length <= BUFFER_BYTES;
    return valid || error_set(error, "the memory, the cache or a control is in no possible state");
}

static void event(Vm *vm, unsigned number)
{
    State *s = master_of(vm);
    if (number == EVENT_TIMER)
        for (unsigned i = 0; i < fitted_processors(vm); i++)
            processor_of(vm, i)->cc |= CC_TIMER;
    else if (number == EVENT_LEVELS)
        b1900_raise_levels(vm);
    else if (number == EVENT_FAULT && s->fault_address < s->words)
        b1900_damage(vm, s->fault_address, s->fault_bits);
    else if (number - EVENT_CONTROL < CHANNELS)
        b1900_complete(vm, number - EVENT_CONTROL);
}

static void attention(Vm *vm, unsigned unit)
{
    const State *s = master_of(vm);
    if (unit == UNIT_SPO && s->control[unit].status == STATUS_WAITING)
        vm_schedule(vm, EVENT_CONTROL + unit, vm_cycles(vm));
}

static uint64_t key(const Vm *vm, unsigned cpu)
{
    const State *s = processor_of(vm, cpu);
    return s->a | placed(KEY_UNADDRESSED, s->mtr || s->frozen) |
           placed(KEY_SOURCE, micro_source(s)) | placed(KEY_PAD_BUSY, s->pad_busy) |
           placed(KEY_OPEN, !s->br && s->span >= open_end(master_of(vm)->words)) |
           placed(KEY_PENDING, s->pending);
}

static void set_key(Vm *vm, unsigned cpu, uint64_t value)
{
    State *s = processor_of(vm, cpu);
    s->a = get32(value, KEY_A);
    s->pad_busy = get32(value, KEY_PAD_BUSY);
    s->pending = get32(value, KEY_PENDING);
}

/* A literal's second micro, and the rest of a cache block, must be installed too. */
static uint64_t movable_word(const Vm *vm, unsigned cpu, uint64_t key)
{
    uint64_t a = get(key, KEY_A);
    (void)cpu;
    return !get(key, KEY_UNADDRESSED) && a + 2 * BLOCK_MICROS < master_of(vm)->words ? MEMORY + a
                                                                                     : UINT64_MAX;
}

static uint64_t key_at(const Vm *vm, unsigned cpu, uint64_t address)
{
    (void)vm, (void)cpu;
    return address & A_MASK;
}

const Machine b1900_machine = {.name = "b1900",
                               .description = "Burroughs B1900 (1980)",
                               .cycles_per_second = CLOCKS_PER_SECOND,
                               .timing_version = 1,
                               .timing_estimate = "not all its micros' times are known",
                               .step_nanoseconds = 6,
                               .memory_words = ARRAY_WORDS,
                               .optional_words = ARRAY_WORDS - SLAVE_BASE,
                               .word_bits = SYNDROME_BITS * SYNDROMES_PER_WORD,
                               .spaces = spaces,
                               .space_count = LENGTH(spaces),
                               .state_size = sizeof(System),
                               .fields = fields,
                               .field_count = LENGTH(fields),
                               .processor_count = 2,
                               .fitted_processors = fitted_processors,
                               .quantum = 1024,
                               .registers = registers,
                               .register_count = LENGTH(registers),
                               .opcode_names = b1900_op_names,
                               .opcode_count = LENGTH(b1900_op_names),
                               .guard_names = guard_names,
                               .settings = settings,
                               .setting_count = LENGTH(settings),
                               .buttons = buttons,
                               .button_count = LENGTH(buttons),
                               .units = units,
                               .unit_count = UNIT_COUNT,
                               .syntax = &mil_syntax,
                               .helpers = b1900_helpers,
                               .helper_count = HELPER_COUNT,
                               .reset = reset,
                               .configure = configure,
                               .start = b1900_start_slave,
                               .boot = b1900_boot,
                               .boot_medium = b1900_boot_medium,
                               .get_register = get_register,
                               .set_register = set_register,
                               .check_state = check_state,
                               .interpret = b1900_interpret,
                               .event = event,
                               .attention = attention,
                               .device_status = b1900_device_status,
                               .describe = b1900_describe,
                               .key = key,
                               .set_key = set_key,
                               .place_mask = 2 * MOST_WORDS - 1,
                               .key_at = key_at,
                               .movable_word = movable_word,
                               .key_per_word = 1,
                               .movable_slowness = 4,
                               .decode = b1900_decode,
                               .lift = b1900_lift,
                               .busiest = {STATE_PART(State, general[X]),
                                           STATE_PART(State, general[Y]),
                                           STATE_PART(State, general[T]), STATE_PART(State, fa)},
                               .processor_stride = offsetof(System, slave),
                               .generate = b1900_generate,
                               .generated_words = SLAVE_BASE + STACK + STACK_WORDS,
                               .generated_gap = {GENERATED_END, SLAVE_BASE - GENERATED_END}};
