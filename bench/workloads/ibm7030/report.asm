' Tape to printer, under interrupts. Chained control words scatter each block and gather each line.
' While a line prints, the program adds up its characters, ROUNDS times over, and compares the sum
' with the one on the tape. The answer is the number of lines that agree.
* attach: TA0=report.tape
* expect: ANSWER = C
        MACHINE ibm7030
ROUNDS  = 900000
TEXT    = 4                     ' words

BEGIN   LVI,$1,TABLE
        SVA,$1,$IA
        BE,READ
READ    RD,$TC0,SCATTER
        SIC,WAITED; B,WAIT
        BBZ,ENDED,DONE
        W,$PRT,GATHER

        LI(BU,24),ROUNDS
        ST,LEFT
ROUND   LX,$2,LETTERS
        L(BU),0
ADD     +(V+IC)(BU,8),.8($2)
        BZXCZ,ADD
        M-1,LEFT
        BRGZ,ROUND

        K,SUM
        BZAE,$+1.32
        M+1,ANSWER
        SIC,WAITED; B,WAIT
        B,READ
DONE    REW(SEOP),$TC0
        BD,$

' Testing with interrupts off leaves no moment for one to slip in before the wait.
WAIT    BD,$+.32
        BBZ,FINISHED,WAITED
        BEW,WAIT
WAITED  BE,0

' An interrupt is one instruction. Those of the exchange only leave a note.
        CNOP
TABLE   REPEAT 11
        BD,$; NOP
        ENDR
        CM1111(BU,2),FINISHED   ' end exception, at the tape mark: ENDED as well
        CM1111,FINISHED         ' end of operation
        REPEAT 7
        BD,$; NOP
        ENDR

SCATTER CW(CCR),SUM,1,$+1.0
        CW(SCCR),SUM,1,$+1.0    ' a serial number, which is skipped
        CW(CR),LINE,TEXT
GATHER  CW(CCR),MARGIN,1,$+1.0
        CW(CCR),LINE,TEXT,$+1.0
        CW(CR),STOP,1
LETTERS XW,LINE,8*TEXT
MARGIN  DD(BU,64),0             ' skip no lines, and seven blanks
STOP    (16)DD(BU,64),FE00000000000000
LEFT    DD(BU,64),0
ANSWER  DD(BU,64),0
SUM     DD(BU,64),0
LINE    DR(U),TEXT
FINISHED DD(BU,1),0
ENDED   DD(BU,1),0
        END,BEGIN
