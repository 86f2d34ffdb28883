' Sums the square root of a polynomial, the first nine terms of the series for exp(-x), at 1024
' points from 0 to 1. Horner's rule evaluates it. The answer is the sum in thousandths.
* expect: ANSWER = C4C86
        MACHINE ibm7030
        INCLUDE "rounds.inc"
ROUNDS  = 10000
POINTS  = 1024
DEGREE  = 8

        START
        Z,X
        Z,SUM
        LCI,$1,POINTS
POINT   LX,$2,TERMS
        L(N),SERIES
TERM    *(N),X
        +(N),SERIES($2)
        CB+,$2,TERM
        SRT(N),ROOT
        L(N),ROOT
        M+(N),SUM
        L(N),STEP
        M+(N),X
        CB,$1,POINT

        L(N),SUM
        *(N),SCALE
        WHOLE
        FINISH

TERMS   XW,1.0,DEGREE
SERIES  DD(N),2.48015873015873E-5,-1.98412698412698E-4,1.38888888888889E-3
        DD(N),-8.33333333333333E-3,4.16666666666667E-2,-.166666666666667,.5,-1,1
STEP    DD(N),.0009765625
SCALE   DD(N),1000
X       DR(N),1
ROOT    DR(N),1
SUM     DR(N),1
