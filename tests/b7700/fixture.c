#include "tests/b7700/cases.h"

#include "devices/charset.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* The main stack is number 3, and its globals start at (2,2), displacement 3. */
static const char declarations[] =
    "W MACRO tag, bits; PUSH bits, tag; STAG; ENDM;"
    "D MACRO high, low=0; PUSH high, low; JOIN; ENDM;"
    "REGISTER MACRO number, value; PUSH number, value; SPRR; ENDM;"
    "VAR x = 5, to_x = 1:0x1002, stuffed_x = 1:0x403000300002, to_stuffed = 1:0x1004;"
    "VAR stuffed_plain = 1:0x403000300003, circle = 1:0x1007, far = 1:0x43F000300002;"
    "VAR step = 4:0x002000700004, unset = 6:0, mark = 3:0; DOUBLE wide = 7;"
    "VAR arr = 5:0x800000402000, third = 5:0xE00000202000, fixed = 5:0x880000402000;"
    "VAR doubles = 5:0x810000202010, paged = 5:0x900020002020, rows = 5:0x800000302020;"
    "VAR gone = 5:0x000000400099, gone_third = 5:0x600000202021, beyond = 5:0xE00000004000;"
    "VAR src = 5:0x840000C02030, num = 5:0x840000602034, six = 5:0x830000802038;"
    "VAR hex = 5:0x820000C02039, asc = 5:0x85000060203A, lost = 5:0x440000602021;"
    "VAR dst = 5:0x840000C02040, dst6 = 5:0x830001002040, dst4 = 5:0x820001802040;"
    "VAR dsta = 5:0x850000C02040, dstw = 5:0x800000202040, sealed = 5:0x8C0000C02040;"
    "VAR truth = 5:0x800000802050, codes = 5:0x800004002060, list = 5:0x8000005020B0;"
    "VAR vb = 5:0x8000004020C0, vc = 5:0x8000004020D0;"
    "PROC seven; PUSH 7; RETN; ENDP; PROC name_x; NAMC x; RETN; ENDP;"
    "PROC minus, a, b; VALC a; VALC b; SUBT; RETN; ENDP;";

static const char data[] = "@2000 10 11 12 13 "
                           "@2010 2:1 2:0 2:7 2:5 "
                           "@2020 5:80.00100.02000 5:00.00100.00077 1:1002 "
                           "@2030 'BBCCAA '123456 3:0 @2034 '001205 '78901K "
                           "@2038 0:0420C41461E8 0:D12345678901 0:3132333435F6 "
                           "@2040 '...... '...... 3:0 "
                           "@2056 0:30000000 " /* B and C */
                           "@2060 0:F0F1F2F3 0:F4F5F6F7 0:F8F9C1C2 0:C3C4C5C6 @2090 0:00818283 "
                           "@20B1 0:00A.00002 0:014.00003 0:01E.00000 0:001.00004 "
                           "@20C0 1 2 3 4 3:0 @20D0 20 21 22 23";

typedef struct {
    char text[32];
    const char *rest;
} Token;

static bool take(Token *token)
{
    token->rest += strspn(token->rest, " ");
    size_t length = strcspn(token->rest, " ");
    snprintf(token->text, sizeof token->text, "%.*s", (int)length, token->rest);
    token->rest += length;
    return length != 0;
}

static uint64_t word_of(const char *text)
{
    uint64_t word = 0;
    if (*text == '\'') {
        assert_int_equal(strlen(text), 7);
        while (*++text)
            word = word << 8 |
                   (uint64_t)charset_code(&charset_ebcdic, *text == '_' ? ' ' : (uint8_t)*text);
        return word;
    }
    if (text[1] != ':')
        return (*text == '-' ? UINT64_C(1) << 46 : 0) | strtoull(text + (*text == '-'), NULL, 10);
    for (const char *digit = text + 2; *digit; digit++)
        if (*digit != '.')
            word = word << 4 | strtoull((char[]){*digit, 0}, NULL, 16);
    return word | (uint64_t)(*text - '0') << 48;
}

static uint64_t place_of(const Guest *guest, const char *text)
{
    return isdigit((unsigned char)*text) ? strtoull(text, NULL, 16) : guest_symbol(guest, text);
}

enum {
    SMALL_MEMORY = 0x4000
};

/* The engines are far quicker to set up and compare without a million words. */
static const Machine *small_machine(void)
{
    static Machine machine;
    static Space space;
    machine = b7700_machine;
    space = *machine.spaces;
    machine.memory_words = space.words = SMALL_MEMORY;
    machine.spaces = &space;
    return &machine;
}

void fixture_put(Guest *guest, const char *words)
{
    uint64_t address = 0;
    for (Token token = {.rest = words}; take(&token);) {
        if (*token.text == '@')
            address = place_of(guest, token.text + 1);
        else
            guest_set_word(guest, address++, word_of(token.text));
    }
}

