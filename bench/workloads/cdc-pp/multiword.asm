*         Multi-word arithmetic on each PP: the 601st Fibonacci number, in 36 words of 12 bits.
*         The result is the exclusive or of those words.
* machine: cdc-pp
* expect: 0077 = 0250
ROUNDS    EQU    1000
SIZE      EQU    36
FIRSTN    EQU    2000B
SECONDN   EQU    2100B
OLD       EQU    1           WHERE THE TWO NUMBERS ARE
NEW       EQU    2
TO        EQU    3
FROM      EQU    4
LEFT      EQU    5
CARRY     EQU    6
TERMS     EQU    7
WORK      MACRO
          LDN    SIZE
          STD    LEFT
ZERO      LDN    0
          STM    FIRSTN-1,LEFT
          STM    SECONDN-1,LEFT
          SOD    LEFT
          NJN    ZERO
          AOM    SECONDN
          LDC    FIRSTN
          STD    OLD
          LDC    SECONDN
          STD    NEW
          LDC    600
          STD    TERMS
TERM      LDD    NEW
          STD    FROM
          LDD    OLD
          STD    TO
          STD    NEW
          LDD    FROM
          STD    OLD
          LDN    SIZE
          STD    LEFT
          LDN    0
          STD    CARRY
DIGIT     LDD    CARRY
          ADI    FROM
          RAI    TO
          SHN    -12
          STD    CARRY
          AOD    FROM
          AOD    TO
          SOD    LEFT
          NJN    DIGIT
          SOD    TERMS
          NJN    TERM
          STD    CARRY
          LDN    SIZE
          STD    LEFT
FOLD      SOD    TO
          LDI    TO
          LMD    CARRY
          STD    CARRY
          SOD    LEFT
          NJN    FOLD
          LDD    CARRY
          ENDM
*CALL     TEN
          END
