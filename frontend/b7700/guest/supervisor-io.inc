; Part of supervisor.inc: the IOM's queues, and printing.

; Places in `iom`.
UNITS   = 0
HEADS   = 256
HEADER  = 768
IOCB    = 770

; Stores the top of the stack in a word of `iom`.
PUT     MACRO offset
        PUSH offset
        INDX iom
        OVRD
        ENDM

; Gives the IOM a command at its home address, word 0, and waits until that is taken.
        PROC command, word
        VALC word
        BSET 47
        ZERO
        INDX memory
        OVRD
        ONE
        INCN
taken:  ZERO
        NXLV memory
        ZERO
        SAME
        BRFL taken
        EXIT
        ENDP

        PROC begin
        REPEAT 3, i
        CALL command
        PLACE iom, (i == 1) * HEADS + (i == 2) * HEADER
        PUSH 5 + i
        INSR 43, 4
        ENTR
        ENDR
        CALL command
        PUSH 13 << 40           ; activate
        ENTR
        SET_REGISTER 42, 0x7FFFF800000
        PUSH 200
        SINT
        EXIT
        ENDP

; Queues one job and waits for it. Returns its result descriptor.
        PROC transfer, unit, buffer, iocw, cdl
        VALC buffer
        PUT  IOCB + 2
        VALC iocw
        PUT  IOCB + 3
        VALC cdl
        PUT  IOCB + 4
        PUSH 1 << 40            ; interrupt when it is done
        PUT  IOCB
        ZERO
        PUT  HEADER
        ZERO                    ; its channel; and no earlier error stops the queue
        VALC unit
        INSR 27, 5
        VALC unit
        INDX iom
        OVRD
        REPEAT 2, i
        PLACE iom, IOCB
        VALC unit
        PUSH HEADS + 256 * i
        ADD
        INDX iom
        OVRD
        ENDR
        CALL command
        PUSH 1 << 40
        VALC unit
        INSR 35, 8
        ENTR
wait:   PAUS
        PUSH 40                 ; reading the interrupt's identity clears it
        RPRR
        DLET
        PUSH HEADER
        NXLV iom
        ISOL 41, 1
        BRFL wait
        PUSH 200                ; an external interrupt may have disarmed the timer
        SINT
        PUSH IOCB + 5
        NXLV iom
        RETN
        ENDP

        PROC print, text
        VAR  word
        LOAD text
        ZERO
        STAG
        STOD word
        CALL transfer
        PUSH PRINTER
        VALC word
        ISOL 19, 20
        REPEAT 2, i             ; whole words, then odd characters
        VALC word
        ISOL 39, 20
        PUSH 6
        IF   i
        RDIV
        INSR 39, 3
        ELSE
        IDIV
        INSR 36, 17
        ENDIF
        ENDR
        PUSH 3 << 41, 0x10 << 40 | 1 << 36      ; from EBCDIC; write, and space a line
        ENTR
        EXIT
        ENDP

        PROC give_up, word
        LOAD scratch
        VALC word
        ONE
        TWSD
        PUSH 6
        INDX fault_text
        LOAD scratch
        PUSH 12
        LOAD hexadecimal
        TRNS
        CALL print
        LOAD fault_text
        ENTR
        STOP
        ENDP
