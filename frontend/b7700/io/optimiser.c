/* The disk file optimiser, as the IOM sees it over the scan bus (chapter IV, sections 1 and 2, and
 * appendix K). It holds the disk addresses of jobs, and gives back the one that the disks will
 * reach first. There is one, number 0, connected directly to units 64 to 73. The IOMs share it. */
#include "frontend/b7700/io/queue.h"

/* The scan address, in a command. */
#define DEVICE_TYPE FIELD(19, 4)
#define EU_GROUP    FIELD(15, 4)
#define INDIRECT    BIT(7)
#define FUNCTION    FIELD(5, 2)
#define FLAG_0      BIT(36)

/* A control word. */
#define CONTROL_IOCB    FIELD(47, 20)
#define CONTROL_ADDRESS FIELD(25, 26)

/* What is scanned in. */
#define QUEUED_WORD  BIT(43)
#define TOP_WORD     BIT(42)
#define STACK_EMPTY  BIT(41)
#define SCANNED_IOCB FIELD(26, 20)
#define ATTENTION    BIT(0)
#define PORT_1_VALID BIT(47)
#define PORT_1_GROUP FIELD(46, 4)
#define CAPACITY     FIELD(27, 6)

/* The two digits of a disk's unit designate, in its CDL word. */
#define CDL_EU_GROUP    FIELD(31, 4)
#define CDL_EU_POSITION FIELD(39, 4)

#define FAIL_DISK_ADDRESS (BIT(11) | BIT(7) | BIT(6))

enum {
    OPTIMISER_TYPE = 9,
    GROUP = 4
};

enum {
    STORE_WORD = 1, /* out */
    CLEAR_STACK,
    FETCH_QUEUED = 1, /* in */
    FETCH_TOP,
    FETCH_REPORT
};

static Optimiser *optimiser_of(const Vm *vm)
{
    return &units_of(vm)->optimiser;
}

void b7700_load_optimiser_flags(Vm *vm, Iom *iom, Word command)
{
    iom->optimiser_on = switches_of(vm)->optimiser && command & FLAG_0;
    b7700_serve_optimiser(vm, iom);
}

static unsigned nearest(Vm *vm)
{
    const Optimiser *optimiser = optimiser_of(vm);
    unsigned best = 0;
    for (unsigned i = 1; i < optimiser->count; i++)
        if (b7700_disk_latency(vm, get(optimiser->stack[i], CONTROL_ADDRESS)) <
            b7700_disk_latency(vm, get(optimiser->stack[best], CONTROL_ADDRESS)))
            best = i;
    return best;
}

/* Removes a control word from the stack, and gives its IOCB. */
static uint32_t take(Optimiser *optimiser, unsigned index)
{
    uint32_t iocb = get32(optimiser->stack[index], CONTROL_IOCB);
    for (optimiser->count--; index < optimiser->count; index++)
        optimiser->stack[index] = optimiser->stack[index + 1];
    optimiser->stack[index] = 0;
    return iocb;
}

/* Gives 0, or the reason for a failure. */
static Word store_word(Optimiser *optimiser, Word control)
{
    Word address = get(control, CONTROL_ADDRESS);
    if (optimiser->count == OPTIMISER_WORDS)
        return FAIL_SCAN_TIME_OUT;
    if (to_decimal(from_decimal(address)) != address || from_decimal(address) >= DISK_SEGMENTS)
        return FAIL_DISK_ADDRESS;
    optimiser->stack[optimiser->count++] = control & LOW_48;
    return 0;
}

static Word scan_in(Vm *vm, unsigned function)
{
    Optimiser *optimiser = optimiser_of(vm);
    if (function == FETCH_REPORT)
        return PORT_1_VALID | placed(PORT_1_GROUP, GROUP) | placed(CAPACITY, OPTIMISER_WORDS);
    if (!optimiser->count)
        return STACK_EMPTY | ATTENTION;
    uint32_t iocb = take(optimiser, function == FETCH_TOP ? optimiser->count - 1u : nearest(vm));
    return (function == FETCH_TOP ? TOP_WORD : QUEUED_WORD) | placed(SCANNED_IOCB, iocb) |
           ATTENTION;
}

