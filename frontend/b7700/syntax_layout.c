/* The assembler's declarations. Memory is laid out as: the IOM's home, the code that a cleared
 * processor runs, the stack vector, the level-0 stack, code, tables, the main stack, and then
 * arrays and other stacks. All up to the main stack's globals can be read by one load. */
#include "devices/charset.h"
#include "devices/text.h"
#include "frontend/b7700/syntax.h"

#include <string.h>

/* Cells of level 0. */
enum {
    CELL_STACK_VECTOR = 2,
    CELL_HANDLER,
    CELL_START, /* one for each processor */
    CELL_FIRST = CELL_START + PROCESSORS
};

#define DESCRIPTOR (TAGGED(TAG_DESCRIPTOR) | PRESENT)

static void put(Assembler *as, uint64_t address, Word word)
{
    asm_patch(as, address, UINT64_MAX, word);
}

static uint64_t known(Assembler *as, const char *name)
{
    const Symbol *symbol = asm_find(as, name);
    return symbol ? (uint64_t)symbol->value : 0;
}

unsigned b7700_level(Assembler *as)
{
    const Layout *layout = asm_context(as);
    return layout->depth ? layout->open[layout->depth - 1].level : 2;
}

Word b7700_pcw(Assembler *as, uint64_t location, unsigned level)
{
    const Layout *layout = asm_context(as);
    return TAGGED(TAG_PROGRAM) | placed(PSR, location % 6) |
           placed(PIR, location / 6 - layout->segment_start) | placed(LEVEL, level) |
           layout->segment_cell;
}

void b7700_note_code(Assembler *as)
{
    Layout *layout = asm_context(as);
    if (!layout->started && !layout->depth && !layout->in_table) {
        layout->started = true;
        put(as, BASE_FRAME + CELL_START, b7700_pcw(as, asm_location(as), 2));
    }
}

/* Outside a procedure a cell is filled in the image. Inside one, code must push it. */
static uint64_t declare(Assembler *as, const char *name, const Word *words, unsigned count)
{
    Layout *layout = asm_context(as);
    unsigned *cells =
        layout->depth ? &layout->open[layout->depth - 1].cells : &layout->cells[layout->level];
    Symbol symbol = {.value = *cells,
                     .kind = SYMBOL_CELL,
                     .extra = {layout->depth ? b7700_level(as) : layout->level}};
    uint64_t address =
        layout->depth ? 0 : (layout->level ? layout->stack + GLOBAL_FRAME : BASE_FRAME) + *cells;
    symbol.extra[1] = (int64_t)address;
    *cells += count;
    if (name)
        asm_define(as, name, symbol);
    if (layout->cells[0] > BASE_CELLS)
        asm_error(as, NULL, "level 0 holds only %d cells", BASE_CELLS);
    for (unsigned i = 0; address && i < count; i++)
        put(as, address + i, words[i]);
    return address;
}

static void declare_data(Assembler *as, const char *name, const Word *words, unsigned count)
{
    uint64_t address = declare(as, name, words, count);
    if (address) {
        asm_export(as, name, address);
        return;
    }
    for (unsigned i = 0; i < count; i++)
        b7700_push_constant(as, words[i] & INFORMATION);
    if (count == 2) {
        b7700_emit(as, OP_JOIN, 0);
    } else if (tag_of(words[0])) {
        b7700_push_constant(as, tag_of(words[0]));
        b7700_emit(as, OP_STAG, 0);
    }
}

static const char *required_name(Assembler *as, const char **text)
{
    const char *name = asm_name(as, text);
    if (!name)
        asm_error(as, *text, "expected a name");
    return name ? name : "%unnamed";
}

/* After `=`: a number, or a tag, a colon and 48 bits. */
static Word first_value(Assembler *as, const char *text)
{
    if (!asm_accept(as, &text, "=")) {
        asm_expect_end(as, text);
        return 0;
    }
    text += strspn(text, " ");
    bool tagged = text[0] >= '0' && text[0] <= '7' && text[1] == ':';
    return (tagged ? TAGGED(text[0] - '0') : 0) | b7700_constant(as, text + (tagged ? 2 : 0));
}

