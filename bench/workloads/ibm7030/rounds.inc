' What the workloads share. START begins the first of ROUNDS rounds, and FINISH ends one.
START   MACRO
        LI(BU,24),ROUNDS
        ST,LEFT
ROUND
        ENDM

FINISH  MACRO
        M-1,LEFT
        BRGZ,ROUND
        BEW,$
        CNOP
LEFT    DD(BU,64),0
ANSWER  DD(BU,64),0
UNITS   DD(U),0                 ' zero, with an exponent of 48
        ENDM

' Makes the whole part of the floating accumulator the answer.
WHOLE   MACRO
        +(U),UNITS
        ST(BU,48),ANSWER+.16,68
        ENDM
