/* Targets for packed files, text, decks, tapes and disks. Each tries its input in every format. */
#include "devices/disk.h"
#include "devices/media/deck.h"
#include "devices/media/reel.h"
#include "runtime/vm.h"
#include "support/text.h"
#include "tests/fuzz/fuzz.h"

#include <string.h>
#include <unistd.h>

bool fuzz_packed(const Buffer *input, const Machine *machine)
{
    (void)machine;
    char name[FUZZ_NAME_SIZE];
    int file = fuzz_file(input->data, input->size, name);
    FileRequest request = {.path = name, .limit = 1 << 16, .wanted = ""};
    Buffer contents;
    Error error;
    bool read = file_load(&request, &contents, &error);
    if (!read && request.packing == PACKING_ZIP) {
        request.wanted = "b";
        read = file_load(&request, &contents, &error);
    }
    fuzz_require(contents.size <= request.limit, "no more is unpacked than the limit");
    fuzz_require(!read || request.packing || fuzz_same(input, &contents),
                 "a file that is not packed is read as it is");
    buffer_free(&contents);
    close(file);
    return read;
}

bool fuzz_text(const Buffer *input, const Machine *machine)
{
    (void)machine;
    Text text, again;
    Error error;
    if (!text_from_bytes(&text, "input", input->data, input->size, &error))
        return false;
    fuzz_require(text_from_bytes(&again, "again", text.data, text.size, &error) &&
                     !strcmp(text.data, again.data),
                 "decoded text decodes to itself");
    for (const char *line; (line = text_next(&text));)
        for (uint32_t character; (character = text_take_character(&line));)
            fuzz_require(character != '\r' && character != '\n', "a line holds no line end");
    text_close(&again);
    text_close(&text);
    return true;
}

static bool try_deck(const Buffer *input, Medium *medium, const Charset *charset)
{
    Buffer cards = {0}, image = {0}, again = {0};
    DeckReport report;
    Error error;
    bool read = deck_decode(medium, charset, input, &cards, &report, &error);
    medium->format = (Format)(FORMAT_TEXT + input->size % (FORMAT_SIMH - FORMAT_TEXT));
    if (medium->format == FORMAT_DTCYBER)
        buffer_add(&cards, &(Card){{DECK_END}}, sizeof(Card));
    /* EBCDIC holds characters, not holes, and the user's map= would change them again. */
    bool written =
        read && !(medium->format == FORMAT_EBCDIC && (medium->map_count || medium->has_keypunch));
    medium->tilde_ends = true;
    for (size_t i = 0; written && i < BUFFER_COUNT(Card, cards); i++)
        written = deck_encode(medium, charset, BUFFER_ITEMS(Card, cards) + i, &image, &error);
    fuzz_require(!written || (deck_decode(medium, charset, &image, &again, &report, &error) &&
                              fuzz_same(&cards, &again)),
                 "a deck that we wrote has the same holes");
    buffer_free(&cards);
    buffer_free(&image);
    buffer_free(&again);
    return read;
}

bool fuzz_deck(const Buffer *input, const Machine *machine)
{
    (void)machine;
    for (Format format = FORMAT_BINARY; format < FORMAT_SIMH; format++)
        try_deck(input, &(Medium){.format = format}, &charset_ebcdic);
    try_deck(input, &(Medium){.simh_holes = true, .tilde_ends = true}, &charset_bcl_internal);
    Medium mapped = {.has_keypunch = true,
                     .keypunch = (Keypunch)(input->size % (KEYPUNCH_BCL + 1)),
                     .map = {{'x', '|'}},
                     .map_count = 1};
    try_deck(input, &mapped, &charset_ascii);
    return try_deck(input, &(Medium){0}, &charset_bcl_internal);
}

static bool try_tape(const Buffer *input, ReelLayout layout)
{
    Reel reel = {0}, again = {0};
    Buffer image = {0};
    Error error;
    ReelReport report;
    Medium medium = {.path = "input", .format = layout.format};
    bool read = reel_decode(&medium, &layout, input, &reel, &report, &error);
    bool written = read && !*report.loss.text;
    Buffer asides = report.asides;
    report.asides = (Buffer){0};
    layout.format = (Format)(FORMAT_SIMH + input->size % (FORMAT_COUNT + 1 - FORMAT_SIMH));
    layout.format = layout.format == FORMAT_COUNT ? FORMAT_TEXT : layout.format;
    bool has_asides = layout.format == FORMAT_SIMH || layout.format == FORMAT_E11;
    Cursor left = {asides.data, has_asides ? asides.size : 0, false};
    for (size_t i = 0; written && i < reel_count(&reel); i++) {
        reel_encode_asides(layout.format, &left, i, &image);
        written = !reel_passes_for_mark(&layout, &reel, i) &&
                  reel_encode(&layout, &reel, i, &image, &error);
    }
    reel_encode_asides(layout.format, &left, reel_count(&reel), &image);
    fuzz_require(!written || (reel_decode(&medium, &layout, &image, &again, &report, &error) &&
                              !*report.loss.text && reel_count(&again) == reel_count(&reel) &&
                              (!has_asides || fuzz_same(&asides, &report.asides)) &&
                              fuzz_same(&reel.frames, &again.frames)),
                 "a tape that we wrote has the same records");
    reel_free(&reel);
    reel_free(&again);
    buffer_free(&asides);
    buffer_free(&report.asides);
    buffer_free(&image);
    return read;
}

bool fuzz_tape(const Buffer *input, const Machine *machine)
{
    (void)machine;
    for (Format format = FORMAT_SIMH; format < FORMAT_COUNT; format++)
        try_tape(input, (ReelLayout){.format = format, .bits = 6, .word_bits = 48});
    bool seven = try_tape(input, (ReelLayout){.bits = 6, .word_bits = 48});
    return try_tape(input, (ReelLayout){.bits = 8, .word_bits = 24}) || seven;
}

/* An input that starts as an overlay does lies over a blank disk. Any other is an image, perhaps
 * gzipped, under a new overlay. */
bool fuzz_disk(const Buffer *input, const Machine *machine)
{
    (void)machine;
    static const UnitInfo unit = {.name = "DK", .kind = UNIT_DISK, .bits = 12, .size = 20000};
    static const Machine owner = {.name = "fuzz", .units = &unit, .unit_count = 1};
    Vm vm = {.machine = &owner, .current = -1};
    Error error;
    char image[FUZZ_NAME_SIZE], overlay[FUZZ_NAME_SIZE], medium[80];
    bool is_overlay = input->size >= 8 && !memcmp(input->data, "Corelift", 8);
    int files[] = {fuzz_file(input->data, is_overlay ? 0 : input->size, image),
                   fuzz_file(input->data, is_overlay ? input->size : 0, overlay)};
    snprintf(medium, sizeof medium, "%s,overlay=%s", image, overlay);
    bool attached = devices_create(&vm, NULL, &error) && unit_attach(&vm, 0, medium, &error);
    uint64_t at = input->size * 8191 % (unit.size - 1), cells[2] = {01234, 05670}, again[2];
    fuzz_require(!attached ||
                     (disk_write(&vm, 0, at, cells, 2) && unit_attach(&vm, 0, medium, &error) &&
                      disk_read(&vm, 0, at, again, 2) && !memcmp(cells, again, 16)),
                 "a write to an overlay is there when it is next attached");
    devices_destroy(&vm);
    close(files[0]);
    close(files[1]);
    return attached;
}
