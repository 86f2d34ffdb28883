; ALGOL's statements, in the operators that its compiler gives them.

; variable := variable + amount
STEP    MACRO variable, amount=1
        VALC variable
        PUSH amount
        ADD
        STOD variable
        ENDM

; FOR variable := first STEP 1 WHILE variable < limit DO ... NEXT variable, loop
; `loop` names the loop; `limit` is a constant.
FOR     MACRO variable, first, limit, loop
        PUSH first
        STOD variable
loop:   VALC variable
        PUSH limit
        LESS
        BRFL loop##_done
        ENDM

NEXT    MACRO variable, loop
        STEP variable
        BRUN loop
loop##_done:
        ENDM

; The start of a call: the parameters and ENTR follow.
CALL    MACRO procedure
        MKST
        NAMC procedure
        ENDM

; Stops if the variable has the value. If not, it reaches an invalid operator.
FINISH  MACRO variable, value
        LOCAL right
        VALC variable
        PUSH value
        EQUL
        BRTR right
        NVLD
right:  STOP
        ENDM
