/* Lays a job out in memory and on its disk, as layout.h draws them. */
#include "algol/b5500/generator.h"

#include "devices/charset.h"
#include "frontend/b5000/b5000.h"

#include <string.h>

enum {
    /* A stack that is not asked for ends low enough for a machine of four memory modules. */
    USUAL_PRT_LIMIT = 3 * MODULE_WORDS,
    LEAST_HEAP_WORDS = MODULE_WORDS,
    SPARE_STACK_WORDS = 512,
    LARGE_PROGRAM_WORDS = 8000,
    LARGE_PROGRAM_STACK = 3072,
    PRT_ALIGNMENT = 64
};

/* What the first word of a message says of its fault's detail. */
enum {
    DETAIL_NONE,
    DETAIL_TEXT,
    DETAIL_NUMBER
};

typedef struct {
    Generator *control, *job;
    Generated *generated;
    Compilation *compilation;
    Word *memory;
    uint32_t next; /* the first address that is not taken */
    uint32_t constant_mothers;
} Image;

static uint32_t take_memory(Image *image, uint32_t words)
{
    if (words > MEMORY_WORDS - LEAST_HEAP_WORDS - image->next)
        compile_fatal(image->compilation, image->job->module->main->at,
                      "the program's stack and tables leave no room in the B5500's %d words; "
                      "ask for a smaller ?STACK, or use fewer variables",
                      MEMORY_WORDS);
    image->next += words;
    return image->next - words;
}

/* Adds words to the disk, from the start of a segment, and returns its number. */
static uint32_t add_to_disk(Image *image, const Word *words, uint32_t count)
{
    Buffer *disk = &image->generated->disk;
    size_t segment = BUFFER_COUNT(Word, *disk) / SEGMENT_WORDS;
    size_t whole = (size_t)(count + SEGMENT_WORDS - 1) / SEGMENT_WORDS * SEGMENT_WORDS;
    if (segment > ones(SEGMENT_DISK.width))
        compile_fatal(image->compilation, image->job->module->main->at,
                      "the program's code and constants pass the %zu segments of disk that a "
                      "B5500 job can have",
                      segment);
    Word *room = buffer_extend(disk, whole * sizeof *room);
    if (disk->failed)
        compile_fatal(image->compilation, (Location){0}, "out of memory");
    if (words && count)
        memcpy(room, words, count * sizeof *room);
    return (uint32_t)segment;
}

static Word *disk_words(const Image *image, uint32_t segment)
{
    return BUFFER_ITEMS(Word, image->generated->disk) + (size_t)segment * SEGMENT_WORDS;
}

static void place_resident_segments(Image *image, const Generator *g)
{
    LIST_FOR_EACH (Segment, segment, g->code.segments)
        if (segment->resident && !segment->address)
            segment->address = take_memory(image, segment_words(segment));
}

static uint32_t code_words(const Generator *g)
{
    uint32_t words = 0;
    LIST_FOR_EACH (const Segment, segment, g->code.segments)
        words += segment_words(segment);
    return words;
}

/* A program with no recursion is given twice what its longest chain of calls takes. */
static uint32_t choose_stack(Image *image, const GenerateOptions *options)
{
    Generator *job = image->job;
    uint32_t needed = 2 * plan_stack_depth(job) + SPARE_STACK_WORDS;
    if (options->stack_words)
        return options->stack_words < MEMORY_WORDS ? options->stack_words + SPARE_STACK_WORDS
                                                   : MEMORY_WORDS;
    uint32_t taken = image->next + job->code.next_cell + FAULT_STACK_WORDS + 2 * PRT_ALIGNMENT;
    uint32_t most = taken + LARGE_PROGRAM_STACK < USUAL_PRT_LIMIT ? USUAL_PRT_LIMIT - taken
                                                                  : LARGE_PROGRAM_STACK;
    if (job->is_recursive)
        needed += code_words(job) < LARGE_PROGRAM_WORDS ? most : LARGE_PROGRAM_STACK;
    return needed < most ? needed : most;
}

