/* Translations that hold wherever their code lies.
 *
 * Ordinary sites take their addresses as constants. But once the same words have been seen at
 * several places, they are lifted once more, as a *piece*: sites that lead to each other, and one
 * footprint for them all. A piece lies at one origin at a time, and moving it is only placing its
 * footprint there. Its sites have keys with KEY_MOVABLE, which say nothing of any address:
 *
 *     a real key  --- movable_arrive(), by the word that lies there --->  a movable key
 *                 <-- movable_real_key(), by the piece's origin --------
 *
 * Compiled code crosses between the two by aliases in the chain table. An operation that depends on
 * its address in any way but where it goes next is *fixed*, and has an ordinary site at each place.
 * The engine finds those by lifting each block twice, as if at two addresses (lift_movable.c).
 *
 * Where keys name a job (Machine.job_mask), each job counts as another place. A piece that has been
 * made for several holds for any, and is given to one at a time. */
#ifndef CORELIFT_RUNTIME_JIT_MOVABLE_H
#define CORELIFT_RUNTIME_JIT_MOVABLE_H

#include "ir/build.h"
#include "runtime/jit/footprint.h"

enum {
    RECENT_JOBS = 8
};

typedef struct {
    uint64_t jobs[RECENT_JOBS]; /* Those that ordinary sites have lately been lifted for. */
    unsigned job_count;         /* It counts those that newer ones have replaced too. */
    Buffer spots;               /* A pointer to a Spot for each movable key. */
    struct Piece *pieces;       /* The newest comes first. */
    struct Piece *latest;       /* The one that ran last. */
    Map by_content;             /* Where each word of code has been seen at the start of a block. */
} Movables;

/* Notes an ordinary site that is falling asleep, so that its code will be known elsewhere. */
void movable_note_departure(Engine *engine, Site *site);
/* Notes the job of an ordinary site that has been lifted. */
void movable_note_job(Engine *engine, uint64_t key);
/* Finds the movable site for a real key, moving a piece there if need be, or else gives
 * `otherwise`.
 */
Site *movable_arrive(Engine *engine, uint64_t key, Site *otherwise);
/* Gives the movable key at which to lift what lies at a real one, or 0 for an ordinary site. */
uint64_t movable_choose(Engine *engine, uint64_t key);

/* Both keys have their tags. A real key is returned as it is. */
uint64_t movable_real_key(const Engine *engine, uint64_t key);
/* Compiled code has been left at a movable key, with its exit flags. Returns the real key. */
uint64_t movable_leave(Engine *engine, uint64_t exit);

/* ---- For lifting the block at a movable key ---- */

/* How far to pretend that the code has moved, in words, or 0 if there is no room to. */
uint64_t movable_trial_distance(const Engine *engine, uint64_t key);
/* Gives a real key another job, if the piece holds for any. */
uint64_t movable_trial_job(const Engine *engine, uint64_t key, uint64_t real);
/* Does lift_job() for the operation at a real key. */
Value movable_job(Engine *engine, uint64_t key, uint64_t real, uint64_t job);
/* The address of a word of the piece, read from its origin at run time. */
Value movable_address(Engine *engine, uint64_t key, uint64_t address);
/* Adds a word to the piece. It returns false, and the next function 0, if that cannot be done. */
bool movable_add_word(Engine *engine, uint64_t key, uint64_t address);
/* Gives a movable key to a real one, with no tag, that the block leads to and that moves with it.
 */
uint64_t movable_add_target(Engine *engine, uint64_t key, uint64_t target);
/* The operation at `last`, a real key with no tag, is left by some way other than a target. If it
 * comes back to the next operation, that belongs to the piece too. */
void movable_extend(Engine *engine, uint64_t key, uint64_t last);
void movable_note_lifted(Engine *engine, uint64_t key);
void movable_note_fixed(Engine *engine, uint64_t key);

/* Call it while there are still sites. */
void movable_clear(Engine *engine);

#endif
