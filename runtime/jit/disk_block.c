#include "runtime/jit/disk_block.h"
#include "runtime/jit/jit.h"

#include <string.h>

/* The reasons of guards are constants of this build, so they lie at a fixed distance from this. */
static const char anchor[] = "guard";

/* What is taken from an instruction's immediate. It leaves a reason as a small positive number. */
static uint64_t origin_for(IrOp op)
{
    enum {
        BEFORE_ANCHOR = 1 << 20
    };
    return op == IR_GUARD ? (uintptr_t)anchor - BEFORE_ANCHOR : 0;
}

/* The block's sets, stores and notes follow its instructions. */
static size_t bytes_after_code(const IrBlock *block)
{
    return ir_block_size(block) - sizeof *block - block->length * sizeof *block->code;
}

void disk_block_write(const IrBlock *block, Buffer *out)
{
    buffer_add(out, block, sizeof *block);
    for (const IrInstruction *at = block->code; at < block->code + block->length; at++) {
        buffer_add_number(out, at->op);
        buffer_add_number(out, at->origin);
        for (unsigned i = 0; i < ir_op_inputs(at->op); i++)
            buffer_add_number(out, at->in[i].id);
        buffer_add_number(out, at->immediate - origin_for(at->op));
    }
    buffer_add(out, block->sets, bytes_after_code(block));
}

IrBlock *disk_block_read(Engine *engine, Cursor *in)
{
    IrBlock head;
    memcpy(&head, cursor_take(in, sizeof head), sizeof head);
    IrBlock *block = heap_allocate(&engine->heap, ir_block_size(&head));
    if (!block)
        return NULL;
    *block = head;
    ir_block_settle(block);
    for (IrInstruction *at = block->code; at < block->code + block->length; at++) {
        *at = (IrInstruction){.op = (uint8_t)cursor_number(in, UINT8_MAX)};
        at->origin = (uint8_t)cursor_number(in, UINT8_MAX);
        for (unsigned i = 0; i < ir_op_inputs(at->op); i++)
            at->in[i].id = (uint16_t)cursor_number(in, UINT16_MAX);
        at->immediate = cursor_number(in, UINT64_MAX) + origin_for(at->op);
    }
    memcpy(block->sets, cursor_take(in, bytes_after_code(block)), bytes_after_code(block));
    return block;
}
