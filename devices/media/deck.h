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

enum {
    DECK_END_OF_FILE = 0100000 /* in column 1 of what is no card, but SIMH's end of a deck */
};

static inline bool deck_is_end_of_file(const Card *card)
{
    return card->column[0] == DECK_END_OF_FILE;
}

/* Each is "" if there is nothing to say. */
typedef struct {
    Error doubt; /* what was read in one of two likely ways */
    Error loss;  /* what could not be read as it stands */
} DeckReport;

/* FORMAT_BINARY, FORMAT_CBN or FORMAT_EBCDIC if the image looks so, else FORMAT_TEXT. */
Format deck_recognise(const Buffer *image);
/* For a request made by medium_request(). */
FileJudge deck_judge;
/* Adds the image's Cards to `cards`. Text is in the character set, unless a keypunch is chosen. */
bool deck_decode(const Medium *medium, const Charset *charset, const Buffer *image, Buffer *cards,
                 DeckReport *report, Error *error);
/* Adds one card to an image, unless the format cannot hold it. Text that cannot show a card gives
 * its holes, so none is lost. */
bool deck_encode(const Medium *medium, const Charset *charset, const Card *card, Buffer *image,
                 Error *error);

/* The same for one line of a text deck. The card starts blank, and the line may be changed. */
bool deck_decode_line(const Medium *medium, const Charset *charset, char *line, Card *card,
                      Error *error);
void deck_encode_line(const Medium *medium, const Charset *charset, const Card *card,
                      Buffer *image);
/* Punches one column, counted from 0, as the medium's keypunch and map= have it. */
bool deck_punch(const Medium *medium, const Charset *charset, uint32_t character, size_t column,
                Card *card, Error *error);

/* The same for the formats that have no lines: binary, cbn and ebcdic. */
bool deck_decode_records(const Medium *medium, Format format, const Charset *charset,
                         const Buffer *image, Buffer *cards, DeckReport *report, Error *error);
bool deck_encode_record(const Medium *medium, const Charset *charset, const Card *card,
                        Buffer *image, Error *error);
/* Says that a deck has too many cards, and returns false. */
bool deck_too_many(const char *name, Error *error);

#endif
