#include "session/report.h"

#include "runtime/jit/engine.h"
#include "runtime/state.h"
#include "support/file.h"
#include "support/text.h"

#include <string.h>

bool range_parse(const Program *program, const char *text, Range *range, Error *error)
{
    const char *colon = strrchr(text, ':');
    char address[256];
    if (!colon)
        return error_set(error, "expected [SPACE:]ADDRESS:COUNT");
    snprintf(address, sizeof address, "%.*s", (int)(colon - text), text);
    if (!program_parse_address(program, address, &range->space, &range->address, error) ||
        !number_parse(colon + 1, 10, UINT64_MAX, "count", &range->count, error))
        return false;
    return range->count <= program->machine->spaces[range->space].words - range->address ||
           error_set(error, "it runs beyond the end of memory");
}

const char *engine_name(EngineKind kind)
{
    return kind == ENGINE_INTERP ? "interp" : kind == ENGINE_JIT ? "jit" : "eager";
}

const char *stop_name(Stop stop)
{
    return stop == STOP_HALT         ? "halt"
           : stop == STOP_MAX_STEPS  ? "max-steps"
           : stop == STOP_MAX_CYCLES ? "max-cycles"
                                     : "fault";
}

const char *report_ending(const Vm *vm)
{
    bool is_still = !vm->core.stopped && vm->next_event == VM_NEVER && vm_is_idle(vm);
    return vm->machine->ending && is_still ? vm->machine->ending(vm) : NULL;
}

json_t *report_register(const RegisterInfo *info, uint64_t value)
{
    char text[NUMBER_SIZE];
    return json_string(number_format(text, value, info->radix, info->digits));
}

void report_add_word(json_t *object, const Machine *machine, const ProgramWord *word)
{
    const Space *space = &machine->spaces[word->space];
    const char *key = word->space ? space->name : "mem";
    char address[NUMBER_SIZE], value[NUMBER_SIZE];
    if (!json_object_get(object, key))
        json_object_set_new(object, key, json_object());
    json_object_set_new(
        json_object_get(object, key),
        number_format(address, word->address, space->address_radix, space->address_digits),
        json_string(number_format(value, word->value, space->radix, space->digits)));
}

static json_t *registers_of(const Vm *vm, unsigned cpu)
{
    const Machine *machine = vm->machine;
    json_t *registers = json_object();
    for (unsigned i = 0; i < machine->register_count; i++)
        json_object_set_new(
            registers, machine->registers[i].name,
            report_register(&machine->registers[i], machine->get_register(vm, cpu, i)));
    return registers;
}

static void add_count(json_t *object, const char *key, uint64_t count)
{
    json_object_set_new(object, key,
                        json_integer(count > INT64_MAX ? INT64_MAX : (json_int_t)count));
}

/* jemalloc's, if that is the allocator. */
int mallctl(const char *name, void *old, size_t *old_size, void *update, size_t update_size)
    __attribute__((weak));

static void add_heap(json_t *report)
{
    uint64_t epoch = 1; /* writing it brings the statistics up to date */
    size_t bytes, size = sizeof bytes;
    if (mallctl && !mallctl("epoch", NULL, NULL, &epoch, sizeof epoch) &&
        !mallctl("stats.allocated", &bytes, &size, NULL, 0))
        add_count(report, "heap_bytes", bytes);
}

json_t *report_create(Vm *vm, Stop stop, double seconds, const Buffer *dumps)
{
    const Machine *machine = vm->machine;
    char digest[STATE_DIGEST_SIZE];
    state_digest(vm, digest);
    json_t *report = json_pack("{si ss ss ss}", "version", REPORT_VERSION, "machine", machine->name,
                               "engine", engine_name(engine_kind(vm)), "stop", stop_name(stop));
    if (stop != STOP_MAX_STEPS && stop != STOP_MAX_CYCLES)
        json_object_set_new(report, "message", json_string(vm->message));
    add_count(report, "steps", vm->core.steps);
    add_count(report, "cycles", vm_cycles(vm));
    add_count(report, "translated_steps", vm->statistics.translated_steps);
    add_count(report, "skipped_steps", vm->statistics.skipped_steps);
    add_count(report, "regions_installed", vm->statistics.regions);
    add_count(report, "regions_from_disk", vm->statistics.cached_regions);
    add_count(report, "regions_borrowed", vm->statistics.borrowed_regions);
    add_count(report, "blocks_lifted", vm->statistics.lifted_blocks);
    add_count(report, "evictions", vm->statistics.evictions);
    add_heap(report);
    add_count(report, "timing_version", machine->timing_version);
    json_object_set_new(report, "seconds", json_real(seconds));
    json_object_set_new(report, "compile_seconds", json_real(vm->statistics.compile_seconds));
    json_object_set_new(report, "state", json_string(digest));
    json_object_set_new(report, "regs", registers_of(vm, 0));
    json_object_set_new(report, "mem", json_object());
    for (size_t i = 0; i < BUFFER_COUNT(Range, *dumps); i++) {
        const Range *range = &BUFFER_ITEMS(Range, *dumps)[i];
        const uint64_t *memory = vm->memory + machine->spaces[range->space].base;
        for (uint64_t at = range->address; at < range->address + range->count; at++)
            report_add_word(report, machine, &(ProgramWord){range->space, at, memory[at]});
    }
    if (vm_processors(vm) > 1) {
        json_t *processors = json_array();
        for (unsigned cpu = 0; cpu < vm_processors(vm); cpu++)
            json_array_append_new(processors, json_pack("{sb so}", "running",
                                                        vm->core.processor[cpu].running != 0,
                                                        "regs", registers_of(vm, cpu)));
        json_object_set_new(report, "processors", processors);
    }
    return report;
}

json_t *report_read(const char *path, Error *error)
{
    Text text;
    json_error_t fault;
    if (!text_open(&text, path, error))
        return NULL;
    json_t *report = json_loads(text.data, 0, &fault);
    text_close(&text);
    if (!report)
        error_set(error, "%s:%d: not JSON: %s", path, fault.line, fault.text);
    return report;
}

bool report_write(const json_t *report, const char *path, Error *error)
{
    NewFile file;
    if (!file_begin(&file, path, error))
        return false;
    if (json_dumpf(report, file.stream, JSON_INDENT(1) | JSON_REAL_PRECISION(6)) != 0 &&
        !ferror(file.stream)) {
        file_abandon(&file);
        return error_set(error, "%s: out of memory", path);
    }
    fputc('\n', file.stream);
    return file_commit(&file, error);
}
