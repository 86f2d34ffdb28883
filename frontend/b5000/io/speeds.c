/* How fast the units are. The B 5000's figures are its manual's (section 1). */
#include "frontend/b5000/io/io.h"

enum {
    CYCLES_PER_MINUTE = 60 * CYCLES_PER_SECOND,
    HIGH_DENSITY = 555, /* frames to the inch */
    LOW_DENSITY = 200
};

Speeds b5000_speeds(const State *state)
{
    unsigned cards = state->slow_readers ? 200 : state->b5500 ? 1400 : 800;
    unsigned inches = state->b5500 ? 90 : 120; /* of tape in a second */
    unsigned frames = inches * (state->low_density ? LOW_DENSITY : HIGH_DENSITY);
    return (Speeds){.card_read = CYCLES_PER_MINUTE / cards,
                    .card_punch = CYCLES_PER_MINUTE / (state->slow_punch ? 100U : 300U),
                    .line = CYCLES_PER_MINUTE / (state->b5500 ? 1040U : 700U),
                    .tape_gap = CYCLES_PER_SECOND * 3 / 4 / inches, /* three quarters of an inch */
                    .tape_frame = (CYCLES_PER_SECOND + frames / 2) / frames};
}
