/* Symbols and their scopes. Entries outlive a pass, which is how forward references get values. */
#include "frontend/asm/assembler.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum {
    HASH_MULTIPLIER = 1000003 /* Any large prime would do. */
};

/* A name is nearly always written in the same case each time. */
static bool has_name(const Entry *entry, const char *name, size_t length)
{
    size_t same = 0;
    while (same < length && entry->name[same] == name[same])
        same++;
    return (same == length || !strncasecmp(entry->name, name, length)) && !entry->name[length];
}

static Entry *entry_of(Assembler *as, unsigned scope, const char *name, size_t length, bool create)
{
    uint64_t hash = scope;
    for (const char *c = name; c < name + length; c++)
        hash = hash * HASH_MULTIPLIER + ((unsigned char)*c | ('a' ^ 'A'));
    Entry *first = map_get(&as->entries, hash);
    for (Entry *entry = first; entry; entry = entry->same_hash)
        if (entry->scope == scope && has_name(entry, name, length))
            return entry;
    if (!create)
        return NULL;
    Entry *entry = calloc(1, sizeof *entry + length + 1);
    if (!entry || (!first && !map_add(&as->entries, hash, entry))) {
        free(entry);
        asm_abandon(as, "out of memory");
    }
    if (first) {
        entry->same_hash = first->same_hash;
        first->same_hash = entry;
    }
    entry->older = as->newest;
    entry->scope = scope;
    memcpy(entry->name, name, length);
    return as->newest = entry;
}

Entry *asm_entry(Assembler *as, unsigned scope, const char *name, bool create)
{
    return entry_of(as, scope, name, strlen(name), create);
}

void *asm_table_find(Assembler *as, unsigned table, const char *name, size_t length)
{
    const Entry *entry = entry_of(as, FIRST_TABLE_SCOPE + table, name, length, false);
    return entry && entry->item_pass == as->pass ? entry->item : NULL;
}

void asm_table_set(Assembler *as, unsigned table, const char *name, void *item)
{
    Entry *entry = asm_entry(as, FIRST_TABLE_SCOPE + table, name, true);
    entry->item = item;
    entry->item_pass = as->pass;
}

void asm_free_symbols(Assembler *as)
{
    while (as->newest) {
        Entry *entry = as->newest;
        as->newest = entry->older;
        free(entry);
    }
    map_forget(&as->entries);
}

static Entry *live_entry(Assembler *as, unsigned scope, const char *name)
{
    Entry *entry = asm_entry(as, scope, name, false);
    if (entry && entry->forced)
        entry->forced_used = true;
    return entry && (entry->forced || (entry->pass && entry->pass + 1 >= as->pass)) ? entry : NULL;
}

static Entry *find_in(Assembler *as, unsigned scope, const char *name)
{
    for (;;) {
        Entry *entry = live_entry(as, scope, name);
        const char *dot = entry ? NULL : strchr(name, '.');
        if (!dot)
            return entry;
        entry = asm_entry(as, scope, asm_format(as, "%.*s", (int)(dot - name), name), false);
        if (!entry || !entry->number)
            return NULL;
        scope = entry->number;
        name = dot + 1;
    }
}

static Entry *find(Assembler *as, const char *name)
{
    Entry *entry = NULL;
    for (unsigned depth = as->scope_depth + 1; !entry && depth--;)
        entry = find_in(as, as->scopes[depth].number, name);
    return entry;
}

const Symbol *asm_find(Assembler *as, const char *name)
{
    const Entry *entry = find(as, name);
    return entry ? &entry->symbol : NULL;
}

const Symbol *asm_use(Assembler *as, const char *name)
{
    const Entry *entry = find(as, name);
    as->unfounded |= entry && entry->unfounded;
    return entry ? &entry->symbol : NULL;
}

const Symbol *asm_lookup(Assembler *as, const char *name)
{
    static const Symbol nothing;
    const Symbol *symbol = asm_use(as, name);
    if (symbol)
        return symbol;
    as->unfounded = true;
    /* The first pass has not seen all the symbols, and is the last only if there are none. */
    asm_error(as, name, "'%s' is not defined%s", name,
              as->pass > 1 ? asm_suggest_symbol(as, name) : "");
    return &nothing;
}

bool asm_defined(Assembler *as, const char *name)
{
    const Entry *entry = find(as, name);
    return entry && (entry->forced || entry->pass == as->pass);
}

static bool same_symbol(const Symbol *a, const Symbol *b)
{
    return a->value == b->value && a->kind == b->kind && a->space == b->space &&
           a->location == b->location && !memcmp(a->extra, b->extra, sizeof a->extra);
}

