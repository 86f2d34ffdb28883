' Multiplies two matrices of order 32 with the cumulative multiply, and adds up the product.
' Their elements go round 1 to 13, so every sum is exact.
* expect: ANSWER = 186E21
        MACHINE ibm7030
        INCLUDE "rounds.inc"
ROUNDS  = 2500
N       = 32

        LX,$1,BOTH
        L(N),ZERO
FILL    K(N),LAST
        BAL,$+1.0
        L(N),ZERO
        +(N),ONE
        ST(N),A($1)
        CB+,$1,FILL

        START
        LX,$1,ORDER             ' the row of A
        LX,$5,ALL               ' the element of C
ROW     LX,$2,ORDER             ' the column of B
COLUMN  LV,$3,$1
        LCI,$3,N
        LV,$4,$2
        DL(U),ZERO
TERM    LFT(U),A($3)
        *+(N),B($4)
        V+I,$4,N*1.0
        CB+,$3,TERM
        ST(N),C($5)
        V+I,$5,1.0
        CB+,$2,COLUMN
        V+I,$1,N*1.0
        CB,$1,ROW

        LX,$5,ALL
        L(N),ZERO
TOTAL   +(N),C($5)
        CB+,$5,TOTAL
        WHOLE
        FINISH

ORDER   XW,0,N
ALL     XW,0,N*N
BOTH    XW,0,2*N*N
ZERO    DD(N),0
ONE     DD(N),1
LAST    DD(N),13
A       DR(N),(N,N)
B       DR(N),(N,N)
C       DR(N),(N,N)
