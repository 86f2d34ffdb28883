; Reads cards with two numbers on each, and prints the sum of each pair.
        MACHINE b5500
        INCLUDE "basics.inc"
        VAR  sum

again:  MKS
        OPDC read_card
        UNLESS done
        MKS
        OPDC read_number
        MKS
        OPDC read_number
        ADD
        STD  sum
        PUT_TEXT "THE SUM IS "
        MKS
        OPDC sum
        OPDC print_number
        GOTO again
done:   HALT
