/* The builder's life, its instruction list, registers and cycles. */
#include "ir/builder.h"

#include <stdlib.h>
#include <string.h>

Ir *ir_create(const IrContext *context)
{
    Ir *ir = malloc(sizeof *ir);
    if (ir) {
        ir->context = context;
        ir->length = 0;
        memset(ir->shared, 0, sizeof ir->shared);
        ir_begin_block(ir);
    }
    return ir;
}

void ir_destroy(Ir *ir)
{
    free(ir);
}

void ir_begin_block(Ir *ir)
{
    ir->declined = false;
    ir->get_count = ir->set_count = ir->store_count = ir->note_count = ir->steps = 0;
    ir->word_count = 0;
    ir->variable_cycles = (Value){0};
    ir->fixed_cycles = 0;
    for (unsigned i = 1; i < ir->length; i++)
        ir->shared[ir->slots[i]] = 0;
    memset(ir->small_numbers, 0, sizeof ir->small_numbers);
    ir->code[0] = (IrInstruction){.op = IR_CONST};
    ir->facts[0] = facts_range(0, 0);
    ir->samples[0] = 0;
    ir->length = 1;
}

void ir_begin_operation(Ir *ir)
{
    ir->steps++;
    ir->own_variable_cycles = (Value){0};
    ir->earlier_fixed_cycles = ir->fixed_cycles;
}

bool ir_is_crowded(const Ir *ir)
{
    return ir->length > IR_MAX_INSTRUCTIONS / 2 || ir->store_count > IR_MAX_STORES / 6;
}

void ir_decline(Ir *ir)
{
    ir->declined = true;
}

bool ir_declined(const Ir *ir)
{
    return ir->declined;
}

static uint64_t packed_inputs(Value a, Value b, Value c, Value d)
{
    return a.id | (uint64_t)b.id << 16 | (uint64_t)c.id << 32 | (uint64_t)d.id << 48;
}

/* The slot that holds an equal instruction, or else the empty one where it belongs. */
static inline uint16_t *shared_slot(Ir *ir, IrOp op, uint64_t inputs, uint64_t immediate)
{
    uint64_t hash =
        (inputs * 31 + op + (immediate ^ (immediate >> 29)) * 977) * UINT64_C(0x9E3779B97F4A7C15);
    for (size_t i = hash >> 40;; i++) {
        uint16_t *slot = &ir->shared[i % IR_SHARED_SLOTS];
        const IrInstruction *found = &ir->code[*slot];
        if (!*slot ||
            (found->op == op && found->immediate == immediate &&
             packed_inputs(found->in[0], found->in[1], found->in[2], found->in[3]) == inputs))
            return slot;
    }
}

static inline Value add_instruction(Ir *ir, IrInstruction instruction, Facts facts, uint64_t sample)
{
    if (ir->length == IR_MAX_INSTRUCTIONS) {
        ir_decline(ir);
        return (Value){0};
    }
    uint16_t id = (uint16_t)ir->length++;
    ir->code[id] = instruction;
    ir->code[id].origin = (uint8_t)(ir->steps ? ir->steps - 1 : 0);
    ir->facts[id] = facts;
    ir->samples[id] = sample;
    ir->slots[id] = 0;
    return (Value){id};
}

static inline Value fill_slot(Ir *ir, uint16_t *slot, Value value)
{
    ir->slots[value.id] = (uint16_t)(slot - ir->shared);
    *slot = value.id;
    return value;
}

/* Lifting spends much of its time here, so the common callers each have a copy. */
__attribute__((always_inline)) static inline Value append(Ir *ir, IrInstruction instruction,
                                                          Facts facts, uint64_t sample)
{
    if (facts.low == facts.high && instruction.op != IR_GUARD)
        return ir_const(ir, facts.low);
    const Value *in = instruction.in;
    uint16_t *slot = shared_slot(ir, instruction.op, packed_inputs(in[0], in[1], in[2], in[3]),
                                 instruction.immediate);
    if (!*slot)
        return fill_slot(ir, slot, add_instruction(ir, instruction, facts, sample));
    ir->facts[*slot] = facts_meet(ir->facts[*slot], facts);
    return ir_resolve(ir, (Value){*slot});
}

