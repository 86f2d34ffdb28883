; Multiplies two real matrices, an element at a time.
; expect: answer = BE6E000
        MACHINE b7700
        INCLUDE "algol.inc"
ROUNDS  = 650
        INCLUDE "matrices.inc"

        FOR  round, 0, ROUNDS, each_round
        ZERO
        STOD total
        FOR  i, 0, N, rows
        FOR  j, 0, N, columns
        ZERO
        STOD sum
        FOR  k, 0, N, product
        VALC sum                ; sum := sum + a[i,k] * b[k,j]
        AT   i, k
        NXLV a
        AT   k, j
        NXLV b
        MULT
        ADD
        STOD sum
        NEXT k, product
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
