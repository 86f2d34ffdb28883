/* Decks and printer files. Holes are in octal, row 12 first: A is 12-1, or 4400. */
#include "tests/media/rig.h"

#include <string.h>

RIG_TEST(a_second_deck_is_read_once_and_in_order)
{
    Card card;
    put_text("first", "1\n2\n3\n");
    put_text("second", "4\n5");
    mount(vm, CR, "first");
    assert_card(vm, CR, 0400, 0);
    mount(vm, CR, "second");
    mount(vm, CR, "second");
    const unsigned digits[] = {2, 3, 4, 5, 4, 5};
    for (size_t i = 0; i < COUNT(digits); i++)
        assert_card(vm, CR, 01000U >> digits[i], 0);
    assert_false(card_read(vm, CR, &card));
    mount(vm, CR, "first");
    assert_int_equal(card_hopper_count(vm, CR), 3);
    put_text("faulty", "6\n\a\n");
    assert_refused(vm, CR, "faulty", "faulty:2: column 1");
    assert_int_equal(card_hopper_count(vm, CR), 3);
}

RIG_TEST(keypunches_differ_in_their_signs)
{
    put_text("deck", "(+\n)=\naA\n");
    mount(vm, CR, "deck,026");
    assert_card(vm, CR, 01042, 04000); /* 0-4-8, 12 */
    assert_card(vm, CR, 04042, 00102); /* 12-4-8, 3-8 */
    assert_card(vm, CR, 04400, 04400);
    mount(vm, CR, "deck,029");
    assert_card(vm, CR, 04022, 04012); /* 12-5-8, 12-6-8 */
    assert_card(vm, CR, 02022, 00012); /* 11-5-8, 6-8 */
    assert_card(vm, CR, 05400, 04400); /* 12-0-1 is EBCDIC's small a */
}

/* Columns 1 and 2 are 1234 and 5670. */
RIG_TEST(binary_cards_keep_their_byte_order)
{
    uint8_t binary[160] = {0xC0, 0x29, 0x80, 0xBB}, cbn[160] = {0312, 034, 0156, 070};
    char halves[162];
    memset(cbn + 4, 0100, sizeof cbn - 4);
    snprintf(halves, sizeof halves, "#&;Y%0156d\n", 0); /* BCL's 12, 34, 56 and 70 */
    const struct {
        const char *punched;
        const uint8_t *image;
        size_t size;
    } decks[] = {
        {"out,binary", binary, 160}, {"out,cbn", cbn, 160}, {"out,retro", (uint8_t *)halves, 161}};
    for (size_t i = 0; i < COUNT(decks); i++) {
        put_file("in", decks[i].image, decks[i].size);
        mount(vm, CRB, "in");
        assert_card(vm, CRB, 01234, 05670);
        mount(vm, CP, decks[i].punched);
        assert_true(card_punch(vm, CP, &(Card){{01234, 05670}}));
        assert_file("out", decks[i].image, decks[i].size);
    }
}

RIG_TEST(every_column_survives_every_format)
{
    static const char *const media[] = {"d,text", "d,binary", "d,cbn", "d,retro", "d,dtcyber"};
    for (size_t i = 0; i < COUNT(media); i++) {
        Card cards[52], card;
        mount(vm, CP, media[i]);
        for (unsigned holes = 0; holes < 52 * CARD_COLUMNS; holes++)
            cards[holes / CARD_COLUMNS].column[holes % CARD_COLUMNS] = holes & 07777;
        for (size_t j = 0; j < COUNT(cards); j++)
            assert_true(card_punch(vm, CP, &cards[j]));
        unit_detach(vm, CP);
        mount(vm, CRB, "d");
        assert_int_equal(card_hopper_count(vm, CRB), COUNT(cards));
        for (size_t j = 0; card_read(vm, CRB, &card); j++)
            assert_memory_equal(&card, &cards[j], sizeof card);
        unit_detach(vm, CRB);
    }
}

RIG_TEST(dtcybers_conventions)
{
    char text[200];
    put_text("deck", "~eor\n~EOF \n~eoi\n~bin1234\n~raw77770001\n");
    mount(vm, CR, "deck");
    assert_card(vm, CR, 0007, 0); /* 7-8-9 */
    assert_card(vm, CR, 0015, 0); /* 6-7-9 */
    assert_card(vm, CR, 0017, 0);
    assert_card(vm, CR, 0005, 01234);
    assert_card(vm, CR, 07777, 1);
    snprintf(text, sizeof text, "~\n%090d\n", 0);
    put_text("deck", text);
    assert_refused(vm, CR, "deck", "deck:2: a card has 80 columns, not 90");
    mount(vm, CR, "deck,dtcyber,026");
    assert_card(vm, CR, 0007, 0);
    assert_card(vm, CR, 01000, 01000);
    assert_card(vm, CR, 0017, 0); /* it ends every deck so */
    assert_int_equal(card_hopper_count(vm, CR), 0);
}

