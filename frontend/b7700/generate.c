/* Generated programs for validation: a short loop of random statements at level 2, which calls
 * procedures and thunks of the same. Most cells hold what their users expect, and some hold
 * anything. After a fault the handler starts the loop afresh. */
#include "frontend/b7700/exec.h"
#include "frontend/b7700/io.h"
#include "runtime/random.h"

enum {
    BASE = 0x40, /* D[0] */
    VECTOR = 0x60,
    TABLES = 0x100, /* the IOM's */
    CODE = 0x400,
    ROUTINE_WORDS = 40,
    ROUTINES = 5, /* the main loop, two procedures and two thunks */
    DATA = 0x800,
    DATA_WORDS = 64,
    ROWS = 0x880,
    OTHER = 0xC00, /* a second stack */
    STACK_BASE = 0x1000,
    FRAME = STACK_BASE + 3
};

/* Cells of level 2. */
enum {
    COUNTER = 2,
    NUMBERS,
    DOUBLES = NUMBERS + 6,
    DESCRIPTORS = DOUBLES + 4,
    POINTERS = DESCRIPTORS + 4,
    REFERENCES = POINTERS + 3,
    PROGRAMS = REFERENCES + 3,
    RESULTS = PROGRAMS + ROUTINES,
    STEP = RESULTS + 3,
    CODE_WORD,
    CELLS
};

typedef struct {
    Word *memory;
    Random *random;
    uint32_t pc;
    unsigned routine;
} Writer;

static unsigned below(Writer *w, unsigned bound)
{
    return (unsigned)random_below(w->random, bound);
}

static void syllable(Writer *w, Word value)
{
    Word *word = &w->memory[w->pc >> 3];
    *word = with(*word, (Field){40 - 8 * (w->pc & 7), 8}, value) | TAGGED(TAG_CONTROL);
    w->pc = next_syllable(w->pc);
}

static void emit(Writer *w, Op op, Word n)
{
    const OpInfo *info = &b7700_ops[op];
    if (info->set == SET_VARIANT)
        syllable(w, VARI);
    syllable(w, info->form == FORM_COUPLE ? info->code | n >> 8 : info->code);
    for (unsigned i = operand_syllables(info->form); i-- > 0;)
        syllable(w, n >> 8 * i);
    if (info->form == FORM_WORD || info->form == FORM_PCW) {
        w->memory[whole_word(w->pc) >> 3] = TAGGED(TAG_CONTROL) | (n & INFORMATION);
        w->pc = whole_word(w->pc) + 8;
    }
}

static Word global(unsigned cell)
{
    return 0x1000 | cell;
}

static Word place(uint32_t pc)
{
    return (pc & 7) << 13 | ((pc >> 3) - CODE);
}

static uint32_t start_of(unsigned routine)
{
    return (CODE + routine * ROUTINE_WORDS) << 3;
}

static Word pcw(uint32_t pc, unsigned level)
{
    return TAGGED(TAG_PROGRAM) | place_fields(CODE, pc) | placed(LEVEL, level) | 4;
}

static Word any_number(Writer *w)
{
    Word bits = random_next(w->random), mantissa = get(bits, MANTISSA);
    switch (below(w, 10)) {
    case 0:
        return bits & INFORMATION;
    case 1:
    case 2:
        return (bits & (SIGN | EXPONENT_SIGN)) | placed(EXPONENT, below(w, 14)) | mantissa;
    case 3:
        return (bits & SIGN) | (INTEGER_LIMIT - 1 - below(w, 3));
    case 4:
        return (bits & SIGN) | mantissa >> below(w, 40);
    default:
        return below(w, 12);
    }
}

static Word any_descriptor(Writer *w, unsigned size)
{
    Word word = TAGGED(TAG_DESCRIPTOR) | placed(SIZE, size) | (below(w, 24) ? PRESENT : 0) |
                (below(w, 24) ? 0 : READ_ONLY) | below(w, 2) * COPY | (DATA + below(w, 40));
    if (!below(w, 12))
        return with(word, ADDRESS, ROWS) | SEGMENTED | placed(EXTENT, 300);
    if (below(w, size > SIZE_DOUBLE ? 2 : 4))
        return word | placed(EXTENT, 8 + below(w, 8));
    return word | INDEXED | placed(EXTENT, below(w, 4)) |
           (size > SIZE_DOUBLE ? placed(CHARACTER, below(w, 6)) : 0);
}

