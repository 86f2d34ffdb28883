/* Short B1900 programs, with their registers and words before and after as text. */
#ifndef CORELIFT_TESTS_B1900_CHECK_H
#define CORELIFT_TESTS_B1900_CHECK_H

#include "frontend/b1900/b1900.h"
#include "tests/support/guest.h"

/* `statements` are separated by '|', and a HALT follows them. They start at word 0, with CP at 24
 * and all of memory in bounds. `before` is a list such as "X=5 @100=FFFF ports:4" of registers,
 * words and settings, in hexadecimal. */
Guest *prepare(const char *before, const char *statements);
/* Such a list must hold. In it `clocks=N`, in decimal, leaves out the HALT and the cache's misses.
 */
void assert_holds(const Guest *guest, const char *after);
/* Runs to the HALT. */
void check(const char *before, const char *statements, const char *after);
/* The machine must stop in that way, with those words in its message. */
void check_stop(const char *before, const char *statements, Stop stop, const char *message,
                const char *after);

/* Memory a bit at a time, for tests that set it up or say what it should hold. */
uint64_t guest_bits(const Guest *guest, uint64_t address, unsigned width);
void guest_set_bits(Guest *guest, uint64_t address, unsigned width, uint64_t value);

#endif
