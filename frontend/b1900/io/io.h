/* The I/O bus and its controls. The manual gives the bus's signals and timing (section 2, "I/O
 * Interface"); the commands and the controls are Corelift's own design (docs/b1900.md). */
#ifndef CORELIFT_FRONTEND_B1900_IO_IO_H
#define CORELIFT_FRONTEND_B1900_IO_IO_H

#include "frontend/b1900/state.h"

/* CMND: [ command: 4 ] [ channel: 4 ] [ operation, for a start: 16 ] */
#define CMND_COMMAND   ((Field){20, 4})
#define CMND_CHANNEL   ((Field){16, 4})
#define CMND_OPERATION ((Field){0, 16})

/* clang-format off */
enum { COMMAND_STATUS = 1, COMMAND_REQUESTS, COMMAND_OUT, COMMAND_START, COMMAND_IN,
       COMMAND_RESULT, COMMAND_CLEAR };
enum { STATUS_IDLE, STATUS_BUSY, STATUS_WAITING, STATUS_DONE };
enum { OPERATION_READ, OPERATION_WRITE };
/* A result also holds the bytes moved. */
enum { RESULT_COMPLETE = 1 << 23, RESULT_EXCEPTION = 1 << 22, RESULT_NOT_READY = 1 << 21,
       RESULT_INVALID = 1 << 20, RESULT_END_OF_PAGE = 1 << 19 };
enum { DISK_SECTORS = 1 << 16 };
/* clang-format on */

enum {
    RC_TO_RC = 8, /* clocks that the I/O spreader keeps between signals */
    RC_TO_CA = 4
};

/* A status: [ present ] [ ready ] [ status count: 2 ] [ channel: 4 ] [ bytes in the buffer: 16 ] */
#define STATUS_PRESENT ((Field){23, 1})
#define STATUS_READY   ((Field){22, 1})
#define STATUS_COUNT   ((Field){20, 2})

/* State.route, and T as a dispatch micro reads it. */
#define ROUTE_CHANNEL     ((Field){0, 4})
#define ROUTE_SENDER      ((Field){0, 7}) /* its port and the channel */
#define ROUTE_SOURCE      ((Field){4, 3})
#define ROUTE_DESTINATION ((Field){7, 3})
#define T_PORT            ((Field){4, 3})

/* What the processor at port `listener` sees. `ports` has a bit for each that is present. */
static inline uint32_t incn_after_sending(uint32_t ports, uint32_t port, bool high,
                                          uint32_t listener)
{
    uint32_t lock = ports ? INCN_LOCKOUT : 0;
    if (!(ports >> port & 1))
        return lock | INCN_MISSING;
    return port != listener ? lock : lock | INCN_INTERRUPT | (high ? INCN_HIGH : 0);
}

/* A bit for each channel whose unit is ready. */
uint64_t b1900_device_status(const Vm *vm);
void b1900_bus_command(Vm *vm, uint32_t command);
uint32_t b1900_bus_read(Vm *vm);
void b1900_bus_write(Vm *vm, uint32_t value);
void b1900_clear_control(Vm *vm, unsigned channel);
/* A bit for each channel whose control wants service. */
uint32_t b1900_requests(const State *s);

/* How long a control's operation takes, or 0 if it has no such operation. */
uint64_t b1900_operation_clocks(const Control *control, unsigned channel);
/* Does it, unless it must wait for the operator. */
void b1900_complete(Vm *vm, unsigned channel);

#endif
