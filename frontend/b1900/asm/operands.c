/* The parts of a MIL statement. MIL numbers the bits of a register from the left. */
#include "frontend/b1900/asm/mil.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

void mil_emit(Assembler *as, uint64_t micro)
{
    Mil *mil = asm_context(as);
    asm_align(as, WORD_BITS);
    if (!mil->started)
        asm_default_register(as, "A", asm_location(as) & ALL);
    mil->started = true;
    asm_emit_word(as, micro);
}

static const char *next(const char *text)
{
    return text + strspn(text, " ");
}

uint32_t mil_number(Assembler *as, const char **text, const char *what, uint32_t low, uint32_t high)
{
    const char *at = next(*text);
    int64_t value = asm_expression(as, text);
    return asm_check_range(as, at, what, value, low, high) ? (uint32_t)value : low;
}

int mil_accept_one(Assembler *as, const char **text, const char *const *words)
{
    for (int i = 0; words[i]; i++)
        if (asm_accept(as, text, words[i]))
            return i;
    return -1;
}

uint32_t mil_expect_one(Assembler *as, const char **text, const char *const *words)
{
    int found = mil_accept_one(as, text, words);
    if (found >= 0)
        return (uint32_t)found;
    const char *choices = words[0];
    for (unsigned i = 1; words[i]; i++)
        choices = asm_format(as, "%s%s%s", choices, words[i + 1] ? ", " : " or ", words[i]);
    asm_error(as, next(*text), "expected %s", choices);
    return 0;
}

int mil_accept_register(Assembler *as, const char **text)
{
    char first = *next(*text);
    for (int i = 0; i < R_END; i++)
        if (asm_may_match(first, *b1900_register_names[i]) &&
            asm_accept(as, text, b1900_register_names[i]))
            return i;
    /* Two of the B1726's registers are where the B1900 has NULL. A symbol may have their names. */
    if (asm_may_match(first, 'M') && !asm_find(as, "MAXM") && asm_accept(as, text, "MAXM"))
        return R_NULL;
    if (asm_may_match(first, 'T') && !asm_find(as, "TOPM") && asm_accept(as, text, "TOPM"))
        return R_NULL4;
    return -1;
}

/* S0 to S15, with a side if `sides` is not empty. */
static int accept_scratchpad(Assembler *as, const char **text, const char *sides)
{
    const char *after = *text, *name = asm_name(as, &after);
    char *end;
    if (!name || toupper((unsigned char)*name) != 'S' || !isdigit((unsigned char)name[1]))
        return -1;
    unsigned long word = strtoul(name + 1, &end, 10);
    const char *side = strchr(sides, toupper((unsigned char)*end));
    if (word >= PAD_B || !side || strlen(end) != (*sides != '\0'))
        return -1;
    *text = after;
    return (int)word + (int)(side - sides) * PAD_B;
}

int mil_accept_pad(Assembler *as, const char **text)
{
    return accept_scratchpad(as, text, "AB");
}

uint32_t mil_pair(Assembler *as, const char **text)
{
    int pair = accept_scratchpad(as, text, "");
    if (pair < 0)
        asm_error(as, next(*text), "expected a pair of the scratchpad, S0 to S15");
    return pair < 0 ? 0 : (uint32_t)pair;
}

Reg mil_register(Assembler *as, const char **text)
{
    int reg = mil_accept_register(as, text);
    if (reg < 0)
        asm_error(as, next(*text), "expected a register");
    return reg < 0 ? R_CA : (Reg)reg;
}

uint32_t mil_general(Assembler *as, const char **text)
{
    return mil_expect_one(as, text, (const char *const[]){"X", "Y", "T", "L", NULL});
}

Reg mil_nibble(Assembler *as, const char **text, uint32_t *mask)
{
    const char *at = next(*text);
    Reg reg = mil_register(as, text);
    Reg first = reg == R_T    ? R_TA
                : reg == R_L  ? R_LA
                : reg == R_FB ? R_FU
                : reg == R_FL ? R_FLC
                              : reg;
    *mask = 0;
    if (first % 4 < 2 && asm_accept(as, text, "(")) {
        uint32_t bit = mil_number(as, text, "the bit", 0, reg == first ? 3 : reg == R_FL ? 15 : 23);
        asm_expect(as, text, ")");
        *mask = 8u >> bit % 4;
        return first + bit / 4 * 4;
    }
    if (reg % 4 < 2)
        return reg;
    asm_error(as, at, "expected a four-bit register, or a bit of T, L, FB or FL");
    return R_CA;
}

uint64_t mil_on_nibble(Op op, Reg reg)
{
    return code_of(op) | placed(F_GROUP, reg >> 2) | placed(F_COLUMN, reg);
}

Name *mil_add(Assembler *as, unsigned table, const char *name)
{
    Name *entry = asm_allocate(as, sizeof *entry);
    asm_table_set(as, table, name, entry);
    return entry;
}
