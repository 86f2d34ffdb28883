; Much code: LOOPS small loops, each with constants of its own, which go round a few times apiece.
; Loop n adds n % 97 + 1 to a total 5 + n % 11 times.
; group: system
; expect: answer = 7341777
        MACHINE b5500
        INCLUDE "algol.inc"
ROUNDS  = 140
LOOPS   = 4000

        VAR  answer, round, k

sum     SET 0
        REPEAT LOOPS, n
sum     SET sum + (n % 97 + 1) * (5 + n % 11)
        ENDR
total   = sum

LOOP    MACRO n
        LOCAL again
        FOR  k, 0, 5 + n % 11, again
        STEP answer, n % 97 + 1
        NEXT k, again
        ENDM

main:   FOR  round, 0, ROUNDS, each_round
        LITC 0
        ISD  answer
        MKS
        OPDC body
        NEXT round, each_round
        FINISH answer, total

        PROC body
        REPEAT LOOPS, n
        LOOP n
        ENDR
        XIT
        ENDP
