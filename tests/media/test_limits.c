/* The limits that docs/media.md and docs/assembler.md state: each is reached, and then passed. */
#include "frontend/asm/assemble.h"
#include "frontend/b5000/b5000.h"
#include "support/text.h"
#include "tests/media/rig.h"

#include <string.h>
#include <unistd.h>

static void repeat(Buffer *out, const char *text, size_t count)
{
    size_t length = strlen(text);
    char *place = buffer_extend(out, length * count);
    for (size_t i = 0; i < length * count; i++)
        place[i] = text[i % length];
}

static void put_zeros(const char *path, off_t size)
{
    put_text(path, "");
    assert_int_equal(truncate(path, size), 0);
}

RIG_TEST(sizes_of_files)
{
    Text text;
    Error error;
    put_zeros("big", (1 << 30) + 1);
    assert_refused(vm, MT9, "big", "big: larger than the limit of 1024 MiB");
    assert_refused(vm, CR, "big", "big: larger than the limit of 256 MiB");
    put_zeros("big", (256 << 20) + 1);
    assert_false(text_open(&text, "big", &error));
    assert_string_equal(error.text, "big: larger than the limit of 256 MiB");
    put_zeros("disk", DISK_CELLS);
    mount(vm, DK, "disk,ro");
    Buffer zeros = {0};
    buffer_extend(&zeros, DISK_CELLS + 1);
    put_buffer("disk.gz", &zeros);
    assert_refused(vm, DK, "disk.gz", "disk.gz: larger than the limit of 100000 bytes");
}

TEST(length_of_a_line)
{
    Buffer line = {0};
    Text text;
    Error error;
    buffer_add_text(&line, "first\n");
    repeat(&line, "a", (16 << 20) + 1);
    must(text_from_bytes(&text, "text", line.data, line.size - 1, &error), &error);
    text_close(&text);
    assert_false(text_from_bytes(&text, "text", line.data, line.size, &error));
    assert_string_equal(error.text, "text:2: the line is longer than the limit of 16 MiB");
    buffer_free(&line);
}

RIG_TEST(cards_in_a_deck)
{
    Buffer deck = {0};
    repeat(&deck, "\n", 1000001);
    put_file("deck", deck.data, deck.size - 1);
    mount(vm, CR, "deck");
    assert_int_equal(card_hopper_count(vm, CR), 1000000);
    put_buffer("deck", &deck);
    assert_refused(vm, CR, "deck", "deck: a deck has at most 1000000 cards");
    put_zeros("deck", 160 * 1000001);
    assert_refused(vm, CR, "deck,binary", "deck: a deck has at most 1000000 cards");
}

RIG_TEST(blocks_and_frames_on_a_tape)
{
    put_zeros("tape", 4 << 22);
    mount(vm, MT9, "tape");
    put_zeros("tape", (4 << 22) + 4);
    assert_refused(vm, MT9, "tape", "tape: a tape has at most 4194304 blocks and marks");
    for (unsigned excess = 0; excess <= 1; excess++) {
        Buffer image = {0};
        buffer_add_fixed(&image, 0, 4);
        buffer_add_fixed(&image, 1048576 + excess, 4);
        buffer_extend(&image, 1048576 + 2 * excess);
        buffer_add_fixed(&image, 1048576 + excess, 4);
        put_buffer("tape", &image);
        if (excess)
            assert_refused(vm, MT9, "tape", "tape: record 2: a block has at most 1048576 frames");
        else
            mount(vm, MT9, "tape");
    }
}

/* Frees the source. `refusal` is NULL if it must be accepted. */
static void assert_source(Buffer *source, const char *refusal)
{
    Program program = {.machine = &b5500_machine};
    Text text;
    Error error;
    must(text_from_bytes(&text, "test", source->data, source->size, &error), &error);
    bool assembled = assemble(&text, &(AssemblyOptions){0}, &program, &error);
    if (refusal)
        assert_contains(assembled ? "accepted" : error.text, refusal);
    else
        must(assembled, &error);
    program_free(&program);
    text_close(&text);
    buffer_free(source);
}

TEST(the_assemblers_lines_and_nesting)
{
    static const struct {
        const char *start, *open, *middle, *close;
        size_t most;
        const char *refusal;
    } limits[] = {
        {"", ";", "", "", 4096, "test:1:1: the line is longer than 4096 characters"},
        {"", "IF 1\n", "", "ENDIF\n", 64, "test:65:1: conditionals are nested more than 64 deep"},
        {"", "REPEAT 1\n", "", "ENDR\n", 63, "nested more than 64 deep"},
        {"WORD ", "(", "1", ")", 63, "the expression is nested more than 64 deep"},
        {"", "\n", "", "", 1048576,
         "test:1048577:1: the source expands to more than 1048576 lines"}};
    for (size_t i = 0; i < 2 * COUNT(limits); i++) {
        Buffer source = {0};
        buffer_add_text(&source, limits[i / 2].start);
        repeat(&source, limits[i / 2].open, limits[i / 2].most + i % 2);
        buffer_add_text(&source, limits[i / 2].middle);
        repeat(&source, limits[i / 2].close, limits[i / 2].most + i % 2);
        assert_source(&source, i % 2 ? limits[i / 2].refusal : NULL);
    }
}

RIG_TEST(the_assemblers_macros_and_includes)
{
    (void)vm;
    Buffer source = {0};
    for (unsigned excess = 0; excess <= 1; excess++) {
        buffer_add_text(&source, "m MACRO p");
        for (unsigned i = 1; i < 64 + excess; i++)
            buffer_printf(&source, ", p%u", i);
        buffer_add_text(&source, "\nENDM\n");
        assert_source(&source, excess ? "at most 64 parameters" : NULL);

        buffer_printf(&source, "n SET %u\nm MACRO\nn SET n - 1\nIF n\nm\nENDIF\nENDM\nm\n",
                      63 + excess);
        assert_source(&source, excess ? "macro m is nested more than 64 deep" : NULL);

        put_text("self.inc", "n SET n - 1\nIF n\nINCLUDE \"self.inc\"\nENDIF\n");
        buffer_printf(&source, "n SET %u\nINCLUDE \"self.inc\"\n", 63 + excess);
        assert_source(&source, excess ? "self.inc is nested more than 64 deep" : NULL);
    }
    buffer_add_text(&source, "m MACRO p\nn SET p ");
    repeat(&source, ";", 4000);
    buffer_add_text(&source, "\nENDM\nREPEAT 100000\nm 1\nENDR\n");
    assert_source(&source, "the source expands to more than 256 MiB");
}

int main(void)
{
    const struct CMUnitTest tests[] = {RIGGED(sizes_of_files),
                                       cmocka_unit_test(length_of_a_line),
                                       RIGGED(cards_in_a_deck),
                                       RIGGED(blocks_and_frames_on_a_tape),
                                       cmocka_unit_test(the_assemblers_lines_and_nesting),
                                       RIGGED(the_assemblers_macros_and_includes)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
