/* What opcodes.def adds to reference.txt. */
#include "frontend/reference/reference.h"
#include "frontend/b7700/b7700.h"
#include "frontend/b7700/opcodes.h"

enum {
    KEY_LEVEL_SHIFT = 23 /* of KEY_LEVEL, which is not a constant expression */
};

static const unsigned char text[] = {
#include "b7700_reference.inc"
};

static void describe_encoding(const OpInfo *info, Buffer *encoding)
{
    unsigned syllables = operand_syllables(info->form);
    if (info->set == SET_VARIANT)
        buffer_printf(encoding, "%02X ", VARI);
    buffer_printf(encoding, "%02X", info->code);
    if (info->form == FORM_COUPLE)
        buffer_add_text(encoding, "00 + an address couple");
    else if (info->form == FORM_WORD || info->form == FORM_PCW)
        buffer_add_text(encoding, ", then the next whole word");
    else if (info->form == FORM_MICRO)
        buffer_add_text(encoding, ", then one edit operator");
    else if (syllables)
        buffer_printf(encoding, ", then %u syllable%s", syllables, syllables > 1 ? "s" : "");
    if (has_table_count(info->form))
        buffer_add_text(encoding, "; in a table a count follows the code");
    if (info->set == SET_VECTOR || info->set == SET_EDIT)
        buffer_add_text(encoding, info->set == SET_EDIT ? " (edit mode)" : " (vector mode)");
    else if (info->flags & (IN_VECTOR | IN_VMOM))
        buffer_add_text(encoding,
                        info->flags & IN_VMOM ? " (also after VMOM)" : " (also in vector mode)");
}

static void facts(const Machine *machine, unsigned opcode, Facts *facts)
{
    const OpInfo *info = &b7700_ops[opcode];
    (void)machine;
    describe_encoding(info, &facts->encoding);
    buffer_printf(&facts->cycles, "%u", info->clocks);
    switch (info->family) {
    case FAMILY_arith:
        buffer_printf(&facts->cycles, "; %d with a double", DOUBLE_FACTOR * info->clocks);
        break;
    case FAMILY_while:
    case FAMILY_collate:
    case FAMILY_table:
    case FAMILY_transfer:
    case FAMILY_isolate:
    case FAMILY_pack:
    case FAMILY_unpack:
    case FAMILY_edit:
        buffer_printf(&facts->cycles, ", and %d for any character", CHARACTER_CLOCKS);
        break;
    case FAMILY_value:
    case FAMILY_step:
    case FAMILY_index:
    case FAMILY_load:
    case FAMILY_evaluate:
    case FAMILY_stuff:
    case FAMILY_store:
    case FAMILY_overwrite:
    case FAMILY_enter:
    case FAMILY_exit:
    case FAMILY_move:
    case FAMILY_words:
    case FAMILY_search:
    case FAMILY_scalar:
    case FAMILY_element:
    case FAMILY_jump:
        buffer_printf(&facts->cycles, ", and %d a memory reference", REFERENCE_CLOCKS);
        break;
    default:
        break;
    }
}

const Reference b7700_reference = {.text = (const char *)text,
                                   .page = "b7700.md",
                                   .further_opcodes = OP_COUNT - OP_MINS, /* the edit operators */
                                   .facts = facts,
                                   .code_bits = 8,
                                   .code_tag = TAGGED(TAG_CONTROL),
                                   .readings = {{"at level 2", 2 * BIT(KEY_LEVEL_SHIFT)}}};
