; A CASE statement of 512 arms, as in an interpreter. The top nine bits of X := 109X + 89, modulo 2^16,
; choose 2,000 of them. Arm C multiplies the sum by 3 + 2 (C MOD 4) and adds C, modulo 2^20. The
; answer is the sum, 456702.
; group: system
; expect: answer = 6F7FE
        MACHINE b7700
        INCLUDE "algol.inc"
ROUNDS  = 1500
ARM_HALVES = 6                  ; a dynamic branch counts in half words
FIRST_ARM  = 4                  ; after the code that pushes the variables
        VAR  answer, round

main:   FOR  round, 0, ROUNDS, each_round
        CALL choose
        ENTR
        STOD answer
        NEXT round, each_round
        FINISH answer, 456702

        SEGMENT cases
        PROC choose
        VAR  left = 2000, x = 1, sum
        BRUN next
        ALIGN
arms:   REPEAT 512, c
        VALC sum
        PUSH 3 + c % 4 * 2
        MULT
        LT16 c
        ADD
        ISOL 19, 20
        BRUN done
        ALIGN
        ENDR
done:   STOD sum
        STEP left, -1
        VALC left
        ZERO
        GRTR
        BRTR next
        VALC sum
        RETN
next:   VALC x
        PUSH 109
        MULT
        PUSH 89
        ADD
        ISOL 15, 16
        STON x
        ISOL 15, 9
        PUSH ARM_HALVES
        MULT
        PUSH FIRST_ARM
        ADD
        DBUN
        ENDP
