*         Ten PPs in a ring. Each stirs a number, leaves it in central memory, and sends the next PP its
*         own number on that one's channel. That PP fetches the word and adds the two. A round is ten turns.
* machine: cdc-pp
* expect: 0077 = 7267
ROUNDS    EQU    12000
MAIL      EQU    200B        TEN WORDS FOR EACH PP, ONE FOR EACH TURN
X         EQU    1
K         EQU    2
HIGH      EQU    3
TURN      EQU    4
FROM      EQU    5
LETTER    EQU    10B         FIVE CELLS
PREPARE   MACRO
          ACN    PP+40B
          ENDM
WORK      MACRO
          LDN    PP
          STD    X
          LDN    10
          STD    TURN
START     LDC    200
          STD    K
STIR      LDD    X
          SHN    -3
          LMN    PP
          STD    HIGH
          LDD    X
          SHN    2
          ADD    X
          ADD    K
          LMD    HIGH
          STD    X
          SOD    K
          NJN    STIR
          LDD    X
          STD    LETTER
          LDC    MAIL+20B*PP
          ADD    TURN
          CWD    LETTER
          LDN    PP
          OAN    PP+1-PP/9*10
          IAN    PP
          STD    FROM
          SHN    4
          ADC    MAIL
          ADD    TURN
          CRD    LETTER
          LDD    LETTER
          ADD    FROM
          STD    X
          SOD    TURN
          ZJN    TURNED
          LJM    START
TURNED    LDD    X
          ENDM
*CALL     TEN
          END
