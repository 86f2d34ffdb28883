*         Polling: each PP looks 1000 times at its word of central memory, at its channel and at the
*         clock. The result is the sum of what it read from the word, and the cycles that this took.
* machine: cdc-pp
* group: system
* expect: 0077 = 3550
ROUNDS    EQU    1000
INPUT     EQU    200B        A WORD FOR EACH PP
LEFT      EQU    1
SUM       EQU    2
START     EQU    3
LATEST    EQU    4
WORD      EQU    10B         FIVE CELLS
PREPARE   MACRO
          LDN    PP+1
          STD    WORD+2
          LDC    INPUT+PP
          CWD    WORD
          ENDM
WORK      MACRO
          LDN    0
          STD    SUM
          IAN    14B
          STD    START
          LDC    1000
          STD    LEFT
POLL      LDC    INPUT+PP
          CRD    WORD
          LDD    WORD+2
          RAD    SUM
          AJM    *,PP
          FJM    *,PP
          IAN    14B
          STD    LATEST
          SOD    LEFT
          NJN    POLL
          LDC    10000B
          ADD    LATEST
          SBD    START
          ADD    SUM
          ENDM
*CALL     TEN
          END
