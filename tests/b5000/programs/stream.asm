; Interrupts in character mode: a presence interrupt inside a loop, with characters in flight in
; both registers.
; The expected words are what SIMH's B5500 leaves.
; expect: 3000 = 0000000000000067 4000000000101013 7002030100604004 6000510000000000
; expect: 3004 = 0000000000000067 4000000000101012 6002000100604004 6000610000000000
; expect: 3010 = 0000000000000064 4000000000001002 6002000000004002 6001400000000000
; expect: 3014 = 0000000000000000 0000000000000000 0000000000000000 0000000000000000
; expect: 3020 = 2122230203040506 0203070000000000 0000000000000000
        MACHINE b5500
        INCLUDE "control.inc"
        SETTING timer, 0
        REG  NCSF, 1
        VAR  gone = ABSENT | second
        VAR  target = DESCRIPTOR | LOG + 0o20

        VECTOR 0o64, finished
        VECTOR 0o67, missing
        ORG  0o22
        GOTO resume
        ORG  0o200
missing: PROLOGUE TABLE
resume: LOD  TABLE + 0o10
        IP1
finished:
        PROLOGUE TABLE
        HALT
        IFT

        ORG  0o4000
        START
        MKS
        PUSH first
        LOD  gone
        PUSH second
        LOD  target
        OPDC copy
        LITC 9
        COM

        STREAM copy, one, missing, two, to
        RDA  to
        RSA  one
        SEC  5
        BNS  2
        TRS  3
        RSA  missing
        RSA  two
        SFS  1
        TRS  2
        INC  1
        ENS
        STC  one
        SES  one
        SFS  7
        TRS  1
        EXC
        ENDP
first:  TEXT "ABCDEFGH"
second: TEXT "12345678"
