; Multiplies two real 40 by 40 matrices: a[i,j] = (i + 2j + 1) / 8 and b[i,j] = (3i - j) / 16.
; These are exact in octal, so 128 times the sum of the product's elements is exactly 199680000.
; expect: answer = 1371560000
        MACHINE b5500
        INCLUDE "algol.inc"
ROUNDS  = 400
N       = 40

        VAR  answer, round, i, j, k, sum, total
        ARRAY a[N][N], b[N][N], c[N][N]

main:   FOR  i, 0, N, fill_rows
        FOR  j, 0, N, fill
        OPDC j
        DUP
        ADD
        OPDC i
        ADD
        LITC 1
        ADD
        LITC 8
        DIV
        ELEMENT a, i, j, CDC
        STD
        OPDC i
        LITC 3
        MUL
        OPDC j
        SUB
        LITC 16
        DIV
        ELEMENT b, i, j, CDC
        STD
        NEXT j, fill
        NEXT i, fill_rows

        FOR  round, 0, ROUNDS, each_round
        LITC 0
        STD  total
        FOR  i, 0, N, rows
        FOR  j, 0, N, columns
        LITC 0
        STD  sum
        FOR  k, 0, N, product
        OPDC sum                ; sum := sum + a[i,k] * b[k,j]
        ELEMENT a, i, k
        ELEMENT b, k, j
        MUL
        ADD
        STD  sum
        NEXT k, product
        OPDC sum                ; total := total + (c[i,j] := sum)
        ELEMENT c, i, j, CDC
        SND
        OPDC total
        ADD
        STD  total
        NEXT j, columns
        NEXT i, rows
        NEXT round, each_round

        OPDC total
        LITC 128
        MUL
        ISD  answer
        FINISH answer, 199680000
