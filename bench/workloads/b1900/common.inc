* What the workloads share.
        DEFINE ROUNDS-LEFT = S15B

PREPARE MACRO
        MOVE 24 TO CP
        MOVE MAXS TO LR
        LIT ROUNDS TO ROUNDS-LEFT
        ENDM

* Fills words with the top bits of x, where x becomes 5x + H3779B1 each time.
FILL    MACRO FIRST, LENGTH
        LIT FIRST TO FA
        LIT (16 * LENGTH - 1) TO FL
        CLEAR T
.FILL-WORD
        SHIFT T LEFT BY 2 BITS TO X
        MOVE T TO Y
        MOVE SUM TO X
        LIT H3779B1 TO Y
        MOVE SUM TO T
        EXTRACT 16 BITS FROM T(0) TO X
        WRITE 16 BITS FROM X INC FA AND DEC FL
        IF FL NEQ 0 GO TO -FILL-WORD
        ENDM

* Ends a round whose answer is in X.
FINISH  MACRO AGAIN
        MOVE 24 TO CP
        LIT ANSWER TO FA
        WRITE 16 BITS FROM X
        MOVE ROUNDS-LEFT TO X
        MOVE 1 TO Y
        MOVE DIFF TO ROUNDS-LEFT
        IF X NEQ Y GO TO AGAIN
        HALT
ANSWER
        WORD 0
        ENDM
