#ifndef CORELIFT_FRONTEND_B7700_OPCODES_H
#define CORELIFT_FRONTEND_B7700_OPCODES_H

#include "frontend/b7700/state.h"

typedef enum {
    OP_UNDEFINED,
#define OP(name, set, code, form, family, ...) OP_##name,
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

/* The families, spelt as opcodes.def spells them. */
/* clang-format off */
typedef enum {
    FAMILY_none, FAMILY_value, FAMILY_name, FAMILY_arith, FAMILY_convert, FAMILY_compare,
    FAMILY_logic, FAMILY_unary, FAMILY_tag, FAMILY_bit, FAMILY_field, FAMILY_branch, FAMILY_jump,
    FAMILY_step, FAMILY_index, FAMILY_load, FAMILY_evaluate, FAMILY_stuff, FAMILY_store,
    FAMILY_overwrite, FAMILY_mark, FAMILY_enter, FAMILY_exit, FAMILY_move, FAMILY_literal,
    FAMILY_stack, FAMILY_flag, FAMILY_scale, FAMILY_while, FAMILY_collate, FAMILY_table,
    FAMILY_transfer, FAMILY_words, FAMILY_isolate, FAMILY_pack, FAMILY_unpack, FAMILY_edit,
    FAMILY_search, FAMILY_occurs, FAMILY_register, FAMILY_control, FAMILY_module, FAMILY_vector,
    FAMILY_scalar, FAMILY_repeat, FAMILY_element
} OpFamily;
/* clang-format on */

/* The flags of a row of opcodes.def. */
enum {
    IN_VECTOR = 1 << 0,  /* allowed in vector mode */
    IN_VMOM = 1 << 1,    /* allowed there only if VMOM entered it */
    MAY_JUMP = 1 << 2,   /* other than by entering or leaving a procedure */
    DYNAMIC = 1 << 3,    /* it pops the bit numbers or scale that its twin has as syllables */
    TAKES_NAME = 1 << 4, /* the assembler may be given a name for NAMC to push first */
    ONLY_SCANS = 1 << 5  /* a transfer's twin that has no destination */
};

typedef struct {
    uint8_t set, code, form, family, clocks, flags;
} OpInfo;

extern const OpInfo b7700_ops[OP_COUNT];
extern const char *const b7700_op_names[OP_COUNT];
extern const uint8_t b7700_op_by_code[SET_COUNT][256];

/* The syllables that follow the code, not counting a word or a table's count. */
static inline unsigned operand_syllables(Form form)
{
    static const uint8_t syllables[] = {
        [FORM_BYTE] = 1,   [FORM_BYTES2] = 2, [FORM_BYTES3] = 3, [FORM_COUNT1] = 1,
        [FORM_COUNT2] = 2, [FORM_COUNT3] = 3, [FORM_COUPLE] = 1, [FORM_HALF] = 2,
        [FORM_BRANCH] = 2, [FORM_MICRO] = 0};
    return syllables[form];
}

/* Whether an edit operator has a count when it stands in a table. */
static inline bool has_table_count(Form form)
{
    return form == FORM_COUNT0 || form == FORM_COUNT1 || form == FORM_COUNT2 || form == FORM_COUNT3;
}

static inline bool has_flag(Op op, unsigned flags)
{
    return b7700_ops[op].flags & flags;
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
        fetched.misplaced |=
            !has_flag(fetched.op, mode & MODE_ONE_WORD ? IN_VECTOR : IN_VECTOR | IN_VMOM);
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

/* A relation is the set of outcomes for which it holds. */
enum {
    LESS = 1,
    EQUAL = 2,
    GREATER = 4,
    ANY_ORDER = LESS | EQUAL | GREATER
};

/* The last three bits of the code of a comparison or a string operator give its relation. */
static inline unsigned relation_of(Op op)
{
    static const uint8_t relations[8] = {LESS,         GREATER | EQUAL, GREATER,
                                         LESS | EQUAL, EQUAL,           LESS | GREATER};
    return relations[b7700_ops[op].code & 7];
}

/* The code of a load or a store in vector mode:
 *     7..5     4        3      2..1        0
 *   [1 1 1] [double] [store] [pointer] [increment] */
#define ELEMENT_DOUBLE    BIT(4)
#define ELEMENT_STORE     BIT(3)
#define ELEMENT_POINTER   FIELD(2, 2)
#define ELEMENT_INCREMENT BIT(0)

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
