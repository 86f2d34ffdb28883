/* Loads and stores. A store is held back until the block commits, so a later load must either take
 * its value or be shown to miss it. Where the facts cannot tell, the sample decides and a guard
 * holds the block to that. */
#include "ir/builder.h"

#include <string.h>

enum {
    WIDEST_MARKS = 8,    /* the code marks that one host load reads */
    NEIGHBOURHOOD = 63,  /* one guard against aliasing serves for so many nearby words */
    LARGEST_FRAME = 128, /* a load further than this below a store is not in its frame */
    BIAS = 1 << 30,      /* added to a distance, to keep it positive */
    LIKELY_DISTANCE = 2  /* a load further than this from a store seldom meets it */
};

static const char alias_reason[] = "aliasing";

IrSum ir_split(const Ir *ir, Value value)
{
    if (ir_is_const(ir, value))
        return (IrSum){{0}, (int64_t)ir_maximum(ir, value)};
    Value base;
    uint64_t offset;
    if (ir_match(ir, value, IR_ADD, &base, &offset))
        return (IrSum){base, (int64_t)offset};
    return (IrSum){value, 0};
}

/* A frame lies below the top of its stack. If the store is at a fixed place from a register, and
 * the load from some base, guards the distance between those, so that the strictest such guard
 * serves for all. */
static bool require_below(Ir *ir, IrSum load, IrSum store)
{
    if (!load.base.id || ir->code[store.base.id].op != IR_GET ||
        (ir_maximum(ir, load.base) | ir_maximum(ir, store.base)) >= BIAS)
        return false;
    uint64_t least = BIAS + (uint64_t)load.offset - (uint64_t)store.offset;
    Value distance = ir_sub(ir, ir_addi(ir, store.base, BIAS), load.base);
    if (ir_sample(ir, distance) <= least || ir_sample(ir, distance) - least > LARGEST_FRAME)
        return false;
    ir_require(ir, ir_gti(ir, distance, least), alias_reason);
    return true;
}

/* If the store is at a fixed place from a register, and lies to one side of all that the load can
 * reach, guards that. It does not depend on the load, so it serves for every pass of a loop. */
static bool require_beside(Ir *ir, Value load, Value store)
{
    Facts reach = ir->facts[load.id];
    uint64_t address = ir_sample(ir, store);
    if (ir->code[ir_split(ir, store).base.id].op != IR_GET ||
        (address >= reach.low && address <= reach.high))
        return false;
    ir_require(ir,
               address < reach.low ? ir_lti(ir, store, reach.low) : ir_gti(ir, store, reach.high),
               alias_reason);
    return true;
}

/* Whether the load's base is the store's less something small, as a caller's frame is. */
static bool lies_further_down(const Ir *ir, IrSum load, IrSum store)
{
    const IrInstruction *difference = &ir->code[load.base.id];
    if (difference->op != IR_SUB || ir_maximum(ir, difference->in[1]) >= BIAS)
        return false;
    IrSum from = ir_split(ir, difference->in[0]);
    uint64_t gap = (uint64_t)store.offset - (uint64_t)from.offset - (uint64_t)load.offset +
                   ir->facts[difference->in[1].id].low;
    return ir_same(from.base, store.base) && gap > 0 && gap < BIAS;
}

/* Guards that a load misses a held store, as it does in the sample. Where it can, it asks for more
 * than that, so that one guard serves for the neighbours of both. */
static void require_apart(Ir *ir, Value load, Value store)
{
    if (ir_is_const(ir, load) || ir_is_const(ir, store)) {
        Value fixed = ir_is_const(ir, load) ? load : store;
        Value moving = ir_is_const(ir, load) ? store : load;
        uint64_t bound = ir_sample(ir, fixed) | NEIGHBOURHOOD;
        if (ir_sample(ir, moving) > bound) {
            ir_require(ir, ir_gti(ir, moving, bound), alias_reason);
            return;
        }
    }
    if (require_beside(ir, load, store) ||
        require_below(ir, ir_split(ir, load), ir_split(ir, store)))
        return;
    Value base = ir_split(ir, store).base, first = store, last = store;
    for (unsigned i = 0; i < ir->store_count; i++) {
        Value other = ir->stores[i].address;
        if (!ir_same(ir_split(ir, other).base, base))
            continue;
        if (ir_sample(ir, other) < ir_sample(ir, first))
            first = other;
        if (ir_sample(ir, other) > ir_sample(ir, last))
            last = other;
    }
    uint64_t span = ir_sample(ir, last) - ir_sample(ir, first);
    if (span && span <= NEIGHBOURHOOD && ir_sample(ir, load) - ir_sample(ir, first) > span)
        ir_require(ir, ir_gti(ir, ir_sub(ir, load, first), span), alias_reason);
    else
        ir_require(ir, ir_ne(ir, load, store), alias_reason);
}

