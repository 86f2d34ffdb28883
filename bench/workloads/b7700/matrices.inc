; Two real N by N matrices: a[i,j] = (i + 2j + 1) / 8 and b[i,j] = (3i - j) / 16. They are exact in
; octal, so 128 times the sum of their product's elements is a whole number.
N       = 40

        VAR  answer, round, i, j, k, sum, total
        ARRAY a[N * N], b[N * N], c[N * N]

; Pushes the index of an element.
AT      MACRO row, column
        VALC row
        PUSH N
        MULT
        VALC column
        ADD
        ENDM

; total := total + (c[i,j] := sum)
KEEP    MACRO
        AT   i, j
        INDX c
        VALC sum
        STON
        VALC total
        ADD
        STOD total
        ENDM

main:   FOR  i, 0, N, fill_rows
        FOR  j, 0, N, fill
        AT   i, j
        INDX a
        VALC j
        DUPL
        ADD
        VALC i
        ADD
        ONE
        ADD
        PUSH 8
        DIVD
        STOD
        AT   i, j
        INDX b
        VALC i
        PUSH 3
        MULT
        VALC j
        SUBT
        PUSH 16
        DIVD
        STOD
        NEXT j, fill
        NEXT i, fill_rows
