/* Writes each stage of a region that is in the archive. Remarks begin with a semicolon. */
#include "backend/llvm/disassemble.h"
#include "runtime/jit/archive.h"
#include "runtime/jit/jit.h"
#include "support/number.h"

#include <stdlib.h>
#include <string.h>

static size_t member_count(const ArchivedRegion *region)
{
    return BUFFER_COUNT(ArchivedMember, region->members);
}

static const ArchivedMember *member_at(const ArchivedRegion *region, size_t index)
{
    return &BUFFER_ITEMS(ArchivedMember, region->members)[index];
}

static bool starts_site(const ArchivedRegion *region, size_t index)
{
    return !index ||
           member_at(region, index)->version->key != member_at(region, index - 1)->version->key;
}

static void print_label(const ArchivedVersion *version, FILE *out)
{
    fprintf(out, "%s%s%s", version->name ? version->name : "", version->name ? " at " : "",
            version->operations[0].place);
}

static void print_versions(const ArchivedRegion *region, bool sought, FILE *out)
{
    unsigned number = 0;
    for (size_t i = 0; i < member_count(region); i++) {
        const ArchivedVersion *version = member_at(region, i)->version;
        number = starts_site(region, i) ? 1 : number + 1;
        if (version->is_sought != sought)
            continue;
        print_label(version, out);
        if (version->key & KEY_MOVABLE)
            fputs(", or wherever this code lies", out);
        if (number > 1 || (i + 1 < member_count(region) && !starts_site(region, i + 1)))
            fprintf(out, ", version %u", number);
        fprintf(out, ":\n%s", version->text ? version->text : "");
    }
}

/* Returns what LLVM would be given for the region's blocks, or NULL. The caller frees it. */
static char *write_for_llvm(const Engine *engine, const ArchivedRegion *region)
{
    SitePlan *sites = calloc(member_count(region), sizeof *sites);
    RegionPlan plan = {.layout = &engine->arena->layout,
                       .sites = sites,
                       .tag = tag_of(member_at(region, 0)->version->key)};
    for (size_t i = 0; sites && i < member_count(region); i++) {
        const ArchivedVersion *version = member_at(region, i)->version;
        plan.site_count += starts_site(region, i);
        SitePlan *site = &sites[plan.site_count - 1];
        site->key = version->key & KEY_MASK;
        site->versions[site->version_count++].block = version->block;
    }
    RegionSource *source = sites ? source_create(&plan, &engine->arena->context) : NULL;
    char *text = source && !source_optimise(source) ? source_write(source) : NULL;
    source_destroy(source);
    free(sites);
    return text;
}

static void print_llvm(const Engine *engine, const ArchivedRegion *region, FILE *out)
{
    char *made = region->llvm ? NULL : write_for_llvm(engine, region);
    const char *text = region->llvm ? region->llvm : made;
    if (region->is_direct)
        fputs("; This is quick code, which LLVM did not compile. It would be given this.\n", out);
    fputs(text ? text : "; It could not be written.\n", out);
    free(made);
}

typedef struct {
    const Engine *engine;
    const ArchivedRegion *region;
    FILE *out;
} HostListing;

static void print_word(const HostListing *listing, const char *before, uint64_t index)
{
    const Machine *machine = listing->engine->vm->machine;
    char address[NUMBER_SIZE];
    for (unsigned i = 0; i < machine->space_count; i++) {
        const Space *space = &machine->spaces[i];
        if (index - space->base < space->words)
            fprintf(listing->out, "  ; %s %s%s%s", before, i ? space->name : "", i ? ":" : "",
                    number_format(address, index - space->base, space->address_radix,
                                  space->address_digits));
    }
}

/* The direct compiler keeps the base in RDI, so a fixed offset from that names a guest's word. */
static void explain_operand(const HostListing *listing, const char *text)
{
    static const char base[] = "[rdi + 0x";
    const Layout *layout = &listing->engine->arena->layout;
    uint64_t words = listing->engine->vm->machine->memory_words;
    const char *operand = strstr(text, base);
    uint64_t offset = operand ? strtoull(operand + strlen(base), NULL, 16) : 0;
    if (operand && offset - layout->memory < words * sizeof(uint64_t))
        print_word(listing, "word", (offset - layout->memory) / sizeof(uint64_t));
    else if (operand && offset - layout->marks < words)
        print_word(listing, "mark of", offset - layout->marks);
}

static void print_host_instruction(void *context, size_t offset, const char *text)
{
    const HostListing *listing = context;
    const ArchivedRegion *region = listing->region;
    if (region->is_direct && !offset)
        fputs("; RDI points to the guest, and RSI is the meter. The ways in and out come first.\n",
              listing->out);
    for (size_t i = 0; region->is_direct && i < member_count(region); i++) {
        if (member_at(region, i)->entry == offset && starts_site(region, i)) {
            print_label(member_at(region, i)->version, listing->out);
            fputs(":\n", listing->out);
        }
    }
    fprintf(listing->out, "  %4zx  %s", offset, text);
    if (region->is_direct)
        explain_operand(listing, text);
    fputc('\n', listing->out);
}

void archive_print(const Engine *engine, const ArchivedRegion *region, Stage stage, FILE *out)
{
    Error error;
    if (stage == STAGE_IR) {
        print_versions(region, true, out);
        print_versions(region, false, out);
    } else if (stage == STAGE_PASSES) {
        fputs(region->passes ? region->passes
                             : "; The passes did not work on this region. They wait for a few "
                               "million steps.\n",
              out);
    } else if (stage == STAGE_LLVM) {
        print_llvm(engine, region, out);
    } else if (!disassemble_host(region->code.data, region->code.size, print_host_instruction,
                                 &(HostListing){engine, region, out}, &error)) {
        fprintf(out, "; It cannot be shown: %s.\n", error.text);
    }
}
