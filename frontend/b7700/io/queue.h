/* The IOM's job map: the unit table and the queues (chapter IV, section 2, and appendix K). */
#ifndef CORELIFT_FRONTEND_B7700_IO_QUEUE_H
#define CORELIFT_FRONTEND_B7700_IO_QUEUE_H

#include "frontend/b7700/io/io.h"

/* A command, at the home address. */
#define HOME_CODE FIELD(43, 4)
#define HOME_UNIT FIELD(35, 8)

/* Table IV-1-3. */
enum {
    START_IO = 1,
    SET_CHANNEL,
    RESET_CHANNEL,
    LOAD_HOME,
    LOAD_TABLE,
    LOAD_HEADS,
    LOAD_STATUS_QUEUE,
    SCAN_OUT,
    SCAN_IN,
    SYNCHRONOUS_IO,
    INTERROGATE,
    INHIBIT,
    ACTIVATE,
    LOAD_OPTIMISER_FLAGS
};

/* A word of the unit table. It also has LOCKED, and its first CHANNEL. */
#define DISK_PACK    BIT(45)
#define OPTIMISED    BIT(39)
#define EXCHANGE     BIT(38)
#define JOB_WAITING  BIT(37)
#define UNIT_BUSY    BIT(36)
#define FIRST_UNIT   FIELD(35, 8)
#define LAST_CHANNEL FIELD(22, 2)
#define MAY_RESERVE  BIT(20)
#define LAST_UNIT    BIT(16)
#define NEXT_UNIT    FIELD(15, 8)
#define CHANNEL_USED FIELD(7, 5)
#define UNIT_ERROR   BIT(0)

/* The status queue's header, and the links. */
#define STATUS_CHANGED BIT(45)
#define PROCESSOR      FIELD(44, 3)
#define NOT_EMPTY      BIT(41)
#define INTERRUPT      BIT(40)
#define HEAD           FIELD(39, 20)
#define SIDE_UNIT      FIELD(47, 8)

#define RESULT_UNIT FIELD(24, 8)

enum {
    DESIGNATES = 256, /* The queues' tails follow so many heads. */
    NO_CHANNEL = 32
};

/* queue.c */
void b7700_enqueue(Vm *vm, const Iom *iom, unsigned designate, uint32_t iocb);
void b7700_dequeue(Vm *vm, const Iom *iom, unsigned designate);
/* Takes the first IOCB off a unit's queue, and puts it on the status queue with its result. */
void b7700_retire(Vm *vm, const Iom *iom, unsigned designate, Word result, Cause cause);
/* Whether software holds the unit's word or the status queue's header. */
bool b7700_is_locked(const Vm *vm, const Iom *iom, unsigned designate);

/* jobs.c */
/* One that a word of the unit table allows, or NO_CHANNEL. */
unsigned b7700_free_channel(const Iom *iom, Word entry);
bool b7700_has_job(const Vm *vm, const Iom *iom, unsigned designate);
/* Starts the first job of a queue, whose unit and channel are free. */
void b7700_start_first(Vm *vm, Iom *iom, unsigned designate, unsigned channel);

static inline uint32_t first_iocb(const Vm *vm, const Iom *iom, unsigned designate)
{
    return get32(iom_read(vm, iom, iom->heads + designate), ADDRESS);
}

#endif
