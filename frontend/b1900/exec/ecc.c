/* Error correction and the error log (manual, section 3). Check bits are not kept: a word's
 * syndrome says how they differ from the right ones. S1 is the highest bit of both. */
#include "frontend/b1900/exec/exec.h"

enum {
    LOG_DUPLICATE = 1 << 23,
    LOG_UNCORRECTABLE = 1 << 22,
    LOG_SINGLE = 1 << 20,
    LOG_WRITE = 1 << 19
};

#define LOG_ADDRESS ((Field){SYNDROME_BITS, 10})

/* Table 3-2: the data bits under each check bit. */
static const uint16_t covered[SYNDROME_BITS] = {0x00FF, 0x1F07, 0xE718, 0x6969, 0xBAA2, 0xD4D4};

uint32_t b1900_check_bits(uint32_t data)
{
    uint32_t bits = 0;
    for (unsigned i = 0; i < SYNDROME_BITS; i++)
        bits = bits << 1 | (uint32_t)!__builtin_parity(data & covered[i]);
    return bits;
}

/* Of an error in some of the 22 bits, of which 16 to 21 are the check bits S1 to S6. */
static uint32_t syndrome_of(uint32_t bits)
{
    uint32_t syndrome = b1900_check_bits(bits & WORD_MASK) ^ INVERTED;
    for (unsigned i = 0; i < SYNDROME_BITS; i++)
        syndrome ^= (bits >> (WORD_BITS + i) & 1) << (SYNDROME_BITS - 1 - i);
    return syndrome;
}

static uint32_t syndrome_place(uint32_t address)
{
    return (address < LOW_WORDS ? LOW_SYNDROMES : SYNDROMES) + address / SYNDROMES_PER_WORD;
}

static Field syndrome_field(uint32_t address)
{
    return (Field){address % SYNDROMES_PER_WORD * SYNDROME_BITS, SYNDROME_BITS};
}

uint32_t b1900_syndrome(const Vm *vm, uint32_t address)
{
    const State *s = master_of(vm);
    return s->damaged ? get32(vm->memory[syndrome_place(address)], syndrome_field(address)) : 0;
}

void b1900_store_word(Vm *vm, uint32_t address, uint32_t data, uint32_t syndrome)
{
    State *s = master_of(vm);
    uint32_t old = b1900_syndrome(vm, address), place = syndrome_place(address);
    vm_store(vm, MEMORY + address, data);
    if (old == syndrome)
        return;
    vm_store(vm, place, with(vm->memory[place], syndrome_field(address), syndrome));
    s->damaged = s->damaged + !old - !syndrome;
    update_spans(vm);
}

void b1900_damage(Vm *vm, uint32_t address, uint32_t bits)
{
    b1900_store_word(vm, address, (uint32_t)vm->memory[MEMORY + address] ^ (bits & WORD_MASK),
                     b1900_syndrome(vm, address) ^ syndrome_of(bits));
}

void b1900_memory_error(State *s, uint32_t perm)
{
    s->perm |= perm;
    s->cd |= CD_ERROR;
}

/* The first error stays in the log, unless a worse one comes. */
static void log_error(Vm *vm, uint32_t kind, uint32_t details)
{
    State *s = master_of(vm);
    uint32_t old = s->log, logged = old & (LOG_UNCORRECTABLE | LOG_SINGLE);
    if (kind > logged)
        s->log = kind | details;
    else if (kind == logged)
        s->log |= LOG_DUPLICATE;
    if (s->log != old)
        b1900_memory_error(state_of(vm), PERM_LOGGED);
}

bool b1900_load_word(Vm *vm, uint32_t address, bool writing, uint32_t *data)
{
    State *s = state_of(vm);
    if (address >= master_of(vm)->words) {
        b1900_memory_error(s, PERM_BEYOND);
        *data = 0;
        return false;
    }
    *data = (uint32_t)vm->memory[MEMORY + address];
    uint32_t syndrome = b1900_syndrome(vm, address);
    if (!syndrome)
        return true;
    uint32_t details =
        (writing ? LOG_WRITE : 0) | (uint32_t)placed(LOG_ADDRESS, address) | syndrome;
    for (uint32_t bit = 1; bit < 1u << (WORD_BITS + SYNDROME_BITS); bit *= 2) {
        if (syndrome_of(bit) == syndrome) {
            *data ^= bit & WORD_MASK;
            log_error(vm, LOG_SINGLE, details);
            return true;
        }
    }
    log_error(vm, LOG_UNCORRECTABLE, details);
    b1900_memory_error(s, PERM_UNCORRECTABLE);
    return false;
}
