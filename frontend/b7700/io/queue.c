/* The queues of jobs, and the status queue on which the IOM reports to the processors. */
#include "frontend/b7700/io/queue.h"

/* The one that a status queue's header names; the first, if it names none. */
static unsigned processor_of(Word header)
{
    unsigned number = get32(header, PROCESSOR);
    return number ? number - 1 : 0;
}

static void link_after(Vm *vm, uint64_t address, uint32_t iocb)
{
    iom_write(vm, address, with(iom_read(vm, address), ADDRESS, iocb));
}

void b7700_enqueue(Vm *vm, unsigned designate, uint32_t iocb)
{
    uint32_t head = iom_of(vm)->heads + designate, tail = head + DESIGNATES;
    link_after(vm, first_iocb(vm, designate) ? get(iom_read(vm, tail), ADDRESS) : head, iocb);
    iom_write(vm, tail, iocb);
}

/* The tail of the fail queue is for software alone. */
void b7700_dequeue(Vm *vm, unsigned designate)
{
    uint32_t head = iom_of(vm)->heads + designate, iocb = first_iocb(vm, designate);
    Word next = get(iom_read(vm, iocb + IOCB_NEXT), ADDRESS);
    iom_write(vm, head, next);
    if (!next && designate)
        iom_write(vm, head + DESIGNATES, 0);
    link_after(vm, iocb + IOCB_NEXT, 0);
}

void b7700_retire(Vm *vm, unsigned designate, Word result, Cause cause)
{
    const Iom *iom = iom_of(vm);
    uint32_t iocb = first_iocb(vm, designate);
    Word link = iom_read(vm, iocb + IOCB_NEXT), header = iom_read(vm, iom->status_queue);
    iom_write(vm, iocb + IOCB_RESULT, result | placed(RESULT_UNIT, designate));
    b7700_dequeue(vm, designate);
    iom_write(vm, iocb + IOCB_NEXT, with(link & ~INTERRUPT, ADDRESS, 0));
    if (header & NOT_EMPTY)
        link_after(vm, get(header, ADDRESS), iocb);
    else
        header = with(header, HEAD, iocb);
    iom_write(vm, iom->status_queue, with((header | NOT_EMPTY) & ~INTERRUPT, ADDRESS, iocb));
    if ((link | header) & INTERRUPT || cause == IOM_ERROR)
        b7700_signal(vm, processor_of(header), cause);
}

bool b7700_is_locked(const Vm *vm, unsigned designate)
{
    const Iom *iom = iom_of(vm);
    return (iom_read(vm, iom->table + designate) | iom_read(vm, iom->status_queue)) & LOCKED;
}

void b7700_iom_fail(Vm *vm, Word reason, uint32_t address)
{
    const Iom *iom = iom_of(vm);
    Word result = placed(RESULT_ADDRESS, address) | reason | RESULT_EXCEPTION;
    if (iom->heads && first_iocb(vm, 0) && !b7700_is_locked(vm, 0)) {
        b7700_retire(vm, 0, result, IOM_ERROR);
    } else {
        iom_write(vm, iom->home + IOCB_RESULT, result);
        b7700_signal(vm, iom->caller, IOM_ERROR);
    }
}

void b7700_change_status(Vm *vm)
{
    const Iom *iom = iom_of(vm);
    if (iom->status_queue) {
        Word header = iom_read(vm, iom->status_queue);
        iom_write(vm, iom->status_queue, header | STATUS_CHANGED);
        b7700_signal(vm, processor_of(header), CHANNEL_0);
    }
}
