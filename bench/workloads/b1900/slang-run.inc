* Runs the Slang program that starts at PROGRAM, and keeps its value as the answer.
        LIT PROGRAM TO FA
        INCLUDE "slang.inc"
SLANG-STOPPED
        LIT ANSWER TO FA
        WRITE 16 BITS FROM X
        HALT
ANSWER
        WORD 0

* Adds a constant to a cell.
S-STEP  MACRO CELL, BY
        S-LOAD CELL
        S-PUSH BY
        S-ADD
        S-STORE CELL
        ENDM

S-UNLESS-BELOW MACRO CELL, BOUND, TARGET
        S-LOAD CELL
        S-PUSH BOUND
        S-LESS
        S-UNLESS TARGET
        ENDM
