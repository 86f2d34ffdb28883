; Recursive Fibonacci: procedure entry and return. fib(22) is 17711.
; expect: answer = 452F
        MACHINE b7700
        INCLUDE "algol.inc"
ROUNDS  = 1800
        VAR  answer, round

main:   FOR  round, 0, ROUNDS, each_round
        CALL fib
        PUSH 22
        ENTR
        STOD answer
        NEXT round, each_round
        FINISH answer, 17711

; INTEGER PROCEDURE FIB(N); VALUE N; FIB := IF N < 2 THEN N ELSE FIB(N-1) + FIB(N-2)
        PROC fib, n
        VALC n
        PUSH 2
        LESS
        BRFL recur
        VALC n
        RETN
recur:  CALL fib
        VALC n
        ONE
        SUBT
        ENTR
        CALL fib
        VALC n
        PUSH 2
        SUBT
        ENTR
        ADD
        RETN
        ENDP
