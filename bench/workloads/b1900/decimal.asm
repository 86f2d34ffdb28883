* Decimal arithmetic on fields of 212 digits: up the Fibonacci numbers to the 1,000th by adding, and
* back to the 500th by subtracting. The answer is the exclusive or of its groups of four digits.
* expect: answer = BA5E
        MACHINE b1900
ROUNDS = 2000
LENGTH = (212 * 4)
FIRST  = H10000 + LENGTH                * Each is the address just past a number's last digit
SECOND = FIRST + LENGTH
        INCLUDE "common.inc"
        DEFINE ONE   = S1
        DEFINE STEPS = S2B

* A routine that combines the number which ends at X into the one which ends at Y.
COMBINE MACRO RESULT, OVERFLOW
        MOVE X TO S1A
        MOVE Y TO FA
        LIT H400000 + LENGTH TO FB      * Its unit is the digit
        CARRY 0
.DIGITS
        BIAS BY F TEST
        EXIT
        READ REVERSE TO X
        XCH ONE F ONE
        READ REVERSE TO Y DEC FA
        XCH ONE F ONE
        MOVE RESULT TO T
        CARRY OVERFLOW
        WRITE REVERSE FROM T DEC FA AND DEC FL
        GO TO -DIGITS
        ENDM

APPLY   MACRO ROUTINE, FROM, INTO
        LIT FROM TO X
        LIT INTO TO Y
        CALL ROUTINE
        ENDM

LOOP    MACRO AGAIN
        MOVE STEPS TO FL
        COUNT FL DOWN BY 1
        MOVE FL TO STEPS
        IF FL NEQ 0 GO TO AGAIN
        ENDM

        PREPARE
ROUND
        APPLY TAKE, FIRST, FIRST
        APPLY TAKE, SECOND, SECOND
        LIT SECOND TO FA
        MOVE 1 TO X
        WRITE 4 BITS REVERSE FROM X
        LIT 500 TO STEPS
UP
        APPLY GIVE, SECOND, FIRST
        APPLY GIVE, FIRST, SECOND
        LOOP UP
        LIT 250 TO STEPS
DOWN
        APPLY TAKE, FIRST, SECOND
        APPLY TAKE, SECOND, FIRST
        LOOP DOWN

        MOVE 24 TO CP
        LIT FIRST TO FA
        LIT LENGTH TO FL
        CLEAR X
.GROUP
        READ 16 BITS REVERSE TO Y DEC FA AND DEC FL
        MOVE XEOY TO X
        IF FL NEQ 0 GO TO -GROUP
        FINISH ROUND

GIVE
        COMBINE SUM, SUM
TAKE
        COMBINE DIFF, DIFFERENCE
