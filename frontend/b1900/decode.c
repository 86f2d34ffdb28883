/* Micros as the MIL that assembles to them. A word that no statement gives is `MICRO Hxxxx`. */
#include "frontend/b1900/decode.h"

#include "devices/charset.h"

#include <stdarg.h>
#include <string.h>

typedef struct {
    char *text;
    size_t size;
    uint32_t micro, literal;
    uint32_t next; /* the address of the word after the micro */
} Writer;

__attribute__((format(printf, 2, 3))) static bool say(Writer *w, const char *format, ...)
{
    size_t used = strlen(w->text);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(w->text + used, w->size - used, format, arguments);
    va_end(arguments);
    return true;
}

static const char *name(uint64_t reg)
{
    return b1900_register_names[reg];
}

static char general(uint64_t index)
{
    return "XYTL"[index];
}

static bool say_target(Writer *w, const char *verb, uint32_t distance)
{
    return w->next + distance < MOST_WORDS &&
           say(w, "%s H%X", verb, (w->next + distance) * WORD_BITS);
}

static bool say_pad(Writer *w)
{
    uint32_t word = get32(w->micro, F_NIBBLE);
    char side = get(w->micro, F_PAD_WORD) >= PAD_B ? 'B' : 'A';
    const char *reg = name(get(w->micro, F_REGISTER));
    return get(w->micro, F_FROM_PAD) ? say(w, "MOVE S%u%c TO %s", word, side, reg)
                                     : say(w, "MOVE %s TO S%u%c", reg, word, side);
}

static bool say_nibble(Writer *w, Op op)
{
    static const char *const verbs[] = {"SET", "AND", "OR", "EOR", "INC", "INC", "DEC", "DEC"};
    static const char *const tests[] = {"ANY", "ALL", "EQL", "ALL"};
    const char *reg = name(nibble_register(w->micro));
    uint32_t variant = get32(w->micro, F_VARIANT), k = get32(w->micro, F_NIBBLE);
    if (op == OP_MANIPULATE)
        return say(w, "%s %s %s %u%s", verbs[variant], reg,
                   variant >= MANIPULATE_INC ? "BY"
                   : variant                 ? "WITH"
                                             : "TO",
                   k, variant >= MANIPULATE_INC && variant % 2 ? " TEST" : "");
    if (op == OP_SKIP)
        return say(w, "SKIP WHEN %s %s %u%s%s", reg, tests[variant % SKIP_FALSE], k,
                   variant % SKIP_FALSE == SKIP_ALL_CLEAR ? " CLEAR" : "",
                   variant >= SKIP_FALSE ? " FALSE" : "");
    return (k || !get(w->micro, F_MINUS)) &&
           say(w, "IF %s(%u)%s ", reg, 3 - get32(w->micro, F_BIT),
               op == OP_IF_SET ? "" : " FALSE") &&
           say_target(w, "GO TO", test_distance(w->micro));
}

static bool say_memory(Writer *w, const char *verb, const char *preposition, uint64_t counting)
{
    static const char *const counts[] = {
        "",        " INC FA", " INC FL",           " INC FA AND DEC FL", " DEC FA AND INC FL",
        " DEC FA", " DEC FL", " DEC FA AND DEC FL"};
    say(w, "%s ", verb);
    if (get(w->micro, F_COUNT))
        say(w, "%u BITS ", get32(w->micro, F_COUNT));
    return say(w, "%s%s %c%s", get(w->micro, F_REVERSE) ? "REVERSE " : "", preposition,
               general(get(w->micro, F_GENERAL)), counts[counting]);
}

static bool say_by(Writer *w, Field field, const char *zero)
{
    return get(w->micro, field) ? say(w, " BY %u BITS", get32(w->micro, field))
                                : say(w, " BY %s", zero);
}

static bool say_shift(Writer *w, const char *reg, Field count)
{
    return say(w, "%s %s %s", get(w->micro, F_ROTATE) ? "ROTATE" : "SHIFT", reg,
               get(w->micro, F_RIGHT) ? "RIGHT" : "LEFT") &&
           say_by(w, count, "UNIT");
}

