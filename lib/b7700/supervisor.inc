; A small supervisor. It drives the IOM through its queues, fields every interrupt, and pages absent
; arrays and segments between the disk and a few frames of memory.
;
;   CALL begin / ENTR                    once, before anything else
;   CALL print / a string / ENTR         prints a line
;   CALL overlay / NAMC segment / ENTR   writes a code segment to the disk, and makes it absent
;
; An array row or segment has at most FRAME_WORDS words. While it is absent, its descriptor holds the
; number of its page on the disk, or 0 if it has none yet. `ticks` counts the interval timer, and
; `faults` the presence interrupts. Any other fault prints FAULT and its first parameter, and stops the
; processor; so does a disk error, with its result descriptor.
        INCLUDE "algol.inc"
        IFNDEF FRAMES
FRAMES  = 8
        ENDIF
CODE_FRAMES   = 2               ; besides those, so that arrays do not drive out the code that uses them
FRAME_WORDS   = 256
PAGE_SEGMENTS = 10              ; of the disk, for a page with its tags
PRINTER = 12
DISK    = 14

        LEVEL 0
        VAR  ticks, faults, pages, hand, code_hand
        VAR  memory = 5:1 << 47 | 0xFFFFF << 20
        ARRAY iom[800], pool[(FRAMES + CODE_FRAMES) * FRAME_WORDS]
        ARRAY owners[FRAMES + CODE_FRAMES], homes[FRAMES + CODE_FRAMES]
        STRING fault_text = "FAULT 000000000000", scratch DIGITS[12]
        STRING hexadecimal = "  0123  4567  89AB  CDEF"     ; four characters to a word, for TRNS

; Places in `iom`.
UNITS   = 0
HEADS   = 256
HEADER  = 768
IOCB    = 770

; Pushes the address in an array's descriptor, plus an offset.
PLACE   MACRO array, offset=0
        LOAD array
        ZERO
        STAG
        ISOL 19, 20
        PUSH offset
        ADD
        ENDM

; Stores the top of the stack in a word of `iom`.
PUT     MACRO offset
        PUSH offset
        INDX iom
        OVRD
        ENDM

SET_REGISTER MACRO number, value
        PUSH number, value
        SPRR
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

; Moves words, with their tags, to the disk (operation 50) or from it (51).
        PROC move, operation, page, address, words
        VAR  result
        CALL transfer
        PUSH DISK
        VALC address
        VALC words
        INSR 36, 17
        PUSH 1 << 41 | 2 << 36
        VALC operation
        INSR 44, 1
        VALC page
        PUSH PAGE_SEGMENTS
        MULT
        PUSH 320                ; beyond what a load reads
        ADD
        SCRF 6                  ; in decimal
        ISOL 47, 24
        VALC operation
        INSR 47, 8
        ENTR
        STON result
        BRFL moved
        CALL give_up
        VALC result
        ENTR
moved:  EXIT
        ENDP

; In the running stack, gives each copy descriptor that matches `old` in its presence bit and address
; those of `new`.
        PROC retarget, old, new
        VAR  at
        PUSH 38                 ; F: this procedure's own frame need not be searched
        RPRR
        PUSH 37
        RPRR
        SUBT
        STOD at
more:   VALC old
        PUSH 1 << 47 | 0xFFFFF
        LAND
        BSET 46
        PUSH 5
        STAG
        PUSH 3 << 46 | 0xFFFFF, 7
        STAG
        PUSH 1 << 47
        VALC at
        INSR 39, 20
        PUSH 37
        RPRR
        INSR 19, 20
        PUSH 5
        STAG
        SRCH
        STON at
        ZERO
        LESS
        BRTR done
        PUSH 37
        RPRR
        VALC at
        ADD
        DUPL
        LODT
        VALC new
        FLTR 47, 47, 1
        VALC new
        INSR 19, 20
        EXCH
        INDX memory
        OVRD
        BRUN more
done:   EXIT
        ENDP

