/* The builder folds, simplifies and reasons about ranges. None of that may change a result. */
#include "ir/build.h"
#include "support/random.h"
#include "tests/support/guest.h"
#include "tests/support/random_ir.h"

#include <stdlib.h>

enum {
    INPUTS = 3,
    NODES = 12
};

static uint64_t registers[INPUTS + 1], memory[8], values[IR_MAX_INSTRUCTIONS];
static const uint8_t marks[16];
static const IrContext context = {.state = (uint8_t *)registers,
                                  .state_size = sizeof registers,
                                  .memory = memory,
                                  .marks = marks,
                                  .words = COUNT(memory),
                                  .word_bits = 64};
static const uint8_t widths[INPUTS + 1] = {6, 15, 64, 64};

static IrRegister register_at(unsigned index)
{
    return (IrRegister){8 * index, 8, widths[index]};
}

static uint64_t edge_value(Random *random)
{
    uint64_t power = UINT64_C(1) << random_below(random, 64);
    const uint64_t choices[] = {power, power - 1, -power, random_below(random, 9),
                                random_next(random)};
    return choices[random_below(random, COUNT(choices))];
}

static uint64_t meaning(IrOp op, uint64_t a, uint64_t b)
{
    __extension__ unsigned __int128 product = (unsigned __int128)a * b;
    const uint64_t results[] = {[IR_ADD] = a + b,
                                [IR_SUB] = a - b,
                                [IR_MUL] = a * b,
                                [IR_MULHI] = (uint64_t)(product >> 64),
                                [IR_DIV] = b ? a / b : 0,
                                [IR_REM] = b ? a % b : 0,
                                [IR_AND] = a & b,
                                [IR_OR] = a | b,
                                [IR_XOR] = a ^ b,
                                [IR_SHL] = a << b % 64,
                                [IR_SHR] = a >> b % 64,
                                [IR_SAR] = (uint64_t)((int64_t)a >> b % 64),
                                [IR_EQ] = a == b,
                                [IR_NE] = a != b,
                                [IR_LT] = a < b,
                                [IR_LE] = a <= b,
                                [IR_LTS] = (int64_t)a < (int64_t)b,
                                [IR_LES] = (int64_t)a <= (int64_t)b};
    return results[op];
}

/* Computes the expression that the seed describes, and builds it too if `ir` is not NULL. */
static uint64_t expression(Ir *ir, Random random)
{
    uint64_t plain[NODES];
    Value built[NODES] = {{0}};
    for (unsigned i = 0; i < NODES; i++) {
        IrOp op = any_binary_op(&random);
        uint64_t a = i ? i - 1 - random_below(&random, i < 3 ? i : 3) : 0;
        uint64_t b = random_below(&random, i + 1), constant = edge_value(&random);
        bool immediate = b == i || random_one_in(&random, 2), guarded = random_one_in(&random, 6);
        plain[i] =
            i < INPUTS ? registers[i] : meaning(op, plain[a], immediate ? constant : plain[b]);
        if (ir)
            built[i] = i < INPUTS ? ir_get(ir, register_at(i))
                                  : ir_binary(ir, op, built[a],
                                              immediate ? ir_const(ir, constant) : built[b]);
        if (ir && guarded)
            ir_expect(ir, built[i], "test");
    }
    if (ir)
        ir_set(ir, register_at(INPUTS), built[NODES - 1]);
    return plain[NODES - 1];
}

static IrBlock *finish(Ir *ir)
{
    ir_charge(ir, 1);
    IrBlock *block = ir_finish(ir, IR_EXIT_GOTO, (Value){0}, 0, 0);
    assert_non_null(block);
    assert_null(ir_verify(block, &context));
    return block;
}

static bool run(const IrBlock *block)
{
    if (ir_evaluate(block, &context, values) < block->length)
        return false;
    ir_commit(block, &context, values);
    return true;
}

