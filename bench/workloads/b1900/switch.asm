* An indexed branch with 256 targets, as in an interpreter of byte codes. It follows a table that
* holds 157 * I mod 256. Target K adds K to X, and the answer is X when each has been taken once.
* group: system
* expect: answer = 7F80
        MACHINE b1900
ROUNDS = 48000
CASES  = 256
        INCLUDE "common.inc"

        PREPARE
ROUND
        CLEAR X
        LIT CODES TO FA
        LIT (8 * CASES) TO FL
NEXT
        IF FL NEQ 0 GO TO +CHOOSE
        FINISH ROUND
.CHOOSE
        READ 8 BITS TO T INC FA AND DEC FL
        MOVE T TO M
        JUMP FORWARD
        REPEAT CASES, K
        GO TO TARGETS + (K * 3 * 16)
        ENDR
TARGETS
        REPEAT CASES, K
        MOVE K TO Y
        MOVE SUM TO X
        GO TO NEXT
        ENDR
CODES
        REPEAT CASES, I
        BITS 8, (157 * I % CASES)
        ENDR
