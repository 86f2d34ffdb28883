/* File declarations, switch files, and the expressions that designate a file or its attributes. */
#include "algol/language/lower/files.h"

#include "algol/language/parse/files.h"

#include <string.h>

/* The bits of f_options in runtime/file_block.alg. */
enum {
    DECLARED_IN = 1 << 0,
    DECLARED_OUT = 1 << 1,
    DECLARED_ALPHA = 1 << 2,
    DECLARED_SAVE = 1 << 3
};

enum {
    CARD_WORDS = 10,
    PRINT_LINE_WORDS = 17
};

/* As set_file_attribute in runtime/file_open.alg numbers them. */
typedef enum {
    ATTRIBUTE_PREFIX,
    ATTRIBUTE_SUFFIX,
    ATTRIBUTE_TYPE,
    ATTRIBUTE_AREAS,
    ATTRIBUTE_AREA_SIZE,
    ATTRIBUTE_SAVE,
    ATTRIBUTE_COUNT
} Attribute;

/* What is worked out when the block is entered. */
typedef struct {
    unsigned options;
    Expression *first_size, *second_size, *areas, *area_size;
} FileShape;

/* ---- Declarations ---- */

/* Returns its index in Module.files. */
static uint32_t add_declaration(Lowering *l, FileDeclaration model)
{
    if (l->module->files.count == MOST_FILE_DECLARATIONS)
        compile_fatal(l->compilation, model.at, "a program may declare at most %d files",
                      MOST_FILE_DECLARATIONS);
    FileDeclaration *declaration = COMPILATION_NEW(l->compilation, FileDeclaration);
    *declaration = model;
    list_add(l->compilation, &l->module->files, declaration);
    return l->module->files.count - 1;
}

static Expression *declared_file(Lowering *l, uint32_t index)
{
    return make_retyped(l, system_call(l, "find_file", make_integer(l, index), NULL), TYPE_FILE);
}

static void emit_declaration(Lowering *l, uint32_t index, const FileShape *shape)
{
    FileDeclaration *declaration = l->module->files.items[index];
    int64_t first = 0;
    int64_t second = 0;
    if (core_is_integer(shape->first_size, &first) &&
        core_is_integer(shape->second_size, &second)) {
        int64_t words = second && second < first ? second : first;
        if (words < 0 || words > l->options->traits->longest_row)
            compile_note(
                l->compilation, declaration->at,
                "a record cannot have %lld words on the %s, so to open this file will stop the job",
                (long long)words, l->options->traits->name);
        else
            declaration->record_words = (uint32_t)words;
    }
    const char *text = compilation_printf(l->compilation, "file %s", declaration->name);
    emit_evaluation(l, system_call(l, "declare_file", make_integer(l, index), add_text(l, text),
                                   make_integer(l, shape->options), shape->first_size,
                                   shape->second_size, shape->areas, shape->area_size, NULL));
}

void declare_file(Lowering *l, Symbol *symbol)
{
    const Node *node = symbol->declaration;
    if (node->kind != NODE_FILE)
        return;
    uint32_t *index = COMPILATION_NEW(l->compilation, uint32_t);
    *index =
        add_declaration(l, (FileDeclaration){
                               .name = node->name->text,
                               .at = node->at,
                               .type = node->file->type,
                               .prefix = node->file->prefix,
                               .suffix = node->file->suffix ? node->file->suffix : node->name->text,
                               .output_only = node->file->out,
                           });
    symbol->detail = index;
    symbol->value = declared_file(l, *index);
}

static Expression *integer_or_zero(Lowering *l, const Node *node)
{
    return node ? lower_integer(l, node) : make_integer(l, 0);
}

/* A number that nothing here needs may still assign to a variable on its way. */
static void emit_for_effect(Lowering *l, const Node *node)
{
    if (node)
        emit_kept(l, lower_typed(l, node, TYPE_REAL));
}

static Expression *lower_switch_element(Lowering *l, Symbol *symbol, Expression *index);

void define_file(Lowering *l, Symbol *symbol)
{
    const Node *node = symbol->declaration;
    l->at = node->at;
    if (node->kind == NODE_SWITCH_FILE) {
        lower_switch_element(l, symbol, make_integer(l, 0));
        return;
    }
    if (node->flags & WRITTEN_OWN)
        compile_error(l->compilation, node->at,
                      "a file cannot be OWN; declare it in an outer block");
    const FileClauses *clauses = node->file;
    scope_takes_storage(l);

    FileShape shape = {
        .options = (clauses->in ? DECLARED_IN : 0U) | (clauses->out ? DECLARED_OUT : 0U) |
                   (node->type == TYPE_ALPHA ? DECLARED_ALPHA : 0U) |
                   (node->flags & WRITTEN_SAVE ? DECLARED_SAVE : 0U),
    };
    shape.areas = emit_kept(l, integer_or_zero(l, clauses->areas));
    shape.area_size = emit_kept(l, integer_or_zero(l, clauses->area_size));
    emit_for_effect(l, clauses->buffers);
    shape.first_size = integer_or_zero(l, clauses->first_size);
    shape.second_size = integer_or_zero(l, clauses->second_size);
    emit_declaration(l, *(uint32_t *)symbol->detail, &shape);
    emit_for_effect(l, clauses->save_factor);
}

