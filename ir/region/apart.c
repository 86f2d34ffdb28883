/* A loop may keep a word in a host register only if its stores cannot reach that word unnoticed.
 * Between two invariant bases one guard before the loop makes sure. A store whose base varies, as
 * one into an array does, is tested on each pass against the nearest kept word on either side. */
#include "ir/region/loop.h"

enum {
    LARGEST_OFFSET = 1 << 30 /* With this and the bounds of memory, no sum below can overflow. */
};

#define NO_BOUND (INT64_C(1) << 61)

static const char reason[] = "aliasing in a loop";

/* This must not depend on the builder's facts, which change as guards are moved. */
static IrSum place_of(const Loop *loop, Value address)
{
    IrSum sum = ir_base_plus_constant(loop->draft->ir->code, address);
    bool is_near = sum.offset > -LARGEST_OFFSET && sum.offset < LARGEST_OFFSET;
    return is_near ? sum : (IrSum){address, 0};
}

bool loop_same_address(const Loop *loop, Value a, Value b)
{
    IrSum x = place_of(loop, a), y = place_of(loop, b);
    return ir_same(x.base, y.base) && x.offset == y.offset;
}

static Gap *gap_between(Loop *loop, unsigned node, Value stored, Value kept)
{
    Gap *gap = loop->gaps;
    for (; gap < loop->gaps + loop->gap_count; gap++)
        if (gap->node == node && ir_same(gap->stored, stored) && ir_same(gap->kept, kept))
            return gap;
    if (loop->gap_count == LOOP_MAX_GAPS)
        return NULL;
    loop->gap_count++;
    *gap = (Gap){stored, kept, node, -NO_BOUND, NO_BOUND};
    return gap;
}

/* Returns whether the lanes keep a store to one side of an address, and if `promise` notes that. */
static bool misses(Loop *loop, unsigned node, const IrStore *store, Value address, bool promise)
{
    Draft *draft = loop->draft;
    IrSum kept = place_of(loop, address), stored = place_of(loop, store->address);
    if (ir_same(kept.base, stored.base) ||
        (!kept.base.id && (kept.offset < store->lowest || kept.offset > store->highest)))
        return true;
    Lanes lanes = draft_know(draft, store->address, draft->notes[node].lanes);
    bool below = false, above = false;
    FOR_EACH_LANE(lane, draft_know(draft, address, lanes))
    {
        below |= draft->numbers[store->address.id][lane] <= draft->numbers[address.id][lane];
        above |= draft->numbers[store->address.id][lane] >= draft->numbers[address.id][lane];
    }
    Gap *gap = below == above ? NULL : gap_between(loop, node, stored.base, kept.base);
    int64_t meeting = kept.offset - stored.offset;
    if (gap && promise && above && gap->low <= meeting)
        gap->low = meeting + 1;
    if (gap && promise && below && gap->high >= meeting)
        gap->high = meeting - 1;
    return gap != NULL;
}

static bool all_miss(Loop *loop, Value address, bool promise)
{
    const IrTree *tree = loop->draft->tree;
    for (unsigned i = 0; i < tree->node_count; i++)
        for (unsigned j = 0; loop->repeats[i] && j < tree->nodes[i]->commit.store_count; j++)
            if (!misses(loop, i, &tree->nodes[i]->commit.stores[j], address, promise))
                return false;
    return true;
}

bool loop_keep_apart(Loop *loop, Value address)
{
    Draft *draft = loop->draft;
    Value within = ir_lti(draft->ir, address, draft->ir->context->words);
    if (draft_zeros(draft, within, draft->all) || !all_miss(loop, address, false))
        return false;
    draft_guard(draft, &loop->before, within, "memory bounds");
    return all_miss(loop, address, true);
}

/* Gives the stricter of two signed bounds, where the first may be missing. */
static Value stricter(Ir *ir, bool is_lower, const Value *bound, Value other)
{
    if (!bound)
        return other;
    Value rises = ir_lts(ir, *bound, other);
    return is_lower ? ir_select(ir, rises, other, *bound) : ir_select(ir, rises, *bound, other);
}

/* Guards one side of all the gaps that have the first one's node and varying base. */
static void guard_side(Loop *loop, const Gap *first, bool is_lower)
{
    Ir *ir = loop->draft->ir;
    Value bound = {0};
    bool any = false;
    for (const Gap *gap = first; gap < loop->gaps + loop->gap_count; gap++) {
        int64_t distance = is_lower ? gap->low : gap->high;
        if (gap->node != first->node || !ir_same(gap->stored, first->stored) ||
            distance == (is_lower ? -NO_BOUND : NO_BOUND))
            continue;
        bound =
            stricter(ir, is_lower, any ? &bound : NULL, ir_addi(ir, gap->kept, (uint64_t)distance));
        any = true;
    }
    if (!any)
        return;
    /* The builder must learn nothing from this guard, which holds in one node alone. */
    Value test = is_lower ? ir_les(ir, bound, first->stored) : ir_les(ir, first->stored, bound);
    draft_add_guard(loop->draft, first->node, test, reason);
}

static bool is_first_of_its_base(const Loop *loop, const Gap *gap)
{
    for (const Gap *earlier = loop->gaps; earlier < gap; earlier++)
        if (earlier->node == gap->node && ir_same(earlier->stored, gap->stored))
            return false;
    return true;
}

void loop_guard_gaps(Loop *loop)
{
    Draft *draft = loop->draft;
    const bool *invariant = draft->tree->invariant;
    for (const Gap *gap = loop->gaps; gap < loop->gaps + loop->gap_count; gap++) {
        if (gap->low > gap->high)
            ir_decline(draft->ir);
        if (invariant[gap->stored.id] && (gap->low > -NO_BOUND || gap->high < NO_BOUND))
            draft_guard_range(draft, &loop->before,
                              (Range){gap->stored, gap->kept, (uint64_t)gap->low,
                                      (uint64_t)(gap->high - gap->low)},
                              reason);
    }
    draft_close_windows(draft);
    for (const Gap *gap = loop->gaps; gap < loop->gaps + loop->gap_count; gap++) {
        if (!invariant[gap->stored.id] && is_first_of_its_base(loop, gap)) {
            guard_side(loop, gap, true);
            guard_side(loop, gap, false);
        }
    }
}
