/* The error correction code (CE, section 7.5). A word's eight check bits are, from the left, C0,
 * C1, C2, C4, C8, C16, C32 and the total parity CT. */
#ifndef CORELIFT_FRONTEND_IBM7030_EXEC_ECC_H
#define CORELIFT_FRONTEND_IBM7030_EXEC_ECC_H

#include <stdbool.h>
#include <stdint.h>

uint8_t ibm7030_check_bits(uint64_t word);
/* Corrects a word that came with these check bits. False if the error is not a single one. */
bool ibm7030_correct(uint64_t *word, uint8_t checks);

#endif
