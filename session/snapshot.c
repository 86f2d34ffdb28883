#include "session/snapshot.h"

#include "devices/unit.h"
#include "runtime/state.h"
#include "support/file.h"

#include <errno.h>
#include <string.h>
#include <zlib.h>

static const char magic[] = "Corelift snapshot\n";

enum {
    MAGIC_SIZE = sizeof magic - 1,
    HEADER_SIZE = MAGIC_SIZE + 4 + 8 + 8,
    CHECKSUM_SIZE = 4,
    DEFLATE_BEST_RATIO = 1032
};

static void save_fields(Buffer *out, const void *base, const StateField *fields, unsigned count)
{
    buffer_add_number(out, count);
    for (const StateField *field = fields; field < fields + count; field++) {
        buffer_add_name(out, field->name);
        buffer_add_number(out, field->count * field->repeat);
        for (size_t i = 0; i < field->count * field->repeat; i++)
            buffer_add_number(out, state_get(base, field, i));
    }
}

/* Runs of words, each after the number of zero words that lie before it. A length of 0 ends it. */
static void save_memory(Buffer *out, const Vm *vm)
{
    uint64_t words = vm->machine->memory_words;
    for (uint64_t at = 0, length = 1; length;) {
        uint64_t start = at;
        while (start < words && !vm->memory[start])
            start++;
        for (length = 0; start + length < words && vm->memory[start + length];)
            length++;
        buffer_add_number(out, length ? start - at : 0);
        buffer_add_number(out, length);
        for (at = start; at < start + length; at++)
            buffer_add_number(out, vm->memory[at]);
    }
}

static void save_body(Buffer *out, Vm *vm, const Buffer *notes)
{
    const Machine *machine = vm->machine;
    if (machine->settle)
        machine->settle(vm);
    buffer_add_name(out, machine->name);
    buffer_add_counted(out, notes ? buffer_text(notes) : "", notes ? notes->size : 0);
    buffer_add_number(out, machine->timing_version);
    buffer_add_counted(out, vm->message, vm->core.stopped ? strlen(vm->message) : 0);
    save_fields(out, vm->state, machine->fields, machine->field_count);
    save_fields(out, &vm->core, state_core_fields, state_core_field_count);
    save_memory(out, vm);
    devices_save(vm, out);
}

bool snapshot_save(Vm *vm, const Buffer *notes, const char *path, Error *error)
{
    Buffer body = {0}, packed = {0}, file = {0};
    save_body(&body, vm, notes);
    uLongf size = compressBound(body.size);
    bool made = !body.failed && buffer_extend(&packed, size) &&
                compress2(packed.data, &size, body.data, body.size, Z_BEST_SPEED) == Z_OK;
    if (made) {
        buffer_add_text(&file, magic);
        buffer_add_fixed(&file, SNAPSHOT_VERSION, 4);
        buffer_add_fixed(&file, body.size, 8);
        buffer_add_fixed(&file, size, 8);
        buffer_add(&file, packed.data, size);
        buffer_add_fixed(&file, crc32_z(0, file.data, file.size), CHECKSUM_SIZE);
    }
    made = made && !file.failed ? file_write(path, &file, error)
                                : error_set(error, "%s: out of memory", path);
    buffer_free(&body);
    buffer_free(&packed);
    buffer_free(&file);
    return made;
}

bool snapshot_recognise(const Buffer *file)
{
    return file->size >= MAGIC_SIZE && !memcmp(file->data, magic, MAGIC_SIZE);
}

static bool damaged(Error *error, const char *how)
{
    return error_set(error, "the snapshot is damaged: %s", how);
}

