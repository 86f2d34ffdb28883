/* The machine, as the runtime sees it. */
#include "frontend/cdc_pp/asm/compass.h"
#include "frontend/cdc_pp/cdc_pp.h"
#include "frontend/cdc_pp/exec/exec.h"
#include "frontend/cdc_pp/io/channel.h"
#include "ir/idioms.h"

#include <string.h>

/* clang-format off */
#define PP_SPACE(n) {"pp" #n, (n) * PP_WORDS, PP_WORDS, 12, 8, 4, 8, 4}
static const Space spaces[] = {
    PP_SPACE(0), PP_SPACE(1), PP_SPACE(2), PP_SPACE(3), PP_SPACE(4),
    PP_SPACE(5), PP_SPACE(6), PP_SPACE(7), PP_SPACE(8), PP_SPACE(9),
    {"cm", CENTRAL_BASE, CENTRAL_WORDS, 60, 8, 20, 8, 6},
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

enum { SETTING_MEMORY, SETTING_CHANNELS, SETTING_GLOW = DEVICE_PANEL, SETTING_PANEL };

#define CHANNEL(name, initial) {name "_channel", "of the " name, initial, 0, CHANNELS - 1, 8}
#define SWITCHES(n) {"panel" #n, "a word of the deadstart panel", 0, 0, WORD_MASK, 8}
static const Setting settings[] = {
    {"memory", "words of central memory", CENTRAL_WORDS, 4096, CENTRAL_WORDS, 0},
    CHANNEL("console", 010), CHANNEL("tape", 013), CHANNEL("reader", 012), CHANNEL("printer", 012),
    CHANNEL("disk", 0),
    {"glow", "milliseconds for which the screens show a stroke", 50, 1, 1000000, 0},
    SWITCHES(1), SWITCHES(2), SWITCHES(3), SWITCHES(4), SWITCHES(5), SWITCHES(6),
    SWITCHES(7), SWITCHES(8), SWITCHES(9), SWITCHES(10), SWITCHES(11), SWITCHES(12),
};

static const StateField fields[] = {
    STATE_EACH(State, pp, a, 18), STATE_EACH(State, pp, p, 12), STATE_EACH(State, pp, word, 12),
    STATE_EACH(State, pp, pointer, 12), STATE_EACH(State, pp, count, 12),
    STATE_EACH(State, pp, trip, 3), STATE_EACH(State, pp, stage, 2),
    STATE_EACH(State, pp, parked, 1), STATE_EACH(State, pp, hung, 1), STATE_EACH(State, pp, held, 60),
    STATE_EACH(State, channel, active, 1), STATE_EACH(State, channel, full, 1),
    STATE_EACH(State, channel, draining, 1), STATE_EACH(State, channel, device, 3),
    STATE_EACH(State, channel, data, 12), STATE_EACH(State, channel, sleepers, PPS),
    STATE_EACH(State, controller, channel, 4), STATE_EACH(State, controller, function, 12),
    STATE_EACH(State, controller, position, 16), STATE_EACH(State, controller, length, 16),
    STATE_EACH(State, controller, busy, 63),
    STATE_ARRAY(State, package, 60), STATE_FIELD(State, central_words, 18),
    STATE_FIELD(State, glow, 20), STATE_ARRAY(State, panel, 12), STATE_ARRAY(State, sent, 12),
    STATE_FIELD(State, x, 9), STATE_FIELD(State, y, 9),
    STATE_ARRAY(State, tape_status, 12), STATE_FIELD(State, tape, 3),
    STATE_FIELD(State, track, 7), STATE_FIELD(State, head, 3), STATE_FIELD(State, sector, 7),
    STATE_FIELD(State, format, 3), STATE_ARRAY(State, card, 12), STATE_ARRAY(State, line, 12),
    STATE_ARRAY(State, sector_words, 12),
};
/* clang-format on */

static const RegisterInfo registers[] = {{"A", 18, 8, 6}, {"P", 12, 8, 4}};

static const char *const guard_names[] = {
#define GUARD IR_GUARD_LISTED
#include "frontend/cdc_pp/lift/guards.def"
#undef GUARD
    NULL};

static bool configure(Vm *vm, unsigned setting, uint64_t value, Error *error)
{
    State *state = vm->state;
    (void)error;
    if (setting == SETTING_MEMORY)
        state->central_words = (uint32_t)value;
    else if (setting < SETTING_GLOW)
        state->controller[DEVICE_CONSOLE + setting - SETTING_CHANNELS].channel = (uint8_t)value;
    else if (setting == SETTING_GLOW)
        state->glow = (uint32_t)value;
    else
        state->panel[setting - SETTING_PANEL] = (uint16_t)value;
    return true;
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
    *pp = (Pp){.a = pp->a, .p = (uint16_t)value};
    for (unsigned i = 0; i < CHANNELS; i++)
        state->channel[i].sleepers &= (uint16_t) ~(1u << cpu);
    if (!vm->core.processor[cpu].running)
        vm->core.processor[cpu].cycles = vm_cycles(vm);
    vm->core.processor[cpu].running = true;
}

static bool check_state(const Vm *vm, Error *error)
{
    const State *state = vm->state;
    const Controller *controller = state->controller;
    bool valid = state->central_words && state->central_words <= CENTRAL_WORDS &&
                 controller[DEVICE_TAPE].length <= RECORD_WORDS &&
                 controller[DEVICE_READER].length <= CARD_WORDS &&
                 controller[DEVICE_PRINTER].length <= LINE_WORDS &&
                 controller[DEVICE_DISK].position < SECTOR_WORDS;
    for (unsigned i = 0; i < CHANNELS; i++)
        valid &= state->channel[i].device < DEVICE_COUNT;
    for (unsigned i = 0; i < PPS; i++) {
        Op op = state->pp[i].word >> 6;
        valid &=
            !state->pp[i].stage || (state->pp[i].stage <= STAGE_ENDING &&
                                    (op == OP_CRM || op == OP_CWM || op == OP_IAM || op == OP_OAM));
    }
    return valid || error_set(error, "a controller or a PP is in no possible state");
}

static void explain(const Vm *vm, char *text, size_t size)
{
    const State *state = vm->state;
    for (unsigned i = 0; i < PPS; i++) {
        const Pp *pp = &state->pp[i];
        unsigned number = pp->word % NO_HANG;
        size_t used = strlen(text);
        if (pp->hung)
            snprintf(text + used, size - used, "%sPP%u is hung in %s at %04o on channel %02o, %s",
                     used ? "\n" : "", i, cdc_pp_op_names[pp->word >> 6], pp->p, number,
                     !channel_test(state, OP_AJM, number)  ? "inactive"
                     : channel_test(state, OP_FJM, number) ? "active and full"
                                                           : "active and empty");
    }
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
                                .word_bits = 60,
                                .spaces = spaces,
                                .space_count = LENGTH(spaces),
                                .state_size = sizeof(State),
                                .fields = fields,
                                .field_count = LENGTH(fields),
                                .processor_count = PPS,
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
                                .boot = cdc_pp_deadstart,
                                .boot_medium = cdc_pp_deadstart_tape,
                                .get_register = get_register,
                                .set_register = set_register,
                                .check_state = check_state,
                                .interpret = cdc_pp_interpret,
                                .run_ahead = &cdc_pp_barrel,
                                .explain = explain,
                                .describe = cdc_pp_describe,
                                .key = key,
                                .set_key = set_key,
                                .place_mask = WORD_MASK,
                                .key_at = key_at,
                                .decode = cdc_pp_decode,
                                .lift = cdc_pp_lift,
                                .busiest = {STATE_PART(State, pp[0].a)},
                                .processor_stride = sizeof(Pp),
                                .generate = cdc_pp_generate,
                                .generated_words = CENTRAL_BASE + 4096};