Value ir_append(Ir *ir, IrInstruction instruction, Facts facts, uint64_t sample)
{
    return append(ir, instruction, facts, sample);
}

Value ir_append_pure(Ir *ir, IrOp op, Value a, Value b, Value c)
{
    /* The samples mean nothing when a block is replayed, so what is folded never comes from them.
     */
    if (ir_is_const(ir, a) && ir_is_const(ir, b) && ir_is_const(ir, c))
        return ir_const(ir,
                        ir_compute(op, ir_maximum(ir, a), ir_maximum(ir, b), ir_maximum(ir, c)));
    uint64_t sample = ir_compute(op, ir_sample(ir, a), ir_sample(ir, b), ir_sample(ir, c));
    return append(ir, (IrInstruction){.op = (uint8_t)op, .in = {a, b, c}},
                  facts_of(op, &ir->facts[a.id], &ir->facts[b.id], &ir->facts[c.id]), sample);
}

static inline Value add_number(Ir *ir, uint64_t number)
{
    return add_instruction(ir, (IrInstruction){.op = IR_CONST, .immediate = number},
                           (Facts){number, number, number, number}, number);
}

__attribute__((noinline)) static Value find_number(Ir *ir, uint64_t number)
{
    if (number < IR_SMALL_NUMBERS)
        return ir->small_numbers[number] = add_number(ir, number);
    uint16_t *slot = shared_slot(ir, IR_CONST, 0, number);
    return *slot ? (Value){*slot} : fill_slot(ir, slot, add_number(ir, number));
}

Value ir_const(Ir *ir, uint64_t number)
{
    if (number < IR_SMALL_NUMBERS && (ir->small_numbers[number].id || !number))
        return ir->small_numbers[number];
    return find_number(ir, number);
}

uint64_t ir_sample(const Ir *ir, Value value)
{
    return ir->samples[value.id];
}

bool ir_is_const(const Ir *ir, Value value)
{
    return ir->facts[value.id].low == ir->facts[value.id].high;
}

uint64_t ir_maximum(const Ir *ir, Value value)
{
    return ir->facts[value.id].high;
}

Value ir_call(Ir *ir, unsigned helper, Value a, Value b, Value c, Value d)
{
    const IrHelper *callee = &ir->context->helpers[helper];
    uint64_t sample =
        callee->function(ir_sample(ir, a), ir_sample(ir, b), ir_sample(ir, c), ir_sample(ir, d));
    if (ir_is_const(ir, a) && ir_is_const(ir, b) && ir_is_const(ir, c) && ir_is_const(ir, d))
        return ir_const(ir, sample);
    IrInstruction call = {.op = IR_CALL, .in = {a, b, c, d}, .immediate = helper};
    return ir_append(ir, call, facts_bits(ir_low_bits(callee->bits), 0), sample);
}

Value ir_lookup(Ir *ir, unsigned table, Value index)
{
    const IrTable *read = &ir->context->tables[table];
    index = ir_andi(ir, index, IR_TABLE_ENTRIES - 1);
    uint64_t sample = read->entry((unsigned)ir_sample(ir, index));
    if (ir_is_const(ir, index))
        return ir_const(ir, sample);
    IrInstruction lookup = {.op = IR_LOOKUP, .in = {index}, .immediate = table};
    Facts facts = facts_meet(facts_range(0, read->highest), facts_bits(~read->unused, 0));
    return ir_append(ir, lookup, facts, sample);
}

void ir_remember_parts(Ir *ir, Value word, IrParts parts)
{
    unsigned i = ir->word_count++ % IR_REMEMBERED_WORDS;
    ir->words[i] = word;
    ir->parts[i] = parts;
}

bool ir_recall_parts(const Ir *ir, Value word, IrParts *parts)
{
    for (unsigned i = 0; i < ir->word_count && i < IR_REMEMBERED_WORDS; i++) {
        if (ir_same(ir->words[i], word) && !ir_is_const(ir, word)) {
            *parts = ir->parts[i];
            return true;
        }
    }
    return false;
}