static Word any_reference(Writer *w)
{
    unsigned cell = below(w, 2) ? NUMBERS + below(w, 6) : below(w, CELLS);
    if (below(w, 3) == 0)
        return TAGGED(TAG_REFERENCE) | global(cell);
    return TAGGED(TAG_REFERENCE) | STUFFED | placed(STACK, below(w, 4) ? 2 : below(w, 5)) |
           placed(DISPLACEMENT, 3) | cell;
}

static Word any_word(Writer *w)
{
    switch (below(w, 6)) {
    case 0:
        return any_descriptor(w, below(w, 6));
    case 1:
        return any_reference(w);
    case 2:
        return pcw(start_of(1 + below(w, ROUTINES - 1)), 3) | (below(w, 4) ? 0 : CONTROL_STATE);
    case 3:
        return random_next(w->random) >> 13;
    case 4:
        return with(any_descriptor(w, 0), ADDRESS, (1u << PAGE_SHIFT) - below(w, 80));
    default:
        return any_number(w);
    }
}

static void load_cell(Writer *w, unsigned cell)
{
    emit(w, OP_NAMC, global(cell));
    emit(w, OP_LOAD, 0);
}

static void count(Writer *w, unsigned bound)
{
    if (below(w, 3))
        emit(w, OP_LT8, below(w, bound));
    else
        emit(w, OP_VALC, global(NUMBERS + below(w, 6)));
}

static void operand(Writer *w)
{
    unsigned choice = below(w, 16);
    if (choice == 0)
        count(w, 8);
    if (choice == 1)
        emit(w, OP_LT8, below(w, 256));
    else if (choice == 2 && w->routine - 1 < 2)
        emit(w, OP_VALC, 0x3000 | (2 + below(w, 2)));
    else
        emit(w, OP_VALC,
             global(choice == 0                     ? DESCRIPTORS + below(w, 4)
                    : choice == 3                   ? COUNTER
                    : choice == 4                   ? DOUBLES + 2 * below(w, 2)
                    : choice == 5 && w->routine < 3 ? REFERENCES + below(w, 3)
                    : choice == 6 && w->routine < 3 ? PROGRAMS + 3 + below(w, 2)
                                                    : NUMBERS + below(w, 6)));
}

static void reference(Writer *w)
{
    unsigned choice = below(w, 8);
    if (choice < 2)
        count(w, 8);
    emit(w, OP_NAMC,
         global(choice < 2                      ? DESCRIPTORS + below(w, 4)
                : choice == 2                   ? REFERENCES + below(w, 3)
                : choice == 3                   ? DOUBLES + 2
                : choice == 4 && w->routine < 3 ? PROGRAMS + 4
                                                : RESULTS + below(w, 3)));
    if (choice < 2)
        emit(w, OP_INDX, 0);
}

static void call(Writer *w)
{
    emit(w, OP_MKST, 0);
    emit(w, OP_NAMC,
         global(below(w, 8) ? PROGRAMS + w->routine + 1 + below(w, 2 - w->routine) : REFERENCES));
    operand(w);
    if (below(w, 2)) {
        operand(w);
    } else {
        emit(w, OP_NAMC, global(NUMBERS + below(w, RESULTS - NUMBERS)));
        emit(w, OP_STFF, 0);
    }
    emit(w, OP_ENTR, 0);
}

static void vector_loop(Writer *w, Op op)
{
    bool counted = below(w, 6);
    for (unsigned i = 0; i < 3; i++)
        emit(w, OP_LT8, counted ? below(w, 3) : 1);
    for (unsigned i = 0; i < 3; i++) {
        if (i == 2 && counted)
            count(w, 6);
        load_cell(w, DESCRIPTORS + below(w, 4));
    }
    emit(w, counted ? OP_BSET : OP_BRST, 44);
    emit(w, op, 0);
    uint32_t top = w->pc = whole_word(w->pc);
    if (op == OP_VMOM)
        emit(w, OP_VEBR, place(top + 24));
    if (counted && !below(w, 3))
        emit(w, OP_FTCH, global(NUMBERS + below(w, 8)));
    else
        emit(w, OP_LDA + below(w, 6) + 12 * below(w, 2), 0);
    syllable(w, counted ? b7700_ops[OP_LDA + below(w, 6)].code : 1 | below(w, 32) << 1);
    emit(w, OP_ADD + below(w, 3), 0);
    if (counted && !below(w, 3))
        emit(w, OP_STOR, global(below(w, 2) ? RESULTS : DOUBLES));
    else
        emit(w, OP_STA + below(w, 6) + 12 * below(w, 2), 0);
    if (op == OP_VMOM)
        emit(w, counted && below(w, 4) ? OP_BRUN : OP_VXIT, place(top));
    while (w->pc < top + (op == OP_VMOM ? 24 : 8))
        emit(w, OP_NOOP, 0);
}

