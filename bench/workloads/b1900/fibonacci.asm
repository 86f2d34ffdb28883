* The 20th Fibonacci number, 6,765, by a recursive function in Slang, run by its interpreter.
* expect: answer = 1A6D
        MACHINE b1900
ROUNDS = 800
        INCLUDE "slang-run.inc"
ROUND  = 0
VALUE  = 1
N      = 0
FIRST  = 1

PROGRAM
        S-PUSH 20
        S-CALL FIBONACCI
        S-STORE VALUE
        S-STEP ROUND, 1
        S-LOAD ROUND
        S-PUSH ROUNDS
        S-EQUAL
        S-UNLESS PROGRAM
        S-LOAD VALUE
        S-STOP

FIBONACCI
        S-STORE N
        S-UNLESS-BELOW N, 2, RECUR
        S-LOAD N
        S-RETURN
RECUR
        S-LOAD N
        S-PUSH 1
        S-SUBTRACT
        S-CALL FIBONACCI
        S-STORE FIRST
        S-LOAD N
        S-PUSH 2
        S-SUBTRACT
        S-CALL FIBONACCI
        S-LOAD FIRST
        S-ADD
        S-RETURN
