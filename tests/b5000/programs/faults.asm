; Every syllable interrupt of a program in normal state, then stack overflow.
; The expected words are what SIMH's B5500 leaves.
; expect: 3000 = 0000000000000064 4000000000001002 6002000000004000 6001400000000000
; expect: 3004 = 0000000000000067 4000000000001004 7000000000004001 6001400000001430
; expect: 3010 = 0000000000000067 4000000000001006 7002000000004001 6001400000001430
; expect: 3014 = 0000000000000067 4000000000001010 6000000100504002 6001420000001431
; expect: 3020 = 0000000000000070 4000000000001011 6001000100504002 6001420000000000
; expect: 3024 = 0000000000000071 4000000000001013 7003000100504002 6001420000000000
; expect: 3030 = 0000000000000073 4000000000001014 7002000100504003 6001420000000000
; expect: 3034 = 0000000000000072 4000000000001015 7001000100504004 6001420000000000
; expect: 3040 = 0000000000000074 4000000000001017 7000000100504005 6001420000000000
; expect: 3044 = 0000000000000075 4000000000001020 7003000100504005 6001420000000000
; expect: 3050 = 0000000000000065 4000000000001020 6001000100504006 6001420000000000
; expect: 3054 = 0000000000000066 4000000000001020 6003000100504006 6001420000000000
; expect: 3060 = 0000000000000061 4000000000001020 6002000100504007 6001420000000000
; expect: 3064 = 0000000000000062 0000000000000000
        MACHINE b5500
        INCLUDE "control.inc"
        SETTING timer, 0
        REG  NCSF, 1
        VAR  big = 0o0777777777777777, small = 0o1771000000000000, result
        VAR  gone = ABSENT | 10 << 30 | 0o5000, lost = 6 << 45 | 1 << 44 | 1 << 42 | 0o5000
        VAR  marked = 1 << 47 | 1 << 45 | 0o2777, low = DESCRIPTOR | 0o777
        VAR  buffer = DESCRIPTOR | 0o5000, chained = DESCRIPTOR | 1 << 27 | 0o5000
        ARRAY row[4]

        VECTOR 0o61, logged
        VECTOR 0o62, overflow
        REPEAT 12, i
        VECTOR 0o64 + i, logged
        ENDR
        VECTOR 0o67, missing
        ORG  0o22
        GOTO resume
        ORG  0o200
logged: PROLOGUE TABLE
resume: LOD  TABLE + 0o10
        IP1
missing:
        PROLOGUE TABLE, 1       ; the MCP finds the descriptor through M
        GOTO resume
overflow:
        NOTE
        HALT
        IFT

        ORG  0o2777
        WORD DESCRIPTOR | 0o5000
        ORG  0o4000
        START
        LITC 5                  ; communicate
        COM
        LITC 3                  ; presence, of data and of a procedure
        OPDC gone
        LITC 3
        DESC gone
        MKS
        OPDC lost
        OPDC marked             ; flag bit
        LITC 4                  ; invalid index
        OPDC row
        OPDC big                ; exponent overflow
        DUP
        MUL
        OPDC small              ; exponent underflow
        DUP
        MUL
        OPDC big                ; integer overflow
        ISD  result
        LITC 1                  ; divide by zero
        LITC 0
        DIV
        PRL  buffer             ; program release, and continuity
        PRL  chained
        LITC 1                  ; invalid address
        DESC low
        STD
deeper: LITC 1
        GOTO deeper
