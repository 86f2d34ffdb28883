; Cards, lines, numbers and faults. INCLUDE this before the program.
; `corelift explain -m b7700 read_card` describes the routines. Names that start with lib_ are its own.
lib_columns = 120

        LEVEL 0
        VAR  lib_memory = 5:1 << 47 | 0xFFFFF << 20
        VAR  lib_column = 80, lib_length
        ARRAY lib_iocb[6]
        STRING lib_card EBCDIC[84], lib_line EBCDIC[lib_columns]
        STRING lib_digits = "0123456789ABCDEF"

PUT_TEXT MACRO text
        MKST
        NAMC lib_put_string
        PUSH STRING text
        ENTR
        ENDM

; Adds 1 to a variable.
LIB_STEP MACRO variable
        VALC variable
        ONE
        ADD
        STOD variable
        ENDM

; Pushes a field of a word of any tag, as an integer.
LIB_FIELD MACRO word, bit, length
        LODT word
        ZERO
        STAG
        ISOL bit, length
        ENDM

; Stores the top of the stack in an element of an array.
LIB_STORE MACRO array, index
        PUSH index
        INDX array
        OVRD
        ENDM

; Pushes the code of a character of a string.
LIB_FETCH MACRO string, index
        VALC index
        INDX string
        ONE
        SISO
        ENDM

; Has the IOM do one job, by home command 10, and gives its result descriptor.
        PROC lib_transfer, channel, string, words, iocw, cdl
        LIB_FIELD string, 19, 20
        VALC words
        INSR 36, 17
        LIB_STORE lib_iocb, 2
        VALC iocw
        LIB_STORE lib_iocb, 3
        VALC cdl
        LIB_STORE lib_iocb, 4
        ZERO
        LIB_STORE lib_memory, 5
        LIB_FIELD lib_iocb, 19, 20
        VALC channel
        INSR 27, 5
        PUSH 1 << 47 | 10 << 40
        LOR
        LIB_STORE lib_memory, 0
        ONE
        INCN
wait:   PUSH 5
        NXLV lib_memory
        ZERO
        SAME
        BRTR wait
        PUSH 5
        NXLV lib_memory
        RETN
        ENDP

        PROC lib_put, code
        VALC lib_length
        PUSH lib_columns
        LESS
        BRFL full
        VALC lib_length
        INDX lib_line
        ZERO                    ; An operand's first character is at its left.
        VALC code
        INSR 47, 8
        ONE
        TUND
        LIB_STEP lib_length
full:   EXIT
        ENDP

        PROC lib_put_string, string
        VAR  index
next:   VALC index
        LIB_FIELD string, 39, 20
        LESS
        BRFL done
        MKST
        NAMC lib_put
        LIB_FETCH string, index
        ENTR
        LIB_STEP index
        BRUN next
done:   EXIT
        ENDP

; Adds the digits of a positive number to the line: at least `fewest` of them.
        PROC lib_put_digits, number, radix, fewest
        VALC number
        VALC radix
        GREQ
        VALC fewest
        ONE
        GRTR
        LOR
        BRFL last
        MKST
        NAMC lib_put_digits
        VALC number
        VALC radix
        IDIV
        VALC radix
        VALC fewest
        ONE
        SUBT
        ENTR
last:   VALC number
        VALC radix
        RDIV
        STOD number
        MKST
        NAMC lib_put
        LIB_FETCH lib_digits, number
        ENTR
        EXIT
        ENDP

        PROC put_number, number
        VALC number
        NTGR
        STON number
        ZERO
        LESS
        BRFL digits
        PUT_TEXT "-"
digits: MKST
        NAMC lib_put_digits
        VALC number
        BRST 46
        PUSH 10, 1
        ENTR
        EXIT
        ENDP

        PROC print_line
pad:    PUT_TEXT " "
        VALC lib_length
        PUSH lib_columns
        LESS
        BRTR pad
        MKST
        NAMC lib_transfer
        PUSH 12
        LOAD lib_line
        PUSH lib_columns / 6, 3 << 41, 0x10 << 40 | 1 << 36     ; from EBCDIC; print, and space a line
        ENTR
        ZERO
        STOD lib_length
        EXIT
        ENDP

        PROC print_number, number
        MKST
        NAMC put_number
        VALC number
        ENTR
        MKST
        NAMC print_line
        ENTR
        EXIT
        ENDP

        PROC print_card
        VAR  column
