/* The guards of a merged tree. Many bound the same value, or the same distance between two: the top
 * of the stack, say, as each block moves it. The first of them is made strict enough for all. That
 * is always safe, since a guard that fails needlessly only sends the work to the plain trees. */
#include "ir/region/draft.h"

/* The difference of two values below SMALL cannot come near FAR. */
#define SMALL (UINT64_C(1) << 59)
#define FAR   (UINT64_C(1) << 61)

/* Each pair of values has one order, so that ranges can be compared. */
static Range in_order(Range range)
{
    if (range.plus.id >= range.minus.id)
        return range;
    return (Range){range.minus, range.plus, -(range.low + range.span), range.span};
}

static Range range_of_linear(Linear linear, uint64_t low, uint64_t span)
{
    return in_order((Range){linear.plus, linear.minus, low - linear.offset, span});
}

/* Finds a range that implies the condition, and is true of nearly all that meets it. */
static bool range_of(const Ir *ir, Value condition, Range *range)
{
    const IrInstruction *test = &ir->code[condition.id];
    Value a = test->in[0], b = test->in[1];
    bool equality = test->op == IR_EQ || test->op == IR_NE;
    uint64_t strict = test->op == IR_LT;
    if (!equality && test->op != IR_LT && test->op != IR_LE)
        return false;
    IrSum x = ir_split(ir, a), y = ir_split(ir, b);
    Linear difference = {y.base, x.base, (uint64_t)y.offset - (uint64_t)x.offset};
    if (equality) {
        if (!y.base.id) {
            difference = linear_of(ir, a);
            difference.offset -= (uint64_t)y.offset;
        }
        *range = test->op == IR_EQ ? range_of_linear(difference, 0, 0)
                                   : range_of_linear(difference, 1, UINT64_MAX - 1);
    } else if (!y.base.id) {
        *range = range_of_linear(linear_of(ir, a), 0, (uint64_t)y.offset - strict);
    } else if (!x.base.id) {
        uint64_t low = (uint64_t)x.offset + strict;
        *range = range_of_linear(linear_of(ir, b), low, UINT64_MAX - low);
    } else if (ir_maximum(ir, a) < SMALL && ir_maximum(ir, b) < SMALL) {
        *range = range_of_linear(difference, strict, 2 * FAR);
    } else {
        return false;
    }
    return true;
}

static Lanes lanes_known(Draft *draft, Range range, Lanes lanes)
{
    return draft_know(draft, range.plus, draft_know(draft, range.minus, lanes));
}

static uint64_t difference_in(const Draft *draft, Range range, uint64_t lane)
{
    return draft->numbers[range.plus.id][lane] - draft->numbers[range.minus.id][lane];
}

static bool contains(Range range, uint64_t difference)
{
    return difference - range.low <= range.span;
}

static Lanes lanes_outside(Draft *draft, Range range, Lanes lanes)
{
    Lanes outside = 0;
    FOR_EACH_LANE(lane, lanes_known(draft, range, lanes))
    if (!contains(range, difference_in(draft, range, lane)))
        outside |= lane_bit(lane);
    return outside;
}

/* Two ranges may overlap at both ends. This gives the overlap in which the witness lies. */
static Range overlap(Range a, Range b, uint64_t witness)
{
    uint64_t below = facts_least(witness - a.low, witness - b.low);
    uint64_t above = facts_least(a.low + a.span - witness, b.low + b.span - witness);
    return (Range){a.plus, a.minus, witness - below, below + above};
}

static bool is_open(const Draft *draft, const Path *path, const Window *window, Range range)
{
    return ir_same(window->range.plus, range.plus) && ir_same(window->range.minus, range.minus) &&
           ir_node_is_under(draft->tree, path->node, window->node);
}

bool draft_has_window(const Draft *draft, const Path *path, Linear linear)
{
    for (unsigned i = 0; i < draft->window_count; i++)
        if (is_open(draft, path, &draft->windows[i], range_of_linear(linear, 0, 0)))
            return true;
    return false;
}

/* Returns whether an earlier guard has been made to imply the range. */
static bool absorb(Draft *draft, const Path *path, Range range)
{
    const IrInstruction *code = draft->ir->code;
    /* A branch may well be what keeps data within a range, but seldom what keeps a register so. */
    bool of_registers =
        code[range.plus.id].op == IR_GET && (!range.minus.id || code[range.minus.id].op == IR_GET);
    for (Window *window = draft->windows; window < draft->windows + draft->window_count; window++) {
        if (!is_open(draft, path, window, range) || !contains(range, window->witness))
            continue;
        Range both = overlap(window->range, range, window->witness);
        if (both.span == window->range.span)
            return true;
        if ((window->lanes == path->lanes || (of_registers && both.span > UINT8_MAX)) &&
            !lanes_outside(draft, both, window->lanes)) {
            window->range = both;
            window->narrowed = true;
            return true;
        }
    }
    return false;
}

static bool is_small(const Ir *ir, Range range)
{
    return ir_maximum(ir, range.plus) < SMALL && ir_maximum(ir, range.minus) < SMALL;
}

