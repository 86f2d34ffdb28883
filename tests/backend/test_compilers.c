/* Random blocks, through the direct compiler and through LLVM, must do what the evaluator does. The
 * evaluator is tested against C's own arithmetic in tests/ir. */
#include "backend/code/object.h"
#include "backend/llvm/compiler.h"
#include "backend/x86_64/direct.h"
#include "ir/build.h"
#include "ir/reals.h"
#include "runtime/arena.h"
#include "support/random.h"
#include "tests/support/guest.h"
#include "tests/support/random_ir.h"

#include <elf.h>
#include <stdlib.h>
#include <string.h>

enum {
    REGISTERS = 8,
    WORDS = 16,
    NODES = 60,
    TRIALS = 12,
    CYCLES = 1000
};

static uint64_t mix(uint64_t a, uint64_t b, uint64_t c, uint64_t d)
{
    return random_mix(a + 3 * b + 5 * c + 7 * d);
}

static uint64_t scattered(unsigned index)
{
    return random_mix(index);
}

static const IrTable tables[] = {{"scattered", scattered, UINT64_MAX, 0}};
static const IrHelper helpers[] = {{"mix", mix, 64}};
static const Machine machine = {.memory_words = WORDS,
                                .word_bits = 64,
                                .state_size = REGISTERS * sizeof(uint64_t),
                                .helpers = helpers,
                                .helper_count = COUNT(helpers),
                                .tables = tables,
                                .table_count = COUNT(tables)};

static IrRegister any_register(Random *random)
{
    static const uint8_t sizes[REGISTERS] = {1, 2, 4, 8, 8, 8, 8, 8};
    uint32_t index = (uint32_t)random_below(random, REGISTERS);
    return (IrRegister){8 * index, sizes[index], (uint8_t)(8 * sizes[index])};
}

static uint64_t any_number(Random *random)
{
    uint64_t power = UINT64_C(1) << random_below(random, 64);
    const uint64_t choices[] = {power, power - 1, -power, random_below(random, 4),
                                random_next(random)};
    return choices[random_below(random, COUNT(choices))];
}

static void scramble(const Arena *arena, Random random)
{
    for (size_t i = 0; i < REGISTERS; i++)
        memcpy(arena->context.state + 8 * i, &(uint64_t){any_number(&random)}, 8);
    for (unsigned i = 0; i < WORDS; i++)
        arena->context.memory[i] = any_number(&random);
}

/* Makes a double whose size lies between 1 and 2^16, or just below 2^-48. */
static Value as_real(Ir *ir, Random *random, Value bits, bool is_positive)
{
    uint64_t exponent = random_one_in(random, 4) ? 0x3C0 : 0x400;
    return ir_ori(ir, ir_andi(ir, bits, UINT64_MAX >> 8 | (uint64_t)!is_positive << 63),
                  exponent << 52);
}

/* Each operation takes the results of earlier ones, in ways that cannot make a NaN. A long chain
 * fills all the XMM registers, and a call in it empties them. */
static Value any_reals(Ir *ir, Random *random, const Value *in)
{
    static const IrOp ops[] = {IR_REAL_ADD, IR_REAL_ADD, IR_REAL_MUL, IR_REAL_DIV};
    uint64_t mask = UINT64_MAX << random_below(random, 9);
    Value divisor = ir_real(ir, IR_REAL_ROOT, as_real(ir, random, in[0], true), in[0], mask);
    Value real = divisor;
    for (uint64_t i = random_below(random, 9); i > 0; i--) {
        IrOp op = ops[random_below(random, COUNT(ops))];
        Value other = in[random_below(random, IR_MAX_INPUTS)];
        if (random_one_in(random, 12))
            other = ir_call(ir, 0, other, real, other, other);
        real =
            ir_real(ir, op, real,
                    random_one_in(random, 3) ? divisor : as_real(ir, random, other, false), mask);
    }
    return real;
}

