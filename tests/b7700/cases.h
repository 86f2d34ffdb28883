/* The operators' cases: a few lines of assembly each, run under every engine on the data of
 * fixture.c. The expected values are worked from the Reference Manual, chapter III. */
#ifndef CORELIFT_TESTS_B7700_CASES_H
#define CORELIFT_TESTS_B7700_CASES_H

#include "frontend/b7700/b7700.h"
#include "tests/support/guest.h"

/* `code` has a semicolon between lines. It is run once for each of `operators`, with that for `$`.
 *
 * `expected` is the stack from the bottom, or `*` for any; and then any of:
 *   @PLACE word...   memory, from a variable or a hexadecimal address
 *   !P1 [P2]         the interrupt, whose return word names the operator; with ^, the next one;
 * with
 *                    ~, any
 * A word is a decimal integer, TAG:HEX (dots are ignored), 'SIX_CH in EBCDIC, or ? for any. Dn is
 * the two words of a double integer. */
typedef struct {
    const char *operators, *code, *expected;
} Case;

/* Each ends with a case of NULLs. */
extern const Case data_cases[], reference_cases[], string_cases[], edit_cases[], vector_cases[],
    control_cases[];

/* P1, from table III-2-1. */
#define LOOPS            " !2000001"
#define INVALID_ADDRESS  " !2000008"
#define STACK_UNDERFLOW  " !2000010"
#define INVALID_WORD     " !2000020"
#define PROTECTED        " !1000001"
#define INVALID          " !1000002"
#define DIVIDE_BY_ZERO   " !1000004"
#define OVERFLOWS        " !1000008"
#define UNDERFLOWS       " !1000010"
#define INVALID_INDEX    " !1000020"
#define INTEGER_OVERFLOW " !1000040"
#define ABSENT           " !1000100"
#define WANTED           " !400001000100" /* with the RT bit; the case then sets presence_chart */
#define SEQUENCE_ERROR   " !1000200"
#define SEGMENTED_ARRAY  " !1000400"
#define PRIVILEGED       " !1000800"
#define STACK_OVERFLOW   " ^400002"
#define TIMER            " ^400001"

#define UNMASK "REGISTER 42, 0x7FFFFFFFFFF;"

/* Assembles lines after the fixture's declarations, and before a STOP. Unless they declare a
 * HANDLER, there is one that stops. */
Guest *fixture_open(const char *code);
typedef char Name[8];
/* Takes the next of a case's operators. False if there is none. */
bool take_name(const char **text, Name name);
/* The same as fixture_open(), for one of a case's operators. `preface` goes before its code. */
Guest *case_open(const Case *test, const char *name, const char *preface);
/* Compares a guest that has run with what the case expects, and prints any difference. */
bool case_agrees(const Guest *guest, Stop stop, const Case *test, const char *name);
/* Stores words that are written as in an expectation: @PLACE word... */
void fixture_put(Guest *guest, const char *words);
/* Compares a stopped guest with an expectation, and says what differs; NULL if nothing does. */
const char *fixture_difference(const Guest *guest, const char *name, const char *expected);
/* Each runs to the stop and checks it. An interrupt's return word may name any operator. */
void assert_outcome(const char *code, const char *expected);
void assert_stopped_with(Guest *guest, const char *expected);

#endif
