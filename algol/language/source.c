#include "algol/language/source.h"

#include "algol/language/lines.h"

#include <string.h>

Source *source_of_system_text(Compilation *compilation, const char *name, const char *text)
{
    uint32_t file = lines_add_file(compilation, name, text);
    SourceFile *lines = compilation->files.items[file];
    lines->system = true;
    Source *source = COMPILATION_NEW(compilation, Source);
    *source = (Source){
        .dialect = DIALECT_XALGOL, .modern = true, .underscore_is_letter = true, .system = true};
    for (uint32_t line = 1; line <= lines->lines.count; line++) {
        Location at = {file, line, 1};
        const char *start = lines_text(compilation, at);
        start += strspn(start, " ");
        if (*start && *start != '%') /* A card that holds only a remark would never be read. */
            list_add(compilation, &source->cards, lines_make_card(compilation, at, LAYOUT_FREE));
    }
    return source;
}
