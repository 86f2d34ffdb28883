*         Insertion sort of 200 pseudo-random words on each PP. The result is a hash of them in order.
* machine: cdc-pp
* expect: 0077 = 5470
ROUNDS    EQU    2000
SIZE      EQU    200
TABLE     EQU    2000B       THE WORD BEFORE IT IS ZERO
I         EQU    1
J         EQU    2
SEED      EQU    3
ITEM      EQU    4
HASH      EQU    5
WORK      MACRO
          SCRAMBLE
          STD    HASH
          LDN    1
          STD    I
TAKE      LDD    I
          STD    J
          LDM    TABLE,I
          STD    ITEM
COMPARE   LDD    ITEM
          SBM    TABLE-1,J
          PJN    PLACE
          LDM    TABLE-1,J
          STM    TABLE,J
          SOD    J
          UJN    COMPARE
PLACE     LDD    ITEM
          STM    TABLE,J
          AOD    I
          LMC    SIZE
          NJN    TAKE
          STD    I
SUM       LDD    HASH
          SHN    1
          ADM    TABLE,I
          RAD    HASH
          AOD    I
          LMC    SIZE
          NJN    SUM
          LDD    HASH
          ENDM
*CALL     TEN
          END
