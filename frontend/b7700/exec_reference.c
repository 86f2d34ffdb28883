/* Value call, name call, and the other operators that follow references. */
#include "frontend/b7700/exec.h"

uint32_t b7700_stack_base(Exec *e, uint32_t number, Word p1)
{
    const Cpu *cpu = e->cpu;
    if (number == cpu->snr)
        return cpu->bosr;
    uint32_t address = cpu->d[0] + 2;
    for (unsigned i = 0;; i++) { /* the stack vector's descriptor, then the stack's */
        Word descriptor = load(e, address);
        require(e, tag_of(descriptor) == TAG_DESCRIPTOR);
        if (!(descriptor & PRESENT))
            b7700_trap(e, PRESENCE, 0, copy_of(descriptor, address));
        if (i)
            return get32(descriptor, ADDRESS);
        if (number >= get(descriptor, EXTENT))
            b7700_trap(e, INVALID_INDEX, p1, 0);
        address = get32(descriptor, ADDRESS) + number;
    }
}

static inline uint32_t reference_address(Exec *e, Word reference)
{
    if (!(reference & STUFFED))
        return couple_address(e->cpu, get32(reference, COUPLE));
    return (b7700_stack_base(e, get32(reference, STACK), 0) + get32(reference, DISPLACEMENT) +
            get32(reference, OFFSET)) &
           ADDRESS_MASK;
}