static Value get_on_entry(Ir *ir, IrRegister reg)
{
    for (unsigned i = 0; i < ir->get_count; i++) {
        IrRegister known = ir->code[ir->gets[i].id].reg;
        if (known.offset == reg.offset && known.size == reg.size && known.bits == reg.bits)
            return ir_resolve(ir, ir->stand_ins[i]);
    }
    IrInstruction get = {.op = IR_GET, .immediate = 0}; /* the padding is compared too */
    get.reg.offset = reg.offset;
    get.reg.size = reg.size;
    get.reg.bits = reg.bits;
    Value value = ir_append(ir, get, facts_bits(ir_low_bits(reg.bits), 0),
                            ir_read_register(ir->context, reg));
    if (ir->code[value.id].op == IR_GET && ir->get_count < IR_REMEMBERED_GETS) {
        ir->stand_ins[ir->get_count] = value;
        ir->gets[ir->get_count++] = value;
    }
    return value;
}

static unsigned find_set(const Ir *ir, IrRegister reg)
{
    unsigned i = 0;
    while (i < ir->set_count && ir->sets[i].reg.offset != reg.offset)
        i++;
    return i;
}

Value ir_get(Ir *ir, IrRegister reg)
{
    unsigned i = find_set(ir, reg);
    return i < ir->set_count ? ir_resolve(ir, ir->sets[i].value) : get_on_entry(ir, reg);
}

void ir_set(Ir *ir, IrRegister reg, Value value)
{
    /* Bounds checks are dropped on the strength of a register's width, so enforce it. */
    value = ir_narrowed(ir, value, reg.bits);
    unsigned i = find_set(ir, reg);
    if (ir_same(value, get_on_entry(ir, reg))) {
        if (i < ir->set_count)
            ir->sets[i] = ir->sets[--ir->set_count];
    } else if (i == IR_MAX_SETS) {
        ir_decline(ir);
    } else {
        ir->sets[i] = (IrSet){reg, value};
        ir->set_count += i == ir->set_count;
    }
}

void ir_assume_register(Ir *ir, IrRegister reg, Value value)
{
    if (ir_sample(ir, ir_get(ir, reg)) != ir_sample(ir, value))
        ir_decline(ir);
    if (find_set(ir, reg) < ir->set_count) {
        ir_set(ir, reg, value);
        return;
    }
    for (unsigned i = 0; i < ir->get_count; i++)
        if (ir->code[ir->gets[i].id].reg.offset == reg.offset)
            ir->stand_ins[i] = value;
}

void ir_charge(Ir *ir, uint64_t cycles)
{
    ir->fixed_cycles += cycles;
}

void ir_charge_value(Ir *ir, Value cycles)
{
    if (ir_is_const(ir, cycles)) {
        ir_charge(ir, ir_maximum(ir, cycles));
        return;
    }
    ir->variable_cycles = ir_add(ir, ir->variable_cycles, cycles);
    ir->own_variable_cycles = ir_add(ir, ir->own_variable_cycles, cycles);
}

Value ir_meter(Ir *ir)
{
    return ir_append(ir, (IrInstruction){.op = IR_METER}, facts_range(0, INT64_MAX), 0);
}

Value ir_cycles(Ir *ir)
{
    return ir_addi(ir, ir->variable_cycles, ir->fixed_cycles);
}

uint64_t ir_sample_cycles(const Ir *ir)
{
    return ir_sample(ir, ir->variable_cycles) + ir->fixed_cycles;
}

uint64_t ir_note_cycles(Ir *ir, bool *noted)
{
    *noted = ir->own_variable_cycles.id != 0;
    if (*noted && ir->note_count == IR_MAX_NOTES)
        ir_decline(ir);
    else if (*noted)
        ir->notes[ir->note_count++] = ir->own_variable_cycles;
    return ir->fixed_cycles - ir->earlier_fixed_cycles;
}
