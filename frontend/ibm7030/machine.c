/* The machine, as the runtime sees it. */
#include "frontend/ibm7030/ibm7030.h"
#include "frontend/ibm7030/io/exchange.h"
#include "ir/idioms.h"

enum {
    GENERATED_WORDS = 1024
};

static const Space spaces[] = {{"core", 0, MAX_WORDS, 64, 16, 16, 8, 6}};

/* clang-format off */
#define TAPE(name) {name, "729 IV magnetic tape", UNIT_TAPE, NULL, 6, 48, false, 0}
#define TAPES(c) TAPE(c "0"), TAPE(c "1"), TAPE(c "2"), TAPE(c "3"), \
                 TAPE(c "4"), TAPE(c "5"), TAPE(c "6"), TAPE(c "7")
static const UnitInfo units[UNIT_COUNT] = {
    TAPES("TA"), TAPES("TB"),
    {"CR", "7503 card reader", UNIT_READER, &ibm7030_characters, 0, 0, false, 0},
    {"CP", "7553 card punch", UNIT_PUNCH, &ibm7030_characters, 0, 0, false, 0},
    {"LP", "1403 printer", UNIT_PRINTER, &ibm7030_characters, 0, 0, false, 0},
    {"CONSOLE", "7152 operator's console", UNIT_CONSOLE, &ibm7030_characters, 0, 0, false, 0},
    {"DK", "7303 disk", UNIT_DISK, NULL, 64, 0, false, SECTORS * SECTOR_WORDS},
};

enum { SETTING_MEMORY, SETTING_MAINTENANCE, SETTING_SWITCHES, SETTING_DIGITS, SETTING_TOGGLES,
       SETTING_KEYS_ON, SETTING_KEYS_OFF, SETTING_POTENTIOMETER,
       SETTING_REPORTS = SETTING_POTENTIOMETER + POTENTIOMETERS, SETTING_OVERFLOW, SETTING_FORMS };

static const Setting settings[] = {
    {"memory", "words of core storage", MAX_WORDS, GENERATED_WORDS, MAX_WORDS, 0},
    {"maintenance", "maintenance mode, with error injection allowed", 0, 0, 1, 0},
    {"switches", "the maintenance bits of word 4", 0, 0, UINT64_MAX, 16},
    {"digits", "the console's 16 numerical switches", UINT64_MAX, 0, UINT64_MAX, 16},
    {"toggles", "the console's 32 binary switches", 0, 0, UINT32_MAX, 16},
    {"keys_on", "the console's binary keys that hold their lights on", 0, 0, UINT64_MAX, 16},
    {"keys_off", "those that hold their lights off", 0, 0, UINT64_MAX, 16},
    {"potentiometer1", "the console's first digital potentiometer", 0, 0, 127, 0},
    {"potentiometer2", "its second", 0, 0, 127, 0},
    {"potentiometer3", "its third", 0, 0, 127, 0},
    {"reports", "the printer's selection keys: 1, 2, 4 and 8 for reports 1 to 4", 0, 0, 15, 0},
    {"overflow", "printer switch: channel 12 restores the carriage", 0, 0, 1, 0},
    {"forms", "forms left in the printer; 0 never runs out", 0, 0, UINT32_MAX, 0},
};

