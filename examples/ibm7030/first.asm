' Adds up the squares of 1 to N.
        MACHINE ibm7030
N       = 10

        LI(BU,24),N
        ST,I
AGAIN   SIC,BACK; B,SQUARE      ' leave the return address in the branch at BACK
        M+,TOTAL,20             ' a product lies 20 bits up the accumulator
        M-1,I
        BRGZ,AGAIN              ' while the result is greater than zero
        BEW,$

SQUARE  L,I
        *,I
BACK    B,0

        CNOP
TOTAL   DD(BU,64),0
I       DD(BU,24),0             ' binary, unsigned, 24 bits
