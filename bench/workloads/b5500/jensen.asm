; Jensen's device: parameters called by name, through accidental entry. The answer is
; SUM(I, 1, 500, I*I) + SUM(I, 1, 30, SUM(J, 1, I, (I+1) * ODD[J])), which is 42037270.
; expect: answer = 240270026
        MACHINE b5500
        INCLUDE "algol.inc"
ROUNDS  = 30000

; Passes an expression by name: its thunk's descriptor, holding the F of the present procedure.
BY_NAME MACRO expression
        LOD  expression
        DESC F+0
        CTF
        ENDM

        VAR  answer, round, k
        ARRAY odd[31]

main:   FOR  k, 0, 31, fill
        OPDC k
        DUP
        ADD
        LITC 1
        ADD
        OPDC k
        DESC odd
        ISD
        NEXT k, fill
        FOR  round, 0, ROUNDS, each_round
        MKS
        OPDC both
        ISD  answer
        NEXT round, each_round
        FINISH answer, 42037270

; INTEGER PROCEDURE SUM(INDEX, LOW, HIGH, TERM); VALUE LOW, HIGH
        PROC sum, index, low, high, term
        VAR  total
        OPDC low
again:  DESC index
        ISN
        OPDC high
        LEQ
        UNLESS done
        OPDC total
        OPDC term
        ADD
        ISD  total
        OPDC index
        LITC 1
        ADD
        GOTO again
done:   OPDC total
        RTN
        ENDP

        PROC both
        VAR  i, j
        MKS
        DESC i
        LITC 1
        LITC 500
        BY_NAME square
        OPDC sum
        MKS
        DESC i
        LITC 1
        LITC 30
        BY_NAME inner
        OPDC sum
        ADD
        RTN

        THUNK square
        OPDC i
        OPDC i
        MUL
        RTS
        ENDP

        THUNK inner
        MKS
        DESC j
        LITC 1
        OPDC i
        BY_NAME weighted
        OPDC sum
        RTS
        ENDP

        THUNK weighted
        OPDC i
        LITC 1
        ADD
        OPDC j
        OPDC odd
        MUL
        RTS
        ENDP
        ENDP
