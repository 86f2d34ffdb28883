/* The B5500 as a target. A job is two modules, compiled alike: the control program and the
 * program with its run-time. */
#include "algol/b5500/generator.h"
#include "algol/b5500/inspect.h"
#include "algol/system.h"

#define SHARED_WORDS "algol/b5500/runtime/b5500.alg"

static void generate_procedures(Generator *g)
{
    LIST_FOR_EACH (Procedure, procedure, g->module->procedures)
        generate_procedure(g, procedure);
    code_finish(&g->code);
}

static Module *compile_control_program(Compilation *compilation)
{
    LanguageOptions options = {.traits = &b5500_target.traits};
    list_add(compilation, &options.system,
             source_of_system_text(compilation, SHARED_WORDS, system_text(SHARED_WORDS)));
    system_add_sources(compilation, "algol/b5500/control", &options.system);
    return language_compile(compilation, &options, NULL);
}

static void generate_control_program(Generator *g)
{
    static const char *const fixed_variables[] = {
#define X(name) #name,
        CONTROL_VARIABLES(X)
#undef X
    };
    for (unsigned i = 0; i < LENGTH(fixed_variables); i++)
        module_find_variable(g->module, fixed_variables[i])->cell = (int32_t)(CONTROL_PRT + i);
    g->code.next_cell = CONTROL_FIRST_FREE;
    Segment *interrupt_cells = code_new_segment(&g->code, true);
    interrupt_cells->address = CELL_LOAD;
    plan_module(g, true);
    generate_interrupt_cells(g, interrupt_cells,
                             module_find_procedure(g->module, "start_control_program"));
    generate_procedures(g);
}

static void generate(Compilation *compilation, Module *module, const GenerateOptions *options,
                     Generated *generated)
{
    Generator control = {.code.compilation = compilation,
                         .module = compile_control_program(compilation)};
    Generator job = {.code.compilation = compilation, .module = module};
    if (!control.module)
        return;
    generate_control_program(&control);
    job.code.first_segment_number = control.code.segments.count;
    job.code.next_cell = PRT_FIRST_FREE;
    plan_module(&job, false);
    generate_procedures(&job);
    if (!compilation->error_count)
        build_image(&control, &job, options, generated);
}

static const char *const tapes[] = {"MTA", "MTB", "MTC", "MTD", "MTE", "MTF", "MTH", "MTJ", "MTK",
                                    "MTL", "MTM", "MTN", "MTP", "MTR", "MTS", "MTT", NULL};

const Target b5500_target = {
    .machine = "b5500",
    .system_folder = "algol/b5500/runtime",
    .traits = {.name = "B5500", .streams = true, .flag_bit = true, .longest_row = 1023},
    .syllables_per_word = SYLLABLES_PER_WORD,
    .disk = "DKA",
    .reader = "CRA",
    .punch = "CPA",
    .printer = "LPA",
    .console = "SPO",
    .tapes = tapes,
    .generate = generate,
    .disk_word_bytes = B5500_DISK_WORD_BYTES,
    .encode_disk = b5500_encode_disk,
    .decode_disk = b5500_decode_disk,
    .job_end = b5500_job_end,
    .segment_address = b5500_segment_address,
    .segment_at = b5500_segment_at,
    .activations = b5500_activations,
    .array_size = b5500_array_size,
    .array_word = b5500_array_word,
    .cell_value = b5500_cell_value};
