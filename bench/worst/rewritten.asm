*         Code that is rewritten all the time: each pass gives an instruction the next of 16 operation
*         codes, and a jump another distance.
* machine: cdc-pp
* expect: 0077 = 0001
ROUNDS    EQU    2000
CODE      EQU    1
INNER     EQU    2
OUTER     EQU    3
SUM       EQU    4
          ORG    100B
BEGIN     LDC    ROUNDS
          STD    OUTER
PASS      AOD    CODE
          LPN    17B
          STD    CODE
          LDM    TABLE,CODE
          STM    VICTIM
          LDD    CODE
          LPN    3
          ADC    301B
          STM    HOP
          LDD    SUM
VICTIM    PSN
HOP       UJN    *+1
          ADN    1
          ADN    2
          ADN    3
          STD    SUM
          AOD    INNER
          SHN    -12
          ZJN    PASS
          SOD    OUTER
          NJN    PASS
          LDN    1
          STD    77B
          UJN    *
TABLE     CON    1001B,1105B,1277B,1301B,1403B,1502B,1607B,1701B
          CON    3001B,3101B,3201B,3301B,3405B,3505B,3605B,3705B
          END    BEGIN
