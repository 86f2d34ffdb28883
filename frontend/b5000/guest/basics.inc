; Cards, lines, numbers and faults, for the B5000 and the B5500. INCLUDE this before the program.
; `corelift explain -m b5500 read_card` describes the routines. Names that start with lib_ are its own.
;
; The program runs in normal state, since only that has faults. It asks for a transfer with COM,
; which a small control program in low memory serves.
        SETTING timer, 0
lib_table   = 0o2000
lib_stack   = 0o1000
lib_columns = 120
lib_read    = 1 << 23
lib_reader  = 10 << 40 | lib_read       ; unit 10
lib_printer = 22 << 40 | 1 << 20        ; unit 22; space a line
lib_not_ready  = 1 << 17                ; in a result
lib_descriptor = 5 << 45
lib_control    = 3 << 46
        PRT  lib_table
        VAR  lib_column = 80, lib_length, lib_character, lib_cause, lib_place

; ---- The interrupts' cells. Control state has R = 0, so its addresses are absolute. ----

        ORG  0o22
        REPEAT 3                ; the timer, I/O busy and the keyboard
        GOTO lib_pass
        ALIGN
        ENDR
        GOTO lib_resume         ; The printer has finished.
        ORG  0o27
        GOTO lib_finished
        REPEAT 0o76 - 0o60, lib_cell
        ORG  0o60 + lib_cell
        IF   0o60 + lib_cell == 0o64
        GOTO lib_begin          ; communicate
        ELSE
        LITC 0o60 + lib_cell
        GOTO lib_fault
        ENDIF
        ENDR

; ---- The control program ----

        ORG  0o200
lib_waiting:     WORD 0
lib_order:       WORD lib_table + 0o11
lib_to_order:    WORD lib_descriptor | lib_table + 0o11
lib_to_initiate: WORD lib_descriptor | lib_table + 0o10
lib_to_cause:    WORD lib_descriptor | lib_table + lib_cause
lib_to_place:    WORD lib_descriptor | lib_table + lib_place
lib_to_zero:     WORD lib_descriptor
lib_addresses:   WORD 0o77777
lib_outcome:     WORD lib_read | lib_not_ready
lib_entries:     WORD lib_control | lib_main, lib_control | lib_faulted
lib_first_mark:  WORD lib_control | lib_table / 0o100 << 33
lib_initiate:    WORD lib_control | lib_stack + 2

        START
        REG  R, 0
        REG  S, 0o100
lib_start:
        LOD  lib_entries
lib_launch:                     ; Enters normal state by the return word that is on the stack.
        STD  lib_stack + 2
        LOD  lib_first_mark
        STD  lib_stack + 1
        LOD  lib_initiate
        IP1

lib_begin:                      ; COM has left an I/O descriptor at R+11.
        LITC 1
        STD  lib_waiting
        OPDC lib_order
        IIO
lib_wait:
        ITI
        GOTO lib_wait
lib_finished:                   ; The result takes the descriptor's place.
        LOD  0o14
        LOD  lib_to_order
        SND
        OPDC lib_outcome        ; A printer that has taken a line interrupts once more.
        LND
        LITC 0
        NEQ
        UNLESS lib_wait
        GOTO lib_resume
lib_pass:
        OPDC lib_waiting
        UNLESS lib_resume
        GOTO lib_wait
lib_resume:
        LITC 0
        STD  lib_waiting
        LOD  lib_to_initiate
        LOD
        IP1

lib_fault:                      ; Its cell's number is on the stack.
        LOD  lib_to_cause
        STD
        LOD  lib_to_initiate    ; That word leads to the return word, which names the next syllable.
        LOD
        LOD  lib_to_zero
        INX
        LOD
        MOP
        LOD  lib_to_place
        STD
        LOD  lib_entries + 1
        GOTO lib_launch

; ---- The routines, in normal state ----

        ORG  0o4000
lib_card:
        REPEAT 10
        TEXT " "
        ENDR
lib_line:
        REPEAT lib_columns / 8
        TEXT " "
        ENDR
lib_text:
        RESERVE 8

PUT_TEXT MACRO text
        LOCAL lib_literal, lib_after
        GOTO lib_after
        STREAM lib_literal, lib_to
        RDA  lib_to
        TRP  text
        TRP  "~"
        EXC
        ENDP
lib_after:
        MKS
        PUSH lib_text
        OPDC lib_literal
        MKS
        OPDC lib_put_text
        ENDM

; Adds 1 to a variable.
LIB_STEP MACRO variable
        OPDC variable
        LITC 1
        ADD
        STD  variable
        ENDM

; Gives character mode's address for a character of some words.
        PROC lib_address, words, index
        OPDC index
        LITC 7
        LND
        PUSH 1 << 15
        MUL
        OPDC index
        LITC 8
        IDV
        ADD
        OPDC words
        ADD
        ISN  index
        RTN
        ENDP

        STREAM lib_move, to, from
        RDA  to
        RSA  from
        TRS  1
        EXC
        ENDP

; Gives the code of a character of some words.
        PROC lib_fetch, words, index
        MKS
        PUSH 7 << 15 | lib_table + lib_character
        MKS
        OPDC words
        OPDC index
        OPDC lib_address
        OPDC lib_move
        OPDC lib_character
        RTN
        ENDP

        PROC lib_put, code
        OPDC lib_length
        LITC lib_columns
        LSS
        UNLESS full
        OPDC code
        ISD  lib_character
        MKS
        MKS
        PUSH lib_line
        OPDC lib_length
        OPDC lib_address
        PUSH 7 << 15 | lib_table + lib_character
        OPDC lib_move
        LIB_STEP lib_length
