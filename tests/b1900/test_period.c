/* Burroughs' cold start loader of October 1972, if $CORELIFT_B1700_LOADER names a copy of it (see
 * docs/b1900.md). The test plays the host on port 2, and feeds it a deck of microcode. */
#include "devices/charset.h"
#include "tests/b1900/check.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The loader's own addresses. */
enum {
    READ_DESCRIPTOR = 0x35C8,
    STATUS_OFFSET = 0x78,
    PREAMBLE = 0x2F500,
    CARD = 0x2F5A0,
    IMAGE = 0x5000
};

static void replace(char *line, const char *old, const char *new)
{
    char *at = strstr(line, old);
    for (size_t i = 0; at && new[i]; i++)
        at[i] = new[i];
}

/* The whole loader, with its damaged characters repaired. It clears memory up to MAXS, so its
 * segment goes above that. It starts at the segment's second micro. */
static Guest *assemble_loader(FILE *file)
{
    Buffer source = {0};
    buffer_add_text(&source, " REG A, HFC0110\n");
    for (char line[256]; fgets(line, sizeof line, file);) {
        bool defines = strstr(line, "DEFINE");
        replace(line, defines ? "_" : "?//M?", defines ? "=" : "\"//M\"");
        replace(line, "TO ?", "TO +");
        replace(line, "E IT ", "EXIT*");
        if (strstr(line, "SEGMENT"))
            snprintf(line, sizeof line, " SEGMENT EMV-LOADER AT HFC0100\n");
        buffer_add_text(&source, line);
    }
    Guest *guest = guest_assemble(&b1900_machine, buffer_text(&source));
    buffer_free(&source);
    return guest;
}

/* Completes the operation that has been dispatched, and returns whether it was a read. */
static bool serve(Guest *guest)
{
    assert_int_equal(guest_run(guest, 3000000), STOP_MAX_STEPS);
    assert_holds(guest, "INCN=1 ROUTE=100");
    uint64_t descriptor = guest_bits(guest, 0, 24);
    guest_set_bits(guest, descriptor + STATUS_OFFSET, 24, 0x800000);
    guest_set_bits(guest, 0, 24, descriptor + STATUS_OFFSET + 24);
    guest_set_register(guest, "ROUTE", 0x20);
    guest_set_register(guest, "INCN", 3);
    for (EngineKind engine = ENGINE_INTERP; engine <= ENGINE_EAGER; engine++)
        vm_disturb(guest_vm(guest, engine));
    return descriptor == READ_DESCRIPTOR;
}

TEST(the_loader_builds_an_image_from_cards)
{
    static const char *const cards[] = {"//M", "000000 30 8C181BA4FEDC", "000A00 10 09AF", "/END"};
    FILE *file = fopen(getenv("CORELIFT_B1700_LOADER"), "r");
    assert_non_null(file);
    Guest *guest = assemble_loader(file);
    fclose(file);
    guest_configure(guest, "ports", 5);
    assert_true(serve(guest));
    guest_set_bits(guest, PREAMBLE + 20, 20, 0x53100); /* from the host itself: start a load */
    for (unsigned i = 0; i < COUNT(cards); i++) {
        assert_false(serve(guest));
        assert_true(serve(guest));
        guest_set_bits(guest, PREAMBLE + 20, 20, 1); /* from the card reader */
        for (unsigned j = 0; cards[i][j]; j++)
            guest_set_bits(guest, CARD + 8 * j, 8,
                           (uint64_t)charset_code(&charset_ebcdic, (uint8_t)cards[i][j]));
    }
    assert_int_equal(guest_run(guest, 10000), STOP_FAULT);
    assert_non_null(strstr(guest_vm(guest, ENGINE_INTERP)->message, "overlay"));
    assert_int_equal(guest_bits(guest, IMAGE, 48), 0x8C181BA4FEDC);
    assert_int_equal(guest_bits(guest, IMAGE + 0xA00, 16), 0x09AF);
    assert_holds(guest, "FA=5000 FB=A10 L=0");
    guest_free(guest);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(the_loader_builds_an_image_from_cards)};
    if (getenv("CORELIFT_B1700_LOADER"))
        return cmocka_run_group_tests(tests, NULL, NULL);
    puts("skipped: CORELIFT_B1700_LOADER does not name the loader's source");
    return 77;
}
