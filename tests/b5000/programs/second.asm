; The second processor: it is started, found busy, communicates, is restarted, and is halted.
; The expected words are what SIMH's B5500 leaves.
; expect: 3000 = 0000000000000033 0000000000000044 4000000000001001 6001000000004006
; expect: 3004 = 6001400000000000 0000000000011526 0000000000000007 0000000000000000
        MACHINE b5500
        INCLUDE "control.inc"
        SETTING timer, 0
        SETTING processors, 2
        VAR  sum, k, go, spinning

        VECTOR 0o33, busy
        VECTOR 0o44, request
        ORG  0o22
        GOTO wait
        ORG  0o200
        START
        REG  R, 0
        REG  S, 0o100
        LOD  initiate
        IP2
        LOD  initiate
        IP2
wait:   ITI
        GOTO wait
busy:   NOTE
        LITC 1
        STD  TABLE + go
        GOTO wait
request:
        PROLOGUE TABLE
        LOD  TABLE + 0o11
        NOTE
        LOD  TABLE + 0o10
        IP2
until:  OPDC TABLE + spinning
        UNLESS until
        HP2
        LITC 0
        STD  TABLE + spinning   ; which it no longer sets
        REPEAT 40
        NOP
        ENDR
        OPDC TABLE + spinning
        LITC 7
        ADD
        NOTE
        HALT
        IFT
initiate:
        WORD 6 << 45 | 0o1001

        ORG  0o1000
        WORD 6 << 45 | TABLE >> 6 << 33, 6 << 45 | program
        ORG  0o4000
program:
        OPDC go
        UNLESS program
        FOR  k, 0, 100, add_up
        OPDC sum
        OPDC k
        ADD
        ISD  sum
        NEXT k, add_up
        OPDC sum
        COM
spin:   LITC 1
        STD  spinning
        GOTO spin
