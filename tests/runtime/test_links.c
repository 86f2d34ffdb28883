/* The ways from one quick region to the next, the space that they lie in, and what eviction leaves
 * of both. */
#include "backend/x86_64/direct.h"
#include "frontend/b5000/b5000.h"
#include "ir/build.h"
#include "runtime/jit/jit.h"
#include "tests/support/guest.h"

#include <stdlib.h>
#include <string.h>

enum {
    FIRST = 1, /* These are keys. */
    SECOND,
    END,
    CYCLES = 100
};

TEST(code_is_packed_and_its_room_is_used_again)
{
    CodeSpace space = {0};
    uint8_t *first = code_space_take(&space, 100), *second = code_space_take(&space, 100);
    uint8_t *third = code_space_take(&space, 100);
    assert_in_range(second - first, 100, 128);
    assert_true(code_space_seal(&space));
    code_space_give_back(&space, second, 100);
    code_space_give_back(&space, first, 100);
    assert_ptr_equal(memset(code_space_take(&space, 200), 0, 200), first);
    assert_true(code_space_take(&space, 100) > third);
    assert_non_null(memset(code_space_take(&space, 3 << 20), 0, 3 << 20));
    code_space_release(&space);
}

/* ---- Two regions by themselves ---- */

static const IrRegister sum = {0, 8, 64}, destination = {8, 8, 8};
static const Machine machine = {.memory_words = 1, .word_bits = 64, .state_size = 16};

/* Adds a number to `sum`, which is pinned, and goes to `next`; or if that is 0, to `destination`.
 */
static Code *compile_adder(Arena *arena, CodeSpace *space, uint64_t key, uint64_t next)
{
    Ir *ir = ir_create(&arena->context);
    ir_begin_block(ir);
    ir_begin_operation(ir);
    ir_set(ir, sum, ir_addi(ir, ir_get(ir, sum), key == FIRST ? 1 : 10));
    ir_charge_value(ir, ir_const(ir, 1));
    Value selector = next ? (Value){0} : ir_get(ir, destination);
    IrBlock *block = ir_finish(ir, next ? IR_EXIT_GOTO : IR_EXIT_JUMP, selector, next, 0);
    SitePlan site = {.key = key, .versions = {{.block = block}}, .version_count = 1};
    Code *code = direct_compile(&(RegionPlan){.layout = &arena->layout,
                                              .sites = &site,
                                              .site_count = 1,
                                              .space = space,
                                              .pinned = {sum}});
    assert_non_null(code);
    free(block);
    ir_destroy(ir);
    return code;
}

static void expect_run(Arena *arena, const Code *code, uint64_t total, uint64_t exit)
{
    uint64_t state[2] = {0, SECOND};
    memcpy(arena->context.state, state, sizeof state);
    assert_true(code_space_seal(code->space));
    code->function(arena->base, (int64_t)CYCLES << METER_STEP_BITS, 0);
    assert_memory_equal(arena->context.state, &total, sizeof total);
    assert_int_equal(*arena->exit_key, exit);
}

TEST(a_link_or_any_way_of_the_jump_table_leads_to_the_next_region)
{
    if (!direct_is_usable())
        skip();
    Arena *arena = arena_create(&machine);
    CodeSpace space = {0};
    Code *stated = compile_adder(arena, &space, FIRST, SECOND);
    Code *computed = compile_adder(arena, &space, FIRST, 0);
    Code *second = compile_adder(arena, &space, SECOND, END);
    size_t count;
    const DirectLink *link = direct_links(stated, &count);
    assert_int_equal(count, 1);
    assert_true(direct_aim(stated, link, direct_entry(second, 0)));
    expect_run(arena, stated, 11, END);
    assert_true(direct_aim(stated, link, NULL));
    expect_run(arena, stated, 1, SECOND);
    expect_run(arena, computed, 1, SECOND);
    for (unsigned way = 0; way < JUMP_WAYS; way++) {
        arena->jumps[jump_slot(SECOND, way)] = (JumpSlot){SECOND, direct_entry(second, 0)};
        expect_run(arena, stated, 11, END);
        expect_run(arena, computed, 11, END);
        arena->jumps[jump_slot(SECOND, way)].key = END;
    }
    arena->chain[chain_slot(SECOND)] = (ChainSlot){.key = SECOND, .function = second->function};
    expect_run(arena, computed, 11, END);
    code_free(stated);
    code_free(computed);
    code_free(second);
    code_space_release(&space);
    arena_destroy(arena);
}

TEST(saved_code_is_refused_where_its_near_numbers_are_taken)
{
    if (!direct_is_usable())
        skip();
    Guest *guest = guest_load(&b5500_machine, "bench/workloads/b5500/flat.asm", "PIECES=100");
    const Engine *engine = guest_vm(guest, ENGINE_JIT)->engine;
    guest_run(guest, 20000);
    uint64_t numbers[NEAR_NUMBERS] = {0};
    CodeSpace space = {0};
    const Code *saved = engine->cache.regions ? engine->cache.regions->code : NULL;
    if (saved && saved->space) { /* It has none if LLVM made it. */
        Code *code = direct_load(&space, numbers, &saved->image);
        assert_non_null(code);
        code_free(code);
        assert_int_not_equal(numbers[0], 0);
        assert_memory_equal(numbers, engine->arena->near_numbers, sizeof numbers);
        numbers[0]++;
        assert_null(direct_load(&space, numbers, &saved->image));
    } else {
        assert_true(engine->options.only_llvm);
    }
    code_space_release(&space);
    guest_free(guest);
}

