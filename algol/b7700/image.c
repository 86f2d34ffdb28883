/* The image that a job starts from, as layout.h draws it, and the job's disk.
 *
 * The disk begins with the image, seven bytes to a word with the tag first, as the load button
 * reads it. The control program reads whatever lies beyond the button's 8,192 words. Then come the
 * absent segments and the constant rows, six bytes to a word, each from the start of a disk
 * segment. */
#include "algol/b7700/generator.h"
#include "devices/charset.h"
#include "frontend/b7700/b7700.h"

#include <string.h>

enum {
    TAGGED_WORD_BYTES = BYTES_PER_WORD + 1,
    DISK_SEGMENT_BYTES = DISK_SEGMENT_WORDS * BYTES_PER_WORD,
    LARGEST_IMAGE = 0x10000,
    CONTROL_MODE_REGISTER = 61,
    CODES_PER_TABLE_WORD = 4
};

typedef struct {
    Generator *g;
    Buffer *disk;
    Word *words;
    uint32_t size;
    uint32_t base, dictionary, constant_rows, stack; /* addresses */
} Image;

static Word descriptor(uint32_t address, uint32_t length)
{
    return TAGGED(TAG_DESCRIPTOR) | PRESENT | placed(EXTENT, length) | placed(ADDRESS, address);
}

/* ---- The disk ---- */

static uint32_t disk_segments(const Image *image)
{
    return (uint32_t)(BUFFER_COUNT(uint64_t, *image->disk) / DISK_SEGMENT_WORDS);
}

/* Returns the number of their first segment. */
static uint32_t add_to_disk(Image *image, const Word *words, uint32_t count)
{
    uint32_t first = disk_segments(image), rest = count % DISK_SEGMENT_WORDS;
    buffer_add(image->disk, words, count * sizeof(Word));
    if (rest)
        buffer_extend(image->disk, (DISK_SEGMENT_WORDS - rest) * sizeof(Word));
    return first;
}

static void put_byte(Word *words, size_t index, Word byte)
{
    words[index / BYTES_PER_WORD] |= (byte & UINT8_MAX)
                                     << 8 * (BYTES_PER_WORD - 1 - index % BYTES_PER_WORD);
}

static void reserve_boot_area(Image *image)
{
    size_t bytes =
        (size_t)(image->size > LOAD_WORDS ? image->size : LOAD_WORDS) * TAGGED_WORD_BYTES;
    size_t segments = (bytes + DISK_SEGMENT_BYTES - 1) / DISK_SEGMENT_BYTES;
    buffer_extend(image->disk, segments * DISK_SEGMENT_WORDS * sizeof(Word));
}

static void fill_boot_area(Image *image)
{
    if (image->disk->failed)
        compile_fatal(image->g->compilation, (Location){0}, "out of memory");
    for (size_t i = 0; i < (size_t)image->size * TAGGED_WORD_BYTES; i++)
        put_byte(BUFFER_ITEMS(Word, *image->disk), i,
                 image->words[i / TAGGED_WORD_BYTES] >>
                     8 * (TAGGED_WORD_BYTES - 1 - i % TAGGED_WORD_BYTES));
}

/* A segment for each fault: the length of its message, and then that in EBCDIC. The console is not
 * given the detail. */
static uint32_t add_fault_texts(Image *image)
{
    static const char *const messages[] = {
#define FAULT(name, message) message,
#include "algol/faults.def"
#undef FAULT
    };
    uint32_t first = disk_segments(image);
    for (size_t fault = 0; fault < LENGTH(messages); fault++) {
        const char *message = messages[fault], *detail = strchr(message, '%');
        if (detail)
            message = compilation_printf(image->g->compilation, "%.*s...%s",
                                         (int)(detail - message), message, detail + 2);
        Word words[DISK_SEGMENT_WORDS] = {strnlen(message, DISK_SEGMENT_BYTES - BYTES_PER_WORD)};
        for (size_t i = 0; i < words[0]; i++)
            put_byte(words + 1, i, (Word)charset_code(&charset_ebcdic, (uint8_t)message[i]));
        add_to_disk(image, words, DISK_SEGMENT_WORDS);
    }
    return first;
}

/* ---- Memory ---- */

static uint32_t resident_words(const Generator *g, bool control)
{
    uint32_t words = 0;
    LIST_FOR_EACH (Segment, segment, g->segments)
        if (segment->resident && segment->control == control)
            words += segment->word_count;
    return words;
}

