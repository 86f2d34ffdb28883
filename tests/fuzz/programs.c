/* Targets for what describes a program: source, images, set-up files, vectors and snapshots. */
#include "devices/media/medium.h"
#include "devices/unit.h"
#include "frontend/asm/assemble.h"
#include "frontend/image.h"
#include "frontend/machines.h"
#include "session/script.h"
#include "session/snapshot.h"
#include "tests/fuzz/fuzz.h"
#include "validate/vector.h"

#include <stdlib.h>
#include <string.h>
#include <zlib.h>

enum {
    STEPS = 200
};

static bool open_text(Text *text, const Buffer *input)
{
    Error error;
    return text_from_bytes(text, "input", input->data, input->size, &error);
}

static bool read_image(const Buffer *input, Program *program)
{
    Text text;
    Error error;
    if (!open_text(&text, input))
        return false;
    bool read = image_read(&text, program, &error);
    text_close(&text);
    return read;
}

static void check_image(const Program *program)
{
    Buffer image = {0};
    Program again = {0};
    image_write(program, &image);
    fuzz_require(read_image(&image, &again), "a core image that we wrote can be read");
    fuzz_require(again.words.size == program->words.size, "it has as many words");
    program_free(&again);
    buffer_free(&image);
}

bool fuzz_assembler(const Buffer *input, const Machine *machine)
{
    Text text;
    Error error;
    Buffer listing = {0};
    Program program = {.machine = machine};
    if (!open_text(&text, input))
        return false;
    /* A case must not include files from outside the tree. */
    bool assembled = !strstr(text.data, "\"/") && !strstr(text.data, "../") &&
                     assemble(&text, &(AssemblyOptions){.listing = &listing}, &program, &error);
    if (assembled)
        check_image(&program);
    program_free(&program);
    buffer_free(&listing);
    text_close(&text);
    return assembled;
}

bool fuzz_image(const Buffer *input, const Machine *machine)
{
    Program program = {.machine = machine};
    bool read = read_image(input, &program);
    if (read)
        check_image(&program);
    program_free(&program);
    return read;
}

static void check_order(const Order *order)
{
    Error error;
    Medium medium;
    Script again = {0};
    char *line;
    size_t size;
    for (unsigned i = 0; machine_at(i); i++)
        order_check(order, machine_at(i), &error);
    if (order->verb == VERB_ATTACH && strchr(order->text, '='))
        medium_parse(&medium, strchr(order->text, '=') + 1, order->folder, &error);
    FILE *out = open_memstream(&line, &size);
    order_write(order, out);
    fclose(out);
    line[size - 1] = '\0';
    fuzz_require(script_add_line(&again, line, "", NULL, &error) &&
                     BUFFER_ITEMS(Order, again)->verb == order->verb,
                 "a recorded order can be read");
    script_free(&again);
    free(line);
}

/* The orders are checked and never followed, since they name files. */
bool fuzz_setup(const Buffer *input, const Machine *machine)
{
    (void)machine;
    Text text;
    Error error;
    Script script = {0};
    if (!open_text(&text, input))
        return false;
    bool read = script_read(&script, &text, &error);
    for (size_t i = 0; i < BUFFER_COUNT(Order, script); i++)
        check_order(&BUFFER_ITEMS(Order, script)[i]);
    script_free(&script);
    text_close(&text);
    return read;
}

bool fuzz_vectors(const Buffer *input, const Machine *machine)
{
    Text text;
    Error error;
    Vector vector, again;
    VectorBench bench = {.engine = ENGINE_INTERP};
    if (!open_text(&text, input))
        return false;
    bool parsed = vector_parse(&vector, text.data, machine, &error);
    text_close(&text);
    if (!parsed)
        return false;
    char *line;
    size_t size;
    FILE *out = open_memstream(&line, &size);
    vector_write(&vector, out);
    fclose(out);
    fuzz_require(vector_parse(&again, line, NULL, &error), "a vector that we wrote can be read");
    if (vector.steps <= STEPS)
        vector_try(&bench, &vector, &error);
    vector_bench_free(&bench);
    vector_free(&again);
    vector_free(&vector);
    free(line);
    return true;
}

static void wrap_body(const Buffer *body, Buffer *file)
{
    uLongf size = compressBound(body->size);
    uint8_t *packed = malloc(size);
    compress2(packed, &size, body->data, body->size, Z_NO_COMPRESSION);
    buffer_add_text(file, "Corelift snapshot\n");
    buffer_add_fixed(file, SNAPSHOT_VERSION, 4);
    buffer_add_fixed(file, body->size, 8);
    buffer_add_fixed(file, size, 8);
    buffer_add(file, packed, size);
    buffer_add_fixed(file, crc32_z(0, file->data, file->size), 4);
    free(packed);
}

/* The input is a whole file, or else a body, which is given the checksum that lets it in. A machine
 * that is accepted must be safe to run. */
bool fuzz_snapshot(const Buffer *input, const Machine *machine)
{
    Buffer file = {0};
    Snapshot snapshot;
    Error error;
    if (!snapshot_recognise(input))
        wrap_body(input, &file);
    bool opened = snapshot_open(&snapshot, file.size ? &file : input, &error);
    machine = opened ? machine_find(snapshot.machine, &error) : NULL;
    Vm *vm = machine ? vm_create(machine, ENGINE_INTERP, &error) : NULL;
    bool restored =
        vm && devices_create(vm, NULL, &error) && snapshot_restore(&snapshot, vm, &error);
    if (restored)
        vm_run(vm, (Limits){.steps = vm->core.steps + STEPS, .cycles = vm_cycles(vm) + 100000});
    if (vm) {
        devices_destroy(vm);
        vm_destroy(vm);
    }
    snapshot_close(&snapshot);
    buffer_free(&file);
    return restored;
}
