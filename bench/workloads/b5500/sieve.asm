; The sieve of Eratosthenes: there are 172 primes below 1023.
; expect: answer = 254
        MACHINE b5500
        INCLUDE "algol.inc"
ROUNDS  = 12000
SIZE    = 1023

        VAR  answer, round, i, k
        ARRAY prime[SIZE]

main:   FOR  round, 0, ROUNDS, each_round
        LITC 0
        ISD  answer
        FOR  i, 2, SIZE, clear
        LITC 1                  ; prime[i] := TRUE
        OPDC i
        DESC prime
        STD
        NEXT i, clear

        FOR  i, 2, SIZE, scan
        OPDC i                  ; IF prime[i] THEN
        OPDC prime
        UNLESS composite
        STEP answer
        OPDC i                  ; k := i + i
        DUP
        ADD
        ISD  k
strike: OPDC k                  ; WHILE k < SIZE DO
        LITC SIZE
        LSS
        UNLESS composite
        LITC 0                  ; prime[k] := FALSE
        OPDC k
        DESC prime
        STD
        OPDC k                  ; k := k + i
        OPDC i
        ADD
        ISD  k
        GOTO strike
composite:
        NEXT i, scan
        NEXT round, each_round
        FINISH answer, 172
