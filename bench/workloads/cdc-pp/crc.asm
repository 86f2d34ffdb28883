*         CRC-12, a bit at a time, of 512 pseudo-random words on each PP.
* machine: cdc-pp
* expect: 0077 = 6114
ROUNDS    EQU    3000
SIZE      EQU    512
TABLE     EQU    2000B
POLY      EQU    14017B
I         EQU    1
BITS      EQU    2
SEED      EQU    3
CRC       EQU    4
WORK      MACRO
          SCRAMBLE
          STD    I
          STD    CRC
WORD      LDN    12
          STD    BITS
          LDM    TABLE,I
          LMD    CRC
          STD    CRC
BIT       LDD    CRC
          SHN    6           ITS TOP BIT TO THE SIGN
          PJN    CLEAR
          LMC    POLY*40B
CLEAR     SHN    -5
          STD    CRC
          SOD    BITS
          NJN    BIT
          AOD    I
          LMC    SIZE
          NJN    WORD
          LDD    CRC
          ENDM
*CALL     TEN
          END
