/* Generated programs for validation: each of a few PPs goes round a short loop of random
 * instructions, which patch one another, call a subroutine and meet in channels and central memory.
 */
#include "frontend/cdc_pp/io/channel.h"
#include "frontend/habits.h"

#include <string.h>

enum {
    CELLS = 020, /* of which the first hold small numbers, and the rest point at the data */
    POINTERS = 014,
    COUNTER = 077,
    DATA = 02000,
    DATA_WORDS = 32,
    BODY = 12,
    OWN_CODES = 060 /* The codes from here on use central memory or a channel. */
};

/* For overlays. Random statements do not name these cells. */
enum {
    LINK = 070,
    PASSES_LEFT,
    WORDS_LEFT,
    FIRST_FRAME = 03000,
    FIRST_IMAGE = 04000,
    CENTRAL_IMAGES = 0100,
    PACKED = 5, /* So many words make one of central memory. */
    IMAGE_WORDS = 8 * PACKED,
    LONGEST_STATEMENT = 14
};

typedef struct {
    uint64_t *memory;
    Random *random;
    unsigned start, p;
    bool sociable, may_wait;
    Habits habits;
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
    /* Whatever is in A may be beyond the end of central memory. */
    if (central ? below(w, 6) : op == OP_IAM || op == OP_OAM)
        emit(w, OP_LDN, 1 + below(w, central ? 24 : 4));
    emit(w, op,
         op == OP_CRM || op == OP_CWM ? 1 + below(w, 3)
         : central
             ? 4 + below(w, 4)
             : (below(w, 8) ? NO_HANG : 0) + (below(w, 8) ? 1 + below(w, 2) : 010 + below(w, 6)));
    if (length_of(op) == 2)
        put(w, op == OP_FNC                       ? 07000 + 010 * below(w, 3)
               : central && !below(w, 8)          ? (below(w, 12) - 8) & WORD_MASK
               : kind_of(op) != KIND_CHANNEL_TEST ? DATA + below(w, 8)
                                                  : w->p + 1 + below(w, 2));
}

/* It waits for a bit of one of the central words that requests are left in. */
static void await_word(Writer *w)
{
    emit(w, OP_LDN, 1 + below(w, 2));
    emit(w, OP_CRD, 4);
    emit(w, OP_LDD, 4 + below(w, PACKED));
    emit(w, OP_LPN, 1u << below(w, 3));
    emit(w, below(w, 2) ? OP_ZJN : OP_NJN, 077 - 4);
}

/* It reads the clock, tests a channel, or leaves a request in central memory and looks at it. */
static void use_system(Writer *w)
{
    const Op tests[] = {OP_AJM, OP_IJM, OP_FJM, OP_EJM};
    unsigned choice = below(w, 4);
    if (choice == 0) {
        emit(w, OP_IAN, 014);
    } else if (choice == 1 && w->may_wait && below(w, 2)) {
        await_word(w);
    } else if (choice == 1) {
        emit(w, OP_LDN, 1 + below(w, 2));
        emit(w, OP_CWD, below(w, 2) ? COUNTER : 4);
        shared(w, OP_CRD);
    } else {
        shared(w, tests[below(w, LENGTH(tests))]);
    }
}

