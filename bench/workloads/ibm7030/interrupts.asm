' Dense interrupts, over a table of 120 reals. Every third is zero, and dividing by it interrupts.
' The one after has the T flag, which interrupts too. Each pass then multiplies 12 by 11 in decimal,
' which the machine leaves to a routine. The answer is 40 + 40 + 120 * 132.
* group: system
* expect: ANSWER = 3E30
        MACHINE ibm7030
        INCLUDE "rounds.inc"
ROUNDS  = 66000
N       = 120

BEGIN   LVI,$1,TABLE
        SVA,$1,$IA
        CM1111(BU,1),12.24  ' ZD
        CM1111(BU,1),12.35  ' TF
        CM1111(BU,1),12.40  ' DTR
        BE,$+.32
        START
        Z,ANSWER
        LX,$1,ALL
ITEM    L(N),ONE
        /(N),DATA($1)
        L(DU,8,4),PRICE
        *(DU,8,4),NUMBER
        M+(BU,64),ANSWER
        CB+,$1,ITEM
        FINISH

' The operand is in the transit register. The product is left in binary.
TIMES   LCV(DU,16,4),$R+.48
        LTRCV(D,64,4),$TR
        *(B,64,4),$TR
        L(BU,44),$R
RESUME  BE,0

        CNOP
TABLE   REPEAT 48,I
        IF I==24 || I==35
        M+1(BU,64),ANSWER
        ELSEIF I==40
        SIC,RESUME; BD,TIMES
        ELSE
        BD,$; NOP
        ENDIF
        ENDR
ALL     XW,0,N
ONE     DD(N),1
DATA    REPEAT N,I
        (16)DD(BU,12),2
        IF I==I/3*3
        DD(BU,48),0
        ELSE
        (16)DD(BU,48),C00000000000
        ENDIF
        IF I==I/3*3+1
        DD(BU,4),4
        ELSE
        DD(BU,4),0
        ENDIF
        ENDR
PRICE   DD(DU,8,4),12
NUMBER  DD(DU,8,4),11
        END,BEGIN
