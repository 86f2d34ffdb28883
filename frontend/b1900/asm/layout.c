/* The statements that lay out memory: data, words given by their bits, and segments. */
#include "frontend/b1900/asm/mil.h"

#include "devices/charset.h"

int mil_character(uint32_t unicode)
{
    return charset_code(&charset_ebcdic, unicode);
}

const char *mil_bits(Assembler *as, const char *text)
{
    uint32_t width = mil_number(as, &text, "the length", 1, 48);
    asm_expect(as, &text, ",");
    do {
        const char *at = text;
        int64_t value = asm_expression(as, &text), most = (int64_t)ones(width);
        asm_check_range(as, at, "the value", value, -most / 2 - 1, most);
        asm_emit(as, (uint64_t)value, width);
    } while (asm_accept(as, &text, ","));
    return text;
}

const char *mil_text(Assembler *as, const char *text)
{
    const char *at = text, *string = asm_string(as, &text);
    if (!string)
        asm_error(as, at, "expected a string");
    for (; string && *string; string++) {
        int code = (unsigned char)*string < 128 ? mil_character((unsigned char)*string) : -1;
        if (code < 0)
            asm_error(as, at, "the string has a character that EBCDIC lacks");
        asm_emit(as, (uint8_t)code, 8);
    }
    return text;
}

const char *mil_micro(Assembler *as, const char *text)
{
    mil_emit(as, mil_number(as, &text, "the micro", 0, WORD_MASK));
    return text;
}

const char *mil_monitor(Assembler *as, const char *text)
{
    mil_emit(as, code_of(OP_MONITOR) | mil_number(as, &text, "the literal", 0, UINT8_MAX));
    return text;
}

/* SEGMENT NAME [AT address] */
const char *mil_segment(Assembler *as, const char *text)
{
    const char *name = asm_name(as, &text);
    if (!name) {
        asm_error(as, text, "expected the segment's name");
        return "";
    }
    if (asm_accept(as, &text, "AT"))
        asm_set_location(as, mil_number(as, &text, "the address", 0, ALL));
    asm_align(as, WORD_BITS);
    asm_assemble_line(as, asm_format(as, "%s:", name));
    return text;
}

/* On a B1726, the micros between START and STOP were not obeyed as the cassette was read, but put
 * in control memory. Assembly puts every micro in memory, so only their pairing is checked. */
const char *mil_load_msma(Assembler *as, const char *text)
{
    Mil *mil = asm_context(as);
    const char *at = text;
    bool starts = mil_expect_one(as, &text, (const char *const[]){"STOP", "START", NULL});
    if (starts == mil->is_loading)
        asm_error(as, at, "LOAD-MSMA START and STOP must come in turn");
    mil->is_loading = starts;
    return text;
}
