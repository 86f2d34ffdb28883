; Reals of both signs: counts the points of a 60 by 40 grid whose orbits under z := z * z + c stay
; within the circle of radius 2 for 50 steps. No point is so near the edge that the rounding of
; one machine or another decides it.
; expect: answer = 1162
        MACHINE b5500
        INCLUDE "algol.inc"
ROUNDS  = 240
COLUMNS = 60
ROWS    = 40
DEPTH   = 50

        VAR  answer, round, row, column, k, re, im, x, y, x2, y2

main:   FOR  round, 0, ROUNDS, each_round
        LITC 0
        ISD  answer
        FOR  row, 0, ROWS, each_row
        OPDC row                ; im := row / 17 - 1.15
        LITC 17
        DIV
        PUSH 1.15
        SUB
        STD  im
        FOR  column, 0, COLUMNS, each_point
        OPDC column             ; x := re := column / 23 - 2.05; y := im
        LITC 23
        DIV
        PUSH 2.05
        SUB
        SND  re
        STD  x
        OPDC im
        STD  y
        FOR  k, 0, DEPTH, orbit
        OPDC x                  ; IF (x2 := x * x) + (y2 := y * y) > 4 THEN GO TO escaped
        OPDC x
        MUL
        SND  x2
        OPDC y
        OPDC y
        MUL
        SND  y2
        ADD
        LITC 4
        LEQ
        UNLESS escaped
        LITC 2                  ; y := 2 * x * y + im
        OPDC x
        MUL
        OPDC y
        MUL
        OPDC im
        ADD
        STD  y
        OPDC x2                 ; x := x2 - y2 + re
        OPDC y2
        SUB
        OPDC re
        ADD
        STD  x
        NEXT k, orbit
        STEP answer
escaped:
        NEXT column, each_point
        NEXT row, each_row
        NEXT round, each_round
        FINISH answer, 626
