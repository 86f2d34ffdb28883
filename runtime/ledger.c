/* Both sides of the ledger: the IR that makes its entries, and the posting of them to the Vm. */
#include "runtime/ledger.h"

#include "runtime/lift.h"

void ledger_post_interrupts(Vm *vm)
{
    Ledger *ledger = vm->ledger;
    vm->core.interrupt_digest = ledger->interrupt_digest;
    for (unsigned word = 0; word < VM_MAX_INTERRUPTS / 64; word++) {
        for (; ledger->causes[word]; ledger->causes[word] &= ledger->causes[word] - 1) {
            unsigned cause = 64 * word + (unsigned)__builtin_ctzll(ledger->causes[word]);
            vm->core.interrupts += ledger->interrupts[cause];
            vm->statistics.interrupts[cause] += ledger->interrupts[cause];
            ledger->interrupts[cause] = 0;
        }
    }
}

/* The register for a member of the ledger, or for an element of one that is an array. */
static IrRegister entry(const Lifter *lifter, size_t member, size_t element)
{
    size_t offset = ledger_offset(lifter->vm->machine) + member + element * sizeof(uint64_t);
    return (IrRegister){(uint32_t)offset, sizeof(uint64_t), 64};
}

bool lift_is_observed(const Lifter *lifter)
{
    return lifter->vm->tally || lifter->vm->traps;
}

Value lift_now(Lifter *lifter)
{
    Ir *ir = lifter->ir;
    Value horizon = ir_get(ir, entry(lifter, offsetof(Ledger, horizon), 0));
    /* The constant is added last, so that two times in a block are seen to differ by a constant. */
    IrSum cycles = ir_split(ir, ir_cycles(ir));
    Value start = ir_sub(ir, horizon, ir_meter(ir));
    return ir_addi(ir, ir_add(ir, start, cycles.base), (uint64_t)cycles.offset);
}

Value lift_device_status(Lifter *lifter)
{
    return ir_get(lifter->ir, entry(lifter, offsetof(Ledger, device_status), 0));
}

/* Does as random_mix() does. */
static Value mixed(Ir *ir, Value x)
{
    x = ir_muli(ir, ir_xor(ir, x, ir_shri(ir, x, 30)), UINT64_C(0xBF58476D1CE4E5B9));
    x = ir_muli(ir, ir_xor(ir, x, ir_shri(ir, x, 27)), UINT64_C(0x94D049BB133111EB));
    return ir_xor(ir, x, ir_shri(ir, x, 31));
}

void lift_note_interrupt(Lifter *lifter, unsigned cause)
{
    Ir *ir = lifter->ir;
    IrRegister digest = entry(lifter, offsetof(Ledger, interrupt_digest), 0);
    IrRegister count = entry(lifter, offsetof(Ledger, interrupts), cause);
    IrRegister causes = entry(lifter, offsetof(Ledger, causes), cause / 64);
    ir_decline_unless(ir, !lift_is_observed(lifter));
    Value when = mixed(ir, ir_add(ir, ir_get(ir, digest), lift_now(lifter)));
    Value what = ir_addi(ir, ir_muli(ir, lift_processor(lifter), VM_MAX_INTERRUPTS), cause);
    ir_set(ir, digest, mixed(ir, ir_add(ir, when, what)));
    ir_set(ir, count, ir_addi(ir, ir_get(ir, count), 1));
    ir_set(ir, causes, ir_ori(ir, ir_get(ir, causes), UINT64_C(1) << cause % 64));
}
