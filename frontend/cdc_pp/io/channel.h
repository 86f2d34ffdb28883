/* The channels, and the devices on them. A device does nothing until a PP looks at its
 * channel, and then catches up; so the machine needs no events. */
#ifndef CORELIFT_FRONTEND_CDC_PP_IO_CHANNEL_H
#define CORELIFT_FRONTEND_CDC_PP_IO_CHANNEL_H

#include "devices/host.h"
#include "devices/unit.h"
#include "frontend/cdc_pp/opcodes.h"
#include "runtime/observer.h"

/* A controller at work, at the cycle `now`. */
typedef struct {
    Vm *vm;
    State *state;
    Controller *controller;
    uint64_t now;
} Port;

enum {
    NO_MORE = -1,
    NO_REPLY = -1
};

typedef enum {
    DIRECTION_NONE,
    DIRECTION_IN,
    DIRECTION_OUT
} Direction;

/* `busy` is when the next word can move; each of these may put it later. */
typedef struct {
    /* Takes a function, or returns false. It sets controller->function if data is to follow. */
    bool (*function)(const Port *port, unsigned code);
    Direction (*direction)(unsigned function);
    /* The next word, or NO_MORE to disconnect. */
    int (*input)(const Port *port);
    void (*output)(const Port *port, unsigned word);
    /* Optional: the channel has been disconnected. */
    void (*finish)(const Port *port);
    /* Optional: whether it answers the next word of output by disconnecting. */
    bool (*refuses)(const Port *port);
    /* Optional: gives the unit and operation of a function that it has taken. */
    TransferNote (*describe)(const Port *port, unsigned code);
} Device;

extern const Device cdc_pp_console, cdc_pp_tape, cdc_pp_reader, cdc_pp_printer, cdc_pp_disk,
    cdc_pp_panel, cdc_pp_data_path;
extern const Charset cdc_pp_display_code, cdc_pp_external_bcd;

static inline void port_wait(const Port *port, uint64_t cycles)
{
    Controller *controller = port->controller;
    controller->busy = (controller->busy > port->now ? controller->busy : port->now) + cycles;
}

/* A unit that a host plays takes all its time for a record at once, in port_wait_record(), and none
 * for each word. The first of the two times is what any unit waits there. */
static inline void port_wait_record(const Port *port, unsigned unit, uint64_t cycles,
                                    uint64_t for_words)
{
    port_wait(port, unit_is_hosted(port->vm, unit) ? unit_time(port->vm, unit, cycles + for_words)
                                                   : cycles);
}

static inline void port_wait_word(const Port *port, unsigned unit, uint64_t cycles)
{
    port_wait(port, unit_is_hosted(port->vm, unit) ? 0 : cycles);
}

/* Gives the word once, as a status request does. */
static inline int port_give_once(const Port *port, unsigned word)
{
    return port->controller->position++ ? NO_MORE : (int)word;
}

static inline bool is_interlock(unsigned number)
{
    return number % SECOND_CHANNELS == INTERLOCK_CHANNEL;
}

/* Performs a descriptor word on the interlock register, and returns the reply. There is none, but
 * NO_REPLY, for a bit or a word that the register does not have. */
int cdc_pp_interlock(State *state, unsigned descriptor);
/* Makes the interlock register's channels active and empty, if it is fitted. */
void cdc_pp_connect_interlock(State *state);
/* The master clear of the data path's port. */
void cdc_pp_clear_data_path(State *state);

/* In these, `number` is not NO_CHANNEL, and the running PP's clock gives the time. */
unsigned channel_take(Vm *vm, unsigned number);
void channel_put(Vm *vm, unsigned number, unsigned word);
void channel_activate(Vm *vm, unsigned number);
void channel_disconnect(Vm *vm, unsigned number);
void channel_function(Vm *vm, unsigned number, unsigned code);

/* These take whatever channel_of() gives. */
void channel_catch_up(Vm *vm, unsigned number);
/* Whether a device will change its flags, with no help from a PP. */
bool channel_will_change(const State *state, unsigned number);
/* The condition of AJM, IJM, FJM or EJM. */
bool channel_test(const State *state, Op op, unsigned number);

bool cdc_pp_deadstart(Vm *vm, unsigned unit, Error *error);
/* Makes a tape image that the standard panel loads, and that then starts the program. */
bool cdc_pp_deadstart_tape(const Vm *vm, Buffer *image, Error *error);

#endif
