/* The ways into and out of a region, with its stack frame and the rules that tell an unwinder of
 * that. */
#include "backend/x86_64/emit.h"

enum {
    WORD = 8,
    LOCAL_BYTES = FRAME_SPILLS + FRAME_SPILL_COUNT * WORD,
    SAVED_COUNT = 6,
    /* DWARF numbers the registers in its own way (System V ABI, AMD64 supplement, section 3.6.2).
     */
    DWARF_RSP = 7,
    DWARF_RETURN_ADDRESS = 16
};

static const struct {
    X86Register reg;
    uint8_t dwarf_number;
} saved[SAVED_COUNT] = {{RBP, 6}, {RBX, 3}, {R12, 12}, {R13, 13}, {R14, 14}, {R15, 15}};

/* After the last instruction written, so many bytes lie below the return address. */
static void note_depth(Emitter *emitter, unsigned bytes)
{
    dwarf_advance(&emitter->unwinding, emitter->code.text.size);
    dwarf_cfa_offset(&emitter->unwinding, WORD + bytes);
}

static void emit_prologue(Emitter *emitter)
{
    dwarf_begin(&emitter->unwinding, DWARF_RSP, DWARF_RETURN_ADDRESS);
    for (unsigned i = 0; i < SAVED_COUNT; i++) {
        unsigned depth = WORD * (i + 1);
        x86_push(&emitter->code, saved[i].reg);
        note_depth(emitter, depth);
        dwarf_saved(&emitter->unwinding, saved[i].dwarf_number, WORD + depth);
    }
    x86_arithmetic(&emitter->code, X86_SUB, x86_register(RSP), x86_number(LOCAL_BYTES));
    note_depth(emitter, WORD * SAVED_COUNT + LOCAL_BYTES);
    x86_store(&emitter->code, x86_memory(RSP, FRAME_BASE), x86_register(RDI), 8);
    pinned_load_all(emitter);
}

/* Between this and the next goes the one instruction that leaves the region. */
static void emit_epilogue(Emitter *emitter)
{
    pinned_store_all(emitter);
    dwarf_remember_state(&emitter->unwinding);
    x86_arithmetic(&emitter->code, X86_ADD, x86_register(RSP), x86_number(LOCAL_BYTES));
    note_depth(emitter, WORD * SAVED_COUNT);
    for (unsigned i = SAVED_COUNT; i-- > 0;) {
        x86_pop(&emitter->code, saved[i].reg);
        note_depth(emitter, WORD * i);
    }
}

static void emit_after_epilogue(Emitter *emitter)
{
    dwarf_advance(&emitter->unwinding, emitter->code.text.size);
    dwarf_restore_state(&emitter->unwinding);
}

/* Jumps through a table of distances, each counted from its own end. */
static void emit_function(Emitter *emitter)
{
    X86Code *code = &emitter->code;
    emit_prologue(emitter);
    emit_reference(emitter, x86_load_address(code, RCX), LABEL_ENTRIES);
    x86_op(code, X86_LEA, RCX, x86_indexed(RCX, RDX, 2, 4));
    x86_op(code, X86_LOAD_SIGNED, RAX, x86_memory(RCX, (size_t)-4));
    x86_op(code, X86_ADD, RAX, x86_register(RCX));
    x86_op(code, X86_TRANSFER, TRANSFER_JUMP, x86_register(RAX));
}

static void emit_leave(Emitter *emitter)
{
    X86Code *code = &emitter->code;
    emit_label_here(emitter, LABEL_LEAVE);
    x86_store(code, x86_memory(RDI, emitter->plan->layout->exit_key), x86_register(RAX), 8);
    x86_load(code, RAX, x86_register(RSI), 8);
    emit_epilogue(emitter);
    x86_return(code);
    emit_after_epilogue(emitter);
}

/* Leaves in RCX the index, in words, of a key's slot in a table of so many bits. */
static void emit_hash(Emitter *emitter, X86Register key, unsigned bits, size_t slot_size)
{
    X86Code *code = &emitter->code;
    x86_load(code, RCX, x86_number(CHAIN_MULTIPLIER), 8);
    x86_op(code, X86_IMUL, RCX, x86_register(key));
    x86_shift_by(code, SHIFT_RIGHT, RCX, 64 - bits);
    x86_shift_by(code, SHIFT_LEFT, RCX, (unsigned)__builtin_ctzl(slot_size / WORD));
}

static X86Operand slot_field(size_t table, size_t offset)
{
    return x86_indexed(RDI, RCX, 3, (int64_t)(table + offset));
}

/* Jumps to the entry in the present JumpSlot, unless that has another key than RAX. */
static X86Distance emit_jump_by_slot(Emitter *emitter)
{
    X86Code *code = &emitter->code;
    size_t jumps = emitter->plan->layout->jumps;
    x86_op(code, X86_CMP, RAX, slot_field(jumps, offsetof(JumpSlot, key)));
    X86Distance missed = x86_jump(code, IF_UNEQUAL);
    x86_op(code, X86_TRANSFER, TRANSFER_JUMP, slot_field(jumps, offsetof(JumpSlot, entry)));
    return missed;
}

