/* The I/O instructions, the life of an operation, and status reports (CE, sections 7.7 to 7.10). */
#include "frontend/ibm7030/io/exchange.h"

#include "devices/console.h"
#include "devices/host.h"
#include "frontend/ibm7030/exec/exec.h"
#include "runtime/ledger.h"
#include "runtime/observer.h"

enum {
    TIME_START = 100 /* from an instruction until its unit hears of it */
};

static void update_reports(State *s, unsigned index)
{
    const Channel *channel = &s->channel[index];
    bool waits = channel->stage == STAGE_IDLE && channel->status;
    s->reports = (uint16_t)with(s->reports, (Field){index, 1}, waits);
}

static void add_status(State *s, unsigned index, unsigned status)
{
    s->channel[index].status |= (uint8_t)status;
    update_reports(s, index);
}

void ibm7030_report(State *s)
{
    unsigned index = (unsigned)__builtin_ctz(s->reports);
    if (get(s->indicators, GROUP(EPGK, CS)))
        return;
    s->indicators |= placed(GROUP(EPGK, CS), s->channel[index].status / STATUS_CS);
    s->channel_address = (uint8_t)channel_address(index);
    s->channel[index].status = 0;
    update_reports(s, index);
}

void ibm7030_reset_channel_address(State *s)
{
    if (s->enabled && !get(s->indicators, GROUP(EPGK, CS)))
        s->channel_address = 0;
}

static Command command_of(Op op)
{
    switch (op) {
    case OP_RD:
        return COMMAND_READ;
    case OP_W:
        return COMMAND_WRITE;
    case OP_CTL:
        return COMMAND_CONTROL;
    case OP_LOC:
        return COMMAND_LOCATE;
    default:
        return COMMAND_RELEASE;
    }
}

void ibm7030_begin(Vm *vm, unsigned index, Op op, uint32_t argument, bool quiet)
{
    Channel *channel = &((State *)vm->state)->channel[index];
    channel->stage = STAGE_STARTING;
    channel->op = (uint8_t)command_of(op);
    channel->argument = argument;
    channel->quiet = quiet;
    vm_schedule(vm, index, vm_now(vm) + TIME_START);
}

static void finish_load(Vm *vm, unsigned index, unsigned status)
{
    State *s = vm->state;
    s->loading = 0;
    if (status & (STATUS_EPGK | STATUS_UK) || !(status & STATUS_EOP))
        vm_stop(vm, STOP_FAULT, "the initial program could not be read from %s: %s",
                vm->machine->units[ibm7030_unit(s, index) % UNIT_COUNT].name,
                status & STATUS_EPGK ? "a control word is invalid"
                : status & STATUS_UK ? "unit check"
                                     : "it ends too soon");
    else
        ibm7030_insert(vm, get32(s->load_word, WORD_ADDRESS));
}

static const char *const command_names[] = {[COMMAND_READ] = "read",
                                            [COMMAND_WRITE] = "write",
                                            [COMMAND_CONTROL] = "control",
                                            [COMMAND_LOCATE] = "locate",
                                            [COMMAND_RELEASE] = "release"};

static void note_ending(Vm *vm, unsigned index)
{
    static const StatusName names[] = {{STATUS_EPGK, "exchange program check"},
                                       {STATUS_UK, "unit check"},
                                       {STATUS_EE, "end exception"},
                                       {0, NULL}};
    const State *s = vm->state;
    const Channel *channel = &s->channel[index];
    char result[64];
    status_in_words(channel->ending, 0, names, result, sizeof result);
    vm_note_transfer(
        vm, &(TransferNote){ibm7030_unit(s, index), command_names[channel->op], result, false});
}