static void string_operands(Writer *w, Op op)
{
    bool scans = (op >= OP_SLSD && op <= OP_SNEU) ||
                 (op >= OP_TWFD && op <= OP_SWTU && b7700_ops[op].code & 4);
    bool unpacks = op >= OP_USND && op <= OP_UABU;
    if (!scans && (op < OP_SISO || op > OP_ICVU) && op != OP_EXPU)
        load_cell(w, POINTERS + below(w, 3));
    if (unpacks || !below(w, 12))
        operand(w);
    else
        load_cell(w, POINTERS + below(w, 3));
    if (op != OP_TEED && op != OP_TEEU)
        count(w, below(w, 2) ? 7 : 26);
    if (op < OP_CLSD)
        emit(w, OP_LT8, below(w, 2) * below(w, 256));
    else if ((op >= OP_TWFD && op <= OP_TRNS) || op == OP_TEED || op == OP_TEEU)
        load_cell(w, op >= OP_TEED ? CODE_WORD : DESCRIPTORS);
}

/* Pushes what the operator needs, and gives its operand syllables. */
static Word prepare(Writer *w, Op op)
{
    static const uint8_t registers[] = {2, 3, 36, 37, 38, 39, 40, 42, 44, 46, 47, 52, 53, 60};
    if (op >= OP_TLSD && op <= OP_EXPU) {
        string_operands(w, op);
    } else if (op == OP_STBR) {
        emit(w, OP_NAMC, global(below(w, 4) ? STEP : NUMBERS));
    } else if ((op >= OP_INDX && op <= OP_NXLV) || op == OP_LLLU || op == OP_SRCH) {
        for (unsigned i = op <= OP_NXLV ? 1 : 2; i > 0; i--)
            count(w, 8);
        emit(w, OP_NAMC, global(DESCRIPTORS + below(w, op == OP_INDX ? 7 : 4)));
        if (op > OP_NXLV || below(w, 2))
            emit(w, OP_LOAD, 0);
        if (op == OP_LLLU)
            count(w, 4);
    } else if (op >= OP_LOAD && op <= OP_RDLK) {
        operand(w);
        reference(w);
    } else if (op == OP_RPRR || op == OP_SPRR) {
        emit(w, OP_LT8, registers[below(w, sizeof registers)]);
        if (op == OP_SPRR)
            operand(w);
    } else if (op == OP_IMKS) {
        emit(w, OP_NAMC, global(PROGRAMS + 2));
        operand(w);
    } else if (op == OP_SCNI) {
        emit(w, OP_LT8, 0x60);
    } else {
        bool counts = (op >= OP_DBST && op <= OP_DINS) || (op >= OP_SCLF && op <= OP_DSRR) ||
                      op == OP_STAG || op == OP_MVST || op >= OP_HALT;
        for (unsigned i = op == OP_DFTR || op == OP_DINS ? 5 : 3; i > 0; i--)
            if (counts && i <= (op == OP_DFTR || op == OP_DINS ? 3 : op == OP_DISO ? 2 : 1))
                count(w, op <= OP_DINS ? 48 : 8);
            else
                operand(w);
        if (op >= OP_DBFL && op <= OP_DBUN)
            emit(w, OP_LT16, 2 * ((w->pc >> 3) + 2 - CODE));
    }
    Form form = b7700_ops[op].form;
    if (form == FORM_BRANCH)
        return place(next_syllable(
            next_syllable(next_syllable(below(w, 2) ? w->pc : next_syllable(w->pc)))));
    if (form == FORM_PCW)
        return pcw(start_of(3), 3);
    return form > FORM_BYTES3 ? random_next(w->random)
           : op >= OP_SCLF
               ? below(w, 14)
               : below(w, 49) << 16 | below(w, 49) << 8 | below(w, form == FORM_BYTE ? 49 : 20);
}

