/* The two strings of character mode, lifted. Where a string stands in its word is left as a value,
 * and crossing into the next is done with selects, so one translation serves every alignment. The
 * exception is a step of one character: see b5000_skip(). */
#ifndef CORELIFT_FRONTEND_B5000_LIFT_STREAM_H
#define CORELIFT_FRONTEND_B5000_LIFT_STREAM_H

#include "frontend/b5000/exec/stream.h"
#include "frontend/b5000/lift/lift.h"

static inline bool b5000_is_one(Lift *l, Value count)
{
    return ir_is_const(l->ir, count) && ir_maximum(l->ir, count) == 1;
}

/* G, H, K and V, in a form from which their fields are cheap to take. */
Value b5000_pointers(Lift *l);
Value b5000_index(Lift *l, Side side);
Value b5000_held(Lift *l, Side side);
void b5000_release(Lift *l, Side side);
/* `characters` is signed. The string is at the first bit of a character. */
void b5000_skip(Lift *l, Side side, Value characters);
void b5000_skip_bits(Lift *l, Side side, Value bits);
void b5000_align_character(Lift *l, Side side);
void b5000_align_word(Lift *l, Side side);
void b5000_point_at(Lift *l, Side side, Value word);
/* The address of the word that lies `n` below F. */
Value b5000_cell(Lift *l, unsigned n);

/* ---- flow.c ---- */

void b5000_begin_loop(Lift *l, Value repeats);

/* ---- string.c. A count is from 1 to 8, and the characters are packed to the right. ---- */

Value b5000_take_characters(Lift *l, Side side, Value count);
void b5000_put_characters(Lift *l, Value characters, Value count);
/* Transfers or compares, with a count that is not 0. */
void b5000_move_counted(Lift *l, Op op, Value count);
void b5000_collate_counted(Lift *l, Op op, Value count);

#endif