; Rewrites the presence bit and address of the descriptor at `owner`.
        PROC rewrite, owner, new
        VALC owner
        LODT
        VALC new
        FLTR 47, 47, 1
        VALC new
        INSR 19, 20
        VALC owner
        INDX memory
        OVRD
        EXIT
        ENDP

; Writes out what a descriptor describes, and makes it and its copies absent.
        PROC evict, owner, page
        VAR  was
        VALC owner
        LODT
        ZERO
        STAG
        STOD was
        CALL move
        PUSH 0x50
        VALC page
        VALC was
        ISOL 19, 20
        VALC was
        ISOL 39, 20
        PUSH FRAME_WORDS
        VALC was
        ISOL 42, 3
        ZERO
        EQUL
        BRTR counted            ; doubles and strings take the whole frame
        EXCH
counted: DLET
        ENTR
        CALL rewrite
        VALC owner
        VALC page
        ENTR
        CALL retarget
        VALC was
        VALC owner
        ENTR
        EXIT
        ENDP

        PROC overlay, segment
        CALL evict
        PUSH 0                  ; its address is D[0] plus the reference's index
        RPRR
        LODT segment
        ZERO
        STAG
        ISOL 12, 13
        ADD
        STEP pages
        VALC pages
        ENTR
        EXIT
        ENDP

; Brings in what the descriptor at `owner` describes.
        PROC bring_in, owner
        VAR  page, frame, slot
        VALC owner              ; the frames of each kind are used in turn
        LODT
        RTAG
        PUSH 3
        EQUL
        BRTR code
        STEP hand
        VALC hand
        PUSH FRAMES
        RDIV
        BRUN chosen
code:   STEP code_hand
        VALC code_hand
        PUSH CODE_FRAMES
        RDIV
        PUSH FRAMES
        ADD
chosen: STON slot
        PUSH FRAME_WORDS
        MULT
        PLACE pool
        ADD
        STOD frame
        VALC slot
        NXLV owners
        ZERO
        EQUL
        BRTR free
        CALL evict
        VALC slot
        NXLV owners
        VALC slot
        NXLV homes
        ENTR
free:   VALC owner
        LODT
        ZERO
        STAG
        ISOL 19, 20
        STON page
        ZERO
        EQUL
        BRFL known
        STEP pages              ; a new page, which reads as zeros
        VALC pages
        STOD page
known:  CALL move
        PUSH 0x51
        VALC page
        VALC frame
        PUSH FRAME_WORDS
        ENTR
        VALC owner
        VALC slot
        INDX owners
        STOD
        VALC page
        VALC slot
        INDX homes
        STOD
        VALC frame
        BSET 47
        STOD frame
        CALL rewrite
        VALC owner
        VALC frame
        ENTR
        CALL retarget
        VALC owner
        VALC frame
        ENTR
        EXIT
        ENDP

        HANDLER interrupt, p1, p2
        SET_REGISTER 61, 0      ; back to normal mode
        VALC p1
        ISOL 25, 3
        ZERO
        EQUL
        BRFL fault
        VALC p1                 ; special or external
        PUSH 1 << 22 | 2
        EQUL
        BRTR fatal
        VALC p1
        PUSH 1 << 22 | 1
        EQUL
        VALC ticks
        ADD
        STOD ticks
        PUSH 200                ; any of them disarms it
        SINT
        EXIT
fault:  VALC p1
        PUSH 1 << 25 | 1 << 8
        LAND
        PUSH 1 << 8
        EQUL
        BRFL fatal
        LODT p2                 ; a reference is to an absent stack, and those are not paged
        RTAG
        ONE
        EQUL
        BRTR fatal
        STEP faults
        CALL bring_in
        LODT p2
        ZERO
        STAG
        ISOL 19, 20
        ENTR
        VALC p1
        ISOL 46, 1
        BRTR value_call
        EXIT
value_call:                     ; it wants its descriptor back, which is now present
        LODT p2
        RETN
fatal:  CALL give_up
        VALC p1
        ENTR
        ENDP
        LEVEL 2