static void statement(Writer *w)
{
    Op op = OP_ADD + below(w, OP_VMOM - OP_ADD + 1);
    unsigned choice = below(w, 24);
    if (choice < 4 && w->routine < 2) {
        call(w);
    } else if (choice == 4) { /* a word of code is read and written back */
        emit(w, OP_LT16, (w->pc >> 3) + below(w, 3));
        emit(w, OP_LODT, 0);
        emit(w, below(w, 2) ? OP_BRST : OP_BSET, below(w, 48));
        emit(w, OP_LT8, (w->pc >> 3) + below(w, 3) - CODE);
        emit(w, OP_NAMC, 6);
        emit(w, OP_INDX, 0);
        emit(w, OP_OVRD, 0);
    } else if (op >= OP_VMOS || choice == 5) {
        vector_loop(w, below(w, 2) ? OP_VMOS : OP_VMOM);
    } else {
        op = choice < 9    ? OP_ADD + below(w, OP_NEQL - OP_ADD + 1)
             : choice < 12 ? OP_INDX + below(w, OP_OVRN - OP_INDX + 1)
                           : op;
        emit(w, op, prepare(w, op));
        if (op == OP_IMKS)
            emit(w, OP_ENTR, 0);
        if (b7700_ops[op].form == FORM_MICRO)
            emit(w, OP_MINS + below(w, OP_COUNT - OP_MINS), random_next(w->random));
        for (unsigned i = op >= OP_BRFL && op <= OP_STBR ? op >= OP_DBFL && op <= OP_DBUN ? 8 : 1
                                                         : 0;
             i > 0; i--)
            emit(w, OP_NOOP, 0);
    }
}

/* The loop's statements run in a procedure, whose exit cuts the stack back. */
static void write_code(Writer *w)
{
    static const Op counting[] = {OP_VALC, OP_ONE, OP_ADD, OP_NAMC, OP_STOD};
    for (w->routine = 0; w->routine < ROUTINES; w->routine++) {
        w->pc = start_of(w->routine);
        for (unsigned i = !w->routine ? 1 + below(w, 2) : below(w, 3) / 2; i > 0; i--)
            statement(w);
        if (w->routine == 4 && below(w, 4))
            emit(w, OP_NAMC, global(RESULTS));
        else if (w->routine)
            operand(w);
        for (unsigned i = 0; i < 4; i++)
            emit(w, w->routine ? OP_RETN : OP_EXIT, 0);
    }
    uint32_t loop = w->pc = start_of(ROUTINES);
    for (unsigned i = 0; i < LENGTH(counting); i++)
        emit(w, counting[i], global(COUNTER));
    emit(w, OP_MKST, 0);
    emit(w, OP_NAMC, global(PROGRAMS));
    emit(w, OP_ENTR, 0);
    emit(w, OP_BRUN, place(loop));
}

static void set_register(Writer *w, unsigned number, Word value)
{
    emit(w, OP_LT8, number);
    emit(w, OP_LT48, value);
    emit(w, OP_SPRR, 0);
}

/* It returns from a special or external interrupt, and from a fault into the outer loop. */
static void write_handler(Writer *w)
{
    w->pc = start_of(ROUTINES) + 64;
    w->memory[BASE + 3] = pcw(w->pc, 1) | CONTROL_STATE;
    set_register(w, 61, 0);
    emit(w, OP_VALC, 0x2002);
    emit(w, OP_ISOL, 25 << 8 | 3);
    emit(w, OP_ZERO, 0);
    emit(w, OP_SAME, 0);
    emit(w, OP_BRFL, place(w->pc + 8));
    emit(w, OP_EXIT, 0);
    for (unsigned i = 0; i < 2; i++)
        emit(w, OP_NOOP, 0);
    set_register(w, 1, FRAME + CELLS);
    emit(w, OP_LT48, placed(DF, CELLS) | ENTERED);
    emit(w, OP_LT8, TAG_CONTROL);
    emit(w, OP_STAG, 0);
    emit(w, OP_NAMC, 0x2000);
    emit(w, OP_OVRD, 0);
    emit(w, OP_NAMC, 5);
    emit(w, OP_LODT, 0);
    emit(w, OP_NAMC, 0x2001);
    emit(w, OP_OVRD, 0);
    emit(w, OP_EXIT, 0);
    w->memory[BASE + 5] = (pcw(start_of(ROUTINES), 2) & INFORMATION) | TAGGED(TAG_CONTROL);
}

