; A computed jump with 256 targets, as in an interpreter. x runs through all the numbers below 1024
; by x := (21x + 7) MOD 1024, and case n, which is x MOD 256, adds (37n + 11) MOD 1000 to a total.
; group: system
; expect: answer = 1665140
        MACHINE b5500
        INCLUDE "algol.inc"
ROUNDS  = 2600
CASES   = 256

        VAR  answer, round, k, x, join = 0o74 << 42 | run.joined

main:   FOR  round, 0, ROUNDS, each_round
        LITC 0
        SND  x
        ISD  answer
        MKS
        OPDC run
        NEXT round, each_round
        FINISH answer, 485984

        PROC run
        LITC 0
        ISD  k
        GOTO choose
        ALIGN
joined: STEP k
        OPDC k
        PUSH 1024
        GEQ
        UNLESS choose
        XIT
choose: OPDC x
        LITC 21
        MUL
        LITC 7
        ADD
        LITC 1023
        LND
        SND  x
        LITC CASES - 1
        LND
        LITC 8                  ; the syllables of a case
        MUL
        BFW
        REPEAT CASES, n
        STEP answer, (37 * n + 11) % 1000
        LOD  join
        BFW
        ENDR
        ENDP
