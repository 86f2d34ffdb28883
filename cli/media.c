/* corelift media */
#include "cli/job.h"
#include "devices/media/reel.h"
#include "devices/media/volume.h"
#include "frontend/machines.h"
#include "session/file_uses.h"
#include "support/file.h"

#include <string.h>
#include <unistd.h>

static bool write_boot_medium(Options *options, Error *error)
{
    Program program;
    Buffer image = {0};
    options->session.program = options->arguments[1];
    if (options->argument_count > 2)
        return error_set(error, "unexpected argument '%s'", options->arguments[2]);
    if (!options->output)
        return error_set(error, "name the file to write, with -o");
    if (session_is_algol(options->session.program))
        return compile_program(options, true, error);
    if (!check_outputs(options, error) || !session_read_program(&options->session, &program, error))
        return false;
    const Machine *machine = program.machine;
    Vm *vm = machine->boot_medium ? vm_create(machine, ENGINE_INTERP, error) : NULL;
    if (!machine->boot_medium)
        error_set(error, "we cannot write a medium that the %s loads", machine->name);
    if (vm)
        program_deposit(&program, vm);
    bool written = vm &&
                   (machine->boot_medium(vm, &image, error) ||
                    error_prefix(error, "%s: ", options->session.program)) &&
                   file_write(options->output, &image, error);
    vm_destroy(vm);
    buffer_free(&image);
    program_free(&program);
    return written;
}

/* Without a machine, a deck is ASCII on an 029, and a tape is only frames. */
static bool plain_unit(UnitKind kind, const Source *source, const Medium *target, UnitInfo *unit,
                       Error *error)
{
    if (kind == UNIT_DISK)
        return error_set(error, "%s: say which machine this disk is for, with -m",
                         source->medium.path);
    if (kind == UNIT_READER)
        *unit = (UnitInfo){.name = "deck", .kind = kind, .charset = &charset_ascii};
    else if (source_is_p7b(source) || (target && source_is_p7b(&(Source){.medium = *target})))
        *unit = (UnitInfo){.name = "tape", .kind = kind, .bits = 6, .word_bits = 6};
    else
        *unit = (UnitInfo){.name = "tape", .kind = kind, .bits = 8, .word_bits = 8};
    return true;
}

/* The unit named, or else the machine's largest of the medium's kind. */
static bool choose_unit(const Options *options, Source *source, bool exists, const Medium *target,
                        UnitInfo *unit, Error *error)
{
    const char *name = options->session.machine;
    const Machine *machine = name ? machine_find(name, error) : NULL;
    unsigned index;
    UnitKind kind = source_kind_by_name(&source->medium);
    if (!machine && (name || options->unit))
        return !name && error_set(error, "--unit needs -m");
    if (options->unit) {
        if (!unit_find(machine, options->unit, &index, error))
            return false;
        *unit = machine->units[index];
        return true;
    }
    if (exists && !source_guess_kind(source, &kind, error))
        return false;
    if (!machine)
        return plain_unit(kind, source, target, unit, error);
    const UnitInfo *best = NULL;
    for (const UnitInfo *it = machine->units; it < machine->units + machine->unit_count; it++)
        best = it->kind == kind && (!best || it->size > best->size) ? it : best;
    if (!best)
        return error_set(error, "%s: the %s has no %s", source->medium.path, machine->name,
                         unit_kind_name(kind));
    *unit = *best;
    return true;
}

static bool parse_target(const Options *options, const char *text, Medium *target, Error *error)
{
    if (!medium_parse(target, text, NULL, error))
        return false;
    if (options->format && (target->format = format_find(options->format)) == FORMAT_COUNT)
        return error_set(
            error,
            "unknown format '%.40s'; decks are text, binary, cbn, ebcdic, dtcyber or retro, "
            "and tapes simh, e11, tpc, p7b, aws, het or text",
            options->format);
    return true;
}

/* A machine's own characters are those that its card reader gives. */
static const Charset *characters_of(const Options *options, Error *error)
{
    if (!options->session.machine) {
        error_set(error, "--data needs -m, to say whose characters they are");
        return NULL;
    }
    const Machine *machine = machine_find(options->session.machine, error);
    for (unsigned i = 0; machine && i < machine->unit_count; i++)
        if (machine->units[i].kind == UNIT_READER)
            return machine->units[i].charset;
    if (machine)
        error_set(error, "the %s has no characters", machine->name);
    return NULL;
}

