#include "devices/feed.h"

#include "devices/devices.h"
#include "devices/media/deck.h"
#include "support/text.h"

#include <stdlib.h>

struct CardFeed {
    CardSupplier *supply;
    void *context;
    Buffer batches; /* of Buffer, each of Cards */
    unsigned lines; /* that have been supplied */
    bool ended, failed;
    Error failure;
};

static bool queue_end(Unit *reader)
{
    Card card = {{0}};
    const char *text = "?END";
    for (unsigned i = 0; text[i]; i++)
        card.column[i] = (uint16_t)keypunch_holes(KEYPUNCH_BCL, text[i]);
    return contents_queue(reader, &card, sizeof card, sizeof card);
}

CardFeed *feed_connect(Vm *vm, unsigned unit, Error *error)
{
    Unit *reader = unit_of(vm, unit, UNIT_READER);
    reader->feed = !reader->backing || queue_end(reader) ? calloc(1, sizeof(CardFeed)) : NULL;
    if (!reader->feed)
        error_set(error, "out of memory");
    return reader->feed;
}

void feed_free(CardFeed *feed)
{
    if (!feed)
        return;
    for (size_t i = 0; i < BUFFER_COUNT(Buffer, feed->batches); i++)
        buffer_free(&BUFFER_ITEMS(Buffer, feed->batches)[i]);
    buffer_free(&feed->batches);
    free(feed);
}

void feed_set_supplier(CardFeed *feed, CardSupplier *supply, void *context)
{
    feed->supply = supply;
    feed->context = context;
}

static bool decode(CardFeed *feed, const Buffer *bytes, Buffer *cards, Error *error)
{
    Text text;
    if (!text_from_bytes(&text, deck_in_bcl.path, bytes->data, bytes->size, error))
        return false;
    text.line = feed->lines;
    bool decoded = true;
    for (char *line; decoded && (line = text_next(&text));) {
        Card card = {{0}};
        decoded = (BUFFER_COUNT(Card, *cards) < DECK_MAX_CARDS ||
                   error_set(error, "a deck has at most %d cards", DECK_MAX_CARDS)) &&
                  deck_decode_line(&deck_in_bcl, &charset_bcl_internal, line, &card, error);
        if (!decoded)
            text_error(&text, error, "%s", error->text);
        buffer_add(cards, &card, sizeof card);
    }
    feed->lines = text.line;
    text_close(&text);
    return decoded && (!cards->failed || error_set(error, "out of memory"));
}

static void fetch_batch(CardFeed *feed)
{
    Buffer bytes = {0}, cards = {0};
    feed->failed = feed->supply && !(feed->supply(feed->context, &bytes, &feed->failure) &&
                                     (!bytes.size || decode(feed, &bytes, &cards, &feed->failure)));
    Buffer *batch =
        cards.size && !feed->failed ? buffer_extend(&feed->batches, sizeof cards) : NULL;
    if (batch)
        *batch = cards;
    else
        buffer_free(&cards);
    if (feed->batches.failed)
        feed->failed = !error_set(&feed->failure, "out of memory");
    feed->ended = !batch;
    buffer_free(&bytes);
}

bool feed_refill(Vm *vm, unsigned index)
{
    Unit *reader = &vm->devices->units[index];
    CardFeed *feed = reader->feed;
    if (!feed->ended && reader->batches_taken == BUFFER_COUNT(Buffer, feed->batches)) {
        if (!feed->supply)
            unit_remark(vm, index, "a card file has no data here; give it some with --file");
        fetch_batch(feed);
    }
    bool queued;
    if (reader->batches_taken < BUFFER_COUNT(Buffer, feed->batches)) {
        const Buffer *cards = &BUFFER_ITEMS(Buffer, feed->batches)[reader->batches_taken++];
        queued = contents_queue(reader, cards->data, cards->size, sizeof(Card));
    } else if (feed->failed) {
        return unit_fail(vm, index, feed->failure.text);
    } else {
        queued = queue_end(reader);
    }
    return queued || unit_fail(vm, index, "out of memory");
}
