; Channel work without interrupts. In control state, a program writes a block to the disk and reads it
; back, by synchronous commands. While it waits it counts its polls of the result word and of the fault
; register, and every 64th time asks the IOM which units are ready. The block holds the squares of the
; numbers below 180, and the answer is their sum, 1927830.
; group: system
; attach: DK=blank.dsk,overlay
; expect: answer = 1D6A96
        MACHINE b7700
        INCLUDE "supervisor.inc"
ROUNDS  = 360
WORDS   = 180
RESULT  = 5                     ; the word of the home address that a synchronous job's result goes to

        LEVEL 0
        VAR  polls
        ARRAY job[6], written[WORDS], fetched[WORDS]

SET_JOB MACRO word
        PUSH word
        INDX job
        OVRD
        ENDM

; Writes (operation 50) or reads (51) the first segments of the disk.
        PROC exchange, operation, address
        VALC address
        PUSH WORDS
        INSR 36, 17
        SET_JOB 2
        PUSH 1 << 41
        VALC operation
        INSR 44, 1
        SET_JOB 3
        ZERO
        VALC operation
        INSR 47, 8
        SET_JOB 4
        ZERO
        PUSH RESULT
        INDX memory
        OVRD
        CALL command
        PLACE job
        PUSH 10 << 40 | DISK << 23
        LOR
        ENTR
poll:   STEP polls
        VALC polls
        ISOL 5, 6
        ZERO
        EQUL
        BRFL look
        CALL command
        PUSH 11 << 40           ; interrogate
        ENTR
look:   PUSH 44                 ; reading the fault register clears it
        RPRR
        DLET
        PUSH RESULT
        NXLV memory
        ZERO
        SAME
        BRTR poll
        EXIT
        ENDP

        LEVEL 2
        VAR  answer, round, i

main:   FOR  round, 0, ROUNDS, each_round
        FOR  i, 0, WORDS, fill
        VALC i
        INDX written
        VALC i
        DUPL
        MULT
        STOD
        NEXT i, fill
        CALL exchange
        PUSH 0x50
        PLACE written
        ENTR
        CALL exchange
        PUSH 0x51
        PLACE fetched
        ENTR
        ZERO
        STOD answer
        FOR  i, 0, WORDS, add_up
        VALC i
        NXLV fetched
        VALC answer
        ADD
        STOD answer
        VALC i
        INDX fetched
        ZERO
        STOD
        NEXT i, add_up
        NEXT round, each_round
        FINISH answer, 1927830
