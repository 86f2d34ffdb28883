/* The memory base unit's operations in full (manual, section 3, "MBU Operations"). */
#include "frontend/b1900/exec/exec.h"
#include "runtime/observer.h"

enum {
    LOG_IDENTITY = 7 << 16, /* two bits that are always set, and one for 64K chips */
    ECHOED = 0x3FF0         /* the bits of an address that pass through the log */
};

/* What the diagnostic read and write move (figure 3-3). */
#define RAW_CHECK  ((Field){18, SYNDROME_BITS})
#define RAW_PARITY ((Field){WORD_BITS, 1})

/* The field lies in three words, and ends so many bits from the left of the first. */
static uint32_t end_of(uint32_t start, uint32_t width)
{
    return width ? start % WORD_BITS + least(width, WIDTH) : 0;
}

uint32_t b1900_read_field(Vm *vm, uint32_t start, uint32_t width)
{
    uint32_t end = end_of(start, width), data;
    uint64_t bits = 0;
    for (uint32_t i = 0; i * WORD_BITS < end; i++) {
        b1900_load_word(vm, (start / WORD_BITS + i) & A_MASK, false, &data);
        bits |= (uint64_t)data << (2 - i) * WORD_BITS;
    }
    return (uint32_t)(bits >> (3 * WORD_BITS - end)) & low_mask(least(width, WIDTH));
}

/* Each word is corrected, merged and coded again. One beyond correction is left marked as such. */
void b1900_write_field(Vm *vm, uint32_t start, uint32_t width, uint32_t value)
{
    State *s = state_of(vm);
    bool force_good = width == 25 || width == 29, force_bad = width > WIDTH && width % 4 >= 2;
    uint32_t end = end_of(start, width);
    for (uint32_t i = 0; i * WORD_BITS < end; i++) {
        uint32_t address = (start / WORD_BITS + i) & A_MASK, down = (2 - i) * WORD_BITS;
        uint64_t mask = ones(least(width, WIDTH)) << (3 * WORD_BITS - end) >> down & WORD_MASK;
        uint64_t part = (uint64_t)value << (3 * WORD_BITS - end) >> down & mask;
        uint32_t data = (uint32_t)vm->memory[MEMORY + address];
        if (address >= master_of(vm)->words) {
            b1900_memory_error(s, PERM_BEYOND);
            continue;
        }
        bool sound = force_good || mask == WORD_MASK || b1900_load_word(vm, address, true, &data);
        b1900_store_word(vm, address, (uint32_t)((data & ~mask) | part),
                         sound && !force_bad ? 0 : INVERTED);
    }
}

static bool read_flag_remains(const Vm *vm)
{
    return ((const State *)vm->state)->cd & CD_READ_BOUNDS;
}

static bool write_flag_remains(const Vm *vm)
{
    return ((const State *)vm->state)->cd & CD_WRITE_BOUNDS;
}

static bool error_flag_remains(const Vm *vm)
{
    return ((const State *)vm->state)->perm & PERM_BEYOND;
}

/* A program may do without bounds: it leaves LR at zero to read, and sets the override to write. */
static bool is_never_so(const Vm *vm)
{
    (void)vm;
    return false;
}

void b1900_note_access(Vm *vm, Access access, uint32_t place)
{
    const State *s = vm->state;
    bool writes = access & ACCESS_WRITE;
    Mistake mistake = {.key = place,
                       .effect = "the machine only sets a bit of CD, which is still set"};
    if (s->fa < s->br || s->fa > s->lr) {
        mistake.kind = writes ? MISTAKE_WRITE_BOUNDS : MISTAKE_READ_BOUNDS;
        mistake.cause =
            writes ? "a write with FA outside BR and LR" : "a read with FA outside BR and LR";
        mistake.remains = writes ? write_flag_remains : read_flag_remains;
        if (writes ? s->cd & CD_OVERRIDE : !s->lr)
            mistake.remains = is_never_so;
        vm_note_mistake(vm, &mistake);
    }
    if (s->fa / WORD_BITS >= s->words) {
        mistake.kind = MISTAKE_NO_MEMORY;
        mistake.cause = "FA is beyond the end of memory";
        mistake.remains = error_flag_remains;
        vm_note_mistake(vm, &mistake);
    }
}

/* Only FA is tested against BR and LR, and it may equal either. */
uint32_t b1900_access(Vm *vm, Access access, uint32_t width, bool reverse, uint32_t value)
{
    State *s = state_of(vm);
    uint32_t start = (reverse ? s->fa - least(width, WIDTH) : s->fa) & ALL;
    bool inside = s->br <= s->fa && s->fa <= s->lr;
    if (!inside)
        s->cd |= access & ACCESS_WRITE ? CD_WRITE_BOUNDS : CD_READ_BOUNDS;
    uint32_t old = access & ACCESS_READ ? b1900_read_field(vm, start, width) : 0;
    if (access & ACCESS_WRITE && (inside || s->cd & CD_OVERRIDE))
        b1900_write_field(vm, start, width, value);
    return old;
}

uint32_t b1900_read_raw(Vm *vm, uint32_t address)
{
    uint32_t corrected, data = (uint32_t)vm->memory[MEMORY + address];
    b1900_load_word(vm, address, false, &corrected);
    if (address >= master_of(vm)->words)
        return 0;
    uint32_t syndrome = b1900_syndrome(vm, address);
    return (uint32_t)(placed(RAW_CHECK, b1900_check_bits(data) ^ syndrome) |
                      placed(RAW_PARITY, __builtin_parity(data) == (syndrome != 0)) | data);
}

void b1900_write_raw(Vm *vm, uint32_t address, uint32_t value)
{
    State *s = state_of(vm);
    uint32_t data = value & WORD_MASK;
    if (address < master_of(vm)->words)
        b1900_store_word(vm, address, data, get32(value, RAW_CHECK) ^ b1900_check_bits(data));
    else
        b1900_memory_error(s, PERM_BEYOND);
}

uint32_t b1900_take_log(Vm *vm)
{
    uint32_t log = master_of(vm)->log;
    master_of(vm)->log = 0;
    return log | LOG_IDENTITY;
}

/* Table 4-6. An echo passes through the latch, and perhaps a port; the other inputs are idle. */
static uint32_t test_adapter(State *s, uint32_t micro, uint32_t value)
{
    uint32_t path = micro % 4;
    if (!get(micro, F_REVERSE))
        return path ? 0 : s->latch;
    s->latch = value;
    return !path || s->ports >> (path + 1) & 1 ? value : 0;
}

/* 11D. */
void b1900_diagnose(Vm *vm, uint32_t micro)
{
    State *s = state_of(vm);
    uint32_t *general = &s->general[get(micro, F_GENERAL)];
    switch (get(micro, F_COUNT)) {
    case DIAGNOSE_READ:
        *general = b1900_read_raw(vm, s->fa / WORD_BITS);
        break;
    case DIAGNOSE_WRITE:
        b1900_write_raw(vm, s->fa / WORD_BITS, *general);
        break;
    case DIAGNOSE_ECHO_DATA:
        s->general[Y] = *general;
        break;
    case DIAGNOSE_ECHO_ADDRESS:
        s->general[Y] = (get(micro, F_REVERSE) ? s->fa - WORD_BITS : s->fa + WORD_BITS) & ECHOED;
        break;
    case DIAGNOSE_LOG:
        s->general[Y] = b1900_take_log(vm);
        break;
    default:
        s->general[Y] = test_adapter(master_of(vm), micro, *general);
        break;
    }
}