static void lay_out_memory(Image *image, const GenerateOptions *options)
{
    Word *memory = image->memory;
    const Generator *job = image->job;
    image->next = image->control->code.next_cell;
    place_resident_segments(image, image->control);
    memory[CONTROL_segment_count] = job->code.first_segment_number + job->code.segments.count;
    memory[CONTROL_segment_table] = take_memory(image, (uint32_t)memory[CONTROL_segment_count]);
    memory[CONTROL_slot_lists] = take_memory(image, SLOT_LIST_WORDS);
    if (options->standalone)
        memory[CONTROL_message_buffer] = take_memory(image, SEGMENT_WORDS);
    image->constant_mothers = take_memory(image, job->module->constant_rows.count);
    place_resident_segments(image, job);
    memory[CONTROL_heap_start] = image->next;
    memory[CONTROL_stack_is_chosen] = options->stack_words != 0;
    take_memory(image, FAULT_STACK_WORDS + choose_stack(image, options));
    take_memory(image, -image->next % PRT_ALIGNMENT);
    /* One more word has its flag bit set, to end the control program's search for descriptors. */
    memory[CONTROL_job_prt] = take_memory(image, job->code.next_cell + 1);
    memory[CONTROL_prt_end] = image->next;
    memory[image->next - 1] = CONTROL_WORD;
}

/* Puts a segment in memory or on the disk, and in the segment table, its PRT and the map. */
static void add_segment(Image *image, Segment *segment, uint32_t prt)
{
    Word words[LONGEST_SEGMENT];
    uint32_t count = segment_words(segment);
    for (uint32_t i = 0; i < count; i++)
        words[i] = segment_word(segment, i);
    if (segment->resident)
        memcpy(&image->memory[segment->address], words, count * sizeof *words);
    else
        segment->disk_segment = add_to_disk(image, words, count);
    Word place = segment->resident ? PRESENT | segment->address : 0;
    image->memory[image->memory[CONTROL_segment_table] + segment->number] =
        place | placed(SIZE, count) | placed(SEGMENT_DISK, segment->disk_segment);
    if (segment->cell)
        image->memory[prt + segment->cell] = (PROGRAM_DESCRIPTOR & ~PRESENT) | place |
                                             segment->entry_bits |
                                             placed(DESCRIPTOR_SEGMENT, segment->number);
    CodeMap *map = image->generated->map;
    code_map_add_segment(map, words, count,
                         (segment->code_end + SYLLABLES_PER_WORD - 1) / SYLLABLES_PER_WORD);
    LIST_FOR_EACH (const LineStart, line, segment->lines)
        code_map_add_line(map, (CodePlace){segment->number, line->syllable}, line->at,
                          line->procedure);
    LIST_FOR_EACH (const ThunkExtent, thunk, segment->thunks)
        code_map_add_thunk(map, (CodePlace){segment->number, thunk->entry}, thunk->end);
}

static void add_module(Image *image, const Generator *g, uint32_t prt)
{
    LIST_FOR_EACH (Variable, variable, g->module->statics)
        variable->cell += (int32_t)prt;
    code_map_add_module(image->generated->map, image->compilation, g->module);
    LIST_FOR_EACH (const Procedure, procedure, g->module->procedures)
        code_map_add_cells(image->generated->map, procedure, prt,
                           g->plans[procedure->number].segment->cell);
    LIST_FOR_EACH (Segment, segment, g->code.segments)
        add_segment(image, segment, prt);
}

static void add_constant_rows(Image *image)
{
    LIST_FOR_EACH (const ConstantRow, row, image->job->module->constant_rows) {
        uint32_t mother = image->constant_mothers + row_index, count = row->count ? row->count : 1;
        image->memory[mother] = FLAG | ROW_IS_CONSTANT | placed(SIZE, count) |
                                placed(F_FIELD, mother) | add_to_disk(image, row->words, count);
    }
}

/* A message is a segment: a word about the detail, and a line that ends with a group mark. A `*`
 * stands for the detail, which is typed on the next line. */
static uint32_t add_message(Image *image, const char *prefix, const char *text)
{
    Word words[SEGMENT_WORDS] = {DETAIL_NONE};
    const char *line = compilation_printf(image->compilation, "%s%s", prefix, text);
    for (unsigned at = 8;; at++, line++) {
        int code = charset_code(&charset_bcl_internal, (uint8_t)*line);
        if (line[0] == '%' && (line[1] == 's' || line[1] == 'd')) {
            words[0] = *++line == 's' ? DETAIL_TEXT : DETAIL_NUMBER;
            code = charset_code(&charset_bcl_internal, '*');
        }
        bool ends = !*line || at + 1 == 8 * SEGMENT_WORDS;
        words[at / 8] |= placed(character_field(at % 8), ends       ? GROUP_MARK
                                                         : code < 0 ? BLANK
                                                                    : (unsigned)code);
        if (ends)
            return add_to_disk(image, words, SEGMENT_WORDS);
    }
}

