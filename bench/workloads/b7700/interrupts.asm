; Dense interrupts. The interval timer runs at its shortest, and after every twelve passes of a loop,
; about 250 steps, the processor interrupts itself. Pass K of batch I multiplies the sum by 5 and adds
; I + K, modulo 2^20. The answer is the sum, 678592, plus the 200 signals that the handler has counted.
; group: system
; expect: answer = A5B88
        MACHINE b7700
        INCLUDE "algol.inc"
ROUNDS  = 1600
EXTERNAL = 21                   ; a bit of the first parameter

        LEVEL 0
        VAR  signals, ticks

        HANDLER interrupt, p1, p2
        PUSH 61, 0              ; back to normal mode
        SPRR
        VALC p1
        ISOL EXTERNAL, 1
        BRFL timer
        STEP signals
        EXIT
timer:  STEP ticks
        ONE
        SINT
        EXIT
        ENDP

        PROC start_timer
        PUSH 42, 0x7FFFF800000  ; no interrupt is masked
        SPRR
        ONE
        SINT
        EXIT
        ENDP

        LEVEL 2
        VAR  answer, round, i, k, sum

BATCH   MACRO loop
        FOR  k, 0, 12, loop
        VALC sum
        PUSH 5
        MULT
        VALC i
        ADD
        VALC k
        ADD
        PUSH 0xFFFFF
        LAND
        STOD sum
        NEXT k, loop
        ENDM

main:   CALL start_timer
        ENTR
        FOR  round, 0, ROUNDS, each_round
        ZERO
        STON sum
        STOD signals
        FOR  i, 0, 200, batches
        PUSH 2                  ; this processor's own channel
        INCN
        BATCH passes
        NEXT i, batches
        VALC sum
        VALC signals
        ADD
        STOD answer
        CALL start_timer        ; an external interrupt disarms it, so it has a stretch to itself
        ENTR
        FOR  i, 0, 20, quiet
        BATCH quiet_passes
        NEXT i, quiet
        NEXT round, each_round
        FINISH answer, 678792
