/* The numbers that values have in the rehearsal. */
#include "ir/parts.h"
#include "ir/region/draft.h"

unsigned ir_note_reads(const IrBlock *block, const IrContext *context, const uint64_t *values,
                       uint64_t *reads)
{
    unsigned count = 0;
    for (unsigned i = 0; i < block->length; i++) {
        const IrInstruction *read = &block->code[i];
        if (read->op == IR_MARKS) /* The marks beyond say how far the test could be widened. */
            reads[count++] = ir_read_marks(context, values[read->in[0].id], sizeof(uint64_t));
        else if (ir_is_read(read->op))
            reads[count++] = values[i];
    }
    return count;
}

Lanes draft_know(Draft *draft, Value value, Lanes lanes)
{
    const IrInstruction *instruction = &draft->ir->code[value.id];
    bool is_given = ir_is_read(instruction->op) || instruction->op == IR_METER;
    Lanes wanted = is_given ? 0 : lanes & ~draft->known[value.id];
    unsigned inputs = ir_op_inputs(instruction->op);
    for (unsigned i = 0; wanted && i < inputs; i++)
        wanted = draft_know(draft, instruction->in[i], wanted);
    IrInstruction alone = *instruction;
    uint64_t numbers[IR_MAX_INPUTS] = {0};
    for (unsigned i = 0; i < IR_MAX_INPUTS; i++)
        alone.in[i].id = (uint16_t)i;
    FOR_EACH_LANE(lane, wanted)
    {
        for (unsigned i = 0; i < inputs; i++)
            numbers[i] = draft->numbers[instruction->in[i].id][lane];
        draft->numbers[value.id][lane] = ir_evaluate_one(&alone, draft->ir->context, numbers);
    }
    draft->known[value.id] |= wanted;
    return draft->known[value.id] & lanes;
}

Lanes draft_zeros(Draft *draft, Value value, Lanes lanes)
{
    Lanes zeros = 0;
    FOR_EACH_LANE(lane, draft_know(draft, value, lanes))
    if (!draft->numbers[value.id][lane])
        zeros |= lane_bit(lane);
    return zeros;
}

Facts draft_derived_facts(const Ir *ir, const IrInstruction *instruction)
{
    const IrContext *context = ir->context;
    const Value *in = instruction->in;
    switch (instruction->op) {
    case IR_CONST:
        return facts_range(instruction->immediate, instruction->immediate);
    case IR_GET:
        return facts_bits(ir_low_bits(instruction->reg.bits), 0);
    case IR_METER:
        return facts_range(0, INT64_MAX);
    case IR_LOAD:
        return facts_bits(ir_low_bits(context->word_bits), 0);
    case IR_LOOKUP:
        return facts_range(0, context->tables[instruction->immediate].highest);
    case IR_CALL:
        return facts_bits(ir_low_bits(context->helpers[instruction->immediate].bits), 0);
    default:
        return facts_of(instruction->op, &ir->facts[in[0].id], &ir->facts[in[1].id],
                        &ir->facts[in[2].id]);
    }
}

void draft_derive_facts(Draft *draft, unsigned first)
{
    Ir *ir = draft->ir;
    for (unsigned i = first; i < ir->length; i++)
        ir->facts[i] = draft_derived_facts(ir, &ir->code[i]);
}
