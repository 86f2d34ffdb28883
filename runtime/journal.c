#include "runtime/journal.h"

#include "runtime/arena.h"

static void note_page(Journal *journal, uint64_t address)
{
    uint64_t page = address / JOURNAL_PAGE, first = page * JOURNAL_PAGE;
    if (!journal->is_used.data[page])
        buffer_add(&journal->pages, &first, sizeof first);
    journal->is_used.data[page] = true;
}

static void look_at(Journal *journal, const Vm *vm, uint64_t first, uint64_t end)
{
    for (uint64_t address = first; address < end; address++) {
        if (vm->memory[address]) {
            note_page(journal, address);
            address |= JOURNAL_PAGE - 1;
        }
    }
}

bool journal_open(Journal *journal, Vm *vm)
{
    if (journal->only_pages) {
        if (!buffer_extend(&journal->is_used, vm->machine->memory_words / JOURNAL_PAGE + 1))
            return false;
        UsedWords used = vm_used_words(vm);
        note_page(journal, 0);
        look_at(journal, vm, 0, used.gap);
        look_at(journal, vm, used.rest, used.end);
    }
    vm->arena->journal = journal;
    vm->reports_all = true;
    return true;
}

void journal_close(Journal *journal, Vm *vm)
{
    if (vm) {
        vm->arena->journal = NULL;
        vm->reports_all = false;
    }
    buffer_free(&journal->entries);
    buffer_free(&journal->pages);
    buffer_free(&journal->is_used);
}

void journal_note(Journal *journal, const Vm *vm, uint64_t address)
{
    if (journal->only_pages)
        note_page(journal, address);
    else
        buffer_add(&journal->entries, &(JournalEntry){address, vm->memory[address]},
                   sizeof(JournalEntry));
}

void journal_undo(Journal *journal, Vm *vm)
{
    const JournalEntry *entries = BUFFER_ITEMS(JournalEntry, journal->entries);
    for (size_t i = BUFFER_COUNT(JournalEntry, journal->entries); i--;)
        vm->memory[entries[i].address] = entries[i].value;
    buffer_cut(&journal->entries, 0);
}
