/* Remote code. The lines between two RMTs are saved, and assembled at the next HERE that has the
 * same name as the first RMT. END is a last HERE for those that have no name. */
#include "frontend/cdc_pp/asm/compass.h"

#include <string.h>

void compass_rmt(Assembler *as, const Statement *line)
{
    Remote **link = &((Compass *)asm_context(as))->remotes;
    const char *name = asm_take_label(as);
    (void)line;
    while (*link)
        link = &(*link)->next;
    *link = asm_allocate(as, sizeof **link);
    **link = (Remote){NULL, name, compass_body(as, "RMT", "", 0)};
}

const char *compass_take_remote(Assembler *as, const char *name)
{
    Compass *compass = asm_context(as);
    size_t size = 1;
    for (const Remote *remote = compass->remotes; remote; remote = remote->next)
        size += asm_is(remote->name, name) ? strlen(remote->text) : 0;
    char *text = asm_allocate(as, size), *end = text;
    for (Remote **link = &compass->remotes; *link;) {
        if (asm_is((*link)->name, name)) {
            end = stpcpy(end, (*link)->text);
            *link = (*link)->next;
        } else {
            link = &(*link)->next;
        }
    }
    return text;
}

void compass_here(Assembler *as, const Statement *line)
{
    (void)line;
    asm_push_text(as, "remote code", compass_take_remote(as, asm_take_label(as)));
}