static Value any_value(Ir *ir, Random *random, const Value *nodes, unsigned count)
{
    Value in[IR_MAX_INPUTS];
    for (unsigned i = 0; i < IR_MAX_INPUTS; i++)
        in[i] = !count || random_one_in(random, 5) ? ir_const(ir, any_number(random))
                                                   : nodes[random_below(random, count)];
    Value address = ir_addi(ir, ir_andi(ir, in[0], 7), random_below(random, 8));
    switch (random_below(random, 20)) {
    case 0:
        return ir_load_exactly(ir, address);
    case 1:
        ir_store(ir, address, in[1]);
        return in[2];
    case 2:
        ir_set(ir, any_register(random), in[0]);
        return ir_select(ir, in[0], in[1], in[2]);
    case 3:
        return ir_select(ir, ir_lts(ir, in[0], in[3]), in[1], in[2]);
    case 4:
        return (random_one_in(random, 2) ? ir_clz : ir_popcount)(ir, in[0]);
    case 5:
        return ir_call(ir, 0, in[0], in[1], in[2], in[3]);
    case 9:
        return ir_lookup(ir, 0, random_one_in(random, 2) ? in[0] : address);
    case 10:
        return random_one_in(random, 3) ? any_reals(ir, random, in) : in[0];
    case 6:
    case 7:
    case 8:
        return ir_get(ir, any_register(random));
    default:
        return ir_binary(ir, any_binary_op(random), in[0], in[1]);
    }
}

/* Guards that lie close together share their jumps, and may read memory for themselves. These
 * mostly hold, and are of every relation. */
static void add_guards(Ir *ir, Random *random)
{
    static const IrOp relations[] = {IR_EQ, IR_NE, IR_LT, IR_LE, IR_LTS, IR_LES};
    for (unsigned i = 0; i < 3; i++) {
        Value read = random_one_in(random, 2)
                         ? ir_get(ir, any_register(random))
                         : ir_load_exactly(ir, ir_const(ir, random_below(random, WORDS)));
        Value sides[] = {read, ir_const(ir, random_below(random, 3))};
        uint64_t left = random_below(random, 2);
        IrOp relation = relations[random_below(random, COUNT(relations))];
        ir_expect(ir, ir_binary(ir, relation, sides[left], sides[!left]), "test");
    }
}

static IrBlock *any_block(Ir *ir, Random *random)
{
    Value nodes[NODES];
    ir_begin_block(ir);
    ir_begin_operation(ir);
    if (random_one_in(random, 4))
        add_guards(ir, random);
    for (unsigned i = 0; i < NODES; i++)
        nodes[i] = any_value(ir, random, nodes, i);
    ir_expect(ir, nodes[random_below(random, NODES)], "test");
    for (unsigned i = 1; i < 6; i++)
        ir_set(ir, any_register(random), nodes[NODES - i]);
    /* This keeps many values alive at once, so that some are spilled. */
    Value total = nodes[0];
    for (uint64_t i = random_below(random, NODES); i > 0; i--)
        total = ir_add(ir, total, nodes[random_below(random, NODES)]);
    ir_store(ir, ir_const(ir, WORDS - 1), total);
    ir_charge_value(ir, ir_addi(ir, ir_andi(ir, nodes[NODES / 2], 1023), 1));
    IrExit exit = (IrExit)random_below(random, 3);
    Value selector = nodes[NODES - 6];
    return ir_finish(ir, exit, exit == IR_EXIT_JUMP ? ir_andi(ir, selector, 255) : selector, 1, 2);
}

/* Returns whether the block committed. */
static bool compare(const Arena *arena, const IrBlock *block, const Code *code, Random inputs)
{
    static uint64_t values[IR_MAX_INSTRUCTIONS];
    const IrContext *context = &arena->context;
    uint64_t state[REGISTERS], memory[WORDS], meter = (uint64_t)CYCLES << METER_STEP_BITS;
    scramble(arena, inputs);
    bool holds = ir_evaluate(block, context, values) == block->length;
    bool commits = holds && values[block->cycles.id] <= CYCLES;
    uint64_t key = commits ? ir_commit(block, context, values) : holds ? EXIT_LATE : EXIT_FAILED;
    memcpy(state, context->state, sizeof state);
    memcpy(memory, context->memory, sizeof memory);

    scramble(arena, inputs);
    HostRounding rounding = ir_begin_truncating();
    int64_t left = code->function(arena->base, (int64_t)meter, 0);
    ir_end_truncating(rounding);
    assert_int_equal(left,
                     commits ? meter - (values[block->cycles.id] << METER_STEP_BITS) + 1 : meter);
    assert_int_equal(*arena->exit_key, key);
    assert_memory_equal(context->state, state, sizeof state);
    assert_memory_equal(context->memory, memory, sizeof memory);
    return commits;
}

