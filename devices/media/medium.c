#include "devices/media/medium.h"

#include "support/file.h"
#include "support/text.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

const char *format_name(Format format)
{
    static const char *const names[FORMAT_COUNT] = {"auto",   "text",    "binary", "cbn",
                                                    "ebcdic", "dtcyber", "retro",  "simh",
                                                    "e11",    "tpc",     "p7b",    "aws"};
    return names[format];
}

Format format_find(const char *name)
{
    if (strcasecmp(name, "het") == 0)
        return FORMAT_AWS;
    Format format = 0;
    while (format < FORMAT_COUNT && strcasecmp(name, format_name(format)) != 0)
        format++;
    return format;
}

bool format_suits(Format format, UnitKind kind)
{
    if (kind == UNIT_READER || kind == UNIT_PUNCH)
        return format < FORMAT_SIMH;
    if (kind == UNIT_TAPE)
        return format == FORMAT_TEXT || format >= FORMAT_SIMH;
    return kind == UNIT_DISK && (format == FORMAT_SIMH || format == FORMAT_DTCYBER);
}

static bool set_path(char path[PATH_MAX], const char *folder, const char *name, Error *error)
{
    char *whole = file_in_folder(folder, name);
    bool ok = whole && snprintf(path, PATH_MAX, "%s", whole) < PATH_MAX;
    free(whole);
    return ok || error_set(error, "%.60s...: the name is too long", name);
}

static bool parse_map(Medium *medium, const char *pairs, Error *error)
{
    do {
        uint32_t from = text_take_character(&pairs), to = text_take_character(&pairs);
        if (!to || medium->map_count == MEDIUM_MAX_MAPPINGS)
            return error_set(error, "map= takes 1 to %d pairs of characters, as in map=x|",
                             MEDIUM_MAX_MAPPINGS);
        medium->map[medium->map_count][0] = from;
        medium->map[medium->map_count++][1] = to;
    } while (*pairs);
    return true;
}

static bool parse_option(Medium *medium, const char *option, const char *folder, Error *error)
{
    static const char *const keypunches[] = {
        [KEYPUNCH_029] = "029", [KEYPUNCH_026] = "026", [KEYPUNCH_BCL] = "bcl"};
    const struct {
        const char *name;
        bool *flag;
    } flags[] = {{"ro", &medium->read_only},    {"rw", &medium->read_write},
                 {"new", &medium->fresh},       {"append", &medium->append},
                 {"overlay", &medium->overlay}, {"plain", &medium->plain},
                 {"salvage", &medium->salvage}, {"simh-b5500", &medium->simh_holes},
                 {"eof", &medium->tilde_ends}};
    for (size_t i = 0; i < sizeof flags / sizeof flags[0]; i++)
        if (strcasecmp(option, flags[i].name) == 0)
            return *flags[i].flag = true;
    for (Keypunch keypunch = 0; keypunch <= KEYPUNCH_BCL; keypunch++) {
        if (strcasecmp(option, keypunches[keypunch]) == 0) {
            medium->keypunch = keypunch;
            return medium->has_keypunch = true;
        }
    }
    if (format_find(option) != FORMAT_COUNT) {
        medium->format = format_find(option);
        return true;
    }
    if (strncasecmp(option, "map=", 4) == 0)
        return parse_map(medium, option + 4, error);
    if (strncasecmp(option, "member=", 7) == 0 && option[7])
        return snprintf(medium->member, MEMBER_NAME_SIZE, "%s", option + 7) < MEMBER_NAME_SIZE ||
               error_set(error, "the member's name is too long");
    if (strncasecmp(option, "overlay=", 8) == 0 && option[8]) {
        medium->overlay = true;
        return set_path(medium->overlay_path, folder, option + 8, error);
    }
    return error_set(error,
                     "unknown option '%.40s'; choose from ro, rw, new, append, overlay[=FILE], "
                     "member=NAME, plain, salvage, 026, 029, bcl, map=PAIRS, simh-b5500, eof, "
                     "text, binary, cbn, ebcdic, dtcyber, retro, simh, e11, tpc, p7b, aws, het",
                     option);
}

/* A file's own name may hold commas: it is the longest part that names one, or else the first. */
static char *end_of_name(Medium *medium, char *text, const char *folder, Error *error)
{
    char *end = text + strlen(text);
    for (char *earlier; (earlier = memrchr(text, ',', (size_t)(end - text))); end = earlier) {
        char kept = *end;
        *end = '\0';
        bool exists = set_path(medium->path, folder, text, error) && !access(medium->path, F_OK);
        *end = kept;
        if (exists)
            break;
    }
    return end;
}

bool medium_parse(Medium *medium, const char *text, const char *folder, Error *error)
{
    *medium = (Medium){0};
    char *copy = strdup(text);
    if (!copy)
        return error_set(error, "out of memory");
    char *end = end_of_name(medium, copy, folder, error), *options = *end ? end + 1 : NULL;
    *end = '\0';
    bool ok = *copy ? set_path(medium->path, folder, copy, error)
                    : error_set(error, "a file's name is missing");
    while (ok && options)
        ok = parse_option(medium, strsep(&options, ","), folder, error) ||
             error_prefix(error, "%s: ", medium->path);
    free(copy);
    if (ok && medium->read_only && (medium->read_write || medium->fresh))
        return error_set(error, "%s: ro cannot go with rw or new", medium->path);
    return ok;
}

const char *medium_name(const Medium *medium)
{
    return *medium->member ? medium->member : medium->path;
}

FileRequest medium_request(const Medium *medium, uint64_t limit)
{
    return (FileRequest){.path = medium->path,
                         .limit = limit,
                         .wanted = medium->member,
                         .plain = medium->plain,
                         .context = medium};
}

bool medium_load(Medium *medium, uint64_t limit, FileJudge *judge, Buffer *image, Packing *packing,
                 Error *error)
{
    FileRequest request = medium_request(medium, limit);
    request.judge = judge;
    bool ok = file_load(&request, image, error);
    *packing = request.packing;
    memcpy(medium->member, request.member, sizeof request.member);
    return ok;
}

bool medium_hint(Error *error, const char *format, ...)
{
    size_t used = strlen(error->text);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->text + used, sizeof error->text - used, format, arguments);
    va_end(arguments);
    return false;
}
