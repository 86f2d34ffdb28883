/* The guest's registers that stay in host registers from block to block, and from one quick region
 * to the next. */
#include "backend/x86_64/emit.h"
#include "ir/region/region.h"

static X86Register home_of(unsigned pin)
{
    return (X86Register)(R15 - pin);
}

X86Register pinned_home(const Emitter *emitter, IrRegister reg)
{
    const IrRegister *pinned = emitter->plan->pinned;
    for (unsigned i = 0; i < emitter->pinned_count; i++)
        if (pinned[i].offset == reg.offset && pinned[i].size == reg.size)
            return home_of(i);
    return NOT_PINNED;
}

bool pinned_overlaps(const Emitter *emitter, IrRegister reg)
{
    for (unsigned i = 0; i < emitter->pinned_count; i++)
        if (ir_registers_overlap(emitter->plan->pinned[i], reg))
            return true;
    return false;
}

/* Pinned registers are written last, in any order, and then the block's exit is chosen. */
static bool outlives_change(const Emitter *emitter, const IrBlock *block, Value value)
{
    Test test = test_for(emitter, block->selector);
    bool is_changed = false;
    bool is_needed =
        value.id == block->selector.id || value.id == test.left.id || value.id == test.right.id;
    for (const IrSet *set = block->sets; set < block->sets + block->set_count; set++) {
        is_changed |= ir_registers_overlap(set->reg, instruction_of(emitter, value)->reg);
        is_needed |= set->value.id == value.id && pinned_overlaps(emitter, set->reg);
    }
    return is_changed && is_needed;
}

bool pinned_needs_copy(const Emitter *emitter, Value value)
{
    for (unsigned i = 0; i < emitter->part_count; i++)
        if (outlives_change(emitter, &emitter->parts[i], value))
            return true;
    return false;
}

static void load(Emitter *emitter, unsigned pin)
{
    IrRegister reg = emitter->plan->pinned[pin];
    x86_load(&emitter->code, home_of(pin), state_at(emitter, reg), reg.size);
}

void pinned_load_all(Emitter *emitter)
{
    for (unsigned i = 0; i < emitter->pinned_count; i++)
        load(emitter, i);
}

void pinned_store_all(Emitter *emitter)
{
    for (unsigned i = 0; i < emitter->pinned_count; i++) {
        IrRegister reg = emitter->plan->pinned[i];
        x86_store(&emitter->code, state_at(emitter, reg), x86_register(home_of(i)), reg.size);
    }
}

/* A write to only a part of a pinned register, or to more than it, is made in the state. */
static void commit_through_state(Emitter *emitter, IrRegister reg, X86Operand value)
{
    pinned_store_all(emitter);
    x86_store(&emitter->code, state_at(emitter, reg), value, reg.size);
    pinned_load_all(emitter);
}

void pinned_commit(Emitter *emitter)
{
    const IrBlock *block = emitter->block;
    for (const IrSet *set = block->sets; set < block->sets + block->set_count; set++) {
        X86Operand value = emitter->homes[set->value.id];
        X86Register home = pinned_home(emitter, set->reg);
        if (home == NOT_PINNED) {
            if (pinned_overlaps(emitter, set->reg))
                commit_through_state(emitter, set->reg, value);
        } else if (value.kind == X86_NUMBER && !value.number) {
            x86_clear(&emitter->code, home);
        } else {
            x86_load(&emitter->code, home, value, set->reg.size);
        }
    }
}
