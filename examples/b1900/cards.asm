* Reads cards with two numbers on each, and prints the sum of each pair.
        MACHINE b1900
        INCLUDE "basics.inc"

AGAIN
        CALL READ-CARD
        IF X EQL 0 GO TO DONE
        PUT-TEXT "THE SUM IS "
        CALL READ-NUMBER
        MOVE X TO S1A
        CALL READ-NUMBER
        MOVE S1A TO Y
        MOVE SUM TO X
        CALL PRINT-NUMBER
        GO TO AGAIN
DONE
        HALT
