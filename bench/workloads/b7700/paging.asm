; Pages under the supervisor. An array of twelve rows has eight frames: each round fills it, triples it
; in a procedure of a segment that starts on the disk, and adds it up. The answer is the sum, 14151168,
; if there were presence interrupts and the timer ran.
; group: system
; attach: DK=blank.dsk,overlay
; expect: answer = D7EE00
        MACHINE b7700
        INCLUDE "supervisor.inc"
ROUNDS  = 800
SIZE    = 12 * 256

        VAR  answer, round, i, sum
        ARRAY big[SIZE] SEGMENTED ABSENT
        STRING greeting = "PAGING IS OVER"

main:   CALL begin
        ENTR
        CALL overlay
        NAMC far
        ENTR
        FOR  round, 0, ROUNDS, each_round
        FOR  i, 0, SIZE, fill
        VALC i
        INDX big
        VALC i
        STOD
        NEXT i, fill
        CALL triple
        ENTR
        ZERO
        STOD sum
        FOR  i, 0, SIZE, add_up
        VALC i
        VALC big
        VALC sum
        ADD
        STOD sum
        NEXT i, add_up
        NEXT round, each_round
        CALL print
        LOAD greeting
        ENTR
        IDLE                    ; until the timer's next interrupt
        VALC faults
        PUSH 30
        GRTR
        VALC ticks
        ZERO
        GRTR
        LAND
        VALC sum
        MULT
        STOD answer
        FINISH answer, 14151168

        SEGMENT far
        PROC triple
        VAR  k
        FOR  k, 0, SIZE, each
        VALC k
        INDX big
        VALC k
        NXLV big
        PUSH 3
        MULT
        STOD
        NEXT k, each
        EXIT
        ENDP
