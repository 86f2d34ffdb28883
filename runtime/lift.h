/* What a front end's lifter works with. Machine.lift translates the one operation at a key, with
 * the builders of ir/build.h: it reads its code with lift_fetch(), does what the interpreter would,
 * charges the same cycles, and ends with one of lift_next(), lift_branch() and lift_jump(). Or it
 * calls ir_decline(), as it must for anything that needs the runtime: moving data to or from a
 * device, scheduling an event, starting or stopping a processor.
 *
 * The runtime strings operations into blocks and blocks into regions. It lifts a block only when
 * the machine is about to run it, so the builder's samples are real. Where a guard keeps failing
 * it splits the block there, and lifts another version of the operation from the new sample.
 *
 * A lifter keeps nothing between calls, and reads the state only through the IR or lift_setup(). */
#ifndef CORELIFT_RUNTIME_LIFT_H
#define CORELIFT_RUNTIME_LIFT_H

#include "ir/idioms.h"
#include "runtime/vm.h"

struct Lifter {
    Ir *ir;
    const Vm *vm;
    /* The processor whose registers and memory to name. Others that are like it may run the block,
     * so an operation that cares which it is must ask lift_processor(). */
    unsigned cpu;
    struct Lifting *progress;
};

/* The register for a member of the state: LIFT_REGISTER(State, cpu[lifter->cpu].s, 15). */
#define LIFT_REGISTER(type, member, width)                                                         \
    ((IrRegister){(uint32_t)offsetof(type, member), sizeof STATE_MEMBER(type, member), width})

/* Fetches a word of code. The result is normally a constant, and the word is marked, so that the
 * translation is used only while the word holds that. Once the program has shown that it patches
 * the word, the result is a load instead. So ir_pin() the fields that choose the operation, and
 * leave addresses and operands as values: patching those is then free. */
Value lift_fetch(Lifter *lifter, uint64_t address);
/* Where a word of code really is. Movable code is lifted a second time, as if it lay elsewhere. */
uint64_t lift_true_address(const Lifter *lifter, uint64_t address);
/* Does the same for data that seldom changes. A word that has changed even once is loaded. */
Value lift_fetch_steady(Lifter *lifter, uint64_t address);
/* And this for a descriptor at a fixed address. Once the program has changed a few, the others are
 * guarded and not marked, so that a change discards nothing. */
Value lift_fetch_descriptor(Lifter *lifter, uint64_t address);
/* Whether a store that changes a word just fetched is sure to fail its guard. That the word's value
 * is a constant does not say so: a guard may have pinned it. */
bool lift_is_marked(const Lifter *lifter, uint64_t address);

/* The address of a word of the code that is being lifted, for an operation that stores or tests it.
 * That is a constant unless the translation is to hold wherever the code lies. */
Value lift_code_address(Lifter *lifter, uint64_t address);
/* Whether that is so. */
bool lift_is_movable(const Lifter *lifter);
/* Says that the operation's translation holds only at this address, though its IR may not show it.
 */
void lift_fix_in_place(Lifter *lifter);

/* The value of Machine.job_mask's field, which is `job` in the operation's key. That is a constant
 * unless the translation is to hold for any job. */
Value lift_job(Lifter *lifter, uint64_t job);

/* The number of the processor that is running the block. */
Value lift_processor(Lifter *lifter);
void lift_require_first_processor(Lifter *lifter);
/* Where each processor has words of its own: the address of one, at `base` + `offset`, that they
 * all have in common. */
Value lift_common_address(Lifter *lifter, Value offset, uint64_t base);

/* Whether the program has yet to show that it changes descriptors. After that, load those of which
 * little is gained by knowing the value, such as an array's. */
bool lift_trusts_data(const Lifter *lifter);
/* Whether so much has been lifted that one version which always holds is better than two quick
 * ones. */
bool lift_is_in_large_program(const Lifter *lifter);

/* Whether a guard with this reason is what has just failed in another version of the block. A
 * lifter may then guess boldly at first, and make code for the general case if it was wrong. */
bool lift_has_failed(const Lifter *lifter, const char *reason);

/* Reads a part of the state that only a setting can change, and so needs no guard. */
uint64_t lift_setup(Lifter *lifter, IrRegister reg);

/* Whether a profile or a debugger is watching. They see only those interrupts, and changes between
 * normal and control state, that are interpreted. */
bool lift_is_observed(const Lifter *lifter);
/* The processor's cycle, with all that this operation has charged so far. */
Value lift_now(Lifter *lifter);
/* Does as vm_note_interrupt() does at lift_now(). It declines if lift_is_observed(). */
void lift_note_interrupt(Lifter *lifter, unsigned cause);
/* What Machine.device_status gives. */
Value lift_device_status(Lifter *lifter);

/* Guesses that a flag, which is 0 or 1, stays as it is in the sample, and returns it as a constant.
 * If that soon proves wrong, the block is not split but lifted again, and the flag is then returned
 * as it is. So write code that serves for both cases. The reason must be one that only guesses
 * give.
 */
Value lift_guess(Lifter *lifter, Value flag, const char *reason);

/* The operation goes on to a known key, in sequence or not. */
void lift_next(Lifter *lifter, uint64_t key);
/* It goes to `taken` if `condition` is not 0, and else to `otherwise`. */
void lift_branch(Lifter *lifter, Value condition, uint64_t taken, uint64_t otherwise);
/* It goes to a computed key, as a return does. */
void lift_jump(Lifter *lifter, Value key);

#endif