/* A busy channel is not told of, since that is how programs wait. */
static void reject(Cpu *cpu, unsigned index, Op op, Indicator indicator)
{
    turn_on(cpu, indicator);
    vm_note_transfer(
        cpu->vm,
        &(TransferNote){index < CHANNELS ? ibm7030_unit(cpu->s, index) : NO_SUCH_UNIT,
                        op == OP_CCW ? "copy control word" : command_names[command_of(op)],
                        indicator == IND_UNRJ ? "not ready (UNRJ)" : "no such channel (EKJ)",
                        indicator == IND_UNRJ});
}

static void finish(Vm *vm, unsigned index)
{
    State *s = vm->state;
    Channel *channel = &s->channel[index];
    unsigned status = channel->ending;
    if (vm_hears_transfers(vm))
        note_ending(vm, index);
    if (s->loading == 1 + index) {
        finish_load(vm, index, status);
        status = 0;
    } else if (channel->quiet && status == STATUS_EOP) {
        status = 0;
    }
    if (channel->op == COMMAND_READ && index == CHANNEL_CONSOLE &&
        console_has_line(vm, UNIT_TYPEWRITER))
        status |= STATUS_CS;
    channel->stage = STAGE_IDLE;
    channel->quiet = channel->ending = 0;
    add_status(s, index, status);
}

static void locate(State *s, unsigned index, uint32_t place, Block *block)
{
    unsigned track = place / 16, old = s->sector / 16U;
    if (is_tape_channel(index)) {
        s->channel[index].drive = place % DRIVES;
    } else if (index != CHANNEL_DISK || place >= SECTORS) {
        block->status = STATUS_EPGK;
    } else {
        if (track != old)
            block->cycles = microseconds(33000 + 575 * (track > old ? track - old : old - track));
        s->sector = (uint16_t)place;
    }
}

static void proceed(Vm *vm, unsigned index, bool released)
{
    State *s = vm->state;
    Channel *channel = &s->channel[index];
    Block block = {.released = released};
    bool more = false;
    if (index == CHANNEL_CONSOLE && s->console_stopped)
        return; /* until ibm7030_press_ready() */
    if (channel->op == COMMAND_LOCATE)
        locate(s, index, channel->argument, &block);
    else if (channel->op == COMMAND_CONTROL)
        ibm7030_control(vm, index, channel->argument & 0xFF, &block);
    else if (!ibm7030_can(vm, index, channel->op))
        block.status = STATUS_EPGK;
    else if (channel->stage == STAGE_BETWEEN ||
             ibm7030_fetch_control(vm, channel, channel->argument, &block))
        more = ibm7030_transfer(vm, index, &block);
    if (block.bytes.failed)
        vm_stop(vm, STOP_INTERNAL, "out of memory");
    buffer_free(&block.bytes);
    /* CE, figure 7.7-1. */
    bool complete = !more && !block.missed && !(block.status & STATUS_EPGK);
    bool data_error = block.status & STATUS_UK && !block.missed && !(block.status & STATUS_EPGK);
    channel->stage = more && !block.status ? STAGE_BETWEEN : STAGE_ENDING;
    channel->ending = (uint8_t)(block.status | (complete || data_error ? STATUS_EOP : 0));
    if (block.cycles)
        block.cycles = unit_time(vm, ibm7030_unit(s, index), block.cycles);
    vm_schedule(vm, index, vm_now(vm) + block.cycles + 1);
}

void ibm7030_event(Vm *vm, unsigned event)
{
    State *s = vm->state;
    if (event == EVENT_TIMER) {
        s->indicators |= BIT(IND_TS);
    } else if (event >= EVENT_REWIND && event < EVENT_REWIND + UNIT_TAPES) {
        unsigned unit = event - EVENT_REWIND, index = ibm7030_channel(unit);
        s->channel[index].rewinding &= (uint8_t) ~(1U << unit % DRIVES);
        add_status(s, index, STATUS_CS);
    } else if (event < CHANNELS && s->channel[event].stage == STAGE_ENDING) {
        finish(vm, event);
    } else if (event < CHANNELS && s->channel[event].stage != STAGE_IDLE) {
        proceed(vm, event, false);
    }
    ibm7030_attend(vm);
}

