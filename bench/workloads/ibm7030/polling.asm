' Polls, with interrupts disabled. It reads the twelve blocks of a tape, copying the channel's
' control word until each has arrived, and does the same while the tape rewinds. Then it watches the
' clock for 20 ticks. The answer is the number of blocks and ticks.
* group: system
* attach: TA0=report.tape
* expect: ANSWER = 20
        MACHINE ibm7030
        INCLUDE "rounds.inc"
ROUNDS  = 8000

        START
        Z,ANSWER
        LCI,$1,12
BLOCK   RD(SEOP),$TC0,WHERE
BUSY    CCW,$TC0,COPY
        V+I,$2,.32
        BB,COPY+.24,BUSY        ' SEOP stays on until the end of the operation
        M+1,ANSWER
        CB,$1,BLOCK
        REW(SEOP),$TC0
WINDING CCW,$TC0,COPY
        V+I,$2,.32
        BZB,COPY+.23,WINDING    ' the channel signals when it is done
        REL(SEOP),$TC0

        LCI,$1,20
TICK    L(BU,36),$TC
SAME    K(BU,36),$TC
        V+I,$2,.32
        BAE,SAME
        M+1,ANSWER
        CB,$1,TICK
        FINISH

WHERE   CW(CR),BUFFER,6
COPY    DD(BU,64),0
BUFFER  DR(U),6
