; Calls on a supervisor. A program sends the numbers below 1,000 to a mailbox and takes each back, by
; procedures that run in control state and hold a lock. It adds them up with interrupts disabled. After
; every eighth it uses a programmed operator, for which the handler adds 1,000 to the sum. The answer
; is the sum, 499,500 + 125,000.
; group: system
; expect: answer = 98774
        MACHINE b7700
        INCLUDE "algol.inc"
ROUNDS  = 1500

        LEVEL 0
        VAR  answer, lock, sent, received
        ARRAY mailbox[16]

SEIZE   MACRO
        LOCAL busy
busy:   WHOI
        RDLK lock
        BRTR busy
        ENDM

RELEASE MACRO
        ZERO
        OVRD lock
        ENDM

; Pushes the place in the mailbox that a counter names, and moves the counter on.
SLOT    MACRO counter
        VALC counter
        ONE
        ADD
        PUSH 15
        LAND
        STON counter
        ENDM

        PROC send, message
        SEIZE
        SLOT sent
        INDX mailbox
        VALC message
        STOD
        RELEASE
        EXIT
        ENDP

        PROC receive
        SEIZE
        SLOT received
        NXLV mailbox
        RELEASE
        RETN
        ENDP

        HANDLER service, p1, p2
        PUSH 61, 0              ; back to normal mode
        SPRR
        STEP answer, 1000
        PUSH 1                  ; the return word names the operator, which is alone in its word
        RPRR
        ONE
        ADD
        DUPL
        LODT
        DUPL
        ZERO
        STAG
        ISOL 32, 13
        ONE
        ADD
        INSR 32, 13
        EXCH
        INDX memory
        OVRD
        EXIT
        ENDP
        VAR  memory = 5:1 << 47 | 0xFFFFF << 20

        LEVEL 2
        VAR  round, i

main:   FOR  round, 0, ROUNDS, each_round
        ZERO
        STOD answer
        FOR  i, 0, 1000, each
        CALL send
        VALC i
        ENTR
        CALL receive
        ENTR
        DEXI
        VALC answer
        ADD
        STOD answer
        EEXI
        VALC i
        ISOL 2, 3
        PUSH 7
        EQUL
        BRFL plain
        ALIGN
        SYL  0xBC               ; no operator has this code
        ALIGN
plain:  NEXT i, each
        NEXT round, each_round
        FINISH answer, 624500
