/* Parenthetical integer entry (STRAP-II, "Field Entry Mode"): (.n)A ORs the integer A into a
 * statement's code, so that it ends at bit n. A radix may stand beside .n, on either side. */
#include "frontend/ibm7030/asm/strap.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    long last_bit, radix; /* each is -1 if it is not given */
    const char *value;    /* the text after the parentheses */
} Heading;

static bool read_heading(const char *text, Heading *heading)
{
    *heading = (Heading){-1, -1, text};
    for (char before = '('; *text == before; before = ',') {
        long *item = text[1] == '.' ? &heading->last_bit : &heading->radix;
        char *end;
        text += text[1] == '.' ? 2 : 1;
        if (*item >= 0 || !isdigit((unsigned char)*text))
            return false;
        *item = strtol(text, &end, 10);
        text = end;
    }
    if (*text != ')' || heading->last_bit < 0)
        return false;
    heading->value = text + 1;
    return *heading->value && !strchr("*/)", *heading->value);
}

bool strap_is_entry(const char *text)
{
    return *text == '(' && read_heading(text, &(Heading){0});
}

void strap_take_entries(Assembler *as, const char **text, unsigned radix)
{
    Strap *strap = asm_context(as);
    for (Heading heading; read_heading(*text, &heading);) {
        if (heading.radix == 16 ||
            (heading.radix >= 0 && asm_check_range(as, NULL, "radix", heading.radix, 2, 10)))
            radix = (unsigned)heading.radix;
        *text = heading.value;
        int64_t value = strap_address(as, strap_expression(as, text, &radix), 1);
        if (!asm_check_range(as, NULL, "the entry's last bit", heading.last_bit, 0, 63))
            continue;
        unsigned length = (unsigned)heading.last_bit + 1;
        strap->entered |= (uint64_t)value << (64 - length);
        strap->entered_length = length > strap->entered_length ? length : strap->entered_length;
    }
}

uint64_t strap_with_entries(Assembler *as, uint64_t code, unsigned length)
{
    Strap *strap = asm_context(as);
    if (strap->entered_length > length)
        asm_error(as, NULL, "the entry (.%u) lies beyond the %u bits of this statement",
                  strap->entered_length - 1, length);
    else if (strap->entered_length)
        code |= strap->entered >> (64 - length);
    strap->entered = strap->entered_length = 0;
    return code;
}

void strap_emit(Assembler *as, uint64_t code, unsigned length)
{
    const Strap *strap = asm_context(as);
    code = strap_with_entries(as, code, length);
    if (strap->is_relative || strap->is_unpunched)
        asm_reserve(as, length);
    else
        asm_emit(as, code, length);
}
