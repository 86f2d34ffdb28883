' Sixteen bodies of different masses move in space under softened gravity, for 25 steps of the
' semi-implicit Euler method. Each pair is visited once. Body I starts at rest at X = I - 7.5,
' Y = X * X / 8 - 3 and Z = X * Y / 16, with a mass of 1 + I / 8. The answer is the kinetic energy at
' the end, doubled, in thousandths.
* expect: ANSWER = 3665
        MACHINE ibm7030
        INCLUDE "rounds.inc"
ROUNDS  = 1200
BODIES  = 16
STEPS   = 25

X       SYN,BODY
Y       SYN,BODY+1.0
Z       SYN,BODY+2.0
U       SYN,BODY+3.0            ' the velocity
V       SYN,BODY+4.0
W       SYN,BODY+5.0
MASS    SYN,BODY+6.0
LENGTH  SYN,7.0

' Leaves in D how far body X1 is from body X2 along one axis, and its square in the accumulator.
APART   MACRO AXIS,D
        L(N),AXIS($1)
        -(N),AXIS($2)
        ST(N),D
        *(N),D
        ENDM

PULL    MACRO SPEED,D
        LN(N),D
        *(N),FIRST
        M+(N),SPEED($1)
        L(N),D
        *(N),SECOND
        M+(N),SPEED($2)
        ENDM

DRIFT   MACRO AXIS,SPEED
        L(N),SPEED($1)
        *(N),DT
        M+(N),AXIS($1)
        ENDM

        START
        LX,$1,ALL
        L(N),LEFTMOST
        ST(N),DX
PLACE   L(N),DX
        ST(N),X($1)
        *(N),DX
        /(N),EIGHT
        -(N),THREE
        ST(N),Y($1)
        *(N),DX
        /(N),SIXTEEN
        ST(N),Z($1)
        Z,U($1); Z,V($1); Z,W($1)
        L(N),DX
        -(N),LEFTMOST
        /(N),EIGHT
        +(N),ONE
        ST(N),MASS($1)
        L(N),ONE
        M+(N),DX
        V+I,$1,LENGTH
        CB,$1,PLACE

        LCI,$3,STEPS
STEP    LX,$1,MOST
OUTER   LX,$2,$1
INNER   V+I,$2,LENGTH
        APART X,DX
        ST(N),SQUARE
        APART Y,DY
        M+(N),SQUARE
        APART Z,DZ
        +(N),SQUARE
        +(N),SOFT
        SRT(N),SQUARE
        *(N),SQUARE
        R/(N),DT
        ST(N),SQUARE
        *(N),MASS($2)
        ST(N),FIRST
        L(N),SQUARE
        *(N),MASS($1)
        ST(N),SECOND
        PULL U,DX
        PULL V,DY
        PULL W,DZ
        CB,$2,INNER
        V+I,$1,LENGTH
        CB,$1,OUTER
        LX,$1,ALL
MOVE    DRIFT X,U
        DRIFT Y,V
        DRIFT Z,W
        V+I,$1,LENGTH
        CB,$1,MOVE
        CB,$3,STEP

        LX,$1,ALL
        Z,DX
ENERGY  L(N),U($1)
        D*(N),U($1)
        LFT(N),V($1)
        *+(N),V($1)
        LFT(N),W($1)
        *+(N),W($1)
        *(N),MASS($1)
        M+(N),DX
        V+I,$1,LENGTH
        CB,$1,ENERGY
        L(N),DX
        *(N),SCALE
        WHOLE
        FINISH

ALL     XW,0,BODIES
MOST    XW,0,BODIES-1
ONE     DD(N),1
THREE   DD(N),3
EIGHT   DD(N),8
SIXTEEN DD(N),16
LEFTMOST DD(N),-7.5
SOFT    DD(N),.25
DT      DD(N),.03125
SCALE   DD(N),1000
DX      DR(N),1
DY      DR(N),1
DZ      DR(N),1
SQUARE  DR(N),1
FIRST   DR(N),1
SECOND  DR(N),1
BODY    DR(N),7*BODIES