static void choose_inputs(Random *random)
{
    for (unsigned i = 0; i < INPUTS; i++)
        registers[i] = edge_value(random) >> (64 - widths[i]) * random_below(random, 2) &
                       UINT64_MAX >> (64 - widths[i]);
}

TEST(random_expressions_keep_their_meaning)
{
    Ir *ir = ir_create(&context);
    Random random = {1};
    unsigned held = 0;
    for (uint64_t seed = 0; seed < 100000; seed++) {
        choose_inputs(&random);
        ir_begin_block(ir);
        ir_begin_operation(ir);
        expression(ir, (Random){random_mix(seed)});
        IrBlock *block = finish(ir);
        for (unsigned i = 0; i < 8; i++, choose_inputs(&random)) {
            bool ran = run(block);
            assert_true(ran || i);
            if (ran)
                assert_int_equal(registers[INPUTS], expression(NULL, (Random){random_mix(seed)}));
            held += ran;
        }
        free(block);
    }
    assert_true(held > 400000);
    ir_destroy(ir);
}

TEST(a_load_sees_an_earlier_store_or_the_block_is_abandoned)
{
    Ir *ir = ir_create(&context);
    for (unsigned sample = 0; sample < 2; sample++) {
        registers[0] = 1;
        registers[1] = 1 + sample;
        ir_begin_block(ir);
        ir_begin_operation(ir);
        ir_store(ir, ir_get(ir, register_at(0)), ir_const(ir, 7));
        ir_set(ir, register_at(INPUTS), ir_load(ir, ir_get(ir, register_at(1))));
        IrBlock *block = finish(ir);
        for (registers[1] = 0; registers[1] < 10; registers[1]++) {
            memory[1] = 0;
            if (run(block))
                assert_true(registers[1] < 8 && registers[INPUTS] == (registers[1] == 1 ? 7 : 0));
            else
                assert_true(registers[1] != 1 + sample && memory[1] == 0);
        }
        free(block);
    }
    ir_destroy(ir);
}

/* Guards a word to be below 8, perhaps uses it as an address, and then guards it more strictly. */
static unsigned guards_kept(bool as_address)
{
    Ir *ir = ir_create(&context);
    memory[0] = 1;
    ir_begin_operation(ir);
    Value word = ir_load(ir, ir_const(ir, 0));
    ir_require(ir, ir_lti(ir, word, COUNT(memory)), "weak");
    ir_set(ir, register_at(INPUTS), as_address ? ir_load(ir, word) : word);
    ir_require(ir, ir_lti(ir, word, 4), "strict");
    IrBlock *block = finish(ir);
    unsigned guards = 0;
    for (unsigned i = 0; i < block->length; i++)
        guards += block->code[i].op == IR_GUARD;
    memory[0] = 4;
    assert_true(ir_evaluate(block, &context, values) < block->length);
    free(block);
    ir_destroy(ir);
    return guards;
}

TEST(a_stricter_guard_replaces_an_earlier_one_unless_a_load_needs_that)
{
    assert_int_equal(guards_kept(false), 1);
    assert_int_equal(guards_kept(true), 2);
}

TEST(the_verifier_refuses_a_use_before_its_definition)
{
    Ir *ir = ir_create(&context);
    ir_begin_operation(ir);
    ir_set(ir, register_at(INPUTS),
           ir_add(ir, ir_get(ir, register_at(0)), ir_get(ir, register_at(1))));
    IrBlock *block = finish(ir);
    uint16_t sum = block->sets[0].value.id;
    block->code[sum].in[0].id = sum;
    assert_non_null(ir_verify(block, &context));
    free(block);
    ir_destroy(ir);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_expressions_keep_their_meaning),
        cmocka_unit_test(a_load_sees_an_earlier_store_or_the_block_is_abandoned),
        cmocka_unit_test(a_stricter_guard_replaces_an_earlier_one_unless_a_load_needs_that),
        cmocka_unit_test(the_verifier_refuses_a_use_before_its_definition)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