static void statement(Writer *w, unsigned subroutine)
{
    Op op = below(w, w->sociable ? OP_COUNT : OWN_CODES);
    Form form = form_of(op);
    if (!below(w, 10))
        patch(w);
    if (w->habits.calls_system && !below(w, 4))
        use_system(w);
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

static void emit_long(Writer *w, Op op, unsigned d, unsigned m)
{
    emit(w, op, d);
    put(w, m);
}

static void set_cell(Writer *w, unsigned cell, unsigned value)
{
    emit_long(w, OP_LDC, 0, value);
    emit(w, OP_STD, cell);
}

static void count_down(Writer *w, unsigned cell, Op jump, unsigned top)
{
    emit(w, OP_SOD, cell);
    emit(w, jump, 077 - (w->p - top));
}

/* It is written for the first frame, so its long jumps lead there from the others. Returns how many
 * words it has. */
static unsigned write_image(Writer *w, uint64_t *image, unsigned subroutine)
{
    memset(&w->memory[FIRST_FRAME], 0, IMAGE_WORDS * sizeof *image);
    w->p = FIRST_FRAME;
    emit(w, OP_AOD, COUNTER);
    for (unsigned i = 2 + below(w, BODY);
         i > 0 && w->p + LONGEST_STATEMENT + 6 <= FIRST_FRAME + IMAGE_WORDS; i--)
        statement(w, subroutine);
    for (unsigned i = 0; i < 3; i++)
        emit_long(w, OP_LJM, LINK, 0);
    memcpy(image, &w->memory[FIRST_FRAME], IMAGE_WORDS * sizeof *image);
    return w->p - FIRST_FRAME;
}

/* All the PPs have the same images, both in central memory and in their own. */
static void write_images(Writer *w, uint64_t *central, bool is_first, unsigned subroutine)
{
    uint64_t *own = &w->memory[FIRST_IMAGE];
    if (is_first) {
        write_image(w, own + IMAGE_WORDS, subroutine);
        unsigned used = write_image(w, own, subroutine);
        habits_make_twin(own + (size_t)TWIN_IMAGE * IMAGE_WORDS, own, IMAGE_WORDS, used, 12,
                         w->random);
    }
    for (unsigned i = 0; i < IMAGES * IMAGE_WORDS; i++) {
        uint64_t *packed = &central[CENTRAL_IMAGES + i / PACKED];
        unsigned shift = 12 * (PACKED - 1 - i % PACKED);
        if (is_first)
            *packed |= own[i] << shift;
        else
            own[i] = *packed >> shift & WORD_MASK;
    }
}

/* It loads an overlay from central memory, or word by word from its own, and then calls it. */
static void write_turn(Writer *w, Turn turn, bool from_central)
{
    const unsigned frames[FRAMES] = {FIRST_FRAME, FIRST_FRAME + 0100, FIRST_FRAME + 0103};
    if (from_central) {
        set_cell(w, WORDS_LEFT, IMAGE_WORDS / PACKED);
        emit_long(w, OP_LDC, 0, CENTRAL_IMAGES + turn.image * IMAGE_WORDS / PACKED);
        emit_long(w, OP_CRM, WORDS_LEFT, frames[turn.frame]);
    } else {
        set_cell(w, WORDS_LEFT, IMAGE_WORDS - 1);
        unsigned top = w->p;
        emit_long(w, OP_LDM, WORDS_LEFT, FIRST_IMAGE + turn.image * IMAGE_WORDS);
        emit_long(w, OP_STM, WORDS_LEFT, frames[turn.frame]);
        count_down(w, WORDS_LEFT, OP_PJN, top);
    }
    set_cell(w, PASSES_LEFT, 2 * w->habits.passes);
    set_cell(w, LINK, w->p + 5);
    unsigned top = w->p;
    emit_long(w, OP_LJM, 0, frames[turn.frame]);
    count_down(w, PASSES_LEFT, OP_NJN, top);
}

static void write_overlay_loop(Writer *w)
{
    bool from_central = below(w, 3);
    unsigned first = below(w, TURNS);
    w->p = w->start = 01000;
    for (unsigned i = 0; i < TURNS; i++)
        write_turn(w, w->habits.turns[(first + i) % TURNS], from_central);
    emit_long(w, OP_LJM, 0, w->start);
}

/* It uses the interlock register, and makes a transfer on the data path, which is on channel 0. */
static void use_options(Writer *w)
{
    unsigned operation = below(w, 8), function = 1u << below(w, 4);
    emit_long(w, OP_LDC, 0, operation << 9 | below(w, operation ? 64 : 6));
    emit(w, OP_OAN, INTERLOCK_CHANNEL);
    emit(w, OP_IAN, INTERLOCK_CHANNEL);
    emit(w, OP_RAD, 4);
    emit_long(w, OP_FNC, NO_HANG, 05000 | function);
    emit(w, OP_ACN, NO_HANG);
    if (function <= 2) {
        emit_long(w, OP_LDC, 0, below(w, 2) * below(w, 8) << 9);
        emit(w, OP_OAN, NO_HANG);
        emit_long(w, OP_LDC, 0, below(w, GENERATED_ECS_WORDS + 4));
        emit(w, OP_OAN, NO_HANG);
    }
    emit_long(w, OP_EJM, 0, w->p + 3);
    emit(w, OP_AOD, 5);
    emit(w, OP_LDN, 1 + below(w, DATA_WORDS));
    emit_long(w, function == 2 ? OP_OAM : OP_IAM, 0, DATA);
    emit_long(w, OP_FJM, 0, w->p + 3);
    emit(w, OP_AOD, 6);
    emit(w, OP_DCN, NO_HANG);
}

static void write_program(Writer *w, uint64_t *central, bool is_first, bool has_options)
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
    if (w->habits.overlays) {
        write_images(w, central, is_first, subroutine);
        write_overlay_loop(w);
        return;
    }

    w->p = w->start = below(w, 8) ? 01000 : 07760 + below(w, 12);
    emit(w, OP_AOD, COUNTER);
    if (has_options && w->start == 01000 && below(w, 3))
        use_options(w);
    for (unsigned i = 2 + below(w, BODY); i > 0 && w->p < 07776; i--)
        statement(w, subroutine);
    for (unsigned i = 0; i < 3; i++) {
        emit(w, OP_LJM, 0);
        put(w, w->start);
    }
}

