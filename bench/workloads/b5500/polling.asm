; Polling: a control program spends its time in an idle loop, which asks for
; interrupts, free channels, ready units and the time. Every PASSES passes it starts a transfer on a
; unit that is not there, and the channel soon reports that. The answer is the number of those
; reports in a round.
; group: system
; expect: answer = 144
        MACHINE b5500
        INCLUDE "algol.inc"
ROUNDS  = 400
PASSES  = 100
TRANSFERS = 100
NOT_READY = 1 << 17

        VAR  answer, round, transfer, pass, time, units, channel

        ORG  0o22               ; the timer
        GOTO idle
        ORG  0o27               ; channel 1
        GOTO finished

        ORG  0o120
tape:   WORD 5 << 45 | 1 << 40 | 1 << 23 | 0o6000

        START
main:   FOR  round, 0, ROUNDS, each_round
        LITC 0
        ISD  answer
        FOR  transfer, 0, TRANSFERS, each_transfer
        LITC tape
        IIO
        FOR  pass, 0, PASSES, idle
        ITI
        TIO
        STD  channel
        TUS
        STD  units
        RTR
        STD  time
        NEXT pass, idle
        NEXT transfer, each_transfer
        NEXT round, each_round
        FINISH answer, TRANSFERS

finished:
        PUSH 5 << 45 | 0o14     ; the channel's result
        LOD
        MOP
        PUSH NOT_READY
        LND
        LITC 0
        NEQ
        OPDC answer
        ADD
        ISD  answer
        GOTO idle