static void write_stack(Writer *w, unsigned number, uint32_t base)
{
    Word *cells = &w->memory[base + 3], mark = TAGGED(TAG_CONTROL) | ENTERED;
    w->memory[VECTOR + number] = TAGGED(TAG_DESCRIPTOR) | PRESENT | placed(EXTENT, 0x300) | base;
    cells[-3] = TAGGED(TAG_CONTROL) | placed(DISPLACEMENT, 2 + CELLS) | placed(LEVEL, 2) |
                placed(DF, CELLS - 1);
    cells[-2] = mark | placed(LEVEL, 1);
    cells[-1] = cells[1] = TAGGED(TAG_CONTROL) | placed(LEVEL, 1) | 4;
    cells[0] = mark | placed(STACK, number) | placed(DISPLACEMENT, 1) | placed(LEVEL, 2) | 2;
    for (unsigned i = NUMBERS; i < CELLS; i++)
        cells[i] = i >= RESULTS       ? any_number(w)
                   : i >= PROGRAMS    ? pcw(start_of(i - PROGRAMS), 3)
                   : i >= REFERENCES  ? any_reference(w)
                   : i >= POINTERS    ? any_descriptor(w, below(w, 4) ? SIZE_EBCDIC : below(w, 6))
                      : i >= DESCRIPTORS ? any_descriptor(w, below(w, 4) / 3)
                                      : any_number(w) | (i >= DOUBLES ? TAGGED(TAG_DOUBLE) : 0);
    for (unsigned i = below(w, 3); i > 0; i--)
        cells[NUMBERS + below(w, RESULTS - NUMBERS)] = any_word(w);
    cells[COUNTER] = below(w, 4) ? 0 : INTEGER_LIMIT - 1000 - below(w, 4000);
    cells[STEP] =
        TAGGED(TAG_STEP) | placed(INCREMENT, 1 + below(w, 9)) | placed(FINAL, below(w, 0x10000));
    cells[CODE_WORD] = TAGGED(TAG_DESCRIPTOR) | PRESENT | placed(EXTENT, 2) | (ROWS + 4);
}

static void write_data(Writer *w)
{
    Word *memory = w->memory;
    for (unsigned i = 0; i < DATA_WORDS; i++)
        memory[DATA + i] = below(w, 48) ? any_number(w) : any_word(w);
    memory[DATA + DATA_WORDS] = TAGGED(TAG_CONTROL);
    memory[ROWS] = any_descriptor(w, 0);
    memory[ROWS + 1] = any_descriptor(w, 0);
    memory[ROWS + 4] = 0xD002C4D701D8 + ((Word)below(w, 4) << 40); /* an edit table */
    memory[ROWS + 5] = 0xDEDEDEDEDEDE;
    memory[BASE + 2] =
        TAGGED(TAG_DESCRIPTOR) | (below(w, 16) ? PRESENT : 0) | placed(EXTENT, 4) | VECTOR;
    memory[BASE + 4] = TAGGED(TAG_CONTROL) | (below(w, 32) ? PRESENT : 0) | CODE;
    memory[BASE + 6] = TAGGED(TAG_DESCRIPTOR) | PRESENT | placed(EXTENT, 0x100) | CODE;
    write_stack(w, 1, OTHER);
    write_stack(w, 2, STACK_BASE);
}

/* A line is printed, and its end interrupts; or else the IOM is given nonsense. */
static void start_transfer(Writer *w, Vm *vm)
{
    Word *memory = w->memory;
    memory[0] = below(w, 4) ? BIT(47) | placed(FIELD(43, 4), 10) |
                                  placed(FIELD(27, 5), 12 + below(w, 3)) | TABLES
                            : 0;
    memory[TABLES + 2] = placed(BUFFER_WORDS, 2) | DATA;
    memory[TABLES + 3] = IOCW_EIGHT | IOCW_TRANSLATE;
    memory[TABLES + 4] = placed(FIELD(47, 8), below(w, 2) ? 0x34 : 0x99);
    vm_schedule(vm, EVENT_HOME, 1 + below(w, 20000));
}

void b7700_generate(Vm *vm, Random *random)
{
    Writer writer = {vm->memory, random, 0, 0}, *w = &writer;
    State *state = vm->state;
    write_data(w);
    write_code(w);
    write_handler(w);
    state->memory_words = 1 << PAGE_SHIFT;
    state->cpu[0] = (Cpu){.pc = start_of(ROUTINES),
                          .pbr = CODE,
                          .s = FRAME + CELLS - 1,
                          .f = FRAME,
                          .bosr = STACK_BASE,
                          .losr = FRAME + CELLS + (below(w, 8) ? 0x200 : below(w, 24)),
                          .snr = 2,
                          .ll = 2,
                          .status = 4 | (below(w, 4) ? 0 : random_next(random) & FLAGS),
                          .mask = below(w, 8) ? ones(CAUSE_COUNT) : 0,
                          .d = {BASE, STACK_BASE + 1, FRAME}};
    vm->memory[STACK_BASE] = 1;
    if (!below(w, 8)) {
        vm->memory[FRAME + PROGRAMS] |= CONTROL_STATE;
        state->cpu[0].faults = BIT(CHANNEL_0 + 1 + below(w, 2));
    }
    if (!below(w, 16)) {
        state->fail_address = below(w, 2) ? DATA + below(w, 32) : FRAME + NUMBERS + below(w, 8);
        state->fail_kind = 1 + below(w, 3);
    }
    b7700_find_limits(state);
    start_transfer(w, vm);
    vm_schedule(vm, EVENT_TIMER, 1 + below(w, 40000));
}