static bool list(Options *options, Error *error)
{
    if (options->format || options->output)
        return error_set(error,
                         "list takes no --format or -o; name a file's format as FILE,FORMAT");
    const Charset *charset = options->data ? characters_of(options, error) : NULL;
    bool ok = !options->data || charset;
    for (int i = 1; ok && i < options->argument_count; i++) {
        Source source = {0};
        UnitInfo unit;
        Volume volume = {0};
        ok = medium_parse(&source.medium, options->arguments[i], NULL, error) &&
             choose_unit(options, &source, true, NULL, &unit, error) &&
             volume_open(&volume, &unit, stderr, error) && volume_read(&volume, &source, error);
        if (ok)
            volume_list(&volume, stdout);
        if (ok && charset)
            volume_list_data(&volume, charset, stdout);
        volume_close(&volume);
        buffer_free(&source.image);
    }
    return ok;
}

/* A blank medium is an empty file, which has only its name to say what format it is to have. */
static bool create(Options *options, Error *error)
{
    Medium medium;
    UnitInfo unit;
    if (options->argument_count > 2 || options->output)
        return error_set(error, "create takes one FILE, and no -o");
    if (!parse_target(options, options->arguments[1], &medium, error))
        return false;
    unit = (UnitInfo){.kind = source_kind_by_name(&medium)};
    if ((options->session.machine || options->unit) &&
        !choose_unit(options, &(Source){.medium = medium}, false, NULL, &unit, error))
        return false;
    if (medium.format && !format_suits(medium.format, unit.kind))
        return error_set(error, "%s: %s does not apply to a %s", medium.path,
                         format_name(medium.format), unit_kind_name(unit.kind));
    if (!medium.fresh && access(medium.path, F_OK) == 0)
        return error_set(error, "%s: it exists already; add ,new to erase it", medium.path);
    if (unit.kind == UNIT_TAPE && medium.format &&
        medium.format != reel_format_for(medium.path, unit.unpadded))
        remark("a blank tape does not record its format: attach it as %s,%s until it is written",
               medium.path, format_name(medium.format));
    return file_write(medium.path, &(Buffer){0}, error);
}

static bool convert(Options *options, Error *error)
{
    Medium target;
    UnitInfo unit;
    Volume volume = {0};
    FileUses uses = {0};
    if (!options->output)
        return error_set(error, "name the file to write, with -o");
    bool ok = parse_target(options, options->output, &target, error);
    for (int i = 1; ok && i < options->argument_count; i++) {
        Source source = {0};
        ok = medium_parse(&source.medium, options->arguments[i], NULL, error) &&
             file_uses_add(&uses, source.medium.path, FILE_READ, "the medium", error) &&
             file_uses_add(&uses, source.medium.overlay_path, FILE_READ, "the overlay", error);
        if (ok && i == 1)
            ok = choose_unit(options, &source, true, &target, &unit, error) &&
                 volume_open(&volume, &unit, stderr, error);
        ok = ok && volume_read(&volume, &source, error);
        buffer_free(&source.image);
    }
    for (unsigned part = 0; ok && part < volume_part_count(&volume, &target); part++) {
        char path[PART_PATH_SIZE];
        volume_part_path(&target, part, path);
        ok = file_uses_add(&uses, path, FILE_REPLACED, "-o", error);
    }
    ok = ok && volume_write(&volume, &target, error);
    file_uses_free(&uses);
    volume_close(&volume);
    return ok;
}

int command_media(Options *options)
{
    static const struct {
        const char *name;
        bool (*perform)(Options *options, Error *error);
    } actions[] = {{"list", list},
                   {"create", create},
                   {"convert", convert},
                   {"boot", write_boot_medium},
                   {"deadstart", write_boot_medium}};
    const char *name = options->arguments[0];
    Error error;
    error_set(&error, "unknown action '%.40s'; there are list, create, convert and boot", name);
    for (size_t i = 0; i < sizeof actions / sizeof *actions; i++) {
        if (strcmp(name, actions[i].name) != 0)
            continue;
        if (options->argument_count < 2)
            error_set(&error, "%s needs a file", name);
        else if (actions[i].perform(options, &error))
            return 0;
    }
    return complain(&error);
}