static void emit_tag(Emitter *emitter)
{
    if (emitter->plan->tag_register.size)
        x86_op(&emitter->code, X86_OR, RAX, state_at(emitter, emitter->plan->tag_register));
}

void emit_look_up(Emitter *emitter)
{
    emit_tag(emitter);
    emit_hash(emitter, RAX, JUMP_SLOT_BITS, sizeof(JumpSlot));
    emit_reference(emitter, emit_jump_by_slot(emitter), LABEL_OTHER_WAYS);
}

static void emit_other_ways(Emitter *emitter)
{
    emit_label_here(emitter, LABEL_OTHER_WAYS);
    for (unsigned way = 1; way < JUMP_WAYS; way++) {
        uint64_t change = (way ^ (way - 1)) * sizeof(JumpSlot) / WORD;
        x86_arithmetic(&emitter->code, X86_XOR, x86_register(RCX), x86_number(change));
        x86_bind(&emitter->code, emit_jump_by_slot(emitter));
    }
}

/* Calls the function that the chain table has for the key in RDX. RAX has the exit key, and if that
 * has a flag then a region like this one would only fail again. */
static void emit_chain(Emitter *emitter)
{
    X86Code *code = &emitter->code;
    size_t chain = emitter->plan->layout->chain;
    emit_hash(emitter, RDX, CHAIN_SLOT_BITS, sizeof(ChainSlot));
    x86_op(code, X86_CMP, RDX, slot_field(chain, offsetof(ChainSlot, key)));
    emit_jump_to(emitter, IF_UNEQUAL, LABEL_LEAVE);
    x86_op(code, X86_CMP, RDX, x86_register(RAX));
    X86Distance has_no_flag = x86_jump(code, IF_EQUAL);
    x86_load(code, RDX, x86_number(emitter->plan->identity), 8);
    x86_op(code, X86_CMP, RDX, slot_field(chain, offsetof(ChainSlot, identity)));
    emit_jump_to(emitter, IF_EQUAL, LABEL_LEAVE);
    x86_bind(code, has_no_flag);
    x86_load(code, RDX, slot_field(chain, offsetof(ChainSlot, entry)), 8);
    emit_epilogue(emitter);
    x86_op(code, X86_TRANSFER, TRANSFER_JUMP, slot_field(chain, offsetof(ChainSlot, function)));
    emit_after_epilogue(emitter);
}

/* After a failure at the key in RDX, goes on in a newer quick region if there is one, since that
 * may have more versions. Returns the jump that is taken if the key is not in its first slot. */
static X86Distance emit_retry(Emitter *emitter)
{
    X86Code *code = &emitter->code;
    size_t jumps = emitter->plan->layout->jumps;
    emit_hash(emitter, RDX, JUMP_SLOT_BITS, sizeof(JumpSlot));
    x86_op(code, X86_CMP, RDX, slot_field(jumps, offsetof(JumpSlot, key)));
    X86Distance missed = x86_jump(code, IF_UNEQUAL);
    x86_load(code, RCX, slot_field(jumps, offsetof(JumpSlot, entry)), 8);
    x86_aim(code, x86_load_address(code, RDX), 0);
    x86_op(code, X86_CMP, RCX, x86_register(RDX));
    X86Distance lies_before = x86_jump(code, IF_BELOW);
    emit_reference(emitter, x86_load_address(code, RDX), LABEL_ENTRIES);
    x86_op(code, X86_CMP, RCX, x86_register(RDX));
    emit_jump_to(emitter, IF_BELOW, LABEL_LEAVE);
    x86_bind(code, lies_before);
    x86_op(code, X86_TRANSFER, TRANSFER_JUMP, x86_register(RCX));
    return missed;
}

/* A block that is late has made the meter negative, and one whose guard failed has not. So the two
 * can share a stub. This falls through after a failure, with the key in RDX. */
static void emit_stopped(Emitter *emitter)
{
    X86Code *code = &emitter->code;
    emit_label_here(emitter, LABEL_STOPPED);
    x86_test(code, x86_register(RSI), x86_register(RSI));
    X86Distance failed = x86_jump(code, x86_opposite(IF_NEGATIVE));
    x86_op(code, X86_ADD, RSI, x86_register(RCX));
    x86_op(code, X86_OR, RAX, x86_number(EXIT_LATE));
    emit_jump_to(emitter, ALWAYS, LABEL_LEAVE);
    x86_bind(code, failed);
    emit_tag(emitter);
    x86_load(code, RDX, x86_register(RAX), 8);
    x86_op(code, X86_OR, RAX, x86_number(EXIT_FAILED));
}

void emit_ways_in_and_out(Emitter *emitter)
{
    emit_function(emitter);
    emit_stopped(emitter);
    if (!emitter->plan->alone) {
        X86Distance to_chain = emit_retry(emitter);
        emit_label_here(emitter, LABEL_LOOK_UP);
        emit_look_up(emitter);
        emit_other_ways(emitter);
        x86_load(&emitter->code, RDX, x86_register(RAX), 8);
        x86_bind(&emitter->code, to_chain);
        emit_chain(emitter);
    }
    emit_leave(emitter);
}
