* Slang: a small S-language, and its interpreter (docs/b1900-mil.md).
* Write a program with the macros below, within the first 65,536 bits of memory. Put its address in
* FA and GO TO SLANG. S-STOP leaves its value in X and goes to SLANG-STOPPED, which is yours.

S-LOAD  MACRO CELL
        BITS 3, 0
        BITS 4, CELL
        ENDM
S-STORE MACRO CELL
        BITS 3, 1
        BITS 4, CELL
        ENDM
S-PUSH  MACRO VALUE
        .IF (VALUE) >= 0 && (VALUE) < 32
        BITS 3, 2
        BITS 5, VALUE
        .ELSE
        BITS 6, 56 + 2
        BITS 24, VALUE
        .ENDIF
        ENDM
S-ADD   MACRO
        BITS 3, 3
        ENDM
S-LESS  MACRO
        BITS 3, 4
        ENDM
S-UNLESS MACRO TARGET
        BITS 3, 5
        BITS 16, TARGET
        ENDM
S-GOTO  MACRO TARGET
        BITS 3, 6
        BITS 16, TARGET
        ENDM
S-SUBTRACT MACRO
        BITS 6, 56 + 0
        ENDM
S-EQUAL MACRO
        BITS 6, 56 + 1
        ENDM
S-GET-BIT MACRO
        BITS 6, 56 + 3
        ENDM
S-PUT-BIT MACRO
        BITS 6, 56 + 4
        ENDM
S-CALL  MACRO TARGET
        BITS 6, 56 + 5
        BITS 16, TARGET
        ENDM
S-RETURN MACRO
        BITS 6, 56 + 6
        ENDM
S-STOP  MACRO
        BITS 6, 56 + 7
        ENDM

* A frame is 16 cells of 32 bits, and then its return address.
SLANG-FRAMES = H20000
SLANG-BITS   = H100000
SLANG-LINK   = (16 * 32)
        DEFINE SLANG-FRAME      = S1A
        DEFINE SLANG-BIT-BASE   = S2A
        DEFINE SLANG-TO-LINK    = S3A

* FA is the S-machine's program counter, T its operation, and the A-stack its stack.
SLANG
        MOVE 24 TO CP
        MOVE MAXS TO LR
        MOVE SLANG-FRAMES TO SLANG-FRAME
        MOVE SLANG-BITS TO SLANG-BIT-BASE
        MOVE SLANG-LINK TO SLANG-TO-LINK
SLANG-NEXT
        READ 24 BITS TO T
        EXTRACT 3 BITS FROM T(0) TO X
        MOVE X TO M
        JUMP FORWARD
        GO TO SLANG-LOAD
        GO TO SLANG-STORE
        GO TO SLANG-SMALL
        GO TO SLANG-ADD
        GO TO SLANG-LESS
        GO TO SLANG-UNLESS
        GO TO SLANG-GOTO
        COUNT FA UP BY 6                * The escape: three more bits
        EXTRACT 3 BITS FROM T(3) TO X
        MOVE X TO M
        JUMP FORWARD
        GO TO SLANG-SUBTRACT
        GO TO SLANG-EQUAL
        GO TO SLANG-LARGE
        GO TO SLANG-GET-BIT
        GO TO SLANG-PUT-BIT
        GO TO SLANG-CALL
        GO TO SLANG-RETURN
        MOVE TAS TO X
        GO TO SLANG-STOPPED

* Keeps the address of the next operation in L, and points FA at the cell that this one names.
SLANG-FIND-CELL MACRO
        COUNT FA UP BY 7
        MOVE FA TO L
        EXTRACT 4 BITS FROM T(3) TO T
        SHIFT T LEFT BY 5 BITS TO FA
        ADD SLANG-FRAME TO FA
        ENDM

SLANG-LOAD
        SLANG-FIND-CELL
        READ 24 BITS TO X
        MOVE X TO TAS
        MOVE L TO FA
        GO TO SLANG-NEXT
SLANG-STORE
        SLANG-FIND-CELL
        MOVE TAS TO X
        WRITE 24 BITS FROM X
        MOVE L TO FA
        GO TO SLANG-NEXT
SLANG-SMALL
        COUNT FA UP BY 8
        EXTRACT 5 BITS FROM T(3) TO X
        MOVE X TO TAS
        GO TO SLANG-NEXT
SLANG-LARGE
        READ 24 BITS TO X INC FA
        MOVE X TO TAS
        GO TO SLANG-NEXT
SLANG-ADD
        COUNT FA UP BY 3
        MOVE TAS TO Y
        MOVE TAS TO X
        MOVE SUM TO TAS
        GO TO SLANG-NEXT
SLANG-SUBTRACT
        MOVE TAS TO Y
        MOVE TAS TO X
        MOVE DIFF TO TAS
        GO TO SLANG-NEXT
SLANG-LESS
        COUNT FA UP BY 3
        MOVE TAS TO Y
        MOVE TAS TO X
        MOVE XYCN TO T
        EXTRACT 1 BIT FROM T(22) TO X
        MOVE X TO TAS
        GO TO SLANG-NEXT
SLANG-EQUAL
        MOVE TAS TO Y
        MOVE TAS TO X
        MOVE XYCN TO T
        EXTRACT 1 BIT FROM T(21) TO X
        MOVE X TO TAS
        GO TO SLANG-NEXT
SLANG-UNLESS
        COUNT FA UP BY 19
        MOVE TAS TO X
        IF X NEQ 0 GO TO SLANG-NEXT
SLANG-GOTO
        EXTRACT 16 BITS FROM T(3) TO X
        MOVE X TO FA
        GO TO SLANG-NEXT
SLANG-GET-BIT
        MOVE FA TO L
        MOVE TAS TO FA
        ADD SLANG-BIT-BASE TO FA
        READ 1 BIT TO X
        MOVE X TO TAS
        MOVE L TO FA
        GO TO SLANG-NEXT
SLANG-PUT-BIT
        MOVE FA TO L
        MOVE TAS TO X
        MOVE TAS TO FA
        ADD SLANG-BIT-BASE TO FA
        WRITE 1 BIT FROM X
        MOVE L TO FA
        GO TO SLANG-NEXT
SLANG-CALL
        COUNT FA UP BY 16
        MOVE FA TO L
        MOVE SLANG-FRAME TO FA
        ADD SLANG-TO-LINK TO FA
        WRITE 16 BITS FROM L INC FA
        MOVE FA TO SLANG-FRAME
        EXTRACT 16 BITS FROM T(6) TO X
        MOVE X TO FA
        GO TO SLANG-NEXT
SLANG-RETURN
        MOVE SLANG-FRAME TO FA
        READ 16 BITS REVERSE TO L DEC FA
        SUBTRACT SLANG-TO-LINK FROM FA
        MOVE FA TO SLANG-FRAME
        MOVE L TO FA
        GO TO SLANG-NEXT
