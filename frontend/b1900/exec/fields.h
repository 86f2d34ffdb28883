/* Fields of memory: the common case of an access, counting along them, and bias. */
#ifndef CORELIFT_FRONTEND_B1900_EXEC_FIELDS_H
#define CORELIFT_FRONTEND_B1900_EXEC_FIELDS_H

#include "frontend/b1900/exec/registers.h"

/* A count of 0 stands for CPL. */
HOT uint32_t count_of(const State *s, uint32_t micro)
{
    return get(micro, F_COUNT) ? get32(micro, F_COUNT) : box_length(s);
}

/* FL wraps going up, but stops at 0 going down. */
HOT void count(State *s, uint32_t variant, uint32_t by)
{
    s->fa = (s->fa + (uint32_t)fa_direction(variant) * by) & ALL;
    if (fl_direction(variant) < 0)
        s->fb -= least(get32(s->fb, FB_FL), by);
    else if (fl_direction(variant) > 0)
        set_field(&s->fb, FB_FL, s->fb + by);
}

/* The defined field operations (manual, section 3). A reverse field ends just below FA. */
HOT void access_memory(Cpu *cpu, Access access, uint32_t micro, uint32_t width)
{
    State *s = cpu->s;
    uint32_t *general = &s->general[get(micro, F_GENERAL)];
    bool reverse = get(micro, F_REVERSE);
    uint32_t start = reverse ? s->fa - width : s->fa, old;
    cpu->clock += words_touched(s->fa, least(width, WIDTH), reverse);
    if (UNLIKELY(s->fa - s->br >= s->span || width > WIDTH || start > ALL)) {
        b1900_note_access(cpu->vm, access, (cpu->a - 1) & A_MASK);
        old = b1900_access(cpu->vm, access, width, reverse, *general);
    } else {
        uint32_t first = MEMORY + start / WORD_BITS, end = start % WORD_BITS + width;
        const uint64_t *word = cpu->memory + first;
        uint64_t bits = word[0] << 2 * WORD_BITS | word[1] << WORD_BITS | word[2];
        old = (uint32_t)(bits >> (3 * WORD_BITS - end)) & low_mask(width);
        if (access & ACCESS_WRITE) {
            bits ^= (uint64_t)(old ^ (*general & low_mask(width))) << (3 * WORD_BITS - end);
            for (uint32_t i = 0; i * WORD_BITS < end; i++)
                vm_store(cpu->vm, first + i, bits >> (2 - i) * WORD_BITS & WORD_MASK);
        }
    }
    if (access & ACCESS_READ)
        *general = old;
}

HOT void read_or_write(Cpu *cpu, uint32_t micro)
{
    uint32_t width = count_of(cpu->s, micro);
    if (get(micro, F_WRITE)) {
        cpu->clock += WRITE_CLOCKS;
        access_memory(cpu, ACCESS_WRITE, micro, width);
    } else {
        access_memory(cpu, ACCESS_READ, micro, width);
    }
    if (get(micro, F_COUNTING))
        count(cpu->s, get32(micro, F_COUNTING), least(width, WIDTH));
}

HOT void bias(Cpu *cpu, uint32_t micro)
{
    State *s = cpu->s;
    uint32_t variant = get32(micro, F_BIAS), length = get32(s->mode, CP_CPL);
    uint32_t fl = least(get32(s->fb, FB_FL), WIDTH),
             sfl = least(get32(s->pad[PAD_B], FB_FL), WIDTH);
    length = variant == BIAS_UNIT  ? get32(s->fb, FB_FU)
             : variant == BIAS_F   ? fl
             : variant == BIAS_S   ? sfl
             : variant == BIAS_FS  ? least(fl, sfl)
             : variant == BIAS_FCP ? least(fl, length)
                                   : length;
    bool decimal = get(variant == BIAS_S ? s->pad[PAD_B] : s->fb, FB_FU) == 4;
    s->mode = length | (uint32_t)placed(CP_DECIMAL, decimal);
    branch_if(cpu, get(micro, F_TEST) && length, 1);
}

#endif
