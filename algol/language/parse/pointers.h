/* The syntax tree of XALGOL's REPLACE and SCAN.
 *
 * A NODE_REPLACE is a series of NODE_PARTs: the destination, and then each source. A NODE_SCAN has
 * one. A part has the items below, which are NULL where they are not written. Its `token` is the
 * relation of its condition, or TOKEN_WORD for IN; its `name` is WHILE, UNTIL, WORDS, DIGITS or
 * NULL. */
#ifndef CORELIFT_ALGOL_LANGUAGE_PARSE_POINTERS_H
#define CORELIFT_ALGOL_LANGUAGE_PARSE_POINTERS_H

/*   UPDATE : VALUE  FOR  COUNT_UPDATE : COUNT  WHILE relation OPERAND */
typedef enum {
    PART_UPDATE,
    PART_VALUE,
    PART_COUNT_UPDATE,
    PART_COUNT,
    PART_OPERAND
} PartItem;

#endif
