/* Character-mode operators that take or put whole words: the transfer, and the conversions. */
#include "frontend/b5000/exec/decimal.h"
#include "frontend/b5000/lift/stream.h"

enum {
    MOST_WORDS = 63 /* that TRW moves */
};

/* Both need their string to be at the start of a word. */
static Value take_word(Lift *l)
{
    Value word = b5000_held(l, SOURCE);
    clear(l, AROF);
    ir_set(l->ir, M, b5000_guard_address(l, ir_addi(l->ir, value_of(l, M), 1)));
    return word;
}

static void put_word(Lift *l, Value word)
{
    b5000_poke(l, value_of(l, S), word);
    ir_set(l->ir, S, b5000_guard_address(l, ir_addi(l->ir, value_of(l, S), 1)));
}

void b5000_lift_words(Lift *l, Op op, unsigned n)
{
    (void)op;
    Ir *ir = l->ir;
    Value words[MOST_WORDS];
    b5000_release(l, DESTINATION);
    b5000_align_word(l, SOURCE);
    b5000_align_word(l, DESTINATION);
    /* A destination just ahead of the source spreads the first words along, as programs intend. */
    Value lead = ir_sub(ir, value_of(l, S), value_of(l, M));
    unsigned period = n;
    if (n > 1 && ir_expect(ir, ir_lti(ir, ir_subi(ir, lead, 1), n - 1), GUARD_OVERLAP))
        period = (unsigned)ir_pin(ir, lead, GUARD_OVERLAP);
    b5000_guard_in_stack(l, value_of(l, M), (int)n);
    b5000_guard_in_stack(l, value_of(l, S), (int)n);
    for (unsigned i = 0; i < n; i++) {
        words[i] = take_word(l);
        if (i >= period) {
            words[i] = words[i - period];
            ir_set(ir, A, words[i]);
        }
    }
    for (unsigned i = 0; i < n; i++)
        put_word(l, words[i]);
    clear(l, AROF);
}

void b5000_lift_convert(Lift *l, Op op, unsigned n)
{
    Ir *ir = l->ir;
    Value length = number(l, conversion_length(n));
    if (!n)
        ir_decline(ir);
    b5000_align_character(l, op == OP_OCV ? DESTINATION : SOURCE);
    b5000_release(l, DESTINATION);
    b5000_align_word(l, op == OP_OCV ? SOURCE : DESTINATION);
    if (op == OP_OCV) {
        Value digits = helper(l, HELPER_TO_DECIMAL, take_word(l), length);
        ir_set(ir, TFFF, ir_gei(ir, digits, DECIMAL_FITS));
        b5000_put_characters(l, ir_andi(ir, digits, WORD_MASK), length);
    } else {
        Value digits = b5000_take_characters(l, SOURCE, length);
        put_word(l, helper(l, HELPER_FROM_DECIMAL, digits, number(l, 0)));
        clear(l, AROF);
    }
}
