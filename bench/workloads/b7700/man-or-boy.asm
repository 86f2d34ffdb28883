; Knuth's man-or-boy test: k = 10 gives -67, and k = 15 gives -3250. The answer is their sum.
; A displacement has 16 bits, so a stack holds 65,536 words, and k = 15 needs several times that.
; When one is nearly full, the recursion goes on in the next.
; expect: answer = 400000000CF5
        MACHINE b7700
        INCLUDE "algol.inc"
ROUNDS  = 400
        VAR  answer, round, pending, ten, fifteen
        VAR  one = 1, minus_one = -1, nought
        STACK s4[0xF000], s5[0xF000], s6[0xF000], s7[0xF000], s8[0xF000], s9[0xF000]

TEST    MACRO k
        CALL a
        PUSH k
        STFF one
        STFF minus_one
        STFF minus_one
        STFF one
        STFF nought
        ENTR
        ENDM

main:   FOR  round, 0, ROUNDS, each_round
        TEST 10
        STON ten
        TEST 15
        STON fifteen
        ADD
        STOD answer
        NEXT round, each_round
        FINISH answer, -3317

; REAL PROCEDURE A(K, X1, X2, X3, X4, X5); VALUE K;
        PROC a, k, x1, x2, x3, x4, x5
        PROC b                  ; BEGIN K := K - 1; B := A(K, B, X1, X2, X3, X4) END
        CALL a
        VALC k
        ONE
        SUBT
        STON k
        STFF b
        LOAD x1
        LOAD x2
        LOAD x3
        LOAD x4
        ENTR
        RETN
        ENDP

        PUSH 36                 ; LOSR - S
        RPRR
        PUSH 52
        RPRR
        SUBT
        PUSH 100
        LESS
        BRTR full
        VALC k                  ; A := IF K <= 0 THEN X4 + X5 ELSE B
        ZERO
        LSEQ
        BRFL deeper
        VALC x4
        VALC x5
        ADD
        RETN
deeper: VALC b
        RETN

full:   PROC again
        CALL a
        VALC k
        LOAD x1
        LOAD x2
        LOAD x3
        LOAD x4
        LOAD x5
        ENTR
        RETN
        ENDP
        STFF again
        NAMC pending
        OVRD
        PUSH 53
        RPRR
        ONE
        ADD
        MVST
        VALC pending            ; in the next stack, whose frame is also at level 3
        OVRD pending
        PUSH 53
        RPRR
        ONE
        SUBT
        MVST
        VALC pending
        RETN
        ENDP
