' System calls. A program branches to the protected supervisor, which turns on IF and interrupts.
' The supervisor saves the accumulator and the indicators, does the service that X2 names, puts them
' back and returns. The services add 1, 2, 3 or 4 to the answer, and each is called 250 times.
* group: system
* expect: ANSWER = 9C4
        MACHINE ibm7030
        INCLUDE "rounds.inc"
ROUNDS  = 7500
CALLS   = 250

BEGIN   LVI,$1,TABLE
        SVA,$1,$IA
        LVI,$1,SYSTEM
        SVA,$1,$LB
        LVI,$1,USER
        SVA,$1,$UB
        CM1111(BU,1),12.21  ' IF
        BE,USER

        CNOP
SYSTEM  SX,$1,SAVED+4.0
        TI,4,$L,SAVED
        B,SERVICE($2)
SERVICE REPEAT 4,I
        LI(BU,8),I+1
        B,COUNT; NOP
        ENDR
COUNT   M+(BU,64),ANSWER
        TI,4,SAVED,$L
        LX,$1,SAVED+4.0
RESUME  BE,0
        CNOP
TABLE   REPEAT 21
        BD,$; NOP
        ENDR
        SIC,RESUME; BD,SYSTEM
SAVED   DR(U),5

USER    START
        Z,ANSWER
        LCI,$1,CALLS
AGAIN   REPEAT 4,I
        LVI,$2,I*2.0
        B,SYSTEM
        +(BU,64),LEFT
        ENDR
        CB,$1,AGAIN
        FINISH
        END,BEGIN
