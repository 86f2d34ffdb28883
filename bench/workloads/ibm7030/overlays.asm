' Five overlays take turns in two areas, so that each comes back both at the same address and at
' another. X1 is the base of the one that runs. Loop I of overlay K adds K + I to X3, 40 times. The
' answer is X3 when each overlay has run in each area.
* group: system
* expect: ANSWER = 1FA40
        MACHINE ibm7030
        INCLUDE "rounds.inc"
ROUNDS  = 5000
PARTS   = 5
LOOPS   = 24
SIZE    = 2*LOOPS+1             ' words

        LCI,$6,SIZE
        START
        LVI,$3,0
        LX,$4,TURNS
        LVI,$1,AREA
TURN    T,$6,STORE($4),0($1)
        SIC,RETURN; B,0($1)
        V+I,$4,SIZE*1.0
        KVI,$4,PARTS*SIZE*1.0
        BXL,SWITCH
        LVI,$4,0
SWITCH  KVI,$1,AREA
        LVI,$1,AREA
        BZXE,NEXT
        LVI,$1,OTHER
NEXT    CB,$4,TURN
        L(BU,18),$3
        ST,ANSWER
        FINISH

RETURN  B,0
        CNOP
TURNS   XW,0,2*PARTS
STORE
        REPEAT PARTS,K
        REPEAT LOOPS,I
        LCI,$2,40
        V+I,$3,K*1.0+I*1.0
        CB,$2,I*2.0+.32($1)
        NOP
        ENDR
        B,RETURN; NOP
        ENDR
AREA    DR(U),SIZE
OTHER   DR(U),SIZE
