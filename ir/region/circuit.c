/* Finds the circuits of a region, and chooses what to hoist from each. Costs are in host
 * instructions, times the runs of the rehearsal, times LANE_COUNT. */
#include "ir/region/circuit.h"

#include <string.h>

enum {
    GATE_COST = 3,
    ALIAS_GUARD_COST = 4,
    VALUES_OF_ALIAS_GUARD = 7,
    BUSY_SHARE = 4,    /* Work is hoisted from a node that one pass in so many reaches. */
    STABLE_PASSES = 6, /* A place is relied on if a member runs so often for each change of it. */
    MOST_KEPT = 8      /* values, for each member */
};

/* ---- How often things run ---- */

static int64_t flow_of(const Member *member, uint64_t lanes)
{
    return (int64_t)(member->runs * lanes * LANE_COUNT / member->lanes[0]);
}

/* A member that is a loop is entered less often than it makes a pass. */
static int64_t entries_of(const Member *member)
{
    uint64_t lanes = member->lanes[0];
    for (unsigned i = 0; i < member->tree->node_count; i++) {
        const IrNode *node = member->tree->nodes[i];
        for (unsigned j = 0; j < node->edge_count; j++)
            lanes -= node->edges[j].kind == IR_AGAIN ? node->edges[j].weight : 0;
    }
    return flow_of(member, lanes);
}

static int64_t changes_of(const Circuit *circuit, const Place *place)
{
    int64_t changes = 0;
    for (unsigned i = 0; i < circuit->member_count; i++) {
        const Member *member = circuit->members[i];
        int64_t own = 0, entries = entries_of(member);
        for (unsigned j = 0; j < member->tree->node_count; j++)
            if (member_node_changes(member, member->tree->nodes[j], place))
                own += flow_of(member, member->lanes[j]);
        changes += own < entries ? own : entries;
    }
    return changes;
}

/* ---- What a member hoists ---- */

static bool is_stable(const Circuit *circuit, const Member *member, Value value, bool with_words)
{
    const IrInstruction *instruction = &member->tree->code[value.id];
    Place place;
    for (unsigned i = 0; i < ir_op_inputs(instruction->op); i++)
        if (member->standing[instruction->in[i].id] == VALUE_VARIES)
            return false;
    if (instruction->op == IR_GUARD)
        return member->holds[value.id];
    if (instruction->op == IR_METER || (member->tree->loops && !member->tree->invariant[value.id]))
        return false;
    if (ir_has_index(instruction->op) && member->seen[instruction->in[0].id].high >=
                                             ir_index_limit(instruction->op, circuit->context))
        return false;
    if (instruction->op != IR_GET && instruction->op != IR_LOAD)
        return true;
    return member_place_read_by(member, value, &place) && (with_words || !place.is_word) &&
           changes_of(circuit, &place) * STABLE_PASSES <= entries_of(member);
}

/* Returns how many more instructions the member is spared. */
static int hoist(Member *member, Value value)
{
    const IrInstruction *instruction = &member->tree->code[value.id];
    if (member->standing[value.id] != VALUE_STABLE || instruction->op == IR_CONST)
        return 0;
    member->standing[value.id] = VALUE_HOISTED;
    int count = 1;
    for (unsigned i = 0; i < ir_op_inputs(instruction->op); i++)
        count += hoist(member, instruction->in[i]);
    return count;
}

typedef struct {
    Member *member;
    unsigned kept;
    bool visited[TREE_MAX_VALUES];
} Keeping;

/* Keeps the stable parts of a value. One that is only a read, with or without a constant added, is
 * as cheap as a scratch register. */
static int keep_parts(Keeping *keeping, Value value)
{
    Member *member = keeping->member;
    const IrInstruction *code = member->tree->code, *instruction = &code[value.id];
    if (keeping->visited[value.id] || instruction->op == IR_CONST)
        return 0;
    keeping->visited[value.id] = true;
    Value base = ir_base_plus_constant(code, value).base;
    int count = 0;
    if (member->standing[value.id] == VALUE_VARIES || !ir_same(base, value)) {
        for (unsigned i = 0; i < ir_op_inputs(instruction->op); i++)
            count += keep_parts(keeping, instruction->in[i]);
    } else if (ir_is_read(instruction->op)) {
        count = member->standing[value.id] == VALUE_HOISTED ? -1 : 0;
    } else if (instruction->op != IR_GUARD && keeping->kept < MOST_KEPT) {
        keeping->kept++;
        count = hoist(member, value) - 1;
        member->standing[value.id] = VALUE_KEPT;
    }
    return count;
}

