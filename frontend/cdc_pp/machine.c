/* The machine, as the runtime sees it. */
#include "frontend/cdc_pp/asm/compass.h"
#include "frontend/cdc_pp/cdc_pp.h"
#include "frontend/cdc_pp/exec/exec.h"
#include "frontend/cdc_pp/io/channel.h"
#include "ir/idioms.h"

#include <string.h>

/* clang-format off */
#define PP_SPACE(n) {"pp" #n, PP_BASE(n), PP_WORDS, 12, 8, 4, 8, 4}
static const Space spaces[] = {
    PP_SPACE(0), PP_SPACE(1), PP_SPACE(2), PP_SPACE(3), PP_SPACE(4),
    PP_SPACE(5), PP_SPACE(6), PP_SPACE(7), PP_SPACE(8), PP_SPACE(9),
    PP_SPACE(10), PP_SPACE(11), PP_SPACE(12), PP_SPACE(13), PP_SPACE(14),
    PP_SPACE(15), PP_SPACE(16), PP_SPACE(17), PP_SPACE(18), PP_SPACE(19),
    {"cm", CENTRAL_BASE, CENTRAL_WORDS, 60, 8, 20, 8, 6},
    {"ecs", ECS_BASE, ECS_WORDS, 60, 8, 20, 8, 6},
};

#define TAPE(n) {"MT" #n, "607 magnetic tape", UNIT_TAPE, NULL, 8, 24, true, 0}
static const UnitInfo units[UNIT_COUNT] = {
    TAPE(0), TAPE(1), TAPE(2), TAPE(3), TAPE(4), TAPE(5), TAPE(6), TAPE(7),
    {"CR", "405 card reader", UNIT_READER, &cdc_pp_display_code, 0, 0, false, 0},
    {"LP", "1612 line printer", UNIT_PRINTER, &cdc_pp_external_bcd, 0, 0, false, 0},
    {"DK", "6603 disk", UNIT_DISK, NULL, 12, 0, false, 128 * 8 * 128 * SECTOR_WORDS},
    {"KEYBOARD", "6612 keyboard", UNIT_CONSOLE, &cdc_pp_display_code, 0, 0, false, 0},
    {"SCREEN", "6612 screens, as PNG or (.txt) text", UNIT_SCREEN, NULL, 0, 0, false, 0},
};

enum { SETTING_MEMORY, SETTING_CHANNELS, SETTING_GLOW = DEVICE_PANEL, SETTING_PANEL,
       SETTING_PPS = SETTING_PANEL + PANEL_WORDS, SETTING_INTERLOCK, SETTING_ECS, SETTING_DDP };

#define CHANNEL(name, initial) {name "_channel", "of the " name, initial, 0, LAST_CHANNEL, 8}
#define LAST_CHANNEL (SECOND_CHANNELS + BARREL_CHANNELS - 1)
#define SWITCHES(n) {"panel" #n, "a word of the deadstart panel", 0, 0, WORD_MASK, 8}
static const Setting settings[] = {
    {"memory", "words of central memory", CENTRAL_WORDS, 4096, CENTRAL_WORDS, 0},
    CHANNEL("console", 010), CHANNEL("tape", 013), CHANNEL("reader", 012), CHANNEL("printer", 012),
    CHANNEL("disk", 0),
    {"glow", "milliseconds for which the screens show a stroke", 50, 1, 1000000, 0},
    SWITCHES(1), SWITCHES(2), SWITCHES(3), SWITCHES(4), SWITCHES(5), SWITCHES(6),
    SWITCHES(7), SWITCHES(8), SWITCHES(9), SWITCHES(10), SWITCHES(11), SWITCHES(12),
    {"pps", "peripheral processors: 10, or 20 with channels 20 to 33", BARREL_PPS, BARREL_PPS, MOST_PPS, 0},
    {"interlock", "bits of the interlock register: 0, 64 or 128", 0, 0, INTERLOCK_BITS, 0},
    {"ecs", "words of extended core storage, in whole records of 8", 0, 0, ECS_WORDS, 0},
    {"ddp_channel", "of the data path to extended core storage", 0, 0, LAST_CHANNEL, 8},
};

