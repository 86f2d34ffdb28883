/* Media in memory, copied on write. */
#include "devices/devices.h"

#include <stdlib.h>

Contents *contents_share(Contents *contents)
{
    if (contents)
        contents->users++;
    return contents;
}

void contents_release(Contents *contents)
{
    if (!contents || --contents->users)
        return;
    for (size_t i = 0; i < contents_page_count(contents); i++) {
        Page *page = BUFFER_ITEMS(Page *, contents->pages)[i];
        if (page && !--page->users)
            free(page);
    }
    buffer_free(&contents->items);
    buffer_free(&contents->pages);
    buffer_free(&contents->answers);
    reel_free(&contents->reel);
    free(contents);
}

const Contents *contents_of(const Unit *unit)
{
    static const Contents empty;
    return unit->contents ? unit->contents : &empty;
}

static bool copy(Buffer *to, const Buffer *from)
{
    buffer_add(to, from->data, from->size);
    return !to->failed;
}

Contents *contents_own(Unit *unit)
{
    const Contents *old = contents_of(unit);
    if (old->users == 1)
        return unit->contents;
    Contents *own = calloc(1, sizeof *own);
    if (!own)
        return NULL;
    own->users = 1;
    if (!copy(&own->items, &old->items) || !copy(&own->reel.records, &old->reel.records) ||
        !copy(&own->reel.frames, &old->reel.frames) || !copy(&own->answers, &old->answers) ||
        !copy(&own->pages, &old->pages)) {
        contents_release(own);
        return NULL;
    }
    for (size_t i = 0; i < contents_page_count(own); i++)
        if (BUFFER_ITEMS(Page *, own->pages)[i])
            BUFFER_ITEMS(Page *, own->pages)[i]->users++;
    contents_release(unit->contents);
    return unit->contents = own;
}

bool contents_queue(Unit *unit, const void *items, size_t size, size_t item_size)
{
    Contents *contents = contents_own(unit);
    if (!contents)
        return false;
    Buffer *queue = &contents->items;
    buffer_remove(queue, 0, unit->position * item_size);
    unit->position = 0;
    buffer_add(queue, items, size);
    return !queue->failed;
}

const Page *contents_page(const Contents *contents, size_t index)
{
    return index < contents_page_count(contents) ? BUFFER_ITEMS(Page *, contents->pages)[index]
                                                 : NULL;
}

Page *contents_own_page(Contents *contents, size_t index)
{
    size_t count = contents_page_count(contents);
    if (index >= count && !buffer_extend(&contents->pages, (index + 1 - count) * sizeof(void *)))
        return NULL;
    Page **place = BUFFER_ITEMS(Page *, contents->pages) + index;
    if (*place && (*place)->users == 1)
        return *place;
    Page *page = calloc(1, sizeof *page);
    if (!page)
        return NULL;
    if (*place) {
        *page = **place;
        (*place)->users--;
    }
    page->users = 1;
    return *place = page;
}
