#include "frontend/b1900/opcodes.h"

const char *const b1900_op_names[OP_END - 1] = {
#define OP(name, label, code, clocks) label "-" #name,
#include "frontend/b1900/opcodes.def"
#undef OP
};

const char *const b1900_register_names[R_END] = {
#define REG(name) #name,
#include "frontend/b1900/registers.def"
#undef REG
};

bool b1900_is_defined(uint32_t micro)
{
    uint32_t nibble = get32(micro, F_NIBBLE), variant = get32(micro, F_COUNT);
    switch (op_of(micro)) {
    case OP_UNDEFINED:
        return false;
    case OP_RELATE:
        return !get(micro, F_COUNTED);
    case OP_DIAGNOSE:
        return variant <= DIAGNOSE_LOG || variant / 4 == DIAGNOSE_ADAPTER / 4;
    case OP_DISPATCH:
        return get(micro, F_DISPATCH) == DISPATCH_LOCK ||
               (get(micro, F_DISPATCH) <= DISPATCH_ABSENT && !get(micro, F_WHEN_FREE));
    case OP_CASSETTE:
        return nibble <= CASSETTE_STOP_UNEQUAL;
    case OP_BIAS:
        return get(micro, F_BIAS) != BIAS_UNDEFINED;
    case OP_CARRY:
        return __builtin_popcount(nibble) == 1;
    case OP_CACHE:
        return get(micro, F_CACHE) == CACHE_WRITE ||
               (get(micro, F_CACHE) <= CACHE_READ_KEY && !get(micro, F_CACHED));
    default:
        return true;
    }
}
