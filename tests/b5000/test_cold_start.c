/* Burroughs' Mark XIII cold start. The deck is not ours to keep: it is tools/COLDSTART-XIII.card in
 * retro-b5500, and its path is this program's argument or $CORELIFT_COLD_START. The deck that
 * dumps memory to tape, DUMPTAP-XIII.card, lies beside it. */
#include "devices/console.h"
#include "devices/tape.h"
#include "frontend/b5000/b5000.h"
#include "frontend/b5000/io/io.h"
#include "support/file.h"
#include "support/text.h"
#include "tests/support/guest.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static const char *deck;

static void assert_same_lines(const char *found, const char *name)
{
    Text text;
    Error error;
    must(text_open(&text, test_data_path(name), &error), &error);
    for (const char *line; (line = text_next(&text));) {
        size_t length = strcspn(found, "\n");
        if (*line == '#')
            continue;
        if (length != strlen(line) || strncmp(found, line, length) != 0)
            fail_msg("%s:%u: found \"%.*s\"", name, text.line, (int)length, found);
        found += length + 1;
    }
    assert_string_equal(found, "");
    text_close(&text);
}

/* Has the guest itself read each segment, in alpha mode, and adds up its words. */
static void assert_disk(Guest *guest)
{
    enum {
        SEGMENTS = 20000
    };
    Guest *reader = guest_assemble(&b5500_machine,
                                   "SETTING timer, 0\nagain: PUSH read\nIIO\nwait: ITI\nGOTO wait\n"
                                   "read: WORD 5 << 45 | 6 << 40 | 1 << 23 | 1 << 15 | 0o3000\n"
                                   "ORG 0o27\nHALT\n");
    Vm *vm = guest_vm(reader, ENGINE_INTERP);
    Buffer sums = {0};
    Error error;
    must(devices_fork(vm, guest_vm(guest, ENGINE_EAGER), &error), &error);
    for (unsigned segment = 0; segment < SEGMENTS; segment++) {
        uint64_t address = 0, sum = 0;
        for (unsigned rest = segment, shift = 0; rest; rest /= 10, shift += 6)
            address |= (uint64_t)(rest % 10) << shift;
        vm_deposit(vm, 03000, address);
        vm->core.stopped = STOP_NONE;
        program_deposit(guest_program(reader), vm);
        vm->machine->set_key(vm, 0, vm->machine->key_at(vm, 0, 04000));
        vm_disturb(vm);
        assert_int_equal(vm_run(vm, VM_UNLIMITED), STOP_HALT);
        for (unsigned i = 1; i <= 30; i++)
            sum += vm->memory[03000 + i];
        if (sum)
            buffer_printf(&sums, "%u %016" PRIo64 "\n", segment, sum & 07777777777777777);
    }
    assert_same_lines(buffer_text(&sums), "b5000/cold-start-disk.txt");
    buffer_free(&sums);
    guest_free(reader);
}

enum {
    DUMP_BLOCK_WORDS = 512,
    FIRST_PLANTED = 010000 /* above the dump program and its buffers */
};

static uint64_t planted_word(uint64_t address)
{
    return address * UINT64_C(0x9E3779B97F4A7C15) >> 16;
}

static uint64_t word_of_block(const TapeBlock *block, size_t index)
{
    uint64_t word = 0;
    for (size_t i = 0; i < 8; i++)
        word = word << 6 | block->frames[8 * index + i];
    return word;
}

/* After the label and a mark, each block has an address and the 512 words that start there. */
static void assert_dump(Vm *vm, unsigned unit)
{
    TapeBlock block;
    assert_int_equal(tape_position(vm, unit), 0);
    assert_int_equal(tape_read(vm, unit, false, &block), TAPE_OK);
    assert_int_equal(block.count, 80);
    assert_int_equal(tape_read(vm, unit, false, &block), TAPE_MARK);
    for (uint64_t first = 0; first < MEMORY_WORDS; first += DUMP_BLOCK_WORDS) {
        assert_int_equal(tape_read(vm, unit, false, &block), TAPE_OK);
        assert_int_equal(block.count, 8 * (1 + DUMP_BLOCK_WORDS));
        assert_int_equal(word_of_block(&block, 0), first);
        for (size_t i = 0; i < DUMP_BLOCK_WORDS && first >= FIRST_PLANTED; i++)
            assert_int_equal(word_of_block(&block, 1 + i), planted_word(first + i));
    }
}

