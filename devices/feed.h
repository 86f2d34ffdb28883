/* Cards that come to a reader only when the guest asks for them, as from a terminal. Such a reader
 * is always ready, and after the last card it gives control cards. A feed keeps what it has been
 * given, so that every fork of the machine reads the same cards. */
#ifndef CORELIFT_DEVICES_FEED_H
#define CORELIFT_DEVICES_FEED_H

#include "devices/unit.h"

typedef struct CardFeed CardFeed;

/* Adds one or more lines of text, waiting for them if need be. It adds nothing at the end. */
typedef bool CardSupplier(void *context, Buffer *text, Error *error);

/* Puts a new feed behind the reader. A deck that was attached there ends with a control card. The
 * caller frees the feed once the machine and its forks have stopped for good. */
CardFeed *feed_connect(Vm *vm, unsigned unit, Error *error);
void feed_free(CardFeed *feed);
/* A feed that has no supplier when a card is wanted has ended. */
void feed_set_supplier(CardFeed *feed, CardSupplier *supply, void *context);

#endif
