#include "profiles/translations.h"

#include "algol/map/code.h"
#include "frontend/machines.h"
#include "profiles/source_names.h"
#include "runtime/counting/tally.h"

#include <string.h>
#include <strings.h>

static void decode(Translations *self, unsigned cpu, uint64_t key, Instruction *instruction)
{
    const Vm *vm = self->names.vm;
    if (vm->tally) {
        tally_decode(vm, cpu, key, instruction);
        return;
    }
    vm->machine->decode(vm, cpu, key, instruction);
    if (!self->segments)
        return;
    if (self->refreshed_at != vm->core.steps + 1)
        segments_refresh(self->segments, vm, NULL, NULL);
    self->refreshed_at = vm->core.steps + 1;
    uint64_t place = segments_place(self->segments, key & vm->machine->place_mask);
    if (is_segment_place(place))
        segments_label(self->segments, place, instruction);
}

static void describe_line(const Names *names, Description *description)
{
    json_t *row = json_object();
    put_line(row, names, &description->instruction);
    size_t file = index_in(row, "file");
    const char *path = file == NO_ROW ? NULL
                       : names->map   ? code_map_file_name(names->map, (uint32_t)file)
                                      : BUFFER_ITEMS(char *, names->program->files)[file];
    description->line[0] = '\0';
    if (path)
        snprintf(description->line, sizeof description->line, "%s:%" PRIu64,
                 strrchr(path, '/') ? strrchr(path, '/') + 1 : path, count_in(row, "line"));
    json_decref(row);
}

static bool is_sought(const Translations *self, const Description *description)
{
    const Instruction *instruction = &description->instruction;
    const SoughtWords *words = BUFFER_ITEMS(SoughtWords, self->sought_words);
    for (size_t i = 0; i < BUFFER_COUNT(SoughtWords, self->sought_words); i++)
        if (instruction->space == words[i].space &&
            instruction->address - words[i].address < words[i].count)
            return true;
    if (!self->sought)
        return !self->sought_words.size;
    size_t length = strlen(self->sought); /* A label stands for all the words that it names. */
    bool is_named = length && !strncasecmp(self->sought, description->name, length) &&
                    (!description->name[length] || description->name[length] == '+');
    return is_named || !strcasecmp(self->sought, description->place) ||
           !strcmp(self->sought, description->line);
}

static void describe(void *context, unsigned cpu, uint64_t key, Description *description)
{
    Translations *self = context;
    decode(self, cpu, key, &description->instruction);
    format_place(description->place, &self->names, &description->instruction);
    name_instruction(description->name, sizeof description->name, &self->names,
                     &description->instruction);
    if (!strcmp(description->name, description->place))
        description->name[0] = '\0';
    describe_line(&self->names, description);
    description->is_sought = is_sought(self, description);
}

bool translations_keep(Translations *translations, Vm *vm, Error *error)
{
    Names *names = &translations->names;
    bool follows = names->map && !vm->tally;
    if (follows)
        names->segments = translations->segments = code_map_follow(names->map, names->target, vm);
    return ((!follows || translations->segments) &&
            archive_start(vm->engine, describe, translations)) ||
           error_set(error, "out of memory");
}

void translations_free(Translations *translations)
{
    segments_destroy(translations->segments);
    buffer_free(&translations->sought_words);
}

static const ArchivedVersion *version_at(const ArchivedRegion *region, size_t index)
{
    return index < BUFFER_COUNT(ArchivedMember, region->members)
               ? BUFFER_ITEMS(ArchivedMember, region->members)[index].version
               : NULL;
}

void print_region_title(const Vm *vm, const ArchivedRegion *region, FILE *out)
{
    const ArchivedVersion *first = version_at(region, 0);
    size_t count = BUFFER_COUNT(ArchivedMember, region->members);
    fprintf(out, "%s: %s code of %zu block%s",
            first->name ? first->name : first->operations[0].place,
            !region->is_quick                     ? "optimised"
            : region->is_direct && region->passes ? "merged"
                                                  : "quick",
            count, count == 1 ? "" : "s");
    char processor[PROCESSOR_NAME_SIZE];
    if (region->cpu)
        fprintf(out, " for %s", machine_processor_name(vm->machine, region->cpu, processor));
    fprintf(out, ", from step %" PRIu64 "; about %.1f%% of the steps", region->made_at - 1,
            percent(region->steps, vm->core.steps - vm->statistics.skipped_steps));
}

