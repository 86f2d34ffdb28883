/* The same job as on the B5500. */
#include "bench/native/b5500/jensen.c"
