/* A field of a guest word, for interpreters and lifters alike. Each machine makes them from its
 * manual's bit numbers. */
#ifndef CORELIFT_FRONTEND_FIELD_H
#define CORELIFT_FRONTEND_FIELD_H

#include "ir/idioms.h"

typedef struct {
    unsigned shift, width; /* its lowest bit is `shift` places from the right; under 64 wide */
} Field;

#define LENGTH(array)       (sizeof(array) / sizeof((array)[0]))
#define UNLIKELY(condition) __builtin_expect(!!(condition), 0)

static inline uint64_t ones(unsigned count)
{
    return (UINT64_C(1) << count) - 1;
}

static inline uint64_t mask_of(Field field)
{
    return ones(field.width) << field.shift;
}

static inline uint64_t get(uint64_t word, Field field)
{
    return word >> field.shift & ones(field.width);
}

/* For fields of at most 32 bits. */
static inline uint32_t get32(uint64_t word, Field field)
{
    return (uint32_t)get(word, field);
}

/* A word that is zero but for the field. */
static inline uint64_t placed(Field field, uint64_t value)
{
    return (value & ones(field.width)) << field.shift;
}

static inline uint64_t with(uint64_t word, Field field, uint64_t value)
{
    return (word & ~mask_of(field)) | placed(field, value);
}

static inline Value ir_field(Ir *ir, Value word, Field field)
{
    return ir_extract(ir, word, field.shift, field.width);
}

static inline Value ir_placed(Ir *ir, Field field, Value value)
{
    return ir_shli(ir, ir_andi(ir, value, ones(field.width)), field.shift);
}

static inline Value ir_with(Ir *ir, Value word, Field field, Value value)
{
    return ir_insert(ir, word, field.shift, field.width, value);
}

/* 1 if the field is not zero. */
static inline Value ir_any(Ir *ir, Value word, Field field)
{
    return ir_nei(ir, ir_andi(ir, word, mask_of(field)), 0);
}

#endif
