#include "runtime/state.h"

#include "runtime/arena.h"

#include <inttypes.h>
#include <string.h>

#define XXH_STATIC_LINKING_ONLY
#include <xxhash.h>

const StateField state_core_fields[] = {
    STATE_FIELD(Core, steps, 64),
    STATE_FIELD(Core, time, 63),
    STATE_FIELD(Core, stopped, 3),
    STATE_FIELD(Core, interrupts, 64),
    STATE_FIELD(Core, interrupt_digest, 64),
    STATE_FIELD(Core, outputs, 64),
    STATE_FIELD(Core, output_digest, 64),
    STATE_ARRAY(Core, due, 64),
    STATE_EACH(Core, processor, cycles, 63),
    STATE_EACH(Core, processor, running, 1),
    STATE_EACH(Core, processor, search.due, 64),
    STATE_EACH(Core, processor, search.interval, 32),
    STATE_EACH(Core, processor, search.left, 32),
    STATE_EACH(Core, processor, search.found, 1),
    STATE_EACH(Core, processor, search.key, 56),
    STATE_EACH(Core, processor, search.state_hash, 64),
    STATE_EACH(Core, processor, search.memory_change, 64),
    STATE_EACH(Core, processor, search.steps, 32),
    STATE_EACH(Core, processor, search.cycles, 40),
};
const unsigned state_core_field_count = sizeof state_core_fields / sizeof state_core_fields[0];

/* Hosts are little-endian, as are digests and snapshots. */
_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "a little-endian host is needed");

static size_t offset_of(const StateField *field, size_t element)
{
    return field->offset + element / field->count * field->stride +
           element % field->count * field->size;
}

uint64_t state_get(const void *base, const StateField *field, size_t element)
{
    uint64_t value = 0;
    memcpy(&value, (const uint8_t *)base + offset_of(field, element), field->size);
    return value;
}

void state_set(void *base, const StateField *field, size_t element, uint64_t value)
{
    memcpy((uint8_t *)base + offset_of(field, element), &value, field->size);
}

static void settle(Vm *vm)
{
    if (vm->machine->settle)
        vm->machine->settle(vm);
}

void state_digest(Vm *vm, char digest[STATE_DIGEST_SIZE])
{
    const Machine *machine = vm->machine;
    XXH3_state_t hash;
    XXH3_INITSTATE(&hash);
    XXH3_128bits_reset(&hash);
    settle(vm);
    for (unsigned i = 0; i < machine->field_count; i++) {
        const StateField *field = &machine->fields[i];
        size_t length = field->incidental ? 0 : field->count * field->repeat;
        for (size_t element = 0; element < length; element++) {
            uint64_t value = state_get(vm->state, field, element);
            if (element + field->optional >= length) {
                if (!value)
                    continue;
                uint64_t place = element;
                XXH3_128bits_update(&hash, field->name, strlen(field->name));
                XXH3_128bits_update(&hash, &place, sizeof place);
            }
            XXH3_128bits_update(&hash, &value, sizeof value);
        }
    }
    uint64_t words = machine->memory_words;
    arena_prepare_to_read(vm->arena);
    while (words > machine->memory_words - machine->optional_words && !vm->memory[words - 1])
        words--;
    XXH3_128bits_update(&hash, vm->memory, words * sizeof *vm->memory);
    XXH3_128bits_update(&hash, &vm->core.output_digest, sizeof vm->core.output_digest);
    XXH128_hash_t sum = XXH3_128bits_digest(&hash);
    snprintf(digest, STATE_DIGEST_SIZE, "%016" PRIx64 "%016" PRIx64, sum.high64, sum.low64);
}

void state_note_output(Vm *vm, uint64_t what, const void *bytes, size_t size)
{
    uint64_t seed = XXH3_64bits_withSeed(&what, sizeof what, vm->core.output_digest);
    vm->core.output_digest = XXH3_64bits_withSeed(bytes, size, seed);
    vm->core.outputs++;
    vm_note_side_effect(vm);
}