#define ADDED(member, bits) STATE_FIELD(State, member, bits, .optional = 1)
static const StateField fields[] = {
    STATE_ARRAY(State, value, 25), STATE_ARRAY(State, count, 18), STATE_ARRAY(State, refill, 18),
    STATE_ARRAY(State, index_flags, 3), STATE_FIELD(State, fraction, 48),
    STATE_FIELD(State, right, 64), STATE_FIELD(State, exponent, 12), STATE_FIELD(State, nibble, 4),
    STATE_FIELD(State, zones, 4), STATE_FIELD(State, negative, 1), STATE_FIELD(State, flags, 3),
    STATE_FIELD(State, left_zeros, 7), STATE_FIELD(State, all_ones, 7),
    STATE_FIELD(State, indicators, 64), STATE_FIELD(State, result, 64),
    STATE_FIELD(State, last_value, 26), STATE_FIELD(State, last_count, 18),
    STATE_FIELD(State, last_flags, 3), STATE_FIELD(State, result_sign, 5),
    STATE_FIELD(State, data_flags, 3), STATE_FIELD(State, to_memory, 1),
    STATE_FIELD(State, zero_multiply, 1), STATE_FIELD(State, index_order, 28),
    STATE_ARRAY(State, order, 1), STATE_FIELD(State, mask, 64), STATE_FIELD(State, bounds, 64),
    STATE_ARRAY(State, held, 64), STATE_FIELD(State, table, 18),
    STATE_FIELD(State, channel_address, 7), STATE_FIELD(State, lead, 7),
    STATE_FIELD(State, enabled, 1), STATE_FIELD(State, inserted, 1), STATE_FIELD(State, ic, 19),
    STATE_FIELD(State, insertion, 19), STATE_FIELD(State, clock, 36),
    STATE_FIELD(State, interval, 19), STATE_FIELD(State, faults, 19), STATE_FIELD(State, words, 19),
    STATE_FIELD(State, maintenance, 1), STATE_FIELD(State, switches, 64),
    STATE_FIELD(State, digits, 64), STATE_FIELD(State, toggles, 32),
    STATE_EACH(State, channel, control, 64), STATE_EACH(State, channel, status, 6),
    STATE_EACH(State, channel, ending, 6), STATE_EACH(State, channel, stage, 2),
    STATE_EACH(State, channel, op, 7), STATE_EACH(State, channel, quiet, 1),
    STATE_EACH(State, channel, drive, 3), STATE_EACH(State, channel, ecc, 1),
    STATE_EACH(State, channel, even, 1), STATE_EACH(State, channel, sparse, 8),
    STATE_EACH(State, channel, rewinding, 8), STATE_EACH(State, channel, argument, 18),
    STATE_FIELD(State, load_word, 64), STATE_FIELD(State, lights, 64),
    STATE_FIELD(State, reports, CHANNELS), STATE_FIELD(State, sector, 13),
    STATE_FIELD(State, loading, 4),
    STATE_EACH(State, channel, end_removed, 8, .optional = CHANNELS),
    ADDED(rolling, 1), ADDED(keys_on, 64), ADDED(keys_off, 64), ADDED(display, 64),
    ADDED(lamps, 32), STATE_ARRAY(State, potentiometers, 7, .optional = POTENTIOMETERS),
    ADDED(erased, 1), ADDED(console_stopped, 1), ADDED(report_keys, 4), ADDED(overflow, 1),
    ADDED(out_of_forms, 1), ADDED(forms, 32),
};
/* clang-format on */

static void press_signal(Vm *vm)
{
    ibm7030_attention(vm, UNIT_TYPEWRITER);
}

static const Button buttons[] = {
    {"signal", "the console's channel signal", press_signal},
    {"erase", "ends the console's next message with the erase key", ibm7030_press_erase},
    {"not-ready", "takes the console out of the program's reach", ibm7030_press_not_ready},
    {"ready", "gives it back", ibm7030_press_ready}};

static const RegisterInfo registers[] = {{"IC", 19, 8, 7}, {"ENABLED", 1, 8, 1}};

/* Floating point shares mnemonics with VFL, so its names have a data description. */
static const char *const opcode_names[OP_COUNT] = {
    "invalid",
#define OP(name, mnemonic, class, code, time, flags)                                               \
    CLASS_##class == CLASS_FLOAT ? mnemonic "(N)" : (mnemonic),
#include "frontend/ibm7030/opcodes.def"
#undef OP
};

static const char *const guard_names[] = {
#define GUARD IR_GUARD_LISTED
#include "frontend/ibm7030/lift/guards.def"
#undef GUARD
    NULL};