static bool say_clear(Writer *w)
{
    static const char *const cleared[] = {"CP", "FU", "FL", "FA", "X", "Y", "T", "L"};
    say(w, "CLEAR");
    for (unsigned i = LENGTH(cleared); i--;)
        if (w->micro >> i & 1)
            say(w, " %s", cleared[i]);
    return get(w->micro, F_BYTE);
}

static bool say_count(Writer *w)
{
    static const char *const counts[] = {NULL,
                                         "FA UP",
                                         "FL UP",
                                         "FA UP AND FL DOWN",
                                         "FA DOWN AND FL UP",
                                         "FA DOWN",
                                         "FL DOWN",
                                         "FA DOWN AND FL DOWN"};
    const char *which = counts[get(w->micro, F_COUNTED)];
    return which && say(w, "COUNT %s", which) && say_by(w, F_COUNT, "CPL");
}

static bool say_micro(Writer *w)
{
    uint32_t micro = w->micro, n = get32(micro, F_COUNT), nibble = get32(micro, F_NIBBLE);
    uint32_t position = get32(micro, F_POSITION);
    Op op = b1900_is_defined(micro) ? op_of(micro) : OP_UNDEFINED;
    for (const Phrase *phrase = b1900_phrases; phrase->text; phrase++)
        if (phrase->micro == micro)
            return say(w, "%s", phrase->text);
    switch (op) {
    case OP_MOVE:
        return say(w, "MOVE %s TO %s", name(get(micro, F_REGISTER)), name(move_sink(micro)));
    case OP_PAD:
        return say_pad(w);
    case OP_MANIPULATE:
    case OP_IF_CLEAR:
    case OP_IF_SET:
    case OP_SKIP:
        return say_nibble(w, op);
    case OP_MEMORY:
        return get(micro, F_WRITE) ? say_memory(w, "WRITE", "FROM", get(micro, F_COUNTING))
                                   : say_memory(w, "READ", "TO", get(micro, F_COUNTING));
    case OP_SWAP:
        return say_memory(w, "SWAP", "WITH", 0);
    case OP_LITERAL:
        return say(w, "MOVE %u TO %s", get32(micro, F_BYTE), name(literal_sink(micro)));
    case OP_LONG:
        return say(w, "LIT H%X TO %s", get32(micro, F_BYTE) << WORD_BITS | w->literal,
                   name(literal_sink(micro)));
    case OP_SHIFT_T:
        return say(w, "%s T LEFT", get(micro, F_ROTATE_T) ? "ROTATE" : "SHIFT") &&
               say_by(w, F_COUNT, "CPL") && say(w, " TO %s", name(get(micro, F_REGISTER)));
    case OP_EXTRACT:
        return n && n <= position && position <= WIDTH &&
               say(w, "EXTRACT %u BITS FROM T(%u) TO %c", n, position - n,
                   general(get(micro, F_EXTRACTED)));
    case OP_BRANCH:
    case OP_BRANCH_BACK:
    case OP_CALL:
    case OP_CALL_BACK:
        return (branch_distance(micro) || !get(micro, F_BACK)) &&
               say_target(w, is_call(op) ? "CALL" : "GO TO", branch_distance(micro));
    case OP_CLEAR:
        return say_clear(w);
    case OP_SHIFT:
        return say_shift(w, get(micro, F_USE_Y) ? "Y" : "X", F_COUNT);
    case OP_SHIFT_XY:
        return say_shift(w, "XY", F_LONG_COUNT);
    case OP_COUNT:
        return say_count(w);
    case OP_EXCHANGE:
        return say(w, "XCH S%u F S%u", get32(micro, F_HIGH_NIBBLE), nibble);
    case OP_RELATE:
        return get(micro, F_MINUS) ? say(w, "SUBTRACT S%uA FROM FA", nibble)
                                   : say(w, "ADD S%uA TO FA", nibble);
    case OP_MONITOR:
        return say(w, "MONITOR %u", get32(micro, F_BYTE));
    case OP_STORE_F:
    case OP_LOAD_F:
        return say(w, "%s S%u", op == OP_LOAD_F ? "LOAD F FROM" : "STORE F INTO", nibble);
    default:
        return false;
    }
}

