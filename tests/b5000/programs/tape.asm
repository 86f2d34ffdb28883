; Tape operations and their errors. Each result descriptor is logged, then what was read.
; The expected words are what SIMH's B5500 leaves, but for the count field of a result and the
; group mark after a short alpha block, where docs/b5000.md gives Corelift's rule, and for the tape
; mark, which SIMH also stores.
; expect: 3000 = 0060020540403030 0020000500000232 0020000000000234 0020000000000235
; expect: 3004 = 0020000744003030 0020004240003030 0020070740003027 0020000540003036
; expect: 3010 = 0020030140003040 0020000144003042 0020004244003030 0020004240003030
; expect: 3014 = 0020030542003046 0000000000000000 0000000000000000 0000000000000000
; expect: 3020 = 0000000000000000 0000000000000000 0000000000000000 0000000000000000
; expect: 3024 = 0000000000000000 0000000000000000 0000000000000000 0000000000000000
; expect: 3030 = 0102030405060710 1112131415161720 7776757473727170 0000000000000000
; expect: 3034 = 0102030405060710 1112131415161720 2122232425262730 3141423700000000
; expect: 3040 = 0000000000000000 0000000000000000 0000000000000000 0000000000000000
; expect: 3044 = 6162636465666770 7141420000000000 0000000000000000
        MACHINE b5500
        INCLUDE "control.inc"
        SETTING timer, 0
MTA     = DESCRIPTOR | 1 << 40
MTB     = DESCRIPTOR | 3 << 40
INHIBIT = 1 << 29
BINARY  = 1 << 26
BACK    = 1 << 25
COUNTED = 1 << 24
READ    = 1 << 23
IN      = LOG + 0o30

        ORG  0o27
        GOTO done
        ORG  0o22
        GOTO wait
        ORG  0o200
        START
        REG  R, 0
        REG  S, 0o100
ready:  TUS
        UNLESS ready
again:  OPDC which
        LITC last
        LSS
        UNLESS finished
        OPDC which
        IIO
wait:   ITI
        GOTO wait
done:   LOD  0o14
        NOTE
        STEP which
        GOTO again
finished:
        HALT
        IFT
which:  WORD first
first:  WORD MTB | READ | BINARY | COUNTED | 2 << 30 | IN       ; not ready
        WORD MTA | BINARY | COUNTED | 3 << 30 | data            ; three words, binary
        WORD MTA | text                                         ; alpha, to the group mark
        WORD MTA | mark                                         ; a tape mark
        WORD MTA | READ | BACK | BINARY | COUNTED | 1 << 30 | IN ; back over the mark
        WORD MTA | READ | BACK | INHIBIT | IN                   ; space back
        WORD MTA | READ | BACK | BINARY | COUNTED | 3 << 30 | IN + 2
        WORD MTA | READ | BINARY | COUNTED | 2 << 30 | IN + 4   ; less than the block
        WORD MTA | READ | COUNTED | 4 << 30 | IN + 6            ; more than the block
        WORD MTA | READ | COUNTED | 1 << 30 | IN + 10           ; the mark
        WORD MTA | READ | BACK | INHIBIT | IN
        WORD MTA | READ | BACK | INHIBIT | IN
        WORD MTA | READ | BINARY | COUNTED | 2 << 30 | IN + 12  ; the wrong parity
last:
data:   WORD 0o0102030405060710, 0o1112131415161720, 0o7776757473727170
text:   TEXT "ABCDEFGH"
        WORD 'IJK' << 30 | 0o37 << 24
mark:   WORD 0o17 << 42 | 0o37 << 36
