/* The system symbols, whose names start with $ (CE, 8.2.6). */
#include "frontend/ibm7030/asm/strap.h"
#include "frontend/ibm7030/io/exchange.h"

#include <string.h>

static const struct {
    const char *name;
    unsigned word, bit, length;
} registers[] = {{"Z", 0, 0, 64},   {"IT", 1, 0, 19},  {"TC", 1, 28, 36},    {"IA", 2, 0, 18},
                 {"UB", 3, 0, 18},  {"LB", 3, 32, 18}, {"BC", 3, 57, 1},     {"MB", 4, 32, 32},
                 {"CA", 5, 12, 7},  {"CPU", 6, 0, 19}, {"LZC", 7, 17, 7},    {"AOC", 7, 44, 7},
                 {"L", 8, 0, 64},   {"R", 9, 0, 64},   {"SB", 10, 0, 8},     {"IND", 11, 0, 64},
                 {"RM", 13, 0, 64}, {"FT", 14, 0, 64}, {"MASK", 12, 20, 28}, {"TR", 15, 0, 64}};

static const struct {
    const char *name;
    unsigned index;
} channels[] = {{"DISK", CHANNEL_DISK},   {"DK", CHANNEL_DISK},      {"TC0", CHANNEL_TAPE_A},
                {"TC1", CHANNEL_TAPE_B},  {"RDR", CHANNEL_READER},   {"PCH", CHANNEL_PUNCH},
                {"PRT", CHANNEL_PRINTER}, {"CNSL", CHANNEL_CONSOLE}, {"CONSL", CHANNEL_CONSOLE}};

static const char *const index_names[] = {"0", "1", "2",  "3",  "4",  "5",  "6",  "7",
                                          "8", "9", "10", "11", "12", "13", "14", "15"};

/* The entry to the Master Control Program, and the codes of its pseudo-operations (MCP Reference
 * Manual, appendix A). A quiet form suppresses the end of operation: its name has an S added, and
 * its code is one more. */
static const struct {
    const char *name;
    unsigned word, bit;
    bool has_quiet_form;
} services[] = {{"MCP", 32, 0, false},    {"RD", 1, 0, true},       {"W", 1, 32, true},
                {"CCW", 2, 0, false},     {"REL", 2, 32, true},     {"LOC", 3, 0, true},
                {"FC", 3, 32, true},      {"TIF", 4, 0, true},      {"ERG", 5, 0, true},
                {"SP", 5, 32, true},      {"BSP", 6, 0, true},      {"SPFL", 6, 32, true},
                {"BSFL", 7, 0, true},     {"WEF", 7, 32, true},     {"REW", 8, 0, true},
                {"UNLD", 8, 32, true},    {"RLF", 9, 0, true},      {"RLN", 9, 32, true},
                {"KLN", 10, 0, true},     {"FREE", 10, 32, false},  {"GONG", 11, 0, true},
                {"WAIT", 11, 32, false},  {"CHEX", 12, 0, false},   {"IODEF", 13, 0, false},
                {"HD", 14, 0, true},      {"LD", 14, 32, true},     {"EVEN", 15, 0, true},
                {"ODD", 15, 32, true},    {"ECC", 16, 0, true},     {"NOECC", 16, 32, true},
                {"ATID", 17, 0, false},   {"SIO", 32, 0, false},    {"RIO", 32, 32, false},
                {"RET", 33, 0, false},    {"RAM", 33, 32, false},   {"STRG", 34, 0, false},
                {"FECRG", 34, 32, false}, {"TIME", 35, 0, false},   {"COMM", 35, 32, false},
                {"SIT", 36, 0, false},    {"FIXUP", 36, 32, false}, {"STLR", 37, 0, false},
                {"FELR", 37, 32, false},  {"ABEX", 38, 0, false},   {"DUMP", 64, 0, false},
                {"EDUMP", 64, 32, false}, {"EOJ", 65, 0, false},    {"HOLD", 65, 32, false},
                {"RESLD", 66, 0, false},  {"FETCH", 66, 32, false}, {"SPU", 67, 0, false},
                {"SPR", 67, 32, false},   {"ABEOJ", 68, 0, false},  {"SCR", 68, 32, false}};

int strap_indicator(const char *name, size_t length)
{
    if (length == 3 && !strncmp(name, "XPF", 3))
        return IND_XPFP;
    if (length == 2 && !strncmp(name, "PG", 2))
        return IND_PG0;
    for (int i = 0; i < INDICATOR_COUNT; i++)
        if (*ibm7030_indicator_names[i] == *name && strlen(ibm7030_indicator_names[i]) == length &&
            !strncmp(ibm7030_indicator_names[i], name, length))
            return i;
    return -1;
}

static Quantity bit_address(uint64_t bits, unsigned length)
{
    return (Quantity){.bits = (int64_t)bits, .has_bits = true, .dds = {USE_BU, length, 8}};
}

Quantity strap_system_symbol(Assembler *as, const char *name)
{
    int indicator = strap_indicator(name, strlen(name));
    if (!*name)
        return (Quantity){.bits = (int64_t)asm_location(as), .has_bits = true};
    if (indicator >= 0)
        return bit_address(64 * WORD_INDICATORS + (unsigned)indicator, 1);
    for (unsigned i = 0; i < LENGTH(index_names); i++)
        if (asm_is(name + (*name == 'X'), index_names[i]))
            return bit_address(64 * (WORD_X0 + i), 64);
    for (unsigned i = 0; i < LENGTH(registers); i++)
        if (asm_is(name, registers[i].name))
            return bit_address(64 * registers[i].word + registers[i].bit, registers[i].length);
    for (unsigned i = 0; i < LENGTH(channels); i++)
        if (asm_is(name, channels[i].name) || asm_is(name, asm_format(as, "%s0", channels[i].name)))
            return (Quantity){.integer = channel_address(channels[i].index)};
    for (unsigned i = 0; i < LENGTH(services); i++) {
        size_t length = strlen(services[i].name);
        bool is_quiet = !strncmp(name, services[i].name, length) && services[i].has_quiet_form &&
                        !strcmp(name + length, "S");
        if (is_quiet || asm_is(name, services[i].name))
            return bit_address(64 * services[i].word + services[i].bit + is_quiet, 24);
    }
    asm_error(as, NULL, "'$%.40s' is not a system symbol", name);
    return (Quantity){.has_bits = true};
}
