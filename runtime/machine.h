/* What a machine tells the rest of Corelift about itself. Each front end defines one constant
 * Machine a model; frontend/machines.c lists them.
 *
 * A running machine is one array of memory words and one small pointer-free struct of the front
 * end's (registers, channels, set-up), both owned by the Vm.
 *
 * A key is a number below 2^55 that holds the program counter and whichever flags the lifter wants
 * to know as constants. Translated code does not keep those in the state as it runs; the runtime
 * calls set_key() when it returns. */
#ifndef CORELIFT_RUNTIME_MACHINE_H
#define CORELIFT_RUNTIME_MACHINE_H

#include "ir/ir.h"
#include "support/buffer.h"
#include "support/error.h"

typedef struct Vm Vm;
typedef struct Lifter Lifter;
struct Random;   /* support/random.h */
struct RunAhead; /* runtime/run_ahead.h */
struct UnitInfo; /* devices/unit.h */
struct Syntax;   /* frontend/asm/syntax.h */

/* A named window on the memory array. Words outside every space are the front end's own, for
 * tables that translated code must index. */
typedef struct {
    const char *name;
    uint64_t base, words;
    unsigned bits;          /* of a word */
    unsigned radix, digits; /* how a word is written */
    unsigned address_radix, address_digits;
} Space;

/* A register as images, vectors and reports name it. */
typedef struct {
    const char *name;
    unsigned bits;
    unsigned radix, digits;
} RegisterInfo;

/* An unsigned integer (or bool) member of the state, or an array of them, perhaps repeated in an
 * array of structs. Snapshots, digests and comparisons see the state through these alone, so they
 * must cover all of it. Snapshots store the names: renaming a field needs a migration. */
typedef struct {
    const char *name;
    size_t offset, size, count; /* `count` adjacent integers of `size` bytes */
    size_t repeat, stride;
    unsigned bits; /* a snapshot that holds a wider value is refused */
    /* The last so many integers count in a digest only if they are not zero. So a machine can gain
     * state, and a run that does not use it keeps its digest. */
    size_t optional;
    /* It never counts in a digest. That suits a register that operations set in passing, and that
     * matters only to a program that copies it somewhere else. */
    bool incidental;
} StateField;

#define STATE_MEMBER(type, member) (((type *)0)->member)
/* clang-format off */
#define STATE_PART(type, member) {offsetof(type, member), sizeof STATE_MEMBER(type, member), 0}
/* STATE_FIELD(State, pending, 48), STATE_ARRAY(State, result, 48) for an array of integers, and
 * STATE_EACH(State, cpu, s, 15) for cpu[0].s, cpu[1].s...; STATE_EACH_ARRAY if `s` is an array.
 * The width in bits may be followed by `.optional = N`. */