/* Gives the cheapest test of a range. If its values are small, a far end need not be tested. */
static Value test_of(Ir *ir, Range range, uint64_t witness, bool small)
{
    Value difference = ir_sub(ir, range.plus, range.minus);
    uint64_t high = range.low + range.span;
    small = small && witness + SMALL < 2 * SMALL && contains(range, witness);
    if (!range.span)
        return ir_eqi(ir, difference, range.low);
    if (range.span == UINT64_MAX - 1)
        return ir_nei(ir, difference, range.low - 1);
    if (small && high - witness >= FAR && witness - range.low < FAR)
        return ir_gesi(ir, difference, range.low);
    if (small && witness - range.low >= FAR && high - witness < FAR)
        return ir_lesi(ir, difference, high);
    return ir_lei(ir, ir_subi(ir, difference, range.low), range.span);
}

static Value guard_of(Ir *ir, Value condition, const char *reason)
{
    /* Its facts must not fix it, or the builder would take the same guard on another path for a
     * constant. */
    IrInstruction guard = {.op = IR_GUARD, .in = {condition}, .reason = reason};
    return ir_append(ir, guard, draft_derived_facts(ir, &guard), 0);
}

void draft_add_guard(Draft *draft, unsigned number, Value condition, const char *reason)
{
    IrNode *node = draft->tree->nodes[number];
    if (node->length == IR_MAX_INSTRUCTIONS)
        ir_decline(draft->ir);
    else
        node->order[node->length++] = guard_of(draft->ir, condition, reason);
}

static uint64_t witness_of(Draft *draft, const Path *path, Range range)
{
    Lanes known = lanes_known(draft, range, path->lanes);
    return known ? difference_in(draft, range, first_lane(known)) : range.low;
}

/* Notes the guard that is about to be added. */
static void open_window(Draft *draft, const Path *path, Range range)
{
    uint64_t witness = witness_of(draft, path, range);
    if ((draft->passes & PASS_WINDOWS) && draft->window_count < DRAFT_MAX_WINDOWS &&
        contains(range, witness))
        draft->windows[draft->window_count++] = (Window){range,
                                                         witness,
                                                         path->lanes,
                                                         path->node,
                                                         draft->tree->nodes[path->node]->length,
                                                         is_small(draft->ir, range),
                                                         false};
}

Value path_rebase(Ir *ir, const Path *path, Value value)
{
    for (unsigned i = path->equality_count; i-- > 0;) {
        const Range *equality = &path->equalities[i];
        IrSum sum = ir_split(ir, value);
        if (ir_same(sum.base, equality->plus))
            value = ir_addi(ir, equality->minus, equality->low + (uint64_t)sum.offset);
    }
    return ir_resolve(ir, value);
}

static void note_equality(Ir *ir, Path *path, Range range)
{
    if (range.span || !range.minus.id || path->equality_count == PATH_MAX_EQUALITIES)
        return;
    path->equalities[path->equality_count++] = range;
    for (unsigned i = 0; i < path->held.store_count; i++)
        path->held.stores[i].address = path_rebase(ir, path, path->held.stores[i].address);
    for (unsigned i = 0; i < path->marks_count; i++)
        path->marks[i].address = path_rebase(ir, path, path->marks[i].address);
}

/* With no lane left, the path may be one that nothing can take. */
static bool drop_lanes(Draft *draft, Path *path, Lanes failed)
{
    path->lanes &= ~failed;
    if (failed && !path->lanes)
        ir_decline(draft->ir);
    return !draft->ir->declined;
}

void draft_guard(Draft *draft, Path *path, Value condition, const char *reason)
{
    Ir *ir = draft->ir;
    if (ir->facts[condition.id].low ||
        !drop_lanes(draft, path, draft_zeros(draft, condition, path->lanes)))
        return;
    if (!ir_maximum(ir, condition)) {
        ir_decline(ir);
        return;
    }
    Range range;
    bool is_range = range_of(ir, condition, &range);
    if (!is_range || !absorb(draft, path, range)) {
        if (is_range)
            open_window(draft, path, range);
        draft_add_guard(draft, path->node, condition, reason);
    }
    ir_learn(ir, condition);
    if (is_range)
        note_equality(ir, path, range);
}

void draft_guard_range(Draft *draft, Path *path, Range range, const char *reason)
{
    range = in_order(range);
    if (!drop_lanes(draft, path, lanes_outside(draft, range, path->lanes)))
        return;
    note_equality(draft->ir, path, range);
    if (absorb(draft, path, range))
        return;
    Value condition =
        test_of(draft->ir, range, witness_of(draft, path, range), is_small(draft->ir, range));
    if (draft->ir->facts[condition.id].low)
        return;
    open_window(draft, path, range);
    draft_add_guard(draft, path->node, condition, reason);
    ir_learn(draft->ir, condition);
}

void draft_close_windows(Draft *draft)
{
    Ir *ir = draft->ir;
    draft_derive_facts(draft, 0);
    for (const Window *window = draft->windows; window < draft->windows + draft->window_count;
         window++) {
        Value *guard = &draft->tree->nodes[window->node]->order[window->slot];
        if (window->narrowed && !ir->declined)
            *guard = guard_of(ir, test_of(ir, window->range, window->witness, window->small),
                              ir->code[guard->id].reason);
    }
    draft->window_count = 0;
}
