#include "tests/b7700/driver.h"

/* Gives each command in turn. It waits for a synchronous job, and pushes its result. */
static const char driver[] =
    "DEXI;" UNMASK "PUSH 0x2100;STOD x;"
    "next: VALC x;LODT;ZERO;SAME;BRTR done;VALC x;LODT;W 5, 0xE00000000000;OVRD;ONE;INCN;"
    "taken: ZERO;LODT;ZERO;SAME;BRFL taken;"
    "VALC x;LODT;ISOL 43, 4;PUSH 10;EQUL;BRFL on;PAUS;PUSH 40;RPRR;DLET;PUSH 5;LODT;"
    "on: VALC x;ONE;ADD;STOD x;BRUN next;done: NOOP";

Io io_open(void)
{
    return (Io){.guest = fixture_open(driver)};
}

void command(Io *io, unsigned code, uint64_t operands)
{
    guest_set_word(io->guest, COMMANDS + io->commands++, BIT(47) | (uint64_t)code << 40 | operands);
}

uint64_t iocb(Io *io, uint64_t area, uint64_t iocw, uint64_t cdl)
{
    uint64_t address = IOCBS + 8 * io->jobs++;
    guest_set_word(io->guest, address + 2, area);
    guest_set_word(io->guest, address + 3, iocw);
    guest_set_word(io->guest, address + 4, cdl);
    return address;
}

void job(Io *io, unsigned unit, uint64_t area, uint64_t iocw, uint64_t cdl)
{
    command(io, 10, unit << 23 | iocb(io, area, iocw, cdl));
}

void finish(Io *io, const char *expected, const char *output, uint64_t faults)
{
    assert_stopped_with(io->guest, expected);
    assert_string_equal(guest_output(io->guest), output);
    assert_int_equal(guest_register(io->guest, "IFR"), faults);
    guest_free(io->guest);
}
