* Adds up the squares of 1 to N.
        MACHINE b1900
N = 10
        DEFINE I = S1A                  * Two words of the scratchpad
        DEFINE SO-FAR = S2A

        MOVE 24 TO CP                   * Binary arithmetic, 24 bits wide
        MOVE MAXS TO LR                 * All of memory may be written
        LIT N TO I
AGAIN
        CALL SQUARE
        MOVE I TO X
        MOVE 1 TO Y
        MOVE DIFF TO I
        IF X NEQ Y GO TO AGAIN
        LIT TOTAL TO FA                 * An address is of a bit
        MOVE SO-FAR TO X
        WRITE 16 BITS FROM X
        HALT

* Adds I to SO-FAR, I times.
SQUARE
        MOVE SO-FAR TO X
        MOVE I TO Y
        MOVE Y TO FL
MORE
        MOVE SUM TO X
        COUNT FL DOWN BY 1
        IF FL NEQ 0 GO TO MORE
        MOVE X TO SO-FAR
        EXIT

TOTAL
        WORD 0
