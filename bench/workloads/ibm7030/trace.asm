' A monitor steps through a program of 64 instructions with EXIC, and after each one runs with EX an
' instruction of its own that counts it. The program adds up 1 to 32 in X3, and again in the
' accumulator. The answer is the two sums and the count.
* group: system
* expect: ANSWER = 460
        MACHINE ibm7030
        INCLUDE "rounds.inc"
ROUNDS  = 500000
PAIRS   = 32

        START
        LX,$1,FIRST
        SX,$1,COUNTER
        LVI,$3,0
        LI(BU,8),0
STEP    EXIC,COUNTER
        EX,HOOK
        CB,$1,STEP
        +(BU,18),$3
        ST,ANSWER
        FINISH

FIRST   XW,PROGRAM,2*PAIRS
COUNTER XW,0
HOOK    V+I,$3,1.0
PROGRAM REPEAT PAIRS,I
        V+I,$3,I*1.0+1.0
        +I(BU,8),I+1
        ENDR
