* Moves 64 bit strings of different lengths between unaligned addresses. Each copy is compared with
* its source, and again with its last bit turned over. The answer is a checksum of the outcomes.
* expect: answer = 6689
        MACHINE b1900
ROUNDS = 12000
SOURCE = H10000
COPY   = SOURCE + 4096
        INCLUDE "common.inc"
        DEFINE OTHER  = S1
        DEFINE FROM-AT = S2A
        DEFINE INTO-AT = S3A
        DEFINE LENGTH = S4B
        DEFINE TOTAL  = S5B

ADVANCE MACRO WHAT, BY
        MOVE WHAT TO X
        MOVE BY TO Y
        MOVE SUM TO WHAT
        ENDM

        PREPARE
        FILL SOURCE, 256
ROUND
        LIT SOURCE + 5 TO FROM-AT
        LIT COPY + 3 TO INTO-AT
        LIT 500 TO LENGTH
        CLEAR TOTAL
CASE
        CALL POINT
MOVE-BITS
        BIAS BY F TEST
        GO TO MOVED
        READ TO X INC FA AND DEC FL
        XCH OTHER F OTHER
        WRITE FROM X INC FA
        XCH OTHER F OTHER
        GO TO MOVE-BITS
MOVED
        CALL COMPARE
        MOVE S1A TO FA
        READ 1 BIT REVERSE TO X
        MOVE CMPX TO X
        WRITE 1 BIT REVERSE FROM X
        CALL COMPARE
        ADVANCE FROM-AT, 13
        ADVANCE INTO-AT, 7
        ADVANCE LENGTH, 37
        LIT (500 + 63 * 37) TO Y
        IF X NEQ Y GO TO CASE
        MOVE TOTAL TO X
        FINISH ROUND

* F describes the source, and the other pair the copy.
POINT
        MOVE INTO-AT TO FA
        MOVE LENGTH TO FB
        STORE F INTO OTHER
        MOVE FROM-AT TO FA
        EXIT

* The total becomes three times itself, plus 1 for greater, 2 for less or 4 for equal.
COMPARE
        CALL POINT
.STEP
        BIAS BY F TEST
        GO TO +DONE
        READ TO X INC FA AND DEC FL
        XCH OTHER F OTHER
        READ TO Y INC FA
        XCH OTHER F OTHER
        IF X EQL Y GO TO -STEP
.DONE
        MOVE XYCN TO T
        MOVE 24 TO CP
        EXTRACT 3 BITS FROM T(21) TO X
        MOVE TOTAL TO Y
        MOVE SUM TO X
        MOVE SUM TO X
        MOVE SUM TO TOTAL
        EXIT
