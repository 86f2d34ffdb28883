/* Machine instructions (CE, 8.2.1 and appendix C). */
#include "frontend/ibm7030/asm/strap.h"

#include <string.h>

static bool take(const char **text, const char *prefix)
{
    bool found = !strncmp(*text, prefix, strlen(prefix));
    *text += found ? strlen(prefix) : 0;
    return found;
}

static Op find(const char *mnemonic, unsigned classes)
{
    for (Op op = 0; op < OP_COUNT; op++)
        if (*mnemonic == *ibm7030_operations[op].mnemonic && is_in(op, classes) &&
            !strcmp(mnemonic, ibm7030_operations[op].mnemonic))
            return op;
    return OP_INVALID;
}

static unsigned find_short(const char *mnemonic)
{
    return find(mnemonic,
                CLASS_SET(DIRECT) | CLASS_SET(IMMEDIATE) | CLASS_SET(BRANCH) | CLASS_SET(OTHER));
}

static uint64_t code_of(Op op, Field field)
{
    return placed(field, ibm7030_operations[op].code);
}

/* An address cut to so many bits, with integers counting in units of `unit` bits, and its index. */
static uint64_t encode(Assembler *as, Operand operand, unsigned bits, unsigned unit, Field index)
{
    uint64_t address = (uint64_t)strap_address(as, operand.address, unit);
    return placed(HALF(0, bits), address >> (24 - bits)) |
           placed(index, strap_index(as, operand.index, (unsigned)ones(index.width)));
}

static uint64_t take_operand(Parts *parts, unsigned bits, unsigned unit, Field index)
{
    return encode(parts->as, strap_operand(parts->as, strap_field(parts)), bits, unit, index);
}

static uint64_t take_j(Parts *parts, unsigned highest)
{
    return placed(HALF_J,
                  strap_index(parts->as, strap_quantity(parts->as, strap_field(parts)), highest));
}

static uint64_t join(uint64_t first, uint64_t second)
{
    return (first | MARK_LONG) << 32 | second;
}

static uint64_t index_instruction(Parts *parts, Op op)
{
    bool whole = op == OP_LX || op == OP_SX || op == OP_RNX || op == OP_LCI || op == OP_LRI ||
                 op == OP_KCI || op == OP_CADDI || op == OP_CSUBI;
    uint64_t code = take_j(parts, 15);
    if (class_of(op) == CLASS_DIRECT)
        return code | take_operand(parts, 19, whole ? 64 : 32, HALF_I) | code_of(op, DIRECT_OP) |
               MARK_DIRECT;
    if (op != OP_LVS)
        code |=
            encode(parts->as, (Operand){.address = strap_quantity(parts->as, strap_field(parts))},
                   19, whole ? 64 : 32, (Field){0, 0});
    while (op == OP_LVS && *parts->rest)
        code |= mask_of(HALF(get32(take_j(parts, 15), HALF_J), 1));
    return code | code_of(op, IMMEDIATE_OP) | MARK_IMMEDIATE;
}

static bool count_branch(Parts *parts, const char *name, uint64_t *code)
{
    if (!take(&name, "CB"))
        return false;
    bool refills = take(&name, "R"), on_zero = take(&name, "Z");
    refills = refills || take(&name, "R");
    unsigned advance = take(&name, "H") ? 1 : take(&name, "+") ? 2 : take(&name, "-") ? 3 : 0;
    if (*name)
        return false;
    *code = take_j(parts, 15) | placed(BRANCH_ADVANCE, advance) | placed(BRANCH_RESET, refills) |
            placed(BRANCH_IF, on_zero) | MARK_COUNT;
    *code |= take_operand(parts, 19, 32, HALF_K);
    return true;
}