/* Pins some registers, now and then at a width that the blocks do not use. */
static void pin_some(RegionPlan *plan, Random *random)
{
    uint64_t first = random_below(random, REGISTERS);
    for (uint64_t i = random_below(random, IR_BUSIEST_REGISTERS + 1); i-- > 0;) {
        uint32_t index = (uint32_t)((first + i) % REGISTERS);
        uint8_t size = (uint8_t)(index < 3 ? 1 << index : 8);
        plan->pinned[i] = (IrRegister){8 * index, random_one_in(random, 8) ? 2 : size, 0};
    }
}

/* With no compiler, uses the direct one. */
static void try_blocks(Compiler *compiler, unsigned count)
{
    Arena *arena = arena_create(&machine);
    Ir *ir = ir_create(&arena->context);
    Random random = {count};
    unsigned committed = 0;
    for (unsigned i = 0; i < count; i++) {
        Random inputs = {random_next(&random)};
        scramble(arena, inputs);
        IrBlock *block = any_block(ir, &random);
        assert_non_null(block);
        SitePlan site = {.versions = {{.block = block, .taken = {i % 3, 1}}}, .version_count = 1};
        RegionPlan plan = {
            .layout = &arena->layout, .sites = &site, .site_count = 1, .alone = true};
        plan.near_numbers = arena->near_numbers;
        for (unsigned j = 0; j < NEAR_NUMBERS; j++)
            plan.near_numbers[j] = any_number(&random);
        pin_some(&plan, &random);
        RegionSource *source = source_create(&plan, &arena->context);
        assert_null(source_optimise(source));
        char *text = compiler ? source_write(source) : NULL;
        source_destroy(source);
        Code *code = compiler ? compiler_compile(compiler, text, i % 2) : direct_compile(&plan);
        assert_non_null(code);
        for (unsigned trial = 0; trial < TRIALS; trial++, inputs.state = random_next(&random))
            committed += compare(arena, block, code, inputs);
        compiler_release(compiler, code);
        free(text);
        free(block);
    }
    assert_true(committed > count * TRIALS / 2);
    ir_destroy(ir);
    arena_destroy(arena);
}

TEST(the_direct_compiler_agrees_with_the_evaluator)
{
    if (!direct_is_usable())
        skip();
    try_blocks(NULL, 30000);
}

TEST(llvm_agrees_with_the_evaluator)
{
    Compiler *compiler = compiler_create();
    try_blocks(compiler, 400);
    compiler_destroy(compiler);
}

static bool compiles_to_movable_code(const char *text)
{
    Compiler *compiler = compiler_create();
    Code *code = compiler_compile(compiler, text, false);
    assert_non_null(code);
    bool movable = code->movable;
    compiler_release(compiler, code);
    compiler_destroy(compiler);
    return movable;
}

TEST(code_is_movable_unless_it_refers_to_something_outside_itself)
{
    assert_true(compiles_to_movable_code("define i64 @region() uwtable { ret i64 1 }"));
    /* A section's name means nothing. Only its type and flags count. */
    assert_true(compiles_to_movable_code("@name = constant [11 x i8] c\".rela.text\\00\"\n"
                                         "define i64 @region() uwtable { ret i64 1 }"));
    assert_false(compiles_to_movable_code("@word = internal global i64 1\n"
                                          "define ptr @region() uwtable { ret ptr @word }"));
}

TEST(a_damaged_object_is_not_movable)
{
    struct {
        Elf64_Ehdr header;
        Elf64_Shdr sections[2];
    } object = {{.e_ident = {ELFMAG0, ELFMAG1, ELFMAG2, ELFMAG3, ELFCLASS64},
                 .e_shoff = sizeof(Elf64_Ehdr),
                 .e_shentsize = sizeof(Elf64_Shdr),
                 .e_shnum = 2},
                {[1] = {.sh_type = SHT_RELA}}};
    assert_true(object_is_movable(&object, sizeof object));
    for (size_t size = 0; size < sizeof object; size++)
        assert_false(object_is_movable(&object, size));
    object.sections[1].sh_info = 2;
    assert_false(object_is_movable(&object, sizeof object));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_direct_compiler_agrees_with_the_evaluator),
        cmocka_unit_test(llvm_agrees_with_the_evaluator),
        cmocka_unit_test(code_is_movable_unless_it_refers_to_something_outside_itself),
        cmocka_unit_test(a_damaged_object_is_not_movable)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
