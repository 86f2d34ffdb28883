; Large and flat: PIECES pieces of code fill the memory, and none is hotter than another. Each stirs
; a number with constants of its own, and adds to a total if the number is below its threshold.
; expect: answer = 3161177
        MACHINE b5500
        INCLUDE "algol.inc"
ROUNDS  = 30000
PIECES  = 5000

        VAR  answer, round, x

; The assembler works out the answer for itself.
value   SET 0
sum     SET 0
        REPEAT PIECES, n
value   SET (value + n * 389 + 7) % 1024
sum     SET sum + value * (value < (n * 211 + 3) % 1024)
        ENDR
total   = sum

PIECE   MACRO n
        LOCAL above
        OPDC x                  ; x := (x + step) MOD 1024
        LITC (n * 389 + 7) % 1024
        ADD
        LITC 1023
        LND
        SND  x
        LITC (n * 211 + 3) % 1024
        LSS
        UNLESS above            ; IF x < threshold THEN answer := answer + x
        OPDC answer
        OPDC x
        ADD
        ISD  answer
above:
        ENDM

main:   FOR  round, 0, ROUNDS, each_round
        LITC 0
        SND  x
        ISD  answer
        MKS
        OPDC body
        NEXT round, each_round
        FINISH answer, total

        PROC body
        REPEAT PIECES, n
        PIECE n
        ENDR
        XIT
        ENDP