/* A Z before the indicator's name means "if it is off", and one after it "and reset it". */
static bool indicator_branch(Parts *parts, const char *name, uint64_t *code)
{
    size_t length = strlen(name);
    for (unsigned form = 0; form < 4 && *name == 'B' && length > 2; form++) {
        unsigned off = form / 2, resets = form % 2;
        int number = strap_indicator(name + 1 + off, length - 1 - off - resets);
        if (number < 0 || (off && name[1] != 'Z') || (resets && name[length - 1] != 'Z'))
            continue;
        *code = take_operand(parts, 19, 32, HALF_K) | placed(BRANCH_INDICATOR, (unsigned)number) |
                placed(BRANCH_RESET, resets) | placed(BRANCH_IF, !off) | MARK_INDICATOR;
        return true;
    }
    return false;
}

static bool bit_branch(Parts *parts, const char *name, uint64_t *code)
{
    bool on = take(&name, "BB");
    if (!on && !take(&name, "BZB"))
        return false;
    unsigned change = take(&name, "Z") ? 1 : take(&name, "N") ? 2 : take(&name, "1") ? 3 : 0;
    if (*name)
        return false;
    uint64_t first = take_operand(parts, 24, 1, HALF_I);
    *code = join(first, take_operand(parts, 19, 32, HALF_K) | MARK_BIT | placed(BRANCH_IF, on) |
                            placed(BRANCH_RESET, change) | placed(BRANCH_INVERT, change / 2));
    return true;
}

static bool transmit(Parts *parts, const char *name, uint64_t *code)
{
    bool swaps = take(&name, "SWAP");
    if (!swaps && !take(&name, "T"))
        return false;
    bool backward = take(&name, "B"), counted = take(&name, "I");
    if (*name)
        return false;
    uint64_t j = take_j(parts, counted ? 16 : 15), first = take_operand(parts, 24, 64, HALF_I);
    *code = join(first, take_operand(parts, 19, 64, HALF_I) | j | placed(TRANSMIT_OP, swaps) |
                            placed(TRANSMIT_BACKWARD, backward) |
                            placed(TRANSMIT_COUNTED, counted) | MARK_TRANSMIT);
    return true;
}

static bool input_output(Parts *parts, const char *name, uint64_t *code)
{
    static const struct {
        const char *name;
        unsigned function;
    } controls[] = {{"RLF", 0016},    {"TILF", 0016},   {"RLN", 0017},    {"HD", 0036},
                    {"LD", 0037},     {"ERG", 0056},    {"CRDRUN", 0056}, {"ECC", 0057},
                    {"SP", 0076},     {"SPFL", 0077},   {"KLN", 0116},    {"WEF", 0117},
                    {"REW", 0136},    {"UNLOAD", 0137}, {"EVEN", 0156},   {"ODD", 0157},
                    {"NOECC", 0157},  {"BS", 0176},     {"BSFL", 0177},   {"GONG", 0177},
                    {"ODDECC", 0057}, {"ODDNEC", 0157}};
    const char *suffix = strstr(name, "SEOP");
    bool attached = suffix && !suffix[4];
    name = attached ? asm_copy(parts->as, name, (size_t)(suffix - name)) : name;
    Op op = !strcmp(name, "SU") ? OP_LOC : find(name, CLASS_SET(IO));
    uint64_t function = 0;
    for (unsigned i = 0; i < LENGTH(controls); i++)
        if (*name == *controls[i].name && !strcmp(name, controls[i].name))
            function = placed(HALF(0, 18), controls[i].function);
    if (!op && !function)
        return false;
    bool quiet = op != OP_CCW && (attached || !strcmp(parts->secondary, "SEOP"));
    parts->secondary = quiet && !attached ? "" : parts->secondary;
    uint64_t first = take_operand(parts, 24, 32, HALF_I),
             second = take_operand(parts, 19, 64, HALF_I);
    *code = join(first, (function ? function : second) | code_of(function ? OP_CTL : op, IO_OP) |
                            placed(IO_QUIET, quiet) | MARK_IO);
    return true;
}

/* A VFL, connective or floating mnemonic, taken apart. */
typedef struct {
    Op op;
    bool negate, modified; /* absolute, or immediate */
    unsigned function;
} Spelling;