static void add_messages(Image *image)
{
    static const char *const faults[] = {
#define FAULT(name, message) message,
#include "algol/faults.def"
#undef FAULT
    };
    image->memory[CONTROL_message_segment] = add_to_disk(image, NULL, 0);
    for (size_t i = 0; i < LENGTH(faults); i++)
        add_message(image, "FAULT: ", faults[i]);
    image->memory[CONTROL_text_segment] = add_to_disk(image, NULL, 0);
    LIST_FOR_EACH (const char, text, image->job->module->texts)
        add_message(image, "* IS ", text);
}

static void set_job_variable(Image *image, const char *name, Word value)
{
    const Variable *variable = module_find_variable(image->job->module, name);
    if (variable)
        image->memory[variable->cell] = value;
}

static void set_job_cells(Image *image)
{
    Word *memory = image->memory, prt = memory[CONTROL_job_prt];
    const Generator *job = image->job;
    const Procedure *fault = module_find_procedure(job->module, "fault");
    memory[prt + PRT_MEMORY] = DATA_DESCRIPTOR;
    memory[prt + PRT_LEVEL] = CONTROL_WORD | placed(R_FIELD, prt / PRT_ALIGNMENT) | SALF_BIT;
    memory[CONTROL_main_segment] = job->module->main->segment;
    memory[CONTROL_fault_entry] = job->plans[fault->number].segment->address;
    set_job_variable(image, "first_constant_row", image->constant_mothers);
    set_job_variable(image, "first_file_segment", add_to_disk(image, NULL, 0));
    set_job_variable(image, "last_file_segment", FIRST_OVERLAY_SEGMENT - 1);
}

/* The load button reads in alpha mode, which translates. All else is read in binary. */
static Word in_external_code(Word word)
{
    for (unsigned i = 0; i < 8; i++) {
        char glyph = charset_glyph(&charset_bcl_internal, get32(word, character_field(i)));
        word = with(word, character_field(i),
                    (uint64_t)charset_code(&charset_bcl_external, (uint8_t)glyph));
    }
    return word;
}

static void copy_memory_to_disk(const Image *image, ControlVariable segment, ControlVariable first,
                                ControlVariable limit)
{
    const Word *memory = image->memory;
    memcpy(disk_words(image, (uint32_t)memory[segment]), &memory[memory[first]],
           (memory[limit] - memory[first]) * sizeof *memory);
}

static void build_program(Image *image)
{
    Program *program = image->generated->program;
    Error error;
    program->machine = &b5500_machine;
    for (uint32_t address = CELL_LOAD; address < image->next; address++)
        if (image->memory[address])
            program_add_word(program, 0, address, image->memory[address]);
    for (unsigned i = 0; i < b5500_machine.register_count; i++)
        if (!strcmp(b5500_machine.registers[i].name, "C"))
            program_add_register(program, 0, i, CELL_LOAD);
    if (!program_add_setting(program, "stop_operator", 1, &error) ||
        !program_finish(program, &error))
        compile_fatal(image->compilation, (Location){0}, "out of memory");
}

void build_image(Generator *control, Generator *job, const GenerateOptions *options,
                 Generated *generated)
{
    Image image = {control, job, generated, job->code.compilation, NULL, 0, 0};
    Word *memory = compilation_allocate(image.compilation, MEMORY_WORDS * sizeof *memory);
    image.memory = memory;
    lay_out_memory(&image, options);
    uint32_t load_words = (uint32_t)memory[CONTROL_segment_table] - CELL_LOAD;
    if (load_words > LOAD_SEGMENTS * SEGMENT_WORDS)
        compile_fatal(image.compilation, (Location){0},
                      "the control program is too long for the load button");

    add_to_disk(&image, NULL, (1 + LOAD_SEGMENTS) * SEGMENT_WORDS);
    memory[CONTROL_resident_segment] = add_to_disk(
        &image, NULL, (uint32_t)(memory[CONTROL_heap_start] - memory[CONTROL_segment_table]));
    memory[CONTROL_prt_segment] =
        add_to_disk(&image, NULL, (uint32_t)(memory[CONTROL_prt_end] - memory[CONTROL_job_prt]));
    add_module(&image, control, 0);
    add_module(&image, job, (uint32_t)memory[CONTROL_job_prt]);
    add_constant_rows(&image);
    if (options->standalone)
        add_messages(&image);
    set_job_cells(&image);

    copy_memory_to_disk(&image, CONTROL_resident_segment, CONTROL_segment_table,
                        CONTROL_heap_start);
    copy_memory_to_disk(&image, CONTROL_prt_segment, CONTROL_job_prt, CONTROL_prt_end);
    for (uint32_t i = 0; i < LOAD_SEGMENTS * SEGMENT_WORDS; i++)
        disk_words(&image, 1)[i] = in_external_code(memory[CELL_LOAD + i]);
    build_program(&image);
}
