/* The B7700, as the ALGOL compiler sees it. */
#include "algol/b7700/generator.h"
#include "algol/system.h"

const Entry *b7700_required_entry(Generator *g, const Part *part, const char *name)
{
    const Procedure *procedure = module_find_procedure(part->module, name);
    if (!procedure)
        compile_fatal(g->compilation, (Location){0}, "the B7700's system source has no '%s'", name);
    return part->routines[procedure->number].entry;
}

/* It shares the run-time's definitions, which must be read before its own files. */
static Module *compile_control_program(Compilation *compilation)
{
    const char *shared = "algol/b7700/runtime/access.alg";
    LanguageOptions options = {.traits = &b7700_target.traits};
    list_add(compilation, &options.system,
             source_of_system_text(compilation, shared, system_text(shared)));
    system_add_sources(compilation, "algol/b7700/control", &options.system);
    return language_compile(compilation, &options, NULL);
}

static void generate(Compilation *compilation, Module *module, const GenerateOptions *options,
                     Generated *generated)
{
    Generator g = {.compilation = compilation,
                   .control = {.module = compile_control_program(compilation), .control = true},
                   .job = {.module = module}};
    if (!g.control.module)
        return;
    b7700_compile_part(&g, &g.control);
    b7700_compile_part(&g, &g.job);
    if (compilation->error_count)
        return;
    b7700_assemble(&g, generated->map);
    b7700_write_job(&g, options, generated);
    b7700_map_lines(&g, generated->map);
}

/* The IOM takes a word's highest byte first. */
static void encode_disk(const uint64_t *words, size_t count, uint8_t *bytes)
{
    for (size_t i = 0; i < count; i++)
        for (unsigned byte = BYTES_PER_WORD; byte--;)
            *bytes++ = (uint8_t)(words[i] >> 8 * byte);
}

static void decode_disk(const uint8_t *bytes, size_t count, uint64_t *words)
{
    for (size_t i = 0; i < count; i++) {
        words[i] = 0;
        for (unsigned byte = 0; byte < BYTES_PER_WORD; byte++)
            words[i] = words[i] << 8 | *bytes++;
    }
}

static const char *const tapes[] = {"MT0", "MT1", "MT2", "MT3", NULL};

const Target b7700_target = {
    .machine = "b7700",
    .system_folder = "algol/b7700/runtime",
    .traits = {.name = "B7700", .display = true, .longest_row = LONGEST_ROW},
    .syllables_per_word = SYLLABLES_PER_WORD,
    .disk = "DK",
    .reader = "CR",
    .punch = "CP",
    .printer = "LP",
    .console = "SPO",
    .tapes = tapes,
    .generate = generate,
    .disk_word_bytes = BYTES_PER_WORD,
    .encode_disk = encode_disk,
    .decode_disk = decode_disk,
    .job_end = b7700_job_end,
    .segment_address = b7700_segment_address,
    .segment_at = b7700_segment_at,
    .activations = b7700_activations,
    .array_size = b7700_array_size,
    .array_word = b7700_array_word,
    .cell_value = b7700_cell_value};