enum {
    FORMS = 4 /* of each mnemonic: negated or not, and modified or not */
};

/* Returns the operation times FORMS, plus its form; or 0. */
static unsigned find_spelling(const char *name, Class class)
{
    for (Op op = 0; op < OP_COUNT; op++) {
        /* No modifier changes the first character, bar turning a plus into a minus. */
        char first = *ibm7030_operations[op].mnemonic;
        if (class_of(op) != class || (*name != first && first != '+'))
            continue;
        for (unsigned form = 0; form < FORMS; form++) {
            char text[16];
            ibm7030_spell(text, sizeof text, op, form % 2,
                          form < 2               ? ""
                          : class == CLASS_FLOAT ? "A"
                                                 : "I");
            if (!strcmp(name, text))
                return op * FORMS + form;
        }
    }
    return 0;
}

static unsigned find_floating(const char *name)
{
    name = !strcmp(name, "SHFL") ? "SHFA" : !strcmp(name, "SHFR") ? "SHFNA" : name;
    return find_spelling(name, CLASS_FLOAT);
}

static unsigned find_vfl(const char *name)
{
    return find_spelling(name, CLASS_FIELD);
}

static Spelling spelling_of(unsigned found)
{
    return (Spelling){found / FORMS, found % 2, found % FORMS / 2, 0};
}

static Spelling connective_of(const char *name)
{
    if (!strcmp(name, "LF") || !strcmp(name, "LFI"))
        return (Spelling){OP_C, false, name[2], 3};
    name = strcmp(name, "SF") ? name : "CM0101";
    Spelling found = {.op = take(&name, "CM")   ? OP_CM
                            : take(&name, "CT") ? OP_CT
                            : take(&name, "C")  ? OP_C
                                                : OP_INVALID};
    found.modified = take(&name, "I");
    if (strspn(name, "01") != 4 || name[4])
        return (Spelling){0};
    while (*name)
        found.function = 2 * found.function + (*name++ == '1');
    return found;
}

static uint64_t floating(Parts *parts, Spelling spelling, Operand operand, Dds dds)
{
    Op op = spelling.op;
    bool immediate = op == OP_F_SHF || op == OP_F_EADDI;
    if (immediate && !operand.address.has_bits) {
        int64_t count = operand.address.integer;
        if (!asm_check_range(parts->as, NULL, "exponent or shift", count, -2047, 2047))
            count = 0;
        operand.address = (Quantity){.bits = (count < 0 ? 1 - 2 * count : 2 * count) << 12};
    }
    bool unnormal = op == OP_F_EADD || immediate ? parts->dds.use != USE_N : dds.use == USE_U;
    return encode(parts->as, operand, 18, 64, HALF_I) | placed(FLOAT_UNNORMAL, unnormal) |
           placed(MODIFY_ABSOLUTE, spelling.modified) | placed(MODIFY_NEGATE, spelling.negate) |
           code_of(op, FLOAT_OP) | MARK_FLOAT;
}

/* An immediate integer ends where the field does, and is given a sign byte if that has one. */
static Quantity immediate_operand(Assembler *as, Quantity operand, Dds dds)
{
    Wide number = (uint64_t)(operand.integer < 0 ? -operand.integer : operand.integer);
    unsigned length = operand.is_datum ? operand.dds.length : dds.length;
    if (operand.has_bits)
        return operand;
    if (is_signed(dds) && !operand.is_datum)
        number = number << dds.byte |
                 (operand.integer < 0 ? 1U << (dds.byte < 4 ? dds.byte - 1 : 3) : 0);
    else if (operand.integer < 0 && number <= wide_ones(length))
        number = -number & wide_ones(length);
    if (number >> length || (number << 24 & wide_ones(length)))
        asm_error(as, NULL, "the operand does not fit the first 24 of its %u bits", length);
    return (Quantity){.bits = (int64_t)(number << 24 >> length & ADDRESS_MASK)};
}

