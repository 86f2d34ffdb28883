#include "tests/ibm7030/cases.h"

#include <stdlib.h>
#include <string.h>

enum {
    EXPECTED = 01000, /* pairs of words: a place, and what it must hold */
    STEPS = 400
};

static void add_words(Buffer *source, const char *list, bool expected)
{
    for (size_t length; *list; list += length + (list[length] == '|')) {
        length = strcspn(list, "|");
        int place = (int)strcspn(list, ":"), rest = (int)length - place - 1;
        const char *statement = list + place + 1;
        if (expected)
            buffer_printf(source, "  XW,%.*s,1\n  %.*s\n", place, list, rest, statement);
        else if (*list == '$')
            buffer_printf(source, "HERE%zu SYN,$\n  SLC,%.*s\n  %.*s\n  SLC,HERE%zu\n",
                          source->size, place, list, rest, statement, source->size);
        else
            buffer_printf(source, "  DR(U),0\n%.*s %.*s\n", place, list, rest, statement);
    }
}

Guest *case_assemble(const Case *test)
{
    Buffer source = {0};
    buffer_printf(&source, "START %s\nSTOP BD,$\nTAKEN BB1,$PG0,STOP; B,STOP\n  SLC,(8)400.\n",
                  test->code);
    add_words(&source, test->before, false);
    buffer_printf(&source, "  SLC,%d.\n", EXPECTED);
    add_words(&source, test->after, true);
    Guest *guest = guest_assemble(&ibm7030_machine, buffer_text(&source));
    buffer_free(&source);
    return guest;
}

void case_check(const Guest *guest, const Case *test)
{
    Buffer on = {0};
    for (uint64_t at = EXPECTED; guest_word(guest, at); at += 2) {
        uint64_t place = get(guest_word(guest, at), WORD_ADDRESS);
        if (guest_word(guest, place) != guest_word(guest, at + 1))
            fail_msg("%s: word %lo is %016lX, not %016lX", test->code, place,
                     guest_word(guest, place), guest_word(guest, at + 1));
    }
    for (unsigned i = 0; i < INDICATOR_COUNT; i++)
        if (guest_word(guest, WORD_INDICATORS) & BIT(i))
            buffer_printf(&on, "%s%s", on.size ? " " : "", ibm7030_indicator_names[i]);
    if (strcmp(buffer_text(&on), test->indicators) != 0)
        fail_msg("%s: '%s' are on, not '%s'", test->code, buffer_text(&on), test->indicators);
    buffer_free(&on);
}

static void note_operations(const Guest *guest, bool *seen)
{
    const Vm *vm = guest_vm(guest, ENGINE_INTERP);
    Instruction instruction = {.next = 2 * guest_symbol(guest, "START")};
    do {
        ibm7030_machine.decode(vm, 0, instruction.next, &instruction);
        seen[instruction.opcode] = true;
    } while (instruction.address < guest_symbol(guest, "STOP"));
}

void assert_cases(const Case *cases, size_t count, unsigned classes)
{
    bool seen[OP_COUNT] = {false};
    for (size_t i = 0; i < count; i++) {
        Guest *guest = case_assemble(&cases[i]);
        note_operations(guest, seen);
        guest_run(guest, STEPS);
        case_check(guest, &cases[i]);
        guest_free(guest);
    }
    for (Op op = 0; op < OP_COUNT; op++)
        if (is_in(op, classes) && !seen[op])
            fail_msg("no case has %s", ibm7030_machine.opcode_names[op]);
}

bool take_printed(const char **text, uint32_t *half)
{
    char *end;
    unsigned long word = strtoul(*text, &end, 8);
    if (*end != '.')
        return false;
    unsigned long bit = strtoul(end + 1, &end, 8);
    unsigned long rest = *end == '+' ? 0 : *end == '-' ? 0x80 : strtoul(end, &end, 16);
    *half = (uint32_t)(word << 14 | bit << 8 | rest);
    *text = end;
    return true;
}
