/* Value call, name call, and the other operators that follow references. */
#include "frontend/b7700/exec/reference.h"

Word b7700_find_stack(Exec *e, uint32_t number, Word p1)
{
    uint32_t address = e->cpu->d[0] + 2;
    for (unsigned i = 0;; i++) { /* the stack vector's descriptor, then the stack's */
        Word descriptor = peek(e, address);
        require(e, tag_of(descriptor) == TAG_DESCRIPTOR);
        if (!(descriptor & PRESENT))
            return copy_of(descriptor, address);
        if (i)
            return descriptor;
        if (number >= get(descriptor, EXTENT))
            b7700_trap(e, INVALID_INDEX, p1 & P1_NOT_RESTARTABLE, 0);
        address = get32(descriptor, ADDRESS) + number;
    }
}

Word b7700_stack_descriptor(Exec *e, uint32_t number, Word p1, Word reference)
{
    Word descriptor = b7700_find_stack(e, number, p1);
    if (descriptor & PRESENT)
        return descriptor;
    if (p1 & P1_VALUE_CALL)
        commit(e);
    b7700_trap(e, PRESENCE, p1, reference ? reference : descriptor);
}

void b7700_ask_for(Exec *e, Word descriptor, const Item *other)
{
    if (!e->state->switches.presence_chart)
        b7700_trap(e, PRESENCE, 0, descriptor);
    if (other)
        push_item(e, *other);
    e->s = e->cpu->s;
    b7700_trap(e, PRESENCE, P1_WANTS_REFERENCE, descriptor);
}

/* A frame that lies in another stack is described by the mark of the level above it. */
Target b7700_referent(Exec *e, Word reference)
{
    const Cpu *cpu = e->cpu;
    Word place = mask_of(STACK) | mask_of(DISPLACEMENT);
    uint32_t address = reference_address(e, reference, 0);
    if (reference & STUFFED)
        return (Target){address, (address - get32(reference, OFFSET)) & ADDRESS_MASK,
                        reference & place};
    unsigned level = couple_level(get32(reference, COUPLE), cpu->ll);
    uint32_t frame = cpu->d[level];
    if (level >= cpu->ll || (frame >= cpu->bosr && frame <= cpu->f))
        return (Target){address, frame,
                        placed(STACK, cpu->snr) | placed(DISPLACEMENT, frame - cpu->bosr)};
    return (Target){address, frame, peek(e, cpu->d[level + 1]) & place};
}

Word b7700_follow(Exec *e, Word reference, Target *target)
{
    for (uint32_t links = 0;; count_link(e, &links)) {
        *target = b7700_referent(e, reference);
        Word word = load(e, target->address);
        if (tag_of(word) != TAG_REFERENCE)
            return word;
        check_link(e, reference, word);
        reference = word;
    }
}

Word b7700_index(Exec *e, Word descriptor, Item subscript)
{
    static const uint16_t rows[8] = {256, 128, 3072, 2048, 1536, 1536, 1536, 1536};
    unsigned size = get32(descriptor, SIZE);
    require(e, !(descriptor & INDEXED));
    uint64_t index = index_within(e, descriptor, subscript);
    if (descriptor & SEGMENTED) {
        uint32_t address = get32(descriptor, ADDRESS) + (uint32_t)index / rows[size];
        Word row = load(e, address);
        require(e, tag_of(row) == TAG_DESCRIPTOR && !(row & INDEXED));
        descriptor = with(copy_of(row, address), SIZE, size) | (descriptor & READ_ONLY);
        index %= rows[size];
    }
    descriptor |= INDEXED | COPY;
    if (size <= SIZE_DOUBLE)
        return with(descriptor, EXTENT, index << size);
    unsigned per_word = 48 / character_bits(size);
    if (index / per_word > ones(WORD_INDEX.width))
        fault(e, INVALID_INDEX);
    return with(with(descriptor, CHARACTER, index % per_word), WORD_INDEX, index / per_word);
}

/* A segmented array cannot be indexed while its table of rows is absent. The subscript then stays
 * on the stack, for the descriptor that the presence interrupt's handler will return. */
