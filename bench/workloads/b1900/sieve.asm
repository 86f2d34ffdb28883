* The sieve of Eratosthenes in Slang, run by its interpreter. There are 1,028 primes below 8,192.
* expect: answer = 0404
        MACHINE b1900
ROUNDS = 450
SIZE   = 8192
        INCLUDE "slang-run.inc"
ROUND  = 0
I      = 1
K      = 2
PRIMES = 3

PROGRAM
        S-PUSH 2
        S-STORE I
MARK
        S-UNLESS-BELOW I, SIZE, MARKED
        S-LOAD I
        S-PUSH 1
        S-PUT-BIT
        S-STEP I, 1
        S-GOTO MARK
MARKED
        S-PUSH 0
        S-STORE PRIMES
        S-PUSH 2
        S-STORE I
SCAN
        S-UNLESS-BELOW I, SIZE, SCANNED
        S-LOAD I
        S-GET-BIT
        S-UNLESS STRUCK
        S-STEP PRIMES, 1
        S-LOAD I
STRIKE
        S-LOAD I
        S-ADD
        S-STORE K
        S-UNLESS-BELOW K, SIZE, STRUCK
        S-LOAD K
        S-PUSH 0
        S-PUT-BIT
        S-LOAD K
        S-GOTO STRIKE
STRUCK
        S-STEP I, 1
        S-GOTO SCAN
SCANNED
        S-STEP ROUND, 1
        S-LOAD ROUND
        S-PUSH ROUNDS
        S-EQUAL
        S-UNLESS PROGRAM
        S-LOAD PRIMES
        S-STOP
