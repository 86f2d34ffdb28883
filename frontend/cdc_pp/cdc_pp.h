/* The peripheral processors of the CDC 6000 series (docs/cdc-pp.md). */
#ifndef CORELIFT_FRONTEND_CDC_PP_CDC_PP_H
#define CORELIFT_FRONTEND_CDC_PP_CDC_PP_H

#include "runtime/machine.h"

extern const Machine cdc_pp_machine;
extern const struct Reference cdc_pp_reference;

void cdc_pp_describe(unsigned space, uint64_t word, Buffer *text);

#endif
