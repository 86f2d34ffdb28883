/* Decks as files: text, with other emulators' ways of writing binary cards, and column binary. */
#ifndef CORELIFT_DEVICES_MEDIA_DECK_H
#define CORELIFT_DEVICES_MEDIA_DECK_H

#include "devices/card.h"
#include "devices/media/medium.h"
#include "support/buffer.h"

enum {
    DECK_MAX_CARDS = 1000000,
    DECK_END = 0017 /* 6-7-8-9 in column 1 */
};

/* The standard input or output, as text that is punched in Burroughs Common Language. */
extern const Medium deck_in_bcl;

/* FORMAT_BINARY or FORMAT_CBN if the image looks so, else FORMAT_TEXT. */
Format deck_recognise(const Buffer *image);
/* Adds the image's Cards to `cards`. Text is in the character set, unless a keypunch is chosen.
 * `doubt` is "", or says what was read in one of two likely ways. */
bool deck_decode(const Medium *medium, const Charset *charset, const Buffer *image, Buffer *cards,
                 Error *doubt, Error *error);
/* Adds one card to an image. Text that cannot show a card gives its holes, so none is lost. */
void deck_encode(const Medium *medium, const Charset *charset, const Card *card, Buffer *image);

/* The same for one line of a text deck. The card starts blank, and the line may be changed. */
bool deck_decode_line(const Medium *medium, const Charset *charset, char *line, Card *card,
                      Error *error);
void deck_encode_line(const Medium *medium, const Charset *charset, const Card *card,
                      Buffer *image);

#endif