static void variable(Assembler *as, const char *text)
{
    const char *name = required_name(as, &text);
    declare_data(as, name, (const Word[]){first_value(as, text)}, 1);
}

/* Room for words that are in the image, or else for those that start as zero. */
static uint64_t allocate(Assembler *as, uint64_t words, bool filled)
{
    Layout *layout = asm_context(as);
    uint64_t *next = filled ? &layout->spare : &layout->data, address = *next;
    *next += words + 1; /* string operators may look one word beyond */
    if (*next > MEMORY_WORDS)
        asm_error(as, NULL, "this does not fit in memory");
    *next %= MEMORY_WORDS;
    return address;
}

static uint64_t dimension(Assembler *as, const char **text)
{
    const char *at = *text;
    int64_t size = asm_expression(as, text);
    asm_expect(as, text, "]");
    return asm_check_range(as, at, "the size", size, 1, ADDRESS_MASK) ? (uint64_t)size : 1;
}

static Word row(Assembler *as, uint64_t length, unsigned size, bool absent)
{
    uint64_t words = size == SIZE_EBCDIC ? (length + 5) / 6 : length << size;
    return TAGGED(TAG_DESCRIPTOR) | placed(SIZE, size) | placed(EXTENT, length) |
           (absent ? 0 : PRESENT | allocate(as, words, false));
}

/* NAME[length] or NAME[rows][length], then perhaps SEGMENTED or ABSENT. */
static void array_of(Assembler *as, const char *name, const char *text, unsigned size)
{
    uint64_t length = dimension(as, &text),
             each = asm_accept(as, &text, "[") ? dimension(as, &text) : 0;
    bool segmented = !each && asm_accept(as, &text, "SEGMENTED"),
         absent = asm_accept(as, &text, "ABSENT");
    uint64_t rows = each ? length : 0;
    asm_expect_end(as, text);
    if (segmented) {
        each = size == SIZE_EBCDIC ? 1536 : 256 >> size;
        rows = (length + each - 1) / each;
    }
    Word descriptor = rows ? DESCRIPTOR | placed(EXTENT, length) | allocate(as, rows, true)
                           : row(as, length, size, absent);
    for (uint64_t i = 0; i < rows; i++)
        put(as, get(descriptor, ADDRESS) + i, row(as, each, size, absent));
    declare_data(as, name,
                 (const Word[]){descriptor | (segmented ? SEGMENTED | placed(SIZE, size) : 0)}, 1);
}

static void array(Assembler *as, const char *text)
{
    const char *name = required_name(as, &text);
    if (asm_expect(as, &text, "["))
        array_of(as, name, text, SIZE_SINGLE);
}

static void double_variable(Assembler *as, const char *text)
{
    const char *name = required_name(as, &text);
    if (asm_accept(as, &text, "["))
        array_of(as, name, text, SIZE_DOUBLE);
    else
        declare_data(as, name,
                     (const Word[]){TAGGED(TAG_DOUBLE) | first_value(as, text), TAGGED(TAG_DOUBLE)},
                     2);
}

/* NAME[length], or NAME = "text" "more", which is filled out with blanks to a whole word. */
static void string(Assembler *as, const char *text)
{
    const char *name = required_name(as, &text), *start = text;
    if (asm_accept(as, &text, "[")) {
        array_of(as, name, text, SIZE_EBCDIC);
        return;
    }
    uint64_t address = ((Layout *)asm_context(as))->spare, length = 0;
    asm_expect(as, &text, "=");
    for (const char *piece; (piece = asm_string(as, &text));) {
        for (; *piece; length++) {
            int code = charset_code(&charset_ebcdic, text_take_character(&piece));
            if (code < 0)
                asm_error(as, start, "EBCDIC lacks one of these characters");
            if (length % 6 == 0)
                put(as, address + length / 6, 0x404040404040);
            asm_patch(as, address + length / 6, UINT64_C(0xFF) << (40 - 8 * (length % 6)),
                      (Word)(code & 0xFF) << (40 - 8 * (length % 6)));
        }
    }
    asm_expect_end(as, text);
    declare_data(as, name,
                 (const Word[]){DESCRIPTOR | placed(SIZE, SIZE_EBCDIC) | placed(EXTENT, length) |
                                allocate(as, (length + 5) / 6, true)},
                 1);
}