/* Says whether a load reads a held store, guarding the answer if it is not certain. */
static bool reads_store(Ir *ir, Value load, Value store)
{
    IrSum from = ir_split(ir, load), to = ir_split(ir, store);
    if (ir_same(from.base, to.base))
        return from.offset == to.offset;
    if (lies_further_down(ir, from, to))
        return false;
    store = ir_addi(ir, to.base, (uint64_t)to.offset); /* takes in what guards have shown since */
    Value same = ir_eq(ir, load, store);
    if (ir_sample(ir, same))
        ir_require(ir, same, alias_reason);
    else if (ir_maximum(ir, same))
        require_apart(ir, load, store);
    return ir_sample(ir, same) != 0;
}

bool ir_is_within(const Ir *ir, Value value, uint64_t low, uint64_t high)
{
    return ir->facts[value.id].low >= low && ir->facts[value.id].high <= high;
}

static Value guard_bounds(Ir *ir, Value address)
{
    if (ir->declined || ir_maximum(ir, address) >= ir->context->words)
        ir_require(ir, ir_lti(ir, address, ir->context->words), "memory bounds");
    return ir_resolve(ir, address);
}

static Value load_memory(Ir *ir, Value address)
{
    if (ir->declined)
        return (Value){0};
    return ir_append(ir, (IrInstruction){.op = IR_LOAD, .in = {address}},
                     facts_bits(ir_low_bits(ir->context->word_bits), 0),
                     ir->context->memory[ir_sample(ir, address)]);
}

Value ir_load(Ir *ir, Value address)
{
    address = guard_bounds(ir, address);
    for (unsigned i = ir->store_count; i-- > 0 && !ir->declined;)
        if (reads_store(ir, address, ir->stores[i].address))
            return ir_resolve(ir, ir->stores[i].value);
    return load_memory(ir, address);
}

Value ir_load_exactly(Ir *ir, Value address)
{
    address = guard_bounds(ir, address);
    Value word = load_memory(ir, address);
    for (unsigned i = 0; i < ir->store_count && !ir->declined; i++) {
        IrStore store = ir->stores[i];
        IrSum from = ir_split(ir, address), to = ir_split(ir, store.address);
        uint64_t distance = ir_sample(ir, address) - ir_sample(ir, store.address);
        if (!ir_same(from.base, to.base) && distance + LIKELY_DISTANCE <= 2 * LIKELY_DISTANCE)
            word = ir_select(ir, ir_eq(ir, address, store.address), store.value, word);
        else if (reads_store(ir, address, store.address))
            word = ir_resolve(ir, store.value);
    }
    return word;
}

/* Stretches an earlier test of the marks just below `address` to cover it too, if there is one. */
static bool widen_marks(Ir *ir, Value address)
{
    IrSum wanted = ir_split(ir, address);
    for (unsigned i = ir->length; i-- > 0;) {
        IrInstruction *marks = &ir->code[i];
        if (marks->op != IR_MARKS)
            continue;
        IrSum tested = ir_split(ir, marks->in[0]);
        uint64_t distance = (uint64_t)wanted.offset - (uint64_t)tested.offset;
        if (!ir_same(tested.base, wanted.base) || distance >= WIDEST_MARKS)
            continue;
        uint64_t width = marks->immediate;
        while (width <= distance)
            width *= 2;
        if (!ir_read_marks(ir->context, ir_sample(ir, marks->in[0]), width)) {
            marks->immediate = width;
            return true;
        }
    }
    return false;
}

static void guard_marks(Ir *ir, Value address)
{
    if (widen_marks(ir, address))
        return;
    IrInstruction test = {.op = IR_MARKS, .in = {address}, .immediate = 1};
    Value marks = ir_append(ir, test, facts_bits(UINT64_MAX, 0),
                            ir_read_marks(ir->context, ir_sample(ir, address), 1));
    ir_require(ir, ir_not(ir, marks), "store into code");
}

/* Drops the held store to an address, and returns false if there is none. */
static bool drop_store(Ir *ir, Value address)
{
    IrSum place = ir_split(ir, address);
    for (unsigned i = 0; i < ir->store_count; i++) {
        IrSum earlier = ir_split(ir, ir->stores[i].address);
        if (ir_same(earlier.base, place.base) && earlier.offset == place.offset) {
            for (ir->store_count--; i < ir->store_count; i++)
                ir->stores[i] = ir->stores[i + 1];
            return true;
        }
    }
    return false;
}

void ir_store(Ir *ir, Value address, Value value)
{
    address = guard_bounds(ir, address);
    value = ir_narrowed(ir, value, ir->context->word_bits);
    uint64_t at = ir_sample(ir, address);
    if (!ir->declined && ir->context->marks[at] &&
        ir->context->memory[at] == ir_sample(ir, value)) {
        /* Storing a word's own value changes nothing, so its mark need not stop the block. */
        ir_require(ir, ir_eq(ir, ir_load(ir, address), value), "store into code");
        return;
    }
    if (!drop_store(ir, address)) /* Otherwise its mark has been tested already. */
        guard_marks(ir, address);
    if (ir->store_count == IR_MAX_STORES)
        ir_decline(ir);
    else
        ir->stores[ir->store_count++] = (IrStore){.address = address, .value = value};
}

bool ir_has_stored(const Ir *ir, uint64_t address)
{
    for (unsigned i = 0; i < ir->store_count; i++)
        if (ir_sample(ir, ir->stores[i].address) == address)
            return true;
    return false;
}
