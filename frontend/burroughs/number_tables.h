/* The fields of a number, and the tables that do in one load what would take several operations.
 * This is for the files of this folder alone, as each machine has its own names for the fields. */
#ifndef CORELIFT_FRONTEND_BURROUGHS_NUMBER_TABLES_H
#define CORELIFT_FRONTEND_BURROUGHS_NUMBER_TABLES_H

#include "frontend/burroughs/lift_number.h"

#define SIGN          ((Field){46, 1})
#define EXPONENT_SIGN ((Field){45, 1})
#define EXPONENT      ((Field){39, 6})
#define MANTISSA      ((Field){0, 39})
#define SCALE_BITS    (UINT64_C(0177) << 39) /* the exponent and its sign */
#define INTEGER_LIMIT (UINT64_C(1) << 39)

enum {
    HIGHEST_POWER = INTEGER_POWER + 3 * 63,
    UNUSUAL_POWER = 2047, /* so high that any result made from it is out of range */
    ENDLESS_ROOM = 4095,
    MANTISSA_SPARE = 64 - 39, /* the bits of a value that lie above a mantissa */
};

enum {
    TABLE_POWER,
    TABLE_ADDEND_POWER,
    TABLE_ROOM,
    TABLE_FACTOR_SHIFT,
    TABLE_SUM_ROOM,
    TABLE_SCALE,
    TABLE_BITS_AFTER_CHARACTER
};

/* Does as burroughs_unpack() does, with a choice of table for the power. */
NumberParts burroughs_unpack_by(Ir *ir, unsigned table, Value word);

#endif
