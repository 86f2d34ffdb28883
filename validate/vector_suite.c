/* A suite with so many vectors for each operation, and some for each of its faults. They are taken
 * from generated programs. Each is run twice: first to see which of its steps are wanted, and then
 * to capture those. */
#include "devices/unit.h"
#include "validate/campaign.h"
#include "validate/vector.h"

#include <inttypes.h>
#include <stdlib.h>

enum {
    SCOUTED_STEPS = 300,
    MOST_FRUITLESS = 300,          /* programs in a row that add no case */
    MOST_FRUITLESS_FOR_ONE = 2000, /* the same, when one operation is wanted */
    MOST_FROM_A_PROGRAM = 2,
    FAULT_SHARE = 4, /* each fault of an operation gets a quarter as many cases */
    MISSES_A_CASE = 24
};

/* The cases of one operation that end in one way. */
typedef struct {
    uint64_t written, missed;
    uint64_t program, picked; /* the latest program to offer one, and how many it has */
} Kind;

typedef struct {
    const VectorRequest *request;
    Vm *vm;
    Trial trial;
    Kind *kinds;
    Map seen;
    FILE *out;
    VectorCounts *counts;
} Suite;

static Kind *kind_of(const Suite *suite, unsigned opcode, int interrupt)
{
    return &suite->kinds[opcode * (suite->vm->machine->interrupt_count + 1) +
                         (unsigned)(interrupt + 1)];
}

static uint64_t quota(const Suite *suite, unsigned opcode, int interrupt)
{
    const VectorRequest *request = suite->request;
    if (request->opcode >= 0 && opcode != (unsigned)request->opcode)
        return 0;
    return interrupt == NO_INTERRUPT ? request->count
                                     : (request->count + FAULT_SHARE - 1) / FAULT_SHARE;
}

static bool advance(Vm *vm, uint64_t step)
{
    return vm_run(vm, campaign_limits(vm, step - vm->core.steps)) == STOP_MAX_STEPS;
}

/* An interrupt from outside looks like a fault here, but is not in the vector. So a kind that keeps
 * being missed is given up. */
static void scout(Suite *suite, uint64_t seed, Kind *picks[SCOUTED_STEPS])
{
    Vm *vm = suite->vm;
    const Machine *machine = vm->machine;
    campaign_generate(vm, seed);
    for (bool going = true; going && vm->core.steps < SCOUTED_STEPS;) {
        uint64_t step = vm->core.steps, interrupts = vm->core.interrupts;
        Instruction next;
        machine->decode(vm, 0, machine->key(vm, 0), &next);
        going = advance(vm, step + 1);
        int interrupt = vm->core.interrupts == interrupts ? NO_INTERRUPT : trial_take_interrupt(vm);
        Kind *kind = kind_of(suite, next.opcode, interrupt);
        uint64_t wanted = quota(suite, next.opcode, interrupt);
        if (kind->program != seed)
            *kind = (Kind){.written = kind->written, .missed = kind->missed, .program = seed};
        if (kind->written + kind->picked < wanted && kind->picked < MOST_FROM_A_PROGRAM &&
            kind->missed / MISSES_A_CASE < wanted) {
            kind->picked++;
            picks[step] = kind;
        }
    }
}

/* Returns the kind to which it was added, or NULL. */
static Kind *add_case(Suite *suite, const Journal *used)
{
    const Machine *machine = suite->vm->machine;
    Vector vector;
    if (!vector_capture(&vector, &suite->trial, suite->vm, used, 1))
        return NULL;
    Kind *kind = kind_of(suite, vector.opcode, vector.interrupt);
    bool faults = vector.interrupt != NO_INTERRUPT;
    bool wanted = kind->written < quota(suite, vector.opcode, vector.interrupt) &&
                  vector_is_new(&vector, &suite->seen);
    if (wanted) {
        snprintf(vector.name, sizeof vector.name, "%s%s%s/%" PRIu64,
                 machine->opcode_names[vector.opcode], faults ? "/" : "",
                 faults ? machine->interrupt_names[vector.interrupt] : "", ++kind->written);
        vector_write(&vector, suite->out);
        suite->counts->written++;
        suite->counts->faults += faults;
    }
    vector_free(&vector);
    return wanted ? kind : NULL;
}

static bool use_program(Suite *suite, uint64_t seed)
{
    Kind *picks[SCOUTED_STEPS] = {0};
    Journal used = {.only_pages = true};
    bool begun = false, fruitful = false;
    scout(suite, seed, picks);
    for (uint64_t step = 0; step < SCOUTED_STEPS; step++) {
        if (!picks[step])
            continue;
        if (!begun) {
            campaign_generate(suite->vm, seed);
            if (!(begun = journal_open(&used, suite->vm)))
                break;
        }
        if (step && !advance(suite->vm, step))
            break;
        const Kind *added = add_case(suite, &used);
        picks[step]->missed += added != picks[step];
        fruitful |= added != NULL;
    }
    journal_close(&used, suite->vm);
    return fruitful;
}

static void list_shortfalls(const Suite *suite)
{
    const Machine *machine = suite->vm->machine;
    Buffer *text = &suite->counts->shortfalls;
    for (unsigned opcode = 0; opcode < machine->opcode_count; opcode++) {
        uint64_t written = 0;
        for (int cause = NO_INTERRUPT; cause < (int)machine->interrupt_count; cause++)
            written += kind_of(suite, opcode, cause)->written;
        suite->counts->operations += written != 0;
        if (written < quota(suite, opcode, NO_INTERRUPT))
            buffer_printf(text, "%s%s (%" PRIu64 ")", text->size ? ", " : "",
                          machine->opcode_names[opcode], written);
    }
}

bool vectors_generate(const Machine *machine, const VectorRequest *request, FILE *out,
                      VectorCounts *counts, Error *error)
{
    Suite suite = {.request = request, .out = out, .counts = counts};
    suite.kinds =
        calloc((size_t)machine->opcode_count * (machine->interrupt_count + 1), sizeof(Kind));
    bool ready = (suite.kinds || error_set(error, "out of memory")) &&
                 (suite.vm = vm_create(machine, ENGINE_INTERP, error)) &&
                 devices_create(suite.vm, NULL, error) && trial_open(&suite.trial, machine, error);
    if (ready && suite.kinds) {
        Random random = {request->seed};
        vm_confine(suite.vm);
        unsigned patience = request->opcode < 0 ? MOST_FRUITLESS : MOST_FRUITLESS_FOR_ONE;
        for (unsigned fruitless = 0; fruitless < patience;)
            fruitless = use_program(&suite, random_next(&random)) ? 0 : fruitless + 1;
        list_shortfalls(&suite);
    }
    trial_close(&suite.trial);
    if (suite.vm)
        devices_destroy(suite.vm);
    vm_destroy(suite.vm);
    map_clear(&suite.seen);
    free(suite.kinds);
    return ready;
}