void state_copy(Vm *to, Vm *from)
{
    settle(from);
    memcpy(to->state, from->state, from->machine->state_size);
    UsedWords used = vm_used_words(to);
    memcpy(to->memory, from->memory, used.gap * sizeof *from->memory);
    memcpy(to->memory + used.rest, from->memory + used.rest,
           (used.end - used.rest) * sizeof *from->memory);
    memcpy(to->message, from->message, sizeof to->message);
    to->core = from->core;
    vm_resynchronise(to);
}

bool state_equal(Vm *a, Vm *b)
{
    settle(a);
    settle(b);
    UsedWords used = vm_used_words(a);
    return memcmp(a->state, b->state, a->machine->state_size) == 0 &&
           memcmp(&a->core, &b->core, sizeof a->core) == 0 &&
           memcmp(a->memory, b->memory, used.gap * sizeof *a->memory) == 0 &&
           memcmp(a->memory + used.rest, b->memory + used.rest,
                  (used.end - used.rest) * sizeof *a->memory) == 0;
}

typedef struct {
    StateDifference *list, spare;
    size_t count, capacity;
} Differences;

static StateDifference *add(Differences *found, uint64_t a, uint64_t b, unsigned radix,
                            unsigned digits)
{
    StateDifference *next =
        found->count < found->capacity ? &found->list[found->count] : &found->spare;
    found->count++;
    *next = (StateDifference){.values = {a, b}};
    for (unsigned i = 0; i < 2; i++)
        number_format(next->text[i], next->values[i], radix, digits);
    return next;
}

static void compare_fields(Differences *found, const void *a, const void *b, const char *prefix,
                           const StateField *fields, unsigned count, unsigned radix)
{
    for (const StateField *field = fields; field < fields + count; field++) {
        for (size_t i = 0; i < field->count * field->repeat; i++) {
            uint64_t first = state_get(a, field, i), second = state_get(b, field, i);
            if (first == second)
                continue;
            char row[24] = "", column[24] = "";
            int head = field->repeat > 1 ? (int)strcspn(field->name, ".") : 0;
            if (field->repeat > 1)
                snprintf(row, sizeof row, "[%u]", (unsigned)(i / field->count));
            if (field->count > 1)
                snprintf(column, sizeof column, "[%u]", (unsigned)(i % field->count));
            StateDifference *difference = add(found, first, second, radix, 1);
            snprintf(difference->name, sizeof difference->name, "%s%.*s%s%s%s", prefix, head,
                     field->name, row, field->name + head, column);
        }
    }
}

static void compare_memory(Differences *found, const Vm *a, const Vm *b)
{
    const Machine *machine = a->machine;
    for (uint64_t i = 0; i < machine->memory_words; i++) {
        if (a->memory[i] == b->memory[i])
            continue;
        Space space = machine->spaces[0];
        space.name = "internal";
        for (unsigned j = 0; j < machine->space_count; j++)
            if (i - machine->spaces[j].base < machine->spaces[j].words)
                space = machine->spaces[j];
        char address[NUMBER_SIZE];
        number_format(address, i - space.base, space.address_radix, space.address_digits);
        StateDifference *difference =
            add(found, a->memory[i], b->memory[i], space.radix, space.digits);
        snprintf(difference->name, sizeof difference->name, "%s:%s", space.name, address);
        difference->in_memory = true;
        difference->address = i;
    }
}

size_t state_compare(Vm *a, Vm *b, StateDifference *differences, size_t capacity)
{
    const Machine *machine = a->machine;
    Differences found = {.list = differences, .capacity = capacity};
    settle(a);
    settle(b);
    compare_fields(&found, a->state, b->state, "", machine->fields, machine->field_count,
                   machine->spaces[0].radix);
    compare_memory(&found, a, b);
    compare_fields(&found, &a->core, &b->core, "core.", state_core_fields, state_core_field_count,
                   10);
    return found.count;
}