/* Returns what the member saves while its flag stays set. */
static int64_t choose_hoisted(const Circuit *circuit, Member *member, bool with_words)
{
    const IrTree *tree = member->tree;
    Keeping keeping = {.member = member};
    Value uses[NODE_MAX_USES];
    int64_t saved = -GATE_COST * entries_of(member);
    for (unsigned i = 0; i < tree->length; i++)
        member->standing[i] = is_stable(circuit, member, (Value){(uint16_t)i}, with_words);
    /* A loop has already moved to its first node all that is worth hoisting. */
    for (unsigned i = 0; i < (tree->loops ? 1 : tree->node_count); i++) {
        const IrNode *node = tree->nodes[i];
        int count = 0;
        if (member->lanes[i] * BUSY_SHARE < member->lanes[0])
            continue;
        for (unsigned j = 0; j < node->length; j++)
            if (tree->code[node->order[j].id].op == IR_GUARD)
                count += hoist(member, node->order[j]);
        for (unsigned j = 0; j < node->length; j++)
            count += keep_parts(&keeping, node->order[j]);
        for (unsigned j = ir_node_uses(tree, node, uses); j-- > 0;)
            count += keep_parts(&keeping, uses[j]);
        saved += count * (i ? flow_of(member, member->lanes[i]) : entries_of(member));
    }
    return saved;
}

static bool rely_on_reads(Circuit *circuit, const Member *member)
{
    Place place;
    for (unsigned i = 0; i < member->tree->length; i++)
        if (member->standing[i] >= VALUE_HOISTED &&
            member_place_read_by(member, (Value){(uint16_t)i}, &place) &&
            !circuit_rely_on(circuit, &place))
            return false;
    return true;
}

/* ---- What it costs ---- */

static bool is_member_site(const Circuit *circuit, unsigned site)
{
    for (unsigned i = 0; i < circuit->member_count; i++)
        if (circuit->members[i]->tree->site == site)
            return true;
    return false;
}

/* Fills in Member.leaves_circuit, and returns the cost of the guards that the other nodes need. */
static int64_t find_leaving_nodes(const Circuit *circuit, Member *member)
{
    const IrTree *tree = member->tree;
    unsigned values = tree->length;
    int64_t cost = 0;
    bool all_leave = false;
    for (unsigned i = 0; i < tree->node_count; i++) {
        const IrNode *node = tree->nodes[i];
        bool stays = ir_node_repeats(node);
        for (const IrEdge *edge = node->edges; edge < node->edges + node->edge_count; edge++)
            stays |= edge->kind == IR_TO_SITE && edge->weight && is_member_site(circuit, edge->to);
        int guards = stays ? circuit_guards_needed(circuit, member, node) : -1;
        member->leaves_circuit[i] = guards < 0;
        all_leave |= guards < 0 && ir_node_repeats(node);
        if (guards > 0) {
            cost += (int64_t)guards * ALIAS_GUARD_COST * flow_of(member, member->lanes[i]);
            values += (unsigned)guards * VALUES_OF_ALIAS_GUARD;
        }
    }
    if (!all_leave && values < IR_MAX_INSTRUCTIONS)
        return cost;
    memset(member->leaves_circuit, true, sizeof member->leaves_circuit);
    return 0;
}

static int64_t flow_out_of_circuit(const Circuit *circuit, const Member *member)
{
    int64_t flow = entries_of(member);
    for (unsigned i = 0; i < member->tree->node_count; i++) {
        const IrNode *node = member->tree->nodes[i];
        for (const IrEdge *edge = node->edges; edge < node->edges + node->edge_count; edge++)
            if (!member->leaves_circuit[i] && edge->kind == IR_TO_SITE &&
                is_member_site(circuit, edge->to))
                flow -= flow_of(member, edge->weight);
    }
    return flow > 0 ? flow : 0;
}

