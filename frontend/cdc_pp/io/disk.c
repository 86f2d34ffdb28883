/* The 6603 disk: 128 tracks, 8 head groups and 128 sectors. */
#include "devices/disk.h"

#include "frontend/cdc_pp/io/channel.h"

enum {
    READ = 01000,
    WRITE = 01200,
    TRACK = 01400,
    HEAD = 01600,
    STATUS = 01700,
    NOT_READY = 0400,
    SECTORS = 128,
    SECTOR_CYCLES = 520, /* a turn takes 66.6 ms */
    SEEK_CYCLES = 120000
};

static uint64_t first_cell(const State *state)
{
    return (((uint64_t)state->track * 8 + state->head) * SECTORS + state->sector) * SECTOR_WORDS;
}

/* Waits for the start of the sector to come round. */
static void await_sector(const Port *port)
{
    uint64_t turn = SECTORS * SECTOR_CYCLES;
    port_wait(port, 0);
    port_wait_word(port, UNIT_DK,
                   (port->state->sector * SECTOR_CYCLES + turn - port->controller->busy % turn) %
                       turn);
}

static bool function(const Port *port, unsigned code)
{
    State *state = port->state;
    if (code < READ || code > STATUS)
        return false;
    port->controller->function = code < TRACK ? code & WRITE : code == STATUS ? STATUS : 0;
    port->controller->position = 0;
    if (code < TRACK) {
        state->sector = code % SECTORS;
        await_sector(port);
    } else if (code < HEAD) {
        port_wait_word(port, UNIT_DK, state->track == code % SECTORS ? 0 : SEEK_CYCLES);
        state->track = code % SECTORS;
    } else if (code < STATUS) {
        state->head = code & 7;
    }
    return true;
}

static Direction direction(unsigned code)
{
    return code == WRITE ? DIRECTION_OUT : DIRECTION_IN;
}

/* A transfer runs on into the next sector, and the disk waits for a PP that is late. */
static void next_sector(const Port *port)
{
    port->controller->position = 0;
    port->state->sector = (port->state->sector + 1u) % SECTORS;
    port_wait_record(port, UNIT_DK, SECTOR_CYCLES - SECTOR_WORDS, 0);
}

static int input(const Port *port)
{
    Controller *controller = port->controller;
    uint64_t cells[SECTOR_WORDS];
    if (controller->function == STATUS)
        return port_give_once(port, (unit_ready(port->vm, UNIT_DK) ? 0 : NOT_READY) |
                                        (unsigned)(port->now / SECTOR_CYCLES % SECTORS));
    if (!controller->position) {
        if (!disk_read(port->vm, UNIT_DK, first_cell(port->state), cells, SECTOR_WORDS))
            return NO_MORE;
        for (unsigned i = 0; i < SECTOR_WORDS; i++)
            port->state->sector_words[i] = cells[i] & WORD_MASK;
    }
    int word = port->state->sector_words[controller->position];
    if (++controller->position == SECTOR_WORDS)
        next_sector(port);
    return word;
}

static void write_words(const Port *port)
{
    uint64_t cells[SECTOR_WORDS];
    for (unsigned i = 0; i < port->controller->position; i++)
        cells[i] = port->state->sector_words[i];
    if (!disk_write(port->vm, UNIT_DK, first_cell(port->state), cells, port->controller->position))
        vm_stop(port->vm, STOP_FAULT, "a PP wrote to the disk, which is absent or read-only");
}

static void output(const Port *port, unsigned word)
{
    port->state->sector_words[port->controller->position++] = (uint16_t)word;
    if (port->controller->position == SECTOR_WORDS) {
        write_words(port);
        next_sector(port);
    }
}

static void finish(const Port *port)
{
    if (port->controller->function == WRITE && port->controller->position)
        write_words(port);
    port->controller->function = 0;
}

static TransferNote describe(const Port *port, unsigned code)
{
    unsigned function = port->controller->function;
    return (TransferNote){.unit = UNIT_DK,
                          .operation = code == STATUS      ? "status"
                                       : code >= HEAD      ? "select a head"
                                       : code >= TRACK     ? "select a track"
                                       : function == WRITE ? "write"
                                                           : "read"};
}

const Device cdc_pp_disk = {function, direction, input, output, finish, NULL, describe};
