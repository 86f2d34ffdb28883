/* The pseudo-operations (CE, 8.3; STRAP-II, "Additional Pseudo Operations"). */
#include "frontend/ibm7030/asm/strap.h"

#include <string.h>

static int64_t take_address(Parts *parts, unsigned unit)
{
    return strap_address(parts->as, strap_quantity(parts->as, strap_field(parts)), unit);
}

static uint64_t take_words(Parts *parts)
{
    return (uint64_t)take_address(parts, 64) / 64 & WORD_MASK;
}

static uint64_t take_value(Parts *parts)
{
    bool minus = *parts->rest == '-';
    int64_t value = take_address(parts, 1);
    return placed(INDEX_MAGNITUDE, (uint64_t)(value < 0 ? -value : value)) |
           placed(INDEX_SIGN, value < 0 || (minus && !value));
}

static void index_word_statement(Parts *parts)
{
    strap_place(parts->as, 64, (Dds){USE_BU, 64, 8});
    uint64_t word = take_value(parts);
    word |= placed(INDEX_COUNT, take_words(parts));
    word |= take_words(parts);
    int64_t flags = take_address(parts, 1);
    asm_check_range(parts->as, NULL, "flag field", flags, -7, 7);
    strap_emit(parts->as, word | placed(INDEX_FLAGS, (uint64_t)flags), 64);
}

static void control_word_statement(Parts *parts)
{
    static const char *const kinds[] = {"CR", "SCR", "CD", "SCD", "CCR", "SCCR", "CDSC", "SCDSC"};
    unsigned flags = 0;
    while (*parts->secondary && flags < LENGTH(kinds) && !asm_is(parts->secondary, kinds[flags]))
        flags++;
    if (flags == LENGTH(kinds))
        asm_error(parts->as, NULL, "'%.20s' is not a kind of control word", parts->secondary);
    strap_place(parts->as, 64, (Dds){USE_BU, 64, 8});
    uint64_t word = placed(WORD_ADDRESS, take_words(parts)) | placed(INDEX_FLAGS, flags);
    word |= placed(INDEX_COUNT, take_words(parts));
    strap_emit(parts->as, word | take_words(parts), 64);
}

static void value_field(Parts *parts)
{
    strap_place(parts->as, 32, (Dds){USE_B, 25, 1});
    strap_emit(parts->as, take_value(parts) >> (64 - 25), 25);
}

static void count_field(Parts *parts)
{
    strap_place(parts->as, 32, (Dds){USE_BU, 18, 8});
    strap_emit(parts->as, take_words(parts), 18);
}

/* The count may be in parentheses, and there may be several, for an array's dimensions. */
static void reserve(Parts *parts)
{
    Assembler *as = parts->as;
    Dds dds = strap_complete(parts->dds, 64);
    Parts counts = {as, .rest = *parts->rest == '(' && parts->rest[strcspn(parts->rest, ")")] &&
                                        !parts->rest[strcspn(parts->rest, ")") + 1]
                                    ? strap_bracketed(as, &parts->rest)
                                    : strap_field(parts)};
    int64_t count = 1;
    do
        count *= take_address(&counts, 1);
    while (asm_check_range(as, NULL, "count", count, 0, VALUE_SIGN / dds.length) && *counts.rest);
    strap_place(as, is_floating(dds) ? 64 : 1, dds);
    uint64_t bits = count < 0 || count > VALUE_SIGN / dds.length ? 0 : (uint64_t)count * dds.length;
    const Strap *strap = asm_context(as);
    bool zeroes = asm_is(parts->mnemonic, "DRZ") && !strap->is_relative && !strap->is_unpunched;
    if (!zeroes)
        asm_reserve(as, bits);
    for (uint64_t done = 0; zeroes && done < bits; done += dds.length)
        asm_pad(as, 0, dds.length);
}

static void synonym(Parts *parts)
{
    const char *field = strap_field(parts);
    Operand operand = strap_operand(parts->as, field);
    Quantity quantity = operand.address;
    if (*field == '(' && !operand.index.has_bits && !quantity.has_bits && !quantity.integer)
        quantity = strap_quantity(parts->as, field);
    else
        quantity.index = strap_index(parts->as, operand.index, 15);
    quantity.dds = parts->dds.use ? parts->dds : quantity.dds;
    strap_define(parts->as, quantity);
}

/* SLC and SLCR */
static void set_location(Parts *parts)
{
    ((Strap *)asm_context(parts->as))->is_relative = asm_is(parts->mnemonic, "SLCR");
    const char *name = asm_take_label(parts->as);
    int64_t location = take_address(parts, 1);
    if (asm_check_range(parts->as, NULL, "location", location, 0, ADDRESS_MASK))
        asm_set_location(parts->as, (uint64_t)location);
    if (*name)
        asm_assemble_line(parts->as, asm_copy(parts->as, name, strcspn(name, "$")));
    asm_bind_labels(parts->as);
}

/* END and TLB. There is no loader to interrupt, so the last of them says where to start. */
static void end(Parts *parts)
{
    if (*parts->rest)
        asm_set_register(parts->as, "IC", (uint64_t)take_address(parts, 32) / 32 & HALF_MASK);
    if (asm_is(parts->mnemonic, "END"))
        asm_stop(parts->as);
}

