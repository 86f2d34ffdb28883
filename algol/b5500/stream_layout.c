#include "algol/b5500/stream_layout.h"

#include <stdlib.h>
#include <string.h>

enum {
    MOST_SYLLABLES = 4 * 1023, /* a segment */
    REACH = STREAM_LARGEST_COUNT,
    /* A relay is put no further off than this if it can be, so that later relays seldom push it out
     * of reach. */
    EASY_REACH = 48,
    SHORTEST_STEP = 2, /* what a relay and the jump over it take, so that it would gain nothing */
    LONGEST_TABLE = 58 /* so that a jump can still get across one */
};

static uint32_t size_of(const StreamInstruction *i)
{
    if (i->op == OP_UNDEFINED)
        return 0;
    return (i->repeat_cell ? 2U : 1U) + (i->text ? (i->count + 1) / 2 : 0);
}

/* Returns the size of the whole. */
static uint32_t assign_addresses(StreamInstruction *first)
{
    uint32_t address = 0;
    for (StreamInstruction *i = first; i; i = i->next) {
        i->address = address;
        address += size_of(i);
    }
    return address;
}

/* The machine counts from the syllable after the jump. */
static int distance(const StreamInstruction *jump, const StreamInstruction *to)
{
    return (int)to->address - (int)(jump->address + size_of(jump));
}

/* CI := CI + N counts syllables, so what follows it must lie just as it was written. Such a table
 * is taken to run to its last GO TO before the next label. */
static void protect_table(StreamInstruction *computed_jump)
{
    StreamInstruction *last = computed_jump;
    for (StreamInstruction *i = computed_jump->next;
         i && !i->is_label && distance(computed_jump, i) < LONGEST_TABLE; i = i->next)
        if (i->op == OP_JFW)
            last = i;
    for (StreamInstruction *i = computed_jump; i != last; i = i->next)
        i->next->in_table = true;
}

/* Whether a place lies on the way from a jump to its target, and within this reach. */
static bool is_on_the_way(const StreamInstruction *jump, const StreamInstruction *place, int reach)
{
    int step = distance(jump, place);
    if (distance(jump, jump->target) > 0)
        return step >= 0 && step <= reach;
    return place->address < jump->address && -step <= reach;
}

/* The instruction after which a relay is best put, or NULL. It is the one furthest on. */
static StreamInstruction *find_gap(StreamInstruction *first, const StreamInstruction *jump,
                                   int reach)
{
    StreamInstruction *best = NULL;
    int best_step = SHORTEST_STEP;
    for (StreamInstruction *i = first; i->next; i = i->next) {
        int step = abs(distance(jump, i->next));
        if ((i->is_relay || !i->next->in_table) && step > best_step &&
            is_on_the_way(jump, i->next, reach)) {
            best = i;
            best_step = step;
        }
    }
    return best;
}

static StreamInstruction *insert_after(Compilation *compilation, StreamInstruction *before, Op op,
                                       Location at)
{
    StreamInstruction *i = COMPILATION_NEW(compilation, StreamInstruction);
    *i = (StreamInstruction){.op = op, .at = at, .next = before->next};
    before->next = i;
    return i;
}

/* Relays that lie together share the jump that passes over them. */
static StreamInstruction *insert_relay(Compilation *compilation, StreamInstruction *gap,
                                       const StreamInstruction *jump)
{
    if (!gap->is_relay) {
        gap = insert_after(compilation, gap, OP_JFW, gap->at);
        gap->target = gap->goal = insert_after(compilation, gap, OP_UNDEFINED, gap->at);
    }
    StreamInstruction *relay = insert_after(compilation, gap, OP_JFW, jump->at);
    relay->is_relay = relay->in_table = true;
    relay->target = relay->goal = jump->goal;
    return relay;
}

/* A jump on the way that goes to the same place serves as a relay. */
static StreamInstruction *find_relay(StreamInstruction *first, const StreamInstruction *jump)
{
    StreamInstruction *best = NULL;
    for (StreamInstruction *i = first; i; i = i->next)
        if (i->op == OP_JFW && i->goal == jump->goal && is_on_the_way(jump, i, REACH) &&
            (!best || abs(distance(jump, i)) > abs(distance(jump, best))))
            best = i;
    return best;
}

static bool shorten(Compilation *compilation, StreamInstruction *first, StreamInstruction *jump)
{
    jump->target = jump->goal;
    StreamInstruction *relay = find_relay(first, jump);
    if (!relay) {
        StreamInstruction *gap = find_gap(first, jump, EASY_REACH);
        if (!gap)
            gap = find_gap(first, jump, REACH - 1);
        if (!gap)
            return false;
        relay = insert_relay(compilation, gap, jump);
    }
    jump->target = relay;
    return true;
}

static StreamInstruction *find_long_jump(StreamInstruction *first)
{
    for (StreamInstruction *i = first; i; i = i->next)
        if (i->target && abs(distance(i, i->target)) > REACH)
            return i;
    return NULL;
}

static void put(StreamCode *code, unsigned bits, Location at)
{
    code->syllables[code->count++] = (StreamSyllable){(uint16_t)bits, at};
}

/* An odd number of characters leaves the first place unused. */
static void put_text(StreamCode *code, const StreamInstruction *i)
{
    size_t length = strlen(i->text);
    unsigned pair = 0;
    for (uint32_t k = 0; k < i->count; k++) {
        pair = pair << 6 | (unsigned)word_of_characters(&i->text[k % length], 1);
        if ((i->count - k) % 2 == 1) {
            put(code, pair, i->at);
            pair = 0;
        }
    }
}

static void put_instruction(StreamCode *code, const StreamInstruction *i)
{
    if (i->repeat_cell)
        put(code, syllable_of(OP_CRF, i->repeat_cell), i->at);
    int count = i->target ? distance(i, i->target) : (int)i->count;
    Op op = count >= 0 ? i->op : i->op == OP_JFC ? OP_JRC : OP_JRV;
    put(code, syllable_of(op, (uint32_t)abs(count)), i->at);
    if (i->text)
        put_text(code, i);
}

StreamCode b5500_lay_out_stream(Compilation *compilation, StreamInstruction *first,
                                Location procedure)
{
    StreamCode code = {0};
    uint32_t size = assign_addresses(first);
    for (StreamInstruction *i = first; i && size <= MOST_SYLLABLES; i = i->next) {
        i->goal = i->target;
        if (i->op == OP_JFW && !i->target)
            protect_table(i);
    }
    for (StreamInstruction *jump; size <= MOST_SYLLABLES && (jump = find_long_jump(first));) {
        if (!shorten(compilation, first, jump)) {
            compile_error(compilation, jump->at,
                          "this jump cannot be made to reach across the table after a CI := CI +");
            return code;
        }
        size = assign_addresses(first);
    }
    if (size > MOST_SYLLABLES) {
        compile_error(compilation, procedure, "this stream procedure is too long for a segment");
        return code;
    }
    code.syllables = compilation_allocate(compilation, size * sizeof *code.syllables);
    for (const StreamInstruction *i = first; i; i = i->next)
        if (i->op != OP_UNDEFINED)
            put_instruction(&code, i);
    return code;
}
