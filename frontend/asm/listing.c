/* The listing, and the table of source lines. */
#include "frontend/asm/assembler.h"
#include "support/number.h"

#include <string.h>

enum {
    CODE_WIDTH = 21
};

static void note_line(Assembler *as, const Input *file)
{
    const Emitted *emitted = &as->emitted;
    unsigned per_word = asm_units_per_word(as);
    if (as->listed_file != file->name)
        as->listed_file_number = program_add_file(as->program, as->listed_file = file->name);
    ProgramLine line = {.space = emitted->space,
                        .address = (uint32_t)(emitted->first / per_word),
                        .position = (unsigned)(emitted->first % per_word),
                        .last_address = (uint32_t)(emitted->last / per_word),
                        .file = as->listed_file_number,
                        .line = file->line};
    buffer_add(&as->program->lines, &line, sizeof line);
}

/* How much of the code goes on one row: whole values, and at least one. */
static int row_length(const char *code)
{
    size_t length = 0;
    while (code[length]) {
        size_t next = length + 1 + strcspn(code + length + 1, " ");
        if (length && next > CODE_WIDTH)
            break;
        length = next;
    }
    return (int)length;
}

static void list(Assembler *as, const Input *input, const char *line)
{
    const Emitted *emitted = &as->emitted;
    const Space *space = &as->machine->spaces[emitted->space];
    Buffer *out = as->options->listing;
    unsigned per_word = asm_units_per_word(as);
    char place[2 * NUMBER_SIZE] = "";
    if (emitted->any) {
        number_format(place, emitted->first / per_word, space->address_radix,
                      space->address_digits);
        if (per_word > 1)
            snprintf(place + strlen(place), NUMBER_SIZE, ":%u",
                     (unsigned)(emitted->first % per_word));
    }
    const char *code = buffer_text(&emitted->code);
    int length = row_length(code);
    buffer_printf(out, "%c%5u%c %-9s%-*.*s  %s\n", emitted->flag ? emitted->flag : ' ',
                  asm_current_file(as)->line, input->is_file ? ' ' : '+', place, CODE_WIDTH, length,
                  code, line);
    while (*(code += length))
        buffer_printf(out, "%17s%.*s\n", "", length = row_length(code), code);
    if (as->errors.size > as->errors_listed)
        buffer_printf(out, "***** %s", buffer_text(&as->errors) + as->errors_listed);
    as->errors_listed = as->errors.size;
}

void asm_list_line(Assembler *as, const Input *input, const char *line)
{
    if (as->emitted.any)
        note_line(as, asm_current_file(as));
    if (as->options->listing && !input->unlisted)
        list(as, input, line);
    buffer_cut(&as->emitted.code, 0);
    as->emitted = (Emitted){.code = as->emitted.code};
}

void asm_list_symbols(Assembler *as)
{
    const Buffer *symbols = &as->program->symbols;
    char address[NUMBER_SIZE];
    if (!as->options->listing || !symbols->size)
        return;
    buffer_add_text(as->options->listing, "\nSymbols\n");
    for (size_t i = 0; i < BUFFER_COUNT(ProgramSymbol, *symbols); i++) {
        const ProgramSymbol *symbol = &BUFFER_ITEMS(ProgramSymbol, *symbols)[i];
        const Space *space = &as->machine->spaces[symbol->space];
        number_format(address, symbol->address, space->address_radix, space->address_digits);
        buffer_printf(as->options->listing, "  %s%s%s  %s\n", symbol->space ? space->name : "",
                      symbol->space ? ":" : "", address, symbol->name);
    }
}
