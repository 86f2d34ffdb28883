; Card to printer, under interrupts. A program in normal state numbers and lists a deck, and
; computes while each card is being read. A small control program starts its transfers, and
; fields the timer and the channel. The answer is the number of cards, if the timer ran and the
; sums came out right.
; attach: CRA=listing.card
; expect: answer = 14
        MACHINE b5500
        INCLUDE "algol.inc"
ROUNDS  = 1500
TABLE   = 0o1400

DESCRIPTOR = 5 << 45
READ       = 1 << 23
ONE_LINE   = 1 << 20
NO_CARD    = 1 << 20 | 1 << 17

        PRT  TABLE
        REG  NCSF, 1
        VAR  answer, round, k, sum, cards, right, pending, result, ticks

; ---- The control program. It runs with R = 0, so it adds TABLE to the program's cells. ----

VECTOR  MACRO cell, handler
        ORG  cell
        GOTO handler
        ENDM

        VECTOR 0o22, tick
        VECTOR 0o25, finished   ; printer 1
        VECTOR 0o27, transferred ; channel 1
        VECTOR 0o64, request    ; communicate

        ORG  0o120
reader: WORD DESCRIPTOR | 10 << 40 | READ | card
printer:
        WORD DESCRIPTOR | 22 << 40 | ONE_LINE | line

tick:   STEP TABLE + ticks
        GOTO resume
transferred:
        LOD  0o14
        MOP
        STD  TABLE + result
finished:
        OPDC TABLE + pending
        LITC 1
        SUB
        ISD  TABLE + pending
resume: ITI
        LOD  TABLE + 0o10
        IP1
request:
        OPDC TABLE + 0o11       ; the address of a descriptor, or 0 to end the job
        DUP
        LITC 0
        NEQ
        UNLESS ended
        IIO
        GOTO resume
ended:  FINISH TABLE + answer, 12

; ---- The program ----

; Asks for a transfer that will end with so many interrupts.
BEGIN   MACRO descriptor, interrupts
        LITC interrupts
        STD  pending
        LITC descriptor
        COM
        ENDM

AWAIT   MACRO
        LOCAL again
again:  OPDC pending
        LITC 0
        EQL
        UNLESS again
        ENDM

        ORG  0o4000
        START
main:   BEGIN reader, 1
        FOR  round, 0, ROUNDS, each_round
        LITC 0
        ISD  sum
        FOR  k, 0, 1000, add_up
        OPDC sum
        OPDC k
        ADD
        ISD  sum
        NEXT k, add_up
        NEXT round, each_round
        AWAIT
        OPDC result
        PUSH NO_CARD
        LND
        LITC 0
        EQL
        UNLESS no_more
        STEP cards
        OPDC sum
        PUSH 499500
        EQL
        OPDC right
        ADD
        ISD  right
        MKS
        PUSH line
        OPDC cards
        OPDC number
        BEGIN printer, 2
        AWAIT
        GOTO main
no_more:
        OPDC ticks
        LITC 0
        GTR
        OPDC right
        MUL
        ISD  answer
        LITC 0
        COM

        STREAM number, target, value
        RDA  target
        SES  value
        OCV  4
        EXC
        ENDP

line:   TEXT " "
card:   REPEAT 16
        TEXT " "
        ENDR
