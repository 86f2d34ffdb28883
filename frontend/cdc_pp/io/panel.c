/* Deadstart, and the panel of switches that it reads. */
#include "frontend/cdc_pp/io/channel.h"

#include <string.h>

static Direction direction(unsigned code)
{
    (void)code;
    return DIRECTION_IN;
}

/* A zero, then its words. */
static int input(const Port *port)
{
    uint32_t index = port->controller->position++;
    return index > PANEL_WORDS ? NO_MORE : index ? port->state->sent[index - 1] : 0;
}

static void finish(const Port *port)
{
    port->controller->function = 0;
}

const Device cdc_pp_panel = {NULL, direction, input, NULL, finish, NULL, NULL};

/* Disconnect, select, read, activate, and input to cell 0. */
static void set_standard_panel(State *state, unsigned unit)
{
    DeviceKind device = unit == UNIT_CR   ? DEVICE_READER
                        : unit == UNIT_DK ? DEVICE_DISK
                                          : DEVICE_TAPE;
    unsigned channel = state->controller[device].channel;
    unsigned select = unit == UNIT_CR ? 00700 : unit == UNIT_DK ? 01400 : 02000 + unit;
    unsigned read = unit == UNIT_CR ? 00702 : unit == UNIT_DK ? 01000 : 02020 + unit;
    const unsigned words[PANEL_WORDS] = {OP_DCN << 6 | (channel ? channel : NO_HANG),
                                         OP_FNC << 6 | channel,
                                         select,
                                         OP_FNC << 6 | channel,
                                         read,
                                         OP_ACN << 6 | channel,
                                         OP_IAM << 6 | channel,
                                         0};
    for (unsigned i = 0; i < PANEL_WORDS; i++)
        state->sent[i] = (uint16_t)words[i];
}

bool cdc_pp_deadstart(Vm *vm, unsigned unit, Error *error)
{
    static const uint16_t unset[PANEL_WORDS];
    State *state = vm->state;
    const char *name = vm->machine->units[unit].name;
    bool own_panel = memcmp(state->panel, unset, sizeof unset) != 0;
    if (!own_panel && unit > UNIT_CR && unit != UNIT_DK)
        return error_set(error, "the standard panel reads a tape, CR or DK, not %s", name);
    if (!own_panel && !unit_ready(vm, unit))
        return error_set(error, "cannot deadstart from %s, which is empty; use --attach %s=FILE",
                         name, name);
    if (own_panel)
        memcpy(state->sent, state->panel, sizeof state->sent);
    else
        set_standard_panel(state, unit);
    uint64_t now = vm_cycles(vm);
    for (unsigned i = 0; i < CHANNELS; i++)
        state->channel[i] = (Channel){.active = channel_of(state->fitted, 0, i) != NO_CHANNEL};
    cdc_pp_connect_interlock(state);
    state->channel[0].device = DEVICE_PANEL;
    state->controller[DEVICE_PANEL] = (Controller){.function = 1};
    cdc_pp_clear_data_path(state);
    for (unsigned i = 0; i < pp_count(state); i++) {
        unsigned channel = i / BARREL_PPS * SECOND_CHANNELS + i % BARREL_PPS;
        state->pp[i] =
            (Pp){.a = PP_WORDS, .word = (uint16_t)(OP_IAM << 6 | channel), .stage = STAGE_MOVING};
        vm->core.processor[i].cycles = now;
        vm->core.processor[i].running = true;
    }
    return true;
}
