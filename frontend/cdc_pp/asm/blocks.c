/* Where code goes: ORG and LOC, the blocks of USE, and the literals that follow the first. */
#include "frontend/cdc_pp/asm/compass.h"

#include <string.h>

void compass_note_extent(Assembler *as)
{
    Compass *compass = asm_context(as);
    if (asm_space(as) == 0) {
        compass->blocks[compass->block].location = asm_location(as);
        if (asm_location(as) > compass->blocks[compass->block].end)
            compass->blocks[compass->block].end = asm_location(as);
    }
}

/* ORG moves the code; LOC only says where it will run. */
void compass_org(Assembler *as, const Statement *line)
{
    Compass *compass = asm_context(as);
    const char *text = line->operands;
    int64_t address = asm_is(compass_first_word(as, text), "*O") ? (int64_t)asm_location(as)
                                                                 : compass_value(as, &text, 12);
    int64_t end = (int64_t)asm_machine(as)->spaces[asm_space(as)].words;
    compass_note_extent(as);
    if (!asm_check_range(as, line->operands, "the address", address, 0, end - 1))
        asm_flag(as, 'A');
    else if (asm_is(line->operation, "ORG"))
        asm_set_location(as, (uint64_t)address);
    compass->displacement = address - (int64_t)asm_location(as);
}

const char *compass_first_word(Assembler *as, const char *text)
{
    return asm_slice(as, text, strcspn(text, ", "));
}

/* Named blocks follow the nominal one, in the order of their first use. */
void compass_use(Assembler *as, const Statement *line)
{
    Compass *compass = asm_context(as);
    const char *name = compass_first_word(as, line->operands);
    unsigned block = asm_is(name, "*") ? compass->previous_block : *name && !asm_is(name, "0");
    compass_note_extent(as);
    while (block && *name != '*' && block < compass->block_count &&
           !asm_is(compass->blocks[block].name, name))
        block++;
    if (block == MOST_BLOCKS || asm_space(as) != 0) {
        compass_error(as, 'F', name, "USE takes up to %d blocks, all in pp0", MOST_BLOCKS - 1);
        return;
    }
    if (block == compass->block_count) {
        const Symbol *start = asm_find(as, asm_format(as, "%%block %u", block));
        compass->blocks[block].name = name;
        compass->blocks[block].location = compass->blocks[block].end =
            start ? (uint64_t)start->value : 0;
        compass->block_count++;
    }
    compass->previous_block = compass->block;
    compass->block = block;
    compass->displacement = 0;
    asm_set_location(as, compass->blocks[block].location);
}

void compass_place_blocks(Assembler *as)
{
    Compass *compass = asm_context(as);
    compass_note_extent(as);
    uint64_t next = compass->blocks[0].end;
    asm_define(as, "%literals", (Symbol){.value = (int64_t)next});
    asm_set_space(as, 0);
    for (const Literal *literal = compass->literals; literal; literal = literal->next) {
        asm_set_location(as, next);
        compass_emit(as, literal->words, literal->count);
        next += literal->count;
    }
    for (unsigned i = 1; i < compass->block_count; i++) {
        const char *name = asm_format(as, "%%block %u", i);
        const Symbol *start = asm_find(as, name);
        uint64_t length = compass->blocks[i].end - (start ? (uint64_t)start->value : 0);
        asm_define(as, name, (Symbol){.value = (int64_t)next});
        next += length;
    }
}
