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

; Pushes the address in an array's descriptor, plus an offset.
PLACE   MACRO array, offset=0
        LOAD array
        ZERO
        STAG
        ISOL 19, 20
        PUSH offset
        ADD
        ENDM

SET_REGISTER MACRO number, value
        PUSH number, value
        SPRR
        ENDM

        INCLUDE "supervisor-io.inc"
        INCLUDE "supervisor-paging.inc"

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