#define STATE_FIELD(type, member, ...) \
    {#member, offsetof(type, member), sizeof STATE_MEMBER(type, member), 1, 1, 0, .bits = __VA_ARGS__}
#define STATE_LENGTH(type, array) \
    (sizeof STATE_MEMBER(type, array) / sizeof STATE_MEMBER(type, array)[0])
#define STATE_ARRAY(type, member, ...) \
    {#member, offsetof(type, member), sizeof STATE_MEMBER(type, member)[0], \
     STATE_LENGTH(type, member), 1, 0, .bits = __VA_ARGS__}
/* NOLINTBEGIN(bugprone-macro-parentheses): member designators cannot be parenthesised */
#define STATE_EACH(type, array, member, ...) \
    {#array "." #member, offsetof(type, array[0].member), \
     sizeof STATE_MEMBER(type, array[0].member), 1, \
     STATE_LENGTH(type, array), sizeof STATE_MEMBER(type, array)[0], .bits = __VA_ARGS__}
#define STATE_EACH_ARRAY(type, array, member, ...) \
    {#array "." #member, offsetof(type, array[0].member), \
     sizeof STATE_MEMBER(type, array[0].member)[0], STATE_LENGTH(type, array[0].member), \
     STATE_LENGTH(type, array), sizeof STATE_MEMBER(type, array)[0], .bits = __VA_ARGS__}
/* NOLINTEND(bugprone-macro-parentheses) */
/* clang-format on */

/* Something a .conf file may set, such as the memory size or a panel switch. */
typedef struct {
    const char *name;
    const char *description;
    uint64_t initial, minimum, maximum; /* 0 and 1 for a switch */
    unsigned radix;                     /* in which it is written; 0 means 10 */
} Setting;

/* One of the operator's buttons. Every machine has `load`, `halt` and `start` (session/order.c); a
 * machine's own `halt` or `start` is pressed as well. */
typedef struct {
    const char *name;
    const char *description;
    void (*press)(Vm *vm); /* between operations, as an event is */
} Button;

/* How an operation may pass control on. */
typedef enum {
    FLOW_NEXT,   /* to the next operation, short of an interrupt or an implicit call */
    FLOW_BRANCH, /* perhaps elsewhere */
    FLOW_CALL,   /* if it goes elsewhere, that is a subroutine that will return to the next */
    FLOW_JUMP,   /* a branch that programs also use to return, by giving it its target */
    FLOW_RETURN  /* from a subroutine or an interrupt */
} Flow;

typedef struct {
    unsigned space;    /* index into Machine.spaces */
    uint64_t address;  /* of its first word, within that space */
    unsigned position; /* syllable or half within that word */
    unsigned words;    /* how many words it touches */
    unsigned opcode;   /* index into Machine.opcode_names */
    Flow flow;
    uint64_t next;          /* the key of the operation that follows it in memory */
    char code[40];          /* its bits, in the machine's radix */
    char text[96];          /* as the assembler reads it */
    uint32_t segment_place; /* 0 from a decoder: see runtime/counting/segments.h */
} Instruction;

/* Processors that can use one another's translations: see runtime/jit/seat.h. */
typedef struct {
    unsigned count; /* They come in groups of so many. */
    /* If not 0, each has so many words of its own, just after those of the one before. Its code
     * lies there, and two of Machine.busiest must be left empty. */
    uint64_t own_words;
    /* Exchanges all the registers of two processors that lifted code uses. */
    void (*exchange)(Vm *vm, unsigned one, unsigned other);
} Alike;

typedef struct Machine {
    const char *name, *description;
    uint64_t cycles_per_second;
    unsigned timing_version; /* raised whenever a cost changes */
    /* Why a count of cycles is only an estimate of the machine's time; NULL if every cost is known.
     */
    const char *timing_estimate;
    /* Roughly what the interpreter takes for a step, on the host of docs/performance.md. The engine
     * weighs the cost of translating against it. */
    unsigned step_nanoseconds;

    uint64_t memory_words;
    /* The last so many count in a digest only as far as the last that is not zero. So a machine
     * can gain memory, and a run that does not use it keeps its digest. */
    uint64_t optional_words;
    unsigned word_bits;  /* of the widest word */
    const Space *spaces; /* the first is the default, where the first processor's code lies */
    unsigned space_count;

    size_t state_size;
    const StateField *fields;
    unsigned field_count;

    unsigned processor_count;
    /* Optional: how many of them the settings have fitted. The rest never run, and are not shown.
     */
    unsigned (*fitted_processors)(const Vm *vm);
    uint64_t quantum; /* cycles that one processor runs before another has its turn */
    const RegisterInfo *registers;
    unsigned register_count;
    const char *const *opcode_names;
    unsigned opcode_count;
    const char *const *interrupt_names; /* the causes passed to vm_note_interrupt() */
    unsigned interrupt_count;
    const char *const *guard_names; /* the reasons that its lifter gives; NULL ends the list */
    const Setting *settings;
    unsigned setting_count;
    const Button *buttons;
    unsigned button_count;
    const struct UnitInfo *units;
    unsigned unit_count;
    const struct Syntax *syntax;
    const IrHelper *helpers;
    unsigned helper_count;
    const IrTable *tables;
    unsigned table_count;
    bool uses_host_reals; /* Its lifter makes the operations of ir/reals.h. */

    /* Power on. State and memory are zero, and the first processor is running. */
    void (*reset)(Vm *vm);
    /* Applies a setting, whose value is in range. Called after reset, before any program loads. */
    bool (*configure)(Vm *vm, unsigned setting, uint64_t value, Error *error);
    /* Optional: called once a program's words and registers are in place, before the first step. */
    void (*start)(Vm *vm);
    /* Presses the load button. */
    bool (*boot)(Vm *vm, unsigned unit, Error *error);
    /* Optional: makes the image of a medium from which that button starts the program in memory. */
    bool (*boot_medium)(const Vm *vm, Buffer *image, Error *error);

    uint64_t (*get_register)(const Vm *vm, unsigned cpu, unsigned index);
    void (*set_register)(Vm *vm, unsigned cpu, unsigned index, uint64_t value);
    /* Optional: gives a fixed value to state that no operation can read (an empty register), so
     * that translated code need not keep it. Called before the state is looked at. */
    void (*settle)(Vm *vm);
    /* Optional, for registers that are also memory words. The words hold them between runs and the
     * state during one, so vm_run() calls this to copy them as it begins and as it ends. */
    void (*mirror)(Vm *vm, bool begins);
    /* Optional: refuses a loaded state that its fields' widths allow but that is not safe to run.
     */
    bool (*check_state)(const Vm *vm, Error *error);

    /* Runs whole operations while the processor's cycles are below vm->deadline, and returns how
     * many. Each costs at least one cycle. An interrupt that an operation raises or allows is taken
     * as part of it. */
    uint64_t (*interpret)(Vm *vm, unsigned cpu);
    /* Optional: the same, and it keeps the tally too. See runtime/counting/in_line.h. */
    uint64_t (*interpret_counting)(Vm *vm, unsigned cpu);
    /* An event has come due. Every processor is between operations, so take interrupts here. */
    void (*event)(Vm *vm, unsigned event);
    /* Optional: the operator has typed a line on a unit, or changed its medium. */
    void (*attention)(Vm *vm, unsigned unit);
    /* Optional, for lift_device_status(): a word that describes the devices, and that only an event
     * or the operator can change. */
    uint64_t (*device_status)(const Vm *vm);
    /* Optional: replaces the turns of `quantum` cycles. See runtime/run_ahead.h. */
    const struct RunAhead *run_ahead;

    /* Optional: adds to the message of a stop what the operator should know, such as who is hung.
     */
    void (*explain)(const Vm *vm, char *text, size_t size);
    /* Optional, for a machine that has no halt. It is idle, and no event is due. If that is how its
     * programs end, this says so in words; otherwise it gives NULL. */
    const char *(*ending)(const Vm *vm);

    /* Optional: whether a processor is in control state. No lifted operation may change that if
     * lift_is_observed(). */
    bool (*in_control)(const Vm *vm, unsigned cpu);
    /* An interrupt that is taken in control state saves nothing, so its handler takes the place of
     * the one that was running. */
    bool handlers_take_turns;
    /* Says what a word of a space is, for the debugger: a descriptor, a number, characters. */
    void (*describe)(unsigned space, uint64_t word, Buffer *text);

    uint64_t (*key)(const Vm *vm, unsigned cpu);
    void (*set_key)(Vm *vm, unsigned cpu, uint64_t key);
    /* The bits of a key that say which operation it is. They include its lowest, and lie below
     * bit 32. */
    uint64_t place_mask;
    /* Those that only tell the lifter what it may assume. They are kept out of the guest's state,
     * so that a change to them alters no snapshot. */
    uint64_t hint_mask;
    /* The key of the first operation in a word, for listings. */
    uint64_t (*key_at)(const Vm *vm, unsigned cpu, uint64_t address);
    /* Optional, for a machine whose code can run at any address (runtime/jit/movable.h): the index
     * in memory of the word that a key lies in. It is UINT64_MAX near the ends of memory, and
     * wherever else the lifter would decide anything by that address. */
    uint64_t (*movable_word)(const Vm *vm, unsigned cpu, uint64_t key);
    uint64_t key_per_word; /* What is added to a key when its code moves up by one word. */
    /* Optional: about how many times as long movable code takes as ordinary code, if that is much.
     */
    unsigned movable_slowness;
    /* Optional: the bits of a key, at most 16 and adjacent, that say where the running job's data
     * lie (lift_job()). A key with any bit of `jobless_mask` has none of them. */
    uint64_t job_mask, jobless_mask;
    /* Describes the operation at a key. Reads memory, changes nothing, and takes any key. */
    void (*decode)(const Vm *vm, unsigned cpu, uint64_t key, Instruction *instruction);
    /* Lifts the operation at a key: see runtime/lift.h. */
    void (*lift)(Lifter *lifter, uint64_t key);
    /* Optional: the first processor's registers that lifted code uses most, as STATE_PARTs. Quick
     * code keeps them in host registers. Each further processor's lie so many bytes further on. */
    IrRegister busiest[IR_BUSIEST_REGISTERS];
    size_t processor_stride;
    Alike alike; /* Optional. */

    /* Sets up a freshly reset machine with a generated program, for `validate --random`. */
    void (*generate)(Vm *vm, struct Random *random);
    uint64_t generated_words; /* such a program can touch only so many words; 0 means all */
    /* Nor does it touch these, which lie among them. */
    struct {
        uint64_t first, count;
    } generated_gap;
} Machine;

#endif
