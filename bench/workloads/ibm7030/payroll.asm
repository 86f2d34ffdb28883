' A week's pay for 500 people, from records of decimal fields with several byte sizes. Products are
' formed in binary and rounded in decimal. The answer is the total paid, in cents.
* expect: ANSWER = 5A267E
        MACHINE ibm7030
        INCLUDE "rounds.inc"
ROUNDS  = 33000
PEOPLE  = 500

RATE    SYN(DU,24,6),FILE       ' cents an hour
HOURS   SYN(DU,12,4),FILE+.24   ' in tenths
DUES    SYN(DU,32,8),FILE+.36   ' this one lies in two words
GROSS   SYN(D,28,4),FILE+1.4
NET     SYN(D,28,4),FILE+1.32
YEAR    SYN(D,52,4),FILE+2.0

' Makes up a field: LEAST, and the remainder of the person's number times STEP over RANGE.
INVENT  MACRO FIELD,LEAST,STEP,RANGE
        L(BU,18),$1+.28
        *I(BU,12),STEP
        /I(BU,12),RANGE,20
        L(B,64,4),$RM
        +I(BU,12),LEAST
        LCV(BU,64),$R
        ST,FIELD($1)
        ENDM

        LX,$1,ALL
HIRE    INVENT RATE,150,37,400
        INVENT HOURS,300,11,170
        INVENT DUES,25,25,200
        V+IC,$1,3.0
        BZXCZ,HIRE

        START
        Z,TOTAL
        LX,$1,ALL
PAY     LCV,RATE($1)
        LTRCV,HOURS($1)
        *(B,64,4),$TR
        DCV(BU)
        SRD,GROSS($1),4
        L,GROSS($1)
        -MG,EXEMPT              ' stops at zero
        LCV(DU,24,4),$R+.40
        *I(BU,8),18             ' per cent
        DCV(BU)
        SRD,TAX,8
        L,GROSS($1)
        -,TAX
        -,DUES($1)
        ST,NET($1)
        M+,YEAR($1)
        M+,TOTAL
        V+IC,$1,3.0
        BZXCZ,PAY

        LCV,TOTAL
        ST,ANSWER
        FINISH

ALL     XW,0,PEOPLE
TOTAL   DD(D,64,4),0
TAX     DD(D,32,4),0
EXEMPT  DD(DU,32,4),5200
FILE    DR(U),3*PEOPLE
