/* The channel instructions. */
#include "frontend/cdc_pp/io/channel.h"
#include "frontend/cdc_pp/exec/exec.h"

static unsigned number_of(const Exec *e)
{
    return channel_of(e->state->fitted, e->index, e->d);
}

/* Waits for the barrel, and gives the channel as it is then. An absent one never changes. */
static const Channel *look(const Exec *e, uint64_t horizon)
{
    unsigned number = number_of(e);
    if (*e->now >= e->vm->until || (number != NO_CHANNEL && (e->vm->yielded || *e->now >= horizon)))
        return NULL;
    channel_catch_up(e->vm, number);
    return &e->state->channel[number];
}

/* A test changes the channel too, if it lets a device catch up. */
static uint64_t horizon_of(const Exec *e)
{
    unsigned number = number_of(e);
    if (number == NO_CHANNEL) {
        e->state->turn.wanted = (Access){0};
        return VM_NEVER;
    }
    if (kind_of(e->op) == KIND_CHANNEL_TEST && !channel_will_change(e->state, number))
        return cdc_pp_horizon(e, (Access){.tested = 1u << number});
    return cdc_pp_horizon(e, (Access){.changed = 1u << number});
}

/* Spends this trip, and those that would only repeat it. */
static void retry(const Exec *e, uint64_t horizon)
{
    unsigned number = number_of(e);
    ++*e->now;
    if (channel_will_change(e->state, number)) {
        uint64_t next = e->state->controller[e->state->channel[number].device].busy;
        next = next < horizon ? next : horizon;
        next = next < e->vm->until ? next : e->vm->until;
        *e->now = next > *e->now && !e->vm->yielded ? next : *e->now;
        return;
    }
    if (number != NO_CHANNEL)
        e->state->channel[number].sleepers |= 1u << e->index;
    e->pp->hung = true;
    vm_set_running(e->vm, e->index, false);
}

/* Returns false if the PP must wait. */
static bool try_word(const Exec *e, const Channel *channel)
{
    Pp *pp = e->pp;
    unsigned number = number_of(e);
    bool moves_word = kind_of(e->op) == KIND_CHANNEL_DATA;
    bool needs_active = moves_word || e->op == OP_DCN;
    if (e->op == OP_IAN && e->d % NO_HANG == CLOCK_CHANNEL) {
        pp->a = *e->now & WORD_MASK;
    } else if (channel->active != needs_active) {
        if (e->d & NO_HANG && e->op == OP_IAN)
            pp->a = 0;
        return e->d & NO_HANG;
    } else if (moves_word && channel->full != (e->op == OP_IAN)) {
        return false;
    } else if (e->op == OP_IAN) {
        pp->a = channel_take(e->vm, number);
    } else if (e->op == OP_OAN) {
        channel_put(e->vm, number, pp->a & WORD_MASK);
    } else if (e->op == OP_DCN) {
        channel_disconnect(e->vm, number);
    } else if (number != NO_CHANNEL && e->op == OP_ACN) {
        channel_activate(e->vm, number);
    } else if (number != NO_CHANNEL) {
        channel_function(e->vm, number, e->op == OP_FAN ? pp->a & WORD_MASK : load(e, pp->p + 1u));
    }
    return true;
}

static void move_word(const Exec *e, const Channel *channel, uint64_t horizon)
{
    Pp *pp = e->pp;
    bool input = e->op == OP_IAM;
    if (channel->active && channel->full != input) {
        retry(e, horizon);
        return;
    }
    if (input)
        deposit(e, pp->pointer, channel->active ? channel_take(e->vm, number_of(e)) : 0);
    else if (channel->active)
        channel_put(e->vm, number_of(e), load(e, pp->pointer));
    if (channel->active) {
        pp->pointer = (pp->pointer + 1) & WORD_MASK;
        pp->a = (pp->a - 1) & A_MASK;
    }
    if (!channel->active || !pp->a)
        pp->stage = STAGE_ENDING;
    ++*e->now;
}

static bool move_block(const Exec *e, uint64_t horizon)
{
    if (e->pp->stage == STAGE_START) {
        if (!make_trips(e, 2))
            return false;
        ++*e->now;
        begin_block(e);
    }
    while (e->pp->stage == STAGE_MOVING) {
        const Channel *channel = look(e, horizon);
        if (!channel || e->pp->hung)
            return false;
        move_word(e, channel, horizon);
    }
    return !e->vm->yielded && end_block(e);
}

bool cdc_pp_exec_channel(const Exec *e)
{
    uint64_t horizon = horizon_of(e);
    unsigned next = e->pp->p + length_of(e->op);
    if (e->op == OP_IAM || e->op == OP_OAM)
        return move_block(e, horizon);
    make_trips(e, 1);
    for (const Channel *channel; !e->pp->hung && (channel = look(e, horizon)); retry(e, horizon)) {
        if (kind_of(e->op) == KIND_CHANNEL_TEST)
            return complete(e,
                            channel_test(e->state, e->op, number_of(e)) ? load(e, next - 1) : next);
        if (try_word(e, channel))
            return complete(e, next);
    }
    return false;
}
