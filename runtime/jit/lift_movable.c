/* Lifts a block that holds wherever its code lies.
 *
 * A lifter takes its address as a constant, like the rest of its key. So the block is lifted twice:
 * as it lies, and as if it lay elsewhere, perhaps in another job. Any operation that has let either
 * into the IR makes the two differ, and the block is cut short before it. */
#include "runtime/jit/lift_block.h"

#include <stdlib.h>
#include <string.h>

static bool same_instruction(const IrInstruction *a, const IrInstruction *b)
{
    return a->op == b->op && a->immediate == b->immediate &&
           memcmp(a->in, b->in, sizeof a->in) == 0;
}

static bool same_effects(const IrBlock *a, const IrBlock *b)
{
    bool same = a->length == b->length && a->set_count == b->set_count &&
                a->store_count == b->store_count && a->cycles.id == b->cycles.id &&
                a->exit == b->exit && a->selector.id == b->selector.id;
    for (unsigned i = 0; same && i < a->set_count; i++)
        same = a->sets[i].reg.offset == b->sets[i].reg.offset &&
               a->sets[i].value.id == b->sets[i].value.id;
    for (unsigned i = 0; same && i < a->store_count; i++)
        same = a->stores[i].address.id == b->stores[i].address.id &&
               a->stores[i].value.id == b->stores[i].value.id &&
               a->stores[i].lowest == b->stores[i].lowest &&
               a->stores[i].highest == b->stores[i].highest;
    return same;
}

uint64_t lift_pretended_key(const Lifting *lifting, uint64_t key)
{
    const Engine *engine = lifting->engine;
    if (!lifting->distance)
        return key;
    uint64_t other_job = movable_trial_job(engine, lifting->site->key, key);
    return (other_job + lifting->distance * engine->vm->machine->key_per_word) & KEY_MASK;
}

/* Whether a key of the trial is the real one, moved with the code. */
static bool has_moved(const Lifting *trial, uint64_t key, uint64_t real)
{
    return key == lift_pretended_key(trial, real);
}

/* Returns all the block's steps if the trial agrees with it, and else fewer, to try next. */
static unsigned steps_agreed(const Lifting *real, const IrBlock *block, const Lifting *trial,
                             const IrBlock *other)
{
    if (!other)
        return 0;
    for (unsigned i = 0; i < block->steps; i++)
        if (i == other->steps || !has_moved(trial, trial->keys[i], real->keys[i]))
            return i;
    unsigned fewer = block->steps - 1;
    /* A constant may be shared with an earlier operation, so its origin does not prove the first
     * operation to be fixed. */
    for (unsigned i = 0; i < block->length && i < other->length; i++)
        if (!same_instruction(&block->code[i], &other->code[i]))
            return block->code[i].origin ? block->code[i].origin : fewer != 0;
    if (!same_effects(block, other) || real->word_count != trial->word_count ||
        memcmp(real->words, trial->words, real->word_count * sizeof *real->words) != 0)
        return fewer;
    for (unsigned i = 0; i < target_count(block); i++)
        if (other->target[i] != block->target[i] &&
            !has_moved(trial, other->target[i], block->target[i]))
            return fewer;
    return block->steps;
}

/* Gives the block's words to its piece, and movable keys to the targets that move with it. */
static bool join_piece(const Lifting *real, IrBlock *block, const IrBlock *other)
{
    Engine *engine = real->engine;
    uint64_t key = real->site->key;
    bool leads_on = false;
    for (unsigned i = 0; i < real->word_count; i++)
        if (!movable_add_word(engine, key, real->words[i]))
            return false;
    for (unsigned i = 0; i < target_count(block); i++) {
        if (other->target[i] == block->target[i])
            continue;
        block->target[i] = movable_add_target(engine, key, block->target[i]);
        if (!block->target[i])
            return false;
        leads_on = true;
    }
    if (!leads_on)
        movable_extend(engine, key, real->keys[block->steps - 1]);
    movable_note_lifted(engine, key);
    return true;
}

IrBlock *lift_movable_block(Lifting *lifting, unsigned limit)
{
    Engine *engine = lifting->engine;
    uint64_t key = lifting->site->key;
    Lifting trial = {.engine = engine,
                     .site = lifting->site,
                     .distance = movable_trial_distance(engine, key),
                     .failure_count = lifting->failure_count};
    memcpy(trial.failures, lifting->failures, trial.failure_count * sizeof *trial.failures);
    IrBlock *block = NULL;
    while (limit && (block = lift_block(lifting, limit))) {
        IrBlock *other = trial.distance ? lift_block(&trial, block->steps) : NULL;
        limit = steps_agreed(lifting, block, &trial, other);
        bool agrees = other && limit == block->steps;
        bool joined = agrees && join_piece(lifting, block, other);
        free(other);
        if (joined)
            return block;
        free(block);
        if (agrees)
            limit = 0;
    }
    if ((!limit || lifting->is_fixed) && !lifting->site->version_count)
        movable_note_fixed(engine, key);
    movable_extend(engine, key, lifting->keys[0]);
    return NULL;
}