/* A frame that lies in another stack is described by the mark of the level above it. */
Target b7700_target(Exec *e, Word reference)
{
    const Cpu *cpu = e->cpu;
    Word place = mask_of(STACK) | mask_of(DISPLACEMENT);
    uint32_t address = reference_address(e, reference);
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

/* A plain IRW means nothing after a stuffed one, and neither kind nor a PCW after a descriptor. */
static inline void check_link(Exec *e, Word last, Word word)
{
    if (tag_of(last) == TAG_DESCRIPTOR)
        require(e, tag_of(word) != TAG_REFERENCE && tag_of(word) != TAG_PROGRAM);
    else if (tag_of(word) == TAG_REFERENCE)
        require(e, word & STUFFED || !(last & STUFFED));
}

Word b7700_follow(Exec *e, Word reference, Target *target)
{
    for (uint32_t links = 0;; count_link(e, &links)) {
        *target = b7700_target(e, reference);
        Word word = load(e, target->address);
        if (tag_of(word) != TAG_REFERENCE)
            return word;
        check_link(e, reference, word);
        reference = word;
    }
}

static Word index_descriptor(Exec *e, Word descriptor, Item subscript)
{
    static const uint16_t rows[8] = {256, 128, 3072, 2048, 1536, 1536, 1536, 1536};
    unsigned size = get32(descriptor, SIZE);
    require(e, !(descriptor & INDEXED));
    uint64_t index = (uint64_t)integer_of(e, subscript);
    if (index >= get(descriptor, EXTENT))
        fault(e, INVALID_INDEX);
    if (descriptor & SEGMENTED) {
        uint32_t address = get32(descriptor, ADDRESS) + (uint32_t)index / rows[size];
        require_present(e, descriptor);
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

static inline bool is_word_descriptor(Word word)
{
    return tag_of(word) == TAG_DESCRIPTOR && get(word, SIZE) <= SIZE_DOUBLE;
}

/* The operand at an address. Through a descriptor, its size decides the precision. */
static inline Item operand_at(Exec *e, Word through, Word word, uint32_t address)
{
    bool wide =
        tag_of(through) == TAG_DESCRIPTOR ? get(through, SIZE) == SIZE_DOUBLE : is_double(word);
    word &= INFORMATION;
    return wide ? (Item){TAGGED(TAG_DOUBLE) | word, load(e, address + 1)} : (Item){word, 0};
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
            Target target = b7700_target(e, last);
            b7700_call(e, word, &target, VALUE_BIT, NULL, 0);
            return;
        }
        if (tag_of(word) == TAG_REFERENCE) {
            address = reference_address(e, last = word);
        } else {
            require(e, is_word_descriptor(word));
            last = copy_of(word, address);
            if (!(last & INDEXED))
                last = index_descriptor(e, last, pop(e));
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

/* Calls the procedure that a reference leads to. The operator then runs again, on what it returns
 * and on its other operand, if it has one. */
static void enter_by_accident(Exec *e, Word pcw, Word reference, const Item *other)
{
    Target target = b7700_target(e, reference);
    if (other)
        push_item(e, *other);
    e->cpu->pc = e->pc;
    b7700_call(e, pcw, &target, 0, NULL, 0);
}

typedef struct {
    Word last, word; /* the last reference, and what it names */
    uint32_t address;
} End;

/* Follows IRWs and indexed descriptors. False if it has entered a procedure instead. */
static inline bool find_end(Exec *e, Word reference, const Item *other, bool writing, End *end)
{
    for (uint32_t links = 0;; count_link(e, &links)) {
        if (tag_of(reference) == TAG_REFERENCE) {
            end->address = reference_address(e, reference);
        } else {
            require(e, is_word_descriptor(reference) && reference & INDEXED);
            if (writing)
                require_writable(e, reference);
            require_present(e, reference);
            end->address = element_address(reference);
        }
        end->last = reference;
        Word word = end->word = load(e, end->address);
        if (!(word & PROTECTED) || tag_of(word) == TAG_CONTROL ||
            (!writing && tag_of(word) == TAG_DESCRIPTOR &&
             !(is_word_descriptor(word) && word & INDEXED)))
            return true;
        check_link(e, reference, word);
        if (tag_of(word) == TAG_PROGRAM) {
            enter_by_accident(e, word, reference, other);
            return false;
        }
        reference = tag_of(word) == TAG_DESCRIPTOR ? copy_of(word, end->address) : word;
    }
}

/* The reference and the other operand may come in either order. */
static inline Word pop_pair(Exec *e, Item *other)
{
    Item a = pop(e), b = pop(e);
    *other = is_operand(a.high) ? a : b;
    return is_operand(a.high) ? b.high : a.high;
}

void b7700_exec_store(Exec *e, Op op, Word n)
{
    (void)n;
    Item item, stored;
    End end;
    if (!find_end(e, pop_pair(e, &item), &item, true, &end))
        return;
    if (end.word & PROTECTED)
        b7700_trap(e, MEMORY_PROTECT, 0, end.last);
    bool wide = tag_of(end.last) == TAG_DESCRIPTOR
                    ? get(end.last, SIZE) == SIZE_DOUBLE
                    : is_double(is_operand(end.word) ? end.word : item.high);
    stored = item;
    if (wide && is_operand(item.high)) {
        if (load(e, end.address + 1) & PROTECTED)
            b7700_trap(e, MEMORY_PROTECT, 0, end.last);
        stored.high |= TAGGED(TAG_DOUBLE);
        store(e, end.address + 1, TAGGED(TAG_DOUBLE) | item.low);
    } else if (is_double(item.high)) {
        stored.high = faultless(e, b7700_single(b7700_number(item), false, true));
    }
    store(e, end.address, stored.high);
    if (op == OP_STON)
        push_item(e, item);
}

static uint32_t direct_address(Exec *e, Word reference)
{
    if (tag_of(reference) == TAG_REFERENCE)
        return reference_address(e, reference);
    require(e, tag_of(reference) == TAG_DESCRIPTOR && reference & INDEXED);
    require_present(e, reference);
    return element_address(reference);
}

void b7700_exec_overwrite(Exec *e, Op op, Word n)
{
    (void)n;
    Item item;
    Word reference = pop_pair(e, &item);
    if (tag_of(reference) == TAG_DESCRIPTOR)
        require_writable(e, reference);
    uint32_t address = direct_address(e, reference);
    Word old = op == OP_RDLK ? load(e, address) : 0;
    if (is_double(item.high) && op != OP_RDLK)
        store(e, address + 1, item.low);
    store(e, address, item.high);
    if (op != OP_OVRD)
        push_item(e, op == OP_RDLK ? (Item){old, 0} : item);
}

void b7700_exec_load(Exec *e, Op op, Word n)
{
    (void)n;
    Word reference = pop(e).high;
    bool plain =
        op == OP_LODT && tag_of(reference) != TAG_REFERENCE && tag_of(reference) != TAG_DESCRIPTOR;
    uint32_t address = plain ? get32(reference, ADDRESS) : direct_address(e, reference);
    Word word = load(e, address);
    if (op == OP_LODT)
        push_item(e, (Item){word, is_double(word) ? load(e, address + 1) : 0});
    else if (is_operand(word))
        push_item(e, operand_at(e, reference, word, address));
    else
        push(e, tag_of(word) == TAG_DESCRIPTOR ? copy_of(word, address) : word);
}

void b7700_exec_index(Exec *e, Op op, Word n)
{
    (void)n;
    Item subscript;
    Word descriptor = pop_pair(e, &subscript);
    if (tag_of(descriptor) == TAG_REFERENCE) {
        End end;
        if (!find_end(e, descriptor, &subscript, false, &end))
            return;
        descriptor = copy_of(end.word, end.address);
    }
    require(e, tag_of(descriptor) == TAG_DESCRIPTOR);
    descriptor = index_descriptor(e, descriptor, subscript);
    if (op == OP_INDX) {
        push(e, descriptor);
        return;
    }
    uint32_t address = direct_address(e, descriptor);
    Word word = load(e, address);
    require(e,
            op == OP_NXLV ? is_operand(word) : tag_of(word) == TAG_DESCRIPTOR && !(word & INDEXED));
    push_item(e, op == OP_NXLV ? operand_at(e, descriptor, word, address)
                               : (Item){copy_of(word, address), 0});
}

static Word stuffed(Exec *e, Word reference)
{
    if (reference & STUFFED)
        return reference;
    return TAGGED(TAG_REFERENCE) | STUFFED | b7700_target(e, reference).place |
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

static int64_t linked_list(Exec *e, Word descriptor, int64_t index, Word argument)
{
    int64_t before = index;
    for (uint32_t links = 0;; count_link(e, &links)) {
        if ((uint64_t)index >= get(descriptor, EXTENT))
            fault(e, INVALID_INDEX);
        Word word = load(e, get32(descriptor, ADDRESS) + (uint32_t)index);
        if (get(word, FIELD(47, 28)) >= argument)
            return before;
        before = index;
        if (!(index = (int64_t)get(word, ADDRESS)))
            return -1;
    }
}

void b7700_exec_search(Exec *e, Op op, Word n)
{
    (void)n;
    int64_t index = op == OP_LLLU ? integer_of(e, pop(e)) : 0;
    Word descriptor = pop(e).high;
    require(e, is_word_descriptor(descriptor) && (op == OP_SRCH || !(descriptor & INDEXED)));
    require_present(e, descriptor);
    if (op == OP_LLLU) {
        Word argument = signed_integer(integer_of(e, pop(e))) & ones(28);
        push(e, signed_integer(linked_list(e, descriptor, index, argument)));
        return;
    }
    Word mask = pop(e).high, argument = pop(e).high;
    index = (int64_t)get(descriptor, EXTENT) - !(descriptor & INDEXED);
    while (index >= 0 && (load(e, get32(descriptor, ADDRESS) + (uint32_t)index) ^ argument) & mask)
        index--;
    push(e, signed_integer(index));
}