static void align(Parts *parts)
{
    strap_place(parts->as, 32, (Dds){USE_BU, 32, 8});
    uint64_t address = (uint64_t)take_address(parts, 32) / 32;
    if (asm_location(parts->as) % 64)
        strap_emit(
            parts->as,
            placed(HALF(0, 19), address) | placed(BRANCH_OP, ibm7030_operations[OP_NOP].code), 32);
}

/* TAIL sets the tail of one level. UNTAIL also removes those below it. */
static void set_tail(Parts *parts)
{
    Assembler *as = parts->as;
    Strap *strap = asm_context(as);
    int64_t level = 1;
    if (*parts->rest == '(')
        level = take_address(&(Parts){as, .rest = strap_bracketed(as, &parts->rest)}, 1);
    const char *tail = strap_field(parts);
    if (!asm_check_range(as, NULL, "the level", level, 1, TAIL_LEVELS))
        return;
    bool removes = asm_is(parts->mnemonic, "UNTAIL");
    for (int64_t i = removes ? 0 : level - 1; i < level; i++)
        strap->tails[i] = *tail && !removes ? tail : NULL;
    strap->tail = NULL;
    for (unsigned i = 0; i < TAIL_LEVELS; i++)
        if (strap->tails[i])
            strap->tail = strap->tail ? asm_format(as, "%s$%s", strap->tail, strap->tails[i])
                                      : strap->tails[i];
}

/* EXT(first,last,count), of which any two will do. Its statement may be the next one. */
static void extract(Parts *parts)
{
    Assembler *as = parts->as;
    const char *bounds = *parts->rest == '(' && !*parts->secondary
                             ? strap_bracketed(as, &parts->rest)
                             : parts->secondary;
    if (!*parts->rest) {
        ((Strap *)asm_context(as))->extraction = asm_format(as, "EXT(%s),", bounds);
        return;
    }
    Parts limits = {as, .rest = bounds}, inner = strap_parts(as, parts->rest);
    bool has_first = *limits.rest != ',';
    int64_t first = take_address(&limits, 1);
    bool has_last = *limits.rest != ',';
    int64_t last = take_address(&limits, 1), count = take_address(&limits, 1);
    if (!has_last)
        last = first + count - 1;
    else if (!has_first && count)
        first = last - count + 1;
    else if (count && count != last - first + 1)
        asm_error(as, NULL, "EXT's count does not agree with its first and last bits");
    uint64_t code = 0;
    unsigned length = 64;
    if (!strap_encode(&inner, &code, &length))
        asm_error(as, NULL, "EXT needs a machine instruction, not '%.20s'", inner.mnemonic);
    parts->rest = inner.rest;
    if (!asm_check_range(as, NULL, "first bit", first, 0, 63) ||
        !asm_check_range(as, NULL, "last bit", last, first, first + 63))
        return;
    unsigned taken = (unsigned)(last - first + 1);
    code = strap_with_entries(as, code, length) << (64 - length);
    strap_place(as, 1, (Dds){USE_BU, taken, 8});
    strap_emit(as, code << first >> (64 - taken), taken);
}

static void link_statement(Parts *parts)
{
    asm_assemble_line(parts->as, "  LVI,$15,$+1.0");
}

/* NOPUN, and the statements that resume punching. */
static void set_punching(Parts *parts)
{
    ((Strap *)asm_context(parts->as))->is_unpunched = asm_is(parts->mnemonic, "NOPUN");
    parts->rest = "";
}

static void define_data(Parts *parts)
{
    strap_data(parts, asm_is(parts->mnemonic, "DDI"));
}

/* These ruled the original's printer and punch. */
static void ignore(Parts *parts)
{
    parts->rest = "";
}

/* clang-format off */
static const struct {
    const char *name;
    Pseudo *perform;
} pseudo_operations[] = {
    {"XW", index_word_statement}, {"CW", control_word_statement}, {"VF", value_field},
    {"CF", count_field}, {"RF", count_field}, {"DD", define_data}, {"DDI", define_data},
    {"DR", reserve}, {"DRZ", reserve}, {"SYN", synonym}, {"SLC", set_location}, {"END", end},
    {"TLB", end}, {"CNOP", align}, {"TAIL", set_tail}, {"UNTAIL", set_tail}, {"EXT", extract},
    {"SLCR", set_location}, {"LINK", link_statement}, {"NOPUN", set_punching},
    {"PUNFUL", set_punching}, {"PUNNOR", set_punching}, {"PUNORG", set_punching},
    {"PRNS", ignore}, {"PRND", ignore}, {"PRNID", ignore}, {"PRINID", ignore}, {"NOPRNT", ignore},
    {"SPNUS", ignore}, {"PUNID", ignore}, {"PUNSYM", ignore}, {"PUNALL", ignore}, {"RESEQ", ignore},
    {"SKIP", ignore}, {"SEM", ignore}, {"REM", ignore}};
/* clang-format on */

Pseudo *strap_pseudo(const char *mnemonic)
{
    for (unsigned i = 0; i < LENGTH(pseudo_operations); i++)
        if (asm_is(mnemonic, pseudo_operations[i].name))
            return pseudo_operations[i].perform;
    return NULL;
}
