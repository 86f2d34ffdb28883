; Hoare's quicksort of 1000 pseudo-random integers, with the array passed by name. The answer is
; the sum of i * a[i] afterwards, 38723077106.
; expect: answer = 440404641762
        MACHINE b5500
        INCLUDE "algol.inc"
ROUNDS  = 2000
N       = 1000

        VAR  answer, round, k, seed
        ARRAY numbers[N]

main:   FOR  round, 0, ROUNDS, each_round
        LITC 1
        ISD  seed
        FOR  k, 0, N, fill
        OPDC seed               ; numbers[k] := seed := (seed * 1021 + 24631) MOD 116640
        LITC 1021
        MUL
        PUSH 24631
        ADD
        PUSH 116640
        RDV
        ISN  seed
        OPDC k
        DESC numbers
        ISD
        NEXT k, fill
        MKS
        LOD  numbers
        LITC 0
        LITC N - 1
        OPDC sort
        NEXT round, each_round

        FOR  k, 0, N, check
        OPDC k
        DUP
        OPDC numbers
        MUL
        OPDC answer
        ADD
        ISD  answer
        NEXT k, check
        FINISH answer, 38723077106

        PROC sort, a, low, high
        VAR  i, j, pivot
        OPDC low
        ISN  i
        OPDC high
        ISN  j
        ADD                     ; pivot := a[(low + high) DIV 2]
        LITC 2
        IDV
        OPDC a
        ISD  pivot
up:     OPDC i                  ; WHILE a[i] < pivot DO i := i + 1
        OPDC a
        OPDC pivot
        LSS
        UNLESS down
        STEP i
        GOTO up
down:   OPDC j                  ; WHILE a[j] > pivot DO j := j - 1
        OPDC a
        OPDC pivot
        GTR
        UNLESS met
        OPDC j
        LITC 1
        SUB
        ISD  j
        GOTO down
met:    OPDC i
        OPDC j
        LEQ
        UNLESS split
        OPDC i                  ; exchange a[i] and a[j]
        OPDC a
        OPDC j
        OPDC a
        OPDC i
        DESC a
        ISD
        OPDC j
        DESC a
        ISD
        STEP i
        OPDC j
        LITC 1
        SUB
        ISN  j
        OPDC i
        LSS
        UNLESS up
split:  OPDC low
        OPDC j
        LSS
        UNLESS right
        MKS
        LOD  a
        OPDC low
        OPDC j
        OPDC sort
right:  OPDC i
        OPDC high
        LSS
        UNLESS sorted
        MKS
        LOD  a
        OPDC i
        OPDC high
        OPDC sort
sorted: XIT
        ENDP