static uint64_t field_mode(Parts *parts)
{
    Op op = *parts->secondary == 'V' ? find(parts->secondary, CLASS_SET(IMMEDIATE)) : OP_INVALID;
    if (!op)
        return MODE_DIRECT;
    parts->secondary = "";
    return advance_mode(op) + (has_flag(op, NEGATES_VALUE) ? MODE_IMMEDIATE : 0U);
}

static uint64_t field(Parts *parts, Spelling spelling, Operand operand, Dds dds)
{
    Assembler *as = parts->as;
    Op op = spelling.op;
    if (is_floating(dds))
        dds = (Dds){0};
    dds = strap_complete(dds, spelling.modified ? 24 : 64);
    asm_check_range(as, NULL, "byte size", dds.byte, 1, 8);
    if (spelling.modified)
        operand.address = immediate_operand(as, operand.address, dds);
    Operand offset = strap_operand(as, strap_field(parts));
    int64_t distance = strap_address(as, offset.address, 1);
    asm_check_range(as, NULL, "offset", distance, -128, 127);
    uint64_t second = placed(FIELD_MODE, spelling.modified ? MODE_IMMEDIATE : field_mode(parts)) |
                      placed(FIELD_LENGTH, dds.length) | placed(FIELD_BYTE, dds.byte) |
                      placed(FIELD_OFFSET, (uint64_t)distance) | strap_index(as, offset.index, 15);
    if (is_connective(op))
        second |=
            placed(CONNECT_FUNCTION, spelling.function) | code_of(op, CONNECT_OP) | MARK_CONNECT;
    else
        second |= placed(MODIFY_ABSOLUTE, !is_signed(dds)) |
                  placed(MODIFY_NEGATE, spelling.negate) | placed(FIELD_DECIMAL, is_decimal(dds)) |
                  code_of(op, FIELD_OP) | MARK_FIELD;
    return join(encode(as, operand, 24, 1, HALF_I), second);
}

/* Where a mnemonic may be either, the data description decides; without one it is VFL. */
static bool arithmetic(Parts *parts, const char *name, uint64_t *code, unsigned *length)
{
    Spelling real = spelling_of(asm_search(parts->as, find_floating, name));
    Spelling integer = connective_of(name);
    if (!integer.op)
        integer = spelling_of(asm_search(parts->as, find_vfl, name));
    if (!real.op && !integer.op)
        return false;
    Operand operand = strap_operand(parts->as, strap_field(parts));
    Dds dds = parts->dds.use ? parts->dds : operand.address.dds;
    *length = real.op && (is_floating(dds) || !integer.op) ? 32 : 64;
    *code =
        *length == 32 ? floating(parts, real, operand, dds) : field(parts, integer, operand, dds);
    return true;
}

bool strap_encode(Parts *parts, uint64_t *code, unsigned *length)
{
    const char *name = parts->mnemonic;
    Op op = asm_search(parts->as, find_short, name);
    *length = 32;
    if (class_of(op) == CLASS_DIRECT || class_of(op) == CLASS_IMMEDIATE) {
        *code = index_instruction(parts, op);
    } else if (op) {
        bool other = class_of(op) == CLASS_OTHER;
        *code = take_operand(parts, 19, other && op != OP_EX ? 64 : 32, HALF_I) |
                code_of(op, BRANCH_OP) | (other ? MARK_OTHER : 0);
    } else if (!*name) { /* The blank operation is an address, for a calling sequence. */
        *code = take_operand(parts, 24, 1, HALF_I) | MARK_LONG;
    } else if (!strcmp(name, "SIC")) {
        *code = take_operand(parts, 24, 32, HALF_I) | MARK_LONG;
    } else if (!count_branch(parts, name, code) && !indicator_branch(parts, name, code)) {
        *length = 64;
        if (!bit_branch(parts, name, code) && !transmit(parts, name, code) &&
            !input_output(parts, name, code) && !arithmetic(parts, name, code, length))
            return false;
    }
    if (*parts->secondary)
        asm_error(parts->as, NULL, "'(%.20s)' does not go with %s", parts->secondary, name);
    return true;
}