/* DUMPTAP asks for a tape, dumps memory to it, and loads the system from the disk again. */
static void dump_to_tape(const Guest *started)
{
    Guest *guest = guest_create(&b5500_machine);
    const char *name = strrchr(deck, '/');
    Buffer path = {0};
    Error error;
    buffer_printf(&path, "%.*sDUMPTAP-XIII.card", name ? (int)(name + 1 - deck) : 0, deck);
    for (EngineKind i = ENGINE_INTERP; i <= ENGINE_EAGER; i++) {
        must(devices_fork(guest_vm(guest, i), guest_vm(started, i), &error), &error);
        unit_detach(guest_vm(guest, i), UNIT_CRA); /* the cold start leaves cards for the MCP */
    }
    for (uint64_t address = FIRST_PLANTED; address < MEMORY_WORDS; address++)
        guest_set_word(guest, address, planted_word(address));
    guest_attach(guest, "CRA", buffer_text(&path));
    guest_attach_data(guest, "MTB", "", 0);
    guest_boot(guest, "CRA");
    guest_run_to(guest, (Limits){.steps = VM_NEVER, .cycles = 5000000});
    for (EngineKind i = ENGINE_INTERP; i <= ENGINE_EAGER; i++)
        must(console_type(guest_vm(guest, i), UNIT_SPO, "MTB\n", &error), &error);
    guest_run_to(guest, (Limits){.steps = VM_NEVER, .cycles = 25000000});
    assert_int_equal(guest_register(guest, "C"), 021);
    for (EngineKind i = ENGINE_INTERP; i <= ENGINE_EAGER; i++)
        assert_dump(guest_vm(guest, i), UNIT_MTA + 1);
    buffer_free(&path);
    guest_free(guest);
}

TEST(cold_start_then_disk_load_then_dump)
{
    const char *tape = test_data_path("b5000/cold-start-tape.txt");
    Guest *guest = guest_create(&b5500_machine);
    char *traces[3];
    size_t sizes[3];
    FILE *files[3];
    guest_attach(guest, "CRA", deck);
    guest_attach(guest, "MTA", tape);
    guest_attach_data(guest, "DKA", "", 0);
    for (EngineKind i = ENGINE_INTERP; i <= ENGINE_EAGER; i++)
        devices_trace(guest_vm(guest, i), files[i] = open_memstream(&traces[i], &sizes[i]));
    guest_boot(guest, "CRA");
    guest_run_to(guest, (Limits){.steps = VM_NEVER, .cycles = 200000000});
    assert_string_equal(guest_output(guest),
                        "DIRECTRY BUILT\nMCP FILE LOADED\nSTAND-IN MCP STARTED\n");
    assert_true(guest_vm(guest, ENGINE_JIT)->statistics.translated_steps > 0);
    for (EngineKind i = ENGINE_INTERP; i <= ENGINE_EAGER; i++) {
        devices_trace(guest_vm(guest, i), NULL);
        fclose(files[i]);
        assert_same_lines(traces[i], "b5000/cold-start-io.txt");
        free(traces[i]);
    }
    assert_disk(guest); /* the engines' disks are the same: their digests of output agree */

    Guest *loaded = guest_create(&b5500_machine);
    Error error;
    for (EngineKind i = ENGINE_INTERP; i <= ENGINE_EAGER; i++)
        must(devices_fork(guest_vm(loaded, i), guest_vm(guest, i), &error), &error);
    guest_boot(loaded, "DKA");
    guest_run_to(loaded, (Limits){.steps = VM_NEVER, .cycles = 50000000});
    assert_int_equal(guest_register(loaded, "C"), 021); /* where the stand-in MCP loops */
    guest_free(loaded);
    dump_to_tape(guest);
    guest_free(guest);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(cold_start_then_disk_load_then_dump)};
    deck = argc > 1 ? argv[1] : getenv("CORELIFT_COLD_START");
    if (deck)
        return cmocka_run_group_tests(tests, NULL, NULL);
    puts("skipped: set CORELIFT_COLD_START to the path of COLDSTART-XIII.card");
    return 77;
}
