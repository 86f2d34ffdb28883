/* The statements on fields of memory, and on the registers FA and FB that describe them. */
#include "frontend/b1900/asm/mil.h"

static const char *const counted[] = {"FA", "FL", NULL};

static uint32_t variant_of(Assembler *as, const char *at, const int directions[2])
{
    for (uint32_t variant = 0; variant < 8; variant++)
        if (fa_direction(variant) == directions[0] && fl_direction(variant) == directions[1])
            return variant;
    asm_error(as, at, "no micro counts both FA and FL up");
    return 0;
}

/* [INC|DEC FA|FL [AND [INC|DEC] FA|FL]] */
static uint32_t counting(Assembler *as, const char **text)
{
    static const char *const ways[] = {"INC", "DEC", NULL};
    const char *at = *text;
    int directions[2] = {0}, way = mil_accept_one(as, text, ways);
    if (way >= 0)
        directions[mil_expect_one(as, text, counted)] = way ? -1 : 1;
    if (way >= 0 && asm_accept(as, text, "AND")) {
        int other = mil_accept_one(as, text, ways);
        directions[mil_expect_one(as, text, counted)] = (other < 0 ? way : other) ? -1 : 1;
    }
    return variant_of(as, at, directions);
}

/* [n BITS] [REVERSE] PREPOSITION X|Y|T|L */
static uint64_t field(Assembler *as, const char **text, const char *preposition)
{
    const char *ahead = *text;
    uint32_t width = 0;
    if (!asm_accept(as, &ahead, "REVERSE") && !asm_accept(as, &ahead, preposition)) {
        width = mil_number(as, text, "the length", 1, 31);
        mil_expect_one(as, text, (const char *const[]){"BITS", "BIT", NULL});
    }
    bool reverse = asm_accept(as, text, "REVERSE");
    asm_expect(as, text, preposition);
    return placed(F_GENERAL, mil_general(as, text)) | placed(F_REVERSE, reverse) | width;
}

const char *mil_read(Assembler *as, const char *text)
{
    uint64_t micro = code_of(OP_MEMORY) | field(as, &text, "TO");
    mil_emit(as, micro | placed(F_COUNTING, counting(as, &text)));
    return text;
}

const char *mil_write(Assembler *as, const char *text)
{
    uint64_t micro = code_of(OP_MEMORY) | mask_of(F_WRITE) | field(as, &text, "FROM");
    mil_emit(as, micro | placed(F_COUNTING, counting(as, &text)));
    return text;
}

const char *mil_swap(Assembler *as, const char *text)
{
    mil_emit(as, code_of(OP_SWAP) | field(as, &text, "WITH"));
    return text;
}

/* COUNT FA UP [AND FL DOWN] BY n, or COUNT FA AND FL DOWN BY n. */
const char *mil_count(Assembler *as, const char *text)
{
    static const char *const ways[] = {"UP", "DOWN", NULL};
    const char *at = text;
    int directions[2] = {0};
    do {
        uint32_t first = mil_expect_one(as, &text, counted);
        uint32_t second = asm_accept(as, &text, "AND") ? mil_expect_one(as, &text, counted) : first;
        directions[first] = directions[second] = mil_expect_one(as, &text, ways) ? -1 : 1;
    } while (asm_accept(as, &text, "AND"));
    asm_expect(as, &text, "BY");
    uint32_t by = asm_accept(as, &text, "CPL") ? 0 : mil_number(as, &text, "the count", 1, 31);
    asm_accept(as, &text, "BITS");
    mil_emit(as, code_of(OP_COUNT) | placed(F_COUNTED, variant_of(as, at, directions)) | by);
    return text;
}

const char *mil_xch(Assembler *as, const char *text)
{
    uint32_t from = mil_pair(as, &text);
    asm_expect(as, &text, "F");
    mil_emit(as, code_of(OP_EXCHANGE) | placed(F_HIGH_NIBBLE, from) | mil_pair(as, &text));
    return text;
}

static const char *move_pair(Assembler *as, const char *text, Op op, const char *preposition)
{
    asm_expect(as, &text, "F");
    asm_expect(as, &text, preposition);
    mil_emit(as, code_of(op) | mil_pair(as, &text));
    return text;
}

const char *mil_store(Assembler *as, const char *text)
{
    return move_pair(as, text, OP_STORE_F, "INTO");
}

const char *mil_load(Assembler *as, const char *text)
{
    return move_pair(as, text, OP_LOAD_F, "FROM");
}

static const char *relate(Assembler *as, const char *text, bool minus)
{
    const char *at = text;
    int word = mil_accept_pad(as, &text);
    if (word < 0 || word >= PAD_B)
        asm_error(as, at, "expected a left word of the scratchpad, S0A to S15A");
    asm_expect(as, &text, minus ? "FROM" : "TO");
    asm_expect(as, &text, "FA");
    mil_emit(as, code_of(OP_RELATE) | placed(F_MINUS, minus) | placed(F_NIBBLE, (uint32_t)word));
    return text;
}

const char *mil_add_to(Assembler *as, const char *text)
{
    return relate(as, text, false);
}

const char *mil_subtract(Assembler *as, const char *text)
{
    return relate(as, text, true);
}
