* Cards, lines, numbers and faults. INCLUDE this before the program.
* `corelift explain -m b1900 READ-CARD` describes the routines. Names that start with LIB- are its own.
LIB-COLUMNS = 120
        DEFINE LIB-COLUMN = S15A        * The address of the card's next character
        DEFINE LIB-PLACE = S15B         * The address of the line's next character
        DEFINE LIB-NUMBER = S14A
        DEFINE LIB-BEFORE = S14B        * The character before a number
        DEFINE LIB-FROM = S13A          * The address of text that is being copied
        DEFINE LIB-END = S13B

        MOVE 24 TO CP
        MOVE MAXS TO LR
        LIT LIB-CARD-END TO LIB-COLUMN
        LIT LIB-LINE TO LIB-PLACE
        GO TO LIB-MAIN

        INCLUDE "io.inc"

PUT-TEXT MACRO WHAT
        LOCAL LIB-FIRST, LIB-LAST, LIB-AFTER
        LIT LIB-FIRST TO LIB-FROM
        LIT LIB-LAST TO LIB-END
        CALL LIB-PUT-STRING
        GO TO LIB-AFTER
LIB-FIRST
        TEXT WHAT
LIB-LAST
        BITS 8, 0
        ALIGN
LIB-AFTER
        ENDM

* Adds the character in T to the line, if there is room.
LIB-PUT
        MOVE LIB-PLACE TO X
        LIT LIB-LINE-END TO Y
        IF X EQL Y GO TO +FULL
        MOVE X TO FA
        WRITE 8 BITS FROM T INC FA
        MOVE FA TO LIB-PLACE
.FULL
        EXIT

* Adds the characters from LIB-FROM up to LIB-END.
LIB-PUT-STRING
        MOVE LIB-FROM TO X
        MOVE LIB-END TO Y
        IF X EQL Y THEN
        EXIT
        MOVE X TO FA
        READ 8 BITS TO T INC FA
        MOVE FA TO LIB-FROM
        CALL LIB-PUT
        GO TO LIB-PUT-STRING

* The function box converts to decimal: the number's bits are shifted out of T, and each doubles a
* decimal sum. Six digits fill a register, so LIB-END takes the millions.
PUT-NUMBER
        MOVE X TO LIB-NUMBER
        IF MSBX FALSE GO TO +POSITIVE
        MOVE X TO Y
        CLEAR X
        MOVE DIFF TO LIB-NUMBER
        MOVE "-" TO T
        CALL LIB-PUT
.POSITIVE
        MOVE LIB-NUMBER TO T
        CLEAR X L
        MOVE 24 TO FL
.BIT
        MOVE H38 TO CP                  * Decimal, 24 bits, and no carry
        MOVE X TO Y
        IF T(0) THEN
        CARRY 1
        MOVE SUM TO TAS
        CARRY SUM
        MOVE L TO X
        MOVE L TO Y
        MOVE SUM TO L
        MOVE TAS TO X
        SHIFT T LEFT BY 1 BITS TO T
        COUNT FL DOWN BY 1
        IF FL NEQ 0 GO TO -BIT
        MOVE 24 TO CP
        LIT LIB-DIGITS TO FA
        WRITE 4 BITS FROM L INC FA
        WRITE 24 BITS FROM X
        LIT LIB-DIGITS TO FA
        MOVE 28 TO FL
.ZERO                                   * Pass over the zeros that lead, but for the last digit
        READ 4 BITS TO T INC FA AND DEC FL
        IF TF NEQ 0 GO TO +DIGIT
        IF FL NEQ 0 GO TO -ZERO
.DIGIT
        SET TE TO 15
        MOVE FA TO LIB-FROM
        CALL LIB-PUT
        IF FL EQL 0 THEN
        EXIT
        MOVE LIB-FROM TO FA
        READ 4 BITS TO T INC FA AND DEC FL
        GO TO -DIGIT

PRINT-CARD
        LIT LIB-CARD TO LIB-FROM
        LIT LIB-CARD-END TO LIB-END
        CALL LIB-PUT-STRING
        GO TO PRINT-LINE

PRINT-NUMBER
        CALL PUT-NUMBER
PRINT-LINE
        MOVE LIB-PLACE TO X
        LIT LIB-LINE TO Y
        MOVE DIFF TO FL
        MOVE Y TO FA
        MOVE Y TO LIB-PLACE
        SET CA TO IO-PRINTER
        MOVE 1 TO Y
        GO TO IO-WRITE

READ-CARD
        LIT LIB-CARD TO FA
        MOVE FA TO LIB-COLUMN
        LIT (80 * 8) TO FL
        MOVE " " TO X
.BLANK
        WRITE 8 BITS FROM X INC FA AND DEC FL
        IF FL NEQ 0 GO TO -BLANK
        LIT LIB-CARD TO FA
        SET CA TO IO-READER
        CALL IO-READ
        CLEAR X
        IF T(2) FALSE THEN              * The result's "not ready"
        MOVE 1 TO X
        EXIT

* L says whether a digit has been met.
READ-NUMBER
        CLEAR L
        MOVE L TO LIB-NUMBER
        MOVE L TO LIB-BEFORE
.NEXT
        MOVE LIB-COLUMN TO X
        LIT LIB-CARD-END TO Y
        IF X EQL Y GO TO +DONE
        MOVE X TO FA
        READ 8 BITS TO T INC FA
        IF TE NEQ 15 GO TO +OTHER
        MOVE LIB-NUMBER TO X            * Ten times the number is twice five times it
        MOVE X TO Y
        SHIFT X LEFT BY 2 BITS
        MOVE SUM TO X
        SHIFT X LEFT BY 1 BITS
        MOVE TF TO Y
        MOVE SUM TO LIB-NUMBER
        SET LF TO 1
        GO TO +ADVANCE
.OTHER
        IF LF NEQ 0 GO TO +DONE
        MOVE T TO LIB-BEFORE
.ADVANCE
        MOVE FA TO LIB-COLUMN
        GO TO -NEXT
.DONE
        MOVE LIB-BEFORE TO X
        MOVE "-" TO Y
        IF X EQL Y GO TO +MINUS
        MOVE LIB-NUMBER TO X
        EXIT
.MINUS
        CLEAR X
        MOVE LIB-NUMBER TO Y
        MOVE DIFF TO X
        EXIT

* Any line that is under way is printed first.
REPORT-FAULT
        MOVE X TO LIB-NUMBER
        MOVE LIB-PLACE TO X
        LIT LIB-LINE TO Y
        IF X NEQ Y THEN
        CALL PRINT-LINE
        PUT-TEXT "FAULT "
        MOVE LIB-NUMBER TO X
        CALL PRINT-NUMBER
        HALT

LIB-DIGITS
        RESERVE 2
LIB-CARD
        RESERVE 40
LIB-CARD-END
LIB-LINE
        RESERVE LIB-COLUMNS / 2
LIB-LINE-END
LIB-MAIN
