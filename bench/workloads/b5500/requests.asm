; System calls: a program in normal state asks the control program for a service every few
; syllables. An odd request is added to an account, and an even one is counted. The answer is the
; sum of the odd numbers below 1000, and the count of the even ones: 250000 + 500.
; group: system
; expect: answer = 751204
        MACHINE b5500
        INCLUDE "algol.inc"
ROUNDS  = 3500
TABLE   = 0o1400

        PRT  TABLE
        REG  NCSF, 1
        VAR  answer, round, k, account, count

; ---- The control program. It runs with R = 0, so it adds TABLE to the program's cells. ----

        ORG  0o22               ; the timer
        GOTO resume
        ORG  0o64               ; communicate
        GOTO request

        ORG  0o120
request:
        OPDC TABLE + 0o11
        UNLESS even
        OPDC TABLE + 0o11
        OPDC TABLE + account
        ADD
        ISD  TABLE + account
        GOTO resume
even:   STEP TABLE + count
resume: ITI
        LOD  TABLE + 0o10
        IP1

; ---- The program ----

        ORG  0o4000
        START
main:   FOR  round, 0, ROUNDS, each_round
        LITC 0
        SND  account
        ISD  count
        FOR  k, 0, 1000, ask
        OPDC k
        COM
        NEXT k, ask
        OPDC account
        OPDC count
        ADD
        ISD  answer
        NEXT round, each_round
        FINISH answer, 250500
