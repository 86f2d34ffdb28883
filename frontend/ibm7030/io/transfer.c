/* Control words at work: moves one block between a unit and storage (CE, sections 7.6 and 7.10). */
#include "devices/disk.h"
#include "frontend/ibm7030/exec/ecc.h"
#include "frontend/ibm7030/exec/exec.h"
#include "frontend/ibm7030/io/exchange.h"

enum {
    LOAD_WORD = 4 /* the address of State.load_word, while the first program is loaded */
};

typedef enum {
    NEXT_WORD,
    NEXT_BLOCK,
    FINISHED
} Next;

static bool refuse(Block *block)
{
    block->status |= STATUS_EPGK;
    return false;
}

static bool fetch(Vm *vm, uint32_t address, uint64_t *word, Block *block)
{
    const State *s = vm->state;
    if (address < FIRST_STORAGE || address >= s->words)
        return refuse(block);
    uint8_t wrong = ibm7030_fault(vm, address);
    *word = vm->memory[address];
    if (wrong && !ibm7030_correct(word, ibm7030_check_bits(*word) ^ wrong))
        block->status |= STATUS_UK;
    return true;
}

static bool deposit(Vm *vm, const Channel *channel, uint64_t word, Block *block)
{
    State *s = vm->state;
    uint32_t address = get32(channel->control, WORD_ADDRESS);
    if (s->loading && address == LOAD_WORD) {
        s->load_word = word;
        return true;
    }
    if (address < FIRST_STORAGE)
        return refuse(block);
    if (get(channel->control, CONTROL_SKIP))
        return true;
    if (address >= s->words)
        return refuse(block);
    vm_deposit(vm, address, word);
    ibm7030_set_fault(vm, address, 0);
    return true;
}

bool ibm7030_fetch_control(Vm *vm, Channel *channel, uint32_t address, Block *block)
{
    const State *s = vm->state;
    uint64_t word = s->load_word;
    unsigned data_error = block->status & STATUS_UK;
    block->status &= ~data_error;
    bool found = (s->loading && address == LOAD_WORD) || fetch(vm, address, &word, block);
    bool damaged = block->status & STATUS_UK;
    block->status |= data_error;
    if (!found)
        return false;
    uint64_t kept = channel == &s->channel[CHANNEL_DISK]
                        ? mask_of(WORD_ADDRESS) | mask_of(INDEX_COUNT)
                        : ~mask_of(CONTROL_STATUS);
    channel->control = word & kept;
    block->missed |= damaged; /* That ends the operation, with a unit check alone (7.7.3). */
    return !damaged;
}

/* Counts a word that has been moved, and follows the chart of section 7.6.3. */
static Next count_word(Vm *vm, Channel *channel, bool ends_block, Block *block)
{
    uint64_t word = channel->control;
    word = with(word, WORD_ADDRESS, get(word, WORD_ADDRESS) + 1);
    channel->control = word = with(word, INDEX_COUNT, get(word, INDEX_COUNT) - 1);
    bool multiple = get(word, CONTROL_MULTI);
    if (get(word, INDEX_COUNT))
        return !ends_block ? NEXT_WORD : multiple ? NEXT_BLOCK : FINISHED;
    if (!get(word, CONTROL_CHAIN) || (ends_block && !multiple) ||
        !ibm7030_fetch_control(vm, channel, get32(word, INDEX_REFILL), block))
        return FINISHED;
    return multiple ? NEXT_BLOCK : NEXT_WORD;
}

static Next read_block(Vm *vm, unsigned index, Channel *channel, Block *block)
{
    ibm7030_read_block(vm, index, block);
    const Buffer *bytes = &block->bytes;
    Next next = bytes->size && !block->released ? NEXT_WORD : FINISHED;
    for (size_t at = 0; next == NEXT_WORD;) {
        uint8_t checks = channel->ecc ? bytes->data[at++] : 0;
        uint64_t word = 0;
        for (unsigned i = 0; i < 8; i++, at++)
            word = word << 8 | (at < bytes->size ? bytes->data[at] : 0);
        if (channel->ecc && !ibm7030_correct(&word, checks))
            block->status |= STATUS_UK;
        /* What fills out a tape's last frame is not the start of a word with check bits. */
        bool last = at + channel->ecc >= bytes->size;
        next = deposit(vm, channel, word, block) ? count_word(vm, channel, last, block) : FINISHED;
    }
    return next;
}