/* NAME, operator operands | operator operands ... is an edit table. */
static void picture(Assembler *as, const char *text)
{
    Layout *layout = asm_context(as);
    const char *name = required_name(as, &text);
    uint64_t location = asm_location(as), address = layout->spare;
    asm_expect(as, &text, ",");
    asm_set_location(as, 6 * address);
    layout->in_table = true;
    for (size_t length; *text; text += length + (text[length] == '|'))
        asm_assemble_line(as, asm_slice(as, text, length = strcspn(text, "|")));
    b7700_emit(as, OP_ENDE, 0);
    layout->in_table = false;
    uint64_t words = asm_location(as) / 6 + 1 - address;
    asm_set_location(as, location);
    declare_data(
        as, name,
        (const Word[]){DESCRIPTOR | READ_ONLY | placed(EXTENT, words) | allocate(as, words, true)},
        1);
}

static void open_procedure(Assembler *as, const char *text, bool handler)
{
    Layout *layout = asm_context(as);
    const char *name = required_name(as, &text), *skip = NULL;
    unsigned level = 1 + (layout->depth ? b7700_level(as) : handler ? 0 : layout->level);
    Word state = layout->level == 0 || handler ? CONTROL_STATE : 0;
    if (level > 31 || (handler && layout->depth)) {
        asm_error(as, NULL, "this is nested too deeply");
        return;
    }
    if (layout->depth) { /* its PCW is made here, and a branch goes round it */
        uint64_t entry = (asm_location(as) / 6 + 2) * 6 + 3;
        b7700_emit(as, OP_MPCW, b7700_pcw(as, entry, level) | state);
        asm_assemble_line(
            as, asm_format(as, " BRUN %s", skip = asm_format(as, "%s__%u", name, asm_unique(as))));
    }
    Word pcw = b7700_pcw(as, asm_location(as), level) | state;
    if (handler)
        put(as, BASE_FRAME + CELL_HANDLER, pcw);
    else
        declare(as, name, &pcw, 1);
    asm_export(as, name, asm_location(as) / 6);
    asm_enter_scope(as, name);
    layout->open[layout->depth++] = (Procedure){2, level, skip};
    while (asm_accept(as, &text, ",")) {
        unsigned count = asm_accept(as, &text, "DOUBLE") ? 2 : 1;
        declare(as, required_name(as, &text), NULL, count);
    }
    asm_expect_end(as, text);
}

static void procedure(Assembler *as, const char *text)
{
    open_procedure(as, text, false);
}

static void handler(Assembler *as, const char *text)
{
    open_procedure(as, text, true);
}

static void end_procedure(Assembler *as, const char *text)
{
    Layout *layout = asm_context(as);
    asm_expect_end(as, text);
    if (!layout->depth) {
        asm_error(as, NULL, "ENDP has no PROC before it");
        return;
    }
    asm_leave_scope(as);
    const char *skip = layout->open[--layout->depth].skip;
    if (skip)
        asm_define(as, skip, (Symbol){.kind = SYMBOL_LABEL, .location = asm_location(as)});
}

static void level(Assembler *as, const char *text)
{
    Layout *layout = asm_context(as);
    int64_t value = asm_evaluate(as, text);
    if ((value != 0 && value != 2) || layout->depth)
        asm_error(as, text, "LEVEL is 0 or 2, outside any procedure");
    else
        layout->level = (unsigned)value;
}

