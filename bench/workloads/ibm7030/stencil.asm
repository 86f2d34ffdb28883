' Relaxes Laplace's equation on a square of 32 by 32 points, each in turn becoming the mean of its
' four neighbours. One edge is held at 100, and all else starts at 20. The answer is the middle
' point after 50 sweeps, in millionths.
* expect: ANSWER = 15A091D
        MACHINE ibm7030
        INCLUDE "rounds.inc"
ROUNDS  = 1200
N       = 32
SWEEPS  = 50
DOWN    SYN,N*1.0

        START
        LX,$1,ALL
        L(N),COLD
CLEAR   ST(N),GRID($1)
        CB+,$1,CLEAR
        LX,$1,EDGE
        L(N),HOT
HEAT    ST(N),GRID($1)
        CB+,$1,HEAT

        LCI,$3,SWEEPS
SWEEP   LX,$1,INSIDE
        LCI,$2,N-2
POINT   L(N),GRID-DOWN($1)
        +(N),GRID+DOWN($1)
        +(N),GRID+1.0($1)
        +(N),GRID-1.0($1)
        *(N),QUARTER
        ST(N),GRID($1)
        CB+,$1,POINT
        V+I,$1,2.0              ' past the edges, to the next row
        LCI,$1,N-2
        CB,$2,POINT
        CB,$3,SWEEP

        L(N),GRID+N/2*DOWN+N/2
        *(N),MILLION
        WHOLE
        FINISH

ALL     XW,0,N*N
EDGE    XW,0,N
INSIDE  XW,DOWN+1.0,N-2
COLD    DD(N),20
HOT     DD(N),100
QUARTER DD(N),.25
MILLION DD(N),1E6
GRID    DR(N),(N,N)
