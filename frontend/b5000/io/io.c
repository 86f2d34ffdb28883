/* The channels, and the choice of a unit. */
#include "frontend/b5000/io/io.h"

#include "devices/console.h"
#include "devices/host.h"
#include "devices/paper_reader.h"
#include "frontend/b5000/exec/exec.h"
#include "runtime/observer.h"

#include <inttypes.h>

enum {
    NO_UNIT = UNIT_COUNT,
    DESCRIPTOR_CYCLES = 10
};

#define CARD_LOAD UINT64_C(00240000440000020)
#define DISK_LOAD UINT64_C(00140000047700020)
#define DRUM_LOAD UINT64_C(01110000000000020) /* 512 words from address 0 */

/* clang-format off */
#define TAPE(name) {name, "magnetic tape", UNIT_TAPE, &charset_bcl_external, 6, 48, false, 0}
#define TEXT(name, what, type) \
    {name, what, type, &charset_bcl_internal, 6, 0, false, 0}
#define STORE(name, what, bits, size) {name, what, UNIT_DISK, NULL, bits, 0, false, size}
#define DISK_CHARACTERS ((uint64_t)MOST_DISK_UNITS * SEGMENTS_PER_UNIT * SEGMENT_WORDS * 8)

const UnitInfo b5000_units[UNIT_COUNT] = {
    TAPE("MTA"), TAPE("MTB"), TAPE("MTC"), TAPE("MTD"), TAPE("MTE"), TAPE("MTF"), TAPE("MTH"),
    TAPE("MTJ"), TAPE("MTK"), TAPE("MTL"), TAPE("MTM"), TAPE("MTN"), TAPE("MTP"), TAPE("MTR"),
    TAPE("MTS"), TAPE("MTT"),
    STORE("DRA", "drum", 48, DRUM_WORDS), STORE("DRB", "drum", 48, DRUM_WORDS),
    TEXT("LPA", "line printer", UNIT_PRINTER), TEXT("LPB", "line printer", UNIT_PRINTER),
    TEXT("CPA", "card punch", UNIT_PUNCH),
    TEXT("CRA", "card reader", UNIT_READER), TEXT("CRB", "card reader", UNIT_READER),
    TEXT("SPO", "supervisory printer and keyboard", UNIT_CONSOLE),
    TEXT("PPA", "paper tape punch", UNIT_PAPER_PUNCH),
    TEXT("PRA", "paper tape reader", UNIT_PAPER_READER),
    TEXT("PRB", "paper tape reader", UNIT_PAPER_READER),
    TEXT("PPB", "paper tape punch", UNIT_PAPER_PUNCH),
    STORE("DKA", "disk file", 6, DISK_CHARACTERS), STORE("DKB", "disk file", 6, DISK_CHARACTERS),
};

/* For each kind of unit, the cycles before its data can move, unless b5000_speeds() has them. */
static const struct {
    Driver *drive;
    unsigned access;
} kinds[] = {
    [UNIT_READER] = {b5000_reader, 0},
    [UNIT_PUNCH] = {b5000_punch, 100},
    [UNIT_PRINTER] = {b5000_printer, 100},
    [UNIT_CONSOLE] = {b5000_console, 100},
    [UNIT_TAPE] = {b5000_tape, 0},
    [UNIT_DISK] = {b5000_disk, 20000},     /* half a turn */
    [UNIT_PAPER_READER] = {b5000_paper_reader, 5000},
    [UNIT_PAPER_PUNCH] = {b5000_paper_punch, 100},
};
/* clang-format on */

static bool is_drum(unsigned unit)
{
    return unit - UNIT_DRA < 2;
}

static unsigned access_cycles(const State *state, unsigned unit)
{
    UnitKind kind = b5000_units[unit].kind;
    return is_drum(unit)         ? 8500
           : kind == UNIT_READER ? b5000_speeds(state).card_read
           : kind == UNIT_TAPE   ? b5000_speeds(state).tape_gap
                                 : kinds[kind].access;
}