static Next write_block(Vm *vm, unsigned index, Channel *channel, Block *block)
{
    Next next = NEXT_WORD;
    uint64_t word;
    while (next == NEXT_WORD && !block->bytes.failed &&
           fetch(vm, get32(channel->control, WORD_ADDRESS), &word, block)) {
        if (channel->ecc)
            buffer_add_byte(&block->bytes, ibm7030_check_bits(word));
        ibm7030_add_word(&block->bytes, word);
        bool last = block->released || ibm7030_is_full(vm->state, index, &block->bytes);
        next = count_word(vm, channel, last, block);
    }
    if (block->bytes.size)
        ibm7030_write_block(vm, index, block);
    return next;
}

/* Moves so many sectors round the track, and as many words round the area of storage. */
static void roll(State *s, Channel *channel, int sectors)
{
    int address = (int)get(channel->control, WORD_ADDRESS) + sectors * SECTOR_WORDS;
    channel->control = with(channel->control, WORD_ADDRESS, (uint64_t)address);
    s->sector = (uint16_t)(s->sector + sectors);
}

/* Returns the wait for the first sector. A whole track, to or from an area that is aligned to one,
 * starts with whichever comes next (7.4.2, "Roll Mode"). */
static uint64_t reach_sector(Vm *vm, Channel *channel, uint64_t passing)
{
    State *s = vm->state;
    uint64_t turn = TRACK_SECTORS * passing, angle = vm_now(vm) % turn;
    s->rolling = get(channel->control, INDEX_COUNT) == TRACK_WORDS &&
                 get(channel->control, WORD_ADDRESS) % TRACK_WORDS == 0 &&
                 s->sector % TRACK_SECTORS == 0;
    if (s->rolling)
        roll(s, channel, (int)((angle + passing - 1) / passing % TRACK_SECTORS));
    return (s->sector % TRACK_SECTORS * passing + turn - angle) % turn;
}

/* In roll mode the last sector leads to the first, and the end is as though it had not rolled. */
static void leave_sector(State *s, Channel *channel, bool more)
{
    int place = ++s->sector % TRACK_SECTORS;
    if (s->rolling && more && !place)
        roll(s, channel, -TRACK_SECTORS);
    if (s->rolling && !get(channel->control, INDEX_COUNT) && place)
        roll(s, channel, TRACK_SECTORS - place);
    s->rolling &= more;
}

/* A disk's block is a sector. The synchronizer ignores a control word's flags. */
static bool move_sector(Vm *vm, Channel *channel, Block *block)
{
    State *s = vm->state;
    uint64_t words[SECTOR_WORDS] = {0}, passing = microseconds(8 * SECTOR_WORDS);
    bool reads = channel->op == COMMAND_READ, more = true;
    if (s->sector >= SECTORS)
        return refuse(block);
    /* A track turns past the heads without a pause. */
    block->cycles = passing - 1;
    if (channel->stage == STAGE_STARTING)
        block->cycles += reach_sector(vm, channel, passing);
    uint64_t first = (uint64_t)s->sector * SECTOR_WORDS;
    if (reads)
        block->missed = !disk_read(vm, UNIT_DK, first, words, SECTOR_WORDS);
    for (unsigned i = 0; i < SECTOR_WORDS && more && !block->missed; i++)
        more = (reads ? deposit(vm, channel, words[i], block)
                      : fetch(vm, get32(channel->control, WORD_ADDRESS), &words[i], block)) &&
               count_word(vm, channel, false, block) == NEXT_WORD;
    if (!reads)
        block->missed = !disk_write(vm, UNIT_DK, first, words, SECTOR_WORDS);
    block->status |= block->missed ? STATUS_UK : 0;
    leave_sector(s, channel, more);
    return more;
}

bool ibm7030_transfer(Vm *vm, unsigned index, Block *block)
{
    Channel *channel = &((State *)vm->state)->channel[index];
    if (index == CHANNEL_DISK)
        return move_sector(vm, channel, block);
    return (channel->op == COMMAND_READ ? read_block : write_block)(vm, index, channel, block) ==
           NEXT_BLOCK;
}