/* ---- In an engine ---- */

/* Each round runs 160 pieces 20 times, and then a small loop. The first also changes the word at
 * `changed`, which adds 1 to the sum, so that it adds 5. */
static const char phases[] =
    "VAR sum, n, code = 5 << 45 | pieces.changed, other = 5 << 45 | patch\n"
    "PIECE MACRO\nLOCAL over\n"
    "OPDC n\nLITC 1\nLND\nUNLESS over\nNOP\nover:\nENDM\n"
    "round: LITC 0\nSTD n\nMKS\nOPDC pieces\n"
    "small: OPDC n\nLITC 1\nADD\nSND n\nPUSH 9000\nEQL\nUNLESS small\n"
    "OPDC other\nDESC code\nSTD\nGOTO round\n"
    "PROC pieces\nagain:\nREPEAT 80\nPIECE\nENDR\n"
    "ALIGN\nchanged: LITC 1\nOPDC sum\nADD\nNOP\nSTD sum\n"
    "REPEAT 80\nPIECE\nENDR\n"
    "OPDC n\nLITC 1\nADD\nSND n\nLITC 20\nEQL\nUNLESS again\nXIT\nENDP\n"
    "ALIGN\npatch: LITC 5\nOPDC sum\nADD\nNOP\n";

static void expect_entry(const Engine *engine, uint64_t key, const uint8_t *entry)
{
    const Site *site = site_find(&engine->sites, key);
    assert_true(site && site->region && !site->region->discarded);
    assert_ptr_equal(entry, direct_entry(site->region->code, site->entry));
}

/* Every way out of quick code must lead to where its key is entered now. Returns how many links are
 * aimed. */
static unsigned check_ways(const Engine *engine)
{
    unsigned aimed = 0;
    for (const JumpSlot *slot = engine->arena->jumps; slot < engine->arena->jumps + JUMP_SLOTS;
         slot++)
        if (slot->entry)
            expect_entry(engine, slot->key, slot->entry);
    for (const Region *region = engine->cache.regions; region; region = region->next) {
        size_t count = 0;
        const Code *code = region->code;
        const DirectLink *links = code && code->space ? direct_links(code, &count) : NULL;
        for (size_t i = 0; i < count; i++) {
            int32_t distance;
            const uint8_t *end = code->image.text + links[i].end;
            memcpy(&distance, end - sizeof distance, sizeof distance);
            if (end + distance != code->image.text + links[i].stub) {
                expect_entry(engine, links[i].key, end + distance);
                aimed++;
            }
        }
    }
    return aimed;
}

/* Runs the first round, as far as the middle of its small loop. */
static Guest *start_phases(void)
{
    Guest *guest = guest_assemble(&b5500_machine, phases);
    if (engine_options(guest_vm(guest, ENGINE_EAGER)->engine)->only_llvm) {
        guest_free(guest);
        skip();
    }
    guest_run(guest, 60000);
    assert_in_range(guest_word(guest, guest_symbol(guest, "n")), 1000, 8000);
    assert_true(check_ways(guest_vm(guest, ENGINE_EAGER)->engine) >= 160);
    return guest;
}

static void run_second_round(Guest *guest)
{
    for (unsigned i = 0; i < 20; i++) {
        guest_run(guest, 5000);
        check_ways(guest_vm(guest, ENGINE_EAGER)->engine);
        check_ways(guest_vm(guest, ENGINE_JIT)->engine);
    }
    assert_int_equal(guest_word(guest, guest_symbol(guest, "sum")), 20 * 1 + 20 * 5);
    guest_free(guest);
}

TEST(no_link_leads_to_code_that_has_changed)
{
    run_second_round(start_phases());
}

TEST(eviction_keeps_what_ran_last_and_no_link_to_the_rest)
{
    Guest *guest = start_phases();
    Vm *vm = guest_vm(guest, ENGINE_EAGER);
    Engine *engine = vm->engine;
    const Site *hot = NULL;
    MAP_FOR_EACH (Site, site, engine->sites.by_key)
        if (site->region && (!hot || site->region->last_entered > hot->region->last_entered))
            hot = site;
    const Region *latest = hot ? hot->region : NULL;
    assert_non_null(latest);
    size_t bound = engine->options.cache_bytes, full = engine->cache.bytes;
    engine->options.cache_bytes = full;
    cache_make_room(engine);
    engine->options.cache_bytes = bound;
    assert_int_equal(vm->statistics.evictions, 1);
    assert_in_range(engine->cache.bytes, full / 3, full / 2);
    assert_true(hot && hot->region == latest);
    assert_true(check_ways(engine) > 0);
    run_second_round(guest);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(code_is_packed_and_its_room_is_used_again),
        cmocka_unit_test(a_link_or_any_way_of_the_jump_table_leads_to_the_next_region),
        cmocka_unit_test(saved_code_is_refused_where_its_near_numbers_are_taken),
        cmocka_unit_test(no_link_leads_to_code_that_has_changed),
        cmocka_unit_test(eviction_keeps_what_ran_last_and_no_link_to_the_rest)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