static unsigned unit_of(const Vm *vm, Word descriptor)
{
    unsigned designate = get32(descriptor, IO_UNIT);
    bool reading = descriptor & IO_READ;
    if (designate % 2)
        return UNIT_MTA + designate / 2;
    switch (designate) {
    case 4:
    case 8:
        return UNIT_DRA + (designate == 8);
    case 6:
    case 12:
        return vm->machine->unit_count > UNIT_DKA ? UNIT_DKA + (designate == 12) : NO_UNIT;
    case 10:
        return reading ? UNIT_CRA : UNIT_CPA;
    case 14:
        return reading ? UNIT_CRA + 1 : NO_UNIT;
    case 18:
        return reading ? UNIT_PRA : UNIT_PPA;
    case 20:
        return reading ? UNIT_PRB : UNIT_PPB;
    case 22:
    case 26:
        reading &= is_b5500(vm) || !(descriptor & IO_INHIBIT); /* there it would mean erase */
        return reading ? NO_UNIT : UNIT_LPA + (designate == 26);
    case 30:
        return UNIT_SPO;
    default:
        return NO_UNIT;
    }
}

static bool is_busy(const State *state, unsigned unit)
{
    return state->units_busy >> unit & 1;
}

static void set_busy(State *state, unsigned unit, bool busy)
{
    state->units_busy = with(state->units_busy, (Field){unit, 1}, busy);
}

/* A tape is not ready while it rewinds. */
static bool is_ready(const Vm *vm, unsigned unit)
{
    return unit != NO_UNIT && unit_ready(vm, unit) &&
           (!is_tape(unit) || vm->core.due[EVENT_UNIT + unit] == VM_NEVER);
}

/* The bits of table 4-1 with which a unit refuses a descriptor, or 0 if it is ready for it. */
static Word unreadiness(const Vm *vm, unsigned unit, Word descriptor)
{
    const State *state = vm->state;
    if (is_ready(vm, unit))
        return 0;
    if (unit - UNIT_PRA < 2 && descriptor & IO_BACKWARD && paper_is_mounted(vm, unit))
        return 0; /* a tape that has been read to its end can be rewound */
    if (unit - UNIT_CRA < 2 && state->end_of_file)
        return IO_END;
    if (is_tape(unit) && controls_tape(vm, descriptor) && !unit_ready(vm, unit))
        return IO_NOT_READY | IO_NOT_PRESENT;
    return IO_NOT_READY;
}

Word b5000_ready_units(const Vm *vm)
{
    Word ready = 0;
    for (unsigned unit = 0; unit < vm->machine->unit_count; unit++) {
        unsigned bit = unit < UNIT_LPA ? unit : unit < UNIT_DKA ? unit + 2 : unit - 10;
        ready |= (Word)is_ready(vm, unit) << bit;
    }
    return ready;
}

unsigned b5000_free_channel(const State *state)
{
    for (unsigned i = 0; i < state->channels; i++)
        if (state->channel[i].phase == CHANNEL_FREE)
            return i;
    return CHANNELS;
}

static Word plain_result(Word descriptor)
{
    return descriptor & (mask_of(IO_UNIT) | mask_of(IO_COUNT) | IO_INHIBIT | IO_BINARY |
                         IO_BACKWARD | IO_COUNTED | IO_READ | mask_of(C_FIELD));
}

/* A host gives one time for the whole operation, once it has seen the record. */
static void take_host_time(Transfer *t)
{
    t->cycles += access_cycles(t->vm->state, t->unit);
    uint64_t usual = t->cycles + t->lingers, wanted = unit_time(t->vm, t->unit, usual);
    if (wanted != usual) {
        t->lingers = t->lingers != 0;
        t->cycles = wanted - t->lingers;
    }
}

static void start(Vm *vm, unsigned index, Word descriptor, Word refusal)
{
    State *state = vm->state;
    unsigned unit = unit_of(vm, descriptor);
    uint64_t due = vm_now(vm) + DESCRIPTOR_CYCLES;
    if (!refusal)
        refusal = unreadiness(vm, unit, descriptor);
    if (!refusal && is_busy(state, unit))
        refusal = IO_BUSY;
    /* A refused transfer forgets its descriptor, since it holds no unit. */
    state->channel[index] = refusal
                                ? (Channel){0, plain_result(descriptor) | refusal, CHANNEL_MOVING}
                                : (Channel){descriptor, 0, CHANNEL_STARTING};
    if (!refusal) {
        set_busy(state, unit, true);
        due += unit_is_hosted(vm, unit) ? 0 : access_cycles(state, unit);
    }
    vm_schedule(vm, EVENT_CHANNEL + index, due);
}