void b7700_scan(Vm *vm, Iom *iom, Word command, bool inward)
{
    Optimiser *optimiser = optimiser_of(vm);
    uint32_t home = iom->home;
    unsigned function = get32(command, FUNCTION);
    bool addressed = (get(command, EU_GROUP) == GROUP && !(command & INDIRECT)) ||
                     (inward && function == FETCH_REPORT);
    bool answers = iom->optimiser_on && get(command, DEVICE_TYPE) == OPTIMISER_TYPE && addressed;
    Word failure = 0;
    if (answers && inward && function) {
        iom_write(vm, iom, home + 1, scan_in(vm, function));
    } else if (answers && function == STORE_WORD) {
        failure = store_word(optimiser, iom_read(vm, iom, home + 1));
    } else if (answers && function == CLEAR_STACK) {
        while (optimiser->count)
            take(optimiser, 0);
    } else {
        failure = FAIL_SCAN_TIME_OUT;
    }
    if (failure)
        b7700_iom_fail(vm, iom, failure, home);
    else
        b7700_serve_optimiser(vm, iom);
}

/* Moves jobs from the optimiser's queue to its stack. One that it refuses stays first in the queue,
 * which stops as it does for any exception. */
static void scan_jobs_out(Vm *vm, const Iom *iom)
{
    Optimiser *optimiser = optimiser_of(vm);
    uint32_t entry = iom->table + iom->optimiser_queue, iocb;
    while (optimiser->count < OPTIMISER_WORDS && !(iom_read(vm, iom, entry) & UNIT_ERROR) &&
           (iocb = first_iocb(vm, iom, iom->optimiser_queue))) {
        Word cdl = iom_read(vm, iom, iocb + IOCB_CDL);
        Word failure =
            get(cdl, CDL_EU_GROUP) == GROUP && !(cdl & TAGGED(4))
                ? store_word(optimiser, placed(CONTROL_IOCB, iocb) | b7700_disk_address(cdl))
                : FAIL_SCAN_TIME_OUT;
        if (failure) {
            iom_write(vm, iom, entry, iom_read(vm, iom, entry) | UNIT_ERROR);
            b7700_iom_fail(vm, iom, failure, iocb);
            return;
        }
        b7700_dequeue(vm, iom, iom->optimiser_queue);
    }
}

/* A job whose disk is not free goes back to the optimiser's queue, until another job ends. */
static void scan_jobs_in(Vm *vm, Iom *iom)
{
    Optimiser *optimiser = optimiser_of(vm);
    Word exchange = iom_read(vm, iom, iom->table + iom->optimiser_queue);
    while (optimiser->count && b7700_free_channel(iom, exchange) != NO_CHANNEL) {
        uint32_t iocb = take(optimiser, nearest(vm));
        Word cdl = iom_read(vm, iom, iocb + IOCB_CDL);
        unsigned designate = get32(cdl, CDL_EU_GROUP) << 4 | get32(cdl, CDL_EU_POSITION);
        if (iom_read(vm, iom, iom->table + designate) & (LOCKED | UNIT_BUSY | UNIT_ERROR) ||
            b7700_has_job(vm, iom, designate)) {
            b7700_enqueue(vm, iom, iom->optimiser_queue, iocb);
        } else {
            iom_write(vm, iom, iom->heads + designate, iocb);
            b7700_start_first(vm, iom, designate, b7700_free_channel(iom, exchange));
        }
    }
}

void b7700_serve_optimiser(Vm *vm, Iom *iom)
{
    if (iom->optimiser_on && iom->optimiser_queue && !iom->inhibited) {
        scan_jobs_out(vm, iom);
        scan_jobs_in(vm, iom);
    }
}
