/* The parts of a generated program that stand for a supervisor: interrupts and overlays. */
#include "frontend/ibm7030/generate/generate.h"
#include "frontend/ibm7030/io/exchange.h"

#include <string.h>

enum {
    ALL_ONES = 15 /* the connective that sets its field */
};

static void put_immediate(Writer *w, Op op, unsigned j, uint32_t operand)
{
    put(w, placed(HALF(0, 19), operand) | placed(HALF_J, j) | code_of(op, IMMEDIATE_OP) |
               MARK_IMMEDIATE);
}

/* It moves from 1 to 16 words. */
static void put_transmit(Writer *w, uint32_t from, uint32_t to, unsigned words)
{
    put(w, placed(HALF(0, 18), from) | MARK_LONG);
    put(w, placed(HALF(0, 18), to) | placed(HALF_J, words % 16) | mask_of(TRANSMIT_COUNTED) |
               code_of(OP_T, TRANSMIT_OP) | MARK_TRANSMIT);
}

/* It polls a channel or an indicator, executes an instruction out of line, or turns on a program
 * indicator, which interrupts. */
void ibm7030_write_system_call(Writer *w)
{
    const Op others[] = {OP_CCW, OP_BI, OP_EX};
    if (one_in(w, 2)) {
        w->end = w->at + 2;
        ibm7030_write_instruction(w, others[below(w, LENGTH(others))]);
        return;
    }
    put(w, placed(HALF(0, 24), 64 * WORD_INDICATORS + IND_PG6 - below(w, 2)) | MARK_LONG);
    put(w, placed(FIELD_LENGTH, 1) | placed(CONNECT_FUNCTION, ALL_ONES) |
               code_of(OP_CM, CONNECT_OP) | MARK_CONNECT);
}

/* The timer is set again each time that it runs out, for a few hundred instructions. */
void ibm7030_write_system(Writer *w)
{
    uint64_t *memory = w->vm->memory;
    ((State *)w->vm->state)->enabled = true;
    memory[WORD_INTERRUPT_MASK] |= BIT(IND_PG6) | BIT(IND_PG6 - 1);
    if (one_in(w, 3))
        return;
    memory[WORD_TIME] = memory[INTERVAL] = placed(TIME_INTERVAL, 1 + below(w, 2));
    w->at = 2 * (TABLE + IND_TS);
    put(w, placed(HALF(0, 18), HANDLER + 1) | MARK_LONG);
    put(w, branch_to(OP_BD, 2 * TIMER_HANDLER));
    w->at = 2 * TIMER_HANDLER;
    put_transmit(w, INTERVAL, WORD_TIME, 1);
    put(w, branch_to(OP_B, 2 * HANDLER + 1));
}

void ibm7030_set_panels(Writer *w)
{
    State *s = w->vm->state;
    ibm7030_latch_keys(s, true, below(w, 1 << 16));
    ibm7030_latch_keys(s, false, below(w, 1 << 16));
    for (unsigned i = 0; i < POTENTIOMETERS; i++)
        s->potentiometers[i] = (uint8_t)below(w, 128);
    s->erased = one_in(w, 4);
    s->console_stopped = one_in(w, 4);
    s->report_keys = (uint8_t)below(w, 16);
    s->overflow = one_in(w, 2);
    s->forms = below(w, 3);
    ibm7030_attention(w->vm, one_in(w, 2) ? UNIT_TYPEWRITER : UNIT_LP);
}

static uint32_t image_start(unsigned image)
{
    return FIRST_IMAGE + image * IMAGE_WORDS;
}

/* It is written for CODE, so its absolute branches lead there from the other frames. Returns how
 * many words it has. */
static unsigned write_image(Writer *w, unsigned image)
{
    uint64_t *memory = w->vm->memory;
    ibm7030_write_body(w);
    put_immediate(w, OP_VADDI, COUNTER, 1);
    put(w, branch_to(OP_B, 0) | placed(HALF_I, LINK));
    memcpy(&memory[image_start(image)], &memory[CODE], IMAGE_WORDS * sizeof *memory);
    return (w->at + 1) / 2 - CODE;
}

/* Index words are this machine's descriptors, so each turn changes one of those as well. */
static void write_turn(Writer *w, Turn turn)
{
    const uint32_t frames[FRAMES] = {CODE, FIRST_FRAME, FIRST_FRAME + 1};
    put_transmit(w, image_start(turn.image), frames[turn.frame], IMAGE_WORDS);
    put_transmit(w, INDEX_WORDS + below(w, 8), FIRST_INDICES + 1 + below(w, INDICES), 1);
    put_immediate(w, OP_LCI, PASSES_LEFT, 4 * w->habits.passes);
    put_immediate(w, OP_LVI, LINK, w->at + 2);
    uint32_t top = w->at;
    put(w, branch_to(OP_B, 2 * frames[turn.frame]));
    put(w, placed(HALF(0, 19), top) | placed(HALF_J, PASSES_LEFT) | MARK_COUNT);
}

void ibm7030_write_overlays(Writer *w)
{
    uint64_t *memory = w->vm->memory;
    write_image(w, 1);
    unsigned used = write_image(w, 0);
    habits_make_twin(&memory[image_start(TWIN_IMAGE)], &memory[image_start(0)], IMAGE_WORDS, used,
                     64, w->random);
    ((State *)w->vm->state)->ic = w->at = 2 * OVERLAY_LOOP;
    for (unsigned i = 0; i < TURNS; i++)
        write_turn(w, w->habits.turns[i]);
    put(w, branch_to(OP_B, 2 * OVERLAY_LOOP));
}
