/* Lays out a region's text, as emit.h draws it, and joins its parts by labels. */
#include "backend/x86_64/direct.h"
#include "backend/x86_64/emit.h"
#include "ir/region/region.h"

#include <stdlib.h>
#ifdef __x86_64__
#include <sys/platform/x86.h>
#endif

/* A distance that is to lead to a label. */
typedef struct {
    uint32_t end, label;
} Reference;

bool direct_is_usable(void)
{
#ifdef __x86_64__
    /* Every processor that has BMI2 has LZCNT too. */
    return CPU_FEATURE_ACTIVE(POPCNT) && CPU_FEATURE_ACTIVE(BMI2);
#else
    return false;
#endif
}

void emit_label_here(Emitter *emitter, unsigned label)
{
    emitter->labels[label] = (uint32_t)emitter->code.text.size;
}

void emit_reference(Emitter *emitter, X86Distance distance, unsigned label)
{
    buffer_append(&emitter->references, distance.end, sizeof(uint32_t));
    buffer_append(&emitter->references, label, sizeof(uint32_t));
}

static void resolve_references(Emitter *emitter)
{
    const CodeBuffer *references = &emitter->references;
    for (size_t at = 0; at + sizeof(Reference) <= references->size; at += sizeof(Reference)) {
        Reference reference;
        memcpy(&reference, references->bytes + at, sizeof reference);
        x86_aim(&emitter->code, (X86Distance){reference.end}, emitter->labels[reference.label]);
    }
}

static bool emit_short_jump(Emitter *emitter, X86Condition condition, size_t place)
{
    return place && x86_jump_back(&emitter->code, condition, place);
}

void emit_jump_to(Emitter *emitter, X86Condition condition, unsigned label)
{
    if (!emit_short_jump(emitter, condition, emitter->labels[label]))
        emit_reference(emitter, x86_jump(&emitter->code, condition), label);
}

/* A long jump takes six bytes and a short one two. Jumping leaves the flags alone, so a guard can
 * jump back to an earlier guard's long jump, if its condition will then hold too. */
void emit_jump_on_failure(Emitter *emitter, X86Condition condition)
{
    X86Condition implied = condition;
    if (condition == IF_ABOVE || condition == IF_EQUAL)
        implied = IF_AT_LEAST;
    if (emit_short_jump(emitter, condition, emitter->relays[condition]) ||
        emit_short_jump(emitter, condition, emitter->relays[implied]))
        return;
    emitter->relays[condition] = emitter->code.text.size;
    emit_jump_to(emitter, condition, emitter->failure);
}

static void emit_stubs(Emitter *emitter)
{
    X86Code *code = &emitter->code;
    for (size_t i = 0; i < BUFFER_COUNT(DirectLink, emitter->links); i++) {
        DirectLink *link = BUFFER_ITEMS(DirectLink, emitter->links) + i;
        link->stub = (uint32_t)code->text.size;
        x86_bind(code, (X86Distance){link->end});
        x86_load(code, RAX, x86_number(link->key), 8);
        emit_jump_to(emitter, ALWAYS, emitter->plan->alone ? LABEL_LEAVE : LABEL_LOOK_UP);
    }
    for (size_t i = 0; i < BUFFER_COUNT(Stub, emitter->stubs); i++) {
        const Stub *stub = BUFFER_ITEMS(Stub, emitter->stubs) + i;
        emit_label_here(emitter, stub->label);
        x86_load(code, RCX, stub->cost ? x86_number(stub->cost) : x86_register(RAX), 8);
        x86_load(code, RAX, x86_number(stub->key), 8);
        emit_jump_to(emitter, ALWAYS, LABEL_STOPPED);
    }
}

