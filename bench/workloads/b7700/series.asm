; A series in double precision: e is the sum of 1/n!, which is 2.71828182845 90452353602... The
; answer is the ten digits from its 12th decimal place on, far beyond a single's reach.
; twin: software floating point
; expect: answer = 21B2356A0
        MACHINE b7700
        INCLUDE "algol.inc"
ROUNDS  = 1300000
        VAR  answer, round, n
        DOUBLE term, sum

main:   FOR  round, 0, ROUNDS, each_round
        ONE
        STON term
        STOD sum
        FOR  n, 1, 25, terms
        VALC term
        VALC n
        DIVD
        STON term
        VALC sum
        ADD
        STOD sum
        NEXT n, terms
        NEXT round, each_round

        VALC sum
        PUSH 100000000000
        MULT
        DUPL
        NTIA
        SUBT
        PUSH 10000000000
        MULT
        NTIA
        STOD answer
        FINISH answer, 9045235360
