/* Telling period cards from source that was typed today. */
#include "algol/deck/deck.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

enum {
    LONGEST_CARD = 90 /* a file of the later machines has a patch mark after the sequence field */
};

/* Whether what stands after column 72 looks like "00012300", "TEST  12" or "00012300 PATCH1". */
static bool is_sequence_field(const char *tail)
{
    size_t length = strlen(tail);
    if (strspn(tail, "0123456789") >= SEQUENCE_COLUMNS)
        return length <= LONGEST_CARD - TEXT_COLUMNS;
    return length >= SEQUENCE_COLUMNS / 2 && length <= SEQUENCE_COLUMNS &&
           !strpbrk(tail, ";,()[]\"=abcdefghijklmnopqrstuvwxyz") && strpbrk(tail, "0123456789");
}

static bool has_final_end(const char *line)
{
    for (const char *end = line; (end = strcasestr(end, "END")); end += 3)
        if (end[3 + strspn(end + 3, " ")] == '.')
            return true;
    return false;
}

/* Data may follow the program, and says nothing of how that was written. */
static LineRange without_data(const Compilation *compilation, LineRange lines)
{
    for (uint32_t line = lines.end; line-- > lines.first;)
        if (has_final_end(lines_text(compilation, (Location){lines.file, line, 1})))
            return (LineRange){lines.file, lines.first, line + 1};
    return lines;
}

static bool has_small_letter(const char *line)
{
    for (; *line && *line != '%'; line++)
        if (islower((unsigned char)*line))
            return true;
    return false;
}

/* What the lines show. Each Location is the first of its kind, and has line 0 if there is none. */
typedef struct {
    uint32_t filled, sequenced, overlong; /* lines with anything, and with each kind of tail */
    Location first_sequenced, first_overlong;
    Location first_run_on; /* a word that column 72 may or may not end */
    bool small_letters;
} Survey;

static void keep_first(Location *first, Location at)
{
    if (!first->line)
        *first = at;
}

static Survey survey_lines(const Compilation *compilation, LineRange lines)
{
    Survey survey = {0};
    bool word_at_edge = false;
    for (uint32_t number = lines.first; number < lines.end; number++) {
        Location at = {lines.file, number, TEXT_COLUMNS + 1};
        const char *line = lines_text(compilation, at);
        const char *edge = lines_after_columns(line, TEXT_COLUMNS - 1);
        const char *tail = lines_after_columns(edge, 1);
        survey.filled += *line != '\0';
        survey.small_letters |= has_small_letter(line);
        if (word_at_edge && isalnum((unsigned char)*line))
            keep_first(&survey.first_run_on, (Location){lines.file, number - 1, TEXT_COLUMNS});
        bool in_remark = memchr(line, '%', (size_t)(tail - line)) != NULL;
        word_at_edge = isalnum((unsigned char)*edge) && !in_remark;
        if (is_sequence_field(tail)) {
            survey.sequenced++;
            keep_first(&survey.first_sequenced, at);
        } else if (*tail && !in_remark) {
            survey.overlong++;
            keep_first(&survey.first_overlong, at);
        }
    }
    return survey;
}

Layout deck_guess_layout(Compilation *compilation, LineRange lines)
{
    Survey survey = survey_lines(compilation, without_data(compilation, lines));
    bool mostly_sequenced = 2 * survey.sequenced > survey.filled;
    bool cards = mostly_sequenced || (!survey.small_letters && survey.sequenced >= survey.overlong);
    if (!cards && survey.sequenced)
        compile_note(compilation, survey.first_sequenced,
                     "this is read as part of the program; give --layout cards if it is a "
                     "sequence field");
    if (cards && survey.overlong && 10 * survey.sequenced < 9 * survey.filled)
        compile_note(compilation, survey.first_overlong,
                     "what follows column 72 is taken for a sequence field, and ignored; give "
                     "--layout free if it is part of the program");
    else if (cards && survey.sequenced && !mostly_sequenced)
        compile_note(compilation, survey.first_sequenced,
                     "this is taken for a sequence field, and ignored; give --layout free if it "
                     "is part of the program");
    if (cards && !survey.sequenced && survey.first_run_on.line)
        compile_note(compilation, survey.first_run_on,
                     "column 72 runs straight on into the next card; give --layout free if the "
                     "word ends here");
    return cards ? LAYOUT_CARDS : LAYOUT_FREE;
}

static bool can_be_in_name(uint32_t character)
{
    return character == '_' || (character < 0x80 && isalnum((int)character));
}

/* As in `A _ 1` or `A[I]_0`, but not `A_B`, nor a rule of several. */
static bool plainly_assigns(const SourceCard *card, uint32_t column)
{
    uint32_t before = column ? card->columns[column - 1] : ' ';
    uint32_t after = column + 1 < card->length ? card->columns[column + 1] : ' ';
    return before != '_' && after != '_' && !(can_be_in_name(before) && can_be_in_name(after));
}

void deck_guess_style(Compilation *compilation, Source *source)
{
    bool small_letters = false, colon_equals = false;
    Location assignment = {0};
    LIST_FOR_EACH (const SourceCard, card, source->cards) {
        bool quoted = false;
        for (uint32_t i = 0; i < card->length && (quoted || card->columns[i] != '%'); i++) {
            uint32_t character = card->columns[i];
            quoted ^= character == '"';
            if (quoted)
                continue;
            small_letters |= character >= 'a' && character <= 'z';
            colon_equals |= character == '=' && i && card->columns[i - 1] == ':';
            if (character == '_' && plainly_assigns(card, i))
                keep_first(&assignment, (Location){card->file, card->line, i + 1});
        }
    }
    bool in_doubt = small_letters != colon_equals;
    source->modern = small_letters;
    source->underscore_is_letter = in_doubt ? !assignment.line : small_letters;
    if (in_doubt && assignment.line)
        compile_note(compilation, assignment,
                     "since this `_` is an assignment, every other is read as one too");
}