static void close_segment(Assembler *as)
{
    Layout *layout = asm_context(as);
    asm_directive(as, "ALIGN", &(Statement){"", "ALIGN", "", ""});
    uint64_t end = asm_location(as) / 6, length = end - layout->segment_start;
    asm_check_range(as, NULL, "the length of the segment", (int64_t)length, 0, 1 << PIR.width);
    asm_define(as, asm_format(as, "%%segment %u", (unsigned)layout->segment_cell),
               (Symbol){.value = (int64_t)end});
    put(as, BASE_FRAME + layout->segment_cell,
        TAGGED(TAG_CONTROL) | PRESENT | placed(EXTENT, length) |
            placed(ADDRESS, layout->segment_start));
    layout->segment_start = end;
}

/* Its name is that of its descriptor, at level 0. */
static void segment(Assembler *as, const char *text)
{
    Layout *layout = asm_context(as);
    unsigned outer = layout->level;
    if (layout->depth) {
        asm_error(as, NULL, "a segment starts outside any procedure");
        return;
    }
    close_segment(as);
    layout->level = 0;
    layout->segment_cell = declare(as, required_name(as, &text), (const Word[]){0}, 1) - BASE_FRAME;
    layout->level = outer;
    asm_expect_end(as, text);
}

/* A stack that no processor has: its top word, a first mark, and a frame at this level. */
static void make_stack(Assembler *as, unsigned number, uint64_t base, uint64_t words,
                       unsigned top_level, uint64_t cells)
{
    Word mark = TAGGED(TAG_CONTROL) | ENTERED;
    Word parent = top_level == 3
                      ? placed(STACK, MAIN_STACK) | placed(DISPLACEMENT, GLOBAL_FRAME) | OTHER_STACK
                      : placed(STACK, number) | placed(DISPLACEMENT, 1);
    put(as, STACK_VECTOR + number, DESCRIPTOR | placed(EXTENT, words) | placed(ADDRESS, base));
    put(as, base,
        TAGGED(TAG_CONTROL) | placed(DISPLACEMENT, GLOBAL_FRAME + cells - 1) |
            placed(LEVEL, top_level) | placed(DF, cells - 1));
    put(as, base + 1, mark | OTHER_STACK | placed(LEVEL, 1));
    put(as, base + 2, TAGGED(TAG_CONTROL));
    put(as, base + GLOBAL_FRAME,
        mark | parent | placed(LEVEL, top_level) | placed(DF, GLOBAL_FRAME - 1));
    put(as, base + GLOBAL_FRAME + 1, TAGGED(TAG_CONTROL) | placed(LEVEL, 1) | CELL_FIRST);
}

/* NAME[words]: the name is its number. It has a frame at level 3 that sees the globals. */
static void stack(Assembler *as, const char *text)
{
    Layout *layout = asm_context(as);
    const char *name = required_name(as, &text);
    uint64_t words = asm_expect(as, &text, "[") ? dimension(as, &text) : 1;
    asm_expect_end(as, text);
    if (!asm_check_range(as, NULL, "the size", (int64_t)words, 16, 0xFFFF) ||
        !asm_check_range(as, NULL, "the number of stacks", layout->stacks + 1, 0, MOST_STACKS))
        return;
    asm_define(as, name, (Symbol){.value = layout->stacks});
    make_stack(as, layout->stacks++, allocate(as, words + SPARE_STACK_WORDS, false), words, 3, 2);
}

/* START 2 is where the second processor goes, on the first STACK, when it is interrupted. */
static void start(Assembler *as, const char *text)
{
    Layout *layout = asm_context(as);
    int64_t processor = *text ? asm_evaluate(as, text) : 1;
    if (asm_check_range(as, text, "the processor", processor, 1, PROCESSORS))
        put(as, BASE_FRAME + CELL_START + (uint64_t)processor - 1,
            b7700_pcw(as, asm_location(as), 2));
    layout->started |= processor == 1;
}

