; Multiplies two real matrices, with each inner product in vector mode.
; expect: answer = BE6E000
        MACHINE b7700
        INCLUDE "algol.inc"
ROUNDS  = 750
        INCLUDE "matrices.inc"

        FOR  round, 0, ROUNDS, each_round
        ZERO
        STOD total
        FOR  i, 0, N, rows
        FOR  j, 0, N, columns
        PUSH 0, N, 1, 0         ; the sum so far; the increments of B, A and C
        VALC j
        INDX b
        VALC i
        PUSH N
        MULT
        INDX a
        PUSH N
        LOAD c
        BSET 44                 ; a length is passed
        VMOS
        LDAI
        LDBI
        MULT
        ADD
        ALIGN
        STOD sum
        KEEP
        NEXT j, columns
        NEXT i, rows
        NEXT round, each_round

        VALC total
        PUSH 128
        MULT
        NTGR
        STOD answer
        FINISH answer, 199680000
