; Five segments of code take turns in the supervisor's two frames, so each comes back from the disk at
; both addresses. Phase P makes 120 passes over eight statements; in pass K, statement I multiplies
; the sum by 2I + 3 and adds K + 100P + I, modulo 2^20. The answer is the sum, 391008.
; group: system
; attach: DK=blank.dsk,overlay
; expect: answer = 5F760
        MACHINE b7700
        INCLUDE "supervisor.inc"
ROUNDS  = 1600
        VAR  answer, round

PHASE   MACRO name, number
        SEGMENT name##_code
        PROC name
        VAR  k
        FOR  k, 0, 120, each
        REPEAT 8, i
        VALC answer
        PUSH 2 * i + 3
        MULT
        VALC k
        ADD
        PUSH 100 * number + i
        ADD
        PUSH 0xFFFFF
        LAND
        STOD answer
        ENDR
        NEXT k, each
        EXIT
        ENDP
        ENDM

main:   CALL begin
        ENTR
        CALL overlay
        NAMC phase0_code
        ENTR
        CALL overlay
        NAMC phase1_code
        ENTR
        CALL overlay
        NAMC phase2_code
        ENTR
        CALL overlay
        NAMC phase3_code
        ENTR
        CALL overlay
        NAMC phase4_code
        ENTR
        FOR  round, 0, ROUNDS, each_round
        ZERO
        STOD answer
        CALL phase0
        ENTR
        CALL phase1
        ENTR
        CALL phase2
        ENTR
        CALL phase3
        ENTR
        CALL phase4
        ENTR
        NEXT round, each_round
        FINISH answer, 391008

        PHASE phase0, 0
        PHASE phase1, 1
        PHASE phase2, 2
        PHASE phase3, 3
        PHASE phase4, 4
