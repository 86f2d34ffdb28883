/* Media as a B5500's program sees them, through a channel. Descriptors are those of the manual's
 * section 4. */
#include "frontend/b5000/b5000.h"
#include "tests/media/rig.h"

#define BIT(n)    (UINT64_C(1) << (47 - (n)))
#define MTA       (UINT64_C(1) << 40)
#define DKA       (UINT64_C(6) << 40)
#define BINARY    BIT(21)
#define BACKWARD  BIT(22)
#define WORDS(n)  (BIT(23) | UINT64_C(n) << 30)
#define READ      BIT(24)
#define SEGMENT   BIT(32)
#define NO_RING   (BIT(26) | BIT(28))
#define END       BIT(27)
#define BAD_BLOCK BIT(28)
#define BLANK     BIT(29)
#define STATUS    (UINT64_C(0177) << 15)

enum {
    BUFFER = 01000
};

static Guest *start(void)
{
    return guest_assemble(&b5500_machine, "ORG 0o22\nGOTO wait\nORG 0o27\nGOTO done\nORG 0o200\n"
                                          "go: LITC 0o300\nIIO\nwait: ITI\nGOTO wait\n"
                                          "done: GOTO done\n");
}

/* Asserts that the channel finishes within a second, and returns its status bits. */
static uint64_t transfer(Guest *guest, uint64_t descriptor)
{
    guest_set_word(guest, 0300, UINT64_C(5) << 45 | descriptor | BUFFER);
    guest_set_register(guest, "C", guest_symbol(guest, "go"));
    guest_set_register(guest, "L", 0);
    for (EngineKind i = ENGINE_INTERP; i <= ENGINE_EAGER; i++)
        vm_disturb(guest_vm(guest, i));
    guest_run_to(guest, (Limits){.steps = VM_NEVER, .cycles = guest_cycles(guest) + 1000000});
    assert_int_equal(guest_register(guest, "C"), guest_symbol(guest, "done"));
    return guest_word(guest, 014) & STATUS;
}

RIG_TEST(a_truncated_tape_does_not_hang_its_channel)
{
    (void)vm;
    Guest *guest = start();
    put_file("tape", BYTES("\3\0\0\0\1\2\4\0\3\0\0\0"
                           "\0\0\0\0"
                           "\x50\0\0\0\1\1"));
    guest_attach(guest, "MTA", "tape");
    assert_int_equal(transfer(guest, MTA | READ | BINARY | WORDS(9)), 0);
    assert_int_equal(guest_word(guest, BUFFER), 00102040000000000);
    assert_int_equal(transfer(guest, MTA | READ | BINARY | WORDS(9)), END);
    assert_int_equal(transfer(guest, MTA | READ | BINARY | WORDS(9)), BAD_BLOCK);
    assert_int_equal(transfer(guest, MTA | READ | BINARY | WORDS(9)), BLANK);
    assert_int_equal(transfer(guest, MTA | READ | BINARY | BACKWARD | WORDS(9)), BAD_BLOCK);
    assert_int_equal(transfer(guest, MTA | READ | BINARY | BACKWARD | WORDS(9)), END);
    assert_int_equal(transfer(guest, MTA | READ | BINARY | BACKWARD | WORDS(9)), 0);
    assert_int_equal(guest_word(guest, BUFFER), 0010204);

    assert_int_equal(transfer(guest, MTA | BINARY | WORDS(1)), NO_RING);
    guest_attach_data(guest, "MTA", "", 0);
    assert_int_equal(transfer(guest, MTA | BINARY | WORDS(1)), 0);
    guest_free(guest);
}

/* SIMH keeps a character a byte and 240 a segment, in BCL unless they were written in binary. */
RIG_TEST(simhs_disks_both_ways)
{
    (void)vm;
    Guest *guest = start();
    Error error;
    uint8_t image[13 * 240] = {[12 * 240] = 061, 062, 012, 001, 020, 020, 020, 020}; /* "AB01" */
    put_file("disk", image, sizeof image);
    guest_attach(guest, "DKA", "disk,overlay");
    must(devices_attach(guest_vm(guest, ENGINE_INTERP), "DKA=disk,rw", NULL, &error), &error);
    guest_set_word(guest, BUFFER, 00102); /* the address, in decimal digits */
    assert_int_equal(transfer(guest, DKA | READ | SEGMENT), 0);
    assert_int_equal(guest_word(guest, BUFFER + 1), 02122000160606060);

    guest_set_word(guest, BUFFER, 1);
    for (unsigned i = 0; i < 30; i++)
        guest_set_word(guest, BUFFER + 1 + i, 00102030405060777);
    for (unsigned i = 0; i < 240; i++)
        image[240 + i] = i % 8 == 7 ? 077 : (uint8_t)(1 + i % 8);
    assert_int_equal(transfer(guest, DKA | BINARY | SEGMENT), 0);
    assert_file("disk", image, sizeof image);
    guest_free(guest);
}

int main(void)
{
    const struct CMUnitTest tests[] = {RIGGED(a_truncated_tape_does_not_hang_its_channel),
                                       RIGGED(simhs_disks_both_ways)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