Expression *lower_default_file(Lowering *l, bool output)
{
    LIST_FOR_EACH (FileDeclaration, file, l->module->files)
        if (file->implied && file->output_only == output)
            return declared_file(l, file_index);

    const char *name = output ? "OUTPUT" : "INPUT";
    uint32_t index = add_declaration(l, (FileDeclaration){
                                            .name = name,
                                            .at = l->at,
                                            .type = output ? FILE_TYPE_PRINTER : FILE_TYPE_TAPE,
                                            .suffix = name,
                                            .output_only = output,
                                            .implied = true,
                                        });
    Expression *zero = make_integer(l, 0);
    FileShape shape = {output ? DECLARED_OUT : DECLARED_IN,
                       make_integer(l, output ? PRINT_LINE_WORDS : CARD_WORDS), zero, zero, zero};
    Statement *outer = l->output;
    l->output = l->startup;
    emit_declaration(l, index, &shape);
    l->output = outer;
    return declared_file(l, index);
}

/* ---- Switch files, which count from 0 ---- */

/* The elements are lowered once, in the scope of the declaration, and shared by every use. Only a
 * procedure of the same block can use a switch before it is defined. */
static List *switch_elements(Lowering *l, Symbol *symbol)
{
    if (symbol->detail)
        return symbol->detail;
    List *elements = symbol->detail = COMPILATION_NEW(l->compilation, List);
    LIST_FOR_EACH (Node, element, symbol->declaration->items)
        list_add(l->compilation, elements, lower_file(l, element));
    return elements;
}

static Expression *lower_switch_element(Lowering *l, Symbol *symbol, Expression *index)
{
    if (symbol->variable) {
        Statement *outer = gather_begin(l);
        emit_assignment(l, system_variable(l, "selector"), index);
        Statement *choose = gather_end(l, outer);
        Expression *chosen = make_variable(l, symbol->variable);
        return make_retyped(l, make_sequence(l, choose, chosen), TYPE_FILE);
    }
    const List *elements = switch_elements(l, symbol);
    if (!elements->count) {
        compile_error(l->compilation, l->at, "a switch file cannot begin with its own element");
        return make_unknown(l);
    }
    LIST_FOR_EACH (Expression, element, *elements)
        if (element->kind == CORE_VARIABLE && element->variable->owner != l->procedure &&
            !l->options->traits->display)
            compile_error(l->compilation, l->at,
                          "this switch file holds a parameter of an outer procedure, which the %s "
                          "cannot reach",
                          l->options->traits->name);
    return make_retyped(l, make_choice(l, index, elements, "switch_index"), TYPE_FILE);
}

Expression *lower_switch_file_argument(Lowering *l, Symbol *symbol)
{
    OutsideThunk outside = thunk_begin(l);
    Expression *index = make_variable(l, system_variable(l, "selector"));
    return thunk_end(l, outside, lower_switch_element(l, symbol, index));
}

/* ---- Designators ---- */

bool is_file(Lowering *l, const Node *node)
{
    const Symbol *symbol = symbol_of(l, node);
    if (!symbol || symbol->standard)
        return false;
    if (node->kind == NODE_NAME)
        return symbol->kind == NODE_FILE;
    return symbol->kind == NODE_SWITCH_FILE && node->items.count == 2 &&
           node_item(node, 0)->kind == NODE_NAME;
}

Expression *lower_file(Lowering *l, const Node *node)
{
    Symbol *symbol = symbol_of(l, node);
    if (!is_file(l, node)) {
        /* This reports a name that is not declared, and accepts a parameter with no specifier. */
        bool ordinary = !symbol || symbol->kind == NODE_UNSPECIFIED;
        uint32_t errors = l->compilation->error_count;
        Expression *value = ordinary ? lower_value(l, node) : NULL;
        if (value && (value->type == TYPE_ANY || l->compilation->error_count > errors))
            return value;
        compile_error(l->compilation, node->at, "a file is needed here");
        return make_unknown(l);
    }
    if (symbol->kind == NODE_SWITCH_FILE)
        return lower_switch_element(l, symbol, lower_integer(l, node_item(node, 1)));
    if (!symbol->variable)
        return declared_file(l, *(uint32_t *)symbol->detail);
    return make_retyped(l, make_variable(l, symbol->variable), TYPE_FILE);
}

