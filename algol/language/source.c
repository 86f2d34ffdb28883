#include "algol/language/source.h"

#include "algol/language/lines.h"

Source *source_of_system_text(Compilation *compilation, const char *name, const char *text)
{
    uint32_t file = lines_add_file(compilation, name, text);
    SourceFile *lines = compilation->files.items[file];
    lines->system = true;
    Source *source = COMPILATION_NEW(compilation, Source);
    *source = (Source){
        .dialect = DIALECT_XALGOL, .modern = true, .underscore_is_letter = true, .system = true};
    for (uint32_t line = 1; line <= lines->lines.count; line++)
        list_add(compilation, &source->cards,
                 lines_make_card(compilation, (Location){file, line, 1}, LAYOUT_FREE));
    return source;
}
