/* The register matrix as micros see it (manual, section 2). A move is right-justified. */
#ifndef CORELIFT_FRONTEND_B1900_EXEC_REGISTERS_H
#define CORELIFT_FRONTEND_B1900_EXEC_REGISTERS_H

#include "frontend/b1900/exec/exec.h"

/* X, Y, T and L are select 2 of the first four groups. */
HOT bool is_general(Reg reg)
{
    return (reg & ~(3u << 2)) == R_X;
}

/* Manual, figure 2-32. The pointer wraps, and nothing is erased. */
HOT void push(Cpu *cpu, uint32_t value)
{
    State *s = cpu->s;
    s->top = (s->top + 1) % STACK_WORDS;
    vm_store(cpu->vm, base_of(cpu->processor) + STACK + s->top, s->tas);
    s->tas = value;
}

HOT uint32_t pop(Cpu *cpu)
{
    State *s = cpu->s;
    uint32_t value = s->tas;
    s->tas = (uint32_t)cpu->memory[base_of(cpu->processor) + STACK + s->top];
    s->top = (s->top - 1) % STACK_WORDS;
    return value;
}

HOT void jump(Cpu *cpu, uint32_t address)
{
    cpu->a = address / WORD_BITS & A_MASK;
    cpu->clock += JUMP_CLOCKS;
}

HOT void branch_if(Cpu *cpu, bool condition, uint32_t distance)
{
    if (condition) {
        cpu->a = (cpu->a + distance) & A_MASK;
        cpu->clock += TAKEN_CLOCKS;
    }
}

HOT uint32_t read_register(Cpu *cpu, Reg reg, uint32_t micro)
{
    const State *s = cpu->s;
    if (is_general(reg))
        return s->general[reg >> 2];
    /* clang-format off */
    switch (reg) {
    case T_NIBBLES:  return get32(s->general[T], nibble_field(reg));
    case L_NIBBLES:  return get32(s->general[L], nibble_field(reg));
    case FB_NIBBLES: return get32(s->fb, nibble_field(reg));
    case R_CA:       return s->ca;
    case R_CB:       return s->cb;
    case R_CC:       return s->cc;
    case R_CD:       return s->cd;
    case R_BICN:     return box_bicn(s);
    case R_FLCN:     return box_flcn(s);
    case R_XYCN:     return box_xycn(s);
    case R_XYST:     return box_xyst(s);
    case R_A:        return cpu->a * WORD_BITS;
    case R_M:        return micro;
    case R_BR:       return s->br;
    case R_LR:       return s->lr;
    case R_FA:       return s->fa;
    case R_FB:       return s->fb;
    case R_FL:       return get32(s->fb, FB_FL);
    case R_TAS:      return pop(cpu);
    case R_CP:       return s->carry << CP_CYF.shift | s->mode;
    case R_SUM:      return box_sum(s);
    case R_DIFF:     return box_difference(s);
    case R_CMPX:     return ~s->general[X] & box_mask(s);
    case R_CMPY:     return ~s->general[Y] & box_mask(s);
    case R_MSKX:     return s->general[X] & box_mask(s);
    case R_MSKY:     return s->general[Y] & box_mask(s);
    case R_XANY:     return s->general[X] & s->general[Y] & box_mask(s);
    case R_XEOY:     return (s->general[X] ^ s->general[Y]) & box_mask(s);
    case R_XORY:     return (s->general[X] | s->general[Y]) & box_mask(s);
    case NULLS:      return 0;
    default:         break;
    }
    /* clang-format on */
    cpu_store(cpu);
    uint32_t value = b1900_read_rare(cpu->vm, reg);
    cpu_load(cpu);
    return value;
}

HOT void set_field(uint32_t *whole, Field field, uint32_t value)
{
    *whole = (uint32_t)with(*whole, field, value);
}

/* `value` has at most 24 bits. */
HOT void write_register(Cpu *cpu, Reg reg, uint32_t value)
{
    State *s = cpu->s;
    if (is_general(reg)) {
        s->general[reg >> 2] = value;
        return;
    }
    /* clang-format off */
    switch (reg) {
    case T_NIBBLES:  set_field(&s->general[T], nibble_field(reg), value); return;
    case L_NIBBLES:  set_field(&s->general[L], nibble_field(reg), value); return;
    case FB_NIBBLES: set_field(&s->fb, nibble_field(reg), value); return;
    case R_CA:       s->ca = value % 16; return;
    case R_CB:       s->cb = value % 16; return;
    case R_CD:       s->cd = value % 16; return;
    case R_A:        jump(cpu, value); return;
    case R_M:        cpu->pending = value & WORD_MASK; return;
    case R_BR:       s->br = value; s->span = find_span(s, master_of(cpu->vm)); return;
    case R_LR:       s->lr = value; s->span = find_span(s, master_of(cpu->vm)); return;
    case R_FA:       s->fa = value; return;
    case R_FB:       s->fb = value; return;
    case R_FL:       set_field(&s->fb, FB_FL, value); return;
    case R_TAS:      push(cpu, value); return;
    case R_CP:       s->mode = get32(value, CP_MODE); s->carry = get32(value, CP_CYF); return;
    case NULLS:      return;
    default:         break;
    }
    /* clang-format on */
    cpu_store(cpu);
    b1900_write_rare(cpu->vm, reg, value);
    cpu_load(cpu);
}

#endif