/* A site's direct entry is its first version, unless a profile must count the region's entries. */
static void emit_entries(Emitter *emitter)
{
    X86Code *code = &emitter->code;
    const RegionPlan *plan = emitter->plan;
    for (unsigned site = 0; plan->counter && site < plan->site_count; site++) {
        emit_label_here(emitter, label_of(site, LABEL_ENTRY));
        x86_arithmetic(code, X86_ADD, counter_at(emitter, plan->counter), x86_number(1));
        x86_store(code, counter_at(emitter, COUNTER_REGION), x86_number(plan->counter), 8);
        emit_jump_to(emitter, ALWAYS, label_of(site, 0));
    }
    emit_label_here(emitter, LABEL_ENTRIES);
    for (unsigned site = 0; site < plan->site_count; site++)
        emit_reference(emitter, x86_distance(code),
                       label_of(site, plan->counter ? LABEL_ENTRY : 0));
}

static void append_words(X86Code *code, const void *words, size_t size)
{
    for (size_t at = 0; at < size; at += sizeof(uint64_t)) {
        uint64_t word;
        memcpy(&word, (const uint8_t *)words + at, sizeof word);
        x86_data(code, word, sizeof word);
    }
}

static void emit_directory(Emitter *emitter)
{
    const RegionPlan *plan = emitter->plan;
    Directory directory = {.entries = emitter->labels[LABEL_ENTRIES],
                           .links = emitter->code.text.size,
                           .link_count =
                               plan->alone ? 0 : BUFFER_COUNT(DirectLink, emitter->links)};
    if (plan->near_numbers)
        memcpy(directory.near_numbers, plan->near_numbers, sizeof directory.near_numbers);
    append_words(&emitter->code, emitter->links.data, directory.link_count * sizeof(DirectLink));
    append_words(&emitter->code, &directory, sizeof directory);
}

static Code *emit_region(Emitter *emitter)
{
    const CodeBuffer *text = &emitter->code.text, *table = &emitter->unwinding.table;
    emit_ways_in_and_out(emitter);
    emitter->code.near_numbers = emitter->plan->near_numbers; /* Only the blocks' uses count. */
    emit_blocks(emitter);
    emitter->code.near_numbers = NULL;
    emit_stubs(emitter);
    emit_entries(emitter);
    x86_place_numbers(&emitter->code);
    emit_directory(emitter);
    resolve_references(emitter);
    dwarf_end(&emitter->unwinding, text->size);
    if (text->out_of_memory || table->out_of_memory || emitter->references.out_of_memory ||
        emitter->stubs.failed || emitter->links.failed)
        return NULL;
    CodeImage image = {text->bytes, table->bytes, text->size, table->size};
    CodeSpace *space = emitter->plan->space;
    return space ? code_in_space(space, &image) : code_from_image(&image);
}

Code *direct_compile(const RegionPlan *plan)
{
    Emitter *emitter = malloc(sizeof *emitter);
    size_t label_count = label_of(plan->site_count, 0);
    for (unsigned i = 0; plan->merged && i < plan->merged->tree_count; i++)
        label_count += plan->merged->trees[i]->node_count;
    uint32_t *labels = calloc(label_count, sizeof *labels);
    unsigned *site_index = flow_index_sites(plan);
    RegionPlan indexed = *plan;
    indexed.site_index = site_index;
    Code *code = NULL;
    if (emitter && labels) {
        memset(emitter, 0, offsetof(Emitter, block)); /* Each block sets up the rest. */
        emitter->plan = &indexed;
        emitter->labels = labels;
        emitter->node_labels = label_of(plan->site_count, 0);
        while (emitter->pinned_count < IR_BUSIEST_REGISTERS &&
               plan->pinned[emitter->pinned_count].size)
            emitter->pinned_count++;
        code = emit_region(emitter);
        free(emitter->code.text.bytes);
        free(emitter->code.numbers.bytes);
        free(emitter->unwinding.table.bytes);
        free(emitter->references.bytes);
        buffer_free(&emitter->stubs);
        buffer_free(&emitter->links);
    }
    free(site_index);
    free(labels);
    free(emitter);
    return code;
}