bool snapshot_open(Snapshot *snapshot, const Buffer *file, Error *error)
{
    Cursor in = {file->data, file->size, false};
    *snapshot = (Snapshot){0};
    if (!snapshot_recognise(file))
        return damaged(error, "it does not start as a snapshot does");
    cursor_take(&in, MAGIC_SIZE);
    unsigned version = (unsigned)cursor_fixed(&in, 4);
    if (version > SNAPSHOT_VERSION)
        return error_set(error,
                         "the snapshot has format version %u, newer than this Corelift's %d; "
                         "it needs a later release",
                         version, SNAPSHOT_VERSION);
    uLongf size = cursor_fixed(&in, 8);
    uint64_t packed_size = cursor_fixed(&in, 8);
    const uint8_t *packed = cursor_take(&in, packed_size);
    uint64_t checksum = cursor_fixed(&in, CHECKSUM_SIZE);
    if (in.failed)
        return damaged(error, "it is cut short");
    if (in.left || checksum != crc32_z(0, file->data, HEADER_SIZE + packed_size))
        return damaged(error, "its checksum is wrong");
    errno = 0;
    bool unpacked = version && size / DEFLATE_BEST_RATIO <= packed_size &&
                    buffer_extend(&snapshot->body, size) &&
                    uncompress(snapshot->body.data, &size, packed, packed_size) == Z_OK;
    if (unpacked) {
        snapshot->state = (Cursor){snapshot->body.data, size, false};
        cursor_name(&snapshot->state, snapshot->machine, sizeof snapshot->machine);
        snapshot->notes = cursor_counted(&snapshot->state);
    }
    if (unpacked && !snapshot->state.failed)
        return true;
    bool exhausted = errno == ENOMEM;
    snapshot_close(snapshot);
    return exhausted ? error_set(error, "out of memory") : damaged(error, "it cannot be unpacked");
}

void snapshot_close(Snapshot *snapshot)
{
    buffer_free(&snapshot->body);
}

/* A field that the snapshot lacks keeps its value from power-on. */
static bool load_fields(Cursor *in, void *base, const StateField *fields, unsigned count,
                        Error *error)
{
    for (uint64_t left = cursor_number(in, UINT16_MAX); left && !in->failed; left--) {
        char name[64];
        const StateField *field = fields;
        cursor_name(in, name, sizeof name);
        while (field < fields + count && strcmp(field->name, name) != 0)
            field++;
        if (field == fields + count && !in->failed)
            return error_set(error, "the snapshot holds '%s', which needs a later release", name);
        size_t length = in->failed ? 0 : cursor_number(in, field->count * field->repeat);
        for (size_t i = 0; i < length; i++)
            state_set(base, field, i, cursor_number(in, low_bits(field->bits)));
    }
    return !in->failed || damaged(error, "a register is out of range");
}

static bool load_memory(Cursor *in, Vm *vm, Error *error)
{
    const Machine *machine = vm->machine;
    for (uint64_t at = 0; at < machine->memory_words; at++)
        if (vm->memory[at])
            vm->memory[at] = 0;
    for (uint64_t at = 0, length = 1; length;) {
        at += cursor_number(in, machine->memory_words - at);
        length = cursor_number(in, machine->memory_words - at);
        for (uint64_t i = 0; i < length; i++)
            vm->memory[at++] = cursor_number(in, low_bits(machine->word_bits));
    }
    for (const Space *space = machine->spaces; space < machine->spaces + machine->space_count;
         space++)
        for (uint64_t at = 0; at < space->words; at++)
            in->failed |= vm->memory[space->base + at] > low_bits(space->bits);
    return !in->failed || damaged(error, "a word of memory is out of range");
}

static bool check_core(const Vm *vm, Error *error)
{
    const Core *core = &vm->core;
    bool valid = !core->stopped || core->stopped == STOP_HALT || core->stopped == STOP_FAULT;
    for (unsigned i = 0; i < VM_MAX_PROCESSORS; i++) {
        const IdleSearch *search = &core->processor[i].search;
        valid &= !core->processor[i].running || i < vm->machine->processor_count;
        valid &= !search->found || (search->steps && search->cycles);
    }
    return valid || damaged(error, "its clocks make no sense");
}

bool snapshot_restore(const Snapshot *snapshot, Vm *vm, Error *error)
{
    const Machine *machine = vm->machine;
    Cursor in = snapshot->state;
    cursor_number(&in, UINT32_MAX); /* the timing version: a run goes on at today's costs */
    Cursor message = cursor_counted(&in);
    if (message.left < sizeof vm->message && message.left)
        snprintf(vm->message, sizeof vm->message, "%.*s", (int)message.left, message.next);
    if (!load_fields(&in, vm->state, machine->fields, machine->field_count, error) ||
        !load_fields(&in, &vm->core, state_core_fields, state_core_field_count, error) ||
        !load_memory(&in, vm, error) || !check_core(vm, error))
        return false;
    errno = 0;
    if ((machine->check_state && !machine->check_state(vm, error)) || !devices_load(vm, &in, error))
        return errno == ENOMEM ? error_set(error, "out of memory")
                               : error_prefix(error, "the snapshot is damaged: ");
    vm_resynchronise(vm);
    return true;
}
