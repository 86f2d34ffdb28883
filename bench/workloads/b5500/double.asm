; Double precision: sums 1 / (k * k) for k from 1 to 1000, with alternating signs. The answer is
; 10^11 times the sum, rounded; exact fractions give 82246653392.41.
; expect: answer = 1144622052720
        MACHINE b5500
        INCLUDE "algol.inc"
ROUNDS  = 8000
TERMS   = 1000

        VAR  answer, round, k, high, low

main:   FOR  round, 0, ROUNDS, each_round
        LITC 0
        SND  high
        STD  low
        FOR  k, 0, TERMS, each_term
        LITC 0                  ; sum := 1 / (TERMS - k)^2 - sum
        LITC 1
        LITC 0
        LITC TERMS
        OPDC k
        SUB
        LITC 0
        LITC TERMS
        OPDC k
        SUB
        DLM
        DLD
        OPDC low
        OPDC high
        DLS
        STD  high
        STD  low
        NEXT k, each_term
        OPDC low
        OPDC high
        LITC 0
        PUSH 100000000000
        DLM
        ISD  answer
        DEL
        NEXT round, each_round
        FINISH answer, 82246653392
