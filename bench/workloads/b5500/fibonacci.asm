; Recursive Fibonacci: procedure entry and return. fib(22) is 17711.
; expect: answer = 42457
        MACHINE b5500
        INCLUDE "algol.inc"
ROUNDS  = 800

        VAR  answer, round

main:   FOR  round, 0, ROUNDS, each_round
        MKS
        LITC 22
        OPDC fib
        ISD  answer
        NEXT round, each_round
        FINISH answer, 17711

; INTEGER PROCEDURE FIB(N); VALUE N; FIB := IF N < 2 THEN N ELSE FIB(N-1) + FIB(N-2)
        PROC fib, n
        OPDC n
        LITC 2
        LSS
        UNLESS recur
        OPDC n
        RTN
recur:  MKS
        OPDC n
        LITC 1
        SUB
        OPDC fib
        MKS
        OPDC n
        LITC 2
        SUB
        OPDC fib
        ADD
        RTN
        ENDP