static void choose_addresses(Image *image)
{
    const Generator *g = image->g;
    image->base = CONTROL_CODE + resident_words(g, true);
    image->dictionary = image->base + g->control.statics.cell_count;
    image->constant_rows = image->dictionary + g->segments.count;
    image->stack =
        image->constant_rows + g->job.module->constant_rows.count + resident_words(g, false);
    image->size = image->stack + OUTER_FRAME + g->job.statics.cell_count;
    if (image->size > LARGEST_IMAGE)
        compile_fatal(g->compilation, g->job.module->main->at,
                      "the program has too many constants for the B7700");
    image->words = compilation_allocate(g->compilation, image->size * sizeof(Word));
}

/* An absent descriptor holds the number of the disk segment where its words begin. */
static void place_code_and_constants(Image *image)
{
    const List *rows = &image->g->job.module->constant_rows;
    uint32_t next_control = CONTROL_CODE, next_job = image->constant_rows + rows->count;
    LIST_FOR_EACH (Segment, segment, image->g->segments) {
        Word word = TAGGED(TAG_CONTROL) | placed(SEGMENT_LEVEL, segment->level) |
                    placed(EXTENT, segment->word_count);
        if (segment->resident) {
            uint32_t *next = segment->control ? &next_control : &next_job;
            word |= PRESENT | *next;
            for (uint32_t i = 0; i < segment->word_count; i++)
                image->words[(*next)++] = TAGGED(TAG_CONTROL) | segment->words[i];
        } else {
            word |= add_to_disk(image, segment->words, segment->word_count);
        }
        image->words[image->dictionary + segment->number] = word;
    }
    LIST_FOR_EACH (ConstantRow, row, *rows)
        image->words[image->constant_rows + row_index] =
            descriptor(add_to_disk(image, row->words, row->count), row->count) & ~PRESENT;
}

static Word pcw_of(Generator *g, Part *part, const Entry *entry)
{
    g->part = part;
    return TAGGED(TAG_PROGRAM) | b7700_entry_fields(g, entry) | b7700_place_word(g, &entry->place);
}

/* From here on, a static variable's cell is its address. */
static void place_statics(Image *image, Part *part, uint32_t frame)
{
    part->address = frame;
    LIST_FOR_EACH (Entry, entry, part->statics.entries)
        image->words[frame + entry->cell] = pcw_of(image->g, part, entry);
    LIST_FOR_EACH (Variable, variable, part->module->statics)
        variable->cell += (int32_t)frame;
}

/* A stack that no processor has: its TOSCW, and a frame at each level up to that of `top`. */
static void place_stack(Image *image, unsigned number, uint32_t base, uint32_t length,
                        const Frame *top)
{
    const Word mark = TAGGED(TAG_CONTROL) | ENTERED;
    Word *stack = image->words + base;
    uint32_t frame = top->level == OUTER_LEVEL ? OUTER_FRAME : LEVEL_1_FRAME;
    image->words[STACK_VECTOR + number] = descriptor(base, length);
    stack[0] = TAGGED(TAG_CONTROL) | placed(DISPLACEMENT, frame + top->cell_count - 1) |
               placed(LEVEL, top->level) | placed(DF, top->cell_count - 1);
    stack[LEVEL_1_FRAME] = mark | OTHER_STACK | placed(STACK, LEVEL_0_STACK) | placed(LEVEL, 1);
    stack[LEVEL_1_FRAME + 1] = TAGGED(TAG_CONTROL);
    if (top->level < OUTER_LEVEL)
        return;
    stack[OUTER_FRAME] = mark | placed(STACK, number) | placed(DISPLACEMENT, LEVEL_1_FRAME) |
                         placed(LEVEL, OUTER_LEVEL) | placed(DF, OUTER_FRAME - LEVEL_1_FRAME);
    stack[OUTER_FRAME + 1] = TAGGED(TAG_CONTROL) | placed(LEVEL, 1);
}

/* A table for TRNS, which gives each character the code that looks the same. */
static Word place_translation(Image *image, uint32_t address, const Charset *from,
                              const Charset *to)
{
    for (unsigned code = 0; code < from->size; code++) {
        int translated = charset_code(to, (uint8_t)charset_glyph(from, code));
        Word *word = &image->words[address + code / CODES_PER_TABLE_WORD];
        *word = *word << 8 | (Word)(translated < 0 ? charset_code(to, '?') : translated);
    }
    return descriptor(address, from->size / CODES_PER_TABLE_WORD);
}