/* The different operations that were translated at each place. */
typedef struct {
    Map counts;  /* of unsigned, by ArchivedOperation.where */
    Map numbers; /* of unsigned, from 1, by ArchivedOperation.what */
} Overlays;

static bool count_overlays(Overlays *overlays, const ArchivedVersion *version)
{
    for (unsigned i = 0; i < version->block->steps; i++) {
        const ArchivedOperation *operation = &version->operations[i];
        unsigned *count = map_obtain(&overlays->counts, operation->where, sizeof *count);
        unsigned *number = map_obtain(&overlays->numbers, operation->what, sizeof *number);
        if (!count || !number)
            return false;
        if (!*number)
            *number = ++*count;
    }
    return true;
}

static void print_overlay(const Overlays *overlays, const ArchivedRegion *region, FILE *out)
{
    const ArchivedOperation *contested = NULL;
    const ArchivedVersion *version;
    unsigned most = 1;
    for (size_t i = 0; (version = version_at(region, i)); i++) {
        for (unsigned j = 0; version->is_sought && j < version->block->steps; j++) {
            const unsigned *count = map_get(&overlays->counts, version->operations[j].where);
            if (*count > most) {
                most = *count;
                contested = &version->operations[j];
            }
        }
    }
    if (contested)
        fprintf(out, "; It holds overlay %u of the %u that were translated at %s.\n",
                *(const unsigned *)map_get(&overlays->numbers, contested->what), most,
                contested->place);
}

/* Adds a region's sought operations to those that have been shown, and says if any was new. */
static bool shows_more(Map *shown, const ArchivedRegion *region)
{
    const ArchivedVersion *version;
    size_t before = shown->count;
    for (size_t i = 0; (version = version_at(region, i)); i++)
        for (unsigned j = 0; version->is_sought && j < version->block->steps; j++)
            map_obtain(shown, version->operations[j].what, sizeof(bool));
    return shown->count > before;
}

static void print_stages(const Vm *vm, const ArchivedRegion *region, unsigned stages, FILE *out)
{
    static const char *const titles[STAGE_COUNT] = {
        "Guest operations and their IR", "After the passes", "LLVM's IR", "Host instructions"};
    for (Stage stage = STAGE_IR; stage < STAGE_COUNT; stage++) {
        if (stages & 1U << stage) {
            fprintf(out, "\n; ---- %s\n", titles[stage]);
            archive_print(vm->engine, region, stage, out);
        }
    }
}

bool translations_print(const Translations *translations, unsigned stages, uint64_t most, FILE *out,
                        Error *error)
{
    const Vm *vm = translations->names.vm;
    Buffer list = {0};
    Overlays overlays = {0};
    Map shown = {0};
    bool whole = archive_list(vm->engine, &list), held = !list.failed;
    const ArchivedRegion *const *regions = BUFFER_ITEMS(const ArchivedRegion *, list);
    size_t count = list.size / sizeof(void *), printed = 0;
    for (size_t i = 0; i < count; i++)
        for (size_t j = 0; held && version_at(regions[i], j); j++)
            held = count_overlays(&overlays, version_at(regions[i], j));
    for (size_t i = 0; held && i < count && printed < most; i++) {
        if (!shows_more(&shown, regions[i]))
            continue;
        fprintf(out, "%s; ==== Region %zu, ", printed ? "\n" : "", printed + 1);
        printed++;
        print_region_title(vm, regions[i], out);
        fputc('\n', out);
        print_overlay(&overlays, regions[i], out);
        print_stages(vm, regions[i], stages, out);
    }
    if (!whole)
        fputs("\n; There was no room to keep the later regions of this run.\n", out);
    buffer_free(&list);
    map_clear(&overlays.counts);
    map_clear(&overlays.numbers);
    map_clear(&shown);
    if (!held)
        return error_set(error, "out of memory");
    if (printed)
        return true;
    if (!count)
        return error_set(error,
                         "nothing was translated in %" PRIu64 " steps; run for longer, or "
                         "give --engine eager",
                         vm->core.steps);
    return error_set(error,
                     "none of the run's %zu regions holds %s; `corelift profile` lists the "
                     "places that ran, and --engine eager translates even the cold ones",
                     count, translations->sought ? translations->sought : "those words");
}