static inline Word index_for_value(Exec *e, Word descriptor)
{
    Item subscript = pop(e);
    if ((descriptor & (PRESENT | SEGMENTED)) != SEGMENTED)
        return b7700_index(e, descriptor, subscript);
    index_within(e, descriptor, subscript);
    push_item(e, subscript);
    return descriptor;
}

static inline void value_call(Exec *e, Word last, Word word, uint32_t address)
{
    for (uint32_t links = 0; !is_operand(word); count_link(e, &links)) {
        check_link(e, last, word);
        if (tag_of(word) == TAG_STEP) {
            push(e, get(word, CURRENT));
            return;
        }
        if (tag_of(word) == TAG_PROGRAM) {
            require(e, last != 0);
            Target target = b7700_referent(e, last);
            b7700_call(e, word, &target, VALUE_BIT, NULL, 0);
            return;
        }
        if (tag_of(word) == TAG_REFERENCE) {
            address = reference_address(e, last = word, P1_VALUE_CALL);
        } else {
            require(e,
                    is_word_descriptor(word) || (tag_of(word) == TAG_DESCRIPTOR && word & INDEXED));
            last = copy_of(word, address);
            if (!(last & INDEXED))
                last = index_for_value(e, last);
            if (!(last & PRESENT)) {
                commit(e);
                b7700_trap(e, PRESENCE, P1_VALUE_CALL, last);
            }
            address = element_address(last);
        }
        word = load(e, address);
    }
    push_item(e, operand_at(e, last, word, address));
}

void b7700_evaluate(Exec *e, Word word, uint32_t address)
{
    value_call(e, 0, word, address);
}

void b7700_exec_value(Exec *e, Op op, Word n)
{
    (void)op;
    uint32_t address = couple_address(e->cpu, (unsigned)n);
    Word word = load(e, address);
    if (tag_of(word) == TAG_SINGLE)
        push(e, word);
    else
        value_call(e, TAGGED(TAG_REFERENCE) | n, word, address);
}

void b7700_exec_name(Exec *e, Op op, Word n)
{
    (void)op;
    push(e, TAGGED(TAG_REFERENCE) | n);
}

void b7700_enter_by_accident(Exec *e, Word pcw, Word reference, const Item *other)
{
    Target target = b7700_referent(e, reference);
    if (other)
        push_item(e, *other);
    e->cpu->pc = e->pc;
    b7700_call(e, pcw, &target, 0, NULL, 0);
}

static Word stuffed(Exec *e, Word reference)
{
    if (reference & STUFFED)
        return reference;
    return TAGGED(TAG_REFERENCE) | STUFFED | b7700_referent(e, reference).place |
           couple_index(get32(reference, COUPLE), e->cpu->ll);
}

void b7700_exec_stuff(Exec *e, Op op, Word n)
{
    (void)op, (void)n;
    Word reference = pop(e).high;
    require(e, tag_of(reference) == TAG_REFERENCE);
    push(e, stuffed(e, reference));
}

void b7700_exec_evaluate(Exec *e, Op op, Word n)
{
    (void)op, (void)n;
    Word reference = pop(e).high;
    End end;
    if (tag_of(reference) == TAG_DESCRIPTOR &&
        !(is_word_descriptor(reference) && reference & INDEXED))
        push(e, reference);
    else if (!find_end(e, reference, NULL, false, &end))
        return;
    else if (tag_of(end.word) == TAG_DESCRIPTOR)
        push(e, copy_of(end.word, end.address));
    else
        push(e, tag_of(end.last) == TAG_REFERENCE ? stuffed(e, end.last) : end.last);
}

void b7700_exec_step(Exec *e, Op op, Word n)
{
    (void)op;
    End end;
    if (!find_end(e, pop(e).high, NULL, true, &end))
        return;
    if (tag_of(end.word) == TAG_STEP) {
        Word current = get(end.word, CURRENT) + get(end.word, INCREMENT);
        store(e, end.address, with(end.word, CURRENT, current));
        if (current > get(end.word, FINAL))
            branch(e, n);
        else
            push(e, 1);
        return;
    }
    uint32_t pc = e->cpu->pc;
    require(e, is_operand(end.word));
    if ((peek(e, pc >> 3) >> (40 - 8 * (pc & 7)) & 0xFF) == b7700_ops[OP_BRFL].code)
        push_item(e, operand_at(e, end.last, end.word, end.address));
    push(e, 0);
}