bool b7700_declaration(Assembler *as, const Statement *line)
{
    static const struct {
        const char *name;
        void (*declare)(Assembler *as, const char *text);
        bool list;
    } declarations[] = {{"VAR", variable, true},        {"DOUBLE", double_variable, true},
                        {"ARRAY", array, true},         {"STRING", string, true},
                        {"STACK", stack, true},         {"PICTURE", picture, false},
                        {"PROC", procedure, false},     {"HANDLER", handler, false},
                        {"ENDP", end_procedure, false}, {"LEVEL", level, false},
                        {"SEGMENT", segment, false},    {"START", start, false}};
    for (unsigned i = 0; i < LENGTH(declarations); i++) {
        const char *text = line->operands;
        if (!asm_is(line->operation, declarations[i].name))
            continue;
        if (!declarations[i].list || !*text)
            declarations[i].declare(as, text);
        else
            for (const char *item; (item = asm_argument(as, &text));)
                declarations[i].declare(as, item);
        return true;
    }
    return false;
}

/* A cleared processor sets D[0], leaves control mode, moves to its stack and goes to its start. */
static void write_start(Assembler *as)
{
    static const char *const lines[] = {
        "PUSH 0, 0x40", "SPRR", "PUSH 61, 0", "SPRR",  "WHOI",   "PUSH 2",
        "ADD",          "MVST", "NAMC (0,4)", "WHOI",  "PUSH 2", "EQUL",
        "BRFL 13:0",    "DLET", "NAMC (0,5)", "ALIGN", "DBUN",   "ALIGN"};
    asm_set_location(as, 6 * START_WORD);
    for (unsigned i = 0; i < LENGTH(lines); i++)
        asm_assemble_line(as, lines[i]);
    asm_default_register(as, "PIR", START_WORD);
    asm_default_register(as, "S", FIRST_STACK);
    asm_default_register(as, "F", FIRST_STACK);
    asm_default_register(as, "BOSR", FIRST_STACK);
    asm_default_register(as, "SNR", 1);
}

void b7700_begin_layout(Assembler *as)
{
    Layout *layout = asm_context(as);
    layout->started = true;
    write_start(as);
    *layout = (Layout){.level = 2,
                       .cells = {CELL_FIRST + 1, 0, 2},
                       .stacks = MAIN_STACK + 1,
                       .spare = known(as, "%tables"),
                       .stack = known(as, "%stack"),
                       .data = known(as, "%stack") + DEFAULT_STACK_WORDS + SPARE_STACK_WORDS,
                       .segment_start = CODE,
                       .segment_cell = CELL_FIRST};
    asm_set_location(as, 6 * CODE);
}

void b7700_end_layout(Assembler *as)
{
    Layout *layout = asm_context(as);
    if (layout->depth)
        asm_error(as, NULL, "a procedure has no ENDP");
    close_segment(as);
    uint64_t tables = asm_location(as) / 6, table_words = layout->spare - known(as, "%tables");
    asm_define(as, "%tables", (Symbol){.value = (int64_t)tables});
    asm_define(as, "%stack", (Symbol){.value = (int64_t)((tables + table_words) % MEMORY_WORDS)});
    make_stack(as, MAIN_STACK, layout->stack, DEFAULT_STACK_WORDS, 2, layout->cells[2]);
    for (unsigned cpu = 0; cpu < PROCESSORS; cpu++)
        make_stack(as, 1 + cpu, SPARE_STACKS + cpu * SPARE_STACK_WORDS, SPARE_STACK_WORDS, 2, 2);
    put(as, STACK_VECTOR, DESCRIPTOR | placed(EXTENT, BASE_CELLS) | BASE_FRAME);
    put(as, BASE_FRAME, TAGGED(TAG_CONTROL) | ENTERED);
    put(as, BASE_FRAME + CELL_STACK_VECTOR,
        DESCRIPTOR | placed(EXTENT, layout->stacks) | STACK_VECTOR);
}