#define EACH_PP(member, bits) STATE_EACH(State, pp, member, bits, .optional = MOST_PPS - BARREL_PPS)
#define EACH_CHANNEL(member, bits) STATE_EACH(State, channel, member, bits, .optional = CHANNELS - BARREL_CHANNELS)
#define EACH_CONTROLLER(member, bits) STATE_EACH(State, controller, member, bits, .optional = 1)
#define OPTION(member, bits) STATE_FIELD(State, member, bits, .optional = 1)
static const StateField fields[] = {
    EACH_PP(a, 18), EACH_PP(p, 12), EACH_PP(word, 12), EACH_PP(pointer, 12), EACH_PP(count, 12),
    EACH_PP(trip, 3), EACH_PP(stage, 2), EACH_PP(parked, 1), EACH_PP(hung, 1), EACH_PP(held, 60),
    EACH_CHANNEL(active, 1), EACH_CHANNEL(full, 1), EACH_CHANNEL(draining, 1),
    EACH_CHANNEL(device, 3), EACH_CHANNEL(data, 12), EACH_CHANNEL(sleepers, MOST_PPS),
    EACH_CONTROLLER(channel, 5), EACH_CONTROLLER(function, 12), EACH_CONTROLLER(position, 16),
    EACH_CONTROLLER(length, 16), EACH_CONTROLLER(busy, 63),
    STATE_ARRAY(State, package, 60), STATE_FIELD(State, central_words, 18),
    STATE_FIELD(State, glow, 20), STATE_ARRAY(State, panel, 12), STATE_ARRAY(State, sent, 12),
    STATE_FIELD(State, x, 9), STATE_FIELD(State, y, 9),
    STATE_ARRAY(State, tape_status, 12), STATE_FIELD(State, tape, 3),
    STATE_FIELD(State, track, 7), STATE_FIELD(State, head, 3), STATE_FIELD(State, sector, 7),
    STATE_FIELD(State, format, 3), STATE_ARRAY(State, card, 12), STATE_ARRAY(State, line, 12),
    STATE_ARRAY(State, sector_words, 12),
    OPTION(fitted.second_barrel, 1), OPTION(fitted.interlock_bits, 8),
    STATE_ARRAY(State, interlock, 64, .optional = INTERLOCK_BITS / 64),
    OPTION(data_path.ecs_words, 18), OPTION(data_path.address, 24), OPTION(data_path.flags, 18),
    OPTION(data_path.status, 2), OPTION(data_path.disconnects, 1),
    STATE_ARRAY(State, data_path.buffer, 60, .optional = ECS_RECORD_WORDS),
};
/* clang-format on */

static const RegisterInfo registers[] = {{"A", 18, 8, 6}, {"P", 12, 8, 4}};

static const char *const guard_names[] = {
#define GUARD IR_GUARD_LISTED
#include "frontend/cdc_pp/lift/guards.def"
#undef GUARD
    NULL};

static bool fit_option(State *state, unsigned setting, uint64_t value, Error *error)
{
    uint64_t unit = setting == SETTING_PPS         ? BARREL_PPS
                    : setting == SETTING_INTERLOCK ? INTERLOCK_BITS / 2
                                                   : ECS_RECORD_WORDS;
    if (value % unit)
        return error_set(error, "%s must be a multiple of %u", settings[setting].name,
                         (unsigned)unit);
    if (setting == SETTING_PPS)
        state->fitted.second_barrel = value == MOST_PPS;
    else if (setting == SETTING_INTERLOCK)
        state->fitted.interlock_bits = (uint8_t)value;
    else
        state->data_path.ecs_words = (uint32_t)value;
    cdc_pp_connect_interlock(state);
    return true;
}

static bool place_device(State *state, unsigned device, unsigned channel, Error *error)
{
    if (channel % SECOND_CHANNELS >= BARREL_CHANNELS)
        return error_set(error, "a device cannot be on channel %o; use 0 to 13, or 20 to 33",
                         channel);
    state->controller[device].channel = (uint8_t)channel;
    return true;
}

