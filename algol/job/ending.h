/* How a job ended, in words: the cause of a fault, and where in the program it happened. */
#ifndef CORELIFT_ALGOL_JOB_ENDING_H
#define CORELIFT_ALGOL_JOB_ENDING_H

#include "algol/target.h"

/* Adds the message of a row of faults.def, with its detail. */
void ending_write_cause(const CodeMap *map, JobEnd end, Buffer *text);
/* Adds "FILE:LINE: " for the program's innermost activation, if there is one, and then the cause.
 * If the job did not end itself, that is the machine's own message. */
void ending_write_summary(const Target *target, const CodeMap *map, const Vm *vm, Buffer *text);
/* Adds the same, then that line of source and a short backtrace. The last line has no end. */
void ending_write_fault(const Target *target, const CodeMap *map, const Vm *vm, Buffer *text);

#endif
