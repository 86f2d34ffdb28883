/* Watches: how a PP waits for a word of central memory to change, at no cost to the others.
 *
 * A PP that has stalled at a CRD may be in a loop that reads only that word, and changes nothing
 * while the word stays as it is. It can then affect no other PP, so the barrel leaves it behind.
 * When another is about to write the word, the watcher is woken: its passes until then are counted,
 * and it is stalled at the same CRD as before. */
#ifndef CORELIFT_FRONTEND_CDC_PP_EXEC_WATCH_H
#define CORELIFT_FRONTEND_CDC_PP_EXEC_WATCH_H

#include "frontend/cdc_pp/exec/exec.h"

/* The PP has just stalled, at a word that no lease may write. Returns true if it now watches it. */
bool watch_begin(Vm *vm, unsigned index, uint64_t until);
/* A bit for each PP that watches one of these words. */
uint32_t watchers_of(const BarrelTurn *turn, Span words);
/* Wakes a watcher, at its first read from that cycle on, or else at its last before `until`. */
void watch_end(Vm *vm, unsigned index, uint64_t cycle, uint64_t until);

#endif
