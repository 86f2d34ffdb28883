*         Much code: each PP runs through 480 short loops, and no two PPs have the same ones.
* machine: cdc-pp
* group: system
* expect: 0077 = 0376
ROUNDS    EQU    800
LOOPS     EQU    480
COUNT     EQU    1
SUM       EQU    2
WORK      MACRO
          LDN    0
          STD    SUM
N         SET    0
          DUP    LOOPS,11
N         SET    N+1
PASSES    SET    N+PP
TERM      SET    N*7+PP
          LDN    2+PASSES-PASSES/5*5
          STD    COUNT
          LDD    SUM
          ADN    TERM-TERM/64*64
          LMN    N-N/61*61
          STD    SUM
          SOD    COUNT
          NJN    *-5
          LDD    SUM
          ENDM
*CALL     TEN
          END
