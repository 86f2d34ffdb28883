/* The operands of the 64 instructions. */
#include "frontend/cdc_pp/asm/compass.h"

#include <ctype.h>
#include <string.h>

unsigned compass_in_range(Assembler *as, const char *at, const char *what, int64_t value,
                          int64_t low, int64_t high)
{
    if (asm_check_range(as, at, what, value, low, high))
        return (unsigned)(value < 0 ? 077 + value : value);
    asm_flag(as, 'A');
    return 0;
}

static unsigned short_field(Assembler *as, const char **text)
{
    const char *at = *text;
    return compass_in_range(as, at, "the value", compass_value(as, text, 6), 0, 077);
}

void compass_instruction(Assembler *as, Op op, const char *text)
{
    Compass *compass = asm_context(as);
    const char *start = text;
    Form form = form_of(op);
    uint64_t d = 0, m = 0;
    if (asm_space(as) < MOST_PPS && !compass->started[asm_space(as)] &&
        !asm_is(compass->qualifier, "SYSTEXT")) {
        compass->started[asm_space(as)] = true;
        asm_default_register(as, "P", asm_location(as) & WORD_MASK);
    }
    if (form == FORM_RELATIVE) {
        /* A small number is a distance, and anything else an address. */
        int64_t value = compass_value(as, &text, 12);
        bool is_distance =
            value <= 037 && (size_t)(text - start) <= strspn(start, "+-0123456789BD");
        int64_t here = (int64_t)asm_location(as) + compass->displacement;
        d = compass_in_range(as, start, "the jump", is_distance ? value : value - here, -037, 037);
    } else if (form == FORM_SHIFT) {
        d = compass_in_range(as, start, "the shift", compass_value(as, &text, 6), -037, 077);
    } else if (form == FORM_CONSTANT) {
        m = compass_field(as, &text, 18);
        d = m >> 12;
    } else if (form == FORM_INDEXED || form == FORM_PAIR) {
        m = compass_field(as, &text, 12);
        if (compass_comma(&text))
            d = short_field(as, &text);
        else if (form == FORM_PAIR)
            compass_error(as, 'A', text, "expected a comma and a %s",
                          uses_channel(op) ? "channel" : "cell");
    } else if (form == FORM_SHORT || isdigit((unsigned char)*text)) {
        d = short_field(as, &text);
    } else {
        text = "";
    }
    compass_expect_end(as, text);
    compass_emit(as, (const uint16_t[]){(uint16_t)(op << 6 | d), m & WORD_MASK}, length_of(op));
}
