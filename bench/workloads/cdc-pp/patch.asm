*         Code that changes itself, on each PP: a loop that steps the address in its own load, and
*         calls a subroutine that plants a shift count. The result is the sum of 1000 words so shifted.
* machine: cdc-pp
* expect: 0077 = 3476
ROUNDS    EQU    9000
SIZE      EQU    1000
TABLE     EQU    2000B
I         EQU    1
SEED      EQU    2
ITEM      EQU    3
SUM       EQU    4
WORK      MACRO
          SCRAMBLE
          STD    I
          STD    SUM
          LDC    TABLE
          STM    FETCH+1
FETCH     LDM    **
          RJM    SCALE
          RAD    SUM
          AOM    FETCH+1
          AOD    I
          LMC    SIZE
          NJN    FETCH
          UJN    SUMMED
SCALE     SUBR
          STD    ITEM
          LDD    I
          LPN    7
          LMC    1077B       SHN -0
          STM    SHIFT
          LDD    ITEM
SHIFT     SHN    **
          UJN    SCALEX
SUMMED    LDD    SUM
          ENDM
*CALL     TEN
          END
