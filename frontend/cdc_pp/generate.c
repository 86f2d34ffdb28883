/* Generated programs for validation: each of a few PPs goes round a short loop of random
 * instructions, which patch one another, call a subroutine and meet in channels and central memory.
 */
#include "frontend/cdc_pp/opcodes.h"
#include "support/random.h"

enum {
    CELLS = 020, /* of which the first hold small numbers, and the rest point at the data */
    POINTERS = 014,
    COUNTER = 077,
    DATA = 02000,
    DATA_WORDS = 32,
    BODY = 12,
    OWN_CODES = 060 /* The codes from here on use central memory or a channel. */
};

typedef struct {
    uint64_t *memory;
    Random *random;
    unsigned start, p;
    bool sociable;
} Writer;

static unsigned below(Writer *w, unsigned bound)
{
    return (unsigned)random_below(w->random, bound);
}

static void put(Writer *w, unsigned word)
{
    w->memory[w->p++ & WORD_MASK] = word & WORD_MASK;
}

static void emit(Writer *w, Op op, unsigned d)
{
    put(w, (unsigned)op << 6 | d);
}

static unsigned any_word(Writer *w)
{
    const unsigned edges[] = {0, 1, 07776, 07777, 04000, 03777};
    return below(w, 2) ? edges[below(w, LENGTH(edges))] : below(w, PP_WORDS);
}

/* Flips a bit of the next instruction, or of its second word, each time round. */
static void patch(Writer *w)
{
    unsigned target = w->p + 6 + below(w, 2);
    emit(w, OP_LDM, 0);
    put(w, target);
    emit(w, OP_LMC, 0);
    put(w, 1u << below(w, 8));
    emit(w, OP_STM, 0);
    put(w, target);
}

static void shared(Writer *w, Op op)
{
    bool central = !uses_channel(op);
    if (central || op == OP_IAM || op == OP_OAM)
        emit(w, OP_LDN, 1 + below(w, central ? 24 : 4));
    emit(w, op,
         op == OP_CRM || op == OP_CWM ? 1 + below(w, 3)
         : central
             ? 4 + below(w, 4)
             : (below(w, 8) ? NO_HANG : 0) + (below(w, 8) ? 1 + below(w, 2) : 010 + below(w, 6)));
    if (length_of(op) == 2)
        put(w, op == OP_FNC                       ? 07000 + 010 * below(w, 3)
               : kind_of(op) != KIND_CHANNEL_TEST ? DATA + below(w, 8)
                                                  : w->p + 1 + below(w, 2));
}

static void statement(Writer *w, unsigned subroutine)
{
    Op op = below(w, w->sociable ? OP_COUNT : OWN_CODES);
    Form form = form_of(op);
    if (!below(w, 10))
        patch(w);
    if (is_shared(op) && w->sociable) {
        shared(w, op);
    } else if (op == OP_LJM || op == OP_RJM) {
        emit(w, op, below(w, 8) ? 0 : 1);
        put(w, op == OP_RJM && subroutine ? subroutine : w->p + 1);
    } else if (form == FORM_RELATIVE) {
        emit(w, op, below(w, 12) ? 1 + below(w, 4) : below(w, 2) ? 0 : 077 - below(w, 4));
    } else if (form == FORM_INDEXED) {
        emit(w, op, below(w, 2) * below(w, POINTERS));
        put(w, below(w, 8) ? DATA + below(w, DATA_WORDS) : any_word(w));
    } else if (uses_cell(op)) {
        emit(w, op,
             kind_of(op) == KIND_INDIRECT ? POINTERS + below(w, CELLS - POINTERS)
                                          : 4 + below(w, CELLS - 4));
    } else if (!is_shared(op)) {
        emit(w, op, below(w, 4) ? below(w, 64) : 077 * below(w, 2));
        if (form == FORM_CONSTANT)
            put(w, any_word(w));
    }
}

static unsigned write_program(Writer *w)
{
    unsigned subroutine = 0400;
    for (unsigned i = 1; i < CELLS; i++)
        w->memory[i] = i < 4          ? 1 + below(w, 3)
                       : i < POINTERS ? any_word(w)
                                      : DATA + below(w, DATA_WORDS);
    for (unsigned i = 0; i < DATA_WORDS; i++)
        w->memory[DATA + i] = any_word(w);
    w->p = subroutine - 1;
    emit(w, OP_LJM, 0);
    put(w, 0);
    for (unsigned i = below(w, 3); i > 0; i--)
        statement(w, 0);
    for (unsigned i = 0; i < 5; i++)
        emit(w, OP_UJN, 077 - (w->p - (subroutine - 1)) % 040);

    w->p = w->start = below(w, 8) ? 01000 : 07760 + below(w, 12);
    emit(w, OP_AOD, COUNTER);
    for (unsigned i = 2 + below(w, BODY); i > 0 && w->p < 07776; i--)
        statement(w, subroutine);
    for (unsigned i = 0; i < 3; i++) {
        emit(w, OP_LJM, 0);
        put(w, w->start);
    }
    return w->start;
}

void cdc_pp_generate(Vm *vm, Random *random)
{
    State *state = vm->state;
    bool sociable = random_one_in(random, 4);
    unsigned count = sociable ? 1 + (unsigned)random_below(random, 3) : 1;
    state->central_words = 4096;
    for (unsigned i = 0; i < DATA_WORDS; i++)
        vm->memory[CENTRAL_BASE + i] = random_next(random) >> 4;
    state->channel[1].active = random_one_in(random, 2);
    for (unsigned i = 0, cpu = 0; i < count; i++, cpu += 1 + (unsigned)random_below(random, 4)) {
        Writer writer = {vm->memory + (size_t)cpu * PP_WORDS, random, 0, 0, sociable};
        state->pp[cpu].p = (uint16_t)write_program(&writer);
        state->pp[cpu].a = any_word(&writer) | (below(&writer, 2) ? 0770000 : 0);
        vm->core.processor[cpu].running = true;
    }
}