next:   MKST
        NAMC lib_put
        LIB_FETCH lib_card, column
        ENTR
        LIB_STEP column
        VALC column
        PUSH 80
        LESS
        BRTR next
        MKST
        NAMC print_line
        ENTR
        EXIT
        ENDP

        PROC read_card
        LOAD lib_card
        PUSH '      ', 80
        TUND
        ZERO
        STOD lib_column
        MKST
        NAMC lib_transfer
        PUSH 10
        LOAD lib_card
        PUSH 14, 1 << 44 | 1 << 41, 0x22 << 40  ; input of 8-bit characters; read in EBCDIC
        ENTR
        ISOL 3, 1               ; not ready
        ZERO
        EQUL
        RETN
        ENDP

        PROC read_number
        VAR  number, code, before, seen
next:   VALC lib_column
        PUSH 80
        LESS
        BRFL done
        LIB_FETCH lib_card, lib_column
        STON code
        PUSH '0'
        GREQ
        BRFL other
        VALC number
        PUSH 10
        MULT
        VALC code
        ISOL 3, 4
        ADD
        NTGR
        STOD number
        ONE
        STOD seen
        BRUN advance
other:  VALC seen
        BRTR done
        VALC code
        STOD before
advance:
        LIB_STEP lib_column
        BRUN next
done:   VALC number
        VALC before
        PUSH '-'
        EQUL
        BRFL plus
        CHSN
plus:   RETN
        ENDP

; Prints any line that is under way, and starts another.
        PROC lib_begin_report
        VALC lib_length
        ZERO
        EQUL
        BRTR fresh
        MKST
        NAMC print_line
        ENTR
fresh:  PUT_TEXT "FAULT "
        EXIT
        ENDP

        PROC report_fault, number
        MKST
        NAMC lib_begin_report
        ENTR
        MKST
        NAMC print_number
        VALC number
        ENTR
        STOP
        ENDP

; Adds a name to the line if P1 has a bit of the class, and this as its cause.
LIB_NAME MACRO class, cause, name
        LOCAL lib_other
        VALC p1
        PUSH class
        LAND
        ZERO
        SAME
        BRTR lib_other
        VALC p1
        ISOL 18, 19
        PUSH cause
        EQUL
        BRFL lib_other
        PUT_TEXT name
lib_other:
        ENDM
lib_alarm    = 1 << 25
lib_syllable = 3 << 23
lib_special  = 1 << 22

        HANDLER lib_interrupt, p1, p2
        MKST
        NAMC lib_begin_report
        ENTR
        LIB_NAME lib_alarm, 1 << 0, "LOOP"
        LIB_NAME lib_alarm, 1 << 1, "MEMORY PARITY"
        LIB_NAME lib_alarm, 1 << 2, "MEMORY FAIL 1"
        LIB_NAME lib_alarm, 1 << 3, "INVALID ADDRESS"
        LIB_NAME lib_alarm, 1 << 4, "STACK UNDERFLOW"
        LIB_NAME lib_alarm, 1 << 5, "INVALID PROGRAM WORD"
        LIB_NAME lib_alarm, 1 << 6, "PROCESSOR INTERNAL"
        LIB_NAME lib_syllable, 0, "PROGRAMMED OPERATOR"
        LIB_NAME lib_syllable, 1 << 0, "MEMORY PROTECT"
        LIB_NAME lib_syllable, 1 << 1, "INVALID OPERAND"
        LIB_NAME lib_syllable, 1 << 2, "DIVIDE BY ZERO"
        LIB_NAME lib_syllable, 1 << 3, "EXPONENT OVERFLOW"
        LIB_NAME lib_syllable, 1 << 4, "EXPONENT UNDERFLOW"
        LIB_NAME lib_syllable, 1 << 5, "INVALID INDEX"
        LIB_NAME lib_syllable, 1 << 6, "INTEGER OVERFLOW"
        LIB_NAME lib_syllable, 1 << 7, "BOTTOM OF STACK"
        LIB_NAME lib_syllable, 1 << 8, "PRESENCE"
        LIB_NAME lib_syllable, 1 << 9, "SEQUENCE ERROR"
        LIB_NAME lib_syllable, 1 << 10, "SEGMENTED ARRAY"
        LIB_NAME lib_syllable, 1 << 11, "PRIVILEGED INSTRUCTION"
        LIB_NAME lib_special, 1 << 1, "STACK OVERFLOW"
        PUT_TEXT " AT "
        MKST
        NAMC lib_put_digits
        LIB_FIELD (1,1), 13, 1 ; The return word leads to its segment's descriptor.
        RPRR
        LIB_FIELD (1,1), 12, 13
        ADD
        LODT
        ZERO
        STAG
        ISOL 19, 20
        LIB_FIELD (1,1), 32, 13
        ADD
        PUSH 16, 5
        ENTR
        MKST
        NAMC print_line
        ENTR
        STOP
        ENDP
        LEVEL 2

        START
        PUSH 42, 1 << 24        ; Unmask stack overflow.
        SPRR
