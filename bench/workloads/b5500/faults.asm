; Dense interrupts: for each k below 1000, a program in normal state calls on an absent descriptor,
; indexes an array of 600 words by k, and releases a buffer. The control program counts 1 for a
; presence interrupt, 10 for an invalid index and 100 for a release: 1000 + 4000 + 100000.
; group: system
; expect: answer = 315050
        MACHINE b5500
        INCLUDE "algol.inc"
ROUNDS  = 1800
TABLE   = 0o1400

        PRT  TABLE
        REG  NCSF, 1
        VAR  answer, round, k, absent = 1 << 47, buffer
        ARRAY row[600]

; ---- The control program. It runs with R = 0, so it adds TABLE to the program's cells. ----

VECTOR  MACRO cell, handler
        ORG  cell
        GOTO handler
        ENDM

        VECTOR 0o22, resume     ; the timer
        VECTOR 0o65, release
        VECTOR 0o67, presence
        VECTOR 0o71, index

        ORG  0o120
release:
        STEP TABLE + answer, 100
        GOTO resume
index:  STEP TABLE + answer, 10
        GOTO resume
presence:
        STEP TABLE + answer
resume: ITI
        LOD  TABLE + 0o10
        IP1

; ---- The program ----

        ORG  0o4000
        START
main:   FOR  round, 0, ROUNDS, each_round
        LITC 0
        ISD  answer
        FOR  k, 0, 1000, each
        OPDC absent
        DEL
        OPDC k
        OPDC row
        TOP                     ; an invalid index leaves the descriptor, above the index
        LNG
        UNLESS fetched
        DEL
fetched:
        DEL
        PRL  buffer
        NEXT k, each
        NEXT round, each_round
        FINISH answer, 105000