full:   XIT
        ENDP

        PROC lib_put_text
        VAR  index, code
next:   MKS
        PUSH lib_text
        OPDC index
        OPDC lib_fetch
        SND  code
        LITC '~'
        NEQ
        UNLESS done
        MKS
        OPDC code
        OPDC lib_put
        LIB_STEP index
        GOTO next
done:   XIT
        ENDP

; Adds the digits of a positive number to the line: at least `fewest` of them.
        PROC lib_put_digits, number, radix, fewest
        OPDC number
        OPDC radix
        GEQ
        OPDC fewest
        LITC 1
        GTR
        LOR
        UNLESS last
        MKS
        OPDC number
        OPDC radix
        IDV
        OPDC radix
        OPDC fewest
        LITC 1
        SUB
        OPDC lib_put_digits
last:   MKS
        OPDC number
        OPDC radix
        RDV
        OPDC lib_put
        XIT
        ENDP

        PROC put_number, number
        OPDC number
        ISN  number
        LITC 0
        LSS
        UNLESS digits
        MKS
        LITC '-'
        OPDC lib_put
digits: MKS
        OPDC number
        SSP
        LITC 10
        LITC 1
        OPDC lib_put_digits
        XIT
        ENDP

        STREAM lib_blank, to, words
        RDA  to
        CRF  words
        BNS  0
        TRP  "        "
        ENS
        EXC
        ENDP

        PROC print_line
        PUSH lib_descriptor | lib_printer | lib_line
        COM
        MKS
        PUSH lib_line
        LITC lib_columns / 8
        OPDC lib_blank
        LITC 0
        STD  lib_length
        XIT
        ENDP

        PROC print_number, number
        MKS
        OPDC number
        OPDC put_number
        MKS
        OPDC print_line
        XIT
        ENDP

        PROC print_card
        VAR  column
next:   MKS
        MKS
        PUSH lib_card
        OPDC column
        OPDC lib_fetch
        OPDC lib_put
        LIB_STEP column
        OPDC column
        LITC 80
        EQL
        UNLESS next
        MKS
        OPDC print_line
        XIT
        ENDP

        PROC read_card
        MKS
        PUSH lib_card
        LITC 10
        OPDC lib_blank
        LITC 0
        STD  lib_column
        PUSH lib_descriptor | lib_reader | lib_card
        COM
        OPDC R+0o11
        PUSH lib_not_ready
        LND
        LITC 0
        EQL
        RTN
        ENDP

; A digit's code is its value.
        PROC read_number
        VAR  number, code, before, seen
next:   OPDC lib_column
        LITC 80
        LSS
        UNLESS done
        MKS
        PUSH lib_card
        OPDC lib_column
        OPDC lib_fetch
        SND  code
        LITC 10
        LSS
        UNLESS other
        OPDC number
        LITC 10
        MUL
        OPDC code
        ADD
        ISD  number
        LITC 1
        STD  seen
        GOTO advance
other:  OPDC seen
        LNG
        UNLESS done
        OPDC code
        STD  before
advance:
        LIB_STEP lib_column
        GOTO next
done:   OPDC number
        OPDC before
        LITC '-'
        EQL
        UNLESS plus
        CHS
plus:   RTN
        ENDP

; Prints any line that is under way, and starts another.
        PROC lib_begin_report
        OPDC lib_length
        LITC 0
        GTR
        UNLESS fresh
        MKS
        OPDC print_line
fresh:  PUT_TEXT "FAULT "
        XIT
        ENDP

        PROC report_fault, number
        MKS
        OPDC lib_begin_report
        MKS
        OPDC number
        OPDC print_number
        HALT
        ENDP

LIB_NAME MACRO cell, name
        LOCAL lib_other
        OPDC lib_cause
        LITC cell
        EQL
        UNLESS lib_other
        PUT_TEXT name
lib_other:
        ENDM

        ALIGN
lib_faulted:
        MKS
        OPDC lib_begin_report
        LIB_NAME 0o60, "MEMORY PARITY"
        LIB_NAME 0o61, "INVALID ADDRESS"
        LIB_NAME 0o62, "STACK OVERFLOW"
        LIB_NAME 0o65, "PROGRAM RELEASE"
        LIB_NAME 0o66, "CONTINUITY"
        LIB_NAME 0o67, "PRESENCE"
        LIB_NAME 0o70, "FLAG BIT"
        LIB_NAME 0o71, "INVALID INDEX"
        LIB_NAME 0o72, "EXPONENT UNDERFLOW"
        LIB_NAME 0o73, "EXPONENT OVERFLOW"
        LIB_NAME 0o74, "INTEGER OVERFLOW"
        LIB_NAME 0o75, "DIVIDE BY ZERO"
        PUT_TEXT " AT "
        MKS
        OPDC lib_place          ; C, less 1 if L is 0
        PUSH 0o77777
        LND
        OPDC lib_place
        PUSH 3 << 36
        LND
        LITC 0
        EQL
        SUB
        SSP
        LITC 8
        LITC 5
        OPDC lib_put_digits
        MKS
        OPDC print_line
        HALT

        ALIGN
lib_main:
