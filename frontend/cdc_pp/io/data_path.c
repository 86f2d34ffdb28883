/* One port of the distributive data path, by which a PP reads and writes extended core storage, ECS
 * ("DDP Programming", in section IV of PP COMPASS). A transfer starts with an address, in two
 * words:
 *
 *      23       22            21         20.........0
 *   [   0  ] [ read 1 ] [ maintenance ] [ ECS address ]
 *   [   1  ] [   operation on flags   ] [    ] [ flags (18) ]
 *
 * The port holds one record of ECS. Controller.position counts the PP words of the address, and
 * then is the place in that record. */
#include "frontend/cdc_pp/io/channel.h"

#include <string.h>

enum {
    EQUIPMENT = 05000,
    SELECTIONS = 017,
    READ = 05001,
    WRITE = 05002,
    STATUS = 05004,
    CLEAR = 05010,
    /* What READ and WRITE become, in Controller.function, once the address has come. */
    READING = 05101,
    WRITING = 05102
};

/* The status word. A write is over at once, and storage makes no parity errors, so the other two
 * bits stay clear. */
enum {
    ABORT = 1,
    ACCEPT = 2
};

enum {
    ADDRESS_BITS = 21,
    ADDRESS_MASK = (1 << ADDRESS_BITS) - 1,
    MAINTENANCE = 1 << 21,
    READ_ONE = 1 << 22,
    FLAG_OPERATION = 1 << 23,
    FLAG_MASK = 0777777,
    BYTE_BITS = 12,
    RECORD_BYTES = ECS_RECORD_WORDS * BYTES
};

typedef enum {
    READY_SELECT = 4,
    SELECTIVE_SET,
    FLAG_STATUS,
    SELECTIVE_CLEAR
} FlagOperation;

void cdc_pp_clear_data_path(State *state)
{
    DataPath *path = &state->data_path;
    Controller *controller = &state->controller[DEVICE_DATA_PATH];
    *path = (DataPath){.ecs_words = path->ecs_words, .flags = path->flags};
    *controller = (Controller){.channel = controller->channel};
}

static bool function(const Port *port, unsigned code)
{
    unsigned selection = code & SELECTIONS;
    bool selects_several = selection & (selection - 1);
    if (!port->state->data_path.ecs_words || code - selection != EQUIPMENT || selects_several)
        return false;
    if (code == CLEAR)
        cdc_pp_clear_data_path(port->state);
    port->controller->function =
        code == READ || code == WRITE || code == STATUS ? (uint16_t)code : 0;
    port->controller->position = 0;
    return true;
}

static Direction direction(unsigned code)
{
    return code == READING || code == STATUS ? DIRECTION_IN : DIRECTION_OUT;
}

static void operate_on_flags(DataPath *path)
{
    FlagOperation operation = path->address >> ADDRESS_BITS;
    uint32_t word = path->address & FLAG_MASK;
    bool taken = (operation == READY_SELECT || operation == FLAG_STATUS) && path->flags & word;
    path->status = taken ? ABORT : ACCEPT;
    if (operation == SELECTIVE_CLEAR)
        path->flags &= ~word;
    else if (operation != FLAG_STATUS && !taken)
        path->flags |= word;
}

/* Asks ECS for the record that holds the address. Returns where in the memory array that starts, or
 * 0 if ECS aborts. */
static uint32_t request(DataPath *path)
{
    uint32_t address = path->address & ADDRESS_MASK;
    path->disconnects |= address >= path->ecs_words;
    path->status = path->disconnects ? ABORT : ACCEPT;
    return path->disconnects ? 0 : ECS_BASE + address - address % ECS_RECORD_WORDS;
}

static void next_record(DataPath *path)
{
    uint32_t next = (path->address | (ECS_RECORD_WORDS - 1)) + 1;
    path->address = (path->address & ~(uint32_t)ADDRESS_MASK) | (next & ADDRESS_MASK);
}

/* The place in the record at which the present part of a transfer began. */
static unsigned first_byte(const DataPath *path)
{
    return path->address % ECS_RECORD_WORDS * BYTES;
}

static unsigned shift_of(unsigned byte)
{
    return BYTE_BITS * (BYTES - 1 - byte % BYTES);
}

static int read_byte(const Port *port)
{
    DataPath *path = &port->state->data_path;
    Controller *controller = port->controller;
    unsigned byte = controller->position;
    if (byte == first_byte(path) && !(path->address & MAINTENANCE)) {
        uint32_t record = request(path);
        if (!record)
            return NO_MORE;
        memcpy(path->buffer, port->vm->memory + record, sizeof path->buffer);
    }
    controller->position = (byte + 1) % RECORD_BYTES;
    if (!controller->position && path->address & READ_ONE)
        controller->function = 0;
    else if (!controller->position)
        next_record(path);
    return (int)(path->buffer[byte / BYTES] >> shift_of(byte) & WORD_MASK);
}

static int input(const Port *port)
{
    DataPath *path = &port->state->data_path;
    if (port->controller->function == READING)
        return read_byte(port);
    int status = path->status;
    path->status = 0;
    path->disconnects = false;
    return status;
}

/* Writes the words that have been begun, which end at that place in the record. */
static void write_record(const Port *port, unsigned end)
{
    DataPath *path = &port->state->data_path;
    uint32_t record = request(path);
    for (unsigned byte = first_byte(path); record && byte < end; byte += BYTES)
        vm_deposit(port->vm, record + byte / BYTES, path->buffer[byte / BYTES]);
    next_record(path);
}

static void take_address(const Port *port, unsigned word)
{
    DataPath *path = &port->state->data_path;
    Controller *controller = port->controller;
    if (!controller->position) {
        path->address = word << BYTE_BITS;
        controller->position = 1;
        return;
    }
    path->address |= word;
    controller->position = first_byte(path);
    controller->function = controller->function == READ ? READING : WRITING;
    if (controller->function == READING && path->address & FLAG_OPERATION) {
        operate_on_flags(path);
        controller->function = 0;
    }
}

static void output(const Port *port, unsigned word)
{
    Controller *controller = port->controller;
    if (controller->function != WRITING) {
        take_address(port, word);
        return;
    }
    unsigned byte = controller->position;
    uint64_t *assembled = &port->state->data_path.buffer[byte / BYTES];
    *assembled = (byte % BYTES ? *assembled : 0) | (uint64_t)word << shift_of(byte);
    controller->position = (byte + 1) % RECORD_BYTES;
    if (!controller->position)
        write_record(port, RECORD_BYTES);
}

static void finish(const Port *port)
{
    Controller *controller = port->controller;
    if (controller->function == WRITING &&
        controller->position != first_byte(&port->state->data_path))
        write_record(port, controller->position);
    controller->function = 0;
}

static bool refuses(const Port *port)
{
    return port->controller->function == WRITING && port->state->data_path.disconnects;
}

const Device cdc_pp_data_path = {function, direction, input, output, finish, refuses, NULL};
