#include "devices/media/source.h"

#include "devices/devices.h"
#include "devices/media/deck.h"
#include "support/text.h"

#include <string.h>
#include <strings.h>

static bool has_mark_line(Text *text)
{
    for (char *line, *rest; (line = text_next(text));) {
        const char *first = strtok_r(line, " \t#", &rest);
        if (first && !strcasecmp(first, "mark"))
            return true;
    }
    return false;
}

static bool has_deck_options(const Medium *medium)
{
    return (medium->format > FORMAT_TEXT && medium->format < FORMAT_SIMH) || medium->has_keypunch ||
           medium->map_count || medium->simh_holes || medium->tilde_ends;
}

UnitKind source_kind_by_name(const Medium *medium)
{
    const char *name = medium_name(medium);
    if (*medium->overlay_path || file_has_suffix(name, ".dsk") || file_has_suffix(name, ".disk") ||
        file_has_suffix(name, ".drum"))
        return UNIT_DISK;
    return medium->format >= FORMAT_SIMH || (!has_deck_options(medium) && reel_is_tape_name(name))
               ? UNIT_TAPE
               : UNIT_READER;
}

static bool judge(FileRequest *request, const Buffer *start, Error *error)
{
    Medium found = *(const Medium *)request->context;
    memcpy(found.member, request->member, sizeof found.member);
    UnitKind kind = source_kind_by_name(&found);
    if (kind == UNIT_DISK)
        return true;
    bool deck = kind == UNIT_READER && deck_recognise(start) != FORMAT_TEXT;
    return (deck ? deck_judge : reel_judge)(request, start, error);
}

bool source_guess_kind(Source *source, UnitKind *kind, Error *error)
{
    Medium *medium = &source->medium;
    const Buffer *image = &source->image;
    *kind = source_kind_by_name(medium);
    if (*kind == UNIT_DISK || medium->format > FORMAT_TEXT || has_deck_options(medium))
        return true;
    if (!medium_load(medium, MEDIUM_MAX_BYTES, judge, &source->image, &source->packing, error))
        return false;
    if (disk_is_overlay(image))
        return disk_refuse_overlay(medium->path, error);
    *kind = source_kind_by_name(medium); /* a zip's member has a name of its own */
    if (*kind != UNIT_READER || !image->size || deck_recognise(image) != FORMAT_TEXT)
        return true;
    if (!medium->format && reel_recognise(image, medium_name(medium), false) > FORMAT_TEXT) {
        *kind = UNIT_TAPE;
        return true;
    }
    Text text;
    if (!text_from_bytes(&text, medium->path, image->data, image->size, error))
        return medium_hint(error,
                           "; if it is a disk or a damaged tape or deck, name its unit with -m "
                           "and --unit, or add its format, as in ,tpc");
    *kind = has_mark_line(&text) ? UNIT_TAPE : UNIT_READER;
    text_close(&text);
    return true;
}

bool source_is_p7b(const Source *source)
{
    const Medium *medium = &source->medium;
    return (medium->format
                ? medium->format
                : reel_recognise(&source->image, medium_name(medium), false)) == FORMAT_P7B;
}