Expression *lower_control_block(Lowering *l, const Node *node)
{
    return make_row(l, lower_file(l, node));
}

Expression *lower_file_buffer(Lowering *l, const Node *node)
{
    return make_row(l, system_call(l, "file_buffer", lower_control_block(l, node), NULL));
}

bool is_file_part(Lowering *l, const Node *node)
{
    return is_file(l, node) || ((node->kind == NODE_SUBSCRIPT || node->kind == NODE_CALL) &&
                                is_file(l, node_item(node, 0)));
}

/* These words mean this whatever the program has declared. */
static RecordControl control_of(const Node *node)
{
    static const struct {
        const char *word;
        RecordControl control;
    } words[] = {
        {"NO", RECORD_STAY}, {"DBL", RECORD_DOUBLE}, {"PAGE", RECORD_PAGE}, {"STOP", RECORD_STOP}};
    for (size_t i = 0; i < sizeof words / sizeof *words; i++)
        if (node->kind == NODE_NAME && !strcmp(node->name->text, words[i].word))
            return words[i].control;
    return RECORD_AT;
}

FilePart lower_file_part(Lowering *l, const Node *node)
{
    FilePart part = {.control = RECORD_NEXT, .address = make_integer(l, 0)};
    if (is_file(l, node) || !is_file_part(l, node)) {
        part.file = lower_file(l, node);
        return part;
    }
    part.file = lower_file(l, node_item(node, 0));
    if (node->kind == NODE_CALL) {
        /* There is one station, and it is waited for, so these are evaluated only for effect. */
        Statement *outer = gather_begin(l);
        for (uint32_t i = 1; i < node->items.count; i++)
            emit_for_effect(l, node_item(node, i));
        part.file = make_sequence(l, gather_end(l, outer), part.file);
        return part;
    }
    if (node->items.count != 2)
        compile_error(l->compilation, node->at,
                      "a file takes one record address or carriage control");
    part.control = control_of(node_item(node, 1));
    if (part.control == RECORD_AT)
        part.address = lower_integer(l, node_item(node, 1));
    return part;
}

/* ---- Attributes ---- */

static Expression *set_attribute(Lowering *l, Expression *file, Attribute attribute,
                                 Expression *value)
{
    return system_call(l, "set_file_attribute", make_row(l, file), make_integer(l, attribute),
                       value, NULL);
}

/* FILL F WITH prefix, suffix, reel, date, cycle, type. A * leaves one as it is. */
void lower_fill_file(Lowering *l, const Node *fill)
{
    static const Attribute places[] = {ATTRIBUTE_PREFIX, ATTRIBUTE_SUFFIX, ATTRIBUTE_COUNT,
                                       ATTRIBUTE_COUNT,  ATTRIBUTE_COUNT,  ATTRIBUTE_TYPE};
    Expression *file = emit_kept(l, lower_file(l, node_item(fill, 0)));
    for (uint32_t i = 1; i < fill->items.count; i++) {
        const Node *item = node_item(fill, i);
        if (i > sizeof places / sizeof *places) {
            compile_error(l->compilation, item->at, "a file is filled with at most six values");
            return;
        }
        if (node_is_operator(item, TOKEN_STAR))
            continue;
        if (places[i - 1] == ATTRIBUTE_COUNT) /* only a tape's label would hold it */
            emit_for_effect(l, item);
        else
            emit_evaluation(l,
                            set_attribute(l, file, places[i - 1], lower_typed(l, item, TYPE_REAL)));
    }
}

Expression *lower_attribute(Lowering *l, const Node *node, Expression *value)
{
    static const char *const names[ATTRIBUTE_COUNT] = {"MFID",  "FID",      "TYPE",
                                                       "AREAS", "AREASIZE", "SAVE"};
    Expression *file = lower_file(l, node_item(node, 0));
    for (Attribute attribute = 0; attribute < ATTRIBUTE_COUNT; attribute++) {
        if (strcmp(node->name->text, names[attribute]) != 0)
            continue;
        if (value)
            return set_attribute(l, file, attribute, value);
        return system_call(l, "file_attribute", make_row(l, file), make_integer(l, attribute),
                           NULL);
    }
    if (file->type == TYPE_FILE)
        compile_error(l->compilation, node->at,
                      "%s is not a file attribute: they are MFID, FID, TYPE, AREAS, AREASIZE and "
                      "SAVE",
                      node->name->text);
    return make_unknown(l);
}
