#ifndef CORELIFT_FRONTEND_B7700_OPCODES_H
#define CORELIFT_FRONTEND_B7700_OPCODES_H

#include "frontend/b7700/state.h"

typedef enum {
    OP_UNDEFINED,
#define OP(name, set, code, form, family, clocks, vector) OP_##name,
#include "frontend/b7700/opcodes.def"
#undef OP
    OP_COUNT
} Op;

typedef enum {
    SET_PRIMARY,
    SET_VARIANT,
    SET_VECTOR,
    SET_EDIT,
    SET_COUNT
} OpSet;

typedef enum {
    FORM_PLAIN,
    FORM_BYTE,
    FORM_BYTES2,
    FORM_BYTES3,
    FORM_COUNT0, /* in an edit table a count, and then so many characters */
    FORM_COUNT1,
    FORM_COUNT2,
    FORM_COUNT3,
    FORM_COUPLE,
    FORM_HALF,
    FORM_BRANCH,
    FORM_WORD,
    FORM_PCW,
    FORM_MICRO /* one edit operator */
} Form;

enum {
    VARI = 0x95,
    REFERENCE_CLOCKS = 2, /* for each word read or written, other than the top of the stack */
    CHARACTER_CLOCKS = 2,
    LOOP_CLOCKS = 2 * CYCLES_PER_SECOND, /* in one operator, before the alarm */
    DOUBLE_FACTOR = 3 /* double precision arithmetic takes so many times as long */
};

typedef struct {
    uint8_t set, code, form, clocks, vector;
} OpInfo;

extern const OpInfo b7700_ops[OP_COUNT];
extern const char *const b7700_op_names[OP_COUNT];
extern const uint8_t b7700_op_by_code[SET_COUNT][256];

/* The syllables that follow the code, not counting a word or a table's count. */
static inline unsigned operand_syllables(Form form)
{
    return form <= FORM_COUNT3 ? form % 4 : form == FORM_COUPLE ? 1 : form <= FORM_BRANCH ? 2 : 0;
}

typedef struct {
    Op op;
    bool misplaced; /* it cannot stand here: an invalid program word */
    uint32_t next;
    Word n; /* its operand syllables, the first highest; or its word; or a short element's code */
} Fetched;

/* Gives the word at an address. The three readers of code each have their own. */
typedef Word CodeReader(void *context, uint32_t address);

#define ALWAYS_INLINE static inline __attribute__((always_inline))

ALWAYS_INLINE unsigned take_syllable(CodeReader *read, void *context, Fetched *fetched)
{
    Word word = read(context, fetched->next >> 3);
    unsigned syllable = word >> (40 - 8 * (fetched->next & 7)) & 0xFF;
    fetched->misplaced |= tag_of(word) != TAG_CONTROL;
    fetched->next = next_syllable(fetched->next);
    return syllable;
}

/* HALT, NOOP and NVLD have the same codes in every mode. */
static inline bool is_universal(unsigned code)
{
    return code == 0xDF || code >= 0xFE;
}

/* Without a length, codes 00 to 7F are loads and stores: 0 LS RA RB D A1 A0 I. */
static inline Op vector_op(unsigned code, unsigned mode)
{
    if (code >= 0x80)
        return b7700_op_by_code[b7700_op_by_code[SET_VECTOR][code] ? SET_VECTOR : SET_PRIMARY]
                               [code];
    if (mode & MODE_COUNTED)
        return code < 0x40 ? OP_FTCH : OP_STOR;
    return (code & 6) == 6 ? OP_UNDEFINED
                           : b7700_op_by_code[SET_VECTOR][0xE0 | (code & 8) << 1 |
                                                          (code & 0x40) >> 3 | (code & 7)];
}

ALWAYS_INLINE Fetched fetch_operator(CodeReader *read, void *context, uint32_t pc, unsigned mode)
{
    Fetched fetched = {.next = pc};
    unsigned code = take_syllable(read, context, &fetched);
    if (UNLIKELY(mode)) {
        fetched.op = vector_op(code, mode);
        fetched.misplaced |= b7700_ops[fetched.op].vector == 0 ||
                             (b7700_ops[fetched.op].vector == 2 && mode & MODE_ONE_WORD);
    } else if (code < 0x80) {
        fetched.op = code < 0x40 ? OP_VALC : OP_NAMC;
    } else if (code != VARI) {
        fetched.op = b7700_op_by_code[SET_PRIMARY][code];
    } else {
        code = take_syllable(read, context, &fetched);
        fetched.op = b7700_op_by_code[is_universal(code) ? SET_PRIMARY : SET_VARIANT][code];
        fetched.misplaced |= code == VARI;
    }
    Form form = b7700_ops[fetched.op].form;
    fetched.n = form == FORM_COUPLE ? code & 0x3F : form == FORM_PLAIN ? code : 0;
    for (unsigned i = operand_syllables(form); i > 0; i--)
        fetched.n = fetched.n << 8 | take_syllable(read, context, &fetched);
    if (form == FORM_WORD || form == FORM_PCW) {
        fetched.n = read(context, whole_word(fetched.next) >> 3) & INFORMATION;
        fetched.next = whole_word(whole_word(fetched.next) + 1);
    }
    if (mode & MODE_ONE_WORD && fetched.next >> 3 != pc >> 3 && fetched.next & 7)
        fetched.misplaced = true;
    return fetched;
}

/* The relations of the string operators, in the order of their codes: LS GE GT LE EQ NE. Bit 0 of
 * each is whether it holds when the first is less, bit 1 when equal and bit 2 when greater. */
static inline unsigned relation_of(Op op)
{
    return 0x523461u >> 4 * (b7700_ops[op].code & 7) & 7;
}

static inline bool relation_holds(unsigned relation, uint64_t first, uint64_t second)
{
    return relation >> ((first >= second) + (first > second)) & 1;
}

static inline bool updates(Op op)
{
    return b7700_ops[op].code & 8;
}

void b7700_decode(const Vm *vm, unsigned cpu, uint64_t key, Instruction *instruction);
void b7700_lift(Lifter *lifter, uint64_t key);
void b7700_generate(Vm *vm, struct Random *random);

#endif
