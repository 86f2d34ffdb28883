/* A machine's whole guest state, seen without knowing the machine: Machine.fields, Core and memory.
 * Device output is in Core, as a running digest; media are devices/unit.h's.
 *
 * Each function first calls Machine.settle, which is why none takes a const Vm. Two Vms must be of
 * the same Machine. */
#ifndef CORELIFT_RUNTIME_STATE_H
#define CORELIFT_RUNTIME_STATE_H

#include "runtime/vm.h"
#include "support/number.h"

enum {
    STATE_DIGEST_SIZE = 33
};

/* The report's `state`: 32 hex digits, the same on every host. */
void state_digest(Vm *vm, char digest[STATE_DIGEST_SIZE]);

typedef struct {
    char name[64]; /* "cpu[1].s", "core.steps", or a space and an address: "pp3:0100" */
    uint64_t values[2];
    char text[2][NUMBER_SIZE]; /* the values in the machine's radix; Core's counts in decimal */
    bool in_memory;
    uint64_t address; /* if so, the index into vm->memory */
} StateDifference;

/* Counts what differs, and describes the first `capacity`: fields, then memory, then Core. */
size_t state_compare(Vm *a, Vm *b, StateDifference *differences, size_t capacity);
/* Quicker, when that is all that is asked. */
bool state_equal(Vm *a, Vm *b);

/* Makes `to` the same guest as `from`. Its engine, statistics and devices stay its own. */
void state_copy(Vm *to, Vm *from);

/* For devices: adds a change to a medium to Core's digest of output, and calls
 * vm_note_side_effect(). */
void state_note_output(Vm *vm, uint64_t what, const void *bytes, size_t size);

/* Core, described as a Machine describes its state. */
extern const StateField state_core_fields[];
extern const unsigned state_core_field_count;

/* A field has count * repeat elements. `base` is vm->state, or &vm->core. */
uint64_t state_get(const void *base, const StateField *field, size_t element);
void state_set(void *base, const StateField *field, size_t element, uint64_t value);

#endif
