/* The peripheral processors of the CDC 6000 series (docs/cdc-pp.md). */
#ifndef CORELIFT_FRONTEND_CDC_PP_CDC_PP_H
#define CORELIFT_FRONTEND_CDC_PP_CDC_PP_H

#include "frontend/program.h"

extern const Machine cdc_pp_machine;

/* Makes a tape image that the standard panel loads, and that then starts the program. */
bool cdc_pp_deadstart_tape(const Program *program, Buffer *image, Error *error);

#endif