void b5000_initiate_io(Vm *vm)
{
    State *state = vm->state;
    unsigned index = b5000_free_channel(state);
    uint32_t address = get32(vm->memory[CELL_INITIATE], C_FIELD);
    if (index == CHANNELS) {
        b5000_raise(state, ALL_CHANNELS_BUSY);
        return;
    }
    Word descriptor = vm->memory[address];
    if (unit_of(vm, descriptor) - UNIT_DKA < 2)
        unit_trace(vm, "%016" PRIo64 " %016" PRIo64, descriptor,
                   vm->memory[get(descriptor, C_FIELD)]);
    else
        unit_trace(vm, "%016" PRIo64, descriptor);
    start(vm, index, descriptor, address < state->memory_words ? 0 : IO_BAD_DESCRIPTOR);
}

bool b5000_load(Vm *vm, unsigned unit, Error *error)
{
    State *state = vm->state;
    const char *name = b5000_units[unit].name;
    if (unit != UNIT_CRA && unit != UNIT_DKA && unit != UNIT_DRA)
        return error_set(error, "the load button reads CRA, DRA%s, not %s",
                         state->b5500 ? " or DKA" : "", name);
    if (!unit_ready(vm, unit))
        return error_set(error, "cannot load from %s, which is empty; use --attach %s=FILE", name,
                         name);
    /* The machine may have been running: a load clears whatever was under way. */
    for (unsigned event = EVENT_CHANNEL; event < EVENT_UNIT + UNIT_COUNT; event++)
        vm_cancel(vm, event);
    for (unsigned i = 0; i < CHANNELS; i++)
        state->channel[i] = (Channel){.phase = CHANNEL_FREE};
    state->units_busy = state->requested = 0;
    vm->core.time = vm_cycles(vm);
    vm_set_running(vm, 1, false);
    state->cpu[0] = (Cpu){.pc = CELL_LOAD << 2};
    state->loading = true;
    vm_set_running(vm, 0, false);
    start(vm, 0, unit == UNIT_CRA ? CARD_LOAD : unit == UNIT_DKA ? DISK_LOAD : DRUM_LOAD, 0);
    return true;
}

static void move_data(Vm *vm, unsigned index)
{
    State *state = vm->state;
    Channel *channel = &state->channel[index];
    Transfer t = {.vm = vm,
                  .unit = unit_of(vm, channel->descriptor),
                  .descriptor = channel->descriptor,
                  .result = plain_result(channel->descriptor),
                  .address = get32(channel->descriptor, C_FIELD),
                  .latest = get32(channel->descriptor, C_FIELD)};
    if (t.unit == UNIT_SPO && t.descriptor & IO_READ && !console_has_line(vm, UNIT_SPO))
        return; /* until b5000_attention() */
    for (uint8_t code = 0; code < 64; code++)
        t.codes[code] = code;
    Word refusal = unreadiness(vm, t.unit, t.descriptor);
    if (refusal)
        t.result |= refusal;
    else
        (is_drum(t.unit) ? b5000_drum : kinds[b5000_units[t.unit].kind].drive)(&t);
    if (unit_is_hosted(vm, t.unit))
        take_host_time(&t);
    channel->result = with(t.result, C_FIELD, state->b5500 ? t.address : t.latest);
    channel->phase = CHANNEL_MOVING;
    vm_schedule(vm, EVENT_CHANNEL + index, vm_now(vm) + t.cycles + 1);
    if (t.lingers)
        vm_schedule(vm, EVENT_UNIT + t.unit, vm_now(vm) + t.cycles + 1 + t.lingers);
}

/* Presses the request key for a line that is waiting, unless the keyboard is being read already. */
static void request_keyboard(Vm *vm)
{
    State *state = vm->state;
    if (!state->requested && !state->loading && console_has_line(vm, UNIT_SPO)) {
        state->requested = true;
        b5000_raise(state, KEYBOARD_REQUEST);
    }
}

