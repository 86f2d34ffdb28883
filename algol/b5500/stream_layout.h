/* Character-mode code as a list of instructions, and the layout that turns it into syllables.
 *
 * A jump reaches only 63 syllables. One that must go further is sent to a relay, which is another
 * jump that the layout puts on the way. */
#ifndef CORELIFT_ALGOL_B5500_STREAM_LAYOUT_H
#define CORELIFT_ALGOL_B5500_STREAM_LAYOUT_H

#include "algol/b5500/stream.h"
#include "frontend/b5000/opcodes.h"

/* An operator, with the CRF before it or the text after it. OP_UNDEFINED only marks a place. */
typedef struct StreamInstruction {
    Op op; /* of a jump, the forward form */
    Location at;
    uint32_t count;
    uint32_t repeat_cell; /* if it is not 0, a CRF takes the count from this far below F */
    const char *text;     /* of a TRP */
    /* The mark that a jump goes to. For a BNS with a CRF, it is where a count of 0 goes. */
    struct StreamInstruction *target;
    bool is_label; /* a mark that the program has named */

    /* The layout's own. */
    struct StreamInstruction *next;
    struct StreamInstruction *goal; /* the mark that a jump comes to in the end, past any relays */
    uint32_t address;
    bool is_relay;
    bool in_table; /* no relay may go in front of it */
} StreamInstruction;

/* `first` begins a list that is linked by `next`. Errors are reported at `procedure`. */
StreamCode b5500_lay_out_stream(Compilation *compilation, StreamInstruction *first,
                                Location procedure);

#endif