/* A unit that becomes ready signals, as the console does when there is a line to read. */
void ibm7030_attention(Vm *vm, unsigned unit)
{
    if (unit == UNIT_DK || !ibm7030_unit_is_ready(vm, unit))
        return;
    add_status(vm->state, ibm7030_channel(unit), STATUS_CS);
    vm_schedule(vm, EVENT_SIGNAL, vm_cycles(vm));
}

/* A unit that is in motion goes on to the end of its block, and one that has just been given an
 * order still starts (CE, 7.8.5). The disk and the keyboard have no medium to move on. */
static void release(Vm *vm, unsigned index, bool quiet)
{
    Channel *channel = &((State *)vm->state)->channel[index];
    bool reads = channel->op == COMMAND_READ, writes = channel->op == COMMAND_WRITE;
    bool is_dropped = index == CHANNEL_DISK ? reads || writes : index == CHANNEL_CONSOLE && reads;
    if (channel->stage == STAGE_STARTING && !is_dropped)
        proceed(vm, index, true);
    ledger_note_devices(vm);
    bool stops = channel->stage <= STAGE_STARTING || index == CHANNEL_CONSOLE ||
                 (index == CHANNEL_DISK && channel->op != COMMAND_LOCATE);
    channel->status = 0;
    channel->stage = STAGE_ENDING;
    channel->op = COMMAND_RELEASE;
    channel->ending = STATUS_EOP;
    channel->quiet = quiet;
    update_reports(vm->state, index);
    if (stops) {
        vm_cancel(vm, index);
        finish(vm, index);
    }
}

static void copy_control_word(Cpu *cpu, unsigned index, uint32_t address)
{
    const Channel *channel = &cpu->s->channel[index];
    unsigned status = channel->status | (ibm7030_is_ready(cpu->vm, index) ? STATUS_READY : 0) |
                      (channel->quiet ? STATUS_SEOP : 0);
    if (address >= cpu->s->words) {
        turn_on(cpu, IND_EKJ);
    } else if (index == CHANNEL_DISK && channel->stage != STAGE_IDLE &&
               channel->op != COMMAND_LOCATE) {
        turn_on(cpu, IND_CBJ);
    } else {
        vm_store(cpu->vm, address,
                 with(channel->control, CONTROL_STATUS, index == CHANNEL_DISK ? 0 : status));
        ibm7030_set_fault(cpu->vm, address, 0);
    }
}

void ibm7030_input_output(Cpu *cpu, Op op, uint32_t first, uint32_t second)
{
    State *s = cpu->s;
    unsigned address = effective(s, first, 24, HALF_I) / 32 % 128, index = channel_at(address);
    uint32_t argument = effective(s, second, 19, HALF_I) / 64;
    if ((op == OP_RD || op == OP_W || op == OP_CCW) && argument < FIRST_STORAGE) {
        turn_on(cpu, IND_AD);
        return;
    }
    unit_trace(cpu->vm, "%s%s channel %u, %06o", ibm7030_operations[op].mnemonic,
               get(second, IO_QUIET) ? "(SEOP)" : "", address, argument);
    s->indicators &= ~mask_of(GROUP(EKJ, CBJ));
    vm_note_command(cpu->vm, 0, current_place(cpu));
    if (index == CHANNELS)
        reject(cpu, index, op, IND_EKJ);
    else if (!ibm7030_is_ready(cpu->vm, index) &&
             (index == CHANNEL_DISK || (op != OP_LOC && op != OP_REL && op != OP_CCW)))
        reject(cpu, index, op, IND_UNRJ);
    else if (op == OP_CCW)
        copy_control_word(cpu, index, argument);
    else if (op == OP_REL)
        release(cpu->vm, index, get(second, IO_QUIET));
    else if (s->channel[index].stage != STAGE_IDLE || s->channel[index].status)
        turn_on(cpu, IND_CBJ);
    else
        ibm7030_begin(cpu->vm, index, op, argument, get(second, IO_QUIET));
}
