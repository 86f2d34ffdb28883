; ALGOL's statements, in the syllables that its compiler gives them.

; variable := variable + amount, for an integer
STEP    MACRO variable, amount=1
        OPDC variable
        PUSH amount
        ADD
        ISD  variable
        ENDM

; FOR variable := first STEP 1 WHILE variable < limit DO ... NEXT variable, loop
; `loop` names the loop; `limit` is a constant.
FOR     MACRO variable, first, limit, loop
        PUSH first
        ISD  variable
loop:   OPDC variable
        PUSH limit
        LSS
        UNLESS loop##_done
        ENDM

NEXT    MACRO variable, loop
        STEP variable
        GOTO loop
loop##_done:
        ENDM

; Push matrix[row, column], or its descriptor.
ELEMENT MACRO matrix, row, column, call=COC
        OPDC row
        DESC matrix
        LOD
        OPDC column
        call
        ENDM

; Halts if the variable has the value. If not, it reaches a test syllable, which is a fault.
FINISH  MACRO variable, value
        LOCAL wrong
        OPDC variable
        PUSH value
        EQL
        UNLESS wrong
        HALT
wrong:  IFT
        ENDM