static void write_text(Writer *w)
{
    *w->text = '\0';
    if (!say_micro(w))
        snprintf(w->text, w->size, "MICRO H%04X", w->micro);
}

/* The register that a micro moves a value to, or NULL's place. */
static Reg sink_of(uint32_t micro)
{
    Op op = op_of(micro);
    if (op == OP_SHIFT_T || (op == OP_PAD && get(micro, F_FROM_PAD)))
        return get32(micro, F_REGISTER);
    return op == OP_MOVE                       ? move_sink(micro)
           : op == OP_LITERAL || op == OP_LONG ? literal_sink(micro)
                                               : R_NULL;
}

/* What follows a move to M may become any micro. */
static Flow flow_of(uint32_t micro, bool modified)
{
    Op op = op_of(micro);
    uint32_t variant = get32(micro, F_VARIANT);
    if (is_call(op))
        return FLOW_CALL;
    if (op == OP_MOVE && sink_of(micro) == R_A && get(micro, F_REGISTER) == R_TAS)
        return FLOW_RETURN;
    if (op == OP_BIND || sink_of(micro) == R_A)
        return FLOW_JUMP;
    if (is_bit_test(op) || op == OP_SKIP || is_go_to(op) ||
        (op == OP_MANIPULATE && variant >= MANIPULATE_INC && variant % 2) ||
        (op == OP_BIAS && get(micro, F_TEST)) ||
        (op == OP_DISPATCH && get(micro, F_DISPATCH) == DISPATCH_LOCK))
        return FLOW_BRANCH;
    return modified ? FLOW_JUMP : FLOW_NEXT;
}

static uint32_t word_at(const Vm *vm, uint32_t address)
{
    return vm->memory[MEMORY + (address & A_MASK)] & WORD_MASK;
}

void b1900_decode(const Vm *vm, unsigned cpu, uint64_t key, Instruction *instruction)
{
    uint32_t a = get32(key, KEY_A), micro = word_at(vm, a), words = op_of(micro) == OP_LONG ? 2 : 1;
    uint32_t before = word_at(vm, a - 2);
    bool modified =
        sink_of(word_at(vm, a - 1)) == R_M || (op_of(before) == OP_LONG && sink_of(before) == R_M);
    (void)cpu;
    if (get(key, KEY_UNADDRESSED)) {
        *instruction = (Instruction){.address = a,
                                     .words = 1,
                                     .opcode = OP_NOP - 1,
                                     .flow = FLOW_BRANCH,
                                     .next = key,
                                     .text = "* a micro from the cassette, or frozen in M"};
        return;
    }
    *instruction = (Instruction){.address = a,
                                 .words = words,
                                 .opcode = (op_of(micro) ? op_of(micro) : OP_HALT) - 1,
                                 .flow = flow_of(micro, modified),
                                 .next = (a + words) & A_MASK};
    snprintf(instruction->code, sizeof instruction->code, words == 2 ? "%04X %04X" : "%04X", micro,
             word_at(vm, a + 1));
    write_text(
        &(Writer){instruction->text, sizeof instruction->text, micro, word_at(vm, a + 1), a + 1});
}

/* A word has no address here, so branches are given by their distance. */
void b1900_describe(unsigned space, uint64_t word, Buffer *text)
{
    char statement[sizeof(Instruction){0}.text];
    uint32_t micro = word & WORD_MASK;
    Op op = op_of(micro);
    bool tests = is_bit_test(op);
    (void)space;
    buffer_printf(text, "%u, \"%c%c\", ", micro, charset_glyph(&charset_ebcdic, micro >> 8),
                  charset_glyph(&charset_ebcdic, micro & 0xFF));
    if (tests || is_go_to(op) || is_call(op)) {
        buffer_printf(text, "%s by %+d words", b1900_op_names[op - 1],
                      (int32_t)(tests ? test_distance(micro) : branch_distance(micro)));
    } else if (op == OP_LONG) {
        buffer_printf(text, "LIT H%02X.... TO %s", get32(micro, F_BYTE), name(literal_sink(micro)));
    } else {
        write_text(&(Writer){statement, sizeof statement, micro, 0, 0});
        buffer_add_text(text, statement);
    }
}
