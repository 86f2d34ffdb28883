/* What a set-up file or --set can change: the size of the system, and its switches. */
#ifndef CORELIFT_FRONTEND_B7700_SETTINGS_H
#define CORELIFT_FRONTEND_B7700_SETTINGS_H

#include "runtime/vm.h"

enum {
    SETTING_COUNT = 14
};

extern const Setting b7700_settings[SETTING_COUNT];

bool b7700_configure(Vm *vm, unsigned setting, uint64_t value, Error *error);

#endif