/* Gives a PP the first one's program. Half the time one bit of its code differs, to tempt the
 * translator to use the first one's translation. */
static void copy_program(Writer *w, const Writer *first)
{
    memcpy(w->memory, first->memory, PP_WORDS * sizeof *w->memory);
    for (unsigned i = 4; i < POINTERS; i++)
        w->memory[i] = any_word(w);
    if (below(w, 2))
        w->memory[(first->start + below(w, first->p - first->start)) & WORD_MASK] ^= 1u
                                                                                     << below(w, 6);
    w->start = first->start;
}

void cdc_pp_generate(Vm *vm, Random *random)
{
    State *state = vm->state;
    Habits habits = habits_of(random);
    bool sociable = random_one_in(random, 4);
    bool has_company = sociable || habits.overlays || habits.calls_system;
    bool are_alike = random_one_in(random, has_company ? 3 : 8);
    unsigned count = has_company ? 1 + (unsigned)random_below(random, 3) : 1;
    count += are_alike && count == 1;
    Writer first = {0};
    bool has_options = has_company && random_one_in(random, 4);
    state->central_words = GENERATED_CENTRAL_WORDS;
    if (has_options) {
        state->fitted = (Fittings){true, random_one_in(random, 2) ? 64 : INTERLOCK_BITS};
        state->data_path.ecs_words = GENERATED_ECS_WORDS;
        cdc_pp_connect_interlock(state);
    }
    for (unsigned i = 0; i < DATA_WORDS; i++)
        vm->memory[CENTRAL_BASE + i] = random_next(random) >> 4;
    state->channel[1].active = random_one_in(random, 2);
    for (unsigned i = 0, cpu = 0; i < count;
         i++, cpu += 1 + (unsigned)random_below(random, has_options ? 9 : 4)) {
        Writer writer = {vm->memory + pp_base(cpu), random, 0, 0, sociable, i != 0, habits};
        if (i && are_alike)
            copy_program(&writer, &first);
        else
            write_program(&writer, vm->memory + CENTRAL_BASE, i == 0, has_options);
        first = i ? first : writer;
        state->pp[cpu].p = (uint16_t)writer.start;
        state->pp[cpu].a = any_word(&writer) | (below(&writer, 2) ? 0770000 : 0);
        vm->core.processor[cpu].running = true;
    }
}
