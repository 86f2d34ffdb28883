/* The rotary switches of the diagnostic and maintenance panel (manual, section 2, table 2-1). */
#ifndef CORELIFT_FRONTEND_B1900_IO_PANEL_H
#define CORELIFT_FRONTEND_B1900_IO_PANEL_H

#include "frontend/b1900/state.h"

/* REGISTER SELECT. Its first four positions are the selects of the register matrix. */
enum {
    SELECT_LEFT_PAD = 4,
    SELECT_RIGHT_PAD,
    SELECT_MEMORY
};

/* REGISTER GROUP, with the other at SELECT_MEMORY. Some labels have two positions. */
/* clang-format off */
enum { GROUP_CW, GROUP_CMR = 2, GROUP_CKR, GROUP_SA, GROUP_CCLR = 6, GROUP_SR16 = 8, GROUP_SW16,
       GROUP_SR22, GROUP_SW22, GROUP_SR24, GROUP_SW24, GROUP_RELG };
/* clang-format on */

static inline bool stops_on_a(uint64_t select, uint64_t group)
{
    return select == SELECT_MEMORY && group >= GROUP_SA && group < GROUP_CCLR;
}

/* The processor that the DISPLAY switch gives the panel. */
static inline unsigned displayed_processor(const State *master)
{
    return master->dual && master->displays_b != master->b_is_master ? SLAVE : MASTER;
}

/* Whether the panel may halt a processor after any micro. */
static inline bool is_watched(const State *master, unsigned processor)
{
    return (master->single_micro || stops_on_a(master->register_select, master->register_group)) &&
           processor == displayed_processor(master);
}

/* Call after each micro of a processor that is_watched(). */
void b1900_watch(Vm *vm);
/* Puts the register that the switches select in the lamps, unless they are at their first. */
void b1900_show_register(Vm *vm);
void b1900_press_load(Vm *vm);
void b1900_press_inc(Vm *vm);

#endif
