/* The interlock register ("Interlock Register - ILR", in section IV of PP COMPASS). A PP outputs a
 * descriptor word on channel 15, and inputs the reply. The channel is full in between, so no other
 * PP of its barrel can get in.
 *
 *    11.......9   8.....0
 *   [ operation ] [ number ]      of a bit, or for READ of a word of 12 bits */
#include "frontend/cdc_pp/io/channel.h"

typedef enum {
    READ,
    TEST,
    CLEAR,
    TEST_AND_CLEAR,
    SET,
    TEST_AND_SET,
    CLEAR_ALL,
    TEST_ALL
} Operation;

enum {
    NUMBER_BITS = 9,
    WORD_BITS = 12
};

static unsigned test_bit(const State *state, unsigned bit)
{
    return bit < INTERLOCK_BITS && state->interlock[bit / 64] >> bit % 64 & 1;
}

static unsigned read_word(const State *state, unsigned lowest)
{
    unsigned word = 0;
    for (unsigned i = 0; i < WORD_BITS; i++)
        word |= test_bit(state, lowest + i) << i;
    return word;
}

int cdc_pp_interlock(State *state, unsigned descriptor)
{
    Operation operation = descriptor >> NUMBER_BITS;
    if (operation == TEST_ALL)
        return state->interlock[0] || state->interlock[1];
    if (operation == CLEAR_ALL) {
        state->interlock[0] = state->interlock[1] = 0;
        return 0;
    }
    unsigned number = descriptor % (1u << NUMBER_BITS);
    unsigned bit = operation == READ ? WORD_BITS * number : number;
    if (bit >= state->fitted.interlock_bits)
        return NO_REPLY;
    if (operation == READ)
        return (int)read_word(state, bit);
    unsigned was_set = test_bit(state, bit);
    if (operation == SET || operation == TEST_AND_SET)
        state->interlock[bit / 64] |= UINT64_C(1) << bit % 64;
    else if (operation != TEST)
        state->interlock[bit / 64] &= ~(UINT64_C(1) << bit % 64);
    return operation == SET || operation == CLEAR ? 0 : (int)was_set;
}

void cdc_pp_connect_interlock(State *state)
{
    bool fitted = state->fitted.interlock_bits != 0;
    state->channel[INTERLOCK_CHANNEL] = (Channel){.active = fitted};
    state->channel[SECOND_CHANNELS + INTERLOCK_CHANNEL] =
        (Channel){.active = fitted && state->fitted.second_barrel};
}
