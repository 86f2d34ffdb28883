/* The report of a fault in Corelift itself. Signal handlers belong to the process, so this is for
 * programs to call, never the library. */
#ifndef CORELIFT_RUNTIME_CRASH_H
#define CORELIFT_RUNTIME_CRASH_H

#include "runtime/vm.h"

enum {
    EXIT_INTERNAL = 70
};

/* From now on a fatal signal prints a host backtrace, through translated frames, where the guest
 * was and its registers, and exits with EXIT_INTERNAL. `vm` may be NULL; call again when it
 * changes. */
void crash_report_install(const Vm *vm);

#endif
