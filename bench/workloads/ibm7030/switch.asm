' A computed branch with 400 targets, taken in the order of a table that holds 157 * I mod 400.
' Target K adds K to X3, and the answer is X3 when each has been taken once.
* group: system
* expect: ANSWER = 137B8
        MACHINE ibm7030
        INCLUDE "rounds.inc"
ROUNDS  = 50000
CASES   = 400

        START
        LVI,$3,0
        LX,$1,ALL
CHOOSE  LV,$2,ORDER($1)
        B,CASE($2)
CHOSEN  CBH,$1,CHOOSE
        L(BU,18),$3
        ST,ANSWER
        FINISH

ALL     XW,0,CASES
CASE    REPEAT CASES,K
        V+I,$3,K*1.0
        B,CHOSEN
        ENDR
ORDER   REPEAT CASES,I
        VF,157*I*1.0-157*I/CASES*CASES*1.0
        ENDR
