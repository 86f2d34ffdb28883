/* Leases: how a PP runs ahead through accesses that others could see, but probably will not.
 *
 * A PP that polls a channel, or uses its own part of central memory, would have to wait for the
 * barrel every few cycles. It may instead take a lease on what it uses. That saves its state, and
 * lets it make those accesses out of turn. No two leases conflict.
 *
 *                   saved            it tests channel 3
 *     PP 0  ==========+------+-------+-------+----|
 *     PP 1  ==============================|
 *                                         ^ it is about to activate channel 3
 *
 * If another PP, in its turn, wants what has been leased, the lease is revoked: the holder goes
 * back to what was saved, and runs again only as far as that cycle. If the holder becomes the
 * furthest behind first, then nobody did, and all that it has done stands. Nothing that a device
 * could see is ever leased, so nothing but the PP and central words need be put back. */
#ifndef CORELIFT_FRONTEND_CDC_PP_EXEC_LEASE_H
#define CORELIFT_FRONTEND_CDC_PP_EXEC_LEASE_H

#include "frontend/cdc_pp/exec/exec.h"
#include "runtime/counting/savepoint.h"

/* The barrel's account of one PP. All zero is a PP that has had no lease. */
typedef struct {
    /* What it takes to go back. */
    Pp pp;
    Processor processor;
    Buffer memory;                    /* the PP's own */
    Buffer central;                   /* pairs of an address and its word */
    uint64_t steps, translated_steps; /* run under the lease */
    Savepoint *counts;                /* NULL until it has had a lease under a profile */
    unsigned extensions;

    /* Whether the next lease is worth taking. */
    uint64_t stalls, first_stall; /* since the last lease; the cycle of the first */
    uint64_t stall_gap;           /* cycles from one to the next */
    uint64_t reach;               /* cycles that a lease lasts */
    unsigned failures;            /* leases that were too short to pay, less those that paid */
    bool paid;                    /* the last one did */
} Tenant;

static inline bool overlap(Span a, Span b)
{
    return a.first < b.first + b.count && b.first < a.first + a.count;
}

/* Whether it matters which of two PPs goes first. */
static inline bool conflict(const Access *a, const Access *b)
{
    return a->changed & (b->tested | b->changed) || a->tested & b->changed ||
           overlap(a->written, b->written) || overlap(a->written, b->read) ||
           overlap(a->read, b->written);
}

static inline bool contains(Span outer, Span inner)
{
    return !inner.count ||
           (inner.first >= outer.first && inner.first + inner.count <= outer.first + outer.count);
}

static inline bool lease_covers(const Access *lease, const Access *access)
{
    return !access->changed && !(access->tested & ~lease->tested) &&
           contains(lease->read, access->read) && contains(lease->written, access->written);
}

static inline bool holds_lease(const BarrelTurn *turn, unsigned index)
{
    return turn->holders >> index & 1;
}

/* A bit for each PP but this one whose lease conflicts with the access. */
uint32_t lease_rivals(const BarrelTurn *turn, unsigned index, const Access *access);

/* The PP has just stalled. Runs it on towards `until` under a lease, if that is likely to pay. */
void lease_after_stall(Vm *vm, Tenant *tenant, unsigned index, uint64_t until);
/* Ends a lease, where no other PP can now come before what it has done. */
void lease_end(Vm *vm, Tenant *tenant, unsigned index);
/* Ends a lease, and undoes what it has done from that cycle on. */
void lease_revoke(Vm *vm, Tenant *tenant, unsigned index, uint64_t cycle);
void lease_forget(Tenant *tenant);

#endif
