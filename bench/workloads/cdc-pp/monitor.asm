*         System calls. Nine PPs compute, and now and then post a request in their output registers
*         in central memory. PP0 scans those, and answers each request in its place. A round is twenty calls.
* machine: cdc-pp
* group: system
* expect: 0077 = 0025
ROUNDS    EQU    700
OUTPUT    EQU    200B        A WORD FOR EACH PP: A FUNCTION, AND ITS ARGUMENT
SERVE     EQU    1           THE FUNCTIONS
DROP      EQU    2
X         EQU    1
K         EQU    2
CALLS     EQU    3
CALLER    EQU    4
BUSY      EQU    5
TOTAL     EQU    6
REQUEST   EQU    10B         FIVE CELLS
ROUND     EQU    70B         TWO CELLS
ANSWER    EQU    77B
*CALL     ROUND

MONITOR   LDN    9
          STD    BUSY
SCAN      LDN    9
          STD    CALLER
LOOK      LDC    OUTPUT
          ADD    CALLER
          CRD    REQUEST
          LDD    REQUEST
          NJN    FOUND
ONWARD    SOD    CALLER
          NJN    LOOK
          LDD    BUSY
          NJN    SCAN
          LDD    TOTAL
          STD    ANSWER
          UJN    *
FOUND     LMN    SERVE
          ZJN    SERVED
          LDD    REQUEST+1
          RAD    TOTAL
          SOD    BUSY
SERVED    LDD    REQUEST+1
          LMC    2525B
          ADD    CALLER
          STD    REQUEST+1
          LDN    0
          STD    REQUEST
          LDC    OUTPUT
          ADD    CALLER
          CWD    REQUEST
          LJM    ONWARD

          ECHO   ,NUMBER=(1,2,3,4,5,6,7,8,9)
          .SPACE pp_NUMBER
          QUAL   PP_NUMBER
AGAIN     LDN    NUMBER
          STD    X
          LDN    20
          STD    CALLS
WORK      LDC    100
          STD    K
STIR      LDD    X
          SHN    2
          ADD    K
          RAD    X
          SOD    K
          NJN    STIR
          LDN    SERVE
          RJM    CALL
          STD    X
          SOD    CALLS
          NJN    WORK
          REPEAT AGAIN
          LDN    DROP
          RJM    CALL
          UJN    *
CALL      SUBR
          STD    REQUEST
          LDD    X
          STD    REQUEST+1
          LDC    OUTPUT+NUMBER
          CWD    REQUEST
WAIT      LDC    OUTPUT+NUMBER
          CRD    REQUEST
          LDD    REQUEST
          NJN    WAIT
          LDD    REQUEST+1
          UJN    CALLX
          QUAL
          ENDD
          END
