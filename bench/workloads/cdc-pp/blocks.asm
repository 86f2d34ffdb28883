*         Central block moves on each PP: 64 central words go out and come back turned by one word, a
*         hundred times. The result is a hash of them.
* machine: cdc-pp
* expect: 0077 = 6660
ROUNDS    EQU    3000
SIZE      EQU    320
TABLE     EQU    2000B
AREA      EQU    10000B
I         EQU    1
SEED      EQU    2
ALL       EQU    3
MOST      EQU    4
ONE       EQU    5
TURNS     EQU    6
HASH      EQU    7
WORK      MACRO
          SCRAMBLE
          STD    I
          STD    HASH
          LDN    1
          STD    ONE
          LDN    63
          STD    MOST
          ADN    1
          STD    ALL
          LDC    100
          STD    TURNS
TURN      LDC    AREA+100B*PP
          CWM    TABLE,ALL
          LDC    AREA+100B*PP
          CRM    TABLE+SIZE-5,ONE
          CRM    TABLE,MOST
          AOM    TABLE
          SOD    TURNS
          NJN    TURN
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
