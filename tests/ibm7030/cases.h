/* What the 7030's tests share: short programs with the words and indicators that they must leave,
 * and period listings. */
#ifndef CORELIFT_TESTS_IBM7030_CASES_H
#define CORELIFT_TESTS_IBM7030_CASES_H

#include "frontend/ibm7030/ibm7030.h"
#include "frontend/ibm7030/opcodes.h"
#include "tests/support/guest.h"

/* `before` and `after` are lists of PLACE:STATEMENT, with | between them. A place is a name or a
 * system symbol, and the statement assembles what is there. The code ends at STOP, which a branch
 * may also go to; TAKEN is another such place, which first turns on PG0. */
typedef struct {
    const char *code, *before, *after;
    const char *indicators; /* all that are on at the end */
} Case;

Guest *case_assemble(const Case *test);
void case_check(const Guest *guest, const Case *test);
/* Also asserts that between them they hold every operation of a set of classes. */
void assert_cases(const Case *cases, size_t count, unsigned classes);

#define ASSERT_CASES(cases, classes) assert_cases(cases, COUNT(cases), classes)

/* Reads a half-word as a listing prints it, such as "107.00 60". False if there is none. */
bool take_printed(const char **text, uint32_t *half);

#endif