static void finish_load(Vm *vm, Word result)
{
    State *state = vm->state;
    state->channel[0] = (Channel){.phase = CHANNEL_FREE};
    state->loading = false;
    state->pending = 0;
    b5000_schedule_timer(vm, vm_now(vm));
    if (result & (IO_BAD_ADDRESS | mask_of(IO_CONTROL)))
        vm_stop(vm, STOP_FAULT, "the load failed, with the result %016" PRIo64, result);
    else
        vm_set_running(vm, 0, true);
}

static const char *operation_name(const Vm *vm, unsigned unit, Word descriptor)
{
    if (is_drum(unit))
        return "transfer";
    if (descriptor & IO_INHIBIT && unit < vm->machine->unit_count)
        return b5000_units[unit].kind == UNIT_PRINTER ? "move the paper" : "control";
    return !(descriptor & IO_READ)                       ? "write"
           : descriptor & IO_BACKWARD && unit < UNIT_DRA ? "read backward"
                                                         : "read";
}

/* A refused transfer has only its result, which repeats the unit and the operation. */
static void note_transfer(Vm *vm, const Channel *channel)
{
    static const StatusName names[] = {
        {IO_NOT_READY, "not ready"},           {IO_BUSY, "busy"},
        {IO_BAD_DESCRIPTOR, "bad descriptor"}, {IO_BAD_ADDRESS, "no such memory"},
        {IO_END, "end of file, tape or page"}, {IO_DEVICE_ERROR, "unit error"},
        {IO_PARITY, "parity error"},           {0, NULL}};
    Word descriptor = channel->descriptor ? channel->descriptor : channel->result;
    unsigned unit = unit_of(vm, descriptor);
    char operation[48], result[96];
    snprintf(operation, sizeof operation, "%s, memory %05o", operation_name(vm, unit, descriptor),
             get32(descriptor, C_FIELD));
    status_in_words(channel->result, 0, names, result, sizeof result);
    vm_note_transfer(vm, &(TransferNote){unit, operation, result, channel->result & IO_NOT_READY});
}

static void finish(Vm *vm, unsigned index)
{
    State *state = vm->state;
    Channel *channel = &state->channel[index];
    unsigned unit = unit_of(vm, channel->descriptor);
    if (unit != NO_UNIT && vm->core.due[EVENT_UNIT + unit] == VM_NEVER)
        set_busy(state, unit, false);
    if (unit == UNIT_SPO && channel->descriptor & IO_READ)
        state->requested = false;
    if (vm_hears_transfers(vm))
        note_transfer(vm, channel);
    vm_deposit(vm, CELL_RESULT + index, channel->result);
    channel->phase = CHANNEL_DONE;
    if (state->loading)
        finish_load(vm, channel->result);
    else
        b5000_raise(state, CHANNEL_FINISHED + index);
    request_keyboard(vm);
}

void b5000_io_event(Vm *vm, unsigned event)
{
    State *state = vm->state;
    unsigned unit = event - EVENT_UNIT, index = event - EVENT_CHANNEL;
    if (unit < UNIT_COUNT) {
        set_busy(state, unit, false);
        if (unit - UNIT_LPA < 2)
            b5000_raise(state, PRINTER_FINISHED + unit - UNIT_LPA);
        else if (unit >= UNIT_DKA)
            b5000_raise(state, DISK_CHECKED + unit - UNIT_DKA);
    } else if (index < CHANNELS && state->channel[index].phase == CHANNEL_STARTING) {
        move_data(vm, index);
    } else if (index < CHANNELS) {
        finish(vm, index);
    }
}

void b5000_attention(Vm *vm, unsigned unit)
{
    State *state = vm->state;
    if (unit != UNIT_SPO)
        return;
    for (unsigned i = 0; i < CHANNELS; i++) {
        const Channel *channel = &state->channel[i];
        if (channel->phase == CHANNEL_STARTING && channel->descriptor & IO_READ &&
            unit_of(vm, channel->descriptor) == UNIT_SPO) {
            vm_schedule(vm, EVENT_CHANNEL + i, vm_now(vm) + 1);
            return;
        }
    }
    request_keyboard(vm);
    b5000_deliver(vm);
}
