' Reads cards with two numbers on each, and prints the sum of each pair.
        MACHINE ibm7030
        INCLUDE "basics.inc"

AGAIN   SIC,$X15; B,READCARD
        BRZ,DONE
        PUTTEXT "THE SUM IS "
        SIC,$X15; B,READNUMBER
        ST,FIRST
        SIC,$X15; B,READNUMBER
        +,FIRST
        SIC,$X15; B,PRINTNUMBER
        B,AGAIN
DONE    BEW,$

FIRST   DD(B,49,1),0            ' binary: 48 bits and a sign