void asm_define(Assembler *as, const char *name, Symbol symbol)
{
    Entry *entry = asm_entry(as, as->scopes[as->scope_depth].number, name, true);
    bool again = entry->pass == as->pass, variable = symbol.kind == SYMBOL_VARIABLE;
    if (again && !(variable && entry->symbol.kind == SYMBOL_VARIABLE)) {
        asm_error(as, name, "'%s' is already defined at %s:%u", name, entry->file, entry->line);
        return;
    }
    bool unfounded = symbol.kind == SYMBOL_CONSTANT && as->unfounded && !entry->forced;
    if (entry->forced && symbol.kind == SYMBOL_CONSTANT) {
        entry->forced_used = true;
        symbol.value = entry->symbol.value;
    } else if (entry->forced) {
        asm_error(as, name, "'%s' is not a constant, so --define cannot set it", name);
    }
    if (unfounded)
        asm_error(as, name, "'%s' depends on itself or on a name that is not defined", name);
    /* A value that rests on itself may differ in every pass, and further passes cannot mend it. */
    if (!again && (!entry->pass || entry->pass + 1 != as->pass || unfounded != entry->unfounded ||
                   (!variable && !unfounded && !same_symbol(&entry->symbol, &symbol))))
        as->changed = entry;
    entry->symbol = symbol;
    entry->unfounded = unfounded;
    entry->pass = as->pass;
    entry->file = asm_current_file(as)->name;
    entry->line = asm_current_file(as)->line;
}

void asm_force(Assembler *as, const char *name, int64_t value)
{
    Entry *entry = asm_entry(as, GLOBAL_SCOPE, name, true);
    entry->forced = true;
    entry->symbol = (Symbol){.value = value};
}

void asm_check_vanished(Assembler *as)
{
    for (const Entry *entry = as->newest; entry; entry = entry->older)
        if (entry->pass && entry->pass + 1 == as->pass && entry->scope != MACRO_SCOPE)
            as->changed = entry;
}

void asm_enter_scope(Assembler *as, const char *name)
{
    asm_bind_labels(as);
    if (as->scope_depth + 1 == MAX_NESTING)
        asm_abandon(as, "scopes are nested more than %d deep", MAX_NESTING);
    const char *prefix = as->scopes[as->scope_depth].prefix;
    Entry *entry = asm_entry(as, as->scopes[as->scope_depth].number,
                             name ? name : asm_format(as, "%%%u", as->anonymous_scopes++), true);
    if (!entry->number)
        entry->number = GLOBAL_SCOPE + ++as->scope_count;
    as->scope_depth++;
    as->scopes[as->scope_depth].number = entry->number;
    as->scopes[as->scope_depth].prefix = name ? asm_format(as, "%s%s.", prefix, name) : prefix;
}

void asm_leave_scope(Assembler *as)
{
    asm_bind_labels(as);
    if (as->scope_depth)
        as->scope_depth--;
}

void asm_export(Assembler *as, const char *name, uint64_t address)
{
    if (*name == '%' || address >= as->machine->spaces[as->space].words)
        return;
    uint64_t here = asm_location(as) + (uint64_t)as->displacement;
    ProgramSymbol *symbol = program_add_symbol(
        as->program, asm_join(as, as->scopes[as->scope_depth].prefix, name), as->space, address);
    if (symbol && here / asm_units_per_word(as) == address)
        symbol->position = (unsigned)(here % asm_units_per_word(as));
}

const char *asm_take_label(Assembler *as)
{
    const char *label = as->label ? as->label : "";
    if (as->label && as->waiting.size)
        buffer_cut(&as->waiting, as->waiting.size - sizeof label);
    as->label = NULL;
    return label;
}

void asm_bind_labels_with(Assembler *as, const int64_t extra[4])
{
    Symbol symbol = {.value = asm_here(as),
                     .kind = SYMBOL_LABEL,
                     .space = as->space,
                     .location = asm_location(as) + (uint64_t)as->displacement};
    memcpy(symbol.extra, extra, sizeof symbol.extra);
    for (size_t i = 0; i < BUFFER_COUNT(const char *, as->waiting); i++) {
        const char *name = BUFFER_ITEMS(const char *, as->waiting)[i];
        asm_define(as, name, symbol);
        asm_export(as, name, symbol.location / asm_units_per_word(as));
    }
    buffer_cut(&as->waiting, 0);
    as->label = NULL;
}

void asm_bind_labels(Assembler *as)
{
    asm_bind_labels_with(as, (const int64_t[4]){0});
}
