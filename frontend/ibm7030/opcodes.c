#include "frontend/ibm7030/opcodes.h"

#include <string.h>

const Operation ibm7030_operations[OP_COUNT] = {
    {"invalid", CLASS_NONE, 0, 6},
#define OP(name, mnemonic, class, code, time, flags) {mnemonic, CLASS_##class, code, time},
#include "frontend/ibm7030/opcodes.def"
#undef OP
};

const uint8_t ibm7030_ops[CLASSES][32] = {
#define OP(name, mnemonic, class, code, time, flags) [CLASS_##class][code] = OP_##name,
#include "frontend/ibm7030/opcodes.def"
#undef OP
};

const char *const ibm7030_indicator_names[INDICATOR_COUNT] = {
#define INDICATOR(name) #name,
    INDICATORS(INDICATOR)
#undef INDICATOR
};

/* CE, appendix C. */
void ibm7030_spell(char *text, size_t size, Op op, bool negate, const char *modifier)
{
    const char *name = ibm7030_operations[op].mnemonic, *plus = strchr(name, '+');
    const char *n = negate ? "N" : "";
    if (op == OP_MULADD || op == OP_F_MULADD)
        snprintf(text, size, "*%s%s+", n, modifier);
    else if (op == OP_F_SRT)
        snprintf(text, size, "S%sRT%s", n, modifier);
    else if (op == OP_F_EADDI)
        snprintf(text, size, "E%c%sI", negate ? '-' : '+', modifier);
    else if (plus)
        snprintf(text, size, "%.*s%c%s%s", (int)(plus - name), name, negate ? '-' : '+', plus + 1,
                 modifier);
    else
        snprintf(text, size, "%s%s%s", name, n, modifier);
}
