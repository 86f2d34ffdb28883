/* A guest program held in three machines at once, one for each engine. Every run is also made in
 * optimised code (optimised.h), and asserts that all four agree in stop, state, output, steps and
 * cycles. So a test need only check the values it expects:
 *
 *     Guest *guest = guest_assemble(&cdc_pp_machine, " LDN 5\n STD 20B\n");
 *     guest_run(guest, 2);
 *     assert_int_equal(guest_word(guest, 020), 5);
 *     guest_free(guest);
 *
 * Whatever goes wrong fails the current cmocka test. */
#ifndef CORELIFT_TESTS_SUPPORT_GUEST_H
#define CORELIFT_TESTS_SUPPORT_GUEST_H

#include "frontend/program.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#define COUNT(array) (sizeof(array) / sizeof(array)[0])
/* Defines a cmocka test that has no state. */
#define TEST(name) static void name(void **state __attribute__((unused)))

typedef struct Guest Guest;

/* ---- Making one ---- */

/* Just powered on. */
Guest *guest_create(const Machine *machine);
Guest *guest_assemble(const Machine *machine, const char *source);
Guest *guest_assemblef(const Machine *machine, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
/* From the text of a core image. */
Guest *guest_from_image(const Machine *machine, const char *image);
/* From a source file or core image; `define` is "NAME=VALUE" or NULL. */
Guest *guest_load(const Machine *machine, const char *path, const char *define);
void guest_free(Guest *guest);

/* ---- Setting it up. Machine.start is called at the first run, unless it was booted. ---- */

void guest_configure(Guest *guest, const char *setting, uint64_t value);
void guest_set_register(Guest *guest, const char *name, uint64_t value);
void guest_set_register_of(Guest *guest, unsigned cpu, const char *name, uint64_t value);
void guest_set_word(Guest *guest, uint64_t address, uint64_t value);
void guest_set_word_in(Guest *guest, const char *space, uint64_t address, uint64_t value);
/* As --attach UNIT=FILE does. */
void guest_attach(Guest *guest, const char *unit, const char *file);
/* Attaches a medium with this content and no file; each engine has its own copy. */
void guest_attach_data(Guest *guest, const char *unit, const void *data, size_t size);
void guest_attach_text(Guest *guest, const char *unit, const char *text);
/* Follows the `attach: UNIT=FILE` comments of a source. */
void guest_attach_as_said(Guest *guest, const char *path);
void guest_boot(Guest *guest, const char *unit);

/* ---- Running it ---- */

/* Runs so many more steps, or until it stops. */
Stop guest_run(Guest *guest, uint64_t steps);
Stop guest_run_to(Guest *guest, Limits limits);
/* Asserts that it halts, or spins for good, within so many more steps. */
void guest_run_to_halt(Guest *guest, uint64_t steps);

/* ---- Looking at it ---- */

uint64_t guest_register(const Guest *guest, const char *name);
uint64_t guest_register_of(const Guest *guest, unsigned cpu, const char *name);
uint64_t guest_word(const Guest *guest, uint64_t address);
uint64_t guest_word_in(const Guest *guest, const char *space, uint64_t address);
/* The word address of a label or exported name. */
uint64_t guest_symbol(const Guest *guest, const char *name);
const Program *guest_program(const Guest *guest);
uint64_t guest_steps(const Guest *guest);
uint64_t guest_cycles(const Guest *guest);
/* How many steps the eager engine did in translated code. */
uint64_t guest_translated_steps(const Guest *guest);
/* All that it has sent to standard output, as UTF-8. */
const char *guest_output(const Guest *guest);
/* One of the three machines, for anything else. Change all three alike. */
Vm *guest_vm(const Guest *guest, EngineKind engine);

/* ---- Other checks ---- */

/* Fails the test with the error's text. */
void must(bool succeeded, const Error *error);
/* Checks the `expect: ADDRESS = WORD...` comments of a source. */
void assert_as_said(const Guest *guest, const char *path);

/* Asserts that the source is refused, with a message that contains `expected`. */
void assert_assembly_error(const Machine *machine, const char *source, const char *expected);

/* The path of a file under $CORELIFT_DATA, valid until the next call. If it is not there, says so
 * and skips the test. */
const char *test_data_path(const char *name);
/* Asserts that every vector in a file passes under an engine, and returns the share of their steps
 * that was translated, from 0 to 1. */
double assert_vectors_pass(const char *path, EngineKind engine);

/* Runs a workload with ROUNDS=1 and its `attach:` lines, and checks its `expect:` lines. Returns
 * the share of its steps that the eager engine translated. */
double assert_workload(const Machine *machine, const char *path);

#endif