static bool configure(Vm *vm, unsigned setting, uint64_t value, Error *error)
{
    State *s = vm->state;
    (void)error;
    if (setting == SETTING_MEMORY)
        s->words = (uint32_t)value;
    else if (setting == SETTING_MAINTENANCE)
        s->maintenance = (uint8_t)value;
    else if (setting == SETTING_SWITCHES)
        s->switches = value;
    else if (setting == SETTING_DIGITS)
        s->digits = value;
    else if (setting == SETTING_TOGGLES)
        s->toggles = value;
    else if (setting == SETTING_KEYS_ON || setting == SETTING_KEYS_OFF)
        ibm7030_latch_keys(s, setting == SETTING_KEYS_ON, value);
    else if (setting < SETTING_REPORTS)
        s->potentiometers[setting - SETTING_POTENTIOMETER] = (uint8_t)value;
    else if (setting == SETTING_REPORTS)
        s->report_keys = (uint8_t)value;
    else if (setting == SETTING_OVERFLOW)
        s->overflow = (uint8_t)value;
    else
        ibm7030_load_forms(vm, (uint32_t)value);
    return true;
}

/* Leaves the words of the registers as a program would read them. */
static void start(Vm *vm)
{
    ibm7030_mirror(vm, true);
    ibm7030_mirror(vm, false);
}

static void reset(Vm *vm)
{
    for (unsigned i = 0; i < LENGTH(settings); i++)
        configure(vm, i, settings[i].initial, NULL);
    ((State *)vm->state)->lead = NO_LEAD;
    start(vm);
}

static uint64_t get_register(const Vm *vm, unsigned cpu, unsigned index)
{
    const State *s = vm->state;
    (void)cpu;
    return index ? s->enabled : s->ic;
}

static void set_register(Vm *vm, unsigned cpu, unsigned index, uint64_t value)
{
    State *s = vm->state;
    (void)cpu;
    if (index)
        s->enabled = (uint8_t)value;
    else
        s->ic = (uint32_t)value;
}

static bool check_state(const Vm *vm, Error *error)
{
    const State *s = vm->state;
    bool valid = s->words >= GENERATED_WORDS && s->words <= MAX_WORDS && s->loading <= CHANNELS &&
                 s->lead <= NO_LEAD + LONGEST_LEAD;
    for (unsigned i = 0; i < CHANNELS; i++)
        valid &= !s->channel[i].ecc || (i != CHANNEL_DISK && i < CHANNEL_PRINTER);
    return valid || error_set(error, "the storage or a channel is in no possible state");
}

static void explain(const Vm *vm, char *text, size_t size)
{
    const State *s = vm->state;
    Buffer names = {0};
    buffer_add_text(&names, text);
    size_t plain = names.size;
    for (unsigned i = 0; i <= IND_DS; i++)
        if (s->indicators & BIT(i))
            buffer_printf(&names, "%s%s %s", names.size == plain && plain ? "\n" : "",
                          names.size == plain ? "indicators left on:" : "",
                          ibm7030_indicator_names[i]);
    ibm7030_show_console(s, &names);
    snprintf(text, size, "%s", buffer_text(&names));
    buffer_free(&names);
}

static const char *ending(const Vm *vm)
{
    const Processor *processor = &vm->core.processor[0];
    return !processor->running            ? "the program has come to its last wait"
           : processor->search.steps == 1 ? "the program has come to a branch to itself"
                                          : NULL;
}

static bool in_control(const Vm *vm, unsigned cpu)
{
    (void)cpu;
    return !((const State *)vm->state)->enabled;
}

static uint64_t key(const Vm *vm, unsigned cpu)
{
    const State *s = vm->state;
    (void)cpu;
    return placed(KEY_PLACE, s->inserted ? s->insertion : s->ic) | placed(KEY_LEAD, s->lead) |
           placed(KEY_ENABLED, s->enabled) | placed(KEY_INSERTED, s->inserted) |
           placed(KEY_CHECKING, is_checking(s));
}

