/* References to anything but plain storage: the registers, the bounds (RM, "Address Monitoring")
 * and words with injected errors (CE, section 9). */
#include "frontend/ibm7030/exec/ecc.h"
#include "frontend/ibm7030/exec/exec.h"

void ibm7030_review(Cpu *cpu)
{
    const State *s = cpu->s;
    Window window = window_at(s->enabled || cpu->subject ? s->bounds : 0, s->words, s->ic / 2);
    cpu->first = window.first;
    cpu->plain = is_checking(s) ? 0 : window.end - window.first;
}

bool ibm7030_monitor(Cpu *cpu, uint32_t address, Indicator alarm)
{
    const State *s = cpu->s;
    bool inside = address >= get(s->bounds, BOUND_LOWER) && address < get(s->bounds, BOUND_UPPER);
    bool guarded = address < FIRST_STORAGE ? address >= WORD_TIME && address <= WORD_BOUNDS
                                           : inside != get(s->bounds, BOUND_OUTSIDE);
    if (!guarded || !(s->enabled || cpu->subject))
        return true;
    turn_on(cpu, alarm);
    return !(s->mask & BIT(alarm));
}

static Field fault_field(uint32_t address)
{
    return (Field){address % 8 * 8, 8};
}

uint8_t ibm7030_fault(const Vm *vm, uint32_t address)
{
    if (!((const State *)vm->state)->faults)
        return 0;
    return (uint8_t)get(vm->memory[CHECK_BASE + address / 8], fault_field(address));
}

void ibm7030_set_fault(Vm *vm, uint32_t address, uint8_t wrong)
{
    uint8_t old = ibm7030_fault(vm, address);
    uint32_t place = CHECK_BASE + address / 8;
    if (old == wrong)
        return;
    ((State *)vm->state)->faults += (uint32_t)(!old - !wrong);
    vm_store(vm, place, with(vm->memory[place], fault_field(address), wrong));
}

bool ibm7030_may_store(Cpu *cpu, uint32_t address)
{
    if (address >= cpu->s->words || address == WORD_TIME)
        return turn_on(cpu, IND_AD);
    return ibm7030_monitor(cpu, address, IND_DS);
}

bool ibm7030_read(Cpu *cpu, uint32_t address, Indicator alarm, uint64_t *word)
{
    const State *s = cpu->s;
    if (address >= s->words || (alarm == IND_IF && address < FIRST_STORAGE))
        return turn_on(cpu, IND_AD);
    if (alarm == IND_DS ? !ibm7030_may_store(cpu, address) : !ibm7030_monitor(cpu, address, alarm))
        return false;
    if (address < FIRST_STORAGE) {
        *word = ibm7030_register(cpu->vm, address);
        return true;
    }
    uint8_t wrong = ibm7030_fault(cpu->vm, address);
    *word = cpu->vm->memory[address];
    return !wrong || ibm7030_correct(word, ibm7030_check_bits(*word) ^ wrong) ||
           (get(s->bounds, INJECT_ON) && get(s->bounds, INJECT_QUIET)) || turn_on(cpu, IND_MK);
}

void ibm7030_write(Cpu *cpu, uint32_t address, uint64_t word)
{
    State *s = cpu->s;
    if (address < FIRST_STORAGE) {
        ibm7030_set_register(s, address, word);
        if (address == WORD_BOUNDS)
            ibm7030_review(cpu);
        return;
    }
    vm_store(cpu->vm, address, word);
    if (is_checking(s)) {
        ibm7030_set_fault(cpu->vm, address,
                          get(s->bounds, INJECT_ON) ? (uint8_t)get(s->bounds, INJECT_CHECKS) : 0);
        ibm7030_review(cpu);
    }
}
