/* Decodes words that are given: as data, field by field, and as code. */
#include "frontend/machines.h"
#include "frontend/reference/entries.h"
#include "runtime/vm.h"
#include "support/number.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

enum {
    MOST_WORDS_GIVEN = 64,
    CODE_ADDRESS = 01000 /* where they are put to be decoded: clear of any machine's registers */
};

typedef struct {
    uint64_t value;
    unsigned bits; /* as many as its digits stand for, or 0 if they are decimal */
} Given;

/* A word starts with a digit, unless it is written in full, so that ADDD is a mistyped name. */
bool looks_like_word(const Machine *machine, const char *text)
{
    size_t digits = strspn(text, "0123456789ABCDEFabcdef");
    return isdigit((unsigned char)*text) || (machine->spaces[0].radix == 16 && !text[digits] &&
                                             digits + 1 >= machine->spaces[0].digits && digits > 4);
}

static bool parse(const Machine *machine, const char *text, unsigned bits, Given *given,
                  Error *error)
{
    char digits[NUMBER_SIZE];
    size_t length = strlen(text);
    bool hex = !strncasecmp(text, "0x", 2), octal = !strncasecmp(text, "0o", 2);
    bool decimal = text[length - 1] == '.';
    unsigned radix = decimal ? 10 : hex ? 16 : octal ? 8 : machine->spaces[0].radix;
    text += hex || octal ? 2 : 0;
    length = strlen(text) - decimal;
    if (length >= sizeof digits)
        return error_set(error, "'%.40s' is longer than a word of %u bits", text, bits);
    snprintf(digits, sizeof digits, "%.*s", (int)length, text);
    given->bits = decimal ? 0 : (unsigned)length * (radix == 8 ? 3 : 4);
    return number_parse(digits, radix, low_bits(bits), "word", &given->value, error);
}

/* The first space in which the word fits. */
static unsigned space_for(const Machine *machine, Given given)
{
    for (unsigned space = 0; space < machine->space_count; space++)
        if (given.value <= low_bits(machine->spaces[space].bits))
            return space;
    return 0;
}

static void show_fields(const Book *book, const Entry *format, uint64_t word, Buffer *out)
{
    buffer_printf(out, "\n  As %s: %s\n", format->names[0], format->title);
    draw_boxes(format, &word, book->machine->spaces[0].radix, out);
}

static void show_data(const Book *book, Given given, Buffer *out)
{
    unsigned index = space_for(book->machine, given);
    const Space *space = &book->machine->spaces[index];
    char digits[NUMBER_SIZE];
    buffer_printf(out, "%s: ", number_format(digits, given.value, space->radix, space->digits));
    book->machine->describe(index, given.value, out);
    buffer_add_byte(out, '\n');
    for (const Entry *entry = book_begin(book); entry < book_end(book); entry++)
        if (entry->name_count && entry->bits == space->bits && entry_fits(entry, given.value))
            show_fields(book, entry, given.value, out);
}

static const char *title_of(const Book *book, unsigned opcode)
{
    for (const Entry *entry = book_begin(book); entry < book_end(book); entry++)
        if (entry->opcode == (int)opcode)
            return entry->facts.absent ? "not on this model" : entry->title;
    return "no such operation";
}

/* Lists the operations that start in the first so many positions. */
static void list_code(const Book *book, const Vm *vm, Reading reading, unsigned positions,
                      Buffer *out)
{
    const Machine *machine = book->machine;
    unsigned per_word = machine_positions(vm);
    uint64_t key = machine->key_at(vm, 0, CODE_ADDRESS) | reading.key;
    buffer_printf(out, "\n  As code%s%s:\n", reading.name ? ", " : "",
                  reading.name ? reading.name : "");
    for (Instruction instruction;; key = instruction.next) {
        machine->decode(vm, 0, key, &instruction);
        uint64_t word = instruction.address - CODE_ADDRESS;
        if (word * per_word + instruction.position >= positions)
            return;
        bool is_cut = word + instruction.words > (positions + per_word - 1) / per_word;
        buffer_printf(out, "    %-14s %-26s %s%s\n", instruction.code, instruction.text,
                      title_of(book, instruction.opcode),
                      is_cut ? " (the next word is taken as 0)" : "");
    }
}

/* One word with only the digits of its first few operations is read as those, from the left. */
static bool show_code(const Book *book, const Given *given, size_t count, Buffer *out, Error *error)
{
    const Reference *reference = book->reference;
    const Space *space = &book->machine->spaces[0];
    unsigned word_bits = space->bits - space->bits % reference->code_bits;
    bool is_part = count == 1 && given->bits && given->bits < word_bits &&
                   given->bits % reference->code_bits == 0;
    uint64_t tag = given->value & ~low_bits(word_bits);
    if (!is_part && tag != reference->code_tag && (tag || given->bits != word_bits))
        return true; /* It is tagged as data, or is too wide. */
    Vm *vm = vm_create(book->machine, ENGINE_INTERP, error);
    if (!vm)
        return false;
    for (size_t i = 0; i < count; i++)
        vm->memory[space->base + CODE_ADDRESS + i] =
            (given[i].value << (is_part ? word_bits - given->bits : 0) & low_bits(word_bits)) |
            reference->code_tag;
    unsigned positions =
        is_part ? given->bits / reference->code_bits : (unsigned)count * machine_positions(vm);
    for (unsigned i = 0; i < MOST_READINGS && (!i || reference->readings[i].name); i++)
        list_code(book, vm, reference->readings[i], positions, out);
    vm_destroy(vm);
    return true;
}

bool show_words(const Book *book, const Entry *format, const char *const *texts, size_t count,
                Buffer *out, Error *error)
{
    const Machine *machine = book->machine;
    Given given[MOST_WORDS_GIVEN] = {0};
    unsigned widest = 0;
    for (unsigned i = 0; i < machine->space_count; i++)
        widest = machine->spaces[i].bits > widest ? machine->spaces[i].bits : widest;
    if (count > MOST_WORDS_GIVEN)
        return error_set(error, "at most %d words can be explained at once", MOST_WORDS_GIVEN);
    for (size_t i = 0; i < count; i++)
        if (!parse(machine, texts[i], format ? format->bits : widest, &given[i], error))
            return false;
    for (size_t i = 0; i < count; i++) {
        buffer_add_text(out, i ? "\n" : "");
        if (format) {
            buffer_printf(out, "%s\n", texts[i]);
            show_fields(book, format, given[i].value, out);
            draw_legend(format, &given[i].value, machine->spaces[0].radix, out);
        } else {
            show_data(book, given[i], out);
        }
    }
    return format || show_code(book, given, count, out, error);
}
