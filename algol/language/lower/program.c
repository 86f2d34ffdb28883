#include "algol/language/lower/program.h"

#include "algol/language/lower/algol60.h"

static Symbol *standard_symbol(Lowering *l, const Standard *standard)
{
    Symbol *symbol = COMPILATION_NEW(l->compilation, Symbol);
    *symbol = (Symbol){.kind = NODE_NAME, .standard = standard};
    return symbol;
}

static void declare_standards(Lowering *l)
{
    static const Standard *const tables[] = {algol_standards, file_standards, transfer_standards,
                                             pointer_standards, double_standards};
    static const char *const faults[] = {
#define FAULT(name, message) "fault_" #name,
#include "algol/faults.def"
#undef FAULT
    };
    for (size_t i = 0; i < sizeof tables / sizeof(const Standard *); i++)
        for (const Standard *standard = tables[i]; standard->name; standard++)
            name_of(l->compilation, standard->name)->symbol = standard_symbol(l, standard);
    for (const Standard *standard = system_standards; standard->name; standard++)
        name_of(l->compilation, standard->name)->system = standard_symbol(l, standard);
    for (size_t i = 0; i < sizeof faults / sizeof *faults; i++) {
        Symbol *symbol = COMPILATION_NEW(l->compilation, Symbol);
        *symbol = (Symbol){
            .kind = NODE_VARIABLE, .type = TYPE_INTEGER, .value = make_integer(l, (int64_t)i)};
        name_of(l->compilation, faults[i])->system = symbol;
    }
}

static void declare_system(Lowering *l, const Node *system)
{
    LIST_FOR_EACH (const Node, item, system->items) {
        if (!item->name || item->flags & WRITTEN_FORWARD)
            continue;
        if (item->name->system)
            compile_error(l->compilation, item->at, "system source already declares %s",
                          item->name->spelling);
        item->name->system = symbol_new(l, item);
    }
}

/* Defining one declaration may reach more. Arrays are made as the job starts, before all else
 * that is done then. */
static void define_system(Lowering *l, const Node *system)
{
    LIST_FOR_EACH (const Node, item, system->items)
        if (item->name && item->name->system &&
            (l->options->whole_system ||
             (item->kind == NODE_PROCEDURE && item->flags & WRITTEN_SAVE)))
            system_reach(l, item->name->system);
    l->in_system = true;
    List later = l->startup->statements;
    l->startup->statements = (List){0};
    l->output = l->startup;
    LIST_FOR_EACH (Symbol, symbol, l->reached)
        define_symbol(l, symbol, NULL);
    LIST_FOR_EACH (Statement, statement, later)
        emit(l, statement);
}

static void lower_job(Lowering *l, const Node *program)
{
    Procedure *main = l->procedure;
    l->at = main->at = program->at;
    main->last_line = program->last.line;
    emit_evaluation(l, system_call(l, "start_machine", NULL));
    emit(l, l->startup);
    lower_block(l, program);
    emit_evaluation(l, system_call(l, "end_job", NULL));
}

Module *lower_program(Compilation *compilation, const LanguageOptions *options, const Node *system,
                      const Node *program, Dialect dialect)
{
    Module *module = COMPILATION_NEW(compilation, Module);
    Procedure *main = module->main = COMPILATION_NEW(compilation, Procedure);
    Lowering l = {.compilation = compilation,
                  .options = options,
                  .module = module,
                  .dialect = dialect,
                  .in_system = !program,
                  .procedure = main};
    *main = (Procedure){
        .name = "main", .body = make_statement(&l, CORE_STATEMENTS), .system = !program};
    list_add(compilation, &module->procedures, main);
    l.output = main->body;
    l.startup = make_statement(&l, CORE_STATEMENTS);
    declare_standards(&l);
    declare_system(&l, system);
    if (program)
        lower_job(&l, program);
    define_system(&l, system);
    return module;
}
