; The sieve of Eratosthenes: there are 172 primes below 1023.
; expect: answer = AC
        MACHINE b7700
        INCLUDE "algol.inc"
ROUNDS  = 80000
SIZE    = 1023

        VAR  answer, round, i, k
        ARRAY prime[SIZE]

main:   FOR  round, 0, ROUNDS, each_round
        ZERO
        STOD answer
        FOR  i, 2, SIZE, clear
        VALC i                  ; prime[i] := TRUE
        INDX prime
        ONE
        STOD
        NEXT i, clear

        FOR  i, 2, SIZE, scan
        VALC i                  ; IF prime[i] THEN
        VALC prime
        BRFL composite
        STEP answer
        VALC i                  ; k := i + i
        DUPL
        ADD
        STOD k
strike: VALC k                  ; WHILE k < SIZE DO
        PUSH SIZE
        LESS
        BRFL composite
        VALC k                  ; prime[k] := FALSE
        INDX prime
        ZERO
        STOD
        VALC k                  ; k := k + i
        VALC i
        ADD
        STOD k
        BRUN strike
composite:
        NEXT i, scan
        NEXT round, each_round
        FINISH answer, 172