/* No lifted operation changes KEY_CHECKING. */
static void set_key(Vm *vm, unsigned cpu, uint64_t value)
{
    State *s = vm->state;
    (void)cpu;
    s->inserted = (uint8_t)get(value, KEY_INSERTED);
    *(s->inserted ? &s->insertion : &s->ic) = get32(value, KEY_PLACE);
    s->lead = (uint8_t)get(value, KEY_LEAD);
    s->enabled = (uint8_t)get(value, KEY_ENABLED);
}

/* An instruction that an interrupt has inserted lies in the table, and not in the program. */
static uint64_t movable_word(const Vm *vm, unsigned cpu, uint64_t key)
{
    uint64_t word = get(key, KEY_PLACE) / 2;
    bool is_ordinary = !get(key, KEY_INSERTED) && !get(key, KEY_CHECKING);
    (void)cpu;
    return is_ordinary && word >= FIRST_STORAGE && word + 2 < ((const State *)vm->state)->words
               ? word
               : UINT64_MAX;
}

static uint64_t key_at(const Vm *vm, unsigned cpu, uint64_t address)
{
    (void)cpu;
    return placed(KEY_PLACE, 2 * address) | placed(KEY_LEAD, NO_LEAD) |
           placed(KEY_ENABLED, ((const State *)vm->state)->enabled);
}

const Machine ibm7030_machine = {
    .name = "ibm7030",
    .description = "IBM 7030 Stretch (1961)",
    .cycles_per_second = CYCLES_PER_SECOND,
    .timing_version = 2,
    .timing_estimate = "some of its instruction times are assumed",
    .step_nanoseconds = 20,
    .memory_words = MEMORY_WORDS,
    .word_bits = 64,
    .spaces = spaces,
    .space_count = LENGTH(spaces),
    .state_size = sizeof(State),
    .fields = fields,
    .field_count = LENGTH(fields),
    .processor_count = 1,
    .registers = registers,
    .register_count = LENGTH(registers),
    .opcode_names = opcode_names,
    .opcode_count = OP_COUNT,
    .interrupt_names = ibm7030_indicator_names,
    .interrupt_count = IND_XCZ,
    .guard_names = guard_names,
    .settings = settings,
    .setting_count = LENGTH(settings),
    .buttons = buttons,
    .button_count = LENGTH(buttons),
    .units = units,
    .unit_count = UNIT_COUNT,
    .syntax = &ibm7030_strap,
    .helpers = ibm7030_helpers,
    .helper_count = HELPER_COUNT,
    .tables = ibm7030_tables,
    .table_count = TABLE_COUNT,
    .uses_host_reals = true,
    .reset = reset,
    .configure = configure,
    .start = start,
    .boot = ibm7030_boot,
    .boot_medium = ibm7030_boot_tape,
    .get_register = get_register,
    .set_register = set_register,
    .settle = ibm7030_settle,
    .mirror = ibm7030_mirror,
    .check_state = check_state,
    .interpret = ibm7030_interpret,
    .event = ibm7030_event,
    .attention = ibm7030_attention,
    .device_status = ibm7030_device_status,
    .explain = explain,
    .ending = ending,
    .in_control = in_control,
    .describe = ibm7030_describe,
    .key = key,
    .set_key = set_key,
    .place_mask = HALF_MASK,
    .key_at = key_at,
    .movable_word = movable_word,
    .key_per_word = 2,
    .decode = ibm7030_decode,
    .lift = ibm7030_lift,
    .busiest = {STATE_PART(State, last_value), STATE_PART(State, last_count),
                STATE_PART(State, last_flags), STATE_PART(State, fraction)},
    .generate = ibm7030_generate,
    .generated_words = GENERATED_WORDS};
