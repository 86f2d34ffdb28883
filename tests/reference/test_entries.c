/* Every operation, register and interrupt that a machine declares has an entry in its reference. */
#include "frontend/machines.h"
#include "frontend/reference/entries.h"
#include "tests/support/guest.h"

#include <string.h>

static const Entry *require_entry(const Book *book, const char *name, bool (*accepts)(Topic))
{
    const Entry *entry = book_find(book, NULL, name);
    while (entry && !accepts(entry->topic))
        entry = book_find(book, entry, name);
    if (!entry)
        fail_msg("the %s's reference.txt has no entry for '%s'", book->machine->name, name);
    return entry;
}

static bool is_operation(Topic topic)
{
    return topic == TOPIC_OPERATION;
}

/* A register that is made of fields is drawn among the formats or the interrupts. */
static bool is_register(Topic topic)
{
    return topic == TOPIC_REGISTER || topic == TOPIC_FORMAT || topic == TOPIC_INTERRUPT;
}

static bool is_interrupt(Topic topic)
{
    return topic == TOPIC_INTERRUPT;
}

static void for_each_book(void (*check)(const Book *book))
{
    for (unsigned i = 0; machine_at(i); i++) {
        Book book;
        Error error;
        if (!book_open(&book, machine_at(i), &error))
            fail_msg("%s", error.text);
        check(&book);
        book_close(&book);
    }
}

static void check_operations(const Book *book)
{
    const Machine *machine = book->machine;
    for (unsigned i = 0; i < machine->opcode_count + book->reference->further_opcodes; i++) {
        const char *name = machine->opcode_names[i];
        if (!strcmp(name, "undefined") || !strcmp(name, "invalid"))
            continue;
        const Entry *entry = require_entry(book, name, is_operation);
        while (entry && entry->opcode != (int)i)
            entry = book_find(book, entry, name);
        if (!entry || !*entry->title || !*entry->effect || !*entry->faults || !*entry->manual ||
            !entry->facts.encoding.size || !entry->facts.cycles.size)
            fail_msg("the %s's entry for %s is not complete", machine->name, name);
    }
}

static void check_registers(const Book *book)
{
    for (unsigned i = 0; i < book->machine->register_count; i++)
        require_entry(book, book->machine->registers[i].name, is_register);
}

static void check_interrupts(const Book *book)
{
    for (unsigned i = 0; i < book->machine->interrupt_count; i++) {
        const char *name = book->machine->interrupt_names[i];
        const char *colon = name ? strstr(name, ": ") : NULL; /* as in "processor 2: presence" */
        if (name)
            require_entry(book, colon ? colon + 2 : name, is_interrupt);
    }
}

static void every_operation_has_a_complete_entry(void **state)
{
    (void)state;
    for_each_book(check_operations);
}

static void every_register_has_an_entry(void **state)
{
    (void)state;
    for_each_book(check_registers);
}

static void every_interrupt_has_an_entry(void **state)
{
    (void)state;
    for_each_book(check_interrupts);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(every_operation_has_a_complete_entry),
                                       cmocka_unit_test(every_register_has_an_entry),
                                       cmocka_unit_test(every_interrupt_has_an_entry)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
