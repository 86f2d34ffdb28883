/* Vector mode. */
#include "frontend/b7700/exec/exec.h"

#include <stdlib.h>

static void leave(Exec *e)
{
    e->cpu->mode = MODE_PRIMARY;
    e->alert = true;
}

static Word pop_pointer(Exec *e, Word forbidden)
{
    Word descriptor = pop(e).high;
    require(e, tag_of(descriptor) == TAG_DESCRIPTOR && get(descriptor, SIZE) <= SIZE_DOUBLE &&
                   !(descriptor & forbidden));
    require_present(e, descriptor);
    return descriptor;
}

void b7700_exec_vector(Exec *e, Op op, Word n)
{
    (void)n;
    Cpu *cpu = e->cpu;
    Word pointers[3];
    int64_t increments[3];
    pointers[2] = pop_pointer(e, 0);
    int64_t length = pointers[2] & SEGMENTED ? integer_of(e, pop(e)) : ADDRESS_MASK;
    require_writable(e, pointers[0] = pop_pointer(e, SEGMENTED));
    pointers[1] = pop_pointer(e, SEGMENTED);
    for (unsigned i = 2; i < 5; i++)
        increments[i % 3] = llabs(integer_of(e, pop(e))); /* bits 19:20 hold no sign */
    for (unsigned i = 0; i < 3; i++) {
        cpu->pointer[i] = element_address(pointers[i]);
        cpu->increment[i] = increments[i] & ADDRESS_MASK;
    }
    for (unsigned i = 0; i < PAIRS; i++)
        cpu->pair[i] = PAIR_OF_VECTOR;
    cpu->length = length < 0 ? 0 : length & ADDRESS_MASK;
    cpu->pc = whole_word(cpu->pc);
    if (op == OP_VMOS && !cpu->length)
        cpu->pc = whole_word(cpu->pc + 1);
    else
        cpu->mode = (op == OP_VMOS ? MODE_ONE_WORD : MODE_WORDS) |
                    (pointers[2] & SEGMENTED ? MODE_COUNTED : 0);
}

void b7700_end_vector_word(Exec *e)
{
    Cpu *cpu = e->cpu;
    if ((cpu->length = (cpu->length - 1) & ADDRESS_MASK))
        cpu->pc = e->pc & ~7u;
    else
        leave(e);
}

void b7700_exec_repeat(Exec *e, Op op, Word n)
{
    if (op == OP_VEBR && e->cpu->length) {
        e->cpu->length--;
        return;
    }
    if (op == OP_VEBR)
        branch(e, n);
    leave(e);
}

static void store_item(Exec *e, uint32_t address, Item item, bool wide)
{
    if (load(e, address) & PROTECTED || (wide && load(e, address + 1) & PROTECTED))
        fault(e, MEMORY_PROTECT);
    if (!wide && is_double(item.high))
        item.high = unless_fault(e, b7700_single(b7700_number(item), false, true));
    if (wide)
        store(e, address + 1, TAGGED(TAG_DOUBLE) | item.low);
    store(e, address, (wide ? TAGGED(TAG_DOUBLE) : 0) | item.high);
}

void b7700_exec_scalar(Exec *e, Op op, Word n)
{
    uint32_t address = couple_address(e->cpu, (unsigned)n);
    if (op == OP_STOR) {
        Item item = pop_operand(e);
        store_item(e, address, item, is_double(peek(e, address)));
        return;
    }
    Word word = load(e, address);
    if (word & PROTECTED)
        fault(e, MEMORY_PROTECT);
    require(e, is_operand(word));
    push_item(e, (Item){word, is_double(word) ? load(e, address + 1) : 0});
}

/* With no length, the loop ends at a protected word, and cuts the stack as the load says. */
static void end_at_protection(Exec *e, Word code)
{
    bool keep_top = code >= 0x80 || code & 0x20, keep_second = code >= 0x80 || code & 0x10;
    Item top = keep_top && keep_second ? (Item){0, 0} : pop(e);
    if (!keep_second)
        pop(e);
    if (keep_top && !keep_second)
        push_item(e, top);
    e->cpu->pc = whole_word(e->cpu->pc);
    leave(e);
}

void b7700_exec_element(Exec *e, Op op, Word n)
{
    Cpu *cpu = e->cpu;
    unsigned code = b7700_ops[op].code, which = get32(code, ELEMENT_POINTER);
    uint32_t address = cpu->pointer[which];
    bool wide = code & ELEMENT_DOUBLE;
    if (code & ELEMENT_STORE) {
        store_item(e, address, pop_operand(e), wide);
    } else {
        Item item = {load(e, address), 0};
        item.low = wide ? load(e, address + 1) : 0;
        if ((item.high | item.low) & PROTECTED && cpu->mode & MODE_COUNTED)
            fault(e, MEMORY_PROTECT);
        if ((item.high | item.low) & PROTECTED) {
            end_at_protection(e, n);
            return;
        }
        push_item(e, (Item){(wide ? TAGGED(TAG_DOUBLE) : 0) | (item.high & INFORMATION), item.low});
    }
    if (code & ELEMENT_INCREMENT)
        cpu->pointer[which] = (address + cpu->increment[which]) & ADDRESS_MASK;
}
