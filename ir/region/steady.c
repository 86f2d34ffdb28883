/* Code without branches serves for every sign and size of a number, but most places in a program
 * meet only one. What has been the same in every lane is guarded, and the other cases fold away. */
#include "ir/region/draft.h"

enum {
    /* Lanes from one rehearsal tend to agree, so this asks for more than a branch does. */
    STEADY_LANES = 2 * SURE_LANES
};

static const char reason[] = "steady value";

static bool is_well_known(Draft *draft, const Path *path, Value value)
{
    return !ir_is_const(draft->ir, value) &&
           lane_count(draft_know(draft, value, path->lanes)) >= STEADY_LANES;
}

Value draft_steady_select(Draft *draft, Path *path, Value condition, Value if_true, Value if_false)
{
    Ir *ir = draft->ir;
    if (!ir_same(if_true, if_false) && is_well_known(draft, path, condition)) {
        Lanes zeros = draft_zeros(draft, condition, path->lanes);
        if (!zeros || zeros == draft_know(draft, condition, path->lanes)) {
            draft_guard(draft, path, zeros ? ir_not(ir, condition) : condition, reason);
            return zeros ? if_false : if_true;
        }
    }
    return ir_select(ir, condition, if_true, if_false);
}

Value draft_steady_lookup(Draft *draft, Path *path, unsigned table, Value index)
{
    Ir *ir = draft->ir;
    if (ir->code[index.id].op != IR_CLZ || !is_well_known(draft, path, index))
        return ir_lookup(ir, table, index);
    uint64_t (*entry)(unsigned) = ir->context->tables[table].entry;
    Lanes lanes = draft_know(draft, index, path->lanes);
    unsigned fewest = (unsigned)draft->numbers[index.id][first_lane(lanes)], most = fewest;
    uint64_t result = entry(fewest);
    while (fewest > 0 && entry(fewest - 1) == result)
        fewest--;
    while (most < 64 && entry(most + 1) == result)
        most++;
    FOR_EACH_LANE(lane, lanes)
    {
        if (draft->numbers[index.id][lane] - fewest > most - fewest)
            return ir_lookup(ir, table, index);
    }
    Value counted = ir->code[index.id].in[0];
    if (most < 64)
        draft_guard(draft, path, ir_gei(ir, counted, UINT64_C(1) << (63 - most)), reason);
    draft_guard(draft, path, ir_lei(ir, counted, ir_low_bits(64 - fewest)), reason);
    return ir_const(ir, result);
}
