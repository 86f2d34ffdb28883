*         A computed jump: one PP interprets a program of 1000 pseudo-random codes, each of which
*         goes through a table to one of 256 handlers.
* machine: cdc-pp
* group: system
* expect: 0077 = 5400
ROUNDS    EQU    7500
SIZE      EQU    1000
PROGRAM   EQU    5000B
PLACE     EQU    1
SEED      EQU    2
CODE      EQU    3
SUM       EQU    4
ROUND     EQU    70B         TWO CELLS
ANSWER    EQU    77B
*CALL     ROUND
BEGIN     AOD    SEED
FILL      LDD    SEED
          SHN    2
          ADC    1235
          RAD    SEED
          LDD    SEED
          SHN    -4
          STM    PROGRAM,PLACE
          AOD    PLACE
          LMC    SIZE
          NJN    FILL
AGAIN     LDN    0
          STD    PLACE
          STD    SUM
FETCH     LDM    PROGRAM,PLACE
          STD    CODE
          LDM    TABLE,CODE
          STD    CODE
          LJM    0,CODE
NEXT      STD    SUM
          AOD    PLACE
          LMC    SIZE
          NJN    FETCH
          LDD    SUM
          STD    ANSWER
          REPEAT AGAIN
          UJN    *

HANDLERS  BSS    0           SIX WORDS EACH
N         SET    0
          DUP    256,5
          LDD    SUM
          ADC    N*11+5
          LMN    N-N/64*64
          LJM    NEXT
N         SET    N+1
TABLE     BSS    0
N         SET    0
          DUP    256,2
          CON    HANDLERS+6*N
N         SET    N+1
          END    BEGIN
