*         Overlays: each PP reads four routines in turn from a library in central memory, into one of
*         three areas, and calls them there. So each routine comes back at every one of the areas.
* machine: cdc-pp
* group: system
* expect: 0077 = 6055
ROUNDS    EQU    370
LIBRARY   EQU    1000B
LENGTH    EQU    16          CENTRAL WORDS IN A ROUTINE
AREAS     EQU    3000B
SUM       EQU    1
COUNT     EQU    2
TURN      EQU    3
WORDS     EQU    4
AREA      EQU    5
BACK      EQU    6

*         A routine has eight loops, and only relative jumps but for its return.
ROUTINE   MACRO  K
J         SET    0
          DUP    8,10
          LDN    40
          STD    COUNT
          LDD    SUM
          ADD    COUNT
          ADN    K*8+J
          LMN    K*5+J*3+1
          STD    SUM
          SOD    COUNT
          NJN    *-6
J         SET    J+1
          LJM    0,BACK
          BSSZ   6
          ENDM

*         Each PP first writes its own part of the library.
PREPARE   MACRO
          LJM    PUBLISH
ORIGINAL  BSS    0
          ROUTINE 0
          ROUTINE 1
          ROUTINE 2
          ROUTINE 3
PUBLISH   LDC    4*LENGTH
          STD    WORDS
          LDC    LIBRARY+4*LENGTH*PP
          CWM    ORIGINAL,WORDS
          LDN    LENGTH
          STD    WORDS
          LDC    RETURN
          STD    BACK
          LDC    AREAS
          STD    AREA
          ENDM

WORK      MACRO
          LDN    PP
          STD    SUM
          LDN    12
          STD    TURN
LOAD      LDD    AREA
          STM    READ+1
          LDD    TURN
          LPN    3
          SHN    4
          ADC    LIBRARY+4*LENGTH*PP
READ      CRM    **,WORDS
          LJM    0,AREA
RETURN    LDC    200B
          RAD    AREA
          LMC    AREAS+600B
          NJN    COUNTED
          LDC    AREAS
          STD    AREA
COUNTED   SOD    TURN
          NJN    LOAD
          LDD    SUM
          ENDM
*CALL     TEN
          END
