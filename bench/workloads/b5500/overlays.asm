; Overlays: five segments take turns in three areas of memory, so each comes back both where it was
; and elsewhere. Each is copied in, and called by a descriptor that is made for the area. Segment s
; sets x to (5x + 8s + p + 1) MOD 1024 for p from 0 to 7, TRIPS times, and adds each x to a total.
; group: system
; expect: answer = 16045100
        MACHINE b5500
        INCLUDE "algol.inc"
ROUNDS  = 1100
TRIPS   = 60
SEGMENTS = 5
AREAS   = 3
SIZE    = 32                    ; the words of a segment
PROGRAM = 0o75 << 42            ; a present program descriptor, with arguments

        VAR  answer, round, turn, trip, x, area, entry

main:   FOR  round, 0, ROUNDS, each_round
        LITC 0
        SND  x
        ISD  answer
        FOR  turn, 0, SEGMENTS * AREAS, each_turn
        OPDC turn               ; area := space + SIZE * (turn MOD AREAS)
        LITC AREAS
        RDV
        LITC SIZE
        MUL
        PUSH space
        ADD
        ISD  area
        MKS
        OPDC turn
        LITC AREAS
        IDV
        OPDC turn
        ADD
        LITC SEGMENTS           ; the segment is (turn + turn DIV AREAS) MOD SEGMENTS
        RDV
        LITC SIZE
        MUL
        PUSH library
        ADD
        ISN  entry
        OPDC area
        OPDC fetch
        OPDC area
        PUSH PROGRAM
        INX
        STD  entry
        MKS
        OPDC entry
        NEXT turn, each_turn
        NEXT round, each_round
        FINISH answer, 3689024

        STREAM fetch, source, target
        RSA  source
        RDA  target
        TRW  SIZE
        EXC
        ENDP

SEGMENT MACRO s
        LOCAL again
        FOR  trip, 0, TRIPS, again
        REPEAT 8, p
        OPDC x
        LITC 5
        MUL
        LITC 8 * s + p + 1
        ADD
        LITC 1023
        LND
        SND  x
        OPDC answer
        ADD
        ISD  answer
        ENDR
        NEXT trip, again
        XIT
        ALIGN SIZE
        ENDM

        ALIGN SIZE
library:
        REPEAT SEGMENTS, s
        SEGMENT s
        ENDR
space:  RESERVE AREAS * SIZE
        ASSERT space == library + SEGMENTS * SIZE
