/* A host's answers, as lines of a recording (docs/library.md), and as a unit's queue. */
#include "devices/devices.h"
#include "support/number.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static const char *const questions[] = {"read", "write", "time", NULL};
static const char *const kinds[] = {"data", "mark", "none", "bad", NULL};
static const char *const states[] = {"not-ready", "ready", NULL};

/* In the queue, `given` items follow it. The rest of `number` are zero. */
typedef struct {
    uint64_t question, cycle, kind, ready;
    uint64_t number; /* the cycles of a time, or the items of a read */
    uint64_t given;
} Answer;

void host_write_answer(const UnitInfo *info, const HostRecord *record, FILE *out)
{
    size_t given = record->question == HOST_READ ? record->count : 0;
    fprintf(out, "answer %s=%s %" PRIu64 " %s %s %" PRIu64, info->name, questions[record->question],
            record->cycle, kinds[record->kind], states[record->ready],
            record->question == HOST_TIME ? record->cycles : given);
    while (given && !record->items[given - 1])
        given--;
    for (size_t i = 0; i < given; i++)
        fprintf(out, " %" PRIX64, record->items[i]);
    fputc('\n', out);
}

static const char *next_word(char **rest)
{
    const char *word = strtok_r(NULL, " \t", rest);
    return word ? word : "";
}

static bool choose(const char *word, const char *const *names, uint64_t *index, Error *error)
{
    for (*index = 0; names[*index]; ++*index)
        if (!strcmp(word, names[*index]))
            return true;
    return error_set(error, "expected a word such as %s, not '%.40s'", names[0], word);
}

static bool parse(char *text, Answer *answer, Buffer *items, Error *error)
{
    char *rest = text;
    if (!choose(next_word(&rest), questions, &answer->question, error) ||
        !number_parse(next_word(&rest), 10, INT64_MAX, "cycle", &answer->cycle, error) ||
        !choose(next_word(&rest), kinds, &answer->kind, error) ||
        !choose(next_word(&rest), states, &answer->ready, error) ||
        !number_parse(next_word(&rest), 10, INT64_MAX, "count", &answer->number, error))
        return false;
    for (const char *word; *(word = next_word(&rest)); answer->given++) {
        uint64_t item;
        if (!number_parse(word, 16, UINT64_MAX, "item", &item, error))
            return false;
        buffer_add(items, &item, sizeof item);
    }
    return answer->given <= (answer->question == HOST_READ ? answer->number : 0) ||
           error_set(error, "the answer has too many items");
}

bool host_queue_answer(Vm *vm, unsigned unit, const char *text, Error *error)
{
    Unit *it = &vm->devices->units[unit];
    if (!it->hosted)
        return error_set(error, "no host plays %s; a `host` order must come first",
                         vm->machine->units[unit].name);
    char *words = strdup(text);
    Contents *contents = contents_own(it);
    Answer answer = {0};
    Buffer items = {0};
    bool queued = words && contents ? parse(words, &answer, &items, error)
                                    : error_set(error, "out of memory");
    if (queued && contents) {
        buffer_add(&contents->answers, &answer, sizeof answer);
        buffer_add(&contents->answers, items.data, items.size);
        queued = !(items.failed || contents->answers.failed) || error_set(error, "out of memory");
    }
    buffer_free(&items);
    free(words);
    return queued;
}

bool host_take_answer(Unit *unit, HostRecord *record, Error *error)
{
    const Buffer *queue = &contents_of(unit)->answers;
    Answer answer;
    if (unit->answered == queue->size || queue->failed)
        return error_set(error, "no device is attached, and no recording has an answer");
    const uint8_t *next = queue->data + unit->answered;
    memcpy(&answer, next, sizeof answer);
    bool reads = answer.question == HOST_READ;
    if (answer.question != record->question || answer.cycle != record->cycle ||
        (reads && answer.number > record->capacity))
        return error_set(error, "this is not the recorded run, which has a %s at cycle %" PRIu64,
                         questions[answer.question], answer.cycle);
    unit->answered += sizeof answer + answer.given * sizeof *record->items;
    record->kind = (RecordKind)answer.kind;
    record->ready = answer.ready;
    if (reads) {
        record->count = answer.number;
        memset(record->items, 0, record->count * sizeof *record->items);
        memcpy(record->items, next + sizeof answer, answer.given * sizeof *record->items);
    } else {
        record->cycles = answer.number;
    }
    return true;
}
