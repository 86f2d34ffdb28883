/* The pseudo-operations that make data, or reserve room for it. */
#include "frontend/cdc_pp/asm/compass.h"

#include <string.h>

void compass_emit(Assembler *as, const uint16_t *words, size_t count)
{
    for (size_t i = 0; i < count; i++)
        asm_emit(as, words[i], 1);
}

void compass_con(Assembler *as, const Statement *line)
{
    const char *text = line->operands;
    do
        asm_emit(as, compass_field(as, &text, asm_space(as) < MOST_PPS ? 12 : 60), 1);
    while (compass_comma(&text));
    compass_expect_end(as, text);
}

void compass_data_items(Assembler *as, const Statement *line)
{
    const char *text = line->operands;
    size_t count;
    do {
        const uint16_t *words = compass_data(as, &text, &count);
        compass_emit(as, words, count);
    } while (compass_comma(&text));
    compass_expect_end(as, text);
}

/* DIS n,text is n words of it; DIS ,*text* ends with a zero word. */
void compass_dis(Assembler *as, const Statement *line)
{
    const char *text = line->operands;
    int64_t count = compass_count(as, &text);
    compass_comma(&text);
    if (asm_check_range(as, line->operands, "the count", count, 0, PP_WORDS))
        compass_data_items(
            as, &(Statement){.operands = count ? asm_format(as, "%dH%-*.*s", 2 * (int)count,
                                                            2 * (int)count, 2 * (int)count, text)
                                               : asm_format(as, "C%s", text)});
}

void compass_vfd(Assembler *as, const Statement *line)
{
    const char *text = line->operands;
    unsigned size = asm_space(as) < MOST_PPS ? 12 : 60, used = 0;
    uint64_t word = 0;
    do {
        const char *width = asm_slice(as, text, strcspn(text, "/ ")), *at = width;
        text += strlen(width);
        unsigned bits = compass_in_range(as, at, "the width", compass_count(as, &width), 0, 60);
        if (*text != '/')
            compass_error(as, 'A', text, "expected WIDTH/VALUE");
        text += *text == '/';
        for (uint64_t value = compass_field(as, &text, bits); bits--; used %= size) {
            word = word << 1 | (value >> bits & 1);
            if (++used == size)
                asm_emit(as, word, 1);
        }
    } while (compass_comma(&text));
    compass_expect_end(as, text);
    if (used)
        asm_emit(as, word << (size - used), 1);
}

void compass_bss(Assembler *as, const Statement *line)
{
    const char *text = line->operands;
    int64_t count = compass_value(as, &text, 12);
    compass_expect_end(as, text);
    if (!asm_check_range(as, line->operands, "the count", count, 0, CENTRAL_WORDS))
        asm_flag(as, 'A');
    else if (asm_is(line->operation, "BSS"))
        asm_reserve(as, (uint64_t)count);
    else
        while (count--)
            asm_pad(as, 0, 1);
}
