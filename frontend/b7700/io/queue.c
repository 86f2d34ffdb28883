/* The queues of jobs, and the status queue on which the IOM reports to the processors. */
#include "frontend/b7700/io/queue.h"

/* The one that a status queue's header names; the first, if it names none. */
static unsigned processor_of(Word header)
{
    unsigned number = get32(header, PROCESSOR);
    return number ? number - 1 : 0;
}

void b7700_interrupt_processor(Vm *vm, const Iom *iom, unsigned cpu, Cause cause)
{
    b7700_signal(vm, cpu, cause + requestor_of(vm, iom));
}

static void link_after(Vm *vm, const Iom *iom, uint64_t address, uint32_t iocb)
{
    iom_write(vm, iom, address, with(iom_read(vm, iom, address), ADDRESS, iocb));
}

void b7700_enqueue(Vm *vm, const Iom *iom, unsigned designate, uint32_t iocb)
{
    uint32_t head = iom->heads + designate, tail = head + DESIGNATES;
    link_after(vm, iom,
               first_iocb(vm, iom, designate) ? get(iom_read(vm, iom, tail), ADDRESS) : head, iocb);
    iom_write(vm, iom, tail, iocb);
}

/* The tail of the fail queue is for software alone. */
void b7700_dequeue(Vm *vm, const Iom *iom, unsigned designate)
{
    uint32_t head = iom->heads + designate, iocb = first_iocb(vm, iom, designate);
    Word next = get(iom_read(vm, iom, iocb + IOCB_NEXT), ADDRESS);
    iom_write(vm, iom, head, next);
    if (!next && designate)
        iom_write(vm, iom, head + DESIGNATES, 0);
    link_after(vm, iom, iocb + IOCB_NEXT, 0);
}

void b7700_retire(Vm *vm, const Iom *iom, unsigned designate, Word result, Cause cause)
{
    uint32_t iocb = first_iocb(vm, iom, designate);
    Word link = iom_read(vm, iom, iocb + IOCB_NEXT), header = iom_read(vm, iom, iom->status_queue);
    iom_write(vm, iom, iocb + IOCB_RESULT, result | placed(RESULT_UNIT, designate));
    b7700_dequeue(vm, iom, designate);
    iom_write(vm, iom, iocb + IOCB_NEXT, with(link & ~INTERRUPT, ADDRESS, 0));
    if (header & NOT_EMPTY)
        link_after(vm, iom, get(header, ADDRESS), iocb);
    else
        header = with(header, HEAD, iocb);
    iom_write(vm, iom, iom->status_queue, with((header | NOT_EMPTY) & ~INTERRUPT, ADDRESS, iocb));
    if ((link | header) & INTERRUPT || cause == IOM_ERROR)
        b7700_interrupt_processor(vm, iom, processor_of(header), cause);
}

bool b7700_is_locked(const Vm *vm, const Iom *iom, unsigned designate)
{
    return (iom_read(vm, iom, iom->table + designate) | iom_read(vm, iom, iom->status_queue)) &
           LOCKED;
}

void b7700_iom_fail(Vm *vm, const Iom *iom, Word reason, uint32_t address)
{
    Word result = placed(RESULT_ADDRESS, address) | reason | RESULT_EXCEPTION;
    if (iom->heads && first_iocb(vm, iom, 0) && !b7700_is_locked(vm, iom, 0)) {
        b7700_retire(vm, iom, 0, result, IOM_ERROR);
    } else {
        iom_write(vm, iom, iom->home + IOCB_RESULT, result);
        b7700_interrupt_processor(vm, iom, iom->caller, IOM_ERROR);
    }
}

/* The codes are those of figure III-2-3. A corrected error is reported, but stops nothing. */
bool b7700_iom_can_read(Vm *vm, const Iom *iom, uint32_t address, Word mode)
{
    enum {
        CORRECTED = 1,
        NO_ACCESS = 5,
        DISPARITY,
        UNCORRECTABLE
    };
    static const unsigned codes[] = {[FAILURE_ONE_BIT] = CORRECTED,
                                     [FAILURE_TWO_BITS] = UNCORRECTABLE,
                                     [FAILURE_PARITY] = DISPARITY};
    unsigned requestor = requestor_of(vm, iom);
    address &= ADDRESS_MASK;
    unsigned code = b7700_is_fitted(vm->state, requestor, address)
                        ? codes[b7700_failure(vm, requestor, address, false)]
                        : NO_ACCESS;
    if (code)
        b7700_iom_fail(vm, iom, FAIL_MEMORY | placed(FAIL_MEMORY_CODE, code) | mode, address);
    return code <= CORRECTED;
}

void b7700_change_status(Vm *vm)
{
    const Iom *iom = iom_numbered(vm, 0);
    if (iom->status_queue) {
        Word header = iom_read(vm, iom, iom->status_queue);
        iom_write(vm, iom, iom->status_queue, header | STATUS_CHANGED);
        b7700_interrupt_processor(vm, iom, processor_of(header), CHANNEL_0);
    }
}
