/* Whether the commits of a circuit reach the registers and words that its preheaders read. A store
 * from another base is guarded to miss them, if it did so in the rehearsal. */
#include "ir/region/circuit.h"

enum {
    LARGEST_OFFSET = 1 << 30, /* With this no sum of offsets can overflow. */
    MOST_GAPS = 4             /* A commit that needs more guards is not worth them. */
};

/* The stores from one base, between two offsets, must miss the words from another. */
typedef struct {
    Value base;
    int64_t first, last;
    const Place *kept; /* one of those words */
    bool lie_above;
} Miss;

typedef struct {
    unsigned count;
    Miss misses[MOST_GAPS];
} Misses;

static bool same_register(IrRegister a, IrRegister b)
{
    return a.offset == b.offset && a.size == b.size;
}

static bool is_near(int64_t offset)
{
    return offset > -LARGEST_OFFSET && offset < LARGEST_OFFSET;
}

static bool place_at(const Member *member, Value address, Place *place)
{
    IrSum sum = ir_base_plus_constant(member->tree->code, address);
    const IrInstruction *base = &member->tree->code[sum.base.id];
    *place = (Place){true, base->op == IR_GET ? base->reg : (IrRegister){0}, sum.offset,
                     member->seen[address.id]};
    return (!sum.base.id || base->op == IR_GET) && is_near(sum.offset);
}

bool member_place_read_by(const Member *member, Value read, Place *place)
{
    const IrInstruction *instruction = &member->tree->code[read.id];
    if (instruction->op == IR_LOAD)
        return place_at(member, instruction->in[0], place) && place->seen.low <= place->seen.high;
    *place = (Place){.reg = instruction->reg};
    return instruction->op == IR_GET;
}

static bool spans_meet(Span a, Span b)
{
    return a.low > a.high || (a.low <= b.high && b.low <= a.high);
}

typedef enum {
    STORE_MISSES,
    STORE_MISSED, /* in the rehearsal */
    STORE_HITS
} Aim;

static Aim aim_of(const Member *member, const IrStore *store, const Place *word, Span seen)
{
    Place stored;
    if (place_at(member, store->address, &stored) && same_register(stored.reg, word->reg))
        return stored.offset == word->offset ? STORE_HITS : STORE_MISSES;
    if (!word->reg.size && (word->offset < store->lowest || word->offset > store->highest))
        return STORE_MISSES;
    return spans_meet(stored.seen, seen) || !is_near(stored.offset) ? STORE_HITS : STORE_MISSED;
}

bool member_node_changes(const Member *member, const IrNode *node, const Place *place)
{
    const IrCommit *commit = &node->commit;
    for (unsigned i = 0; place->reg.size && i < commit->set_count; i++)
        if (ir_registers_overlap(commit->sets[i].reg, place->reg))
            return true;
    for (unsigned i = 0; place->is_word && i < commit->store_count; i++)
        if (aim_of(member, &commit->stores[i], place, place->seen) == STORE_HITS)
            return true;
    return false;
}

static Span join(Span a, Span b)
{
    return (Span){facts_least(a.low, b.low), facts_greatest(a.high, b.high)};
}

bool circuit_rely_on(Circuit *circuit, const Place *place)
{
    for (Place *known = circuit->places; known < circuit->places + circuit->place_count; known++) {
        if (known->is_word == place->is_word && same_register(known->reg, place->reg) &&
            known->offset == place->offset) {
            known->seen = join(known->seen, place->seen);
            return true;
        }
    }
    if (circuit->place_count == CIRCUIT_MAX_PLACES)
        return false;
    circuit->places[circuit->place_count++] = *place;
    return true;
}

/* All the words that are kept from one base, which one guard keeps a store from. */
typedef struct {
    int64_t first, last;
    Span seen;
} Zone;

static Zone zone_of(const Circuit *circuit, const Place *word)
{
    Zone zone = {word->offset, word->offset, word->seen};
    for (const Place *at = circuit->places; at < circuit->places + circuit->place_count; at++) {
        if (at->is_word && same_register(at->reg, word->reg))
            zone =
                (Zone){at->offset < zone.first ? at->offset : zone.first,
                       at->offset > zone.last ? at->offset : zone.last, join(zone.seen, at->seen)};
    }
    return zone;
}

static bool add_miss(Misses *misses, IrSum stored, const Place *kept, bool lies_above)
{
    for (Miss *miss = misses->misses; miss < misses->misses + misses->count; miss++) {
        if (ir_same(miss->base, stored.base) && same_register(miss->kept->reg, kept->reg) &&
            miss->lie_above == lies_above) {
            miss->first = stored.offset < miss->first ? stored.offset : miss->first;
            miss->last = stored.offset > miss->last ? stored.offset : miss->last;
            return true;
        }
    }
    if (misses->count == MOST_GAPS)
        return false;
    misses->misses[misses->count++] =
        (Miss){stored.base, stored.offset, stored.offset, kept, lies_above};
    return true;
}

static bool find_misses(const Circuit *circuit, const Member *member, const IrNode *node,
                        Misses *misses)
{
    const IrStore *stores = node->commit.stores;
    misses->count = 0;
    for (const Place *at = circuit->places; at < circuit->places + circuit->place_count; at++) {
        if (member_node_changes(member, node, at))
            return false;
        Zone zone = zone_of(circuit, at);
        for (unsigned i = 0; at->is_word && i < node->commit.store_count; i++) {
            Value address = stores[i].address;
            Aim aim = aim_of(member, &stores[i], at, zone.seen);
            if (aim == STORE_HITS ||
                (aim == STORE_MISSED &&
                 !add_miss(misses, ir_base_plus_constant(member->tree->code, address), at,
                           member->seen[address.id].low > zone.seen.high)))
                return false;
        }
    }
    return true;
}

int circuit_guards_needed(const Circuit *circuit, const Member *member, const IrNode *node)
{
    Misses misses;
    return find_misses(circuit, member, node, &misses) ? (int)misses.count : -1;
}

void circuit_add_guards(const Circuit *circuit, Member *member, IrNode *node)
{
    IrTree *tree = member->tree;
    Misses misses;
    find_misses(circuit, member, node, &misses);
    for (const Miss *miss = misses.misses; miss < misses.misses + misses.count; miss++) {
        Zone zone = zone_of(circuit, miss->kept);
        Value distance = miss->base;
        if (miss->kept->reg.size) {
            Value kept =
                ir_tree_add_value(tree, (IrInstruction){.op = IR_GET, .reg = miss->kept->reg});
            distance = ir_tree_add_binary(tree, IR_SUB, distance, kept);
        }
        /* The two meet if the distance lies from zone.first - miss->last up to this much more. */
        int64_t width = zone.last - zone.first + miss->last - miss->first;
        Value past = ir_tree_add_constant(tree, (uint64_t)(miss->last - zone.first));
        past = ir_tree_add_binary(tree, IR_ADD, distance, past);
        Value misses_zone =
            ir_tree_add_binary(tree, IR_LT, ir_tree_add_constant(tree, (uint64_t)width), past);
        ir_tree_add_guard(tree, node, misses_zone, "aliasing in a circuit");
    }
}
