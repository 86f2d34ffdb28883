* Five overlays of micros take turns in two areas, so that each comes back both at the same address
* and at another. Each is copied in, and the cache is cleared. Loop I of overlay K adds K + I to X,
* 60 times. The answer is the low 16 bits of X when each overlay has run in each area.
* group: system
* expect: answer = F760
        MACHINE b1900
ROUNDS = 2200
PARTS  = 5
LOOPS  = 24
SIZE   = (16 * (5 * LOOPS + 1))
        INCLUDE "common.inc"
        DEFINE INTO  = S1
        DEFINE TOTAL = S2B

        PREPARE
ROUND
        CLEAR TOTAL
        REPEAT (2 * PARTS), TURN
        LIT AREAS + (TURN % 2 * SIZE) TO L
        LIT STORE + (TURN % PARTS * SIZE) TO FA
        CALL RUN
        MOVE X TO TOTAL
        ENDR
        FINISH ROUND

* Copies the overlay at FA to L, and goes there.
RUN
        MOVE L TO S1A
        LIT SIZE TO FL
.WORD
        READ 16 BITS TO X INC FA AND DEC FL
        XCH INTO F INTO
        WRITE 16 BITS FROM X INC FA
        XCH INTO F INTO
        IF FL NEQ 0 GO TO -WORD
        CLEAR CACHE
        MOVE TOTAL TO X
        MOVE L TO A

STORE
        REPEAT PARTS, K
        REPEAT LOOPS, I
        MOVE (K + I) TO Y
        MOVE 60 TO FL
.AGAIN
        MOVE SUM TO X
        COUNT FL DOWN BY 1
        IF FL NEQ 0 GO TO -AGAIN
        ENDR
        EXIT
        ENDR
AREAS
        RESERVE (2 * SIZE / 16)
