/* Targets for the ALGOL compiler, and for the images that it writes. */
#include "algol/algol.h"
#include "algol/deck/deck.h"
#include "algol/job/ending.h"
#include "algol/job/image.h"
#include "algol/language/lines.h"
#include "algol/language/parse/program.h"
#include "algol/map/listing.h"
#include "frontend/image.h"
#include "frontend/machines.h"
#include "tests/fuzz/fuzz.h"

#include <string.h>

static bool read_image(const Buffer *image, Program *program, AlgolJob *job)
{
    Text text;
    Error error;
    if (!text_from_bytes(&text, "input", image->data, image->size, &error))
        return false;
    bool read = job_image_read(&text, program, job, &error) && job->target;
    text_close(&text);
    return read;
}

static void write_image(const Program *program, const AlgolJob *job, Buffer *image)
{
    image_write(program, image);
    job_image_write(job, true, image);
}

/* A map that is read keeps one copy of each built-in source, and so may be written differently. */
static void cut_off_map(Buffer *image)
{
    const char *map = strstr(buffer_text(image), "\nalgol map ");
    fuzz_require(map, "a job's image has a map");
    buffer_cut(image, (size_t)(map - buffer_text(image)));
}

static void check_image(const Program *program, const AlgolJob *job)
{
    Buffer first = {0}, second = {0};
    Program again = {0};
    AlgolJob job_again = {0};
    write_image(program, job, &first);
    fuzz_require(read_image(&first, &again, &job_again), "a job's image can be read");
    write_image(&again, &job_again, &second);
    cut_off_map(&first);
    cut_off_map(&second);
    fuzz_require(fuzz_same(&first, &second), "a job's image is written the same again");
    algol_job_free(&job_again);
    program_free(&again);
    buffer_free(&first);
    buffer_free(&second);
}

/* Does what a session and `corelift compile` do with a job, short of running it. */
static void use_job(AlgolJob *job)
{
    Buffer text = {0};
    JobUnits units;
    Error error;
    listing_write(job->map, job->target, &text, &error);
    if (algol_job_load_files(job, &(HostFiles){0}, &units, &text, &error))
        algol_job_write_disk(job, &text);
    buffer_free(&text);
}

static bool compile_for(const char *machine, const Text *text)
{
    Error error = {""};
    Program program = {.machine = machine_find(machine, &error)};
    AlgolJob job = {0};
    bool compiled = algol_compile(text, &(AlgolOptions){0}, &program, &job, &error);
    fuzz_require(compiled || *error.text, "a failure says why");
    if (compiled) {
        check_image(&program, &job);
        use_job(&job);
    }
    algol_job_free(&job);
    program_free(&program);
    return compiled;
}

/* No host file is named, so a `$` card can open none. */
bool fuzz_algol(const Buffer *input, const Machine *machine)
{
    (void)machine;
    Text text;
    Error error;
    if (!text_from_bytes(&text, "input.alg", input->data, input->size, &error))
        return false;
    bool on_b5500 = compile_for("b5500", &text), on_b7700 = compile_for("b7700", &text);
    text_close(&text);
    return on_b5500 || on_b7700;
}

/* The report of a fault must be safe to make whatever memory holds. */
static void report_fault(const Program *program, const AlgolJob *job)
{
    Error error;
    Buffer text = {0};
    Vm *vm = vm_create(program->machine, ENGINE_INTERP, &error);
    fuzz_require(vm, "a machine can be made");
    if (program_configure(program, vm, &error)) {
        program_deposit(program, vm);
        ending_write_fault(job->target, job->map, vm, &text);
    }
    vm_destroy(vm);
    buffer_free(&text);
}

bool fuzz_algol_image(const Buffer *input, const Machine *machine)
{
    Program program = {.machine = machine};
    AlgolJob job = {0};
    bool read = read_image(input, &program, &job);
    if (read) {
        report_fault(&program, &job);
        use_job(&job);
    }
    algol_job_free(&job);
    program_free(&program);
    return read;
}

static void parse(Compilation *compilation, const Text *text)
{
    if (setjmp(compilation->abandon))
        return;
    Deck deck = {0};
    deck_read(compilation, &deck,
              lines_add_file(compilation, text->name, text->size ? text->data : ""));
    parse_program(compilation, deck_make_source(compilation, &deck));
}

/* The deck reader and the parser alone, which are far quicker than the whole compiler. */
bool fuzz_algol_parser(const Buffer *input, const Machine *machine)
{
    (void)machine;
    Text text;
    Error error;
    if (!text_from_bytes(&text, "input.alg", input->data, input->size, &error))
        return false;
    Compilation compilation = {0};
    Buffer messages = {0};
    parse(&compilation, &text);
    compilation_write_messages(&compilation, &messages);
    bool parsed = !compilation.error_count;
    fuzz_require(parsed || strstr(buffer_text(&messages), "error: "), "a failure says why");
    buffer_free(&messages);
    compilation_free(&compilation);
    text_close(&text);
    return parsed;
}
