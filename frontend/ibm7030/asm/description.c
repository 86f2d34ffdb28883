/* Data descriptions (CE, 8.2.2). */
#include "frontend/ibm7030/asm/strap.h"

static unsigned take_size(Parts *parts, const char *what, unsigned highest)
{
    int64_t size = strap_address(parts->as, strap_quantity(parts->as, strap_field(parts)), 1);
    return asm_check_range(parts->as, NULL, what, size, 0, highest) ? (unsigned)size : 0;
}

bool strap_dds(Assembler *as, const char *text, Dds *dds)
{
    static const char *const uses[] = {"P", "N", "U", "B", "BU", "D", "DU"};
    Parts parts = {.as = as, .rest = text};
    const char *name = strap_field(&parts);
    unsigned use = 0;
    while (use < LENGTH(uses) && !asm_is(name, uses[use]))
        use++;
    if (use == USE_NONE) {
        *dds = strap_quantity(as, strap_field(&parts)).dds;
    } else if (use < LENGTH(uses)) {
        *dds = (Dds){use, take_size(&parts, "field length", 64), 0};
        dds->byte = take_size(&parts, "byte size", 12);
    }
    return use < LENGTH(uses) && !*parts.rest;
}

Dds strap_complete(Dds dds, unsigned length)
{
    dds.use = dds.use ? dds.use : USE_BU;
    dds.length = is_floating(dds) ? 64 : dds.length ? dds.length : length;
    dds.byte = dds.byte ? dds.byte : is_decimal(dds) ? 4 : dds.use == USE_B ? 1 : 8;
    return dds;
}

void strap_place(Assembler *as, unsigned alignment, Dds dds)
{
    asm_align(as, alignment);
    asm_bind_labels_with(as, (const int64_t[4]){dds.use, dds.length, dds.byte});
}
