/* Where the assembler puts things. Memory is laid out as: the IOM's home, the code that a cleared
 * processor runs, the stack vector, the level-0 stack, code, tables, the main stack, and then
 * arrays and other stacks. All up to the main stack's globals can be read by one load. */
#include "frontend/b7700/asm/syntax.h"

static uint64_t known(Assembler *as, const char *name)
{
    const Symbol *symbol = asm_find(as, name);
    return symbol ? (uint64_t)symbol->value : 0;
}

/* Its number comes after the level-0 stack's, and one for each processor's second interrupt. */
static unsigned main_stack(const Layout *layout)
{
    return 1 + layout->processors;
}

static unsigned first_segment_cell(const Layout *layout)
{
    return CELL_START + layout->processors;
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

void b7700_note_location(Assembler *as, bool is_code)
{
    Layout *layout = asm_context(as);
    uint64_t end = (asm_location(as) + 5) / 6;
    if (!layout->in_table && end > layout->highest)
        layout->highest = end;
    if (!layout->in_table && is_code && end > layout->code_end)
        layout->code_end = end;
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
uint64_t b7700_declare(Assembler *as, const char *name, const Word *words, unsigned count)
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

/* Room for words that are in the image, or else for those that start as zero. */
uint64_t b7700_allocate(Assembler *as, uint64_t words, bool filled)
{
    Layout *layout = asm_context(as);
    uint64_t *next = filled ? &layout->spare : &layout->data, address = *next;
    *next += words + 1; /* string operators may look one word beyond */
    if (*next > MEMORY_WORDS)
        asm_error(as, NULL, "this does not fit in memory");
    *next %= MEMORY_WORDS;
    return address;
}

uint64_t b7700_dimension(Assembler *as, const char **text)
{
    const char *at = *text;
    int64_t size = asm_expression(as, text);
    asm_expect(as, text, "]");
    return asm_check_range(as, at, "the size", size, 1, ADDRESS_MASK) ? (uint64_t)size : 1;
}

void b7700_set_level(Assembler *as, const char *text)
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
    b7700_note_location(as, false);
    uint64_t end = layout->code_end, length = end - layout->segment_start;
    asm_check_range(as, NULL, "the length of the segment", (int64_t)length, 0, 1 << PIR.width);
    asm_define(as, asm_format(as, "%%segment %u", (unsigned)layout->segment_cell),
               (Symbol){.value = (int64_t)end});
    put(as, BASE_FRAME + layout->segment_cell,
        TAGGED(TAG_CONTROL) | PRESENT | placed(EXTENT, length) |
            placed(ADDRESS, layout->segment_start));
    layout->segment_start = layout->code_end = asm_location(as) / 6;
}

/* Its name is that of its descriptor, at level 0. */
void b7700_start_segment(Assembler *as, const char *text)
{
    Layout *layout = asm_context(as);
    unsigned outer = layout->level;
    if (layout->depth) {
        asm_error(as, NULL, "a segment starts outside any procedure");
        return;
    }
    close_segment(as);
    layout->level = 0;
    layout->segment_cell =
        b7700_declare(as, required_name(as, &text), (const Word[]){0}, 1) - BASE_FRAME;
    layout->level = outer;
    asm_expect_end(as, text);
}

/* A stack that no processor has: its top word, a first mark, and a frame at this level. */
static void make_stack(Assembler *as, unsigned number, uint64_t base, uint64_t words,
                       unsigned top_level, uint64_t cells)
{
    const Layout *layout = asm_context(as);
    Word mark = TAGGED(TAG_CONTROL) | ENTERED;
    Word parent = top_level == 3 ? placed(STACK, main_stack(layout)) |
                                       placed(DISPLACEMENT, GLOBAL_FRAME) | OTHER_STACK
                                 : placed(STACK, number) | placed(DISPLACEMENT, 1);
    put(as, layout->stack_vector + number,
        DESCRIPTOR | placed(EXTENT, words) | placed(ADDRESS, base));
    put(as, base,
        TAGGED(TAG_CONTROL) | placed(DISPLACEMENT, GLOBAL_FRAME + cells - 1) |
            placed(LEVEL, top_level) | placed(DF, cells - 1));
    put(as, base + 1, mark | OTHER_STACK | placed(LEVEL, 1));
    put(as, base + 2, TAGGED(TAG_CONTROL));
    put(as, base + GLOBAL_FRAME,
        mark | parent | placed(LEVEL, top_level) | placed(DF, GLOBAL_FRAME - 1));
    put(as, base + GLOBAL_FRAME + 1,
        TAGGED(TAG_CONTROL) | placed(LEVEL, 1) | first_segment_cell(layout));
}

/* NAME[words]: the name is its number. It has a frame at level 3 that sees the globals. */
void b7700_declare_stack(Assembler *as, const char *text)
{
    Layout *layout = asm_context(as);
    const char *name = required_name(as, &text);
    uint64_t words = asm_expect(as, &text, "[") ? b7700_dimension(as, &text) : 1;
    asm_expect_end(as, text);
    if (!asm_check_range(as, NULL, "the size", (int64_t)words, 16, 0xFFFF) ||
        !asm_check_range(as, NULL, "the number of stacks", layout->stacks + 1, 0, MOST_STACKS))
        return;
    asm_define(as, name, (Symbol){.value = layout->stacks});
    make_stack(as, layout->stacks++, b7700_allocate(as, words + SPARE_STACK_WORDS, false), words, 3,
               2);
}

/* START 2 is where the second processor goes, on the first STACK, when it is interrupted; START 3
 * is for the third, on the second STACK; and so on. */
void b7700_set_start(Assembler *as, const char *text)
{
    Layout *layout = asm_context(as);
    int64_t processor = *text ? asm_evaluate(as, text) : 1;
    if (!asm_check_range(as, text, "the processor", processor, 1, PROCESSORS))
        return;
    if (processor > layout->highest_start)
        layout->highest_start = (unsigned)processor;
    if (processor <= layout->processors) /* Otherwise the next pass makes room for it. */
        put(as, BASE_FRAME + CELL_START + (uint64_t)processor - 1,
            b7700_pcw(as, asm_location(as), 2));
    layout->started |= processor == 1;
}

/* A cleared processor sets D[0], leaves control mode, moves to its stack and goes to its start. */
static void write_start(Assembler *as, unsigned processors)
{
    const char *const entry[] = {"PUSH 0, 0x40", "SPRR", "PUSH 61, 0",
                                 "SPRR",         "WHOI", asm_format(as, "PUSH %u", processors),
                                 "ADD",          "MVST"};
    static const char *const one_of_two[] = {"NAMC (0,4)", "WHOI",  "PUSH 2",     "EQUL",
                                             "BRFL 13:0",  "DLET",  "NAMC (0,5)", "ALIGN",
                                             "DBUN",       "ALIGN", NULL};
    static const char *const one_of_many[] = {"WHOI", "PUSH 0x43", "ADD", "LODT",
                                              "DBUN", "ALIGN",     NULL};
    asm_set_location(as, 6 * START_WORD);
    for (unsigned i = 0; i < LENGTH(entry); i++)
        asm_assemble_line(as, entry[i]);
    for (const char *const *line = processors > BASIC_PROCESSORS ? one_of_many : one_of_two; *line;
         line++)
        asm_assemble_line(as, *line);
    asm_default_register(as, "PIR", START_WORD);
    asm_default_register(as, "S", FIRST_STACK);
    asm_default_register(as, "F", FIRST_STACK);
    asm_default_register(as, "BOSR", FIRST_STACK);
    asm_default_register(as, "SNR", 1);
}

void b7700_begin_layout(Assembler *as)
{
    Layout *layout = asm_context(as);
    unsigned processors = BASIC_PROCESSORS + (unsigned)known(as, "%further processors");
    layout->started = true;
    write_start(as, processors);
    *layout = (Layout){.processors = processors,
                       .highest_start = BASIC_PROCESSORS,
                       .stack_vector = STACK_VECTOR,
                       .level = 2,
                       .cells = {0, 0, 2},
                       .spare = known(as, "%tables"),
                       .stack = known(as, "%stack"),
                       .data = known(as, "%stack") + DEFAULT_STACK_WORDS + SPARE_STACK_WORDS,
                       .segment_start = CODE,
                       .code_end = CODE,
                       .highest = CODE};
    layout->segment_cell = first_segment_cell(layout);
    layout->cells[0] = first_segment_cell(layout) + 1;
    layout->stacks = main_stack(layout) + 1;
    if (processors >
        BASIC_PROCESSORS) /* The third starts on a stack in the vector's usual place. */
        layout->stack_vector = b7700_allocate(as, MOST_STACKS, true);
    for (unsigned cpu = 0; cpu < processors; cpu++) {
        uint64_t base = cpu < BASIC_PROCESSORS ? SPARE_STACKS + cpu * SPARE_STACK_WORDS
                                               : b7700_allocate(as, SPARE_STACK_WORDS, true);
        make_stack(as, 1 + cpu, base, SPARE_STACK_WORDS, 2, 2);
    }
    asm_set_location(as, 6 * CODE);
}

void b7700_end_layout(Assembler *as)
{
    Layout *layout = asm_context(as);
    if (layout->depth)
        asm_error(as, NULL, "a procedure has no ENDP");
    close_segment(as);
    uint64_t tables = layout->highest, table_words = layout->spare - known(as, "%tables");
    asm_define(as, "%further processors",
               (Symbol){.value = layout->highest_start - BASIC_PROCESSORS});
    asm_define(as, "%tables", (Symbol){.value = (int64_t)tables});
    asm_define(as, "%stack", (Symbol){.value = (int64_t)((tables + table_words) % MEMORY_WORDS)});
    make_stack(as, main_stack(layout), layout->stack, DEFAULT_STACK_WORDS, 2, layout->cells[2]);
    put(as, layout->stack_vector, DESCRIPTOR | placed(EXTENT, BASE_CELLS) | BASE_FRAME);
    put(as, BASE_FRAME, TAGGED(TAG_CONTROL) | ENTERED);
    put(as, BASE_FRAME + CELL_STACK_VECTOR,
        DESCRIPTOR | placed(EXTENT, layout->stacks) | placed(ADDRESS, layout->stack_vector));
}
