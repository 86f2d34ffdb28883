#include "algol/language/language.h"

#include "algol/language/lower/program.h"
#include "algol/language/outer_variables.h"
#include "algol/language/parse/program.h"

Module *language_compile(Compilation *compilation, const LanguageOptions *options,
                         uint32_t *cards_read)
{
    uint32_t earlier_errors = compilation->error_count;
    compilation->names = NULL; /* Each module has names of its own. */
    Node *system = parse_system(compilation, &options->system);
    ParsedProgram program = {0};
    if (options->program)
        program = parse_program(compilation, options->program);
    if (cards_read)
        *cards_read = program.cards_read;
    Module *module = lower_program(compilation, options, system, program.block, program.dialect);
    if (!options->traits->display && compilation->error_count == earlier_errors)
        pass_outer_variables(compilation, module, options->traits);
    return compilation->error_count == earlier_errors ? module : NULL;
}
