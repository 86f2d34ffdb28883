/* The interpreter's parts.
 *
 * An instruction that touches only its own PP takes effect at its last trip, so a PP may run any
 * number of those ahead of the rest. One that is shared goes a trip at a time, and makes a trip
 * that others could see only when the barrel has come round to it. */
#ifndef CORELIFT_FRONTEND_CDC_PP_EXEC_EXEC_H
#define CORELIFT_FRONTEND_CDC_PP_EXEC_EXEC_H

#include "frontend/cdc_pp/opcodes.h"
#include "runtime/run_ahead.h"

/* A PP that is part-way through a shared instruction. */
typedef struct {
    Vm *vm;
    State *state;
    Pp *pp;
    unsigned index;
    uint32_t base; /* where its memory starts */
    uint64_t *now; /* its clock: the cycle of its next trip */
    Op op;
    unsigned d;
} Exec;

static inline unsigned load(const Exec *e, unsigned address)
{
    return (unsigned)e->vm->memory[e->base + (address & WORD_MASK)];
}

static inline void store(const Exec *e, unsigned address, uint64_t value)
{
    vm_store(e->vm, e->base + (address & WORD_MASK), value & WORD_MASK);
}

/* Stores a word of a block transfer. Code that this replaces is overlaid, not patched. */
static inline void deposit(const Exec *e, unsigned address, uint64_t value)
{
    uint32_t place = e->base + (address & WORD_MASK);
    if (vm_has_alert(e->vm, place))
        vm_deposit(e->vm, place, value & WORD_MASK);
    else
        e->vm->memory[place] = value & WORD_MASK;
}

static inline uint64_t least(uint64_t a, uint64_t b)
{
    return a < b ? a : b;
}

static inline unsigned transfer_time(Op op, unsigned central_words)
{
    return op == OP_CRM || op == OP_CWM ? time_of(OP_CRM, 0) + BYTES * central_words
                                        : time_of(OP_CRD, 0);
}

/* Spends trips that no one can see until `trips` have been made. False if the turn ends first. */
static inline bool make_trips(const Exec *e, unsigned trips)
{
    uint64_t wanted = trips > e->pp->trip ? trips - e->pp->trip : 0, room = e->vm->until - *e->now;
    uint64_t made = wanted < room ? wanted : room;
    e->pp->trip = (uint8_t)(e->pp->trip + made);
    *e->now += made;
    return made < room; /* and there is time for one more */
}

/* Makes the last trip. Returns true. */
static inline bool complete(const Exec *e, unsigned next)
{
    ++*e->now;
    *e->pp = (Pp){.a = e->pp->a, .p = next & WORD_MASK};
    return true;
}

/* A block transfer keeps its own address in cell 0, and uses P to point at the data. */
static inline void begin_block(const Exec *e)
{
    store(e, 0, e->pp->p + 1u);
    e->pp->pointer = (uint16_t)load(e, e->pp->p + 1u);
    e->pp->stage = STAGE_MOVING;
    e->pp->trip = 0;
}

static inline bool end_block(const Exec *e)
{
    return *e->now < e->vm->until && complete(e, load(e, 0) + 1);
}

/* exec.c */
uint64_t cdc_pp_interpret(Vm *vm, unsigned cpu);
uint64_t cdc_pp_interpret_counting(Vm *vm, unsigned cpu);
/* Whether the PP is in a loop that changes nothing, and that nothing but another PP could end. */
bool cdc_pp_spins(const Vm *vm, unsigned cpu);

/* Whether the PP, stalled before the read of a CRD, would come back to that with nothing changed
 * and no other shared instruction. If so, this gives the steps and cycles of a pass. */
bool cdc_pp_polls(const Vm *vm, unsigned cpu, Watch *watch);

/* central.c: does the whole of a CRD, CWD, CRM or CWM that has not been begun, bar setting A and P,
 * if nothing could interrupt it or make it wait. Returns its central words, or else 0. */
unsigned cdc_pp_transfer_at_once(Vm *vm, unsigned cpu, uint32_t p, uint32_t a, uint64_t now);

/* central.c and channel.c. Each goes as far as it can, and returns true if it completed. */
bool cdc_pp_exec_central(const Exec *e);
bool cdc_pp_exec_channel(const Exec *e);

/* words.c: central words to five times as many PP words, and back. */
void cdc_pp_unpack(uint64_t *restrict bytes, const uint64_t *restrict central, uint64_t count);
void cdc_pp_pack(uint64_t *restrict central, const uint64_t *restrict bytes, uint64_t count);

/* barrel.c */
/* The first cycle at which the PP must let another go before it makes this access. */
uint64_t cdc_pp_horizon(const Exec *e, Access access);
/* What is left of a central block transfer. */
Access cdc_pp_block_access(const State *state, const Pp *pp);
extern const RunAhead cdc_pp_barrel;

#endif