static bool configure(Vm *vm, unsigned setting, uint64_t value, Error *error)
{
    State *state = vm->state;
    if (setting == SETTING_MEMORY)
        state->central_words = (uint32_t)value;
    else if (setting < SETTING_GLOW)
        return place_device(state, DEVICE_CONSOLE + setting - SETTING_CHANNELS, (unsigned)value,
                            error);
    else if (setting == SETTING_GLOW)
        state->glow = (uint32_t)value;
    else if (setting < SETTING_PPS)
        state->panel[setting - SETTING_PANEL] = (uint16_t)value;
    else if (setting == SETTING_DDP)
        return place_device(state, DEVICE_DATA_PATH, (unsigned)value, error);
    else
        return fit_option(state, setting, value, error);
    return true;
}

static unsigned fitted_processors(const Vm *vm)
{
    return pp_count(vm->state);
}

/* Settings come in any order, so only now can it be said that a device has no channel. */
static void start(Vm *vm)
{
    const State *state = vm->state;
    for (unsigned i = 0; i < DEVICE_COUNT; i++)
        if (channel_of(state->fitted, 0, state->controller[i].channel) == NO_CHANNEL)
            vm_stop(vm, STOP_FAULT, "a device is on channel %o, which needs the setting pps=20",
                    state->controller[i].channel);
}

static void reset(Vm *vm)
{
    for (unsigned i = 0; i < LENGTH(settings); i++)
        configure(vm, i, settings[i].initial, NULL);
}

static uint64_t get_register(const Vm *vm, unsigned cpu, unsigned index)
{
    const Pp *pp = &((const State *)vm->state)->pp[cpu];
    return index == 0 ? pp->a : pp->stage ? pp->pointer : pp->p;
}

/* Setting P starts the PP. */
static void set_register(Vm *vm, unsigned cpu, unsigned index, uint64_t value)
{
    State *state = vm->state;
    Pp *pp = &state->pp[cpu];
    pp->parked = false;
    if (index == 0) {
        pp->a = (uint32_t)value;
        return;
    }
    if (cpu >= pp_count(state)) {
        vm_stop(vm, STOP_FAULT, "the program starts PP%u, which needs the setting pps=20", cpu);
        return;
    }
    *pp = (Pp){.a = pp->a, .p = (uint16_t)value};
    for (unsigned i = 0; i < CHANNELS; i++)
        state->channel[i].sleepers &= ~(1u << cpu);
    if (!vm->core.processor[cpu].running)
        vm->core.processor[cpu].cycles = vm_cycles(vm);
    vm->core.processor[cpu].running = true;
}

_Static_assert(DEVICE_COUNT == 1 << 3, "any device that a snapshot can name is one of ours");

static bool check_state(const Vm *vm, Error *error)
{
    const State *state = vm->state;
    const Controller *controller = state->controller;
    bool valid = state->central_words && state->central_words <= CENTRAL_WORDS &&
                 controller[DEVICE_TAPE].length <= RECORD_WORDS &&
                 controller[DEVICE_READER].length <= CARD_WORDS &&
                 controller[DEVICE_PRINTER].length <= LINE_WORDS &&
                 controller[DEVICE_DISK].position < SECTOR_WORDS &&
                 controller[DEVICE_DATA_PATH].position < ECS_RECORD_WORDS * BYTES &&
                 state->data_path.ecs_words <= ECS_WORDS &&
                 state->data_path.ecs_words % ECS_RECORD_WORDS == 0 &&
                 state->fitted.interlock_bits <= INTERLOCK_BITS &&
                 !state->channel[NO_CHANNEL].active && !state->channel[NO_CHANNEL].full;
    for (unsigned i = 0; i < CHANNELS; i++)
        valid &= state->channel[i].sleepers >> pp_count(state) == 0;
    for (unsigned i = 0; i < MOST_PPS; i++) {
        Op op = state->pp[i].word >> 6;
        valid &= i < pp_count(state) || !vm->core.processor[i].running;
        valid &=
            !state->pp[i].stage || (state->pp[i].stage <= STAGE_ENDING &&
                                    (op == OP_CRM || op == OP_CWM || op == OP_IAM || op == OP_OAM));
    }
    return valid || error_set(error, "a controller or a PP is in no possible state");
}