Guest *fixture_open(const char *code)
{
    char source[4096];
    int length = snprintf(source, sizeof source, "%s%s%s; STOP; VAR last\n", declarations,
                          strstr(code, "HANDLER") ? "" : "HANDLER handler; STOP; ENDP;", code);
    assert_in_range(length, 0, sizeof source - 1);
    for (char *at = source; (at = strchr(at, ';'));)
        *at = '\n';
    bool is_small = !strstr(code, "STACK ");
    Guest *guest = guest_assemble(is_small ? small_machine() : &b7700_machine, source);
    if (is_small)
        guest_configure(guest, "memory", SMALL_MEMORY);
    fixture_put(guest, data);
    return guest;
}

bool take_name(const char **text, Name name)
{
    size_t length = strcspn(*text, " ");
    snprintf(name, sizeof(Name), "%.*s", (int)length, *text);
    *text += length + strspn(*text + length, " ");
    return length != 0;
}

Guest *case_open(const Case *test, const char *name, const char *preface)
{
    Buffer code = {0};
    buffer_add_text(&code, preface);
    for (const char *at = test->code; *at; at++)
        buffer_add(&code, *at == '$' ? name : at, *at == '$' ? strlen(name) : 1);
    assert_non_null(strstr(buffer_text(&code) + strlen(preface), name));
    Guest *guest = fixture_open(buffer_text(&code));
    guest_configure(guest, "presence_chart", strstr(test->expected, WANTED) != NULL);
    buffer_free(&code);
    return guest;
}

static bool returns_to(const Guest *guest, uint64_t rcw, const char *name)
{
    Instruction instruction;
    uint64_t segment = guest_word(guest, guest_register(guest, "D0") + (rcw & 0x1FFF));
    uint64_t pc = ((segment & 0xFFFFF) + (rcw >> 20 & 0x1FFF)) << 3 | (rcw >> 33 & 7);
    b7700_machine.decode(guest_vm(guest, ENGINE_INTERP), 0, pc, &instruction);
    return strstr(instruction.text, name) != NULL;
}

static const char *interrupt_difference(const Guest *guest, const char *name, Token *token)
{
    uint64_t frame = guest_register(guest, "D1");
    char kind = *token->text;
    if (guest_word(guest, frame + 2) != strtoull(token->text + 1, NULL, 16))
        return "P1";
    if (kind != '~' &&
        !returns_to(guest, guest_word(guest, frame + 1), kind == '^' ? "STOP" : name))
        return "the return word";
    uint64_t p2 = guest_word(guest, frame + 3);
    return (take(token) ? *token->text == '?' || p2 == word_of(token->text) : !p2) ? NULL : "P2";
}

const char *fixture_difference(const Guest *guest, const char *name, const char *expected)
{
    bool interrupted = guest_register(guest, "LL") == 1, in_stack = *expected != '*';
    uint64_t address = guest_symbol(guest, "last") + 1;
    uint64_t end = interrupted ? guest_register(guest, "D1") : guest_register(guest, "S") + 1;
    Token token = {.rest = expected + !in_stack};
    while (take(&token) && !strchr("!^~", *token.text)) {
        if (*token.text == '@') {
            if (in_stack && address != end)
                return "the stack's depth";
            in_stack = false;
            address = place_of(guest, token.text + 1);
        } else if (*token.text == 'D') {
            if (guest_word(guest, address++) != word_of("2:068000000000") ||
                guest_word(guest, address++) != (word_of("2:0") | word_of(token.text + 1)))
                return "a double";
        } else if (guest_word(guest, address++) != word_of(token.text) && *token.text != '?') {
            return in_stack ? "a word of the stack" : "a word of memory";
        }
    }
    if (interrupted != (*token.text != 0))
        return "whether it is interrupted";
    if (in_stack && address != end)
        return "the stack's depth";
    return interrupted ? interrupt_difference(guest, name, &token) : NULL;
}

static void print_stack(const Guest *guest)
{
    uint64_t first = guest_symbol(guest, "last") + 1;
    print_error("  the stack is");
    for (uint64_t at = first; at <= guest_register(guest, "S") && at < first + 20; at++)
        print_error(" %013" PRIX64, guest_word(guest, at));
    print_error("\n");
}

bool case_agrees(const Guest *guest, Stop stop, const Case *test, const char *name)
{
    const char *difference =
        stop == STOP_HALT ? fixture_difference(guest, name, test->expected) : "the stop";
    if (difference) {
        print_error("%s in %s\n  %s is not as in: %s\n", name, test->code, difference,
                    test->expected);
        print_stack(guest);
    }
    return !difference;
}

void assert_stopped_with(Guest *guest, const char *expected)
{
    guest_run_to_halt(guest, 1000000);
    const char *difference = fixture_difference(guest, "", expected);
    if (difference) {
        print_stack(guest);
        fail_msg("%s is not as in: %s", difference, expected);
    }
}

void assert_outcome(const char *code, const char *expected)
{
    Guest *guest = fixture_open(code);
    assert_stopped_with(guest, expected);
    guest_free(guest);
}
