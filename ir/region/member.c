/* What the rehearsal showed of a merged tree, which is kept after its draft has gone. */
#include "ir/region/circuit.h"

#include <stdlib.h>

static void note_span(Draft *draft, Member *member, Value address)
{
    Span *span = &member->seen[address.id];
    *span = (Span){UINT64_MAX, 0};
    FOR_EACH_LANE(lane, draft_know(draft, address, draft->all))
    *span = (Span){facts_least(span->low, draft->numbers[address.id][lane]),
                   facts_greatest(span->high, draft->numbers[address.id][lane])};
}

Member *member_create(Draft *draft, bool is_lone)
{
    const Ir *ir = draft->ir;
    Member *member = calloc(1, sizeof *member);
    if (!member)
        return NULL;
    member->tree = draft->tree;
    member->is_lone = is_lone;
    for (unsigned i = 0; i < ir->length; i++) {
        if (ir->code[i].op == IR_GUARD)
            member->holds[i] = !draft_zeros(draft, ir->code[i].in[0], draft->all);
        if (ir_has_index(ir->code[i].op))
            note_span(draft, member, ir->code[i].in[0]);
    }
    for (unsigned i = 0; i < draft->tree->node_count; i++) {
        const IrCommit *commit = &draft->tree->nodes[i]->commit;
        member->lanes[i] = lane_count(draft->notes[i].lanes);
        for (unsigned j = 0; j < commit->store_count; j++)
            note_span(draft, member, commit->stores[j].address);
    }
    return member;
}
