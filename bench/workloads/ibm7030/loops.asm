' Much code: 6,000 short loops, one after another. Loop I adds up 2 + I mod 5 numbers, from number
' I mod 7 on, of the series 1, 2, 3... The even loops work on fields, the odd ones in floating
' point. The answer is the sum of all the sums.
* group: system
* expect: ANSWER = 21AFF
        MACHINE ibm7030
        INCLUDE "rounds.inc"
ROUNDS  = 1400
LOOPS   = 6000

        START
        Z,WHOLES
        L(N),ZERO
        ST(N),REALS
        REPEAT LOOPS,I
        LVI,$1,I*1.0-I/7*7*1.0
        LCI,$1,2+I-I/5*5
        IF I==I/2*2
        L(BU,32),WHOLES+.32
        +(BU,16),FIELDS+.48($1)
        CB+,$1,$-1.0
        ST(BU,32),WHOLES+.32
        ELSE
        L(N),REALS
        +(N),NUMBERS($1)
        CB+,$1,$-.32
        ST(N),REALS
        ENDIF
        ENDR
        WHOLE
        L(BU,64),WHOLES
        M+(BU,64),ANSWER
        FINISH

WHOLES  DD(BU,64),0
REALS   DD(N),0
ZERO    DD(N),0
FIELDS  DD(BU,64),1,2,3,4,5,6,7,8,9,10,11,12
NUMBERS DD(N),1,2,3,4,5,6,7,8,9,10,11,12