static void fill_level_0(Image *image, const GenerateOptions *options)
{
    Generator *g = image->g;
    Word *cells = image->words + image->base;
    const Entry *outer_block = g->job.routines[g->job.module->main->number].entry;
    image->words[STACK_VECTOR + LEVEL_0_STACK] =
        descriptor(image->base, image->constant_rows - image->base);
    cells[0] = TAGGED(TAG_CONTROL) | ENTERED;
    cells[BASE_STACK_VECTOR] = descriptor(STACK_VECTOR, STACK_COUNT);
    cells[BASE_INTERRUPT] =
        pcw_of(g, &g->control, b7700_required_entry(g, &g->control, "interrupt"));
    cells[BASE_SEGMENTS] = descriptor(image->dictionary, g->segments.count);
    cells[BASE_MEMORY] = descriptor(0, ADDRESS_MASK);
    cells[BASE_TO_BCL] =
        place_translation(image, TO_BCL_TABLE, &charset_ebcdic, &charset_bcl_internal);
    cells[BASE_TO_EBCDIC] =
        place_translation(image, TO_EBCDIC_TABLE, &charset_bcl_internal, &charset_ebcdic);
    cells[BASE_JOB_ENTRY] =
        TAGGED(TAG_PROGRAM) | placed(LEVEL, OUTER_LEVEL) | b7700_place_word(g, &outer_block->place);
    cells[BASE_JOB_FAULT] = TAGGED(TAG_REFERENCE) |
                            b7700_outer_reference(b7700_required_entry(g, &g->job, "fault")->cell);
    cells[BASE_VECTOR_ADDRESS] = STACK_VECTOR;
    cells[BASE_QUEUE_HEADS] = QUEUE_HEADS;
    cells[BASE_UNIT_TABLE] = UNIT_TABLE;
    cells[BASE_STATUS_QUEUE] = STATUS_QUEUE;
    cells[BASE_IOCB] = IOCB;
    cells[BASE_OVERLAY_LISTS] = OVERLAY_LISTS;
    cells[BASE_SEGMENT_BUFFER] = SEGMENT_BUFFER;
    cells[BASE_CONSTANT_ROWS] = image->constant_rows;
    cells[BASE_IMAGE_WORDS] = image->size;
    cells[BASE_STACK_REQUEST] = options->stack_words;
    cells[BASE_FAULT_TEXTS] = options->standalone ? add_fault_texts(image) : 0;
    cells[BASE_JOB_SEGMENTS] = disk_segments(image);
}

/* A cleared processor sets D[0], leaves control mode, takes a stack and calls the control program.
 */
static void place_start(Image *image)
{
    const Entry *start = b7700_required_entry(image->g, &image->g->control, "start_job");
    const struct {
        Op op;
        Word operand;
    } code[] = {{OP_LT8, CONTROL_LEVEL},
                {OP_LT16, image->base},
                {OP_SPRR, 0},
                {OP_LT8, CONTROL_MODE_REGISTER},
                {OP_ZERO, 0},
                {OP_SPRR, 0},
                {OP_LT8, START_STACK},
                {OP_MVST, 0},
                {OP_MKST, 0},
                {OP_NAMC, start->cell},
                {OP_ENTR, 0}};
    uint32_t syllable = START_WORD * SYLLABLES_PER_WORD;
    for (size_t i = 0; i < LENGTH(code); i++)
        syllable = b7700_encode(image->words, syllable, code[i].op, code[i].operand);
    for (uint32_t word = START_WORD; word * SYLLABLES_PER_WORD < syllable; word++)
        image->words[word] |= TAGGED(TAG_CONTROL);
}

static void set_register(Program *program, const char *name, uint64_t value)
{
    for (unsigned i = 0; i < b7700_machine.register_count; i++)
        if (!strcmp(b7700_machine.registers[i].name, name))
            program_add_register(program, 0, i, value);
}

static void write_program(const Image *image, Program *program)
{
    if (!program->machine)
        program->machine = &b7700_machine;
    for (uint32_t address = 0; address < image->size; address++)
        if (image->words[address])
            program_add_word(program, 0, address, image->words[address]);
    set_register(program, "PIR", START_WORD);
    set_register(program, "S", FIRST_STACK);
    set_register(program, "F", FIRST_STACK);
    set_register(program, "BOSR", FIRST_STACK);
    set_register(program, "SNR", 1);
    set_register(program, "CONTROL", 1);
}

void b7700_write_job(Generator *g, const GenerateOptions *options, Generated *generated)
{
    Image image = {.g = g, .disk = &generated->disk};
    choose_addresses(&image);
    reserve_boot_area(&image);
    place_code_and_constants(&image);
    place_statics(&image, &g->control, image.base);
    place_statics(&image, &g->job, image.stack + OUTER_FRAME);
    place_stack(&image, START_STACK, START_STACK_BASE, START_STACK_WORDS,
                &(Frame){.level = 1, .cell_count = FIRST_CELL});
    place_stack(&image, JOB_STACK, image.stack, 0, &g->job.statics);
    fill_level_0(&image, options);
    place_start(&image);
    fill_boot_area(&image);
    write_program(&image, generated->program);
}
