/* A profile for reading. */
#include "profiles/profile.h"
#include "runtime/number.h"

#include <inttypes.h>
#include <string.h>

static double share(const Profile *profile, uint64_t cycles)
{
    return profile->cycles ? 100 * (double)cycles / (double)profile->cycles : 0;
}

static void format_place(const Profile *profile, const Instruction *instruction, char text[64])
{
    const Space *space = &profile->vm->machine->spaces[instruction->space];
    char address[NUMBER_SIZE];
    snprintf(
        text, 64, "%s%s%s:%u", instruction->space ? space->name : "", instruction->space ? ":" : "",
        number_format(address, instruction->address, space->address_radix, space->address_digits),
        instruction->position);
}

static void write_block(const Profile *profile, const Block *block, FILE *out)
{
    const Instruction *first = &block->operations[0]->instruction;
    const ProgramLine *line =
        program_line_at(profile->program, first->space, first->address, first->position);
    char place[64], name[128];
    format_place(profile, first, place);
    program_describe(profile->program, first->space, first->address, name, sizeof name);
    fprintf(out, "%5.1f%% %14" PRIu64 " %12" PRIu64 " %4zu  %-9s %s", share(profile, block->cycles),
            block->cycles, block->operations[0]->executions, block->length, place, name);
    if (line) {
        const char *file = BUFFER_ITEMS(char *, profile->program->files)[line->file];
        fprintf(out, " (%s:%u)", strrchr(file, '/') ? strrchr(file, '/') + 1 : file, line->line);
    }
    fputc('\n', out);
}

static void write_code(const Profile *profile, const Block *block, FILE *out)
{
    for (size_t i = 0; i < block->length; i++) {
        const OperationTally *operation = block->operations[i];
        char place[64];
        format_place(profile, &operation->instruction, place);
        fprintf(out, "%21" PRIu64 "%20s%-9s   %s\n", operation->cycles, "", place,
                operation->instruction.text);
    }
}

void profile_write_text(const Profile *profile, uint64_t rows, bool annotate, FILE *out)
{
    fprintf(out,
            "%s: %" PRIu64 " steps and %" PRIu64 " cycles in %zu blocks, and %" PRIu64
            " cycles idle\n\n",
            profile->vm->machine->name, profile->steps, profile->cycles, profile->block_count,
            profile->idle_cycles);
    fprintf(out, "%6s %14s %12s %4s  %s\n", "share", "cycles", "executions", "ops", "block");
    for (size_t i = 0; i < profile->block_count && i < rows; i++) {
        write_block(profile, &profile->blocks[i], out);
        if (annotate)
            write_code(profile, &profile->blocks[i], out);
    }
}