/* Chooses what every member hoists, and returns the gain. */
static int64_t plan(Circuit *circuit, bool with_words)
{
    int64_t saved[CIRCUIT_MAX_MEMBERS], gain = 0, departures = 0;
    circuit->place_count = 0;
    for (unsigned i = 0; i < circuit->member_count; i++) {
        Member *member = circuit->members[i];
        saved[i] = choose_hoisted(circuit, member, with_words);
        member->is_gated = saved[i] > entries_of(member) && rely_on_reads(circuit, member);
    }
    for (unsigned i = 0; i < circuit->member_count; i++) {
        gain -= find_leaving_nodes(circuit, circuit->members[i]);
        departures += flow_out_of_circuit(circuit, circuit->members[i]);
    }
    /* After each departure a preheader runs again, at about twice the cost of what it saves. */
    for (unsigned i = 0; i < circuit->member_count; i++) {
        Member *member = circuit->members[i];
        int64_t entries = entries_of(member);
        member->is_gated &= 2 * departures < entries;
        gain += member->is_gated ? saved[i] * (entries - 2 * departures) / entries : 0;
    }
    return gain - GATE_COST * departures;
}

static void hoist_from(Circuit *circuit, unsigned *scratch_used)
{
    int64_t gain_with_words = plan(circuit, true), gain = plan(circuit, false);
    if (gain_with_words > gain)
        gain = plan(circuit, true);
    for (unsigned i = 0; i < circuit->member_count; i++) {
        Member *member = circuit->members[i];
        unsigned kept = 0;
        for (unsigned j = 0; j < member->tree->length; j++)
            kept += member->standing[j] == VALUE_KEPT;
        member->circuit = gain > 0 ? 1 + circuit->members[0]->tree->site : 0;
        member->is_gated &= gain > 0 && *scratch_used + kept <= REGION_SCRATCH_WORDS;
        member->flag = UINT64_C(1) << i;
        member->first_kept = *scratch_used;
        *scratch_used += member->is_gated ? kept : 0;
        for (unsigned j = 0; gain > 0 && j < member->tree->node_count; j++)
            if (!member->leaves_circuit[j])
                circuit_add_guards(circuit, member, member->tree->nodes[j]);
    }
}

/* ---- Finding circuits ---- */

/* Gives each a bit for all those that it leads to, by edges that the rehearsal took. */
static void find_reach(Member *const *members, unsigned count, uint64_t *reach)
{
    for (unsigned from = 0; from < count; from++) {
        const IrTree *tree = members[from]->tree;
        reach[from] = 0;
        for (unsigned i = 0; i < tree->node_count; i++)
            for (unsigned j = 0; j < tree->nodes[i]->edge_count; j++) {
                const IrEdge *edge = &tree->nodes[i]->edges[j];
                for (unsigned to = 0; edge->kind == IR_TO_SITE && edge->weight && to < count; to++)
                    reach[from] |= (uint64_t)(members[to]->tree->site == edge->to) << to;
            }
    }
    for (unsigned via = 0; via < count; via++)
        for (unsigned from = 0; from < count; from++)
            reach[from] |= reach[from] >> via & 1 ? reach[via] : 0;
}

void circuits_hoist(IrRegion *region, const IrContext *context, Member *const *members)
{
    Member *busiest[CIRCUIT_MAX_MEMBERS];
    uint64_t reach[CIRCUIT_MAX_MEMBERS], done = 0;
    unsigned count = 0, scratch_used = 1; /* The first has the flags. */
    for (unsigned i = region->plain_count; i < region->tree_count && count < CIRCUIT_MAX_MEMBERS;
         i++)
        if (members[region->trees[i]->site])
            busiest[count++] = members[region->trees[i]->site];
    find_reach(busiest, count, reach);
    for (unsigned first = 0; first < count; first++) {
        Circuit circuit = {.context = context};
        for (unsigned i = first; i < count; i++) {
            if (reach[first] >> i & reach[i] >> first & ~done >> i & 1) {
                circuit.members[circuit.member_count++] = busiest[i];
                done |= UINT64_C(1) << i;
            }
        }
        hoist_from(&circuit, &scratch_used);
    }
    region_add_gates(region, context, members);
}
