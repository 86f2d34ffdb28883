; A control program that logs each interrupt, as the MCP's prologue finds it, and resumes.
; A log entry is the interrupt's cell, the initiate word, and the two words on top of the stack.
; It leaves out the test flip-flops, and M unless it is asked for: Corelift keeps only what is used.
        INCLUDE "algol.inc"
TABLE   = 0o1400
LOG     = 0o3000
DESCRIPTOR = 5 << 45
ABSENT     = 4 << 45

        PRT  TABLE

; Logs the word on top of the stack.
NOTE    MACRO
        LOD  next
        STD
        LITC 1
        LOD  next
        INX
        STD  next
        ENDM

; The descriptor of the word whose address is in the C field of the top of the stack.
POINT   MACRO
        LOD  next
        XCH
        CTC
        ENDM

VECTOR  MACRO cell, handler
        ORG  cell
        LITC cell
        GOTO handler
        ENDM

        ORG  0o140
next:   WORD DESCRIPTOR | LOG
minus_one:
        WORD 0o77777
mode_and_s:
        WORD 0o177777

; Logs the interrupt of the program whose table is at the address.
PROLOGUE MACRO table, with_m=0
        NOTE
        LOD  table + 0o10
        OPDC mode_and_s
        LND
        NOTE
        LOD  table + 0o10
        POINT
        LOD
        NOTE
        OPDC minus_one
        LOD  table + 0o10
        POINT
        INX
        LOD
        IF   !with_m
        LITC 0
        CTC
        ENDIF
        NOTE
        ENDM