RIG_TEST(retro_b5500s_conventions)
{
    char text[200];
    put_text("deck", "?A\n|~\n×←\n≥≠\n}!\n");
    mount(vm, CRB, "deck");
    assert_card(vm, CRB, 00202, 04400); /* an invalid punch, which marks a control card */
    for (unsigned i = 0; i < 2; i++)
        assert_card(vm, CRB, 03000, 04006);
    for (unsigned i = 0; i < 2; i++)
        assert_card(vm, CRB, 00006, 01202);
    put_text("deck", "A'\n");
    assert_refused(vm, CRB, "deck", "deck:1: column 2: no punch stands for '''");
    mount(vm, CRB, "deck,retro");
    assert_card(vm, CRB, 04400, 00202);
    snprintf(text, sizeof text, "%0150d\n", 0);
    put_text("deck", text);
    assert_refused(vm, CRB, "deck", "not 150; add ,retro to drop what lies beyond");
    snprintf(text, sizeof text, "%0160d", 0); /* which would also pass for SIMH's binary */
    put_text("deck", text);
    mount(vm, CRB, "deck");
    assert_card(vm, CRB, 0, 0);
}

RIG_TEST(the_user_chooses_what_x_means)
{
    put_text("deck", "BEGIN\nxX\n");
    mount(vm, CRB, "deck");
    assert_contains(rig_remarks(vm), "deck:2: x is read as the letter; add ,map=x×");
    assert_card(vm, CRB, 04200, 04020);
    assert_card(vm, CRB, 01004, 01004);
    mount(vm, CRB, "deck,map=x×");
    assert_string_equal(rig_remarks(vm), "");
    assert_card(vm, CRB, 04200, 04020);
    assert_card(vm, CRB, 03000, 01004);
    put_text("deck", "CAFÉ\n");
    assert_refused(vm, CRB, "deck", "deck:1: column 4: no punch stands for 'É'");
    mount(vm, CRB, "deck,map=ÉE");
}

RIG_TEST(blank_lines_are_cards_and_tabs_are_blanks)
{
    Card card;
    put_text("deck", "A\tB\n \n");
    mount(vm, CR, "deck");
    assert_contains(rig_remarks(vm), "deck:2: this blank line is read as a blank card");
    assert_true(card_read(vm, CR, &card));
    assert_memory_equal(&card, &((Card){{[0] = 04400, [8] = 04200}}), sizeof card);
    assert_card(vm, CR, 0, 0);
}

RIG_TEST(a_binary_deck_that_is_cut_short_keeps_its_whole_cards)
{
    put_file("deck", (uint8_t[250]){0xC0, 0x29}, 250);
    mount(vm, CR, "deck");
    assert_contains(rig_remarks(vm), "card 2 is cut short, and is left out");
    assert_int_equal(card_hopper_count(vm, CR), 1);
    assert_card(vm, CR, 01234, 0);
}

RIG_TEST(page_ejects_survive_in_printer_files)
{
    mount(vm, LP, "paper");
    printer_print(vm, LP, BYTES("ONE  "));
    printer_print(vm, LP, BYTES("___"));
    printer_skip(vm, LP, 1);
    printer_skip(vm, LP, 1);
    printer_print(vm, LP, BYTES("THREE"));
    printer_space(vm, LP, 2);
    assert_file("paper", BYTES("ONE\r___\n\f\fTHREE\n\n"));
    mount(vm, LP, "paper,append");
    printer_skip(vm, LP, 1);
    assert_file("paper", BYTES("ONE\r___\n\f\fTHREE\n\n\f"));
}

RIG_TEST(output_does_not_destroy_a_deck_in_the_hopper)
{
    put_text("deck", "A\n");
    mount(vm, CR, "deck");
    assert_refused(vm, LP, "./deck", "would destroy the medium on CR");
    assert_refused(vm, MT9, "deck,new", "would destroy the medium on CR");
    assert_refused(vm, CR, "deck,rw", "does not apply to a card reader");
    assert_refused(vm, CR, "deck,aws", "aws does not apply to a card reader");
    assert_file("deck", BYTES("A\n"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIGGED(a_second_deck_is_read_once_and_in_order),
        RIGGED(keypunches_differ_in_their_signs),
        RIGGED(binary_cards_keep_their_byte_order),
        RIGGED(every_column_survives_every_format),
        RIGGED(dtcybers_conventions),
        RIGGED(retro_b5500s_conventions),
        RIGGED(the_user_chooses_what_x_means),
        RIGGED(blank_lines_are_cards_and_tabs_are_blanks),
        RIGGED(a_binary_deck_that_is_cut_short_keeps_its_whole_cards),
        RIGGED(page_ejects_survive_in_printer_files),
        RIGGED(output_does_not_destroy_a_deck_in_the_hopper)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
