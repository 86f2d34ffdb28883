#include "debug/checkpoint.h"

#include "devices/unit.h"
#include "runtime/interpret.h"
#include "runtime/jit/engine.h"

#include <stdlib.h>
#include <string.h>

enum {
    PAGE_WORDS = 1024
};

typedef struct MemoryPage {
    unsigned users;
    uint64_t words[PAGE_WORDS];
} MemoryPage;

static size_t page_count(const Machine *machine)
{
    return (machine->memory_words + PAGE_WORDS - 1) / PAGE_WORDS;
}

static size_t page_bytes(const Machine *machine, size_t index)
{
    return earlier(PAGE_WORDS, machine->memory_words - index * PAGE_WORDS) * sizeof(uint64_t);
}

static const uint64_t *words_of(const MemoryPage *page)
{
    static const uint64_t zeros[PAGE_WORDS];
    return page ? page->words : zeros;
}

static bool take_pages(Checkpoint *checkpoint, const Vm *vm, const Checkpoint *like)
{
    for (size_t i = 0; i < page_count(vm->machine); i++) {
        const uint64_t *words = vm->memory + i * PAGE_WORDS;
        MemoryPage *page = like ? like->pages[i] : NULL;
        if (memcmp(words, words_of(page), page_bytes(vm->machine, i)) != 0) {
            if (!(page = calloc(1, sizeof *page)))
                return false;
            memcpy(page->words, words, page_bytes(vm->machine, i));
        }
        if (page)
            page->users++;
        checkpoint->pages[i] = page;
    }
    return true;
}

static bool copy_script(ScriptMark *to, const ScriptMark *from)
{
    buffer_free(&to->heard);
    *to = *from;
    to->heard = (Buffer){0};
    buffer_add(&to->heard, buffer_text(&from->heard), from->heard.size);
    return !to->heard.failed;
}

Checkpoint *checkpoint_take(Runner *runner, const ScriptMark *script, const Checkpoint *like)
{
    Vm *vm = runner->vm;
    Error error;
    Checkpoint *checkpoint = calloc(1, sizeof *checkpoint);
    if (!checkpoint)
        return NULL;
    checkpoint->moment = runner_moment(runner);
    checkpoint->job_place = runner->traps.job_place;
    checkpoint->shell = (Vm){.machine = vm->machine, .core = vm->core};
    memcpy(checkpoint->shell.message, vm->message, sizeof vm->message);
    checkpoint->state = malloc(vm->machine->state_size);
    checkpoint->pages = calloc(page_count(vm->machine), sizeof(void *));
    if (checkpoint->state && checkpoint->pages && take_pages(checkpoint, vm, like) &&
        copy_script(&checkpoint->script, script) && devices_fork(&checkpoint->shell, vm, &error)) {
        memcpy(checkpoint->state, vm->state, vm->machine->state_size);
        return checkpoint;
    }
    checkpoint_free(checkpoint);
    return NULL;
}

bool checkpoint_load(const Checkpoint *checkpoint, Runner *runner, Error *error)
{
    Vm *vm = runner->vm;
    for (size_t i = 0; i < page_count(vm->machine); i++) {
        uint64_t *words = vm->memory + i * PAGE_WORDS;
        size_t size = page_bytes(vm->machine, i);
        if (memcmp(words, words_of(checkpoint->pages[i]), size) != 0) /* untouched pages stay so */
            memcpy(words, words_of(checkpoint->pages[i]), size);
    }
    memcpy(vm->state, checkpoint->state, vm->machine->state_size);
    memcpy(vm->message, checkpoint->shell.message, sizeof vm->message);
    vm->core = checkpoint->shell.core;
    vm_resynchronise(vm);
    if (vm->engine && runner->changes != checkpoint->moment.changes)
        engine_forget(vm->engine); /* translations may rely on settings */
    runner->changes = checkpoint->moment.changes;
    runner->traps.events = checkpoint->moment.events;
    runner->traps.job_place = checkpoint->job_place;
    runner->unsaved = 0;
    return (copy_script(&runner->script, &checkpoint->script) ||
            error_set(error, "out of memory")) &&
           devices_fork(vm, &checkpoint->shell, error);
}

double checkpoint_bytes(const Checkpoint *checkpoint)
{
    double bytes = 0;
    for (size_t i = 0; i < page_count(checkpoint->shell.machine); i++)
        if (checkpoint->pages[i])
            bytes += (double)sizeof(MemoryPage) / checkpoint->pages[i]->users;
    return bytes;
}

void checkpoint_free(Checkpoint *checkpoint)
{
    if (!checkpoint)
        return;
    for (size_t i = 0; checkpoint->pages && i < page_count(checkpoint->shell.machine); i++)
        if (checkpoint->pages[i] && !--checkpoint->pages[i]->users)
            free(checkpoint->pages[i]);
    devices_destroy(&checkpoint->shell);
    buffer_free(&checkpoint->script.heard);
    free(checkpoint->pages);
    free(checkpoint->state);
    free(checkpoint);
}
