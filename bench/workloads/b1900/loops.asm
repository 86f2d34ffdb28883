* Much code: 2,500 short loops, one after another, which are four times too many for the cache. Loop
* I adds I mod 200 to X, 2 + I mod 5 times. The answer is the low 16 bits of X.
* group: system
* expect: answer = F420
        MACHINE b1900
ROUNDS = 2800
LOOPS  = 2500
        INCLUDE "common.inc"

        PREPARE
ROUND
        CLEAR X
        REPEAT LOOPS, I
        MOVE (I % 200) TO Y
        MOVE (2 + I % 5) TO FL
.AGAIN
        MOVE SUM TO X
        COUNT FL DOWN BY 1
        IF FL NEQ 0 GO TO -AGAIN
        ENDR
        FINISH BACK
BACK
        LIT ROUND TO T
        MOVE T TO A