static void explain(const Vm *vm, char *text, size_t size)
{
    const State *state = vm->state;
    for (unsigned i = 0; i < pp_count(state); i++) {
        const Pp *pp = &state->pp[i];
        unsigned number = channel_of(state->fitted, i, pp->word);
        size_t used = strlen(text);
        if (pp->hung)
            snprintf(text + used, size - used, "%sPP%u is hung in %s at %04o on channel %02o, %s",
                     used ? "\n" : "", i, cdc_pp_op_names[pp->word >> 6], pp->p, pp->word % NO_HANG,
                     !channel_test(state, OP_AJM, number)  ? "inactive"
                     : channel_test(state, OP_FJM, number) ? "active and full"
                                                           : "active and empty");
    }
}

static const char *ending(const Vm *vm)
{
    const State *state = vm->state;
    for (unsigned i = 0; i < pp_count(state); i++)
        if (state->pp[i].hung || (vm->core.processor[i].running && !state->pp[i].parked))
            return NULL;
    return "each PP that ran has come to a jump to itself";
}

static uint64_t key(const Vm *vm, unsigned cpu)
{
    const Pp *pp = &((const State *)vm->state)->pp[cpu];
    return pp->p | (pp->trip || pp->stage ? KEY_BUSY : 0u);
}

static void set_key(Vm *vm, unsigned cpu, uint64_t value)
{
    ((State *)vm->state)->pp[cpu].p = value & WORD_MASK;
}

/* The first and last words of a PP's memory are special to the block transfers. */
static uint64_t movable_word(const Vm *vm, unsigned cpu, uint64_t key)
{
    (void)vm;
    return key > 0 && key < WORD_MASK ? pp_base(cpu) + key : UINT64_MAX;
}

static void change_places(Vm *vm, unsigned one, unsigned other)
{
    State *state = vm->state;
    uint32_t a = state->pp[one].a;
    Access lease = state->turn.lease[one];
    state->pp[one].a = state->pp[other].a;
    state->pp[other].a = a;
    state->turn.lease[one] = state->turn.lease[other];
    state->turn.lease[other] = lease;
}

static uint64_t key_at(const Vm *vm, unsigned cpu, uint64_t address)
{
    (void)vm, (void)cpu;
    return address & WORD_MASK;
}

const Machine cdc_pp_machine = {.name = "cdc-pp",
                                .description = "CDC 6000 peripheral processors (1964)",
                                .cycles_per_second = 1000000,
                                .timing_version = 1,
                                .step_nanoseconds = 3,
                                .memory_words = MEMORY_WORDS,
                                .optional_words = MEMORY_WORDS - SECOND_BASE,
                                .word_bits = 60,
                                .spaces = spaces,
                                .space_count = LENGTH(spaces),
                                .state_size = sizeof(State),
                                .fields = fields,
                                .field_count = LENGTH(fields),
                                .processor_count = MOST_PPS,
                                .fitted_processors = fitted_processors,
                                .registers = registers,
                                .register_count = LENGTH(registers),
                                .opcode_names = cdc_pp_op_names,
                                .opcode_count = OP_COUNT,
                                .guard_names = guard_names,
                                .settings = settings,
                                .setting_count = LENGTH(settings),
                                .units = units,
                                .unit_count = UNIT_COUNT,
                                .syntax = &compass_syntax,
                                .reset = reset,
                                .configure = configure,
                                .start = start,
                                .boot = cdc_pp_deadstart,
                                .boot_medium = cdc_pp_deadstart_tape,
                                .get_register = get_register,
                                .set_register = set_register,
                                .check_state = check_state,
                                .interpret = cdc_pp_interpret,
                                .interpret_counting = cdc_pp_interpret_counting,
                                .run_ahead = &cdc_pp_barrel,
                                .explain = explain,
                                .ending = ending,
                                .describe = cdc_pp_describe,
                                .key = key,
                                .set_key = set_key,
                                .place_mask = WORD_MASK,
                                .key_at = key_at,
                                .movable_word = movable_word,
                                .key_per_word = 1,
                                .decode = cdc_pp_decode,
                                .lift = cdc_pp_lift,
                                .busiest = {STATE_PART(State, pp[0].a)},
                                .processor_stride = sizeof(Pp),
                                .alike = {BARREL_PPS, PP_WORDS, change_places},
                                .generate = cdc_pp_generate,
                                .generated_words = ECS_BASE + GENERATED_ECS_WORDS,
                                .generated_gap = {CENTRAL_BASE + GENERATED_CENTRAL_WORDS,
                                                  CENTRAL_WORDS - GENERATED_CENTRAL_WORDS}};
