; Jensen's device: parameters called by name, through accidental entry. The answer is
; SUM(I, 1, 500, I*I) + SUM(I, 1, 30, SUM(J, 1, I, (I+1) * ODD[J])), which is 42037270.
; expect: answer = 2817016
        MACHINE b7700
        INCLUDE "algol.inc"
ROUNDS  = 45000
        VAR  answer, round, k
        ARRAY odd[31]

main:   FOR  k, 0, 31, fill
        VALC k
        INDX odd
        VALC k
        DUPL
        ADD
        ONE
        ADD
        STOD
        NEXT k, fill
        FOR  round, 0, ROUNDS, each_round
        CALL both
        ENTR
        STOD answer
        NEXT round, each_round
        FINISH answer, 42037270

; INTEGER PROCEDURE SUM(INDEX, LOW, HIGH, TERM); VALUE LOW, HIGH
        PROC sum, index, low, high, term
        VAR  total
        VALC low
again:  STON index
        VALC high
        LSEQ
        BRFL done
        VALC total
        VALC term
        ADD
        STOD total
        VALC index
        ONE
        ADD
        BRUN again
done:   VALC total
        RETN
        ENDP

        PROC both
        VAR  i, j
        PROC square
        VALC i
        VALC i
        MULT
        RETN
        ENDP

        PROC weighted
        VALC i
        ONE
        ADD
        VALC j
        NXLV odd
        MULT
        RETN
        ENDP

        PROC inner
        CALL sum
        STFF j
        ONE
        VALC i
        STFF weighted
        ENTR
        RETN
        ENDP

        CALL sum
        STFF i
        PUSH 1, 500
        STFF square
        ENTR
        CALL sum
        STFF i
        PUSH 1, 30
        STFF inner
        ENTR
        ADD
        RETN
        ENDP
